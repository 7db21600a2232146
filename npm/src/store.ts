/** Where builds keep what they make, for later builds. */

export interface Store {
  /** Exactly the bytes that were last stored under `key`, or nothing. */
  load(key: string): Uint8Array | undefined;
  /** May do nothing. */
  store(key: string, bytes: Uint8Array): void;
}

const MOST_BYTES = 64 * 2 ** 20;

/** Past its bound, it forgets the least recently used entries. */
export class MemoryStore implements Store {
  /** In the order of their last use. */
  readonly #entries = new Map<string, Uint8Array>();
  #bytes = 0;

  load(key: string): Uint8Array | undefined {
    const bytes = this.#entries.get(key);
    if (bytes !== undefined) this.store(key, bytes);
    return bytes;
  }

  store(key: string, bytes: Uint8Array): void {
    this.#remove(key);
    this.#entries.set(key, bytes);
    this.#bytes += bytes.length;
    for (const oldest of this.#entries.keys()) {
      if (this.#bytes <= MOST_BYTES) break;
      this.#remove(oldest);
    }
  }

  #remove(key: string): void {
    this.#bytes -= this.#entries.get(key)?.length ?? 0;
    this.#entries.delete(key);
  }
}
