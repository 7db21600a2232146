// What the tests of the package and of the playground share. They need `cargo xtask npm` and
// `cargo build` to have run. GIC names another native gic, and CHROMIUM another browser.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const HELLO = 'main :: IO ()\nmain = putStrLn "hello"\n';

const TARGET = resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target");
const SCRATCH = mkdtempSync(join(tmpdir(), "gic-"));
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

export function execute(program, args, options = {}) {
  const outcome = spawnSync(program, args, { encoding: "utf8", timeout: 600_000, ...options });
  assert.ifError(outcome.error);
  return { stdout: outcome.stdout, stderr: outcome.stderr, exitCode: outcome.status };
}

export function succeeded(outcome) {
  assert.equal(outcome.exitCode, 0, outcome.stdout + outcome.stderr);
  return outcome.stdout;
}

export function nativeGic(args, cwd) {
  const env = { ...process.env, GIC_CACHE_DIR: join(TARGET, "tmp/npm") };
  return execute(process.env.GIC ?? join(TARGET, "debug/gic"), args, { cwd, env });
}

/** A folder that lasts until the process ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(SCRATCH, "case-"));
  write(folder, files);
  return folder;
}

export function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

export function tarball() {
  const { name, version } = JSON.parse(readFileSync(join(REPOSITORY, "npm/package.json"), "utf8"));
  return join(REPOSITORY, `target/npm/${name}-${version}.tgz`);
}

/** A new project in an empty folder, with the tarball installed. */
export function install() {
  const cwd = scratch({ "package.json": '{ "type": "module" }' });
  succeeded(execute("npm", ["install", "--offline", "--no-audit", "--no-fund", tarball()], { cwd }));
  return cwd;
}

/** A case of tests/programs, with GHC's output. */
export function program(name) {
  const stem = join(REPOSITORY, "tests/programs", name);
  const part = (extension) => (existsSync(stem + extension) ? readFileSync(stem + extension, "utf8") : "");
  const paths = existsSync(stem) ? readdirSync(stem, { recursive: true }).filter((path) => path.endsWith(".hs")) : [];
  const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(stem, path), "utf8")]));
  return {
    name,
    files: paths.length > 0 ? files : { "Main.hs": part(".hs") },
    stdin: part(".stdin"),
    args: part(".args").split(/\s+/).filter(Boolean),
    stdout: part(".stdout"),
  };
}

export function acceptancePrograms() {
  const expected = readdirSync(join(REPOSITORY, "tests/programs/first")).filter((name) => name.endsWith(".stdout"));
  assert.ok(expected.length >= 8);
  return [...expected.map((name) => `first/${name.replace(".stdout", "")}`), "space/deep-recursion"].map(program);
}

export async function launchBrowser() {
  const { chromium } = await import("playwright-core");
  const folders = process.env.PATH.split(delimiter);
  const paths = ["chromium-headless-shell", "chromium"].flatMap((name) => folders.map((each) => join(each, name)));
  const executablePath = process.env.CHROMIUM || paths.find(existsSync);
  assert.ok(executablePath, "this test needs Chromium on PATH, or its path in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Serves what Vite built, on the loopback interface. */
export async function serve(root, base = "/") {
  const { preview } = await import("vite");
  const server = await preview({ root, base, logLevel: "warn", preview: { host: "127.0.0.1", port: 0 } });
  return { server, address: `http://127.0.0.1:${server.httpServer.address().port}${base}` };
}
