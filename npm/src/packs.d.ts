/** `cargo xtask npm` generates this module, with tools/precompile.ts. */

import type { Pack } from "./pack.js";

/** The precompiled library. Every program needs the first pack. */
export const packs: readonly Pack[];
