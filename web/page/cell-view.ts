import type { EditorView } from "@codemirror/view";
import { renderSource } from "../../lib/notebook/document/cells.js";
import type { Cell } from "../../lib/notebook/document/format.js";
import type { MarkdownOptions } from "../../lib/notebook/document/markdown.js";
import { create, find, fromHtml } from "../dom.js";
import { part } from "../parts.js";
import type { Names } from "../running/dependencies.js";
import { programOf, type Program } from "../running/program.js";
import { Outputs } from "./outputs.js";

/** What a cell needs of its notebook. */
export interface Owner extends MarkdownOptions {
  /** Told of each keystroke; it calls `setSource`. */
  onEdit(view: CellView, source: string): void;
  onRun(view: CellView): void;
}

/** One cell on the page. It takes over an element that `liveCellHtml` wrote. */
export class CellView {
  readonly id: string;
  readonly isCode: boolean;
  readonly originalSource: string;
  readonly outputs: Outputs;
  /** The variables of other cells that it has been seen to alter. */
  readonly changes: string[] = [];
  isStale = false;
  private readonly originalShown: HTMLElement;
  /** The source as it is on the page: typeset, highlighted or in the editor. */
  private shown: HTMLElement;
  private editor: EditorView | undefined;
  private compiled: Program | undefined;
  private readonly note = create("p", { className: "note", hidden: true });

  constructor(
    readonly cell: Cell,
    readonly element: HTMLElement,
    private readonly owner: Owner,
  ) {
    this.id = String(cell.id);
    this.isCode = cell.cell_type === "code";
    this.originalSource = cell.source;
    this.shown = this.originalShown = find(".source :is(pre, .prose)", element);
    const outputs = find("[data-outputs]", element);
    outputs.before(this.note);
    this.outputs = new Outputs(cell, outputs, owner);
  }

  get program(): Program {
    const { source } = this.cell;
    if (this.compiled?.source !== source) this.compiled = programOf(source, this.id, this.compiled);
    return this.compiled;
  }

  get names(): Names {
    const { compiled, declares } = this.program;
    return { reads: compiled.uses, writes: [...declares, ...this.changes] };
  }

  setSource(source: string): void {
    this.cell.source = source;
    if (!this.editor) return this.showSource();
    const { doc } = this.editor.state;
    if (doc.toString() === source) return;
    this.editor.dispatch({ changes: { from: 0, to: doc.length, insert: source } });
  }

  async edit(point?: { x: number; y: number }): Promise<void> {
    const createEditor = await part("editor", "editor.js");
    const editor = (this.editor ??= createEditor({
      source: this.cell.source,
      isCode: this.isCode,
      onChange: (source) => source !== this.cell.source && this.owner.onEdit(this, source),
      onRun: () => this.owner.onRun(this),
      onLeave: () => this.leave(),
    }));
    const clicked = point && offsetAt(point, this.shown);
    this.replaceShown(editor.dom);
    editor.dom.closest("details")?.setAttribute("open", "");
    editor.focus();
    const end = editor.state.doc.length;
    editor.dispatch({ selection: { anchor: Math.min(clicked ?? end, end) } });
  }

  get isEditing(): boolean {
    return this.editor !== undefined;
  }

  /** Moves the focus from the editor to the cell. Prose is then shown as it reads. */
  leave(): void {
    if (!this.isCode) this.showSource();
    this.element.focus({ preventScroll: true });
  }

  /** Puts back what the page came with. */
  restore(): void {
    this.cell.source = this.originalSource;
    this.showSource();
    if (this.isCode) this.outputs.restore();
    this.setStale(false);
    this.setNote(undefined);
  }

  setStale(isStale: boolean): void {
    this.isStale = isStale;
    this.element.toggleAttribute("data-stale", isStale);
    this.outputs.setStale(isStale);
  }

  setActivity(activity: "waiting" | "running" | undefined): void {
    if (activity) this.element.dataset.activity = activity;
    else delete this.element.dataset.activity;
  }

  setNote(text: string | undefined): void {
    Object.assign(this.note, { textContent: text ?? "", hidden: text === undefined });
  }

  /** Ends a run that was cut short. */
  interrupt(): void {
    if (this.element.dataset.activity !== "running") return;
    this.outputs.end();
    this.setStale(true);
    this.setActivity(undefined);
  }

  private showSource(): void {
    const isOriginal = this.cell.source === this.originalSource;
    const unfolded = { ...this.cell, metadata: {} };
    this.replaceShown(
      isOriginal ? this.originalShown : fromHtml(renderSource(unfolded, this.owner)),
    );
    this.editor?.destroy();
    this.editor = undefined;
  }

  private replaceShown(shown: HTMLElement): void {
    if (shown !== this.shown) this.shown.replaceWith(shown);
    this.shown = shown;
    const button = this.element.querySelector("[data-action=edit]");
    if (button) button.textContent = shown === this.editor?.dom ? "Done" : "Edit";
  }
}

/** How many characters of `code` come before a point of the window. */
function offsetAt({ x, y }: { x: number; y: number }, code: HTMLElement): number | undefined {
  const caret = document.caretPositionFromPoint?.(x, y);
  if (!caret || !code.contains(caret.offsetNode)) return undefined;
  const range = new Range();
  range.setStart(code, 0);
  range.setEnd(caret.offsetNode, caret.offset);
  return range.toString().length;
}
