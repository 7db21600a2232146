/** The interface of compiler/web. `cargo xtask npm` generates the module itself, with wasm-bindgen. */

import type { Sources } from "./sources.js";
import type { Store } from "./store.js";

/**
 * What a build needs from outside. An exception from a method ends the build. The bytes that a method
 * is given are a view of the compiler's memory.
 */
export interface World extends Sources, Store {
  /** A pass starts. `module` is empty for work on the whole program. */
  enter(module: string, pass: string): void;
  /** Takes the linked program. */
  deliver(wasm: Uint8Array): void;
  /** A trap follows. */
  panicked(message: string, place: string): void;
}

export interface Bindings {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  version(): string;
  /** Expands LZMA data to `size` bytes. Nothing if it is damaged. */
  unpack(packed: Uint8Array, size: number): Uint8Array | undefined;
  /** The ES module and the types that `--js` writes, as a pair in JSON. */
  moduleFiles(wasm: Uint8Array, fileName: string): string;
  /** The request and the answer are JSON. An instance serves one build. */
  build(world: World, request: string): string;
}

/** Makes bindings that have no instance until they are called. */
export function bindings(): Bindings;
