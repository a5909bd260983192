import { expect, it } from "vitest";
import { checkVersion } from "../../lib/support/format-version.js";

it("accepts the current format, and asks for an update only for a newer one", () => {
  expect(() => checkVersion("a.json", 1, 1)).not.toThrow();
  expect(() => checkVersion("a.json", 2, 1)).toThrow(
    /^a\.json .* newer queuebook.* is 2.* reads 1/,
  );
});

it.each([
  [undefined, "missing"],
  [null, "null"],
  ["1", '"1"'],
  [0, "0"],
  [1.5, "1.5"],
])("calls the version %j damage", (version, shown) => {
  expect(() => checkVersion("a.json", version, 1)).toThrow(
    `a.json is damaged: its format version is ${shown}; it must be 1.`,
  );
});
