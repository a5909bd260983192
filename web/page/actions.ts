/** What a reader asks for, read from the page's events. */

export interface Action {
  /** A button's `data-action`, or "parameter". */
  name: string;
  target: HTMLElement;
  /** Where in the window the code was clicked. */
  point?: { x: number; y: number };
}

function nameOf(event: Event, target: HTMLElement): string | undefined {
  if (target.closest("[data-outputs], .cm-editor")) return undefined;
  if (event.type === "input") return target.closest(".controls") ? "parameter" : undefined;
  if (event instanceof KeyboardEvent) {
    if (event.key !== "Enter" || !target.matches("[data-cell], .source .code")) return undefined;
    return event.shiftKey ? "run" : "edit";
  }
  if (event.type === "dblclick") return target.closest(".source .prose") ? "edit" : undefined;
  if (target.closest(".workbook .answer .source .prose")) return "edit";
  // One who drags over the code wants to copy it.
  if (target.closest(".source .code") && getSelection()?.isCollapsed) return "edit";
  return target.closest<HTMLElement>("[data-action]")?.dataset.action;
}

export function watchActions(root: HTMLElement, act: (action: Action) => void): void {
  for (const type of ["click", "dblclick", "input", "keydown"]) {
    root.addEventListener(type, (event) => {
      const target = event.target as HTMLElement;
      const name = nameOf(event, target);
      if (name === undefined) return;
      if (type === "keydown") event.preventDefault();
      const { clientX: x, clientY: y } = event as MouseEvent;
      act({
        name,
        target,
        point: type === "click" && target.closest(".code") ? { x, y } : undefined,
      });
    });
  }
}
