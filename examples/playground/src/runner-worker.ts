/** Runs one program, inside the sandbox. It is given a port, and then a job through that. */

import { run } from "gic/host";
import { messageOf } from "./dom.js";
import { Tail, type Piece } from "./tail.js";

export interface Job {
  wasm: Uint8Array<ArrayBuffer>;
  stdin: string;
  args: string[];
}

export interface Ending {
  exitCode: number;
  milliseconds: number;
}

type Report = { pieces: Piece[]; cut: boolean } | Ending | { failure: string };

/**
 * A running program leaves no turn for a timer, so each write is sent at once. Only a flood, which would
 * keep the page from its Stop button, is gathered until a later write or the end.
 */
const BURST_MESSAGES = 2000;
const MESSAGES_PER_MILLISECOND = 0.1;

async function perform({ wasm, stdin, args }: Job, send: (report: Report) => void): Promise<void> {
  let [unsent, allowance, lastWrite] = [new Tail(), BURST_MESSAGES, performance.now()];
  const flush = () => {
    send({ pieces: unsent.pieces, cut: unsent.cut });
    unsent = new Tail();
    allowance -= 1;
  };
  const writer = (isError: boolean) => (text: string) => {
    const now = performance.now();
    allowance = Math.min(BURST_MESSAGES, allowance + (now - lastWrite) * MESSAGES_PER_MILLISECOND);
    lastWrite = now;
    unsent.add({ text, isError });
    if (allowance >= 1) flush();
  };
  let ending: Report;
  try {
    const module = await WebAssembly.compile(wasm);
    const start = performance.now();
    const options = { stdin, args, capture: false, onStdout: writer(false), onStderr: writer(true) };
    const { exitCode } = await run(module, options);
    ending = { exitCode, milliseconds: performance.now() - start };
  } catch (error) {
    ending = { failure: messageOf(error) };
  }
  flush();
  send(ending);
}

onmessage = ({ ports: [port] }) => {
  if (port === undefined) return;
  port.onmessage = ({ data }: MessageEvent<Job>) => perform(data, port.postMessage.bind(port));
};
