/** Compiles, away from the page's thread. It treats a program as data, and runs none of it. */

import { check, compile, load, type CompileOptions, type CompileResult } from "gic";
import { messageOf } from "./dom.js";

export interface Question {
  id: number;
  options: CompileOptions;
  links: boolean;
}

export type Timed = CompileResult & { milliseconds: number };
export type Answer = { id: number; result: Timed } | { id: number; failure: string };

async function answer({ id, options, links }: Question): Promise<Answer> {
  try {
    await load();
    const start = performance.now();
    const result = await (links ? compile : check)(options);
    return { id, result: { ...result, milliseconds: performance.now() - start } };
  } catch (error) {
    return { id, failure: messageOf(error) };
  }
}

onmessage = async ({ data }: MessageEvent<Question>) => {
  postMessage(await answer(data));
};
