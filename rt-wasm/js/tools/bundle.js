// Makes bundle.js, which gic embeds for `--js`, from src/module.ts and what it imports. It is kept
// in the repository so that building gic needs no Node. With --check, this fails if it is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import typescript from "typescript";

const source = new URL("../src/", import.meta.url);
const target = new URL("../bundle.js", import.meta.url);
const compilerOptions = { target: "ES2022", module: "ES2022", newLine: "lf" };
const parts = new Map();

function add(name) {
  const { outputText } = typescript.transpileModule(readFileSync(new URL(`${name}.ts`, source), "utf8"), { compilerOptions });
  const own = outputText.replaceAll(/^import .* from "\.\/(.*)\.js";\n/gmu, (_, imported) => (add(imported), ""));
  parts.set(name, own.replaceAll(/^export /gmu, ""));
}

add("module");
const bundle = [...parts.values()].join("");
if (!process.argv.includes("--check")) writeFileSync(target, bundle);
else if (readFileSync(target, "utf8") !== bundle) throw new Error("rt-wasm/js/bundle.js is out of date: run `npm run bundle`");
