/** The JavaScript side of `Gic.JavaScript`: imports, exports and callbacks. See docs/runtime.md. */

import { compileImport, type Callable, type Declaration } from "./declarations.js";
import { Pacer } from "./pacer.js";
import { checked, Cursor, Handles, slotsOf, type Scalar } from "./values.js";

/** The runtime's roots that belong to JavaScript. */
const SERVER_ROOT = 2;
const MESSAGE_ROOT = 3;
/** What the host can ask of Haskell. */
const ENTER = { run: 0, release: 1, reserve: 2 };
/** What Haskell can ask of the host, apart from its declarations. */
const REQUEST = { answer: -1, rethrow: -2, raiseError: -3, free: -4, describe: -5 };
const REPLY = { value: 0, thrown: 1, waiting: 2, wouldBlock: 3 };

interface Runtime {
  memory: WebAssembly.Memory;
  gic_foreign_bytes: (root: number) => number;
  gic_foreign_enter: (root: number, request: number) => void;
  gic_foreign_dead: () => number;
  /** The programs of the first release lack it. */
  gic_foreign_collect?: (wholeHeap: number) => void;
}

/** One run of `main`, of an export or of a callback. */
interface Call {
  result: Scalar;
  mayWait: boolean;
  waiting: boolean;
  outcome?: { value: unknown } | { thrown: unknown };
  end?: (() => void) | undefined;
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

function describe(value: unknown): string {
  try {
    return String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

function outcomeOf({ outcome }: Call): unknown {
  if (outcome !== undefined && "thrown" in outcome) throw outcome.thrown;
  return outcome?.value;
}

export class Bridge {
  /** Without a prototype, any name is safe as a key. */
  readonly exports = Object.create(null) as Record<string, Callable>;
  readonly #imports: (Callable | undefined)[];
  readonly #handles = new Handles();
  readonly #pacer = new Pacer(this.#handles, (wholeHeap) => {
    this.#collect(wholeHeap);
  });
  /** Haskell keeps the callbacks and the calls that wait, under these numbers. */
  readonly #tasks = new Handles();
  readonly #callbacks = new WeakMap<object, { task: number | undefined }>();
  readonly #finalizer = new FinalizationRegistry<{ task: number | undefined }>((callback) => {
    if (this.#stop === undefined) this.#release(callback);
  });
  readonly #unfinished = new Set<Call>();
  #runtime!: Runtime;
  #view = new DataView(new ArrayBuffer(0));
  #current: Call = { result: "unit", mayWait: false, waiting: false };
  /** Why the program can run no more. */
  #stop: { thrown: unknown } | undefined;

  constructor(private readonly declarations: Declaration[]) {
    this.#imports = declarations.map((it) => (it.javascript && it.role === "import" ? compileImport(it) : undefined));
  }

  /** Settles when `main` ends. It is rejected with whatever stopped the program. */
  async start(exports: WebAssembly.Exports, main: () => void): Promise<unknown> {
    this.#runtime = exports as unknown as Runtime;
    return this.#awaited({ result: "unit", mayWait: true, waiting: false }, main);
  }

  /** The function that the program imports. */
  readonly request = (number: number): void => {
    const call = this.#current;
    if (number === REQUEST.answer || number === REQUEST.rethrow || number === REQUEST.raiseError) {
      try {
        const message = this.#message();
        if (number === REQUEST.answer) call.outcome = { value: message.read(call.result) };
        else if (number === REQUEST.rethrow) call.outcome = { thrown: message.read("jsval") };
        else call.outcome = { thrown: new Error(message.read("string") as string) };
      } catch (thrown) {
        call.outcome = { thrown };
      }
    } else if (number === REQUEST.free) {
      this.#free(this.#message().read("int") as number);
    } else if (number === REQUEST.describe) {
      this.#reply(REPLY.value, "string", describe(this.#message().read("jsval")));
    } else {
      this.#perform(number, call);
    }
  };

