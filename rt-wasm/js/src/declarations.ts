/** Reads a program's section `gic.javascript`, and compiles the code of its imports. */

import type { Scalar } from "./values.js";

export interface Declaration {
  javascript: boolean;
  role: "import" | "export" | "wrapper";
  safe: boolean;
  parameters: Scalar[];
  result: Scalar;
  entity: string;
  origin: string;
}

export type Callable = (...values: unknown[]) => unknown;

const SECTION_VERSION = 1;

/** By number. */
export function declarationsOf(module: WebAssembly.Module): Declaration[] {
  const [section] = WebAssembly.Module.customSections(module, "gic.javascript");
  if (section === undefined) return [];
  const contents = JSON.parse(new TextDecoder().decode(section)) as { version: number; declarations: Declaration[] };
  if (contents.version === SECTION_VERSION) return contents.declarations;
  const versions = `version ${String(contents.version)}, and this host knows ${String(SECTION_VERSION)}`;
  throw new Error(`the program's JavaScript interface has ${versions}`);
}

type Compiler = new (...source: string[]) => Callable;

/** As in GHC, the code is an expression or else a function's body, and `$1` is the first argument. */
export function compileImport({ entity, parameters, safe, origin }: Declaration): Callable {
  const sample = safe && /\bawait\b/u.test(entity) ? async () => Promise.resolve() : () => undefined;
  const names = parameters.map((_, at) => `$${String(at + 1)}`);
  let fault: unknown;
  for (const body of [`return (${entity}\n);`, entity]) {
    try {
      return new (sample.constructor as Compiler)(...names, `"use strict"; ${body}`);
    } catch (thrown) {
      fault = thrown;
    }
  }
  throw new SyntaxError(`cannot compile the JavaScript of ${origin}: ${String(fault)}`, { cause: fault });
}
