// The generated pages of the manual.
import { format, resolveConfig } from "prettier";
import { apiPages } from "./api-pages.js";
import { commandsPage } from "./commands.js";

export const API_FOLDER = "docs/reference/api";
const NOTICE = "<!-- Written by `npm run reference`. Edit the source, not this file. -->";

/** The text of each page, by its path. `entries` are from `readApi`. */
export async function referencePages(entries) {
  const pages = [...apiPages(entries)].map(([name, text]) => [`${API_FOLDER}/${name}`, text]);
  pages.push(["docs/reference/commands.md", await commandsPage()]);
  const formatted = new Map();
  for (const [filepath, text] of pages) {
    const style = { ...(await resolveConfig(filepath)), filepath };
    formatted.set(filepath, await format(`${NOTICE}\n\n${text}`, style));
  }
  return formatted;
}
