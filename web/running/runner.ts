/** Decides which cells run, and in what order, so that the page shows a run from the top. */
import { NODE_GLOBALS } from "../../lib/notebook/document/live.js";
import { counted } from "../../lib/support/number-text.js";
import type { CellView } from "../page/cell-view.js";
import { loadVega } from "../plots/draw.js";
import type { Ending, Failure } from "../worker/messages.js";
import { affectedBy, reachedBy } from "./dependencies.js";
import { Sandbox } from "./sandbox.js";

/** A cell that is already out of date may run on for this long, which saves starting afresh. */
const PATIENCE_MS = 2000;

/** How a cell's last run ended. */
interface Result {
  outcome: "ran" | "failed" | "not run" | "needs Node" | "stopped";
  /** The names that it should have defined, and did not. */
  lacks: string[];
}

export class Runner {
  private sandbox: Sandbox | undefined;
  private readonly queue = new Set<CellView>();
  /** The cells that this sandbox has run, with the code and the inputs that they have now. */
  private readonly current = new Set<CellView>();
  /** The names that this sandbox holds. */
  private readonly defined = new Set<string>();
  private readonly results = new Map<CellView, Result>();
  private isFollowing = false;
  private running: { view: CellView } | undefined;

  constructor(
    /** The cells of code, from the top. */
    private readonly cells: () => CellView[],
    private readonly report: (status: string, failed?: CellView) => void,
  ) {}

  /** Marks what follows from new values of `names` as out of date, and returns it. */
  invalidate(origin: CellView, names: Iterable<string>): CellView[] {
    const affected = [...affectedBy(origin, names, this.cells())];
    this.markStale(affected);
    return affected;
  }

  private markStale(views: readonly CellView[]): void {
    for (const view of views) {
      this.current.delete(view);
      if (this.results.get(view)?.outcome === "stopped") this.results.delete(view);
      view.setStale(true);
    }
  }

  /** Runs `views`, and any cells that turn out to depend on them. */
  follow(views: readonly CellView[]): void {
    this.isFollowing = true;
    this.run(views);
  }

  /** Runs `views`, and first whatever above them has yet to run. */
  run(views: readonly CellView[]): void {
    // A variable that has been renamed or removed must not live on, and hide a cell that needs it.
    const declared = new Set(this.cells().flatMap(({ program }) => program.compiled.defines));
    if ([...this.defined].some((name) => !declared.has(name))) this.forget();
    this.enqueue([...views, ...this.queue]);
  }

  private enqueue(views: readonly CellView[]): void {
    const cells = this.cells();
    const last = cells.findLastIndex((view) => views.includes(view));
    for (const view of cells.slice(0, last + 1)) {
      const isDue = !this.current.has(view) && this.results.get(view)?.outcome !== "stopped";
      if (!isDue && !views.includes(view)) continue;
      this.queue.add(view);
      if (view !== this.running?.view) view.setActivity("waiting");
    }
    const { running } = this;
    if (!running) return void this.work();
    if (this.current.has(running.view)) return;
    setTimeout(() => {
      if (this.running !== running || this.queue.size === 0) return;
      this.forget();
      this.run([]);
    }, PATIENCE_MS);
  }

  runAll(): void {
    this.forget();
    this.run(this.cells());
  }

  stop(): void {
    if (!this.sandbox) return;
    const view = this.running?.view;
    this.abandon();
    if (view) this.settle(view, "stopped", "Stopped.");
    this.report("Stopped.");
  }

  /** Drops the worker and all that waits for it. */
  abandon(): void {
    for (const view of this.queue) view.setActivity(undefined);
    this.queue.clear();
    this.isFollowing = false;
    this.forget();
  }

  /** Drops the worker, and with it every variable. */
  private forget(): void {
    this.sandbox?.close();
    this.sandbox = undefined;
    this.current.clear();
    this.defined.clear();
    this.running?.view.interrupt();
    this.running = undefined;
  }

  private async work(): Promise<void> {
    const sandbox = (this.sandbox ??= new Sandbox());
    // It loads while the worker starts. A figure that needs it will report any fault.
    loadVega().catch(() => {});
    for (let view; (view = this.cells().find((cell) => this.queue.has(cell)));) {
      this.queue.delete(view);
      this.current.add(view);
      this.running = { view };
      this.report(`Running; ${counted(this.queue.size + 1, "cell")} to go…`);
      await this.execute(view, sandbox);
      if (this.sandbox !== sandbox) return;
      if (sandbox.fault) {
        this.abandon();
        return this.report(`Cells cannot run in this browser: ${sandbox.fault}`);
      }
    }
    this.running = undefined;
    this.isFollowing = false;
    this.summarise();
  }

