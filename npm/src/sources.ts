/** Where a build finds the user's modules. */

export interface Sources {
  /** Nothing if there is no such file. */
  read(path: string): Uint8Array | undefined;
  /** The names in a folder, for suggestions. */
  list(folder: string): string[];
  /**
   * The folders that hold imports, each empty or with a final separator. If `root` holds the module
   * `App.Main`, then `pathInHierarchy` is `App/Main.hs`.
   */
  searchFolders(root: string, pathInHierarchy: string): string[];
}

/** Each file's contents by its path, as in `Data/Stack.hs`. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** Without `.` and `..` steps, as far as they can be taken. */
function normalize(path: string): string {
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/");
}

/** Takes a copy, so that `files` may change while a build waits. */
export function inMemory(files: Files): Sources {
  const contents = new Map<string, Uint8Array>();
  for (const [path, source] of Object.entries<unknown>(files)) {
    if (typeof source === "string") contents.set(normalize(path), new TextEncoder().encode(source));
    else if (source instanceof Uint8Array) contents.set(normalize(path), new Uint8Array(source));
    else throw new TypeError(`the file ${path} must be a string or a Uint8Array`);
  }
  const folderOf = (path: string) => path.slice(0, path.lastIndexOf("/") + 1);
  return {
    read: (path) => contents.get(normalize(path)),
    list: (folder) =>
      [...contents.keys()]
        .filter((path) => normalize(folderOf(path)) === normalize(folder))
        .map((path) => path.slice(folderOf(path).length)),
    searchFolders: (root, short) => [
      `/${root}`.endsWith(`/${short}`) ? root.slice(0, root.length - short.length) : folderOf(root),
    ],
  };
}
