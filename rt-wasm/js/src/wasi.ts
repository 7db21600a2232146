/** The part of WASI preview 1 that gic's runtime uses, with three streams and no files. */

import { fitStackBudget } from "./stack.js";

export interface Options {
  /** The whole input, or a function that gives more of it each time, and nothing at its end. */
  stdin?: string | Uint8Array | (() => string | Uint8Array | undefined);
  /** The arguments after the program's name. */
  args?: readonly string[];
  env?: Readonly<Record<string, string>>;
  /** Receives output as it is written. */
  onStdout?: (text: string) => void;
  onStderr?: (text: string) => void;
  /**
   * Whether the program takes its standard output for a terminal, and so writes each line at once
   * instead of large blocks, which is faster. By default it does if there is an `onStdout`.
   */
  terminal?: boolean;
  /** If false, output goes only to the listeners, so that endless output fills no memory. */
  capture?: boolean;
}

export interface Result {
  stdout: string;
  stderr: string;
  exitCode: number;
}

const SUCCESS = 0;
const BAD_DESCRIPTOR = 8;
const NOT_IMPLEMENTED = 52;
const CANNOT_SEEK = 70;
const REAL_TIME_CLOCK = 0;
const DESCRIPTOR_STATUS_BYTES = 24;
const FILE_STATUS_BYTES = 64;
const CHARACTER_DEVICE = 2;

/** Unwinds the program when it exits. */
class Exit extends Error {
  constructor(readonly code: number) {
    super("the program exited");
  }
}

function toBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === "string" ? new TextEncoder().encode(data) : data;
}

/** Collects a stream as text. A character may be split between two writes. */
class Output {
  text = "";
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  constructor(
    private readonly listener: ((text: string) => void) | undefined,
    private readonly captures: boolean,
    readonly isTerminal: boolean,
  ) {}

  /** Without bytes, this ends the stream. */
  write(bytes?: Uint8Array): void {
    const text = this.#decoder.decode(bytes, { stream: bytes !== undefined });
    if (this.captures) this.text += text;
    if (text !== "") this.listener?.(text);
  }
}

class Input {
  #pending: Uint8Array;
  readonly #more: (() => string | Uint8Array | undefined) | undefined;

  constructor(source: Options["stdin"] = "") {
    this.#more = typeof source === "function" ? source : undefined;
    this.#pending = toBytes(typeof source === "function" ? "" : source);
  }

  readInto(buffer: Uint8Array): number {
    if (this.#pending.length === 0) this.#pending = toBytes(this.#more?.() ?? "");
    const taken = this.#pending.subarray(0, buffer.length);
    buffer.set(taken);
    this.#pending = this.#pending.subarray(taken.length);
    return taken.length;
  }
}

type Call = (...parameters: never[]) => number;

export class Wasi {
  #memory = new WebAssembly.Memory({ initial: 0 });
  readonly #stdout: Output;
  readonly #stderr: Output;
  readonly #streams: Map<number, Input | Output>;
  readonly #calls: Map<string, Call>;
  /** What the page or the process did earlier is no part of the program's time. */
  readonly #started = performance.now();

  constructor(options: Options) {
    const { onStdout, onStderr, capture = true, terminal = onStdout !== undefined } = options;
    this.#stdout = new Output(onStdout, capture, terminal);
    this.#stderr = new Output(onStderr, capture, false);
    this.#streams = new Map([new Input(options.stdin), this.#stdout, this.#stderr].entries());
    const environment = Object.entries(options.env ?? {}).map(([name, value]) => `${name}=${value}`);
    this.#calls = new Map(
      Object.entries({
        ...this.#stringCalls("args", ["main", ...(options.args ?? [])]),
        ...this.#stringCalls("environ", environment),
        ...this.#streamCalls(),
        clock_time_get: (clock: number, _precision: bigint, answer: number) => {
          const milliseconds = clock === REAL_TIME_CLOCK ? Date.now() : performance.now() - this.#started;
          this.#view().setBigUint64(answer >>> 0, BigInt(Math.round(milliseconds * 1e6)), true);
          return SUCCESS;
        },
        proc_exit: (code: number) => {
          throw new Exit(code);
        },
      }),
    );
  }

