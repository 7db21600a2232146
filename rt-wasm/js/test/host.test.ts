// `cargo test -p gic-rt-wasm` builds the runtime's harness, merged and split, and runs these tests.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { run, runSplit } from "../src/index.js";

const folder = process.env.GIC_HARNESS ?? assert.fail("run these tests with `cargo test -p gic-rt-wasm`");
const load = (file: string) => readFile(join(folder, file));
const merged = await WebAssembly.compile(await load("harness.wasm"));

await test("arguments, input and the exit code pass through", async () => {
  const result = await run(merged, { args: ["echo", "é", ""], stdin: "input" });
  assert.deepEqual(result, { stdout: "é\0\0input", stderr: "", exitCode: 7 });
});

await test("streams arrive in pieces, even within a character", async () => {
  const input = [Uint8Array.of(0x61, 0xe2), Uint8Array.of(0x82, 0xac), "z"];
  const pieces: string[] = [];
  await run(await load("harness.wasm"), {
    args: ["echo"],
    stdin: () => input.shift(),
    onStdout: (text) => pieces.push(text),
  });
  assert.deepEqual(pieces, ["a", "€", "z"]);
});

await test("there are no files", async () => {
  assert.equal((await run(merged, { args: ["echo", "package.json"] })).exitCode, 76);
});

await test("an impossible array flushes the output and reports", async () => {
  const { stdout, stderr, exitCode } = await run(merged, { args: ["impossible"] });
  assert.deepEqual([stdout, exitCode], ["pending\n", 251]);
  assert.match(stderr, /^heap exhausted/);
});

await test("a split program runs, from bytes and from compiled modules", async () => {
  const done = { stdout: "done\n", stderr: "", exitCode: 0 };
  assert.deepEqual(await runSplit(load, { args: ["constants"] }), done);
  const compiled = async (file: string) => (file.endsWith(".wasm") ? WebAssembly.compile(await load(file)) : load(file));
  assert.deepEqual(await runSplit(compiled, { args: ["frames"] }), done);
});

await test("a manifest of another version is refused", async () => {
  await assert.rejects(
    runSplit(() => new TextEncoder().encode('{"version":2}')),
    /version 2, and this host reads 1/,
  );
});

await test("a module that is no program is refused", async () => {
  await assert.rejects(run(await load("gic-runtime.wasm")), /needs "gic_resume" from "dispatcher"/);
  await assert.rejects(run(await load("gic-forwarder.wasm")), /not a WASI command/);
});
