// The installed package's `gic` command.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { execute, HELLO, install, nativeGic, scratch, succeeded } from "./support.js";

const project = install();
const env = { ...process.env, GIC_CACHE_DIR: join(project, "cache") };
const gic = (line, cwd, input) =>
  execute(join(project, "node_modules/.bin/gic"), line.split(" "), { cwd, input, env });

test("npx finds it, and it is the same build as the native one", () => {
  const version = execute("npx", ["--no-install", "gic", "--version"], { cwd: project });
  assert.equal(succeeded(version), succeeded(nativeGic(["--version"])));
});

test("it builds the native command's bytes, and runs them", () => {
  const folder = scratch({
    "src/App/Main.hs": "module App.Main where\nimport App.A\nimport B\nmain = print (a + b)\n",
    "src/App/A.hs": "module App.A where\na = 1 :: Int\n",
    "lib/B.hs": "module B where\nb = 2 :: Int\n",
  });
  const line = "src/App/Main.hs -i lib -O0 -g --max-heap 64M --no-tail-calls";
  succeeded(gic(line, folder));
  succeeded(nativeGic(`${line} -o native.wasm`.split(" "), folder));
  assert.ok(readFileSync(join(folder, "Main.wasm")).equals(readFileSync(join(folder, "native.wasm"))));
  assert.equal(succeeded(gic("run Main.wasm", folder)), "3\n");
});

test("a run has arguments, streams, files and an exit code", () => {
  const main = `import System.Environment
import System.Exit
import System.IO
main = do
  [flag, path] <- getArgs
  readFile path >>= writeFile "copy.txt"
  interact reverse
  hPutStr stderr flag
  exitWith (ExitFailure 4)`;
  const [folder, other] = [scratch({ "Main.hs": main }), scratch({ "data.txt": "data" })];
  const outcome = gic(`run Main.hs --dir ${other} -- --help ${other}/data.txt`, folder, "abc");
  assert.deepEqual(outcome, { stdout: "cba", stderr: "--help", exitCode: 4 });
  assert.equal(readFileSync(join(folder, "copy.txt"), "utf8"), "data");
});

test("errors, warnings and stages are the native command's", () => {
  const folder = scratch({ "Bad.hs": "module Bad where\nx = not 'a'\ny = not 'b'\n", "Lib.hs": "module Lib where\nf 1 = 2\n" });
  for (const [line, exitCode] of [
    ["check Bad.hs", 1],
    ["Bad.hs --message-format json", 1],
    ["check Lib.hs -W", 0],
    ["Lib.hs --emit nvil", 0],
  ]) {
    assert.deepEqual(gic(line, folder), { ...nativeGic(line.split(" "), folder), exitCode }, line);
  }
  assert.ok(!existsSync(join(folder, "Bad.wasm")) && !existsSync(join(folder, "Lib.wasm")));
});

test("GHC's flags mean what they do to the native command", () => {
  const folder = scratch({
    "Main.hs": '{-# LANGUAGE CPP #-}\nimport Data.Maybe\n#include "size.h"\nmain = print (SIZE * ON)\n',
    "include/size.h": "#define SIZE 21\n",
  });
  for (const [line, exitCode] of [
    ["run -O Main.hs -DON=2 -Iinclude", 0],
    ["build Main.hs -D ON -I include -Wall -j -v0", 0],
    ["--make Main -DON -Iinclude -Wall -Werror", 1],
    ["check Main.hs -DON -Iinclude -Werror -w -W -Wwarn=unused-imports", 0],
    ["check Main.hs -DON -Iinclude -Wall -Werror -fno-warn-unused-imports", 0],
    ["Main.hs -DON -Iinclude --emit core -o -", 0],
  ]) {
    assert.deepEqual(gic(line, folder), { ...nativeGic(line.split(" "), folder), exitCode }, line);
  }
  const redirected = '"$0" Main.hs -DON=2 -Iinclude -o - > piped.wasm';
  succeeded(execute("sh", ["-c", redirected, join(project, "node_modules/.bin/gic")], { cwd: folder, env }));
  assert.equal(succeeded(gic("run piped.wasm", folder)), "42\n");
});

