import { quote } from "./checks.js";

/** Refuses a stored thing, which an error calls `name`, unless its format is the `current` one. */
export function checkVersion(name: string, version: unknown, current: number): void {
  if (version === current) return;
  if (Number.isInteger(version) && (version as number) > current) {
    throw new RangeError(
      `${name} was written by a newer queuebook: its format version is ${version}, and this one reads ${current}. Update queuebook.`,
    );
  }
  const found = version === undefined ? "missing" : quote(version);
  throw new RangeError(
    `${name} is damaged: its format version is ${found}; it must be ${current}.`,
  );
}
