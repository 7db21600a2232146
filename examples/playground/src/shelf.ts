/** Decides from the address which program is open, and keeps its edits. */

import { byId, make, messageOf } from "./dom.js";
import { draftedFragments, readDraft, watchDrafts, writeDraft } from "./drafts.js";
import { EXAMPLES, FIRST_PROGRAM } from "./examples.js";
import { decodeLink, encodeLink, isLink } from "./link.js";
import { dismiss, notify } from "./notice.js";
import type { Program } from "./program.js";

const OWN = "";

async function originalAt(fragment: string): Promise<Program> {
  if (isLink(fragment)) return decodeLink(fragment);
  const program = fragment === OWN ? FIRST_PROGRAM : EXAMPLES.get(fragment)?.program;
  if (program === undefined) throw new Error("it names no program");
  return program;
}

export class Shelf {
  readonly #picker = byId("programs", HTMLSelectElement);
  readonly #reset = byId("reset", HTMLButtonElement);
  #fragment = OWN;
  #original = FIRST_PROGRAM;
  #savingFailed = false;

  constructor(private readonly show: (program: Program) => void) {
    this.#picker.onchange = () => {
      if (this.#savingFailed && !confirm("Your edits to this program are not saved. Leave it?")) this.#list();
      else location.hash = this.#picker.value;
    };
    this.#reset.onclick = () => {
      if (!confirm("Discard your edits to this program?")) return;
      this.save(this.#original);
      show(this.#original);
    };
    addEventListener("hashchange", () => void this.open());
    addEventListener("beforeunload", (event) => {
      if (this.#savingFailed) event.preventDefault();
    });
    watchDrafts((fragment) => {
      if (fragment === this.#fragment) this.#load();
      else this.#list();
    });
  }

  /** Opens the program that the address names, or else the user's own. */
  async open(): Promise<void> {
    const { hash } = location;
    let [fragment, original, fault] = [hash.slice(1), FIRST_PROGRAM, ""];
    try {
      original = await originalAt(fragment);
    } catch (error) {
      [fragment, fault] = [OWN, messageOf(error)];
    }
    if (location.hash !== hash) return;
    [this.#fragment, this.#original, this.#savingFailed] = [fragment, original, false];
    dismiss();
    if (fault !== "") notify(`This link cannot be read, because ${fault}. Here is your own program.`);
    else if (isLink(fragment)) {
      const edits = readDraft(fragment) === undefined ? "" : ", with your edits";
      notify(`This is a shared program${edits}. Yours is still under “My program”.`);
    }
    this.#load();
  }

  save(program: Program): void {
    const edited = JSON.stringify(program) !== JSON.stringify(this.#original);
    try {
      writeDraft(this.#fragment, edited ? program : undefined);
      if (this.#savingFailed) dismiss();
      this.#savingFailed = false;
    } catch {
      if (!this.#savingFailed) {
        notify("Your edits are not saved: the browser's storage is full or off. Share gives a link that keeps them.");
      }
      this.#savingFailed = true;
    }
    this.#list();
  }

  async share(program: Program): Promise<void> {
    try {
      const address = new URL(`#${await encodeLink(program)}`, location.href).href;
      const field = make("input", { value: address, readOnly: true, ariaLabel: "Link to this program" });
      notify((await copy(address)) ? "This link is on the clipboard:" : "Copy this link:", field);
      field.focus();
      field.select();
    } catch (error) {
      notify(`There is no link, because ${messageOf(error)}.`);
    }
  }

  #load(): void {
    const draft = readDraft(this.#fragment);
    if (draft !== undefined && "unreadable" in draft) {
      const href = URL.createObjectURL(new Blob([draft.unreadable], { type: "text/plain" }));
      notify(
        `Your saved edits cannot be read, because ${draft.because}. They stay in the browser's storage.`,
        make("a", { href, download: "gic-playground.txt" }, "Download them"),
      );
    }
    this.show(draft !== undefined && "program" in draft ? draft.program : this.#original);
    this.#list();
  }

  #list(): void {
    const drafted = draftedFragments();
    const links = [...new Set([...drafted, this.#fragment])].filter(isLink);
    const option = (value: string, title: string) =>
      make("option", { value }, drafted.includes(value) ? `${title} (edited)` : title);
    this.#picker.replaceChildren(
      make("option", { value: OWN }, "My program"),
      ...links.map((link) => option(link, `Shared program ${link.slice(-4)}`)),
      make("optgroup", { label: "Examples" }, ...[...EXAMPLES].map(([value, { title }]) => option(value, title))),
    );
    this.#picker.value = this.#fragment;
    this.#reset.disabled = !drafted.includes(this.#fragment);
  }
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
