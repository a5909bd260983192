/** A notebook on a page: its cells, what a reader does to them, and the keeping of that. */
import { controlsOf, holdsParameters, sourceWith } from "../../lib/notebook/document/controls.js";
import type { Control } from "../../lib/notebook/document/controls.js";
import { formatNotebook, type Cell, type Notebook } from "../../lib/notebook/document/format.js";
import { isAnswer, liveCellHtml } from "../../lib/notebook/document/live.js";
import { messageOf, quote } from "../../lib/support/checks.js";
import { download, find, fromHtml } from "../dom.js";
import { Runner } from "../running/runner.js";
import type { Action } from "./actions.js";
import { CellView, type Owner } from "./cell-view.js";
import { setProblem, showControls, showInAddress, textIn } from "./parameters.js";
import { draftsOf, Store, type Draft } from "./store.js";
import { setNotice, setStatus } from "./toolbar.js";

export interface Settings {
  /** What Download calls the file. */
  fileName: string;
  /** Tells this notebook's edits from all others in the browser's storage. */
  storeAs: string;
  /** Whether the page's address carries the parameters. */
  isLinked: boolean;
  rewriteLink?: (link: string) => string;
}

const report = (error: unknown): void => setStatus(messageOf(error));

export class LiveNotebook {
  readonly store: Store;
  private views: CellView[];
  private readonly originals: readonly CellView[];
  private readonly originalControls: Control[];
  private readonly holder = find("[data-cells]");
  private readonly closed = new AbortController();
  private readonly owner: Owner;
  private readonly runner = new Runner(
    () => this.views.filter((view) => view.isCode),
    (status, failed) =>
      setStatus(status, failed && { label: "Show", act: () => failed.element.focus() }),
  );

  /** The page must hold each of the notebook's cells already, and each cell must have an id. */
  constructor(
    private readonly notebook: Notebook,
    private readonly settings: Settings,
  ) {
    this.owner = {
      rewriteLink: settings.rewriteLink,
      onEdit: (view, source) => {
        this.setSource(view, source);
        this.save(holdsParameters(view.cell));
      },
      onRun: (view) => (view.isCode ? this.runner.run(this.withCheck(view)) : view.leave()),
    };
    const elements = document.querySelectorAll<HTMLElement>("[data-cell]");
    this.originals = notebook.cells.map((cell, i) => new CellView(cell, elements[i], this.owner));
    this.views = [...this.originals];
    this.originalControls = controlsOf(notebook.cells);
    this.store = new Store(settings.storeAs, notebook.cells);
    const { signal } = this.closed;
    const warn = (event: Event): unknown => this.store.isAtRisk && event.preventDefault();
    addEventListener("beforeunload", warn, { signal });
    // Otherwise, of two tabs, the last to be edited would undo the other's work.
    addEventListener("storage", ({ key }) => key === this.store.key && this.load(), { signal });
    setStatus("Shift-Enter runs a cell.");
    if (this.store.load()) this.load();
    if (settings.isLinked) this.followLink();
  }

  private get cells(): Cell[] {
    return this.views.map((view) => view.cell);
  }

  act({ name, target, point }: Action): void {
    if (name === "run-all") this.runner.runAll();
    if (name === "stop") this.runner.stop();
    if (name === "reset") this.rearrange(undefined, "The original is restored.");
    if (name === "download") this.download().catch(report);
    if (name === "parameter") this.readControl(target as HTMLInputElement);
    const view = this.views.find(({ element }) => element.contains(target));
    if (!view) return;
    if (name === "run") this.owner.onRun(view);
    if (name === "edit" && target.matches("button") && view.isEditing) view.leave();
    else if (name === "edit") view.edit(point).catch(report);
    if (name === "add-code") this.add("code", view);
    if (name === "add-text") this.add("markdown", view);
    if (name === "remove") this.remove(view);
  }

  close(): void {
    this.runner.abandon();
    this.closed.abort();
    setNotice("changed");
  }

  /** An answer is run with the check that follows it. */
  private withCheck(view: CellView): CellView[] {
    const next = this.views[this.views.indexOf(view) + 1] as CellView | undefined;
    const isCheck = next?.isCode && next.names.reads.includes("checkAnswer");
    return isAnswer(view.cell) && isCheck ? [view, next] : [view];
  }

  /** Returns the cells that are now out of date. All that the cell writes, unless `names` says. */
  private setSource(view: CellView, source: string, names?: string[]): CellView[] {
    const before = view.isCode ? view.program.compiled.defines : [];
    view.setSource(source);
    if (!view.isCode) return [];
    const { defines } = view.program.compiled;
    const cameOrWent = [...before, ...defines].filter(
      (name) => !before.includes(name) || !defines.includes(name),
    );
    return this.runner.invalidate(view, names ?? [...view.names.writes, ...cameOrWent]);
  }

