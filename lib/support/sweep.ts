import { isRecord, quote } from "./checks.js";
import { LimitError } from "./limit-error.js";
import { grouped } from "./number-text.js";
import { withPassingBar } from "./progress-bar.js";

const MOST_COMBINATIONS = 1_000_000;

/** Text keeps its own type, so that it can be passed on as a choice. Any number may follow a number. */
type Widened<Value> = Value extends number ? number : Value;

/** One value from each list of a grid. */
export type Combination<Grid> = {
  -readonly [Name in keyof Grid]: Grid[Name] extends Iterable<infer Value> ? Widened<Value> : never;
};

/** A row of a sweep: a combination, and the fields of a record that was returned for it. */
export type SweepRow<Grid, Result> = Combination<Grid> &
  (Result extends readonly (infer Item)[] ? Item : Result);

const isList = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;
const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && !isList(value) && !(value instanceof Promise);

function rowOf(combination: Record<string, unknown>, result: unknown): object {
  if (!isPlainObject(result)) {
    const given =
      result instanceof Promise ? "a promise, which sweep does not wait for" : quote(result);
    throw new TypeError(
      `At ${quote(combination)}, sweep's function gave ${given}; it must return a record or a list of records, as in (p) => ({ wait: … }).`,
    );
  }
  for (const [name, value] of Object.entries(combination)) {
    if (!Object.hasOwn(result, name) || Object.is(result[name], value)) continue;
    throw new RangeError(
      `At ${quote(combination)}, sweep's function gave ${name} as ${quote(result[name])}, which would hide the grid's value. Give that field another name.`,
    );
  }
  return { ...combination, ...result };
}

/**
 * Calls `compute` for each combination of the grid's values, the last name changing fastest. Each
 * row holds a combination and the fields returned for it; a list of records gives a row for each.
 * In a notebook, a slow sweep shows a progress bar until it is done.
 *
 * `compute` cannot be `async`, and cannot return another value under one of the grid's names. There
 * may be 1,000,000 combinations. The bar shows after half a second and is never stored; a sweep
 * within a sweep has none.
 * @example sweep({ servers: [1, 2], load: range(0.5, 0.9, 0.1) }, ({ servers, load }) => ({ wait: … }))
 */
export function sweep<
  const Grid extends { [Name in keyof Grid]: Iterable<unknown> },
  Result extends object,
>(grid: Grid, compute: (combination: Combination<Grid>) => Result): SweepRow<Grid, Result>[] {
  if (!isPlainObject(grid)) {
    throw new TypeError(
      `sweep takes a record of lists, such as { servers: [1, 2] }; it was given ${quote(grid)}.`,
    );
  }
  if (typeof compute !== "function")
    throw new TypeError(
      `The second argument of sweep is ${quote(compute)}; it must be a function.`,
    );
  const lists = Object.entries(grid).map(([name, values]) => {
    if (isList(values)) return { name, values: [...values] };
    throw new TypeError(
      `${name} is ${quote(values)} in sweep's grid; it must be a list of values.`,
    );
  });
  const total = lists.reduce((count, { values }) => count * values.length, 1);
  if (total > MOST_COMBINATIONS) {
    throw new LimitError(
      `The grid has ${grouped(total)} combinations; sweep takes at most ${grouped(MOST_COMBINATIONS)}.`,
    );
  }
  const rows: object[] = [];
  withPassingBar("Sweep", total, (index) => {
    let stride = total;
    const combination = Object.fromEntries(
      lists.map(({ name, values }) => {
        stride /= values.length;
        return [name, values[Math.floor(index / stride) % values.length]];
      }),
    );
    const result = compute({ ...combination } as Combination<Grid>);
    for (const record of Array.isArray(result) ? result : [result])
      rows.push(rowOf(combination, record));
  });
  return rows as SweepRow<Grid, Result>[];
}
