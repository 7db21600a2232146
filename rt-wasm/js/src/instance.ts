/** Starts a program, with WASI and with what its foreign declarations need. */

import { declarationsOf, type Callable } from "./declarations.js";
import { Bridge } from "./foreign.js";
import { compile, instantiate, type Program } from "./program.js";
import { Wasi, type Options, type Result } from "./wasi.js";

export interface ProgramOptions extends Options {
  /** The functions that the program imports with `ccall`, by name. */
  imports?: Readonly<Record<string, unknown>>;
}

export interface Instance {
  /** What the program exports with `javascript` and with `ccall`. */
  exports: Record<string, Callable>;
  /** Settles when `main` ends, which may be after it has waited for promises. Exports still work then. */
  finished: Promise<Result>;
}

export async function start(program: Program, options: ProgramOptions = {}): Promise<Instance> {
  const module = await compile(program);
  const [wasi, bridge] = [new Wasi(options), new Bridge(declarationsOf(module))];
  const exports = await instantiate(module, (from, name) => {
    if (from !== "env") return wasi.find(from, name);
    const given = name === "gic_javascript" ? bridge.request : options.imports?.[name];
    return typeof given === "function" && !(name in Object.prototype) ? given : undefined;
  });
  for (const [name, value] of Object.entries(exports)) {
    if (typeof value === "function" && !/^(_start$|gic_)/u.test(name)) bridge.exports[name] = value as Callable;
  }
  const finished = bridge.start(exports, wasi.attach(exports)).then(
    () => wasi.result(),
    (thrown: unknown) => wasi.resultAfter(thrown),
  );
  return { exports: bridge.exports, finished };
}
