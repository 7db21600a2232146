/**
 * `precompile.js LIBRARY_FOLDER` writes the packs, and the module that lists them.
 *
 * The package's own compiler makes the entries. A module that is in no pack is compiled when a program
 * first imports it.
 */

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { Compiler } from "../src/compiler.js";
import { checksumOf, KEY_DIGITS } from "../src/pack.js";
import { inMemory } from "../src/sources.js";
import { MemoryStore } from "../src/store.js";

/** Each pack has these modules and all that they import, except what an earlier pack has. */
const GROUPS: Record<string, RegExp> = {
  prelude: /^Prelude$/,
  base: /^(Control\.Monad|Data\.(Char|Either|Foldable|Function|Functor|IORef|List|Maybe|Ord|Tuple))$/,
  containers: /^Data\.(Map|Map\.Strict|Set)$/,
};

const LZMA = ["--format=lzma", "--lzma1=preset=6,lc=4,pb=0"];

/** Notes the entries that builds find. */
class WatchedStore extends MemoryStore {
  readonly found = new Map<string, Uint8Array>();

  override load(key: string): Uint8Array | undefined {
    const bytes = super.load(key);
    if (bytes !== undefined) this.found.set(key, bytes);
    return bytes;
  }
}

const cache = new WatchedStore();
const compiler = await Compiler.load([], cache);

/** Builds two programs that differ, so that the second finds only the library's entries. */
async function buildTwice(header: string, body: string, errors: number): Promise<void> {
  for (const name of ["one", "other"]) {
    const sources = inMemory({ "User.hs": `module User where\n${header}${name} = ${body}\n` });
    const request = { root: "User.hs", goal: "check", optimize: 2, emit: "optimized" } as const;
    const { diagnostics } = await compiler.build(sources, request);
    if (diagnostics.length !== errors) throw new Error(diagnostics.map(({ rendered }) => rendered).join("\n"));
  }
}

const modules = readdirSync(process.argv[2] ?? ".", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".hs"))
  .map((path) => path.slice(0, -".hs".length).split(/[/\\]/).slice(1).join("."))
  .filter((module) => !module.startsWith("Gic."))
  .sort();

const folder = new URL("../src/packs/", import.meta.url);
mkdirSync(folder, { recursive: true });
const listed: string[] = [];
for (const [name, pattern] of Object.entries(GROUPS)) {
  const earlier = cache.found.size;
  const imports = modules.filter((module) => pattern.test(module)).map((module) => `import ${module} ()\n`);
  await buildTwice(imports.join(""), "()", 0);
  // An unknown name needs the index of the library's exports, for its hint.
  if (earlier === 0) await buildTwice("", "unknown", 1);

  const entries = [...cache.found].slice(earlier);
  const input = Buffer.concat(entries.map(([, bytes]) => bytes));
  const packed = execFileSync("xz", LZMA, { input, maxBuffer: Infinity });
  writeFileSync(new URL(`${name}.bin`, folder), packed);
  console.log(`${name}.bin: ${String(entries.length)} entries, ${String(packed.length)} bytes`);
  // Bundlers find an asset only where its address is written out like this.
  const url = `new URL("./packs/${name}.bin", import.meta.url)`;
  const index = JSON.stringify(entries.map(([key, bytes]) => [key.slice(0, KEY_DIGITS), bytes.length]));
  listed.push(`  { url: ${url}, checksum: ${String(checksumOf(packed))}, entries: ${index} },\n`);
}
writeFileSync(new URL("../packs.js", folder), `export const packs = [\n${listed.join("")}];\n`);
