/** Explains why an instance of the compiler stopped in the middle of a build. */

import { Fault } from "./diagnostic.js";

/** What the instance last said about itself. */
export interface Trail {
  module: string;
  pass: string;
  panic?: { message: string; place: string };
}

/** Engines name it differently. The stack in linear memory overflows by leaving the memory's start. */
const OVERFLOW = /call stack|too much recursion|out of bounds/i;

/** Nothing if `thrown` did not come from the instance. */
export function explainCrash(thrown: unknown, { module, pass, panic }: Trail): Fault | undefined {
  const where = ` in the pass \`${pass}\`${module === "" ? "" : `, on the module \`${module}\``}`;
  if (panic !== undefined) {
    return new Fault("internal", `internal error${where}: ${panic.message}`, {
      notes: [`this is a fault in gic, at ${panic.place}, not in your program`],
    });
  }
  if (thrown instanceof Error && OVERFLOW.test(thrown.message)) {
    return new Fault("too-deep", `the compiler ran out of stack${where}`, {
      notes: ["a JavaScript engine allows less nesting than the `gic` command does"],
      hints: ["split the largest or most deeply nested definition into smaller ones"],
    });
  }
  // A failed allocation is the only trap that no panic announces.
  return thrown instanceof WebAssembly.RuntimeError
    ? new Fault("out-of-memory", `the compiler ran out of memory${where}`)
    : undefined;
}
