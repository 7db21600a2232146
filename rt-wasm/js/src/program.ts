/** Compiles and instantiates one Wasm module. */

/** A module's bytes, or the module already compiled. */
export type Program = ArrayBuffer | ArrayBufferView | WebAssembly.Module;

/** Gives the value of an import, if there is one. */
export type Resolver = (module: string, name: string) => WebAssembly.ImportValue | undefined;

export async function compile(program: Program): Promise<WebAssembly.Module> {
  return program instanceof WebAssembly.Module ? program : await WebAssembly.compile(program as BufferSource);
}

export async function instantiate(program: Program, resolve: Resolver): Promise<WebAssembly.Exports> {
  const compiled = await compile(program);
  // Without prototypes, any name is safe as a key.
  const imports = Object.create(null) as WebAssembly.Imports;
  for (const { module, name } of WebAssembly.Module.imports(compiled)) {
    const value = resolve(module, name);
    if (value === undefined) throw new Error(`the program needs "${name}" from "${module}", which is missing`);
    (imports[module] ??= Object.create(null) as WebAssembly.ModuleImports)[name] = value;
  }
  return (await WebAssembly.instantiate(compiled, imports)).exports;
}
