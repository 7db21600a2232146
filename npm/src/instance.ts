/** The compiler's Wasm module, and its instances. */

import { compileAsset } from "./asset.js";
import { bindings, type Bindings } from "./bindings.js";

export function compilerModule(): Promise<WebAssembly.Module> {
  return compileAsset(new URL("./compiler.wasm", import.meta.url));
}

export async function instantiate(module: WebAssembly.Module): Promise<Bindings> {
  const instance = bindings();
  await instance({ module_or_path: module });
  return instance;
}
