/** Lets a program recurse further before it unwinds, in the engines where that is safe. */

/** Whether the engine is V8 or SpiderMonkey. No standard says how large an engine's frames are. */
function hasSmallFrames(): boolean {
  if ("InternalError" in globalThis) return true;
  try {
    new WebAssembly.Module(new Uint8Array());
  } catch (refusal) {
    return (refusal as Error).message.startsWith("WebAssembly.Module(): ");
  }
  return false;
}

/** Call it before the program starts. Otherwise the budget is one that suits every engine. */
export function fitStackBudget({ gic_assume_small_frames: assume }: WebAssembly.Exports): void {
  if (typeof assume === "function" && hasSmallFrames()) (assume as () => void)();
}
