/** Sources, outputs and streams on a real machine, with errors that name the file. */

import * as fs from "node:fs";
import * as paths from "node:path";
import { getSystemErrorMap } from "node:util";
import { Fault } from "../diagnostic.js";
import type { Sources } from "../sources.js";

export const STDOUT = 1;
export const STDERR = 2;

/** Nothing if it fails. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function naming<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new Fault("file", `cannot ${verb} ${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
}

const realPath = (path: string) => attempt(() => fs.realpathSync(path));
const withSeparator = (folder: string) => (folder === "." ? "" : paths.join(folder, paths.sep));

/** The folder in which `root` has the path `short`. If there is none, the one that holds it. */
function searchFolder(root: string, short: string): string {
  const inHierarchy = paths.resolve(root).endsWith(paths.join(paths.sep, short));
  return paths.join(paths.dirname(root), ...(inHierarchy ? short.split("/").slice(1) : []).map(() => ".."));
}

/** The source that a name stands for, as in GHC: a path, perhaps without its extension, or a module. */
export function sourcePath(name: string): string {
  const candidates = [name, name.replaceAll(".", "/")].flatMap((stem) => [`${stem}.hs`, `${stem}.lhs`]);
  return candidates.find((path) => !/\.l?hs$/.test(name) && attempt(() => fs.statSync(path).isFile())) ?? name;
}

/** Adds the real path of each file that is read to `inputs`. */
export function onDisk(otherFolders: readonly string[], inputs: Set<string>): Sources {
  return {
    read(path) {
      if (attempt(() => fs.statSync(path).isDirectory()) !== false) return undefined;
      inputs.add(realPath(path) ?? path);
      return naming("read", path, () => fs.readFileSync(path));
    },
    list: (folder) => attempt(() => fs.readdirSync(paths.resolve(folder))) ?? [],
    searchFolders: (root, short) => [searchFolder(root, short), ...otherFolders].map(withSeparator),
  };
}

/** Gives `path` these contents all at once, or leaves it as it was. It refuses to replace a source. */
export function writeOutput(path: string, bytes: Uint8Array, inputs: ReadonlySet<string>): void {
  const real = realPath(path) ?? path;
  const isSource = [path, real].some((name) => /\.l?hs$/.test(name));
  if (isSource || inputs.has(real)) {
    const kind = isSource ? "the name of a source file" : "an input of this build";
    throw new Fault("output-is-input", `will not write the output to ${path}, which is ${kind}`, {
      hints: ["name another file with -o"],
    });
  }
  naming("write", path, () => {
    // Renaming would replace a device or a pipe itself.
    if (attempt(() => fs.statSync(path).isFile()) === false) {
      fs.writeFileSync(path, bytes);
      return;
    }
    fs.mkdirSync(paths.dirname(real), { recursive: true });
    const temporary = paths.join(paths.dirname(real), `.gic-${crypto.randomUUID()}`);
    try {
      fs.writeFileSync(temporary, bytes);
      fs.renameSync(temporary, real);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

/** A reader that has seen enough, such as `head`, is no error. */
export function print(descriptor: number, data: string | Uint8Array): void {
  let rest = typeof data === "string" ? new TextEncoder().encode(data) : data;
  naming("write", "the output", () => {
    while (rest.length > 0) {
      try {
        rest = rest.subarray(fs.writeSync(descriptor, rest));
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code === "EPIPE") return;
        if (code !== "EAGAIN") throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
  });
}
