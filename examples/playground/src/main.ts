/** Connects the parts of the page. */

import { byId } from "./dom.js";
import { Files } from "./files.js";
import type { Program } from "./program.js";
import { Session } from "./session.js";
import { Shelf } from "./shelf.js";
import { Views } from "./views.js";

const stdin = byId("stdin", HTMLTextAreaElement);
const args = byId("args", HTMLInputElement);
const optimize = byId("optimize", HTMLSelectElement);

function program(): Program {
  const level = Number(optimize.value) as Program["optimize"];
  return { files: files.contents, stdin: stdin.value, args: args.value, optimize: level };
}

function save(): void {
  shelf.save(program());
}

function edited(): void {
  save();
  session.edited();
}

function switched(): void {
  if (views.stage !== undefined) void session.refresh();
}

const files = new Files(edited, switched);
const views = new Views(switched);
const session = new Session(files, views, program);
const shelf = new Shelf((opened) => {
  stdin.value = opened.stdin;
  args.value = opened.args;
  optimize.value = String(opened.optimize);
  files.open(opened.files);
  session.opened();
});

await shelf.open();
views.start();

stdin.oninput = args.oninput = save;
optimize.onchange = edited;
const runButton = byId("run", HTMLButtonElement);
const stopButton = byId("stop", HTMLButtonElement);
runButton.onclick = () => session.run();
stopButton.onclick = () => {
  session.stop();
};
byId("share", HTMLButtonElement).onclick = () => shelf.share(program());

// On the way down, since the editor has its own use for Ctrl+Enter.
const SHORTCUTS = new Map([
  ["Enter", runButton],
  [".", stopButton],
]);
addEventListener(
  "keydown",
  (event) => {
    const button = event.ctrlKey || event.metaKey ? SHORTCUTS.get(event.key) : undefined;
    if (button === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    button.click();
  },
  { capture: true },
);
