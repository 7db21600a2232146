// Opens the playground that `cargo xtask playground --no-serve` built, and uses it as a person does.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after } from "node:test";
import { launchBrowser, REPOSITORY, serve } from "../../../npm/test/support.js";

const root = join(REPOSITORY, "examples/playground");
const [served, browser] = await Promise.all([serve(root, "/some/folder/"), launchBrowser()]);
after(() => Promise.all([browser.close(), served.server.close()]));

export const { address, server } = served;

/** A new user, whose pages must throw nothing. */
export async function visitor(t, options = {}) {
  const [context, errors] = [await browser.newContext(options), []];
  context.setDefaultTimeout(120_000);
  context.on("weberror", (error) => errors.push(error.error()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  return context;
}

export class Playground {
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "Haskell source" });
  }

  static async open(context, url = address) {
    const playground = new Playground(await context.newPage());
    await playground.page.goto(url);
    await playground.tab("Output").waitFor();
    return playground;
  }

  async reload() {
    await this.page.reload();
    await this.tab("Output").waitFor();
  }

  tab(name) {
    return this.page.getByRole("tab", { name, exact: true });
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** Waits until the element shows this, and gives all its text. */
  shows(selector, hasText) {
    return this.page.locator(selector, { hasText }).textContent();
  }

  async type(text) {
    await this.editor.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async source() {
    return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Gives the output. */
  async run() {
    await this.editor.press("Control+Enter");
    await this.shows("#status", /Exit code|errors|Failed/);
    return this.page.locator("#output").textContent();
  }
}
