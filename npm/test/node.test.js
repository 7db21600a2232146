// The installed package, used from Node.

import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import * as support from "./support.js";

const { acceptancePrograms, execute, HELLO, nativeGic, program, scratch, succeeded, write } = support;

const project = support.install();
write(project, { "entry.js": 'export * from "gic";' });
const imported = (path) => import(pathToFileURL(join(project, path)));
const { check, compile, load, run } = await imported("entry.js");
await load();

const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const script = (text, flags = [], cwd = project) =>
  execute(process.execPath, [...flags, "--input-type=module", "--eval", text], { cwd });

async function built(source) {
  const { wasm, diagnostics } = await compile({ files: { "Main.hs": source } });
  assert.deepEqual(diagnostics, []);
  return wasm;
}

function assertNativeBytes(wasm, files, flags) {
  const folder = scratch(files);
  succeeded(nativeGic(["Main.hs", ...flags], folder));
  assert.ok(readFileSync(join(folder, "Main.wasm")).equals(wasm), "the command line's output differs");
}

test("the whole package is at most 3 MB gzipped", (t) => {
  const { size } = statSync(support.tarball());
  t.diagnostic(`the tarball has ${size} bytes`);
  assert.ok(size <= 3_000_000, `${size} bytes`);
});

for (const { name, files, stdin, args, stdout } of acceptancePrograms()) {
  test(`${name} has the command line's bytes and GHC's output`, async () => {
    const { wasm, diagnostics } = await compile({ files });
    assert.deepEqual(diagnostics, []);
    assertNativeBytes(wasm, files, []);
    assert.equal(succeeded(await run(wasm, { stdin, args })), stdout);
  });
}

for (const optimize of [0, 2]) {
  test(`-O${optimize} has the command line's bytes`, async () => {
    const { files } = program("first/shape-plugins");
    assertNativeBytes((await compile({ files, optimize })).wasm, files, [`-O${optimize}`]);
  });
}

test("without tail calls it has the command line's bytes", async () => {
  const files = { "Main.hs": HELLO };
  assertNativeBytes((await compile({ files, tailCalls: false })).wasm, files, ["--no-tail-calls"]);
});

test("each stage has the command line's text", async () => {
  const files = { "Main.hs": "main :: IO ()\nmain = print (sum (map (* 2) [1 .. 10 :: Int]))\n" };
  const folder = scratch(files);
  const stages = "core optimized combinators lifted first-order nvil graph lar machine wat c dispatcher";
  for (const emit of stages.split(" ")) {
    const { wasm, emitted } = await compile({ files, emit });
    assert.equal(emitted, succeeded(nativeGic(["Main.hs", "--emit", emit], folder)), emit);
    assert.ok(WebAssembly.validate(wasm));
  }
});

test("an error gives the command line's diagnostics, and no program", async () => {
  const files = { "Main.hs": "import Other\nmain = print x\n", "Other.hs": "module Other where\nx = sortOn id []\n" };
  const result = await compile({ files });
  const { stderr } = nativeGic(["Main.hs", "--message-format", "json"], scratch(files));
  assert.deepEqual(result, { diagnostics: [JSON.parse(stderr)] });
  const [{ file, primary, hints }] = result.diagnostics;
  assert.deepEqual([file, primary.start], ["Other.hs", { line: 2, column: 5 }]);
  assert.match(hints.join(), /Data\.List/);
});

test("check takes a module without main, and warnings are optional", async () => {
  const files = { "Lib.hs": "module Lib where\nf :: Bool -> Int\nf True = 1\n" };
  assert.deepEqual(await check({ files }), { diagnostics: [] });
  const { diagnostics } = await check({ files, warnings: true });
  assert.deepEqual(diagnostics.map(({ severity }) => severity), ["warning"]);
  assert.deepEqual(codes(await compile({ files })), ["missing-main"]);
});

test("imports and includes are found from the root's place in its hierarchy", async () => {
  const files = {
    "src/App/Start.hs": 'module App.Start where\nimport App.Text\n#include "../limit.h"\nmain = putStr (take LIMIT text)\n',
    "./src/App/Text.hs": new TextEncoder().encode('module App.Text where\ntext = "abcdef"\n'),
    "src/limit.h": "#define LIMIT 3\n",
  };
  const { wasm, diagnostics } = await compile({ files, root: "src/App/Start.hs", extensions: ["CPP"] });
  assert.deepEqual(diagnostics, []);
  assert.equal((await run(wasm)).stdout, "abc");
});

test("missing files are diagnostics", async () => {
  assert.match((await compile({ files: {} })).diagnostics[0].message, /there is no file Main\.hs/);
  const { diagnostics } = await compile({ files: { "Main.hs": "import Shapez\n", "Shapes.hs": "" } });
  assert.match(diagnostics[0].hints.join(), /did you mean `Shapes`/);
});

test("options that make no sense are refused", async () => {
  const files = { "Main.hs": HELLO };
  for (const [options, message] of [
    [undefined, /expected options/],
    [{}, /`files` must be/],
    [{ files: new Map() }, /`files` must be/],
    [{ files: { "Main.hs": 1 } }, /Main\.hs must be a string/],
    [{ files, optimise: 2 }, /no option `optimise`/],
    [{ files, optimize: 3 }, /0, 1 or 2/],
    [{ files, emit: "stg" }, /no stage `stg`.*nvil/],
    [{ files, extensions: ["GADT"] }, /GADTs/],
  ]) {
    await assert.rejects(compile(options), (error) => error instanceof TypeError && message.test(error.message));
  }
});

