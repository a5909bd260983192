/* global console, document, IntersectionObserver, location, matchMedia, URL, vegaEmbed, window */
// A classic script, since browsers refuse modules on a page opened from disk. Without it, the
// pages still show every figure as an image.

const assets = document.currentScript.src;
let vegaLoaded;

function loadScript(path) {
  return new Promise((resolve, reject) => {
    const script = document.createElement("script");
    Object.assign(script, { src: new URL(path, assets), async: false });
    script.onload = resolve;
    script.onerror = reject;
    document.head.append(script);
  });
}

/** Replaces a figure's image by the live plot. If that fails, the image stays. */
async function enliven(figure) {
  vegaLoaded ??= Promise.all([
    ...["vega", "vega-lite", "vega-embed"].map((name) => loadScript(`vega/${name}.min.js`)),
    // Vega measures text as it lays a plot out.
    document.fonts.load('11px "DejaVu Sans"'),
  ]);
  await vegaLoaded;
  const plot = figure.querySelector(".plot");
  const { wide, narrow } = JSON.parse(figure.querySelector("script").textContent);
  const spec = plot.clientWidth < 480 ? narrow : wide;
  // The specs are valid for both versions 5 and 6; naming either draws a warning from the other.
  delete spec.$schema;
  const holder = document.createElement("div");
  // With `ast`, the expressions in a spec are interpreted, and never become code.
  await vegaEmbed(holder, spec, { mode: "vega-lite", renderer: "svg", actions: false, ast: true });
  plot.replaceChildren(holder);
}

function watchFigures() {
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

/** Filters the page of claims. The verdict is kept in the address, so that it can be linked to. */
function watchFilter(form) {
  const { verdict, words } = form.elements;
  function apply() {
    const sought = words.value.trim().toLowerCase();
    for (const row of document.querySelectorAll("[data-verdict]")) {
      const chosen = verdict.value === "all" || verdict.value === row.dataset.verdict;
      row.hidden = !chosen || !row.textContent.toLowerCase().includes(sought);
    }
    const isEmpty = (part) => part.querySelector("[data-verdict]:not([hidden])") === null;
    for (const section of document.querySelectorAll(".claims")) section.hidden = isEmpty(section);
    document.querySelector(".none").hidden = !isEmpty(document);
  }
  function follow() {
    verdict.value = location.hash.slice(1) || "all";
    apply();
  }
  form.addEventListener("input", () => {
    window.history.replaceState(null, "", `#${verdict.value}`);
    apply();
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  window.addEventListener("hashchange", follow);
  follow();
}

watchFigures();
document.querySelectorAll(".filter").forEach(watchFilter);
document.querySelectorAll(".contents").forEach((contents) => {
  contents.open = matchMedia("(min-width: 66rem)").matches;
});
