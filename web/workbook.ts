/** The workbook: a page with no notebook of its own, which opens the file that a student chooses. */
import { decodeText, formatNotebook } from "../lib/notebook/document/format.js";
import { parseNotebook, type Notebook } from "../lib/notebook/document/format.js";
import { liveCellHtml } from "../lib/notebook/document/live.js";
import { isRecord, messageOf, quote } from "../lib/support/checks.js";
import { LimitError } from "../lib/support/limit-error.js";
import { sha256 } from "#platform";
import { find, fromHtml } from "./dom.js";
import { watchActions } from "./page/actions.js";
import { LiveNotebook } from "./page/notebook.js";
import { draftsOf } from "./page/store.js";
import { storageKey } from "./parts.js";

const LARGEST_FILE = 20e6;
const MOST_CELLS = 2000;
/** The tab remembers which file it has open, so that a reload comes back to it. */
const OPEN_FILE = storageKey(`open:${location.pathname}`);

interface Chosen {
  name: string;
  text: string;
}

function read({ name, text }: Chosen, assignment: string): Notebook {
  const notebook = parseNotebook(text, name);
  const { length } = notebook.cells;
  if (length === 0) throw new Error(`${name} has no cells. Ask for the file again.`);
  if (length > MOST_CELLS) throw new LimitError(`${name} has over ${MOST_CELLS} cells.`);
  const { queuebook, kernelspec } = notebook.metadata;
  const own = isRecord(queuebook) ? queuebook.assignment : undefined;
  if (isRecord(own) && own.name !== assignment) {
    throw new Error(`${name} belongs to another assignment, ${quote(own.name)}. Use its workbook.`);
  }
  const language = isRecord(kernelspec) ? kernelspec.language : undefined;
  if (typeof language === "string" && !/^(type|java)script$/i.test(language)) {
    throw new Error(`${name} is a ${language} notebook; this page runs TypeScript only.`);
  }
  // Writing it gives each cell an id of its own.
  return parseNotebook(formatNotebook(notebook), name);
}

/** Outputs could fill the tab's storage, and can be made again. */
function remember(name: string, { cells, metadata }: Notebook): void {
  const bare = cells.map((cell) => ({ ...cell, outputs: [], execution_count: null }));
  try {
    sessionStorage.removeItem(OPEN_FILE);
    const text = formatNotebook({ cells: bare, metadata });
    sessionStorage.setItem(OPEN_FILE, JSON.stringify({ name, text }));
  } catch {
    // The student chooses the file again, and its edits come back with it.
  }
}

function remembered(): Chosen | null {
  try {
    return JSON.parse(sessionStorage.getItem(OPEN_FILE) ?? "null");
  } catch {
    return null;
  }
}

export function startWorkbook(main: HTMLElement): void {
  const input = find<HTMLInputElement>("input[type=file]");
  let live: LiveNotebook | undefined;

  function open(chosen: Chosen): void {
    const notebook = read(chosen, String(main.dataset.assignment));
    const { cells, metadata } = notebook;
    if (live?.store.isAtRisk && !confirm("Your edits are not stored. Open another file?")) return;
    const elements = cells.map((cell) =>
      fromHtml(liveCellHtml(cell, cells, { renderSpecial: () => "" })),
    );
    remember(chosen.name, notebook);
    live?.close();
    find("[data-cells]").replaceChildren(...elements);
    live = new LiveNotebook(notebook, {
      // A mail program may have added to the name.
      fileName: `${chosen.name.replace(/(\.ipynb)?(\.json|\.txt)?$/i, "")}.ipynb`,
      storeAs: sha256(JSON.stringify([draftsOf(cells), metadata])),
      isLinked: false,
    });
    find(".toolbar").hidden = false;
    find(".welcome").hidden = true;
    find(".file-name").textContent = document.title = chosen.name;
  }

  async function attempt(choose: () => Promise<Chosen | null>): Promise<void> {
    const problem = find(".problem");
    try {
      const chosen = await choose();
      if (chosen) open(chosen);
      problem.textContent = "";
    } catch (error) {
      problem.textContent = messageOf(error);
      problem.scrollIntoView({ block: "center" });
    }
  }

  const openFile = (file: File | undefined): Promise<void> =>
    attempt(async () => {
      if (!file) return null;
      const { name, size } = file;
      if (size > LARGEST_FILE) {
        throw new LimitError(`${name} is over the limit of ${LARGEST_FILE / 1e6} MB.`);
      }
      if (!/\.(ipynb|json|txt)$/i.test(name)) {
        throw new Error(`${name} is not a notebook. Choose the file whose name ends in .ipynb.`);
      }
      return { name, text: decodeText(new Uint8Array(await file.arrayBuffer()), name) };
    });

  // Emptied, the input will take the same file again.
  input.addEventListener("change", () => openFile(input.files?.[0]).then(() => (input.value = "")));
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void openFile(file);
  });
  watchActions(main, (action) => live?.act(action));
  void attempt(async () => remembered());
}
