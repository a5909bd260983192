/** Runs cells on tslab's converter and executor, and learns why one failed. */
import { setImmediate, setTimeout } from "node:timers/promises";
import { types } from "node:util";
import type * as ConverterModule from "tslab/dist/converter.js";
import type * as ExecutorModule from "tslab/dist/executor.js";
import type { CellError } from "../messages.js";
import { requireAsTslab } from "../typescript.js";
import { addNodeTypes, replaceWatchProgram } from "./cell-program.js";
import { describeDiagnostics, describeThrown } from "./failure.js";
import { withoutExportKeywords } from "./shared-names.js";

replaceWatchProgram();
const { createConverter } = requireAsTslab("./converter.js") as typeof ConverterModule;
const { createExecutor } = requireAsTslab("./executor.js") as typeof ExecutorModule;

/** How a compiled cell hands an import on to later cells. */
const REEXPORT =
  /^Object\.defineProperty\(exports, "(.+?)", \{ enumerable: true, get: function \(\) \{ return (.+?); \} \}\);$/gm;

/** Finding the missing name or module among Node's may be all that such a cell needs. */
const UNKNOWN_NAME = /^Cannot find (name|module|namespace)|'(typeof globalThis|ErrorConstructor)'/;

function compile(
  converter: ConverterModule.Converter,
  earlier: string,
  source: string,
): ConverterModule.ConvertResult {
  const convert = (): ConverterModule.ConvertResult =>
    converter.convert(earlier, withoutExportKeywords(source));
  const result = convert();
  const lacksName = result.diagnostics.some(({ messageText }) => UNKNOWN_NAME.test(messageText));
  return lacksName && addNodeTypes() ? convert() : result;
}

const LONGEST_SETTLING_MS = 10_000;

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

export class Cells {
  /** What tslab's message handler drives. */
  readonly executor: ExecutorModule.Executor;
  /** Why the latest cell failed, if it did. */
  failure: CellError | undefined;
  private running = false;
  private lastExpression: string | undefined;
  private readonly tslab: ExecutorModule.Executor;
  private readonly variables: Record<string, unknown> = {};
  private abandon = (): void => {};

  constructor() {
    const converter = createConverter();
    const node = {
      ...converter,
      convert: (earlier: string, source: string) =>
        this.adjust(compile(converter, earlier, source)),
    };
    this.tslab = createExecutor(
      process.cwd(),
      { node, browser: node, close: converter.close },
      {
        log: console.log,
        // With one argument tslab reports what a cell threw; with more, a compiler's message.
        error: (thrown: unknown, ...details: unknown[]) => {
          if (details.length === 0) this.failure ??= describeThrown(thrown);
          else if (!this.failure) console.error(thrown, ...details);
        },
      },
    );
    // tslab keeps variables behind a Proxy, which slows a loop over them a hundredfold.
    (globalThis as unknown as { __tslab__: { exports: object } }).__tslab__.exports =
      this.variables;
    this.executor = { ...this.tslab, execute: (source) => this.execute(source) };
  }

  /** Fails the cell that is running. Returns false if there is none. */
  fail(failure: CellError): boolean {
    if (!this.running) return false;
    this.failure ??= failure;
    this.tslab.interrupt();
    this.abandon();
    return true;
  }

  private adjust(result: ConverterModule.ConvertResult): ConverterModule.ConvertResult {
    if (result.diagnostics.length > 0) this.failure = describeDiagnostics(result.diagnostics);
    this.lastExpression = result.lastExpressionVar;
    const output = result.output
      ?.replace(/^Object\.defineProperty\(exports, "__esModule".*$/m, "")
      .replace(REEXPORT, "exports.$1 = $2;");
    // tslab looks for the await of an expression only, and misses that of a loop.
    const hasToplevelAwait = result.hasToplevelAwait || /\bfor await\b/.test(output ?? "");
    return { ...result, output, hasToplevelAwait };
  }

  private async execute(source: string): Promise<boolean> {
    this.failure = this.lastExpression = undefined;
    this.running = true;
    try {
      if (await this.tslab.execute(source)) await this.showLastExpression();
    } catch (thrown) {
      this.failure ??= describeThrown(thrown);
    }
    await settle();
    this.running = false;
    return this.failure === undefined;
  }

  /** A promise is awaited first, so that a cell ending in `figure(…)` still shows its figure. */
  private async showLastExpression(): Promise<void> {
    if (this.lastExpression === undefined) return;
    let value = this.variables[this.lastExpression];
    this.variables[this.lastExpression] = undefined;
    if (types.isPromise(value)) {
      const abandoned = new Promise<void>((resolve) => (this.abandon = resolve));
      value = await Promise.race([value, abandoned]);
    }
    if (value !== undefined && value !== null) console.log(value);
  }
}
