/** Reads the package's own files, from a server or from the disk. */

/** In a variable, so that bundlers for browsers leave it alone. */
const FILE_SYSTEM = "node:fs/promises";

export async function readAsset(url: URL): Promise<Response> {
  if (url.protocol === "file:") {
    const { readFile } = (await import(/* @vite-ignore */ /* webpackIgnore: true */ FILE_SYSTEM)) as {
      readFile: (url: URL) => Promise<Uint8Array<ArrayBuffer>>;
    };
    return new Response(await readFile(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered with status ${String(response.status)}`);
  return response;
}

export async function compileAsset(url: URL): Promise<WebAssembly.Module> {
  try {
    const response = await readAsset(url);
    return response.headers.get("Content-Type") === "application/wasm"
      ? await WebAssembly.compileStreaming(response)
      : await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new Error(`cannot load gic's compiler from ${url.href}: ${reason}`, { cause });
  }
}
