import Fraction from "fraction.js";
import { expect, it } from "vitest";
import { claim, claimsTable } from "../../lib/notebook/index.js";
import { CLAIM_MIME } from "../../lib/notebook/records.js";
import { startCell } from "./kernel-stand-in.js";

const words = { id: "wait", where: "Slide 9", statement: "The wait is <b>short</b>" };
const estimate = (mean: number, standardError: number) => ({
  mean,
  standardError,
  halfWidth: 2 * standardError,
});

function shown(values: object) {
  const outputs = startCell();
  claim({ ...words, ...values } as any);
  return outputs[0].data;
}

it.each([
  ["confirmed", { stated: 0.3, computed: 0.1 + 0.2 }],
  ["failed", { stated: 1, computed: 1 + 1e-8 }],
  ["failed", { stated: 1e-30, computed: 2e-30 }],
  ["failed", { stated: 0, computed: 1e-17 }],
  ["confirmed", { stated: 0, computed: 1e-17, tolerance: { absolute: 1e-12 } }],
  ["confirmed", { stated: 100, computed: 104, tolerance: 0.05 }],
  ["confirmed", { stated: "0.1467", computed: 0.14666 }],
  ["failed", { stated: "0.1467", computed: 0.14664 }],
  ["failed", { stated: "0.14670", computed: 0.14666 }],
  [
    "confirmed",
    { stated: ["3.3e21", "80%", "10,000", "−2"], computed: [3.3175e21, 0.804, 10000.4, -2] },
  ],
  ["failed", { stated: "80%", computed: 0.806 }],
  ["confirmed", { stated: "2/75", computed: new Fraction(4, 150), secondMethod: 2 / 75 }],
  ["failed", { stated: "1/3", computed: new Fraction(10n ** 30n + 1n, 3n * 10n ** 30n) }],
  ["confirmed", { stated: 0.5, computed: new Fraction(10n ** 400n + 1n, 2n * 10n ** 400n) }],
  ["confirmed", { stated: Infinity, computed: Infinity }],
  ["failed", { stated: Infinity, computed: 1e300, tolerance: 0.5 }],
  ["confirmed", { stated: 10, computed: estimate(10.39, 0.1) }],
  ["failed", { stated: 10, computed: estimate(10.41, 0.1) }],
  ["corrected", { stated: "5.8", computed: 5.67, secondMethod: estimate(5.66, 0.01) }],
  ["failed", { stated: "5.8", computed: 5.67, secondMethod: 5.6 }],
  ["failed", { stated: 2, computed: 2, secondMethod: 3 }],
  ["confirmed", { stated: true, computed: [true, true] }],
  ["failed", { stated: true, computed: [true, false] }],
  ["corrected", { stated: true, computed: false, secondMethod: false }],
  ["failed", { stated: [1, 2], computed: Float64Array.of(1, 3) }],
])("gives the verdict %s in case %#", (verdict, values) => {
  expect(shown(values)[CLAIM_MIME].verdict).toBe(verdict);
});

it.each([
  [{ stated: NaN, computed: NaN }, /Claim "wait": stated is NaN/],
  [{ stated: 1, computed: [1, NaN] }, /computed\[1\] is NaN/],
  [{ stated: 1, computed: new Array(2) }, /computed\[0\] is missing/],
  [{ stated: [], computed: [] }, /empty list/],
  [{ stated: true, computed: [] }, /empty list/],
  [{ stated: [1, 2], computed: [1] }, /2 values and computed has 1/],
  [{ stated: true, computed: 1 }, /both be numbers/],
  [{ stated: "falls", computed: "falls" }, /not a number as printed/],
  [{ stated: 1, computed: estimate(5, Infinity) }, /can confirm nothing/],
  [{ stated: 1, computed: 2, secondMethod: estimate(5, NaN) }, /can confirm nothing/],
  [{ stated: 1, computed: 9, tolerance: 1 }, /almost anything would agree/],
  [{ stated: 1, computed: 9, tolerance: { absolute: Infinity } }, /absolute is Infinity/],
  [{ stated: 1, computed: 1, verdict: "confirmed" }, /no option "verdict"/],
  [{ stated: 1, computed: 1, where: " " }, /where is " "/],
  [((same) => ({ stated: 1, computed: same, secondMethod: same }))([2]), /very same object/],
])("refuses a comparison that means nothing %#", (values, message) => {
  expect(() => shown(values)).toThrow(message);
});

it("shows both methods, and enough digits to see a difference", () => {
  const data = shown({
    stated: "5.8",
    computed: 17 / 3,
    secondMethod: estimate(5.6612, 0.0104),
    methods: ["exact", "simulation"],
  });
  expect(data["text/plain"]).toContain(
    "Stated: 5.8. Computed (exact): 5.66667. Second method (simulation): 5.661 ± 0.021.",
  );
  expect(data["text/html"]).toContain("&lt;b&gt;short");
  expect(shown({ stated: 1, computed: 1 + 1e-8 })[CLAIM_MIME].computed).toBe("1.00000001");
  expect(shown({ stated: 2, computed: 3, secondMethod: estimate(3, 1) })["text/plain"]).toContain(
    "too coarse",
  );
  const direction = {
    stated: true,
    computed: false,
    secondMethod: false,
    correction: "It rises again",
  };
  expect(shown(direction)[CLAIM_MIME]).toMatchObject({
    stated: "holds",
    computed: "does not hold: It rises again",
  });
});

it("refuses an id twice in one cell, and replaces a claim when its cell runs again", () => {
  shown({ stated: 1, computed: 2 });
  expect(() => claim({ ...words, stated: 1, computed: 1 })).toThrow(
    /already a claim with the id "wait"/,
  );
  shown({ stated: 1, computed: 1 });
  const outputs = startCell();
  claimsTable();
  expect(outputs[0].data["text/plain"]).toContain("1 claim: 1 confirmed.");
});

it("does not pass off an implied value as the document's own", () => {
  const data = shown({ stated: 2, impliedBy: "its <i>Equation 3</i>", computed: 2 });
  expect(data["text/html"]).toContain("Implied by its &lt;i&gt;Equation 3&lt;/i&gt;: 2.");
  expect(data["text/plain"]).not.toContain("Stated");
  expect(data[CLAIM_MIME].stated).toBe("2, implied by its <i>Equation 3</i>");
  expect(() => shown({ stated: 2, impliedBy: 3, computed: 2 })).toThrow(/impliedBy is 3/);
});
