/**
 * The user's edits, in `localStorage`.
 *
 * Each program has its own draft, under the fragment of its address. So opening an example or a link
 * replaces nothing. Version 1 of a draft is the program as JSON, with `"version": 1`.
 */

import { DAMAGED, fieldsOf, NEWER, parseJson, toProgram, Unreadable, type Program } from "./program.js";

const VERSION = 1;
const PREFIX = "gic-playground:";
const SET_ASIDE = "gic-playground-unreadable:";

export type Draft = { program: Program } | { unreadable: string; because: string };

function parse(text: string): Draft {
  try {
    const data = parseJson(text);
    const { version } = fieldsOf(data);
    if (version !== VERSION) throw new Unreadable(typeof version === "number" ? NEWER : DAMAGED);
    return { program: toProgram(data) };
  } catch (error) {
    if (error instanceof Unreadable) return { unreadable: text, because: error.message };
    throw error;
  }
}

/** Where the browser forbids storage, there are no drafts. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

export function readDraft(fragment: string): Draft | undefined {
  const text = storage()?.getItem(PREFIX + fragment) ?? undefined;
  return text === undefined ? undefined : parse(text);
}

/** Without a program, it removes the draft. It throws if storage is full or forbidden. */
export function writeDraft(fragment: string, program?: Program): void {
  const old = readDraft(fragment);
  if (old !== undefined && "unreadable" in old) {
    localStorage.setItem(`${SET_ASIDE}${new Date().toISOString()}:${fragment}`, old.unreadable);
  }
  if (program === undefined) localStorage.removeItem(PREFIX + fragment);
  else localStorage.setItem(PREFIX + fragment, JSON.stringify({ version: VERSION, ...program }));
}

export function draftedFragments(): string[] {
  const keys = Object.keys(storage() ?? {}).filter((key) => key.startsWith(PREFIX));
  return keys.map((key) => key.slice(PREFIX.length)).sort();
}

/** Tells of the drafts that other tabs write. */
export function watchDrafts(changed: (fragment: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) changed(key.slice(PREFIX.length));
  });
}
