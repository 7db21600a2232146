/** The dialog that asks for a file's name. */

import { byId } from "./dom.js";

const MODULE_PATH = /^(\p{Lu}[\p{L}\p{N}_']*\/)*\p{Lu}[\p{L}\p{N}_']*\.l?hs$/u;

const dialog = byId("naming", HTMLDialogElement);
const field = byId("file-name", HTMLInputElement);

/** Nothing if the user cancels. */
export function askForName(initial: string, taken: readonly string[]): Promise<string | undefined> {
  const validate = () => {
    if (taken.includes(field.value)) field.setCustomValidity("Another file has this name.");
    else field.setCustomValidity(MODULE_PATH.test(field.value) ? "" : "The module Data.Stack is in Data/Stack.hs.");
  };
  field.value = initial;
  field.oninput = validate;
  validate();
  dialog.returnValue = "";
  dialog.showModal();
  field.select();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      resolve(dialog.returnValue === "ok" ? field.value : undefined);
    };
  });
}
