// The playground in Chromium. One file, so that the tests share one browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";
import { address, Playground, server, visitor } from "./playground.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8").trim();
const [LINK, DRAFT] = [fixture("link-v1.txt"), fixture("draft-v1.json")];
const GREETINGS = "Hello, Ada λ\nHello, Haskell Curry λ\n";
const OWN_KEY = "gic-playground:";
const MINE = 'main = putStrLn "mine"';

const linkOf = (text) => `v1=${deflateSync(text).toString("base64url")}`;
const stored = (page) => page.evaluate(() => ({ ...localStorage }));

describe("using it", () => {
  test("edit, error, fix, run, stages, share and reload", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    await playground.type('main = putStrLn ("😀<b>" ++ tagg)\n  where tag = "<img src=x>"');
    await playground.shows("#problems", "Main.hs:1:28 error");
    assert.equal(await page.locator(".cm-lintRange-error").textContent(), "tagg");
    assert.equal(await page.locator("#editor .keyword", { hasText: "where" }).count(), 1);
    assert.match(await playground.run(), /^error.*`tagg`/);

    await page.locator("#problems button").first().click();
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Delete");
    const output = "😀<b><img src=x>\n";
    assert.equal(await playground.run(), output);
    assert.equal(await page.locator("#output :is(b, img), .cm-lintRange-error").count(), 0);
    await playground.shows("#status", /Compiled in [\d.]+ m?s · [\d.]+ kB of Wasm · Ran in [\d.]+ m?s · Exit code 0/);

    const texts = new Set();
    const stages = ["Core", "Optimized", "Combinators", "Lifted", "First-order", "NVIL", "LAR", "Machine", "Wasm"];
    for (const stage of stages) {
      await playground.tab(stage).click();
      texts.add(await playground.shows("#stage", stage === "Wasm" ? "(module" : "main"));
    }
    assert.ok(texts.size >= 6, "the tabs show the same stage");

    await playground.press("Share");
    const link = await page.getByLabel("Link to this program").inputValue();
    assert.equal(await (await Playground.open(await visitor(t), link)).run(), output);
    await playground.reload();
    assert.equal(await playground.run(), output);
  });

  test("output streams, and Stop ends a silent loop and a flood", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    for (const [source, sign] of [
      ['main = putStrLn "started" >> print (length [1 :: Integer ..])', "started"],
      ["main = mapM_ print [1 :: Int ..]", "Earlier output is not shown"],
    ]) {
      await playground.type(source);
      await playground.press("Run");
      await playground.shows("#output", sign);
      const closed = (await runner(page)).waitForEvent("close", { timeout: 120_000 });
      await playground.press("Stop");
      await playground.shows("#status", "Stopped");
      await closed;
      assert.ok((await page.locator("#output").textContent()).length < 250_000);
    }
    await playground.type("main = mapM_ print [1 .. 50000 :: Int] >> error \"last\"");
    assert.match(await playground.run(), /\n49999\n50000\n.*last/);
    await playground.shows("#status", "Exit code 1");
  });

  test("a compiler that cannot be fetched is reported, one that hangs is stopped, and then it works", async (t) => {
    const context = await visitor(t);
    await context.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
    const playground = await Playground.open(context);
    await playground.shows("#status", /cannot load gic's compiler.*404/);
    await context.route("**/*.wasm", () => {});
    await playground.press("Run");
    await playground.shows("#status", "Compiling");
    await playground.page.keyboard.press("Control+.");
    await playground.shows("#status", "Stopped");
    await context.route("**/*.wasm", (route) => route.continue());
    assert.equal(await playground.run(), "Hello, world!\n");
  });

  test("files can be added, renamed and removed, and an example has input", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    const name = async (button, text) => {
      await playground.press(button);
      await page.getByLabel("File name, such as").fill(text);
      await page.keyboard.press("Enter");
    };
    await playground.type("import Data.Two\nmain = print two");
    await name("Add a file", "Main.hs");
    assert.ok(await page.getByRole("dialog").isVisible(), "a name that is taken was accepted");
    await playground.press("Cancel");
    await name("Add a file", "Two.hs");
    await playground.tab("Two.hs").waitFor();
    await playground.type("module Data.Two where\ntwo = 2 :: Int");
    await name("Rename this file", "Data/Two.hs");
    await playground.tab("Data/Two.hs").waitFor();
    assert.equal(await playground.run(), "2\n");
    page.on("dialog", (dialog) => dialog.accept());
    await playground.press("Remove this file");
    assert.match(await playground.run(), /cannot find the module `Data.Two`/);

    await page.getByLabel("Program", { exact: true }).selectOption("example=word-count");
    await playground.tab("Chart.hs").waitFor();
    assert.equal(await playground.run(), readFileSync(new URL("../../word-count.stdout", import.meta.url), "utf8"));
    await page.getByLabel("Input").fill("a a");
    assert.equal(await playground.run(), "a ###### 2\n");
    await playground.press("Reset");
    assert.match(await page.getByLabel("Input").inputValue(), /^A lazy list/);
  });

  test("it works by keyboard, on a narrow and dark screen", async (t) => {
    const context = await visitor(t, { viewport: { width: 340, height: 640 }, colorScheme: "dark" });
    const playground = await Playground.open(context);
    const { page } = playground;
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
    const tabTo = async (name) => {
      for (let presses = 0; (await focused()) !== name; presses += 1) {
        assert.ok(presses < 20, `Tab does not reach ${name}`);
        await page.keyboard.press("Escape");
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("Run");
    await page.keyboard.press("Enter");
    await playground.shows("#output", "Hello, world!");
    await tabTo("Haskell source");
    await tabTo("Output");
    await page.keyboard.press("ArrowLeft");
    assert.equal(await focused(), "Wasm");
    await playground.shows("#stage", "(module");

    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
    const background = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.ok(background.match(/\d+/g).every((channel) => channel < 64), background);
  });
});

