/** Runs programs that gic compiled to WebAssembly. It needs nothing but the language and WebAssembly. */

import { instantiate, type Program } from "./program.js";
import { instantiateSplit, type Loader } from "./split.js";
import { Wasi, type Options, type Result } from "./wasi.js";

export type { Loader, Options, Program, Result };

/** Runs a `.wasm` program to its end. This blocks the thread, so a page should call it in a worker. */
export async function run(program: Program, options: Options = {}): Promise<Result> {
  const wasi = new Wasi(options);
  return wasi.start(await instantiate(program, (module, name) => wasi.find(module, name)));
}

/** Runs the folder that `gic link --split` wrote. `load` gives the contents of one of its files. */
export async function runSplit(load: Loader, options: Options = {}): Promise<Result> {
  const wasi = new Wasi(options);
  return wasi.start(await instantiateSplit(load, (module, name) => wasi.find(module, name)));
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
