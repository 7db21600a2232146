/** A row of tabs, which is one stop for the Tab key. Arrows, Home and End move along it. */

import { make } from "./dom.js";

export class Tabs {
  #selected = 0;

  constructor(
    private readonly list: HTMLElement,
    private readonly panel: HTMLElement,
    private readonly chosen: (index: number) => void,
  ) {
    list.onkeydown = (event) => {
      const [here, count] = [this.#selected, list.children.length];
      const moves: Record<string, number> = { ArrowLeft: here - 1, ArrowRight: here + 1, Home: 0, End: -1 };
      const move = moves[event.key];
      if (move === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.choose((move + count) % count);
      list.querySelector<HTMLElement>("[aria-selected=true]")?.focus();
    };
  }

  get selected(): number {
    return this.#selected;
  }

  show(titles: readonly string[], selected: number): void {
    const tabs = titles.map((title, index) => {
      const onclick = () => {
        this.choose(index);
      };
      const tab = make("button", { id: `${this.list.id}-${String(index)}`, onclick }, title);
      tab.setAttribute("role", "tab");
      tab.setAttribute("aria-controls", this.panel.id);
      return tab;
    });
    this.list.replaceChildren(...tabs);
    this.choose(selected);
  }

  choose(index: number): void {
    this.#selected = index;
    this.list.querySelectorAll("button").forEach((tab, other) => {
      tab.setAttribute("aria-selected", String(other === index));
      tab.tabIndex = other === index ? 0 : -1;
      if (other === index) this.panel.setAttribute("aria-labelledby", tab.id);
    });
    this.chosen(index);
  }
}
