/** The options of `compile` and `check`. */

import type { Request } from "./compiler.js";
import type { Files } from "./sources.js";

/** A form that the program takes inside the compiler. */
export type Stage =
  | "core"
  | "passes"
  | "optimized"
  | "combinators"
  | "lifted"
  | "first-order"
  | "nvil"
  | "graph"
  | "lar"
  | "machine"
  | "wat"
  | "c"
  | "dispatcher";

export interface Options {
  files: Files;
  /** The file to start from. By default it is the only file, or else `Main.hs` or `Main.lhs`. */
  root?: string | undefined;
  /** As `-O0`, `-O1` and `-O2`. The default is 1. */
  optimize?: 0 | 1 | 2 | undefined;
  /** Also gives the root module at this stage, as `emitted`. */
  emit?: Stage | undefined;
  /** As `-X`. */
  extensions?: readonly string[] | undefined;
  /** As `-W`. */
  warnings?: boolean | undefined;
  /** `false` is as `--no-tail-calls`, for hosts such as Safari before 18.2. */
  tailCalls?: boolean | undefined;
}

const isString = (value: unknown) => typeof value === "string";
const isRecord = (value: unknown) => Object.prototype.toString.call(value) === "[object Object]";

/** What each option must be, for callers that no type checker watches. */
const EXPECTED: Record<keyof Options, [description: string, holds: (value: unknown) => boolean]> = {
  files: ['an object such as { "Main.hs": source }', (value) => isRecord(value)],
  root: ["the path of one of the files", isString],
  optimize: ["0, 1 or 2", (value) => value === 0 || value === 1 || value === 2],
  emit: ["the name of a stage", isString],
  extensions: ["an array of names", (value) => Array.isArray(value) && value.every(isString)],
  warnings: ["true or false", (value) => typeof value === "boolean"],
  tailCalls: ["true or false", (value) => typeof value === "boolean"],
};

function validate(options: unknown): void {
  if (!isRecord(options)) throw new TypeError('expected options such as { files: { "Main.hs": source } }');
  for (const [name, value] of Object.entries<unknown>({ files: null, ...(options as object) })) {
    if (!Object.hasOwn(EXPECTED, name)) {
      throw new TypeError(`there is no option \`${name}\`: the options are ${Object.keys(EXPECTED).join(", ")}`);
    }
    const [description, holds] = EXPECTED[name as keyof Options];
    if ((value !== undefined || name === "files") && !holds(value)) {
      throw new TypeError(`the option \`${name}\` must be ${description}`);
    }
  }
}

export function toRequest(options: Options, goal: Request["goal"]): Request {
  validate(options);
  const { files, root, ...rest } = options;
  const paths = Object.keys(files);
  const usual = paths.length === 1 ? paths[0] : ["Main.hs", "Main.lhs"].find((path) => paths.includes(path));
  return { ...rest, goal, root: root ?? usual ?? "Main.hs" };
}
