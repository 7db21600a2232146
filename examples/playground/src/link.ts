/**
 * A program in the fragment of an address, which no server sees.
 *
 * Version 1 is `v1=` and then the program as JSON, compressed by zlib, in URL-safe Base64.
 * zlib's checksum tells a link that was cut short or changed.
 */

import { DAMAGED, NEWER, parseJson, toProgram, Unreadable, type Program } from "./program.js";

const PREFIX = "v1=";
/** A short link could otherwise expand to gigabytes. */
const MOST_BYTES = 4 * 2 ** 20;
const TOO_LARGE = "the program is larger than 4 MiB";

export function isLink(fragment: string): boolean {
  return /^v\d+=/.test(fragment);
}

export async function encodeLink(program: Program): Promise<string> {
  const json = new Blob([JSON.stringify(program)]);
  if (json.size > MOST_BYTES) throw new Error(TOO_LARGE);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function decodeLink(fragment: string): Promise<Program> {
  if (!fragment.startsWith(PREFIX)) throw new Unreadable(NEWER);
  let total = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      total += chunk.length;
      if (total > MOST_BYTES) controller.error();
      else controller.enqueue(chunk);
    },
  });
  let json: string;
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
    const unpacked = packed.stream().pipeThrough(new DecompressionStream("deflate"));
    json = await new Response(unpacked.pipeThrough(bounded)).text();
  } catch {
    throw new Unreadable(total > MOST_BYTES ? TOO_LARGE : DAMAGED);
  }
  return toProgram(parseJson(json));
}
