/** Runs a program in Node's own WASI, which has files and the process's streams. */

import { readSync, realpathSync } from "node:fs";
import { parse } from "node:path";
import { WASI } from "node:wasi";
import { run } from "../../../rt-wasm/js/src/index.js";
import { fitStackBudget } from "../../../rt-wasm/js/src/stack.js";
import { Fault } from "../diagnostic.js";
import type { Job } from "./arguments.js";
import { naming, print, STDERR, STDOUT } from "./disk.js";

const INPUT_BYTES = 65536;
const CPU_CLOCKS = [2, 3];

type ReadClock = (clock: number, precision: bigint, answer: number) => number;

/** The processor time so far went on starting Node and on the build, so the program's clocks leave it out. */
function countingFromNow(read: ReadClock, memory: () => WebAssembly.Memory): ReadClock {
  const { user, system } = process.cpuUsage();
  return (clock, precision, answer) => {
    if (!CPU_CLOCKS.includes(clock)) return read(clock, precision, answer);
    const used = process.cpuUsage({ user, system });
    new DataView(memory().buffer).setBigUint64(answer >>> 0, BigInt(used.user + used.system) * 1000n, true);
    return 0;
  };
}

/** Only gic's own host can call a program again after it has waited. That host has no files. */
async function runWithJavaScript(module: WebAssembly.Module, job: Job): Promise<number> {
  const buffer = new Uint8Array(INPUT_BYTES);
  const { exitCode } = await run(module, {
    args: job.programArguments,
    env: process.env as Record<string, string>,
    stdin: () => buffer.subarray(0, readSync(0, buffer)),
    onStdout: print.bind(null, STDOUT),
    onStderr: print.bind(null, STDERR),
    capture: false,
    imports: globalThis,
  });
  return exitCode;
}

/** Gives the program's exit code. */
export async function execute(wasm: Uint8Array<ArrayBuffer>, job: Job): Promise<number> {
  const { root } = job.request;
  const preopens = Object.fromEntries(
    [".", ...job.programFolders].flatMap((folder) => {
      const real = naming("open the folder", folder, () => realpathSync(folder));
      return [folder, real].map((name) => [name, real]);
    }),
  ) as Record<string, string>;
  try {
    const args = [parse(root).name, ...job.programArguments];
    const module = await WebAssembly.compile(wasm);
    if (WebAssembly.Module.imports(module).some((it) => it.module === "env")) return await runWithJavaScript(module, job);
    const wasi = new WASI({ version: "preview1", args, env: process.env, preopens, returnOnExit: true });
    const memory = () => instance.exports.memory as WebAssembly.Memory;
    const calls = { ...wasi.wasiImport, clock_time_get: countingFromNow(wasi.wasiImport.clock_time_get as ReadClock, memory) };
    const instance: WebAssembly.Instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: calls });
    fitStackBudget(instance.exports);
    return wasi.start(instance);
  } catch (error) {
    throw new Fault("run", `cannot run ${root}: ${(error as Error).message}`);
  }
}
