/**
 * The command's cache: one file for each key, which starts with a checksum of the key and the rest.
 *
 * It only saves time. A damaged or half-written entry is a miss, and a failed write is ignored.
 */

import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Store } from "../store.js";
import { attempt } from "./disk.js";

const MOST_BYTES = 256 * 2 ** 20;
const CHECKSUM_BYTES = 32;

const checksum = (key: string, bytes: Uint8Array) => createHash("sha256").update(key).update(bytes).digest();

/** The same as the native command's. */
function userFolder(): string {
  const variable = (name: string) => (process.env[name] === "" ? undefined : process.env[name]);
  const usual = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const caches = variable(process.platform === "win32" ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
  return variable("GIC_CACHE_DIR") ?? join(caches ?? join(homedir(), usual), "gic");
}

export class DiskStore implements Store {
  /** It holds nothing but these entries, whatever `GIC_CACHE_DIR` names. */
  readonly #folder = () => join(userFolder(), "gic-npm-cache-1");
  #grown = false;

  load(key: string): Uint8Array | undefined {
    return attempt(() => {
      const path = join(this.#folder(), key);
      const contents = fs.readFileSync(path);
      const bytes = contents.subarray(CHECKSUM_BYTES);
      attempt(() => {
        fs.utimesSync(path, new Date(), new Date());
      });
      return checksum(key, bytes).equals(contents.subarray(0, CHECKSUM_BYTES)) ? bytes : undefined;
    });
  }

  store(key: string, bytes: Uint8Array): void {
    this.#grown = true;
    attempt(() => {
      fs.mkdirSync(this.#folder(), { recursive: true });
      fs.writeFileSync(join(this.#folder(), key), Buffer.concat([checksum(key, bytes), bytes]));
    });
  }

  /** Removes the least recently used files that pass the bound. */
  trim(): void {
    if (!this.#grown) return;
    attempt(() => {
      const paths = fs.readdirSync(this.#folder()).map((name) => join(this.#folder(), name));
      const files = paths.map((path) => ({ path, status: fs.statSync(path) }));
      let kept = 0;
      for (const { path, status } of files.sort((one, other) => other.status.mtimeMs - one.status.mtimeMs)) {
        kept += status.size;
        if (kept > MOST_BYTES) fs.rmSync(path, { force: true });
      }
    });
  }
}
