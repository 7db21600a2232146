/** The library's cache entries that come with the package, read one pack at a time. */

import { instantiate } from "./instance.js";
import { fetchPack, KEY_DIGITS, type Pack } from "./pack.js";

export class Precompiled {
  /** The pack of each key that has not been read yet. */
  readonly #unread = new Map<string, Pack>();
  readonly #reading = new Map<Pack, Promise<void>>();
  readonly #entries = new Map<string, Uint8Array>();

  /** The compiler expands the packs, and may still be on its way. */
  constructor(
    packs: readonly Pack[],
    private readonly module: Promise<WebAssembly.Module>,
  ) {
    for (const pack of packs) for (const [key] of pack.entries) this.#unread.set(key, pack);
  }

  load(key: string): Uint8Array | undefined {
    return this.#entries.get(key.slice(0, KEY_DIGITS));
  }

  /** The pack that must be read before `load` gives this entry. */
  packOf(key: string): Pack | undefined {
    return this.#unread.get(key.slice(0, KEY_DIGITS));
  }

  /** Tries each pack once. If that fails, builds compile its modules from the compiler's own sources. */
  read(pack: Pack): Promise<void> {
    const reading = this.#reading.get(pack) ?? this.#read(pack);
    this.#reading.set(pack, reading);
    return reading;
  }

  async #read(pack: Pack): Promise<void> {
    const [module, packed] = await Promise.all([
      this.module,
      fetchPack(pack).catch((cause: unknown) => {
        console.warn(`gic cannot read ${pack.url.href}, and compiles its modules instead: ${String(cause)}`);
      }),
    ]);
    const size = pack.entries.reduce((sum, [, bytes]) => sum + bytes, 0);
    let rest = packed === undefined ? undefined : (await instantiate(module)).unpack(packed, size);
    for (const [key, bytes] of pack.entries) {
      if (rest !== undefined) this.#entries.set(key, rest.subarray(0, bytes));
      rest = rest?.subarray(bytes);
      this.#unread.delete(key);
    }
  }
}
