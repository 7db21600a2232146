/** What the user edits, saves and shares. Its fields are version 1 of both stored formats. */

export interface SourceFile {
  name: string;
  text: string;
}

export interface Program {
  /** The first is the root. */
  files: [SourceFile, ...SourceFile[]];
  stdin: string;
  /** As typed: words, with quotes around those that hold spaces. */
  args: string;
  optimize: 0 | 1 | 2;
}

/** Stored data that this page cannot use. The message completes "…cannot be read, because". */
export class Unreadable extends Error {}

export const DAMAGED = "the data is damaged or incomplete";
export const NEWER = "the data is from another version of the playground";

export function fieldsOf(value: unknown): Partial<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? value : {};
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Unreadable(DAMAGED);
  }
}

export function toProgram(data: unknown): Program {
  const { files, stdin, args, optimize } = fieldsOf(data);
  const sources = (Array.isArray(files) ? files : []).map((file) => {
    const { name, text } = fieldsOf(file);
    if (typeof name !== "string" || typeof text !== "string") throw new Unreadable(DAMAGED);
    return { name, text };
  });
  const [root, ...others] = sources;
  const distinct = new Set(sources.map(({ name }) => name)).size === sources.length;
  const isLevel = optimize === 0 || optimize === 1 || optimize === 2;
  if (root === undefined || !distinct || typeof stdin !== "string" || typeof args !== "string" || !isLevel) {
    throw new Unreadable(DAMAGED);
  }
  return { files: [root, ...others], stdin, args, optimize };
}

export function splitArguments(line: string): string[] {
  const words = line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