  #perform(number: number, call: Call): void {
    const declaration = this.declarations[number];
    const code = this.#imports[number];
    if (declaration === undefined) throw new Error("the program does not match its section gic.javascript");
    if (code === undefined) {
      this.#define(declaration);
      return;
    }
    const { parameters, result, safe, origin } = declaration;
    let value: unknown;
    let waits: boolean;
    try {
      const message = this.#message();
      value = code(...parameters.map((type) => message.read(type)));
      waits = safe && isPromise(value);
      if (!waits) value = checked(result, value);
    } catch (thrown) {
      this.#reply(REPLY.thrown, "jsval", thrown);
      return;
    }
    if (!waits) this.#reply(REPLY.value, result, value);
    else if (call.mayWait) this.#wait(call, value as PromiseLike<unknown>, result);
    else this.#reply(REPLY.wouldBlock, "string", `${origin} gave a promise during a synchronous call`);
  }

  #wait(call: Call, promise: PromiseLike<unknown>, result: Scalar): void {
    const task = this.#tasks.add(undefined);
    const resume = (status: number, type: Scalar) => (value: unknown) => {
      this.#run(call, () => {
        this.#reply(status, type, value);
        this.#enter(ENTER.run, task);
        this.#tasks.recycle(task);
      });
    };
    void Promise.resolve(promise)
      .then((value) => checked(result, value))
      .then(resume(REPLY.value, result), resume(REPLY.thrown, "jsval"));
    call.waiting = true;
    this.#reply(REPLY.waiting, "int", task);
  }

  /** Makes the function for an export or a callback. */
  #define({ role, safe, parameters, result, entity }: Declaration): void {
    const state: { task: number | undefined } = { task: this.#tasks.add(undefined) };
    const prepare = (given: unknown[]): [Call, () => void] => {
      const { task } = state;
      if (task === undefined) throw new Error("a Haskell callback was called after freeJSVal");
      const values = parameters.map((type, at) => checked(type, given[at]));
      const begin = (): void => {
        this.#write(parameters, values);
        this.#enter(ENTER.run, task);
      };
      return [{ result, mayWait: safe, waiting: false }, begin];
    };
    const callable: Callable = safe
      ? async (...given) => this.#awaited(...prepare(given))
      : (...given) => outcomeOf(this.#run(...prepare(given)));
    if (role === "export") {
      this.exports[entity] = callable;
      this.#reply(REPLY.value, "int", state.task);
    } else {
      this.#callbacks.set(callable, state);
      this.#finalizer.register(callable, state);
      this.#write(["int", "int", "jsval"], [REPLY.value, state.task, callable]);
    }
  }

  #free(handle: number): void {
    const callback = this.#callbacks.get(this.#handles.get(handle) as object);
    if (callback !== undefined) this.#release(callback);
    this.#handles.clear(handle);
    this.#reply(REPLY.value, "unit", undefined);
  }

  #release(callback: { task: number | undefined }): void {
    if (callback.task === undefined) return;
    this.#enter(ENTER.release, callback.task);
    this.#tasks.recycle(callback.task);
    callback.task = undefined;
  }

  /** Runs a call until it ends or waits. What is thrown through Haskell ends the whole program. */
  #run(call: Call, enter: () => void): Call {
    const outer = this.#current;
    [this.#current, call.waiting] = [call, false];
    try {
      if (this.#stop === undefined) enter();
    } catch (thrown) {
      this.#stop ??= { thrown };
    }
    this.#current = outer;
    if (this.#stop === undefined) this.#pacer.noteRun();
    for (const ended of this.#stop === undefined ? [call] : [call, ...this.#unfinished]) {
      if (this.#stop !== undefined) [ended.outcome, ended.waiting] = [this.#stop, false];
      if (!ended.waiting && this.#unfinished.delete(ended)) ended.end?.();
    }
    return call;
  }

  async #awaited(call: Call, enter: () => void): Promise<unknown> {
    if (this.#run(call, enter).waiting) {
      this.#unfinished.add(call);
      await new Promise<void>((resolve) => (call.end = resolve));
    }
    return outcomeOf(call);
  }

  #enter(action: number, operand: number): void {
    this.#runtime.gic_foreign_enter(SERVER_ROOT, 4 * operand + action);
  }

  // Growing the memory replaces its buffer. Addresses past 2 GiB arrive negative.
  #address(): number {
    const address = this.#runtime.gic_foreign_bytes(MESSAGE_ROOT) >>> 0;
    if (this.#view.buffer.byteLength === 0) this.#view = new DataView(this.#runtime.memory.buffer);
    return address;
  }

  #message(): Cursor {
    const address = this.#address();
    return new Cursor(this.#view, address, this.#handles);
  }

  #reply(status: number, type: Scalar, value: unknown): void {
    // JavaScript may have caught the end of the program on its way out of a callback.
    if (this.#stop !== undefined) throw this.#stop.thrown;
    this.#write(["int", type], [status, value]);
  }

  #recycleDead(): void {
    for (let dead; (dead = this.#runtime.gic_foreign_dead()) !== 0; ) this.#handles.recycle(dead - 1);
  }

  #collect(wholeHeap: boolean): void {
    // It is a run, since it ends the program if the heap is exhausted.
    this.#run({ result: "unit", mayWait: false, waiting: false }, () => {
      this.#runtime.gic_foreign_collect?.(Number(wholeHeap));
      this.#recycleDead();
    });
  }

  /** Haskell's last message has been read by now, so the handles that died with it can go. */
  #write(types: Scalar[], values: unknown[]): void {
    this.#recycleDead();
    this.#pacer.collectIfDue();
    if (this.#stop !== undefined) throw this.#stop.thrown;
    const slots = types.reduce((sum, type, at) => sum + slotsOf(type, values[at]), 0);
    const address = this.#address();
    // The word before an array's bytes is their count.
    if (8 * slots > this.#view.getUint32(address - 4, true)) this.#enter(ENTER.reserve, slots);
    const message = this.#message();
    types.forEach((type, at) => {
      message.write(type, values[at]);
    });
  }
}
