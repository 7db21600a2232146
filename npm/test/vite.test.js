// The installed package, built by Vite with no configuration of its own, in Chromium.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { build } from "vite";
import * as support from "./support.js";

const { acceptancePrograms, HELLO, install, launchBrowser, nativeGic, REPOSITORY, serve, succeeded, write } = support;

const root = install();
write(root, {
  "index.html": '<script type="module" src="./page.js"></script>',
  "page.js": `import * as gic from "gic";
    window.gic = gic;
    let worker;
    window.inWorker = (job) => new Promise((resolve) => {
      worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(job);
    });`,
  "worker.js": `import { compile, run } from "gic";
    onmessage = async ({ data: { files, stdin, args } }) => {
      try {
        const { wasm, diagnostics } = await compile({ files });
        postMessage(wasm ? await run(wasm, { stdin, args }) : diagnostics);
      } catch (error) {
        postMessage(String(error));
      }
    };`,
  "host.html": '<script type="module">import { run } from "gic/host"; window.run = run;</script>',
});
cpSync(join(REPOSITORY, "examples/canvas"), join(root, "canvas"), { recursive: true });
succeeded(nativeGic(["Spirograph.hs", "--js"], join(root, "canvas")));
const input = ["index.html", "host.html", "canvas/index.html"].map((page) => join(root, page));
await build({ root, logLevel: "warn", build: { rollupOptions: { input } } });

const [{ server, address }, browser] = await Promise.all([serve(root), launchBrowser()]);
after(() => Promise.all([browser.close(), server.close()]));

async function open(path) {
  const [page, responses] = [await browser.newPage(), []];
  page.on("response", (response) => responses.push(response));
  await page.goto(address + path);
  return { page, responses };
}

test("the acceptance programs compile and run in a worker", async () => {
  const { page } = await open("");
  for (const program of acceptancePrograms()) {
    const result = await page.evaluate((job) => window.inWorker(job), program);
    assert.deepEqual([result.stdout, result.exitCode], [program.stdout, 0], JSON.stringify(result));
  }
});

test("large programs compile and run in a worker", async () => {
  const { page } = await open("");
  const each = (count, part) => Array.from({ length: count }, (_, at) => part(at + 1)).join("");
  const zero = '{-# NOINLINE zero #-}\nzero = length (words "")\n';
  const next = "next n = if n < (0 :: Int) then Nothing else Just (n + 1)\n";
  const statement = (n) => ["  x <- next x\n", "  let y = x\n", "  next y\n", "  x <- Just (y + 3)\n"][(n - 1) % 4];
  const programs = [
    [`main = print (sum [zero${each(50_000, (n) => `, ${n}`)}])`, 1250025000],
    [`${next}main = mapM_ print $ do\n  x <- Just zero\n${each(20_000, statement)}  return x`, 20000],
    [`main = print (zero${each(10_000, (n) => ` + ${n}`)})`, 50005000],
    [`main = print (length (${each(10_000, (n) => `${n} : `)}[zero]))`, 10001],
    [
      `data T = C0${each(1000, (n) => ` | C${n}`)} deriving (Eq, Ord, Show, Read, Enum, Bounded)
main = print (length [c | c <- [minBound ..], read (show c) == c, c > C0])`,
      1000,
    ],
    [
      `f0 x = x :: Int\n${each(10_000, (n) => `f${n} x = if x < 0 then 0 else 1 + f${n - 1} x\n`)}main = print (f10000 zero)`,
      10000,
    ],
  ];
  for (const [source, number] of programs) {
    const result = await page.evaluate((job) => window.inWorker(job), { files: { "Main.hs": `${source}\n${zero}` } });
    assert.equal(result.stdout, `${number}\n`, `${source.slice(0, 60)}: ${JSON.stringify(result).slice(0, 500)}`);
  }
});

test("a page compiles with one pack, and gic/host alone runs the result", async () => {
  const compiling = await open("");
  const bytes = await compiling.page.evaluate(
    async (source) => [...(await window.gic.compile({ files: { "Main.hs": source } })).wasm],
    HELLO,
  );
  assert.equal(compiling.responses.filter((response) => response.url().endsWith(".bin")).length, 1);

  const { page, responses } = await open("host.html");
  assert.equal((await page.evaluate((wasm) => window.run(Uint8Array.from(wasm)), bytes)).stdout, "hello\n");
  const bodies = await Promise.all(responses.map((response) => response.body()));
  const fetched = Buffer.concat(bodies).length;
  assert.ok(fetched < 20_000, `${fetched} bytes`);
});

test("Haskell draws on a canvas, and answers an event", async () => {
  const { page } = await open("canvas/index.html");
  const picture = () => page.locator("canvas").evaluate((canvas) => canvas.toDataURL());
  await page.getByText("36 teeth make 8 petals").waitFor();
  const before = await picture();
  await page.getByRole("slider").fill("30");
  await page.getByText("30 teeth make 16 petals").waitFor();
  assert.notEqual(await picture(), before);
});
