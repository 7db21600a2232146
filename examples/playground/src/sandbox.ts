/**
 * Where programs run: a worker, inside a frame whose origin is opaque.
 *
 * A worker has no DOM. The frame's `sandbox` attribute gives both an origin that equals no other, so
 * they reach none of the page's storage, and its policy forbids the network. A sandbox serves one run.
 * All that comes out of it is checked, since a program's JavaScript could forge it.
 */

import { Stopped } from "./compiler.js";
import { make } from "./dom.js";
import { fieldsOf } from "./program.js";
import type { Ending, Job } from "./runner-worker.js";
import runnerAddress from "./runner-worker.ts?worker&url";
import type { Piece } from "./tail.js";

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";

/** The frame's script. Only its text goes there, so it can use nothing else from this page. */
function startWorker(): void {
  onmessage = ({ source, data, ports }: MessageEvent<string>) => {
    if (source !== parent) return;
    const script = URL.createObjectURL(new Blob([data], { type: "text/javascript" }));
    new Worker(script, { name: "runner" }).postMessage(null, [...ports]);
  };
}

let runnerScript: string | undefined;

async function fetchRunner(): Promise<string> {
  const response = await fetch(runnerAddress);
  if (!response.ok) throw new Error(`cannot fetch ${runnerAddress}: status ${String(response.status)}`);
  return response.text();
}

function toPiece(data: unknown): Piece {
  const { text, isError } = fieldsOf(data);
  return { text: typeof text === "string" ? text : "", isError: isError === true };
}

export class Sandbox {
  readonly #frame = make("iframe", { hidden: true, title: "Sandbox" });
  readonly #channel = new MessageChannel();
  #fail: ((reason: unknown) => void) | undefined;

  /** Starts the frame and its worker, which then wait for a job. */
  static async start(): Promise<Sandbox> {
    return new Sandbox((runnerScript ??= await fetchRunner()));
  }

  private constructor(script: string) {
    this.#frame.sandbox.add("allow-scripts");
    this.#frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">
      <script>(${startWorker.toString()})()</script>`;
    this.#frame.onload = () => this.#frame.contentWindow?.postMessage(script, "*", [this.#channel.port2]);
    document.body.append(this.#frame);
  }

  run(job: Job, onOutput: (pieces: Piece[], cut: boolean) => void): Promise<Ending> {
    const ending = new Promise<Ending>((resolve, reject) => {
      this.#fail = reject;
      this.#channel.port1.onmessage = ({ data }) => {
        const { pieces, cut, exitCode, milliseconds, failure } = fieldsOf(data);
        if (Array.isArray(pieces)) onOutput(pieces.map(toPiece), cut === true);
        else if (typeof failure === "string") reject(new Error(failure));
        else if (typeof exitCode === "number" && typeof milliseconds === "number") {
          resolve({ exitCode, milliseconds });
        }
      };
      this.#channel.port1.postMessage(job);
    });
    return ending.finally(() => {
      this.stop();
    });
  }

  /** A worker ends with the frame that owns it. */
  stop(): void {
    this.#frame.remove();
    this.#channel.port1.onmessage = null;
    this.#channel.port1.close();
    this.#fail?.(new Stopped());
  }
}
