/** Keeps the controls and the page's address in step with the cells that hold the parameters. */
import { controlsHtml, controlsOf, type Control } from "../../lib/notebook/document/controls.js";
import type { Cell } from "../../lib/notebook/document/format.js";
import { create, fromHtml } from "../dom.js";

export function textIn(input: HTMLInputElement): string {
  return input.type === "checkbox" ? String(input.checked) : input.value;
}

/** Says below a control what is wrong with its value, or else gives its usual hint. */
export function setProblem(input: HTMLInputElement, control: Control, problem?: string): void {
  input.ariaInvalid = String(problem !== undefined);
  (input.nextElementSibling ?? create("small")).textContent = problem ?? control.hint;
}

/** Draws the controls again from the code. */
export function showControls(main: HTMLElement, cells: readonly Cell[]): void {
  const controls = fromHtml(controlsHtml(controlsOf(cells)));
  main.querySelector("[data-cell] > .controls")?.replaceWith(controls);
}

/** Puts the values that differ from the original's in the address, so that it can be shared. */
export function showInAddress(cells: readonly Cell[], original: readonly Control[]): void {
  const changed = controlsOf(cells).filter(({ name, text }) =>
    original.some((control) => control.name === name && control.text !== text),
  );
  const address = new URL(location.href);
  address.search = String(new URLSearchParams(changed.map(({ name, text }) => [name, text])));
  if (address.href !== location.href) history.replaceState(null, "", address);
}
