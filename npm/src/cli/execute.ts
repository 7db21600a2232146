/** Runs a program in Node's own WASI, which has files and the process's streams. */

import { realpathSync } from "node:fs";
import { parse } from "node:path";
import { WASI } from "node:wasi";
import { Fault } from "../diagnostic.js";
import type { Job } from "./arguments.js";
import { naming } from "./disk.js";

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
    const wasi = new WASI({ version: "preview1", args, env: process.env, preopens, returnOnExit: true });
    const { instance } = await WebAssembly.instantiate(wasm, { wasi_snapshot_preview1: wasi.wasiImport });
    return wasi.start(instance);
  } catch (error) {
    throw new Fault("run", `cannot run ${root}: ${(error as Error).message}`);
  }
}
