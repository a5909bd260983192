import { escapeHtml } from "../../lib/support/html.js";
import { FINDINGS, findingOf } from "../../lib/notebook/claims/finding.js";
import type { ClaimRecord } from "../../lib/notebook/records.js";
import type { Chapter } from "./chapter.js";
import { address, page } from "./layout.js";
import { renderLine } from "../../lib/notebook/document/markdown.js";

export function claimsPage(chapters: readonly Chapter[]): string {
  const claims = chapters.flatMap((chapter) => chapter.claims);
  const choices = ["all", ...FINDINGS].flatMap((verdict) => {
    const { length } = claims.filter((claim) => verdict === "all" || findingOf(claim) === verdict);
    if (verdict !== "all" && length === 0) return [];
    const input = `<input type="radio" name="verdict" value="${verdict}"${verdict === "all" ? " checked" : ""}>`;
    return `<label>${input} ${verdict} <small>${length}</small></label>`;
  });
  const body = `<main class="wide">
<h1>Claims</h1>
<p class="lede">A claim is one thing that a source states, and it is <em>confirmed</em> when the computation agrees. An <em>error</em> changes a result and a <em>misprint</em> does not; each needs two methods that agree. An <em>observation</em> is a finding of the notebook’s own, and blames nobody.</p>
<form class="filter" role="search">
${choices.join("\n")}
<input type="search" name="words" placeholder="Search" aria-label="Search the claims">
</form>
${chapters.map(claimsOfChapter).join("\n")}
<p class="none" hidden>No claim matches.</p>
</main>`;
  return page({ titleHtml: "Claims", top: "", body });
}

function claimsOfChapter({ name, title, claims }: Chapter): string {
  if (claims.length === 0) return "";
  const headings = ["Where", "Statement", "Stated", "Computed", "Finding"];
  return `<section class="claims">
<h2>${renderLine(title)}</h2>
<table>
<thead><tr>${headings.map((heading) => `<th>${heading}</th>`).join("")}</tr></thead>
<tbody>${claims.map((claim) => row(claim, name)).join("\n")}</tbody>
</table>
</section>`;
}

function row(claim: ClaimRecord, name: string): string {
  const text = (key: keyof ClaimRecord): string => escapeHtml(String(claim[key] ?? ""));
  const finding = escapeHtml(String(findingOf(claim)));
  const link = `${address("notebooks", `${name}.html`)}#${address(`claim-${claim.id}`)}`;
  return `<tr data-verdict="${finding}">
<td><a href="${link}">${text("where")}</a></td>
<td>${text("statement")}</td>
<td data-label="Stated">${text("stated")}</td>
<td data-label="Computed">${text("computed")}<br><small>${text("evidence")}</small></td>
<td><span class="verdict ${finding}">${finding}</span></td>
</tr>`;
}
