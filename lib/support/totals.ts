import { quote } from "./checks.js";
import { compensatedSum } from "./compensated-sum.js";

type Accessor = (item: never, index: number) => unknown;

function numbersOf(owner: string, items: Iterable<unknown>, valueOf?: Accessor): number[] {
  if (typeof items !== "object" || typeof items?.[Symbol.iterator] !== "function")
    throw new TypeError(`${owner} takes a list; it was given ${quote(items)}.`);
  if (valueOf !== undefined && typeof valueOf !== "function") {
    throw new TypeError(
      `The second argument of ${owner} is ${quote(valueOf)}; it must be a function, such as (row) => row.wait.`,
    );
  }
  return Array.from(items, (item, index) => {
    const value = valueOf ? valueOf(item as never, index) : item;
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw new TypeError(`Value ${index} of the ${owner} is ${quote(value)}; it must be a number.`);
  });
}

/**
 * The sum of numbers, or of a number for each item, with an error that does not grow with their number. A missing value is an error.
 *
 * @example sum(distribution, (probability, n) => n * probability)
 */
export function sum(values: Iterable<number>): number;
export function sum<Item>(
  items: Iterable<Item>,
  valueOf: (item: Item, index: number) => number,
): number;
export function sum(items: Iterable<unknown>, valueOf?: Accessor): number {
  return compensatedSum(numbersOf("sum", items, valueOf));
}

/**
 * The mean of numbers, or of a number for each item. A missing value or an empty list is an error.
 *
 * @example mean(rows, (row) => row.wait)
 */
export function mean(values: Iterable<number>): number;
export function mean<Item>(
  items: Iterable<Item>,
  valueOf: (item: Item, index: number) => number,
): number;
export function mean(items: Iterable<unknown>, valueOf?: Accessor): number {
  const values = numbersOf("mean", items, valueOf);
  if (values.length === 0)
    throw new RangeError("mean needs at least one value; the list is empty.");
  return compensatedSum(values) / values.length;
}
