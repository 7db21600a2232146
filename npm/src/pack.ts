/**
 * A pack is a file of cache entries for some of the library's modules, which saves compiling them.
 *
 * It holds the entries one after another, compressed by LZMA, which takes two fifths less than gzip.
 */

import { readAsset } from "./asset.js";

/** A key is a hash in hexadecimal, of which this much tells it from every other. */
export const KEY_DIGITS = 24;

export interface Pack {
  url: URL;
  checksum: number;
  /** The start of each entry's key, and its size, in the order of the file. */
  entries: readonly (readonly [key: string, bytes: number])[];
}

/** FNV-1a. The compiler trusts its cache, and LZMA has no checksum of its own. */
export function checksumOf(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5);
}

export async function fetchPack({ url, checksum }: Pack): Promise<Uint8Array> {
  const packed = new Uint8Array(await (await readAsset(url)).arrayBuffer());
  if (checksumOf(packed) !== checksum) throw new Error("it is damaged, or from another build");
  return packed;
}
