// Drives Handles.hs, from the folder that has Handles.mjs. It needs Node's --expose-gc. Each wait
// ends when a value is freed, and fails after too few calls to fill Haskell's nursery.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

const { size, keep, forget, keptSize, fetchUntil } = await import(pathToFileURL("Handles.mjs"));
const MOST_STEPS = 1000;

function give(receiver) {
  const value = [1, 2, 3];
  receiver(value);
  return new WeakRef(value);
}

async function untilFreed(reference, step) {
  for (let steps = 0; reference.deref() !== undefined; steps++) {
    assert.ok(steps < MOST_STEPS, "a dead handle was not freed");
    step();
    await sleep(10);
    globalThis.gc();
  }
}

// A value that only passed through goes while calls go on, and one that is kept stays.
const old = give(keep);
await untilFreed(give(size), () => size([]));
await untilFreed(give(size), () => size([]));
assert.equal(keptSize(), 3);

// The kept value has outlived some collections.
await untilFreed(old, () => keep([1]));
assert.equal(keptSize(), 1);

// No call follows.
const last = give(keep);
forget();
await untilFreed(last, () => undefined);

// Within one call. A WeakRef would keep its target until the call ends, so this watches the memory.
const BYTES = 1 << 20;
let made = 0;
globalThis.make = () => {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  globalThis.gc();
  const someWereFreed = process.memoryUsage().arrayBuffers < (made * BYTES) / 2;
  assert.ok(made++ < MOST_STEPS, "dead handles piled up within a call");
  return new Uint8Array(someWereFreed ? 0 : BYTES);
};
fetchUntil();
