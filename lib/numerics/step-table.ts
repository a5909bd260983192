import { checkNonNegative, checkOptions, checkPositive } from "../support/checks.js";

/**
 * A quantity that changes in steps: `values[i]` holds from `times[i]` up to, but not including,
 * `times[i + 1]`. The first time is 0. With a `period` the table repeats; without one the last
 * value holds for ever.
 *
 * @example { times: [0, 7, 19], values: [0.1, 3, 0.1], period: 24 }
 */
export interface StepTable {
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly period?: number;
}

/** A constant, a function of time, or a step table. */
export type TimeVarying = number | ((time: number) => number) | StepTable;

/** Validates a step table, applying `checkValue` to each of its values. */
export function checkStepTable(
  name: string,
  table: StepTable,
  checkValue: (name: string, value: unknown) => number = checkNonNegative,
): StepTable {
  checkOptions(name, table, ["times", "values", "period"]);
  const { times, values, period } = table;
  if (!Array.isArray(times) || !Array.isArray(values) || times.length === 0) {
    throw new TypeError(`${name} needs the lists times and values, with at least one entry each.`);
  }
  if (times.length !== values.length) {
    throw new RangeError(
      `${name} has ${times.length} times and ${values.length} values; give one value for each time.`,
    );
  }
  if (times[0] !== 0) throw new RangeError(`${name}.times starts at ${times[0]}; start it at 0.`);
  times.forEach((time, i) => {
    checkNonNegative(`${name}.times[${i}]`, time);
    checkValue(`${name}.values[${i}]`, values[i]);
    if (i > 0 && time <= times[i - 1]) {
      throw new RangeError(`${name}.times[${i}] is ${time}; it must be after ${times[i - 1]}.`);
    }
  });
  const last = times[times.length - 1];
  if (period !== undefined && checkPositive(`${name}.period`, period) <= last) {
    throw new RangeError(`${name}.period is ${period}; it must be after the last time, ${last}.`);
  }
  return { times: [...times], values: [...values], period };
}

/**
 * The step that holds at `time` (0 or more): its value, and when it ends. Steps are located by
 * the same sum that gives their ends, so asking again at `end` always gives a later step.
 */
export function stepAt(table: StepTable, time: number): { value: number; end: number } {
  const { times, values, period } = table;
  let start = 0;
  let cycleEnd = Infinity;
  if (period !== undefined) {
    let cycle = Math.floor(time / period);
    if (cycle * period > time) cycle--;
    else if ((cycle + 1) * period <= time) cycle++;
    start = cycle * period;
    cycleEnd = (cycle + 1) * period;
  }
  let low = 0;
  let high = times.length;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (start + times[middle] <= time) low = middle;
    else high = middle;
  }
  return { value: values[low], end: high < times.length ? start + times[high] : cycleEnd };
}
