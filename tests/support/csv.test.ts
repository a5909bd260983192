import { expect, test } from "vitest";
import { toCsv } from "../../lib/support/csv.js";

test("text stays text, and numbers stay numbers", () => {
  expect(toCsv(["a", "b", "c", "d"], [["=1+1", 'x, "y"', -1 / 3, "-0.368"]])).toBe(
    'a,b,c,d\n\'=1+1,"x, ""y""",-0.333333333333,-0.368\n',
  );
});