  private async execute(view: CellView, sandbox: Sandbox): Promise<void> {
    const { compiled, failure } = view.program;
    for (const name of failure ? [] : compiled.uses) {
      const cause = this.whyMissing(name, view);
      if (cause === "needs Node") return this.keep(view, `It uses ${name}, which needs Node.js.`);
      if (!cause) continue;
      view.setStale(true);
      this.current.delete(view);
      return this.settle(
        view,
        "not run",
        `Not run: it uses ${name}, from a cell that did not finish.`,
      );
    }
    view.setActivity("running");
    view.outputs.begin();
    const watched = [...reachedBy(view, this.cells())];
    const ending: Ending | undefined = failure
      ? { failure, defined: [], changed: [] }
      : await sandbox.run({ cell: compiled, label: view.id, watched }, (shown) =>
          view.outputs.add(shown),
        );
    if (!ending) return;
    for (const name of ending.defined) this.defined.add(name);
    const need = ending.failure && this.needForNode(ending.failure);
    if (need) {
      view.outputs.revert();
      return this.keep(view, need, ending.defined);
    }
    this.learn(view, ending.changed);
    view.cell.execution_count ??= 1;
    if (ending.failure) view.outputs.fail(ending.failure, this.traceback(ending.failure, view));
    view.outputs.end();
    view.setStale(!this.current.has(view));
    this.settle(view, ending.failure ? "failed" : "ran", undefined, ending.defined);
  }

  /** Only a run shows which variables a cell alters, and so which more depend on it. */
  private learn(view: CellView, changed: readonly string[]): void {
    const unknown = changed.filter((name) => !view.changes.includes(name));
    view.changes.push(...unknown);
    if (unknown.length === 0 || !view.isStale) return;
    const cells = this.cells();
    const below = [...affectedBy(view, unknown, cells.slice(cells.indexOf(view)))].slice(1);
    this.markStale(below);
    if (this.isFollowing) this.enqueue(below);
  }

  private keep(view: CellView, reason: string, defined?: string[]): void {
    const kept = view.cell.outputs?.length ? ", and keeps its stored output" : "";
    this.settle(view, "needs Node", `This cell cannot run in a browser${kept}. ${reason}`, defined);
  }

  private settle(
    view: CellView,
    outcome: Result["outcome"],
    note?: string,
    defined?: string[],
  ): void {
    const { defines } = view.program.compiled;
    const lacks = outcome === "ran" ? [] : defines.filter((name) => !defined?.includes(name));
    this.results.set(view, { outcome, lacks });
    view.setActivity(this.queue.has(view) ? "waiting" : undefined);
    view.setNote(note);
  }

  /** What became of the nearest cell above that should have defined `name`, if it did not. */
  private whyMissing(name: string, view: CellView): Result["outcome"] | undefined {
    const cells = this.cells();
    const source = cells
      .slice(0, cells.indexOf(view))
      .findLast(({ program }) => program.compiled.defines.includes(name));
    if (source?.program.fromNode.has(name)) return "needs Node";
    const result = source && this.results.get(source);
    return result?.lacks.includes(name) ? result.outcome : undefined;
  }

  private needForNode({ message }: Failure): string | undefined {
    if (/needs? (Node\.js|the kernel)/.test(message)) return message;
    const [, name] = /^(\S+) is not defined$/.exec(message) ?? [];
    if (NODE_GLOBALS.includes(name)) return `It uses ${name}, which needs Node.js.`;
    const module = this.cells().flatMap(({ program }) => program.fromNode.get(name) ?? [])[0];
    return module && `It imports "${module}", which needs Node.js.`;
  }

  private traceback({ name, message, places }: Failure, view: CellView): string[] {
    const lines = places.slice(0, 5).map(({ cell, line, within }) => {
      const source = this.cells().find(({ id }) => id === cell);
      const where = `${within ? `, in ${within}` : ""}${source === view ? "" : ", in another cell"}`;
      return `  at line ${line}${where}: ${source?.cell.source.split("\n")[line - 1]?.trim() ?? ""}`;
    });
    return [`${name}: ${message}`, ...lines];
  }

  private summarise(): void {
    const withOutcome = (outcome: Result["outcome"]): CellView[] =>
      this.cells().filter((v) => this.current.has(v) && this.results.get(v)?.outcome === outcome);
    const [failed, kept] = [withOutcome("failed"), withOutcome("needs Node")];
    const remarks = [
      failed.length > 0 && `${counted(failed.length, "cell")} failed`,
      kept.length > 0 && `${counted(kept.length, "cell")} could not run without Node.js`,
    ];
    this.report(`${["Finished", ...remarks.filter(Boolean)].join("; ")}.`, failed[0]);
  }
}
