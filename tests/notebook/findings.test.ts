import { expect, it } from "vitest";
import { claim, claimTrend, receiveOutputs } from "../../lib/notebook/index.js";
import { findingOf } from "../../lib/notebook/claims/finding.js";
import { CLAIM_MIME } from "../../lib/notebook/records.js";

const words = { id: "wait", where: "Slide 9", statement: "It is so" };
const methods = ["formula", "simulation"];

function shown(make: (claim: any) => void, values: object) {
  let data: any;
  receiveOutputs((output) => (data = output.data));
  make({ ...words, ...values });
  return { record: data[CLAIM_MIME], text: data["text/plain"] };
}

it.each([
  ["error", { kind: "error", stated: 1, computed: 2, secondMethod: 2, methods }],
  ["misprint", { kind: "misprint", stated: 1, computed: 2, secondMethod: 2, methods }],
  ["observation", { kind: "observation", stated: 2, computed: 2 }],
  ["corrected", { stated: 1, computed: 2, secondMethod: 2 }],
  // An accusation fails if the source is right, or if one method alone makes it.
  ["failed", { kind: "error", stated: 2, computed: 2, secondMethod: 2, methods }],
  ["failed", { kind: "misprint", stated: 1, computed: 2, methods }],
  // Our own mistake is never a correction of somebody else.
  ["failed", { kind: "observation", stated: 1, computed: 2, secondMethod: 2 }],
])("finds %s for %j", (finding, values) => {
  expect(findingOf(shown(claim, values).record)).toBe(finding);
});

it("refuses an error that does not name two methods", () => {
  const values = { kind: "error", stated: 1, computed: 2, secondMethod: 2, methods: ["a", "a"] };
  expect(() => shown(claim, values)).toThrow("must name two methods");
});

it("records the methods that were really used", () => {
  const values = { stated: 1, computed: 1, methods };
  expect(shown(claim, values).record.evidence).toBe("One method: formula");
  expect(shown(claim, { ...values, secondMethod: 1 }).record.evidence).toBe(
    "Two methods: formula; simulation",
  );
});

it("names the element at which a short list fails", () => {
  expect(shown(claim, { stated: [1, 2, 3], computed: [1, 5, 3] }).text).toContain(
    "value 2 of 3: 2 against 5",
  );
});

const x = [-2, -1, 0, 1, 2];
const square = (p: any) => (p.sign ?? 1) * p.x ** 2;
const noisy = (p: any) => ({ mean: p.x, halfWidth: 2, standardError: 1 });

it.each([
  [{ dips: { x }, computed: square }, "confirmed", "dips over 5 values"],
  [{ peaks: { x }, at: { sign: [-1, -2] }, computed: square }, "confirmed", "likewise in 1 more"],
  [{ falls: { x }, computed: square }, "failed", "it rises from 0 at x = 0 to 1 at x = 1"],
  [{ dips: { x }, at: { sign: [1, -1] }, computed: square }, "failed", "at sign = −1, x = −2"],
  [{ dips: { x: [1, 2, 3] }, computed: square }, "failed", "it rises from 1"],
  [{ dips: { x: [-3, -2, -1] }, computed: square }, "failed", "has not turned"],
  [{ rises: { x }, computed: () => 1 }, "failed", "it is level"],
  [{ rises: { x }, computed: noisy }, "failed", "it is level"],
  [
    { rises: { x: [1, 2, 3] }, straightWithin: 0.1, computed: square },
    "failed",
    "a straight line has 5",
  ],
  [
    { rises: { x: [9, 10, 11] }, straightWithin: 0.1, computed: square },
    "confirmed",
    "rises over 3",
  ],
  [
    { dips: { x }, computed: square, secondMethod: (p: any) => Math.abs(p.x) },
    "failed",
    "2 against 4 at x = −2",
  ],
  [
    { rises: { x }, computed: square, secondMethod: (p: any) => p.x * p.x },
    "corrected",
    "it falls",
  ],
])("judges the trend %j", (values, verdict, text) => {
  const result = shown(claimTrend, values);
  expect(result.record.verdict).toBe(verdict);
  expect(result.text).toContain(text);
});

it.each([
  [{ computed: square }, "exactly one of"],
  [{ rises: { x: [1] }, computed: square }, "2 or more rising values"],
  [{ rises: { x: [2, 1] }, computed: square }, "2 or more rising values"],
  [{ rises: { x }, at: { sign: [] }, computed: square }, "empty"],
  [{ rises: { x }, computed: () => NaN }, "computed at x = -2"],
  [{ rises: { x }, computed: square, secondMethod: square }, "cannot disagree"],
])("refuses the trend %j, which could show nothing", (values, message) => {
  expect(() => shown(claimTrend, values)).toThrow(message);
});
