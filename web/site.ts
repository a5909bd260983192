/** The script of every page of the site. It is small, and loads the rest when that is needed. */
import { messageOf } from "../lib/support/checks.js";
import { watchFilter } from "./claims-filter.js";
import { find } from "./dom.js";
import { watchActions, type Action } from "./page/actions.js";
import { part, storageKey } from "./parts.js";
import { drawPlot, isNarrow } from "./plots/draw.js";

/** Replaces a figure's image by the live plot. If that fails, the image stays. */
async function enliven(figure: Element): Promise<void> {
  const plot = find(".plot", figure);
  const { wide, narrow = wide } = JSON.parse(find("script", figure).textContent);
  plot.replaceChildren((await drawPlot(isNarrow() ? narrow : wide)).element);
}

function watchFigures(): void {
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        observer.unobserve(target);
        enliven(target).catch((error) => console.warn(`${target.id} stays an image:`, error));
      }
    },
    { rootMargin: "600px" },
  );
  document.querySelectorAll("figure:has(script)").forEach((figure) => observer.observe(figure));
}

function hasStoredEdits(): boolean {
  try {
    return localStorage.getItem(storageKey(location.pathname)) !== null;
  } catch {
    return false;
  }
}

function watchNotebook(main: HTMLElement): void {
  let opened: Promise<(action: Action) => void> | undefined;
  function act(action?: Action): void {
    const status = find(".status");
    if (!opened) status.textContent = "Loading…";
    opened ??= Promise.all([
      part("open", "live.js"),
      part("notebook", String(main.dataset.notebook)),
    ]).then(([open, notebook]) => open(notebook));
    opened.then(
      (carryOut) => action && carryOut(action),
      (error) => {
        opened = undefined;
        status.textContent = messageOf(error);
      },
    );
  }
  watchActions(main, act);
  if (location.search !== "" || hasStoredEdits()) act();
}

watchFigures();
document.querySelectorAll<HTMLElement>("[data-notebook]").forEach(watchNotebook);
document.querySelectorAll<HTMLFormElement>("form.filter").forEach(watchFilter);
document.querySelectorAll<HTMLDetailsElement>("aside .contents").forEach((contents) => {
  contents.open = matchMedia("(min-width: 66rem)").matches;
});
