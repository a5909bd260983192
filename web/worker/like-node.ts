/** Makes the worker's globals those of the oldest Node that we support, as far as cells can tell. */
import { format } from "node-inspect-extracted";

/** What browsers have and Node 20 lacks. A cell that used one would fail when it was marked. */
const NEWER: [object, string][] = [
  [Object, "groupBy"],
  [Map, "groupBy"],
  [Map.prototype, "getOrInsert getOrInsertComputed"],
  [Set.prototype, "union intersection difference symmetricDifference"],
  [Set.prototype, "isSubsetOf isSupersetOf isDisjointFrom"],
  [Array, "fromAsync"],
  [Promise, "withResolvers try"],
  [Math, "sumPrecise f16round"],
  [RegExp, "escape"],
  [
    Object.getPrototypeOf(Object.getPrototypeOf([].values())),
    "map filter take drop flatMap reduce toArray forEach some every find",
  ],
  [globalThis, "Iterator Temporal Float16Array name"],
];

export function resembleNode(print: (stream: "stdout" | "stderr", text: string) => void): void {
  for (const [holder, names] of NEWER) {
    for (const name of names.split(" ")) Reflect.deleteProperty(holder, name);
  }
  const printer =
    (stream: "stdout" | "stderr") =>
    (...values: unknown[]): void =>
      print(stream, `${format(...values)}\n`);
  const [log, error] = [printer("stdout"), printer("stderr")];
  Object.assign(console, { log, info: log, debug: log, dir: log, table: log, warn: error, error });
}
