/** CodeMirror's set-up, for sources and for stages. style.css has the colours. */

import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { haskell } from "@codemirror/legacy-modes/mode/haskell";
import { wast } from "@codemirror/legacy-modes/mode/wast";
import { lintGutter, lintKeymap, type Diagnostic as Mark } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import type { Diagnostic, Position } from "gic";

// The mode marks the Prelude's names apart from others, and lacks a few keywords.
const HASKELL = StreamLanguage.define({
  ...haskell,
  token(stream, state) {
    const style = haskell.token(stream, state);
    if (style === "builtin") return /^\p{Lu}/u.test(stream.current()) ? "type" : "variable";
    const inImport = stream.string.startsWith("import ") && ["as", "hiding", "qualified"].includes(stream.current());
    return style === "variable" && (inImport || stream.current() === "forall") ? "keyword" : style;
  },
});
const WASM_TEXT = StreamLanguage.define(wast);

const COLOURS = syntaxHighlighting(
  tagHighlighter([
    { tag: tags.keyword, class: "keyword" },
    { tag: [tags.typeName, tags.modifier, tags.atom], class: "type" },
    { tag: tags.string, class: "string" },
    { tag: tags.number, class: "number" },
    { tag: [tags.comment, tags.meta], class: "comment" },
  ]),
);

export function sourceState(text: string, edited: () => void): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      HASKELL,
      COLOURS,
      lineNumbers(),
      lintGutter(),
      highlightActiveLineGutter(),
      bracketMatching(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap, indentWithTab]),
      // As in Haskell's layout rule.
      EditorState.tabSize.of(8),
      EditorView.contentAttributes.of({ "aria-label": "Haskell source" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) edited();
      }),
    ],
  });
}

export function stageState(text: string, isWasm: boolean): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      isWasm ? WASM_TEXT : HASKELL,
      COLOURS,
      keymap.of([...defaultKeymap, ...searchKeymap]),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "The module at this stage", inputmode: "none" }),
    ],
  });
}

/** The compiler counts code points, and the editor counts UTF-16 units. */
export function offsetOf(text: Text, { line, column }: Position): number {
  if (line > text.lines) return text.length;
  const { from, text: characters } = text.line(line);
  return from + Array.from(characters).slice(0, column - 1).join("").length;
}

export function marksOf(text: Text, diagnostics: readonly Diagnostic[]): Mark[] {
  return diagnostics.flatMap(({ primary, severity, message, notes, hints }) => {
    if (primary === null) return [];
    const lines = [message, primary.message, ...notes, ...hints].filter((line) => line !== "");
    const [from, to] = [offsetOf(text, primary.start), offsetOf(text, primary.end)];
    return [{ from, to, severity, message: lines.join("\n") }];
  });
}
