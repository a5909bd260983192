/** Writes all that `grade` makes, in an order that can be cut short anywhere without loss. */

import { rmSync } from "node:fs";
import { join } from "node:path";
import { isEdited } from "../../lib/node/edit-guard.js";
import { digest, writeAtomic } from "../../lib/node/files.js";
import { messageOf } from "../../lib/support/checks.js";
import { formatGradebook, type Gradebook } from "./gradebook.js";
import { fileStem, type Key } from "./key.js";
import type { Ledger } from "./ledger.js";
import { feedbackPage, reportPage } from "./pages.js";
import { feedbackZip } from "./platforms/parcels.js";
import { uploadSheet, type Target } from "./platforms/upload.js";
import { writtenOf, type Result } from "./results.js";
import { saving } from "./saving.js";

export interface Graded {
  key: Key;
  results: Result[];
  /** One for each result; "" if its marking must not be used again. */
  fingerprints: string[];
  book: Gradebook;
  target: Target;
  /** What is out of the ordinary. */
  lines: string[];
}

/** Returns the names of what it wrote. A file that cannot be written does not stop the others. */
export function publish(folder: string, ledger: Ledger, graded: Graded): string[] {
  const { key, results, fingerprints, book, target, lines } = graded;
  const versions = results.map((result, index) =>
    ledger.draft(result.id, fingerprints[index], result.marking, writtenOf(result, key.exercises)),
  );
  const [sheet, zip] = [uploadSheet(key, results, target), feedbackZip(key, results)];
  const isUploadOurs = !isEdited(join(folder, "upload.csv"), digest(sheet), ...ledger.uploads);
  ledger.uploads = [...new Set([...ledger.uploads, digest(sheet)])];
  // The gradebook can be read only beside a record of what was written in it.
  ledger.save();

  const faults: string[] = [];
  const write = (name: string, content: string | Uint8Array | undefined): boolean => {
    const path = join(folder, name);
    try {
      saving(path, () => (content ? writeAtomic(path, content) : rmSync(path, { force: true })));
      return true;
    } catch (error) {
      faults.push(messageOf(error));
      return false;
    }
  };
  if (write("gradebook.csv", formatGradebook(key.exercises, results, versions, book))) {
    ledger.confirm(results.map(({ id }) => id));
    ledger.save();
  }
  if (isUploadOurs) write("upload.csv", sheet);
  else {
    faults.push(
      `${join(folder, "upload.csv")} has been edited, so it was not replaced and may be out of date. Move it away, and run grade again.`,
    );
  }
  write("feedback.zip", zip);
  write("report.html", reportPage(key, results, lines));
  for (const result of results) {
    write(join("feedback", `${fileStem(key, result.id)}.html`), feedbackPage(key, result));
  }
  const more = faults.length > 3 ? [`${faults.length - 3} more files could not be written.`] : [];
  if (faults.length > 0) throw new Error([...faults.slice(0, 3), ...more].join("\n"));
  return [
    "gradebook.csv",
    "upload.csv",
    "report.html",
    "feedback",
    ...(zip ? ["feedback.zip"] : []),
  ];
}
