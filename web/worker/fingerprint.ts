/** A large value is read only this far, so a change deep within it may pass unseen. */
const MOST_VALUES = 20_000;

/** The values within `root`, in an order that changes only if `root` does. It calls no getter. */
export function fingerprint(root: unknown): unknown[] {
  const values = [root];
  const seen = new Set<unknown>();
  for (let index = 0; index < values.length && values.length < MOST_VALUES; index++) {
    const value = values[index];
    if (typeof value !== "object" || value === null || seen.has(value)) continue;
    seen.add(value);
    const { length, size } = isCollection(value) ? (value as { length?: 0; size?: 0 }) : {};
    values.push(length ?? size);
    for (const item of contents(value)) if (values.push(item) >= MOST_VALUES) break;
  }
  return values;
}

function isCollection(value: object): value is Iterable<unknown> {
  const isArray = Array.isArray(value) || (ArrayBuffer.isView(value) && Symbol.iterator in value);
  return isArray || value instanceof Set || value instanceof Map;
}

function contents(value: object): Iterable<unknown> {
  if (value instanceof Map) return value.values();
  if (isCollection(value)) return value;
  return Object.keys(value).map((key) => Object.getOwnPropertyDescriptor(value, key)?.value);
}

export function areAlike(before: readonly unknown[], after: readonly unknown[]): boolean {
  return before.length === after.length && before.every((item, i) => Object.is(item, after[i]));
}
