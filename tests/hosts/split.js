// Runs a split program in gic's JavaScript host, whose TypeScript Bun reads as it is.

import { readFileSync } from "node:fs";
import process from "node:process";
import { runSplit } from "../../rt-wasm/js/src/index.js";

const { stdout, exitCode } = await runSplit((file) => readFileSync(`${process.argv[2]}/${file}`));
process.stdout.write(stdout);
process.exitCode = exitCode;
