/** The command line's syntax and help: the part of the native command's that concerns whole Wasm programs. */

import { parseArgs, type ParseArgsConfig } from "node:util";
import { Misuse, type Request } from "../compiler.js";
import { sourcePath } from "./disk.js";
import { translate } from "./ghc.js";

export const HELP = `Compiles Haskell to WebAssembly.

Usage:
  gic [build] Main.hs [-o FILE]   Build a WASI command
  gic run Main.hs [-- ARGS]       Build a program and run it
  gic run main.wasm [-- ARGS]     Run a built one
  gic check Module.hs             Show a module's errors, and build nothing

Options:
  -o, --output FILE               Where to write the program, or - for standard output [default: the file's name]
      --js                        Also write an ES module that has the program's exports, and its types
  -O LEVEL                        0, 1 (each module; the default) or 2 (the whole program too). -O alone is -O1
  -i DIR                          Look for imported sources here too
  -X EXTENSION                    Turn on a language extension
  -D NAME[=VALUE]                 Define a macro for CPP
  -I DIR                          Look here for the files that CPP includes
  -W                              Show warnings. As in GHC, there are also -Wall, -Werror, -w and -Wno-NAME
      --make                      As in GHC, the file may then be named without its extension
  -g                              Keep the names of functions, for profilers
      --emit STAGE                Print the root module at this stage of the compiler
      --message-format FORMAT     text or json
      --target wasm32             The only target of this package
      --no-tail-calls             Make Wasm for hosts that lack its tail calls
      --stats                     Make the program report its allocation, collections and time
      --max-heap SIZE             Stop the program when its heap would pass a size such as 512M
      --dir DIR                   Let a running program use this folder, as well as the current one
  -h, --help                      Print this
  -V, --version                   Print the version
`;

const FLAGS = {
  output: { type: "string", short: "o" },
  js: { type: "boolean" },
  O: { type: "string", short: "O" },
  i: { type: "string", short: "i", multiple: true },
  X: { type: "string", short: "X", multiple: true },
  D: { type: "string", short: "D", multiple: true },
  I: { type: "string", short: "I", multiple: true },
  W: { type: "boolean", short: "W" },
  warn: { type: "string", multiple: true },
  make: { type: "boolean" },
  g: { type: "boolean", short: "g" },
  emit: { type: "string" },
  "message-format": { type: "string" },
  target: { type: "string" },
  "no-tail-calls": { type: "boolean" },
  stats: { type: "boolean" },
  "max-heap": { type: "string" },
  dir: { type: "string", multiple: true },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} satisfies ParseArgsConfig["options"];

const NATIVE_COMMANDS = ["eval", "compile", "link", "deps", "inspect", "clean", "completions"];
const NATIVE_ONLY = "needs the native gic command, which cargo builds";

export interface Job {
  command: "build" | "run" | "check";
  /** Whether the root is a program that is built already. */
  built: boolean;
  request: Omit<Request, "goal">;
  output: string | undefined;
  js: boolean;
  json: boolean;
  sourceFolders: string[];
  programFolders: string[];
  programArguments: string[];
}

export function parse(words: string[]): Job | "help" | "version" {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  if (NATIVE_COMMANDS.includes(words[0] ?? "")) throw new Misuse(`\`gic ${String(words[0])}\` ${NATIVE_ONLY}`);
  const { values, positionals, tokens } = readFlags(words.slice(0, end));
  if (values.help === true || positionals[0] === "help") return "help";
  if (values.version === true) return "version";

  const named = (["build", "run", "check"] as const).find((name) => name === positionals[0]);
  const command = named ?? "build";
  const [file, extra] = positionals.slice(named === undefined ? 0 : 1);
  if (file === undefined) throw new Misuse("name a file, as in `gic run Main.hs`");
  const root = values.make === true ? sourcePath(file) : file;
  const built = command === "run" && root.endsWith(".wasm");
  const { output, emit, stats, dir, target = "wasm32", "message-format": format = "text", O = "1" } = values;
  const heap = values["max-heap"];
  const mistakes: [boolean, string][] = [
    [extra !== undefined, `unexpected argument \`${String(extra)}\`: a program's own arguments follow \`--\``],
    [target === "native", `--target native ${NATIVE_ONLY}`],
    [target !== "wasm32", `there is no target \`${target}\``],
    [format !== "text" && format !== "json", "--message-format is text or json"],
    [!["0", "1", "2"].includes(O), "-O is 0, 1 or 2"],
    [command !== "build" && (output ?? values.js) !== undefined, `\`gic ${command}\` takes no -o and no --js`],
    [output === "-" && values.js === true, "--js writes three files, so it cannot take `-o -`"],
    [command !== "run" && (dir !== undefined || end < words.length), "only `gic run` takes --dir and `--`"],
    [command === "check" && (emit ?? "core") !== "core", "`gic check` stops at Core: leave out `check`"],
    [built && (emit ?? stats ?? heap) !== undefined, "give --emit, --stats and --max-heap when building"],
  ];
  const mistake = mistakes.find(([made]) => made);
  if (mistake !== undefined) throw new Misuse(mistake[1]);

  const maxHeap = heap === undefined ? undefined : size(heap);
  const { X: extensions, D: macros, I: includeFolders, g: debug } = values;
  // Their order matters, and `-W` alone has the empty name.
  const warningFlags = tokens.flatMap((token) =>
    token.kind === "option" && ["W", "warn"].includes(token.name) ? [token.value ?? ""] : [],
  );
  const tailCalls = values["no-tail-calls"] !== true;
  const sources = { root, extensions, macros, includeFolders, warningFlags };
  return {
    command,
    built,
    request: { ...sources, optimize: Number(O), emit, debug, stats, maxHeap, tailCalls },
    // With --emit, `-o -` asks only for the stage, which is printed anyway.
    output: output === "-" && emit !== undefined ? undefined : output,
    js: values.js === true,
    json: format === "json",
    sourceFolders: values.i ?? [],
    programFolders: dir ?? [],
    programArguments: words.slice(end + 1),
  };
}

function readFlags(words: string[]) {
  const args = translate(words, FLAGS);
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true, tokens: true });
  } catch (error) {
    throw new Misuse((error as Error).message.split(". ")[0]);
  }
}

function size(text: string): number {
  const [, digits, unit] = /^(\d+)(?:([KMG])(?:I?B)?|B?)$/.exec(text.toUpperCase()) ?? [];
  const bytes = Number(digits) * 1024 ** " KMG".indexOf(unit ?? " ");
  if (!Number.isSafeInteger(bytes) || bytes === 0) throw new Misuse("--max-heap is a size such as 512M or 2G");
  return bytes;
}