  find(module: string, name: string): Call | undefined {
    if (module !== "wasi_snapshot_preview1") return undefined;
    return this.#calls.get(name) ?? (() => NOT_IMPLEMENTED);
  }

  /** Gives the function that starts the program. */
  attach(exports: WebAssembly.Exports): () => void {
    const { memory, _start: start, gic_grow_gradually: growGradually } = exports;
    if (!(memory instanceof WebAssembly.Memory) || typeof start !== "function") {
      throw new Error('the program is not a WASI command: it must export "memory" and "_start"');
    }
    this.#memory = memory;
    if (typeof growGradually === "function") (growGradually as () => void)();
    fitStackBudget(exports);
    return start as () => void;
  }

  result(exitCode = 0): Result {
    this.#stdout.write();
    this.#stderr.write();
    return { stdout: this.#stdout.text, stderr: this.#stderr.text, exitCode };
  }

  /** Takes what came out of the program, and throws it again unless it is an exit. */
  resultAfter(thrown: unknown): Result {
    if (thrown instanceof Exit) return this.result(thrown.code);
    throw thrown;
  }

  // Growing the memory replaces its buffer, so no view is kept. Addresses past 2 GiB arrive negative.
  #view(): DataView {
    return new DataView(this.#memory.buffer);
  }

  #bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, address >>> 0, length);
  }

  #answer(address: number, value: number): number {
    this.#view().setUint32(address >>> 0, value, true);
    return SUCCESS;
  }

  /** The first buffer of a list that is not empty. A transfer may always be short. */
  #firstBuffer(vectors: number, count: number): Uint8Array {
    for (let index = 0; index < count; index += 1) {
      const vector = (vectors >>> 0) + 8 * index;
      const length = this.#view().getUint32(vector + 4, true);
      if (length > 0) return this.#bytes(this.#view().getUint32(vector, true), length);
    }
    return new Uint8Array();
  }

  #stringCalls(prefix: string, texts: string[]): Record<string, Call> {
    const strings = texts.map((text) => toBytes(`${text}\0`));
    const total = strings.reduce((sum, string) => sum + string.length, 0);
    return {
      [`${prefix}_sizes_get`]: (count: number, bytes: number) => {
        this.#answer(count, strings.length);
        return this.#answer(bytes, total);
      },
      [`${prefix}_get`]: (pointers: number, address: number) => {
        for (const [index, string] of strings.entries()) {
          this.#answer(pointers + 4 * index, address);
          this.#bytes(address, string.length).set(string);
          address += string.length;
        }
        return SUCCESS;
      },
    };
  }

  #streamCalls(): Record<string, Call> {
    // A status of all zeros describes a pipe.
    const status = (length: number) => (descriptor: number, answer: number) => {
      if (!this.#streams.has(descriptor)) return BAD_DESCRIPTOR;
      this.#bytes(answer, length).fill(0);
      return SUCCESS;
    };
    return {
      fd_read: (descriptor: number, vectors: number, count: number, answer: number) => {
        const stream = this.#streams.get(descriptor);
        if (!(stream instanceof Input)) return BAD_DESCRIPTOR;
        return this.#answer(answer, stream.readInto(this.#firstBuffer(vectors, count)));
      },
      fd_write: (descriptor: number, vectors: number, count: number, answer: number) => {
        const stream = this.#streams.get(descriptor);
        if (!(stream instanceof Output)) return BAD_DESCRIPTOR;
        const buffer = this.#firstBuffer(vectors, count);
        stream.write(buffer);
        return this.#answer(answer, buffer.length);
      },
      fd_close: (descriptor: number) => (this.#streams.delete(descriptor) ? SUCCESS : BAD_DESCRIPTOR),
      fd_seek: (descriptor: number) => (this.#streams.has(descriptor) ? CANNOT_SEEK : BAD_DESCRIPTOR),
      fd_fdstat_get: (descriptor: number, answer: number) => {
        const stream = this.#streams.get(descriptor);
        const outcome = status(DESCRIPTOR_STATUS_BYTES)(descriptor, answer);
        if (stream instanceof Output && stream.isTerminal) this.#bytes(answer, 1).fill(CHARACTER_DEVICE);
        return outcome;
      },
      fd_filestat_get: status(FILE_STATUS_BYTES),
      fd_prestat_get: () => BAD_DESCRIPTOR,
    };
  }
}