describe("stored formats", () => {
  test("version 1 of a draft is read, and both formats are written as in version 1", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    await page.evaluate(([key, draft]) => localStorage.setItem(key, draft), [OWN_KEY, DRAFT]);
    await playground.reload();
    assert.equal(await playground.run(), GREETINGS);

    await page.getByLabel("Input").fill("Bye");
    const { version, ...program } = { ...JSON.parse(DRAFT), stdin: "Bye" };
    assert.deepEqual(JSON.parse((await stored(page))[OWN_KEY]), { version, ...program });
    await playground.press("Share");
    const [, data] = (await page.getByLabel("Link to this program").inputValue()).split("#v1=");
    assert.deepEqual(JSON.parse(inflateSync(Buffer.from(data, "base64url"))), program);
  });

  test("version 1 of a link opens, and edits to it are kept apart from the user's own", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    await playground.type(MINE);
    await page.goto(`${address}#${LINK}`);
    await playground.shows("#notice", "This is a shared program");
    assert.equal(await playground.run(), GREETINGS);
    await playground.type("main = pure ()");
    await playground.reload();
    assert.equal(await playground.source(), "main = pure ()");
    await page.getByLabel("Program", { exact: true }).selectOption({ label: "My program" });
    await playground.shows("#editor", MINE);
  });

  test("a link that cannot be read is explained, and changes nothing", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    await playground.type(MINE);
    const before = await stored(page);
    for (const [fragment, reason] of [
      [LINK.slice(0, -9), "damaged"],
      [LINK.replace("v1=", "v2="), "another version"],
      ["v1=%%%", "damaged"],
      [linkOf(" ".repeat(5 * 2 ** 20)), "larger than 4 MiB"],
      [linkOf('{"files":[],"stdin":"","args":"","optimize":1}'), "damaged"],
      ["example=absent", "names no program"],
    ]) {
      await page.goto(`${address}#${fragment}`);
      await playground.shows("#notice", reason);
      assert.deepEqual([await playground.source(), await stored(page)], [MINE, before]);
    }
  });

  test("a draft that cannot be read is offered as a file, and outlives new edits", async (t) => {
    const playground = await Playground.open(await visitor(t));
    const { page } = playground;
    const drafts = [DRAFT.slice(0, -20), DRAFT.replace('"version":1', '"version":2')];
    for (const draft of drafts) {
      await page.evaluate(([key, text]) => localStorage.setItem(key, text), [OWN_KEY, draft]);
      await playground.reload();
      const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download them").click()]);
      assert.equal(readFileSync(await download.path(), "utf8"), draft);
      await playground.type(MINE);
    }
    const kept = Object.values(await stored(page));
    assert.ok(drafts.every((draft) => kept.includes(draft)));
  });

  test("two tabs follow each other's edits, and full storage is reported", async (t) => {
    const context = await visitor(t);
    const [one, other] = [await Playground.open(context), await Playground.open(context)];
    await one.type(MINE);
    await other.shows("#editor", MINE);
    await other.page.evaluate(() => {
      for (let size = 2 ** 23; size >= 1; size /= 2) {
        try {
          localStorage.setItem(String(size), "x".repeat(size));
        } catch {
          // A smaller one may fit.
        }
      }
    });
    await other.type(`${MINE} -- and a comment`);
    await other.shows("#notice", "not saved");
    assert.equal(JSON.parse((await stored(other.page))[OWN_KEY]).files[0].text, MINE);
  });
});

