/** All that editing and running a notebook needs, but for the worker and Vega. */
import { parseNotebook } from "../lib/notebook/document/format.js";
import { linksToPages } from "../lib/notebook/document/live.js";
import { LiveNotebook } from "./page/notebook.js";
import { parts } from "./parts.js";
import { startWorkbook } from "./workbook.js";

parts.open = ({ name, text, names }) => {
  const notebook = new LiveNotebook(parseNotebook(text, name), {
    fileName: `${name}.ipynb`,
    storeAs: location.pathname,
    isLinked: true,
    rewriteLink: linksToPages(names),
  });
  return (action) => notebook.act(action);
};

document.querySelectorAll<HTMLElement>("[data-assignment]").forEach(startWorkbook);
