/**
 * Runs Haskell's collector for the sake of handles.
 *
 * A handle takes 8 bytes of Haskell's heap, and may hold megabytes of JavaScript's, so Haskell's own
 * allocation is no guide. Time is: after a collection, the next of its kind waits many times as long
 * as that one took.
 */

import type { Handles } from "./values.js";

/** The least milliseconds between two collections of each kind. */
const YOUNG_PAUSE = 4;
const WHOLE_PAUSE = 40;
/** Each kind takes at most one part in this many of the time. */
const PAUSE_PER_COST = 40;
/** A program is idle once it has not run for this many milliseconds. */
const IDLE_PAUSE = 200;

/** A timer that does not keep the process alive. */
function later(action: () => void, milliseconds: number): void {
  const timer: unknown = setTimeout(action, milliseconds);
  if (typeof timer === "object") (timer as { unref?: () => void }).unref?.();
  else (globalThis as { Deno?: { unrefTimer: (timer: unknown) => void } }).Deno?.unrefTimer(timer);
}

/** The collections of one kind. */
class Schedule {
  #due: number;
  /** How many handles the last one left. */
  #left = 0;

  constructor(
    private readonly pause: number,
    private readonly handles: Handles,
    private readonly collect: () => void,
  ) {
    this.#due = performance.now() + pause;
  }

  /** The milliseconds until the next is allowed. */
  get wait(): number {
    return this.#due - performance.now();
  }

  /** Whether handles have piled up since the last, and the next is allowed. */
  get isDue(): boolean {
    this.#left = Math.min(this.#left, this.handles.count);
    return this.handles.count > this.#left && this.wait <= 0;
  }

  run(): void {
    const start = performance.now();
    this.collect();
    const end = performance.now();
    this.#due = end + Math.max(this.pause, PAUSE_PER_COST * (end - start));
    this.#left = this.handles.count;
  }
}

export class Pacer {
  readonly #young: Schedule;
  readonly #whole: Schedule;
  #state: "collected" | "busy" | "quiet" = "collected";

  /** `collect` collects the young generation or the whole heap, and recycles the dead handles. */
  constructor(
    private readonly handles: Handles,
    collect: (wholeHeap: boolean) => void,
  ) {
    this.#young = new Schedule(YOUNG_PAUSE, handles, collect.bind(null, false));
    this.#whole = new Schedule(WHOLE_PAUSE, handles, collect.bind(null, true));
  }

  /** Call it where Haskell may collect. */
  collectIfDue(): void {
    if (!this.#young.isDue) return;
    this.#young.run();
    if (this.#whole.isDue) this.#whole.run();
  }

  /** Haskell has run, and may have dropped handles. They are freed once it is idle. */
  noteRun(): void {
    if (this.#state === "collected") {
      if (this.handles.count === 0) return;
      later(this.#collectIfIdle, IDLE_PAUSE);
    }
    this.#state = "busy";
  }

  readonly #collectIfIdle = (): void => {
    if (this.#state === "quiet" && this.#whole.wait <= 0) {
      this.#whole.run();
      this.#state = "collected";
    } else {
      this.#state = "quiet";
      later(this.#collectIfIdle, Math.max(IDLE_PAUSE, this.#whole.wait));
    }
  };
}
