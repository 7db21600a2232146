import javascript from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/dist", "target"] },
  javascript.configs.recommended,
  // Tests run in Node, and send functions to pages.
  { files: ["**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // gic appends the code that calls this.
  { files: ["rt-wasm/js/bundle.js"], rules: { "no-unused-vars": ["error", { varsIgnorePattern: "^startModule$" }] } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname } },
  },
);
