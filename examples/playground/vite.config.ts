import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses, so that the page works in any folder of any server.
  base: "./",
  build: { outDir: "../../target/playground", emptyOutDir: true, chunkSizeWarningLimit: 1000 },
  // The sandbox gets its worker as one script, which can import nothing.
  worker: { format: "iife" },
});
