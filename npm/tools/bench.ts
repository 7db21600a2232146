/** Times hello world in the built package, and in `ghc -O2`. No build finds its own program in a cache. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile, load } from "../src/index.js";

const ROUNDS = 11;

let programs = 0;
const hello = () => `main :: IO ()\nmain = putStrLn "Hello, world ${String((programs += 1))}"\n`;

async function report(title: string, rounds: number, action: () => unknown): Promise<void> {
  const times: number[] = [];
  while (times.length < rounds) {
    const start = performance.now();
    await action();
    times.push(performance.now() - start);
  }
  const median = times.sort((one, other) => one - other)[Math.floor(rounds / 2)] ?? NaN;
  console.log(`${median.toFixed(0).padStart(6)} ms  ${title}`);
}

async function build(): Promise<void> {
  const { wasm, diagnostics } = await compile({ files: { "Main.hs": hello() } });
  if (wasm === undefined) throw new Error(diagnostics[0]?.rendered);
}

await report("load", 1, load);
await report("first compile", 1, build);
await report(`later compiles, median of ${String(ROUNDS)}`, ROUNDS, build);

const cwd = mkdtempSync(join(tmpdir(), "gic-"));
try {
  await report(`ghc -O2, median of ${String(ROUNDS)}`, ROUNDS, () => {
    writeFileSync(join(cwd, "Main.hs"), hello());
    execFileSync(process.env.GHC ?? "ghc", ["-O2", "-fforce-recomp", "Main.hs"], { cwd });
  });
} finally {
  rmSync(cwd, { recursive: true });
}
