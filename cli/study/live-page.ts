/** What `lab` opens when there is no Jupyter. */
import { spawn } from "node:child_process";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../lib/support/checks.js";
import { notebooksIn, type NotebookFiles } from "../notebooks/locate.js";
import { readSource } from "../notebooks/source.js";
import { writeChapters } from "../site/build.js";
import { chapterOf, type Chapter } from "../site/chapter.js";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };

async function readChapter(files: NotebookFiles): Promise<Chapter> {
  const { stored, notebook } = readSource(files);
  return chapterOf(files.name, stored ?? notebook, { forPhones: false });
}

/** Opens the first of `notebooks` if it `isNamed`, or else the index of them all. */
export async function openLivePage(notebooks: NotebookFiles[], isNamed: boolean): Promise<void> {
  const [{ name, path, root }] = notebooks;
  // A study's notebooks link to each other. Those in a folder such as Downloads do not.
  const all = dirname(path) === root ? notebooks : notebooksIn(dirname(path));
  const chapters: Chapter[] = [];
  for (const files of all) {
    try {
      chapters.push(await readChapter(files));
    } catch (error) {
      if (all.length === 1 || (isNamed && files.name === name)) throw error;
      console.warn(`warning: ${files.name} is left out. ${messageOf(error)}`);
    }
  }
  // Always the same place, because a browser stores edits by the page's address.
  const folder = join(root, "runs", "live");
  writeChapters(chapters, folder);
  const page = join(folder, isNamed ? join("notebooks", `${name}.html`) : "index.html");
  console.log("Jupyter was not found, so this page runs the cells in your browser:");
  console.log(`  ${pathToFileURL(page).href}`);
  console.log("Edits there do not change your files. Press Download to save them.");
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? "xdg-open");
  spawn(opener, [page], { detached: true, stdio: "ignore" })
    .on("error", () => console.log("No browser could be started. Open that address in one."))
    .unref();
}
