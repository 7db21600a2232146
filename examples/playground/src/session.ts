/** Checks, compiles and runs the program on the page, and shows what comes of it. */

import type { Diagnostic } from "gic";
import { Compiler, Stopped } from "./compiler.js";
import { byId, messageOf } from "./dom.js";
import type { Files } from "./files.js";
import { splitArguments, type Program } from "./program.js";
import { Sandbox } from "./sandbox.js";
import type { Views } from "./views.js";

const TYPING_PAUSE_MILLISECONDS = 400;

const rendered = (diagnostics: Diagnostic[]) => diagnostics.map((each) => `${each.rendered}\n`).join("\n");
const duration = (milliseconds: number) =>
  milliseconds < 1000 ? `${milliseconds.toFixed(0)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;

export class Session {
  readonly #compiler = new Compiler();
  readonly #status = byId("status", HTMLSpanElement);
  readonly #stopButton = byId("stop", HTMLButtonElement);
  /** Counts edits, so that answers about an older text are dropped. */
  #revision = 0;
  #timer: number | undefined;
  #refreshing = false;
  #outdated = false;
  #running: AbortController | undefined;
  /** Started ahead of the next run. */
  #sandbox: Promise<Sandbox> | undefined;

  constructor(
    private readonly files: Files,
    private readonly views: Views,
    private readonly program: () => Program,
  ) {
    this.#prepareSandbox();
  }

  /** Another program is on the page. */
  opened(): void {
    this.stop();
    this.views.output.clear();
    this.#status.textContent = "Checking…";
    this.#revision += 1;
    void this.refresh();
  }

  edited(): void {
    this.#revision += 1;
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => void this.refresh(), TYPING_PAUSE_MILLISECONDS);
  }

  /** Brings the problems and the shown stage up to date. Requests that pile up are served as one. */
  async refresh(): Promise<void> {
    this.#outdated = true;
    if (this.#refreshing) return;
    this.#refreshing = true;
    while (this.#takeOutdated()) {
      await this.#analyse().catch((error: unknown) => {
        if (!(error instanceof Stopped)) this.#status.textContent = `Failed: ${messageOf(error)}`;
      });
    }
    this.#refreshing = false;
  }

  async run(): Promise<void> {
    this.stop();
    const running = (this.#running = new AbortController());
    this.#stopButton.disabled = false;
    this.views.showOutput();
    this.views.output.clear();
    const outcome = await this.#compileAndRun(running.signal).catch(
      (error: unknown) => `Failed: ${messageOf(error)}`,
    );
    if (!running.signal.aborted) this.#finish(outcome);
  }

  stop(): void {
    if (this.#running === undefined) return;
    this.#running.abort(new Stopped());
    this.#finish("Stopped");
  }

  #finish(outcome: string): void {
    this.#running = undefined;
    if (document.activeElement === this.#stopButton) byId("run", HTMLButtonElement).focus();
    this.#stopButton.disabled = true;
    this.views.output.draw();
    this.#status.textContent = outcome;
    this.#prepareSandbox();
  }

  #prepareSandbox(): void {
    // After a failure, the run itself tries again and reports.
    (this.#sandbox ??= Sandbox.start()).catch(() => (this.#sandbox = undefined));
  }

  #takeOutdated(): boolean {
    const outdated = this.#outdated;
    this.#outdated = false;
    return outdated;
  }

  async #analyse(): Promise<void> {
    const [revision, program, name, { stage }] = [this.#revision, this.program(), this.files.currentName, this.views];
    const { diagnostics } = await this.#compiler.check(program);
    if (revision !== this.#revision) return;
    this.files.showProblems(diagnostics);
    if (this.#status.textContent === "Checking…") this.#status.textContent = "Ready";
    if (stage === undefined) return;
    const view = await this.#compiler.emit(program, name, stage);
    if (stage === this.views.stage) this.views.showStage(view.emitted ?? rendered(view.diagnostics));
  }

  /** Gives the line for the status bar. */
  async #compileAndRun(signal: AbortSignal): Promise<string> {
    const [revision, program, { output }] = [this.#revision, this.program(), this.views];
    this.#status.textContent = "Compiling…";
    signal.onabort = () => {
      this.#compiler.stop();
    };
    const { wasm, diagnostics, milliseconds } = await this.#compiler.compile(program);
    signal.onabort = null;
    if (revision === this.#revision) this.files.showProblems(diagnostics);
    if (wasm === undefined) {
      output.add([{ text: rendered(diagnostics.filter(({ severity }) => severity === "error")), isError: true }]);
      output.draw();
      output.element.scrollTop = 0;
      return "The program has errors";
    }

    const compiled = `Compiled in ${duration(milliseconds)} · ${(wasm.length / 1000).toFixed(1)} kB of Wasm`;
    this.#status.textContent = `${compiled} · Running…`;
    const sandbox = await (this.#sandbox ??= Sandbox.start());
    signal.throwIfAborted();
    this.#sandbox = undefined;
    signal.onabort = () => {
      sandbox.stop();
    };
    const job = { wasm, stdin: program.stdin, args: splitArguments(program.args) };
    const ending = await sandbox.run(job, output.add.bind(output));
    return `${compiled} · Ran in ${duration(ending.milliseconds)} · Exit code ${String(ending.exitCode)}`;
  }
}
