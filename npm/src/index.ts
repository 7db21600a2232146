/** Compiles Haskell to WebAssembly, and runs it. `gic/host` has only the running. */

import { Compiler, type Compiled, type Request } from "./compiler.js";
import { toRequest, type Options } from "./options.js";
import { packs } from "./packs.js";
import { inMemory } from "./sources.js";
import { MemoryStore } from "./store.js";

export { run, start } from "../../rt-wasm/js/src/index.js";
export type { Instance, Options as RunOptions, Result as RunResult } from "../../rt-wasm/js/src/index.js";
export type { Diagnostic, Label, Position } from "./diagnostic.js";
export type { Stage } from "./options.js";
export type { Compiled as CompileResult, Options as CompileOptions };

let loading: Promise<Compiler> | undefined;

/** After a failure, the next call tries again. */
function sharedCompiler(): Promise<Compiler> {
  return (loading ??= Compiler.load(packs, new MemoryStore()).catch((error: unknown) => {
    loading = undefined;
    throw error;
  }));
}

let warming: Promise<unknown> | undefined;

/**
 * Does now what makes a first build slow. It fetches the compiler and builds a small program, since
 * engines translate each Wasm function only when it is first called.
 */
export async function load(): Promise<void> {
  await sharedCompiler();
  await (warming ??= compile({ files: { "Main.hs": "main = print (length [()])" } }));
}

/** Builds a program. Faults in it are diagnostics. This blocks the thread, so a page should use a worker. */
export function compile(options: Options): Promise<Compiled> {
  return build(options, "link");
}

/** Like `compile`, but builds no program, and takes a module without `main`. */
export function check(options: Options): Promise<Omit<Compiled, "wasm">> {
  return build(options, "check");
}

async function build(options: Options, goal: Request["goal"]): Promise<Compiled> {
  const request = toRequest(options, goal);
  const sources = inMemory(options.files);
  return (await sharedCompiler()).build(sources, request);
}
