/** The line under the header, for one message at a time. */

import { byId, make } from "./dom.js";

const notice = byId("notice", HTMLDivElement);

export function notify(text: string, ...controls: HTMLElement[]): void {
  notice.replaceChildren(make("span", {}, text), ...controls, make("button", { onclick: dismiss }, "Dismiss"));
  notice.hidden = false;
}

export function dismiss(): void {
  notice.hidden = true;
}
