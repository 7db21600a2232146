/**
 * Instantiates a split program.
 *
 * An import from a later module comes from the forwarder, which holds the constants and calls the
 * functions through its table. No call between modules passes through JavaScript.
 */

import { compile, instantiate, type Program, type Resolver } from "./program.js";

/** Gives a file of a split program. A page may keep a library's compiled modules, and give those. */
export type Loader = (file: string) => Program | Promise<Program>;

const MANIFEST_VERSION = 1;
const PAGE_BYTES = 65536;

interface Manifest {
  version: number;
  memoryPages: number;
  forwarder: string;
  modules: { name: string; file: string }[];
  forwarded: [module: string, name: string][];
}

async function readManifest(load: Loader): Promise<Manifest> {
  const text = new TextDecoder().decode((await load("manifest.json")) as ArrayBuffer);
  const manifest = JSON.parse(text) as Manifest;
  if (manifest.version !== MANIFEST_VERSION) {
    const versions = `version ${String(manifest.version)}, and this host reads ${String(MANIFEST_VERSION)}`;
    throw new Error(`manifest.json has ${versions}`);
  }
  return manifest;
}

/** Gives the runtime's exports. */
export async function instantiateSplit(load: Loader, resolveSystem: Resolver): Promise<WebAssembly.Exports> {
  const manifest = await readManifest(load);
  const [forwarder, modules] = await Promise.all([
    Promise.resolve(load(manifest.forwarder)).then((program) => instantiate(program, resolveSystem)),
    Promise.all(manifest.modules.map(async ({ name, file }) => ({ name, code: await compile(await load(file)) }))),
  ]);

  const instances = new Map<string, WebAssembly.Exports>();
  const resolve: Resolver = (module, name) =>
    instances.get(module)?.[name] ?? forwarder[`${module} ${name}`] ?? resolveSystem(module, name);
  for (const { name, code } of modules) {
    const exports = await instantiate(code, resolve);
    instances.set(name, exports);
    const { memory } = exports;
    if (memory instanceof WebAssembly.Memory) {
      memory.grow(Math.max(0, manifest.memoryPages - memory.buffer.byteLength / PAGE_BYTES));
    }
  }

  const table = forwarder.table as WebAssembly.Table;
  manifest.forwarded.forEach(([module, name], slot) => {
    const target = instances.get(module)?.[name];
    if (target === undefined) throw new Error(`"${module}" does not export "${name}": is its file stale?`);
    table.set(slot, target);
  });
  const runtime = instances.get("runtime");
  if (runtime === undefined) throw new Error("manifest.json lists no runtime");
  return runtime;
}
