/** Shows the end of a program's output, as text. */

import { byId, make } from "./dom.js";
import { Tail, type Piece } from "./tail.js";

const REDRAW_MILLISECONDS = 80;

export class Output {
  readonly element = byId("output", HTMLPreElement);
  #tail = new Tail();
  #timer: number | undefined;

  clear(): void {
    this.#tail = new Tail();
    this.draw();
  }

  /** `cut` says that something is missing before these pieces. */
  add(pieces: readonly Piece[], cut = false): void {
    if (cut) this.#tail = Object.assign(new Tail(), { cut });
    for (const piece of pieces) this.#tail.add(piece);
    this.#timer ??= window.setTimeout(() => {
      this.draw();
    }, REDRAW_MILLISECONDS);
  }

  /** It follows the end, unless the user has scrolled away from there. */
  draw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { element } = this;
    const follows = element.scrollHeight - element.scrollTop - element.clientHeight < 40;
    element.replaceChildren(
      ...(this.#tail.cut ? [make("span", { className: "comment" }, "Earlier output is not shown.\n")] : []),
      ...this.#tail.pieces.map(({ text, isError }) => make("span", { className: isError ? "error" : "" }, text)),
    );
    if (follows) element.scrollTop = element.scrollHeight;
  }
}
