import { find } from "./dom.js";

/** Filters the page of claims. The verdict is kept in the address, so that it can be linked to. */
export function watchFilter(form: HTMLFormElement): void {
  const verdict = form.elements.namedItem("verdict") as RadioNodeList;
  const words = form.elements.namedItem("words") as HTMLInputElement;
  function apply(): void {
    const sought = words.value.trim().toLowerCase();
    for (const row of document.querySelectorAll<HTMLElement>("[data-verdict]")) {
      const chosen = verdict.value === "all" || verdict.value === row.dataset.verdict;
      row.hidden = !chosen || !row.textContent.toLowerCase().includes(sought);
    }
    const isEmpty = (part: ParentNode): boolean =>
      part.querySelector("[data-verdict]:not([hidden])") === null;
    for (const section of document.querySelectorAll<HTMLElement>(".claims")) {
      section.hidden = isEmpty(section);
    }
    find(".none").hidden = !isEmpty(document);
  }
  function follow(): void {
    verdict.value = location.hash.slice(1) || "all";
    apply();
  }
  form.addEventListener("input", () => {
    history.replaceState(null, "", `#${verdict.value}`);
    apply();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("hashchange", follow);
  follow();
}
