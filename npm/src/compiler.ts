/**
 * Runs builds, each in a new instance of the compiler's Wasm module.
 *
 * So a crash spoils nothing, and a build's memory is freed when it ends. A build cannot wait: when it
 * needs a pack that has not been read, it is abandoned, and starts again once the pack is there.
 */

import type { Bindings, World } from "./bindings.js";
import { explainCrash, type Trail } from "./crash.js";
import { Fault, type Diagnostic } from "./diagnostic.js";
import { compilerModule, instantiate } from "./instance.js";
import type { Pack } from "./pack.js";
import { Precompiled } from "./precompiled.js";
import type { Sources } from "./sources.js";
import type { Store } from "./store.js";

/** As in compiler/web/src/request.rs. */
export interface Request {
  root: string;
  goal: "check" | "link";
  colour?: boolean | undefined;
  optimize?: number | undefined;
  emit?: string | undefined;
  extensions?: readonly string[] | undefined;
  macros?: readonly string[] | undefined;
  includeFolders?: readonly string[] | undefined;
  warnings?: boolean | undefined;
  warningFlags?: readonly string[] | undefined;
  tailCalls?: boolean | undefined;
  debug?: boolean | undefined;
  stats?: boolean | undefined;
  maxHeap?: number | undefined;
}

export interface Compiled {
  /** A WASI command. There is none if a diagnostic is an error. */
  wasm?: Uint8Array<ArrayBuffer>;
  diagnostics: Diagnostic[];
  /** The stage that `emit` names, if the build reached it. */
  emitted?: string;
}

type Answer = { misuse: string } | { diagnostics: Diagnostic[]; emitted: string | null };

/** A request that makes no sense. */
export class Misuse extends TypeError {}

class NeedsPack extends Error {
  constructor(readonly pack: Pack) {
    super("a pack must be read first");
  }
}

export class Compiler {
  /** Fetches the compiler and the first pack, side by side. */
  static async load(packs: readonly Pack[], made: Store): Promise<Compiler> {
    const module = compilerModule();
    const precompiled = new Precompiled(packs, module);
    if (packs[0] !== undefined) await precompiled.read(packs[0]);
    return new Compiler(await module, precompiled, made);
  }

  private constructor(
    private readonly module: WebAssembly.Module,
    private readonly precompiled: Precompiled,
    private readonly made: Store,
  ) {}

  async build(sources: Sources, request: Request): Promise<Compiled> {
    for (;;) {
      const instance = await instantiate(this.module);
      const trail: Trail = { module: "", pass: "find modules" };
      try {
        return this.#attempt(instance, sources, request, trail);
      } catch (thrown) {
        if (thrown instanceof Misuse) throw thrown;
        if (thrown instanceof NeedsPack) {
          await this.precompiled.read(thrown.pack);
          continue;
        }
        const fault = thrown instanceof Fault ? thrown : explainCrash(thrown, trail);
        if (fault === undefined) throw thrown;
        return { diagnostics: [fault.diagnostic] };
      }
    }
  }

  #attempt(instance: Bindings, sources: Sources, request: Request, trail: Trail): Compiled {
    const compiled: Compiled = { diagnostics: [] };
    const world: World = {
      ...sources,
      load: (key) => {
        const pack = this.precompiled.packOf(key);
        if (pack !== undefined) throw new NeedsPack(pack);
        return this.precompiled.load(key) ?? this.made.load(key);
      },
      store: (key, bytes) => {
        this.made.store(key, bytes.slice());
      },
      enter: (module, pass) => Object.assign(trail, { module, pass }),
      deliver: (wasm) => (compiled.wasm = wasm.slice()),
      panicked: (message, place) => (trail.panic = { message, place }),
    };
    const answer = JSON.parse(instance.build(world, JSON.stringify(request))) as Answer;
    if ("misuse" in answer) throw new Misuse(answer.misuse);
    compiled.diagnostics = answer.diagnostics;
    if (answer.emitted !== null) compiled.emitted = answer.emitted;
    return compiled;
  }
}
