#!/usr/bin/env node
/** The `gic` command. It works in a thread, since only a thread can be given a deep stack. */

import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";

const STACK_MEGABYTES = 256;

// A fast call to Node's WASI can crash by a race of its own (nodejs/node#46777).
setFlagsFromString("--no-turbo-fast-api-calls");

// The thread uses the descriptors themselves. Node's streams would make them non-blocking.
new Worker(new URL("./commands.js", import.meta.url), {
  argv: process.argv.slice(2),
  execArgv: ["--no-warnings"],
  resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  stdout: true,
  stderr: true,
}).on("exit", (code) => (process.exitCode = code));
