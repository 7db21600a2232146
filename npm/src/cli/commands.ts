/** Builds, checks and runs, with the native command's messages and exit codes. */

import { readFileSync } from "node:fs";
import { parse as parsePath } from "node:path";
import { isatty } from "node:tty";
import { Compiler, Misuse } from "../compiler.js";
import { Fault, type Diagnostic } from "../diagnostic.js";
import { compilerModule, instantiate } from "../instance.js";
import { packs } from "../packs.js";
import { HELP, parse, type Job } from "./arguments.js";
import { DiskStore } from "./cache.js";
import { naming, onDisk, print, STDERR, STDOUT, writeOutput } from "./disk.js";
import { execute } from "./execute.js";
import { writeModule } from "./module.js";

const FAILURE = 1;
const MISUSE = 2;
const INTERNAL_ERROR = 70;

/** Gives the exit code that the diagnostics call for. */
function show(diagnostics: Diagnostic[], json: boolean): number {
  const texts = diagnostics.map((diagnostic) => `${json ? JSON.stringify(diagnostic) : diagnostic.rendered}\n`);
  print(STDERR, texts.join(json ? "" : "\n"));
  if (diagnostics.some(({ code }) => code === "internal")) return INTERNAL_ERROR;
  return diagnostics.some(({ severity }) => severity === "error") ? FAILURE : 0;
}

async function perform(job: Job): Promise<number> {
  const { command, request, json } = job;
  if (job.built) return execute(naming("read", request.root, () => readFileSync(request.root)), job);

  const writes = command === "build" && request.emit === undefined;
  const output = job.output ?? (writes ? `${parsePath(request.root).name}.wasm` : undefined);
  if (output === "-" && isatty(STDOUT)) {
    const hints = ["redirect the output, or name a file with -o"];
    throw new Fault("output-is-terminal", "`-o -` will not write a program to a terminal", { hints });
  }
  const goal = command === "run" || output !== undefined ? "link" : "check";
  const colour = !json && isatty(STDERR) && process.env.TERM !== "dumb" && !process.env.NO_COLOR;
  const inputs = new Set<string>();
  const cache = new DiskStore();
  const compiler = await Compiler.load(packs, cache);
  const built = await compiler.build(onDisk(job.sourceFolders, inputs), { ...request, goal, colour });
  cache.trim();
  const code = show(built.diagnostics, json);
  print(STDOUT, built.emitted ?? "");
  if (built.wasm === undefined) return code;
  if (output === undefined) return execute(built.wasm, job);
  if (output === "-") print(STDOUT, built.wasm);
  else if (job.js) await writeModule(output, built.wasm, inputs);
  else writeOutput(output, built.wasm, inputs);
  return code;
}

async function main(words: string[]): Promise<number> {
  let json = false;
  try {
    const job = parse(words);
    if (typeof job === "string") {
      print(STDOUT, job === "help" ? HELP : `gic ${(await instantiate(await compilerModule())).version()}\n`);
      return 0;
    }
    json = job.json;
    return await perform(job);
  } catch (error) {
    if (!(error instanceof Misuse)) {
      return show([(error instanceof Fault ? error : new Fault("internal", String(error))).diagnostic], json);
    }
    print(STDERR, words.length === 0 ? HELP : `error: ${error.message}\n\nFor more information, try '--help'.\n`);
    return MISUSE;
  }
}

process.exit(await main(process.argv.slice(2)));