test("a program's processor time leaves out the build", () => {
  const folder = scratch({ "Main.hs": "import System.CPUTime\nmain = getCPUTime >>= print . (`div` 10 ^ 9)\n" });
  // `times` ends with the user time and the system time of the shell's children, as in `0m1.500s 0m0.100s`.
  const timed = execute("sh", ["-c", '"$0" run Main.hs && times', join(project, "node_modules/.bin/gic")], { cwd: folder, env });
  const [reported, , children] = succeeded(timed).split("\n");
  const [minutes, seconds] = children.split(/[ms]/).map(Number);
  assert.ok(4 * Number(reported) < 1000 * (60 * minutes + seconds), timed.stdout);
});

test("it has the stack for the deepest nesting that gic allows", () => {
  const folder = scratch({ "Main.hs": `main = print (${"id (".repeat(900)}True${")".repeat(901)}` });
  assert.equal(succeeded(gic("run Main.hs", folder)), "True\n");
});

test("a damaged entry of the cache is made again", () => {
  const [folder, cache] = [scratch({ "Main.hs": "main = print 12345" }), join(env.GIC_CACHE_DIR, "gic-npm-cache-1")];
  const entries = () => readdirSync(cache).map((name) => join(cache, name));
  const build = () => assert.equal(succeeded(gic("run Main.hs", folder)), "12345\n");
  build();
  const sizes = new Map(entries().map((path) => [path, statSync(path).size]));
  sizes.forEach((size, path) => truncateSync(path, size - 1));
  build();
  assert.ok(entries().some((path) => statSync(path).size === sizes.get(path)));
});

test("mistakes are named, and no source is overwritten", () => {
  const folder = scratch({ "Main.hs": HELLO, "text.wasm": "not Wasm" });
  symlinkSync("Main.hs", join(folder, "link"));
  for (const [line, exitCode, message] of [
    ["Main.hs --fast", 2, /--fast/],
    ["Main.hs -threaded", 2, /`-threaded`/],
    ["Main.hs -odir build", 2, /`-odir`/],
    ["Main.hs -haddock", 2, /`-haddock`/],
    ["Main.hs -Weror", 2, /did you mean `-Werror`/],
    ["Main.hs -D 1x", 2, /`1x`/],
    ["Main.hs --js -o -", 2, /`-o -`/],
    ["Main.hs -O3", 2, /0, 1 or 2/],
    ["Main.hs --emit stg", 2, /no stage `stg`/],
    ["Main.hs --target native", 2, /needs the native gic/],
    ["link -L lib", 2, /needs the native gic/],
    ["run Main.hs extra", 2, /follow `--`/],
    ["Absent.hs", 1, /Absent\.hs/],
    ["run text.wasm", 1, /cannot run text\.wasm/],
    ["Main.hs -o link", 1, /will not write/],
  ]) {
    const outcome = gic(line, folder);
    assert.equal(outcome.exitCode, exitCode, line);
    assert.match(outcome.stderr, message);
  }
  assert.equal(readFileSync(join(folder, "Main.hs"), "utf8"), HELLO);
});

test("--js writes the native command's files, and keeps the user's own", () => {
  const source = `foreign import javascript "Promise.resolve($1 + 1)" next :: Int -> IO Int
foreign export javascript next :: Int -> IO Int
main = next 41 >>= print`;
  const folder = scratch({ "Main.hs": source, "mine.js": "// mine" });
  succeeded(gic("Main.hs --js", folder));
  succeeded(nativeGic(["Main.hs", "--js", "-o", "native/Main.js"], folder));
  for (const name of ["Main.wasm", "Main.js", "Main.d.ts"]) {
    assert.ok(readFileSync(join(folder, name)).equals(readFileSync(join(folder, "native", name))), name);
  }
  assert.equal(succeeded(gic("run Main.wasm", folder)), "42\n");
  for (const refused of [gic("Main.hs --js -o mine.js", folder), nativeGic(["Main.hs", "--js", "-o", "mine.js"], folder)]) {
    assert.match(refused.stderr, /will not replace mine\.js/);
  }
  assert.equal(readFileSync(join(folder, "mine.js"), "utf8"), "// mine");
});
