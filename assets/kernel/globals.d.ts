// What every cell may use, beyond the libraries of the kernel's TypeScript 5.0.

/* eslint-disable no-var, @typescript-eslint/no-explicit-any, @typescript-eslint/no-empty-object-type */

// Node's own typings are read only when a cell needs more than the console. They merge with this.
interface Console {
  log(...values: unknown[]): void;
  [method: string]: (...values: any[]) => void;
}
declare var console: Console;

// Node 20 has these methods, which TypeScript learnt in 5.2.
interface CopyingMethods<T> {
  toSorted(compare?: (a: T, b: T) => number): T[];
  toReversed(): T[];
  toSpliced(start: number, deleteCount?: number, ...items: T[]): T[];
  with(index: number, value: T): T[];
}
interface Array<T> extends CopyingMethods<T> {}
interface ReadonlyArray<T> extends CopyingMethods<T> {}
