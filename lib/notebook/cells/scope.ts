import { asWritten, type CellImport, type CompiledCell } from "./compile.js";
import { createVariable, type Variable } from "./variable.js";

/** Gives the exports of the module that a cell imports, with `default` among them if it has one. */
export type Loader = (specifier: string) => object | Promise<object>;

/** A line of a cell that was running when an error was made. */
export interface Place {
  /** The label that the cell was run with. */
  cell: string;
  line: number;
  /** The function that the line is in, if it has a name. */
  within?: string;
}

/** What a compiled cell calls. */
interface Runtime {
  values: object;
  get(name: string): Variable;
  load(specifier: string): Promise<object>;
  wait(value: unknown): Promise<unknown>;
  each(values: AsyncIterable<unknown>): AsyncIterable<unknown>;
}

/** The time between two stops. */
interface Era {
  stopped: boolean;
}

const never = (): Promise<never> => new Promise(() => {});
/** A frame of a stack, as V8 writes it or as Firefox and Safari do. */
const FRAME = /^(?:\s+at (?:async )?(?:(.*) \()?|(?:async\*)?(.*)@)queuebook-cell-(\d+):(\d+):\d+/;
const NO_NAME = /^(eval|Object\.eval|Array\.eval)?$|<anonymous>|\$shared/;

/** The variables of one notebook, and the running of its cells among them. */
export class CellScope {
  /** The names that the latest run has defined so far. */
  readonly defined = new Set<string>();
  /** The variables as the properties of one object. */
  readonly values: object = new Proxy(
    {},
    {
      has: (_, name: string) => this.has(name),
      ownKeys: () => [...this.variables.keys()].filter((name) => this.has(name)),
      getOwnPropertyDescriptor: (_, name: string) =>
        this.has(name)
          ? { value: this.get(name), writable: true, enumerable: true, configurable: true }
          : undefined,
      get: (_, name: string) => this.get(name),
      set: (_, name: string, value) =>
        Reflect.set(this.runtime.get(name), this.has(name) ? name : "let", value),
    },
  );
  private readonly variables = new Map<string, Variable>();
  private readonly labels: string[] = [];
  private readonly failedImports = new WeakMap<object, Place>();
  private era: Era = { stopped: false };

  constructor(private readonly loader: Loader) {}

  /** The value that cells have given `name`, or undefined. */
  get(name: string): unknown {
    return this.variables.get(name)?.var;
  }

  /** Gives cells a name that the host supplies. They may redefine it. */
  define(name: string, value: unknown): void {
    this.runtime.get(name).const = value;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.variables.get(name) ?? {}, name);
  }

  /**
   * Runs a cell, and gives its last expression, awaited. If it throws, what it had defined by then
   * stays defined. `label` names the cell in `placesOf`.
   */
  async run(cell: CompiledCell, label: string): Promise<unknown> {
    const number = this.labels.push(label) - 1;
    this.defined.clear();
    try {
      for (const request of cell.imports) await this.import(request, label);
      const script = `${cell.code}\n//# sourceURL=queuebook-cell-${number}`;
      // Called by another name, eval sees only globals. Unlike Function, it adds no lines.
      const body = globalThis.eval(script) as (runtime: Runtime) => Promise<[unknown] | undefined>;
      return (await body(this.runtime))?.[0];
    } catch (error) {
      throw reworded(error);
    }
  }

  /**
   * Abandons every `await` at which a cell is waiting: none goes on, and a run that was under way
   * never settles. Code that is running now, and timers, are for the host to stop.
   */
  stop(): void {
    this.era.stopped = true;
    this.era = { stopped: false };
  }

  /** The lines of cells in an error's stack, the innermost first. */
  placesOf(error: unknown): Place[] {
    const failedImport = this.failedImports.get(error as object);
    if (failedImport) return [failedImport];
    const frames = String((error as Error | undefined)?.stack).split("\n");
    return frames.flatMap((frame) => {
      const [, inV8, elsewhere, number, line] = FRAME.exec(frame) ?? [];
      if (number === undefined) return [];
      const within = (inV8 ?? elsewhere ?? "").replace(/ \[as .*/, "");
      const place = { cell: this.labels[Number(number)], line: Number(line) };
      return [NO_NAME.test(within) ? place : { ...place, within }];
    });
  }

  private readonly runtime: Runtime = {
    values: this.values,
    get: (name) => {
      const variable =
        this.variables.get(name) ?? createVariable(name, () => this.defined.add(name));
      this.variables.set(name, variable);
      return variable;
    },
    load: async (specifier) => this.loader(specifier),
    wait: (value) => {
      const era = this.era;
      return Promise.resolve(value).then(
        (result) => (era.stopped ? never() : result),
        (error) => (era.stopped ? never() : Promise.reject(error)),
      );
    },
    each: (values) => untilStopped(values, this.era),
  };

  private async import({ specifier, line, names }: CellImport, cell: string): Promise<void> {
    try {
      const module = await this.runtime.wait(this.loader(specifier));
      const exports = module as Record<string, unknown>;
      for (const { local, exported } of names) {
        if (exported === undefined) this.runtime.get(local).const = exports;
        // A name that the module lacks may be a type's, which only a type checker can tell.
        else if (exported in exports) this.runtime.get(local).const = exports[exported];
      }
    } catch (error) {
      if (error instanceof Object) this.failedImports.set(error, { cell, line });
      throw error;
    }
  }
}

async function* untilStopped(values: AsyncIterable<unknown>, era: Era): AsyncIterable<unknown> {
  for await (const value of values) {
    if (era.stopped) break;
    yield value;
  }
  if (era.stopped) await never();
}

/** The error, with the engine's words about a shared variable put as for a plain one. */
export function reworded(error: unknown): unknown {
  if (!(error instanceof TypeError)) return error;
  const message = asWritten(error.message);
  if (message !== error.message) error.message = message;
  return error;
}
