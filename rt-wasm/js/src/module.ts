/** What the module of `gic --js` runs when it is imported. */

import type { Callable } from "./declarations.js";
import { start, type ProgramOptions } from "./instance.js";

/** The little of Node that is used, since this must also compile without its types. */
interface Process {
  argv: string[];
  env: Record<string, string>;
  exitCode?: number;
  stdout: { write(text: string): void };
  stderr: { write(text: string): void };
}

interface Files {
  readFileSync(file: URL): Uint8Array;
  readSync(descriptor: number, buffer: Uint8Array): number;
}

const INPUT_BYTES = 65536;

function byLines(print: (line: string) => void): (text: string) => void {
  let pending = "";
  return (text) => {
    const lines = (pending + text).split("\n");
    pending = lines.pop() ?? "";
    lines.forEach((line) => {
      print(line);
    });
  };
}

async function inPage(url: URL): Promise<[ArrayBuffer, ProgramOptions]> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot fetch ${url.href}: status ${String(response.status)}`);
  return [await response.arrayBuffer(), { onStdout: byLines(console.log), onStderr: byLines(console.error) }];
}

async function inNode(url: URL, { argv, env, stdout, stderr }: Process): Promise<[Uint8Array, ProgramOptions]> {
  // A bundler must not look for this module.
  const name = ["node", "fs"].join(":");
  const files = (await import(/* @vite-ignore */ /* webpackIgnore: true */ name)) as Files;
  const stdin = (): Uint8Array => {
    const buffer = new Uint8Array(INPUT_BYTES);
    return buffer.subarray(0, files.readSync(0, buffer));
  };
  const [onStdout, onStderr] = [stdout.write.bind(stdout), stderr.write.bind(stderr)];
  return [files.readFileSync(url), { args: argv.slice(2), env, stdin, onStdout, onStderr }];
}

export async function startModule(url: URL): Promise<Record<string, Callable>> {
  const node = url.protocol === "file:" ? (globalThis as unknown as { process?: Process }).process : undefined;
  const [program, options] = await (node === undefined ? inPage(url) : inNode(url, node));
  const { exports, finished } = await start(program, { ...options, capture: false, imports: globalThis });
  void finished.then(({ exitCode }) => {
    if (node !== undefined && exitCode !== 0) node.exitCode = exitCode;
  });
  return exports;
}