/** The newest of the page's workers whose address matches. */
async function worker(page, pattern) {
  const matches = (each) => pattern.test(each.url());
  return page.workers().findLast(matches) ?? page.waitForEvent("worker", matches);
}

function runner(page) {
  return worker(page, /^blob:/);
}

/** Runs in a worker's global scope, as a program's JavaScript does, and lists what it reached. */
async function probe(url) {
  const attempts = {
    indexedDB: () =>
      new Promise((resolve, onerror) => {
        const onsuccess = ({ target }) => resolve(target.result.version === 7);
        Object.assign(indexedDB.open("secret"), { onsuccess, onerror });
      }),
    caches: () => caches.has("secret"),
    files: async () => (await navigator.storage.getDirectory()).getFileHandle("secret"),
    fetch: () => fetch(`${url}?probe`, { mode: "no-cors" }),
    // The server has no such script, and only its log shows whether this got there.
    script: () => self.importScripts(`${url}probe.js?probe`),
    origin: () => self.origin === new URL(url).origin,
    localStorage: () => localStorage.length,
    document: () => document,
    parent: () => parent,
  };
  const reached = [];
  for (const [name, attempt] of Object.entries(attempts)) {
    if (await Promise.resolve().then(attempt).catch(() => false)) reached.push(name);
  }
  return reached;
}

test("code in the runner reaches neither the page, nor its storage, nor the server", async (t) => {
  const playground = await Playground.open(await visitor(t));
  const { page } = playground;
  await page.evaluate(async () => {
    await new Promise((resolve) => (indexedDB.open("secret", 7).onsuccess = resolve));
    await caches.open("secret");
    await (await navigator.storage.getDirectory()).getFileHandle("secret", { create: true });
  });
  const requests = [];
  server.httpServer.prependListener("request", ({ url }) => url.endsWith("?probe") && requests.push(url));

  const sandboxed = await runner(page);
  assert.deepEqual(await sandboxed.evaluate(probe, address), []);
  assert.deepEqual(requests, []);

  // A program's own imports run there too.
  await playground.type(`foreign import javascript "await Promise.resolve(self.origin + ' ' + typeof document)" place :: IO String
main = place >>= putStrLn`);
  assert.equal(await playground.run(), "null undefined\n");

  // An ordinary worker shows that the probes can succeed.
  const ordinary = await worker(page, /compiler-worker/);
  assert.deepEqual(await ordinary.evaluate(probe, address), ["indexedDB", "caches", "files", "fetch", "origin"]);
  assert.equal(requests.length, 2);
});
