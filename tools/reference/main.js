// Writes the reference of the API and of the commands: npm run reference
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { readApi } from "./api.js";
import { API_FOLDER, referencePages } from "./pages.js";

const pages = await referencePages(readApi());
rmSync(API_FOLDER, { recursive: true, force: true });
mkdirSync(API_FOLDER, { recursive: true });
for (const [path, text] of pages) writeFileSync(path, text);