  private save(withControls: boolean): void {
    this.store.save(this.cells);
    if (withControls) showControls(this.holder, this.cells);
    if (this.settings.isLinked) showInAddress(this.cells, this.originalControls);
  }

  private load(): void {
    this.arrange(this.store.load());
    showControls(this.holder, this.cells);
    setStatus("Your edits are restored. Run all brings the outputs up to date.");
  }

  private setParameter(control: Control, text: string): CellView[] {
    const view = this.views[this.cells.indexOf(control.cell)];
    const source = sourceWith(control, text);
    if (source === view.cell.source) return [];
    // What the cell computes may follow from this one; the other plain values cannot.
    const others = controlsOf([view.cell]).filter(({ name }) => name !== control.name);
    const names = view.names.writes.filter((name) => !others.some((other) => other.name === name));
    return this.setSource(view, source, names);
  }

  private readControl(input: HTMLInputElement): void {
    const control = controlsOf(this.cells).find(({ name }) => name === input.name);
    if (!control) return;
    try {
      const affected = this.setParameter(control, textIn(input));
      setProblem(input, control);
      if (affected.length > 0) this.runner.follow(affected);
      this.save(false);
    } catch (error) {
      setProblem(input, control, messageOf(error));
    }
  }

  /** Takes values from the address. Nothing runs, and nothing is stored, until the reader acts. */
  private followLink(): void {
    const problems: string[] = [];
    for (const [name, text] of new URLSearchParams(location.search)) {
      try {
        const control = controlsOf(this.cells).find((each) => each.name === name);
        if (!control) throw new Error(`There is no parameter ${quote(name)}.`);
        if (this.setParameter(control, text).length === 0) continue;
        showControls(this.holder, this.cells);
        setStatus("The link has set parameters. Run all brings the outputs up to date.");
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    if (problems.length > 0) setNotice("link", `Part of the link is not used. ${problems[0]}`);
  }

  private createView(draft: Draft): CellView {
    const cell = { ...draft, ...(draft.cell_type === "code" && { outputs: [] }) };
    const element = fromHtml(liveCellHtml(cell, [cell], this.owner));
    return new CellView(cell, element, this.owner);
  }

  private add(cell_type: Cell["cell_type"], above: CellView): void {
    const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
    const view = this.createView({ id, cell_type, source: "", metadata: {} });
    this.views.splice(this.views.indexOf(above) + 1, 0, view);
    above.element.after(view.element);
    view.edit().catch(report);
    this.save(false);
  }

  private remove(view: CellView): void {
    const index = this.views.indexOf(view);
    if (this.views.length === 1) return setStatus("The only cell cannot be removed.");
    this.rearrange(draftsOf(this.cells.toSpliced(index, 1)), "The cell is removed.");
    this.views[Math.min(index, this.views.length - 1)].element.focus({ preventScroll: true });
  }

  /** A change that loses a reader's work, so it comes with an offer to undo it. */
  private rearrange(drafts: Draft[] | undefined, done: string): void {
    const before = draftsOf(this.cells);
    this.arrange(drafts);
    this.save(true);
    setNotice("link");
    setStatus(done, { label: "Undo", act: () => this.rearrange(before, "That is undone.") });
  }

  /** Makes the page show `drafts`, or without them the original. */
  private arrange(drafts: Draft[] | undefined): void {
    const old = this.views;
    const known = [...old, ...this.originals];
    const views = drafts?.map(
      (draft) => known.find(({ id }) => id === draft.id) ?? this.createView(draft),
    ) ?? [...this.originals];
    const changeOf = (view: CellView): unknown =>
      view.isCode && this.runner.invalidate(view, view.program.compiled.defines);
    const removed = old.filter((view) => !views.includes(view));
    if (!drafts || removed.some((view) => view.isCode)) this.runner.abandon();
    removed.forEach(changeOf);
    removed.forEach((view) => view.element.remove());
    this.views = views;
    for (const [index, view] of views.entries()) {
      const present = this.holder.children[index] ?? null;
      if (present !== view.element) this.holder.insertBefore(view.element, present);
      const source = drafts?.[index].source;
      if (source === undefined) view.restore();
      else if (source !== view.cell.source) this.setSource(view, source);
      if (drafts && !old.includes(view)) changeOf(view);
    }
  }

  /** An output that is out of date is left out, since the file could not say so. */
  private async download(): Promise<void> {
    await Promise.all(this.views.map((view) => view.outputs.drawn));
    let count = 0;
    const cells = this.views.map(({ cell, isCode, isStale }) => {
      if (!isCode) return cell;
      if (isStale) return { ...cell, outputs: [], execution_count: null };
      return { ...cell, execution_count: cell.execution_count ? ++count : null };
    });
    download(this.settings.fileName, formatNotebook({ ...this.notebook, cells }));
    this.store.isAtRisk = false;
  }
}
