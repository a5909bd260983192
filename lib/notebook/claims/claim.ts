import { failScript } from "#platform";
import { messageOf, quote } from "../../support/checks.js";
import { typesetNumbers } from "../../support/number-text.js";
import { runningCell, display, inKernel } from "../display.js";
import { textTable } from "../../support/text-table.js";
import { htmlTable, htmlText } from "../html.js";
import { CLAIM_MIME, RECORD_VERSION } from "../records.js";
import type { ClaimRecord, Verdict } from "../records.js";
import { checkWording, judge } from "./judge.js";
import type { Claim, Judgement } from "./judge.js";

const LOOKS: Record<Verdict, { heading: string; colour: string }> = {
  confirmed: { heading: "✓ Confirmed", colour: "#009E73" },
  corrected: { heading: "✎ Corrected", colour: "#E69F00" },
  failed: { heading: "✗ Failed", colour: "#D55E00" },
};

/** The claims made so far, by id, each with the run of a cell that made it. */
const made = new Map<string, { record: ClaimRecord; execution: unknown }>();

function sentence(text: string): string {
  return /[.!?]["”)]?$/.test(text) ? text : `${text}.`;
}

/** The lines that follow the statement: the values, then any correction, then remarks. */
function findings(claim: Claim, { verdict, stated, computed, second, notes }: Judgement): string[] {
  const by = (index: number): string =>
    claim.methods?.[index] ? ` (${claim.methods[index]})` : "";
  const values = [
    // "Stated: holds" would only repeat the statement.
    ...(claim.stated === true ? [] : [`Stated: ${typesetNumbers(stated)}.`]),
    `Computed${by(0)}: ${typesetNumbers(computed)}.`,
    ...(second === undefined ? [] : [`Second method${by(1)}: ${typesetNumbers(second)}.`]),
  ];
  return [
    [...values, ...notes.map(typesetNumbers)].join(" "),
    ...(claim.evidence ? [`Evidence: ${sentence(claim.evidence)}`] : []),
    ...(claim.correction && verdict === "corrected"
      ? [`Correction: ${sentence(claim.correction)}`]
      : []),
  ];
}

function recordOf(claim: Claim, { verdict, stated, computed }: Judgement): ClaimRecord {
  const { id, where, statement, evidence, correction } = claim;
  // In a table of claims, "does not hold" says little without what was seen or what holds instead.
  const inWords = /^(holds|does not hold)/.test(computed);
  const detail = inWords && ((verdict === "corrected" && correction) || evidence);
  return {
    version: RECORD_VERSION,
    id,
    where,
    statement,
    stated,
    computed: detail ? `${computed}: ${detail}` : computed,
    verdict,
  };
}

/**
 * Checks one thing that a document states, and shows the verdict: confirmed, corrected (the stated
 * value is wrong, and two methods agree on the right one) or failed. A failed claim fails the run.
 *
 * @example claim({ id: "wait", where: "Slide 9", statement: "The mean wait is 0.1467.", stated: "0.1467", computed })
 */
export function claim(claim: Claim): void {
  let judgement: Judgement;
  try {
    checkWording(claim);
    judgement = judge(claim);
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
  made.set(claim.id, { record, execution });
  if (record.verdict === "failed" && !inKernel()) failScript();

  const { heading, colour } = LOOKS[record.verdict];
  const lines = [`${claim.where}: ${sentence(claim.statement)}`, ...findings(claim, judgement)];
  const style = `border-left:4px solid ${colour};padding:2px 10px;margin:4px 0`;
  display({
    [CLAIM_MIME]: record,
    "text/html": `<div class="queuebook-claim" style="${style}"><strong>${heading}.</strong> ${lines.map(htmlText).join("<br>")}</div>`,
    "text/plain": `${heading}. ${lines.join("\n  ")}`,
  });
}

/** Shows every claim made so far, with a count of the verdicts. */
export function claimsTable(): void {
  const records = [...made.values()].map(({ record }) => record);
  if (records.length === 0) return display({ "text/plain": "No claim has been checked yet." });
  const counts = Object.keys(LOOKS).map(
    (verdict) => `${records.filter((record) => record.verdict === verdict).length} ${verdict}`,
  );
  const grid = {
    caption: `${records.length} ${records.length === 1 ? "claim" : "claims"}: ${counts.join(", ")}.`,
    headings: ["Where", "Statement", "Stated", "Computed", "Verdict"],
    numeric: [false, false, false, false, false],
    rows: records.map(({ where, statement, stated, computed, verdict }) => [
      where,
      statement,
      typesetNumbers(stated),
      typesetNumbers(computed),
      LOOKS[verdict].heading.replace(" ", "\u00a0"),
    ]),
  };
  display({ "text/html": htmlTable(grid), "text/plain": textTable(grid) });
}
