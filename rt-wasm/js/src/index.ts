/** Runs programs that gic compiled to WebAssembly. It needs nothing but the language and WebAssembly. */

import { start, type Instance, type ProgramOptions as Options } from "./instance.js";
import type { Program } from "./program.js";
import { instantiateSplit, type Loader } from "./split.js";
import { Wasi, type Result } from "./wasi.js";

export type { Instance, Loader, Options, Program, Result };
export { start };

/** Runs a `.wasm` program to its end. This blocks the thread, so a page should call it in a worker. */
export async function run(program: Program, options: Options = {}): Promise<Result> {
  return (await start(program, options)).finished;
}

/** Runs the folder that `gic link --split` wrote. `load` gives the contents of one of its files. */
export async function runSplit(load: Loader, options: Options = {}): Promise<Result> {
  const wasi = new Wasi(options);
  const main = wasi.attach(await instantiateSplit(load, (module, name) => wasi.find(module, name)));
  try {
    main();
  } catch (thrown) {
    return wasi.resultAfter(thrown);
  }
  return wasi.result();
}

/** A loader for the split program in the folder at a URL. */
export function fetchFrom(folder: string | URL): Loader {
  return async (file) => {
    const url = `${String(folder).replace(/\/$/, "")}/${file}`;
    const response = await fetch(url);
    if (!response.ok) throw new Error(`cannot fetch ${url}: status ${String(response.status)}`);
    return response.arrayBuffer();
  };
}
