// Runs in a folder that holds `gic Interop.hs --js`'s output, with --expose-gc.
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { pathToFileURL } from "node:url";

let memory;
const instantiate = WebAssembly.instantiate;
WebAssembly.instantiate = async (...given) => {
  const instance = await instantiate(...given);
  memory = instance.exports.memory;
  return instance;
};
const haskell = await import(pathToFileURL("Interop.mjs"));

test("an export gives a promise unless it is marked sync", async () => {
  assert.ok(haskell.fib(1) instanceof Promise);
  assert.equal(await haskell.fib(20), 6765);
  assert.equal(haskell.length(3, 4), 5);
  assert.equal(haskell.class(), 42);
});

test("numbers, Bool and Char keep their values, or wrap as their types do", () => {
  const shown = haskell.scalars(true, 0x1f600, 200, -1, -1, -(2n ** 63n), 2n ** 64n - 1n, 0.1);
  assert.equal(shown, "((True,'\\128512',-56,255),(4294967295,-9223372036854775808,18446744073709551615,0.1))");
  assert.deepEqual([haskell.double(-(2 ** 40)), haskell.double64(2n ** 61n)], [-(2 ** 41), 2n ** 62n]);
  assert.deepEqual([haskell.isEven(2), haskell.isEven(3)], [true, false]);
});

test("a value that does not suit its type is refused", async () => {
  assert.throws(() => haskell.double("1"), TypeError);
  assert.throws(() => haskell.double(), TypeError);
  assert.throws(() => haskell.reverse(1), TypeError);
  assert.throws(() => haskell.double(2 ** 52), RangeError);
  assert.throws(() => haskell.wrongResult(), TypeError);
  await assert.rejects(haskell.fib(NaN), TypeError);
});

test("strings of any length and content cross", () => {
  for (const text of ["", "a", "añ😀\0\ud800", "xy😀".repeat(100_000)]) {
    assert.equal(haskell.reverse(text), [...text].reverse().join(""));
  }
  assert.equal(haskell.loud("straße"), "STRASSE");
});

test("a handle keeps its value alive, and no longer", async () => {
  for (const value of [undefined, null, 0, {}, Symbol("s")]) assert.equal(haskell.same(value), value);
  const watched = new WeakRef(haskell.same({}));
  assert.equal(haskell.boxes(100_000), 5_000_050_000);
  await pause(0);
  globalThis.gc();
  assert.equal(watched.deref(), undefined);
  assert.throws(() => haskell.useFreed({}), /after freeJSVal/);
});

test("callbacks run inside imports and after them", async () => {
  assert.deepEqual(haskell.scaled(2, [1, 2, 1_000_000]), [2, 6, 1_000_001_000_000]);
  const countDown = (n) => (n === 0 ? 0 : 1 + haskell.apply(countDown, n - 1));
  assert.equal(countDown(50), 50);
  const counter = haskell.counter();
  assert.deepEqual([await counter(1), await counter(10)], [1, 11]);
  assert.throws(() => haskell.freed()(1), /after freeJSVal/);
});

test("calls that wait let others run", async () => {
  const order = await Promise.all([haskell.later(200, "slow"), haskell.later(0, "quick")]);
  assert.deepEqual(order, ["quick slow", "quick"]);
  assert.equal(await haskell.settled(Promise.resolve(7)), "7");
  assert.equal(await haskell.settled(Promise.reject(new Error("no"))), 'JSException "Error: no"');
  assert.match(haskell.settledNow(Promise.resolve(7)), /^WouldBlockException .*Interop\.await/);
});

test("exceptions cross both ways, and the instance stays usable", async () => {
  const thrown = new Error("mine");
  assert.equal(haskell.caught(thrown), thrown);
  assert.throws(() => haskell.rethrown(thrown), (error) => error === thrown);
  assert.throws(() => haskell.divide(1, 0), { message: "divide by zero" });
  assert.throws(() => haskell.apply((n) => haskell.divide(n, 0), 1), { message: "divide by zero" });
  await assert.rejects(haskell.failLater("late"), { message: "late" });
  assert.equal(haskell.divide(7, 2), 3);
});

test("a million calls do not grow memory", () => {
  const used = () => {
    globalThis.gc();
    return [memory.buffer.byteLength, process.memoryUsage().heapUsed];
  };
  const calls = (count) => {
    for (let at = 0; at < count; at += 1) haskell.same({ at });
  };
  calls(200_000);
  const [wasm, heap] = used();
  calls(1_000_000);
  const after = used();
  assert.equal(after[0], wasm);
  // A million objects that stayed would take over 16 MB.
  assert.ok(after[1] < heap + 4e6, `the heap grew from ${heap} to ${after[1]}`);
});
