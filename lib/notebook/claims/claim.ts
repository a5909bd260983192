import { failScript } from "#platform";
import { messageOf, quote } from "../../support/checks.js";
import { counted, typesetNumbers } from "../../support/number-text.js";
import { runningCell } from "../../support/running-cell.js";
import { display, inKernel } from "../display.js";
import { joinLabels, plainText } from "../../plot/tex/label.js";
import type { Label } from "../../plot/tex/label.js";
import { htmlTable, htmlText, plainTable } from "../html.js";
import { CLAIM_MIME, RECORD_VERSION } from "../records.js";
import type { ClaimRecord } from "../records.js";
import { findingOf, tally, type Finding } from "./finding.js";
import { checkWording, judge } from "./judge.js";
import type { Claim, ClaimWording, Judgement } from "./judge.js";
import { judgeTrend, TREND_OPTIONS, type TrendClaim } from "./trend.js";

const LOOKS: Record<Finding, { heading: string; colour: string }> = {
  confirmed: { heading: "✓ Confirmed", colour: "#009E73" },
  observation: { heading: "✓ Our observation", colour: "#0072B2" },
  misprint: { heading: "✎ Misprint", colour: "#999999" },
  error: { heading: "✎ Error in the source", colour: "#E69F00" },
  corrected: { heading: "✎ Corrected", colour: "#E69F00" },
  failed: { heading: "✗ Failed", colour: "#D55E00" },
};

/** The claims made so far, by id, each with the run of a cell that made it. */
const made = new Map<string, { record: ClaimRecord; wording: Label[]; execution: unknown }>();

function sentence(lead: Label, text: Label): Label {
  return joinLabels([lead, ": ", text, /[.!?]["”)]?$/.test(plainText(text)) ? "" : "."]);
}

type Wording = ClaimWording & Pick<Claim, "impliedBy">;

function leadOf({ kind, impliedBy }: Wording): Label[] {
  if (impliedBy) return ["Implied by ", impliedBy];
  return [kind === "observation" ? "Expected" : "Stated"];
}

/** The lines that follow the statement: the values, then any correction, then remarks. */
function remarks(claim: Wording, { verdict, stated, computed, second, notes }: Judgement): Label[] {
  const by = (index: number): Label[] =>
    claim.methods?.[index] ? [" (", claim.methods[index], ")"] : [];
  const values = [
    // "Stated: holds" would only repeat the statement.
    ...(stated === "holds" || computed.startsWith(`${stated} over`)
      ? []
      : [...leadOf(claim), `: ${typesetNumbers(stated)}. `]),
    ...["Computed", ...by(0), `: ${typesetNumbers(computed)}.`],
    ...(second === undefined ? [] : [" Second method", ...by(1), `: ${typesetNumbers(second)}.`]),
  ];
  return [
    joinLabels([...values, ...notes.map((note) => ` ${typesetNumbers(note)}`)]),
    ...(claim.evidence ? [sentence("Evidence", claim.evidence)] : []),
    ...(claim.correction && verdict === "corrected"
      ? [sentence("Correction", claim.correction)]
      : []),
  ];
}

/** "Two methods: closed form; simulation". */
function methodsOf({ methods = [] }: ClaimWording, { second }: Judgement): string {
  const [count, heading] = second === undefined ? [1, "One method"] : [2, "Two methods"];
  return methods.length > 0
    ? `${heading}: ${methods.slice(0, count).map(plainText).join("; ")}`
    : heading;
}

function recordOf(claim: Wording, judgement: Judgement): ClaimRecord {
  const { id, where, statement, kind, evidence, correction, impliedBy } = claim;
  const { verdict, stated, computed } = judgement;
  // In a table of claims, "does not hold" says little without what was seen or what holds instead.
  const inWords = /^(holds|does not hold)/.test(computed);
  const detail = inWords && ((verdict === "corrected" && correction) || evidence);
  return {
    version: RECORD_VERSION,
    id,
    where: plainText(where),
    statement: plainText(statement),
    stated: impliedBy ? `${stated}, implied by ${plainText(impliedBy)}` : stated,
    computed: detail ? `${computed}: ${plainText(detail)}` : computed,
    verdict,
    ...(kind && { kind }),
    evidence: methodsOf(claim, judgement),
  };
}

/** Judges a claim, then records and shows it. */
function settle(claim: Wording, judged: () => Judgement): void {
  let judgement: Judgement;
  try {
    judgement = judged();
  } catch (error) {
    const name = typeof claim?.id === "string" ? `Claim ${quote(claim.id)}: ` : "";
    throw new Error(name + messageOf(error), { cause: error });
  }
  // Running a cell again replaces its claims. `queuebook run` refuses an id used in two cells.
  const execution = runningCell();
  if (made.has(claim.id) && made.get(claim.id)?.execution === execution) {
    throw new Error(`There is already a claim with the id ${quote(claim.id)}; give each its own.`);
  }
  const record = recordOf(claim, judgement);
  made.set(claim.id, { record, wording: [claim.where, claim.statement], execution });
  if (record.verdict === "failed" && !inKernel()) failScript();

  const { heading, colour } = LOOKS[findingOf(record)];
  const lines = [sentence(claim.where, claim.statement), ...remarks(claim, judgement)];
  const style = `border-left:4px solid ${colour};padding:2px 10px;margin:4px 0`;
  display({
    [CLAIM_MIME]: record,
    "text/html": `<div class="queuebook-claim" style="${style}"><strong>${heading}.</strong> ${lines.map(htmlText).join("<br>")}</div>`,
    "text/plain": `${heading}. ${lines.map(plainText).join("\n  ")}`,
  });
}

/**
 * Checks one thing that a document states, and shows the verdict: confirmed, corrected (the stated
 * value is wrong, and two methods agree on the right one) or failed. A failed claim fails the run.
 *
 * @example claim({ id: "wait", where: "Slide 9", statement: "The mean wait is 0.1467.", stated: "0.1467", computed })
 */
export function claim(claim: Claim): void {
  settle(claim, () => {
    checkWording("claim", claim, ["stated", "impliedBy"]);
    return judge(claim);
  });
}

/**
 * Checks that a quantity rises, falls, dips or peaks over a range, and says where it does not.
 *
 * @example claimTrend({ id: "rises", where: "Figure 2", statement: "The wait rises with the load.", rises: { load: range(0.1, 0.9, 0.1) }, computed: (p) => wait(p.load) })
 */
export function claimTrend(claim: TrendClaim): void {
  settle(claim, () => {
    checkWording("claimTrend", claim, TREND_OPTIONS);
    return judgeTrend(claim);
  });
}

/** Shows every claim made so far, with a count of the verdicts. */
export function claimsTable(): void {
  const records = [...made.values()].map(({ record }) => record);
  if (records.length === 0) return display({ "text/plain": "No claim has been checked yet." });
  const grid = {
    caption: `${counted(records.length, "claim")}: ${tally(records)}.`,
    headings: ["Where", "Statement", "Evidence", "Finding"],
    numeric: [false, false, false, false],
    rows: [...made.values()].map(({ record, wording }) => [
      ...wording,
      record.evidence ?? "",
      LOOKS[findingOf(record)].heading.replace(" ", "\u00a0"),
    ]),
  };
  display({ "text/html": htmlTable(grid), "text/plain": plainTable(grid) });
}
