/** `--js`: writes a program with an ES module that loads it, and that module's types. */

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Fault } from "../diagnostic.js";
import { compilerModule, instantiate } from "../instance.js";
import { attempt, writeOutput } from "./disk.js";

export async function writeModule(output: string, wasm: Uint8Array, inputs: ReadonlySet<string>): Promise<void> {
  const stem = output.replace(/\.(wasm|m?js)$/u, "");
  const paths = output.endsWith(".mjs") ? [`${stem}.mjs`, `${stem}.d.mts`] : [`${stem}.js`, `${stem}.d.ts`];
  const compiler = await instantiate(await compilerModule());
  const texts = JSON.parse(compiler.moduleFiles(wasm, basename(`${stem}.wasm`))) as [string, string];
  const mark = texts[0].slice(0, texts[0].indexOf("\n"));
  for (const path of paths) {
    const old = attempt(() => readFileSync(path, "utf8")) ?? "";
    if (old !== "" && !old.startsWith(mark)) {
      const hints = ["name another file with -o"];
      throw new Fault("output-is-input", `will not replace ${path}, which gic did not write`, { hints });
    }
  }
  writeOutput(`${stem}.wasm`, wasm, inputs);
  paths.forEach((path, at) => {
    writeOutput(path, new TextEncoder().encode(texts[at]), inputs);
  });
}