test("builds that overlap do not mix", async () => {
  const programs = await Promise.all([1, 2, 3].map((n) => built(`import Data.Graph ()\nmain = print ${n}`)));
  const results = await Promise.all(programs.map((wasm) => run(wasm)));
  assert.deepEqual(results.map(({ stdout }) => stdout), ["1\n", "2\n", "3\n"]);
});

test("output streams by lines, and the exit code passes through", async () => {
  const wasm = await built(`import System.Exit
import System.IO
main = mapM_ print [1, 2] >> hPutStr stderr "é" >> exitWith (ExitFailure 3)`);
  const pieces = [];
  const onStdout = (text) => pieces.push(text);
  assert.deepEqual(await run(wasm, { onStdout }), { stdout: "1\n2\n", stderr: "é", exitCode: 3 });
  assert.deepEqual(await run(wasm, { onStdout, terminal: false, capture: false }), {
    stdout: "",
    stderr: "",
    exitCode: 3,
  });
  assert.deepEqual(pieces, ["1\n", "2\n", "1\n2\n"]);
});

test("an overflow of the compiler's stack is a diagnostic, and the next build works", () => {
  const text = `import { compile, run } from "gic";
    const deep = await compile({ files: { "Main.hs": "main = print (" + "succ (".repeat(900) + "0" + ")".repeat(901) } });
    const { wasm } = await compile({ files: { "Main.hs": ${JSON.stringify(HELLO)} } });
    console.log(JSON.stringify([deep, await run(wasm)]));`;
  const [deep, { stdout }] = JSON.parse(succeeded(script(text, ["--stack-size=120"])));
  assert.deepEqual([deep.wasm, codes(deep), stdout], [undefined, ["too-deep"], "hello\n"]);
  assert.match(deep.diagnostics[0].message, /in the pass `.+`, on the module `Main`/);
});

test("a panic is a diagnostic, and the next build works", async () => {
  const internal = (name) => imported(`node_modules/gic/dist/npm/src/${name}.js`);
  const [{ Compiler }, { MemoryStore }, { packs }, { inMemory }] = await Promise.all(
    ["compiler", "store", "packs", "sources"].map(internal),
  );
  const compiler = await Compiler.load(packs, new MemoryStore());
  // The compiler trusts its cache. This spoils each entry's first section, after its hash and length.
  const cache = compiler.precompiled;
  const entry = cache.load.bind(cache);
  cache.load = (key) => (entry(key)?.length > 2000 ? entry(key).slice().fill(0xff, 36, 60) : entry(key));
  const build = () => compiler.build(inMemory({ "Main.hs": HELLO }), { root: "Main.hs", goal: "link" });
  const { diagnostics } = await build();
  assert.match(diagnostics[0].rendered, /^error\[internal\]: internal error in the pass .*\n.*hash\.rs line \d+/);
  delete cache.load;
  assert.equal((await run((await build()).wasm)).stdout, "hello\n");
});

test("the cache forgets what was used least recently", async () => {
  const { MemoryStore } = await imported("node_modules/gic/dist/npm/src/store.js");
  const [cache, entry] = [new MemoryStore(), new Uint8Array(30 * 2 ** 20)];
  cache.store("a", entry);
  cache.store("b", entry);
  cache.load("a");
  cache.store("c", entry);
  assert.deepEqual(["a", "b", "c"].map((key) => cache.load(key) !== undefined), [true, false, true]);
});

test("without its packs the compiler gives the same bytes, and without itself a clear error", async () => {
  const damaged = support.install();
  const folder = join(damaged, "node_modules/gic/dist/npm/src");
  write(folder, { "packs/containers.bin": "cut short" });
  const source = "import qualified Data.Set as Set\nmain = print (Set.fromList [2, 1])";
  const text = `import { compile } from "gic";
    const { wasm } = await compile({ files: { "Main.hs": ${JSON.stringify(source)} } });
    process.stdout.write(Buffer.from(wasm).toString("hex"));`;
  const outcome = script(text, [], damaged);
  assert.ok(succeeded(outcome) === Buffer.from(await built(source)).toString("hex"));
  assert.match(outcome.stderr, /cannot read .*containers\.bin/);
  rmSync(join(folder, "compiler.wasm"));
  assert.match(script(text, [], damaged).stderr, /cannot load gic's compiler from .*compiler\.wasm/);
});

test("the types serve a strict project", () => {
  write(project, {
    "use.ts": `import { compile, run, type Diagnostic } from "gic";
      import { run as runOnly } from "gic/host";
      const { wasm, diagnostics } = await compile({ files: {}, optimize: 2, emit: "nvil" });
      export const first: Diagnostic | undefined = diagnostics[0];
      export const code: number | undefined = wasm && (await run(wasm, { stdin: "" })).exitCode;
      // @ts-expect-error: there may be no program.
      await runOnly(wasm);
      // @ts-expect-error: there is no such stage.
      await compile({ files: {}, emit: "stg" });`,
  });
  const flags = ["--strict", "--noEmit", "--skipDefaultLibCheck", "--module", "nodenext", "--target", "es2022"];
  succeeded(execute(join(support.REPOSITORY, "node_modules/.bin/tsc"), [...flags, "use.ts"], { cwd: project }));
});
