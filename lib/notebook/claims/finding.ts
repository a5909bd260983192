/** The one word under which a claim is shown and counted. */
import { counted } from "../../support/number-text.js";
import type { ClaimRecord } from "../records.js";

/** In the order of a tally. A claim is only "corrected" if it does not say of which kind. */
export const FINDINGS = [
  "confirmed",
  "observation",
  "misprint",
  "error",
  "corrected",
  "failed",
] as const;

export type Finding = (typeof FINDINGS)[number];

export function findingOf({ verdict, kind }: ClaimRecord): Finding {
  return verdict === "failed" ? verdict : (kind ?? verdict);
}

/** "12 confirmed, 2 misprints, 1 error". */
export function tally(claims: readonly ClaimRecord[]): string {
  return FINDINGS.flatMap((finding) => {
    const { length } = claims.filter((claim) => findingOf(claim) === finding);
    if (length === 0) return [];
    return finding.endsWith("ed") ? `${length} ${finding}` : counted(length, finding);
  }).join(", ");
}
