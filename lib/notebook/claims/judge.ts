import { max } from "d3-array";
import { checkChoice, checkOptions, quote } from "../../support/checks.js";
import { STORED_DIGITS } from "../../support/rounding.js";
import { checkProse, checkText } from "../../plot/figure-text.js";
import { plainNumber } from "../../support/number-text.js";
import { checkTolerance, type Tolerance } from "../../support/tolerance.js";
import type { ClaimKind, Verdict } from "../records.js";
import { agree, DEFAULT_TOLERANCE, describe, MOST_LISTED, quantitiesOf } from "./quantity.js";
import type { ClaimValue, Quantity } from "./quantity.js";
import { isTex, plainText } from "../../plot/tex/label.js";
import type { Label } from "../../plot/tex/label.js";

/** What every claim has, whether it is about values or about a trend. */
export interface ClaimWording {
  /** Unique within the notebook. */
  id: string;
  /** The place in the document, such as "Equation 11". */
  where: Label;
  /** What the document says. */
  statement: Label;
  /**
   * An "error" or a "misprint" of the document fails unless two named methods bear it out. An
   * "observation" is a statement of your own, and fails unless it holds.
   */
  kind?: ClaimKind;
  /**
   * Relative if it is a number: 1e-9 by default, and at most 0.5. A comparison with 0 needs
   * `{ absolute }`.
   */
  tolerance?: number | Tolerance;
  /** How `computed` and `secondMethod` were found, such as ["closed form", "simulation"]. */
  methods?: readonly Label[];
  /** What was seen, such as the numbers behind a true or false. */
  evidence?: Label;
  /** What holds instead, if the document is wrong. */
  correction?: Label;
}

/**
 * One thing that a document states, and what was computed to check it. For an identity, put it in
 * words in `statement`, give `stated: true`, and compute a truth value or a list of them.
 */
export interface Claim extends ClaimWording {
  /** The document's value. Text is a number as printed, and agrees to the digits shown. */
  stated: ClaimValue;
  /**
   * How you worked out `stated`, if the document does not print it: "its Equation 11", say. The
   * value is then shown as implied, so that nobody takes it for a quotation.
   */
  impliedBy?: Label;
  computed: ClaimValue;
  /** The same value by a method that shares no code with the first. A correction needs one. */
  secondMethod?: ClaimValue;
}

/** A verdict, and the values as a reader sees them. */
export interface Judgement {
  verdict: Verdict;
  stated: string;
  computed: string;
  second?: string;
  /** Remarks on the comparison, each a sentence. */
  notes: string[];
}

const OPTIONS = [
  "id",
  "where",
  "statement",
  "kind",
  "computed",
  "secondMethod",
  "tolerance",
  "methods",
  "evidence",
  "correction",
];
const KINDS = ["error", "misprint", "observation"] as const;
const LOOSEST = 0.5;

/** Checks the parts of a claim that are words. */
export function checkWording(name: string, claim: ClaimWording, more: readonly string[]): void {
  checkOptions(name, claim, [...OPTIONS, ...more]);
  if (claim.kind !== undefined) checkChoice("kind", claim.kind, KINDS);
  checkText("id", claim.id, "a name for the claim");
  checkProse("where", claim.where, "the place in the document");
  checkProse("statement", claim.statement, "what the document says");
  for (const name of ["evidence", "correction"] as const) {
    if (claim[name] !== undefined) checkProse(name, claim[name], "text");
  }
  const { methods = [] } = claim;
  if (
    !Array.isArray(methods) ||
    methods.length > 2 ||
    methods.some((method) => typeof method !== "string" && !isTex(method))
  ) {
    throw new TypeError(`methods is ${quote(methods)}; it must list one or two names.`);
  }
  if (
    (claim.kind === "error" || claim.kind === "misprint") &&
    new Set(methods.map(plainText)).size < 2
  ) {
    throw new TypeError(
      `kind is ${quote(claim.kind)}, so methods must name two methods that share no code.`,
    );
  }
}

export function toleranceOf(given: ClaimWording["tolerance"]): Tolerance | undefined {
  if (given === undefined) return undefined;
  const tolerance = checkTolerance(given, { relative: DEFAULT_TOLERANCE, absolute: 0 });
  if (tolerance.relative > LOOSEST) {
    throw new RangeError(
      `tolerance is ${tolerance.relative}; it is relative, and above ${LOOSEST} almost anything would agree. For a distance, give { absolute }.`,
    );
  }
  return tolerance;
}

/** The places where `side` differs from the computed values. */
function differences(
  name: string,
  side: Quantity[],
  computed: Quantity[],
  tolerance?: Tolerance,
): number[] {
  if (side.length !== computed.length) {
    throw new RangeError(
      `${name} has ${side.length} values and computed has ${computed.length}; they must match one for one.`,
    );
  }
  if (side.some(({ truth }, index) => truth !== computed[index].truth)) {
    throw new TypeError(`${name} and computed must both be numbers, or both be true or false.`);
  }
  return side.flatMap((quantity, index) =>
    agree(quantity, computed[index], tolerance) ? [] : index,
  );
}

