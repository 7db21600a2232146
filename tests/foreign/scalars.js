// Gives a program the functions of scalars.c as plain imports, in Node's own WASI.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

let step = 0;
const env = {
  pow: Math.pow,
  narrow: (a, b, c, d) => a * b + Math.trunc(((c >>> 0) / 1e9) * instance.exports.half(d)),
  wide: (a, b) => a * b,
  positive: (n) => n > 0,
  remember: (n) => (step = n),
  sum_of_triangles(count) {
    let sum = 0n;
    for (let at = 1; at <= count; at += 1) sum += instance.exports.triangle(BigInt(at * step));
    return sum;
  },
};
const wasi = new WASI({ version: "preview1", returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { ...wasi.getImportObject(), env });
process.exitCode = wasi.start(instance);
