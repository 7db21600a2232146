/** The end of a program's output, with its two streams in order. */

export interface Piece {
  text: string;
  isError: boolean;
}

const MOST_CHARACTERS = 100_000;
const MOST_PIECES = 1000;

export class Tail {
  pieces: Piece[] = [];
  /** Whether something came before the pieces. */
  cut = false;
  #characters = 0;

  add({ text, isError }: Piece): void {
    const last = this.pieces.at(-1);
    if (last?.isError === isError) last.text += text;
    else this.pieces.push({ text, isError });
    this.#characters += text.length;
    // Waiting for twice the limit keeps the cost of a write constant.
    if (this.#characters > 2 * MOST_CHARACTERS || this.pieces.length > 2 * MOST_PIECES) this.#trim();
  }

  #trim(): void {
    const kept: Piece[] = [];
    this.#characters = 0;
    for (const { text, isError } of this.pieces.slice(-MOST_PIECES).reverse()) {
      if (this.#characters === MOST_CHARACTERS) break;
      const end = text.slice(this.#characters - MOST_CHARACTERS);
      kept.push({ text: end, isError });
      this.#characters += end.length;
    }
    this.pieces = kept.reverse();
    this.cut = true;
  }
}
