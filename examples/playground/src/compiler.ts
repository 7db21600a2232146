/** The page's side of the compiler's worker. */

import type { Stage } from "gic";
import type { Answer, Question, Timed } from "./compiler-worker.js";
import type { Program } from "./program.js";

/** The reason of what `stop` cuts short. */
export class Stopped extends Error {}

export class Compiler {
  #worker: Worker | undefined;
  #asked = 0;
  readonly #waiting = new Map<number, { resolve: (result: Timed) => void; reject: (error: Error) => void }>();

  check(program: Program): Promise<Timed> {
    return this.#ask(program, false);
  }

  compile(program: Program): Promise<Timed> {
    return this.#ask(program, true);
  }

  emit(program: Program, root: string, emit: Stage): Promise<Timed> {
    return this.#ask(program, false, { root, emit });
  }

  /** Ends all work under way. The next question starts a new worker. */
  stop(reason: Error = new Stopped()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }

  #ask({ files, optimize }: Program, links: boolean, view?: { root: string; emit: Stage }): Promise<Timed> {
    const texts = Object.fromEntries(files.map(({ name, text }) => [name, text]));
    const options = { files: texts, root: files[0].name, optimize, warnings: true, ...view };
    const question: Question = { id: (this.#asked += 1), options, links };
    (this.#worker ??= this.#start()).postMessage(question);
    return new Promise((resolve, reject) => this.#waiting.set(question.id, { resolve, reject }));
  }

  #start(): Worker {
    const worker = new Worker(new URL("./compiler-worker.ts", import.meta.url), { name: "compiler" });
    worker.onerror = () => {
      this.stop(new Error("the compiler's worker did not start"));
    };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => {
      const waiter = this.#waiting.get(data.id);
      this.#waiting.delete(data.id);
      if ("result" in data) waiter?.resolve(data.result);
      else waiter?.reject(new Error(data.failure));
    };
    return worker;
  }
}
