/** Checks a cell, runs it, shows its last value, and learns why it failed. */
import { relative } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import {
  CellScope,
  compileCell,
  CompileError,
  reworded,
  tagsOf,
  type CompiledCell,
} from "../../../lib/notebook/cells/index.js";
import type { CellError } from "../messages.js";
import { TypeChecker, type TypedCell } from "../types/checker.js";
import type { Completions } from "../types/help.js";
import { describeThrown, type Frame } from "./failure.js";
import { lower, type Lowered } from "./lower.js";
import { Modules } from "./modules.js";
import { watchTimers } from "./timers.js";

const LONGEST_SETTLING_MS = 10_000;
const INTERRUPTED = describeThrown("The cell was interrupted.", []);
const FILE_FRAME = /^\s+at (?:async )?(?:(.*) \()?(.+):(\d+):\d+\)?$/;

/**
 * Node reports an unhandled rejection only once the current task has ended. And a `figure` that
 * was not awaited may still be loading Vega from disk: its output belongs to this cell.
 */
async function settle(): Promise<void> {
  const end = performance.now() + LONGEST_SETTLING_MS;
  const readsFiles = (): boolean =>
    process.getActiveResourcesInfo().some((kind) => /^FSReq|CloseReq$/.test(kind));
  await setImmediate();
  while (readsFiles() && performance.now() < end) await setTimeout(1);
}

async function show(value: unknown): Promise<void> {
  if (value === undefined || value === null) return;
  if (typeof value !== "object") return console.log(value);
  // The library loads only once there is something that it might know how to show.
  const { showValue } = await import("./show.js");
  await showValue(value);
}

export class Cells {
  private readonly folder = process.cwd();
  private readonly modules = new Modules(this.folder);
  private readonly scope = new CellScope((specifier) => this.modules.import(specifier));
  private readonly cancelTimers = watchTimers();
  private readonly checker = new TypeChecker();
  /** The cells that have defined something, as the checker knows them. */
  private readonly typed: TypedCell[] = [];
  private readonly sources = new Map<string, { source: string; lineOf: Lowered["lineOf"] }>();
  private running: { failure?: CellError; abandon?(): void } | undefined;

  constructor(private readonly options: { checkTypes: boolean }) {
    this.scope.define("require", this.modules.requireFrom(this.folder));
    this.scope.define("exports", this.scope.values);
    // The checker reads the library's types while the reader is still typing.
    if (options.checkTypes)
      this.checker.check(this.folder, [this.checker.cell('import "queuebook"')]);
  }

  /** Runs a cell, which errors will call `label`. Gives why it failed, if it did. */
  async execute(source: string, label: string, use = show): Promise<CellError | undefined> {
    const running: Cells["running"] = (this.running = {});
    const cell = this.checker.cell(source);
    this.scope.defined.clear();
    let ended = false;
    await new Promise<void>((resolve) => {
      running.abandon = resolve;
      this.run(cell, label, () => running.failure !== undefined)
        .then(use)
        .then(() => (ended = true))
        .catch((thrown) => (running.failure ??= this.describe(thrown)))
        .finally(resolve);
    });
    running.abandon = undefined;
    if (ended) this.typed.push(cell);
    else if (this.scope.defined.size > 0)
      this.typed.push({ ...cell, reached: [...this.scope.defined] });
    await settle();
    this.running = undefined;
    return running.failure;
  }

  /** Fails the cell that is running, which then goes no further. Returns false if there is none. */
  fail(failure: CellError): boolean {
    if (!this.running) return false;
    this.running.failure ??= failure;
    if (this.running.abandon) this.scope.stop();
    this.running.abandon?.();
    return true;
  }

  /** Stops all that cells have under way, and keeps their variables. */
  interrupt(): void {
    this.fail({ ...INTERRUPTED });
    this.scope.stop();
    this.cancelTimers();
    if (this.running) this.checker.cancel(new Error(INTERRUPTED.evalue));
  }

  describe(thrown: unknown, note = ""): CellError {
    return describeThrown(reworded(thrown), this.framesOf(thrown), note);
  }

  complete(source: string, position: number): Promise<Completions> {
    return this.checker.complete(this.folder, this.typed, source, position);
  }

  help(source: string, position: number): Promise<string | undefined> {
    return this.checker.describe(this.folder, this.typed, source, position);
  }

  private async run(cell: TypedCell, label: string, hasFailed: () => boolean): Promise<unknown> {
    if (this.options.checkTypes && cell.source.trim() !== "") {
      const faults = await this.checker.check(
        this.folder,
        [...this.typed, cell],
        this.typed.length,
      )[0];
      if (faults.length > 0)
        throw Object.assign(new Error(faults.join("\n")), { name: "CompileError" });
    }
    // Stopping a cell by force drops every promise's next step in that task, so it gets its own.
    await setImmediate();
    if (hasFailed()) throw new Error("The cell has failed already.");
    const { module, runs } = tagsOf(cell.source);
    if (module) this.modules.define(module, cell.source);
    this.modules.forgetEdited();
    return runs ? this.scope.run(this.compile(cell.source, label), label) : undefined;
  }

  private compile(source: string, label: string): CompiledCell {
    const { text, lineOf } = lower(source);
    this.sources.set(label, { source, lineOf });
    try {
      return compileCell(text);
    } catch (error) {
      if (text === source || !(error instanceof CompileError)) throw error;
      throw new CompileError(error.reason, lineOf(error.line));
    }
  }

  /** The lines of cells, and of the reader's own modules, that led to an error. */
  private framesOf(thrown: unknown): Frame[] {
    const asWritten = (place: Frame): Frame => {
      const cell = this.sources.get(place.cell);
      const line = cell?.lineOf(place.line) ?? place.line;
      return { ...place, line, text: cell?.source.split("\n")[line - 1] };
    };
    const lines = String((thrown as Error | undefined)?.stack).split("\n");
    const frames = lines.flatMap((stack): Frame[] => {
      const [, within, path, line] = FILE_FRAME.exec(stack) ?? [];
      const script = this.modules.scripts.get(path);
      if (!script) return this.scope.placesOf({ stack });
      const name = within?.includes("<anonymous>") ? undefined : within;
      return [
        { cell: relative(this.folder, path), line: script.lineOf(Number(line)), within: name },
      ];
    });
    // The line of an import is in no stack.
    return [...frames, ...this.scope.placesOf(thrown)].map(asWritten);
  }
}
