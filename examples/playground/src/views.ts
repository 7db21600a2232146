/** The tabs beside the editor: the output, and the open file at each stage of the compiler. */

import { EditorView } from "@codemirror/view";
import type { Stage } from "gic";
import { byId } from "./dom.js";
import { stageState } from "./editor.js";
import { Output } from "./output.js";
import { Tabs } from "./tabs.js";

const STAGES: [Stage, title: string][] = [
  ["core", "Core"],
  ["optimized", "Optimized"],
  ["combinators", "Combinators"],
  ["lifted", "Lifted"],
  ["first-order", "First-order"],
  ["nvil", "NVIL"],
  ["lar", "LAR"],
  ["machine", "Machine"],
  ["wat", "Wasm"],
];

export class Views {
  readonly output = new Output();
  readonly #panel = byId("stage", HTMLDivElement);
  readonly #view = new EditorView({ parent: this.#panel });
  readonly #tabs: Tabs;
  #shown = "";

  constructor(switched: () => void) {
    this.#tabs = new Tabs(byId("views", HTMLDivElement), byId("view", HTMLDivElement), (index) => {
      this.output.element.hidden = index > 0;
      this.#panel.hidden = index === 0;
      this.showStage("");
      switched();
    });
  }

  /** Nothing while the output is shown. */
  get stage(): Stage | undefined {
    return STAGES[this.#tabs.selected - 1]?.[0];
  }

  start(): void {
    this.#tabs.show(["Output", ...STAGES.map(([, title]) => title)], 0);
  }

  showOutput(): void {
    if (this.stage !== undefined) this.#tabs.choose(0);
  }

  showStage(text: string): void {
    if (text !== "" && text === this.#shown) return;
    this.#shown = text;
    this.#view.setState(stageState(text, this.stage === "wat"));
  }
}
