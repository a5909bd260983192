import { findingOf } from "../../lib/notebook/claims/finding.js";
import { escapeHtml } from "../../lib/support/html.js";
import { counted } from "../../lib/support/number-text.js";
import type { Figure } from "../notebooks/records.js";
import type { Chapter } from "./chapter.js";
import { address, page } from "./layout.js";
import { renderLine } from "../../lib/notebook/document/markdown.js";

export function indexPage(chapters: readonly Chapter[]): string {
  const claims = chapters.flatMap((chapter) => chapter.claims);
  const totals = [
    total(chapters.length, "notebook", "#notebooks"),
    total(chapters.flatMap((chapter) => chapter.figures).length, "figure", "#gallery"),
    total(claims.length, "claim", "claims.html"),
    ...faults(chapters),
  ];
  const body = `<main class="wide">
<section class="hero">
<h1>Queues and Markov chains, recomputed</h1>
<p>Each figure and table on these pages comes from the code shown beside it. What a source states is checked as a claim, and corrected in the open where it does not hold.</p>
<div class="totals">${totals.join("")}</div>
</section>
<h2 id="notebooks">Notebooks</h2>
<div class="cards">${chapters.map(card).join("\n")}</div>
<h2 id="gallery">Gallery</h2>
${chapters.map(gallery).join("\n")}
</main>`;
  return page({ titleHtml: "queuebook", top: "", body });
}

/** The count of each kind of fault that was found in the sources, with its link. */
function faults(chapters: readonly Chapter[]): string[] {
  const findings = chapters.flatMap(({ claims }) => claims.map(findingOf));
  return Object.entries({ error: "error", misprint: "misprint", corrected: "correction" }).flatMap(
    ([finding, noun]) => {
      const { length } = findings.filter((each) => each === finding);
      return length > 0 ? total(length, noun, `claims.html#${finding}`) : [];
    },
  );
}

function total(number: number, noun: string, link: string): string {
  return `<a href="${link}">${counted(number, noun).replace(/^\d+/, "<strong>$&</strong>")}</a>`;
}

function card(chapter: Chapter): string {
  const facts = [
    counted(chapter.figures.length, "figure"),
    counted(chapter.claims.length, "claim"),
    counted(chapter.claims.filter((claim) => findingOf(claim) === "error").length, "error"),
  ].filter((fact) => !fact.startsWith("0 "));
  return `<a class="card" href="${address("notebooks", `${chapter.name}.html`)}">
<small>${escapeHtml(chapter.name)}</small>
<h3>${renderLine(chapter.title)}</h3>
<p>${renderLine(chapter.opening)}</p>
<small>${facts.join(" · ")}</small>
</a>`;
}

function gallery({ name, title, figures }: Chapter): string {
  if (figures.length === 0) return "";
  const tile = ({ id, alt, caption }: Figure): string =>
    `<a href="${address("notebooks", `${name}.html`)}#${address(`figure-${id}`)}">
<img loading="lazy" src="${address("figures", name, `${id}.svg`)}" alt="${escapeHtml(alt)}">
<span>${escapeHtml(caption)}</span>
</a>`;
  return `<h3>${renderLine(title)}</h3>\n<div class="gallery">${figures.map(tile).join("\n")}</div>`;
}