/** Enough digits to show every difference, and as many as the document prints. */
function digitsFor(pairs: [Quantity, Quantity][], stated: Quantity[]): number {
  const printed = stated.map(({ value, rounding }) =>
    rounding && value ? Math.ceil(Math.log10(Math.abs(value) / rounding)) : 0,
  );
  let digits = Math.min(STORED_DIGITS, Math.max(6, max(printed) ?? 0));
  const hidden = ([a, b]: [Quantity, Quantity]): boolean =>
    plainNumber(a.value, digits) === plainNumber(b.value, digits);
  while (digits < STORED_DIGITS && pairs.some(hidden)) digits++;
  return digits;
}

export function toleranceNote({ relative, absolute }: Tolerance): string[] {
  const loose = relative !== undefined && relative > 1e-6;
  const bounds = [
    ...(loose ? [`${plainNumber(100 * relative, 3)}%`] : []),
    ...(absolute ? [plainNumber(absolute, 3)] : []),
  ];
  return bounds.length > 0 ? [`Compared to within ${bounds.join(" or ")}.`] : [];
}

/** The verdict, and why if the claim failed although its methods agree. */
export function decide(
  kind: ClaimKind | undefined,
  found: { holds: boolean; second: "none" | "agrees" | "disagrees" },
): { verdict: Verdict; reason?: string } {
  if (found.second === "disagrees") return { verdict: "failed" };
  if (found.holds) {
    return kind === "error" || kind === "misprint"
      ? { verdict: "failed", reason: `What is stated holds, so there is no ${kind}.` }
      : { verdict: "confirmed" };
  }
  if (kind === "observation") return { verdict: "failed" };
  return found.second === "agrees"
    ? { verdict: "corrected" }
    : {
        verdict: "failed",
        reason: "What is stated does not hold, and no second method confirms a correction.",
      };
}

/** Compares the values of a claim. Throws, and gives no verdict, if the comparison means nothing. */
export function judge(claim: Claim): Judgement {
  const tolerance = toleranceOf(claim.tolerance);
  if (claim.impliedBy !== undefined) checkProse("impliedBy", claim.impliedBy, "text");
  for (const name of ["stated", "secondMethod"] as const) {
    if (
      typeof claim.computed === "object" &&
      claim.computed !== null &&
      claim[name] === claim.computed
    ) {
      throw new TypeError(
        `${name} and computed are the very same object, so they cannot disagree.`,
      );
    }
  }
  const written = quantitiesOf("stated", claim.stated);
  const computed = quantitiesOf("computed", claim.computed);
  const second =
    claim.secondMethod === undefined ? undefined : quantitiesOf("secondMethod", claim.secondMethod);
  const single = !Array.isArray(claim.stated) && !ArrayBuffer.isView(claim.stated);
  const stated = single ? computed.map(() => written[0]) : written;
  const wrong = differences("stated", stated, computed, tolerance);
  const disputed = second ? differences("secondMethod", second, computed, tolerance) : [];
  const { verdict, reason } = decide(claim.kind, {
    holds: wrong.length === 0,
    second: !second ? "none" : disputed.length > 0 ? "disagrees" : "agrees",
  });

  const pairs = (side: Quantity[], places: number[]): [Quantity, Quantity][] =>
    places.map((index) => [side[index], computed[index]]);
  const digits = digitsFor([...pairs(stated, wrong), ...pairs(second ?? [], disputed)], stated);
  // What is left of a zero after rounding errors differs from one machine to the next.
  const noise = Math.min(tolerance?.absolute ?? 0, 1e-9);
  const text = (side: Quantity[]): string =>
    describe(
      side.map((quantity) =>
        Math.abs(quantity.value) <= noise ? { ...quantity, value: 0 } : quantity,
      ),
      digits,
    );
  const firstOf = (side: Quantity[], [index]: number[]): string =>
    `value ${index + 1} of ${computed.length}: ${text([side[index]])} against ${text([computed[index]])}`;
  const notes = tolerance ? toleranceNote(tolerance) : [];
  if (wrong.length > 0 && computed.length > (verdict === "failed" ? 1 : MOST_LISTED))
    notes.push(
      `The ${wrong.length > 1 ? `first of ${wrong.length} differences` : "difference"} from what is stated is ${firstOf(stated, wrong)}.`,
    );
  if (second && disputed.length > 0) {
    notes.push(
      `The two methods disagree${computed.length > 1 ? `, first at ${firstOf(second, disputed)}` : ""}.`,
    );
  } else if (reason) {
    notes.push(reason);
  } else if (
    second &&
    verdict === "corrected" &&
    wrong.every((index) => agree(stated[index], second[index], tolerance))
  ) {
    notes.push("The second method is too coarse to rule out the stated value by itself.");
  }
  if (
    verdict === "failed" &&
    !tolerance?.absolute &&
    wrong.some((index) => stated[index].value === 0 && !stated[index].truth)
  ) {
    notes.push("A comparison with 0 needs tolerance: { absolute }.");
  }
  return {
    verdict,
    stated: describe(written, digits),
    computed: text(computed),
    second: second && text(second),
    notes,
  };
}
