/** The program's files: their tabs, the editor, and the problems found in them. */

import { setDiagnostics } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Diagnostic } from "gic";
import { byId, make } from "./dom.js";
import { marksOf, offsetOf, sourceState } from "./editor.js";
import { askForName } from "./naming.js";
import type { Program } from "./program.js";
import { Tabs } from "./tabs.js";

/** Each has its own selection and history. */
interface OpenFile {
  name: string;
  state: EditorState;
}

export class Files {
  readonly #view: EditorView;
  readonly #tabs: Tabs;
  readonly #problems = byId("problems", HTMLUListElement);
  #files: OpenFile[] = [];

  constructor(
    private readonly edited: () => void,
    switched: () => void,
  ) {
    const parent = byId("editor", HTMLDivElement);
    const [rename, remove] = [byId("rename-file", HTMLButtonElement), byId("remove-file", HTMLButtonElement)];
    this.#view = new EditorView({
      parent,
      dispatchTransactions: (transactions, view) => {
        this.#current.state = transactions.at(-1)?.state ?? view.state;
        view.update(transactions);
      },
    });
    this.#tabs = new Tabs(byId("files", HTMLDivElement), parent, (index) => {
      this.#view.setState(this.#current.state);
      rename.disabled = remove.disabled = index === 0;
      switched();
    });
    byId("add-file", HTMLButtonElement).onclick = () => void this.#add();
    rename.onclick = () => void this.#rename();
    remove.onclick = () => {
      if (confirm(`Remove ${this.currentName}?`)) this.#change(() => this.#files.splice(this.#tabs.selected, 1), 0);
    };
  }

  get currentName(): string {
    return this.#current.name;
  }

  get contents(): Program["files"] {
    return this.#files.map(({ name, state }) => ({ name, text: state.doc.toString() })) as Program["files"];
  }

  open(files: Program["files"]): void {
    this.#files = files.map(({ name, text }) => ({ name, state: sourceState(text, this.edited) }));
    this.#tabs.show(this.#names, 0);
    this.#problems.replaceChildren();
  }

  /** The diagnostics must be of the files as they are now. */
  showProblems(diagnostics: readonly Diagnostic[]): void {
    for (const file of this.#files) {
      const own = diagnostics.filter((diagnostic) => diagnostic.file === file.name);
      const marking = setDiagnostics(file.state, marksOf(file.state.doc, own));
      if (file === this.#current) this.#view.dispatch(marking);
      else file.state = file.state.update(marking).state;
    }
    this.#problems.replaceChildren(...diagnostics.map((diagnostic) => this.#problem(diagnostic)));
  }

  get #names(): string[] {
    return this.#files.map(({ name }) => name);
  }

  get #current(): OpenFile {
    const file = this.#files[this.#tabs.selected];
    if (file === undefined) throw new Error("no file is open");
    return file;
  }

  #problem({ file, primary, severity, message }: Diagnostic): HTMLElement {
    const onclick = () => {
      const index = this.#names.indexOf(file ?? "");
      if (primary === null || index < 0) return;
      this.#tabs.choose(index);
      const anchor = offsetOf(this.#view.state.doc, primary.start);
      this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.#view.focus();
    };
    const place = primary === null ? "" : `${[file, primary.start.line, primary.start.column].join(":")} `;
    return make("li", {}, make("button", { onclick }, make("b", { className: severity }, place + severity), ` ${message}`));
  }

  async #add(): Promise<void> {
    const name = await askForName("", this.#names);
    if (name === undefined) return;
    const module = name.replace(/\.l?hs$/, "").replaceAll("/", ".");
    const text = `${name.endsWith(".lhs") ? "> " : ""}module ${module} where\n\n`;
    const { state } = sourceState(text, this.edited).update({ selection: { anchor: text.length } });
    this.#change(() => this.#files.push({ name, state }), this.#files.length);
  }

  async #rename(): Promise<void> {
    const file = this.#current;
    const name = await askForName(file.name, this.#names.filter((other) => other !== file.name));
    if (name !== undefined) this.#change(() => (file.name = name), this.#tabs.selected);
  }

  #change(action: () => void, selected: number): void {
    action();
    this.#tabs.show(this.#names, selected);
    this.#view.focus();
    this.edited();
  }
}
