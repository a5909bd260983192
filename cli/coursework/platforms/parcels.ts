/** Zips from which a platform gives each student a file. */

import { strToU8, zipSync } from "fflate";
import { formatNotebook } from "../../notebooks/format.js";
import { feedbackNotebook } from "../feedback-notebook.js";
import { handout } from "../handout.js";
import { fileStem, type Key } from "../key.js";
import { feedbackPage } from "../pages.js";
import { isFinished, type Result } from "../results.js";
import { moodleFileName } from "./naming.js";

type Parcel = [name: string, text: string];

/** With a fixed date, so that the same files give the same zip. */
function zipOf(parcels: readonly Parcel[]): Uint8Array | undefined {
  if (parcels.length === 0) return undefined;
  const files = Object.fromEntries(parcels.map(([name, text]) => [name, strToU8(text)]));
  return zipSync(files, { mtime: new Date(2000, 0, 1, 12) });
}

/** Only Moodle takes files for students who have handed nothing in. */
export function handoutZip(key: Key): Uint8Array | undefined {
  if (!key.roster?.worksheet) return undefined;
  return zipOf(
    key.students.map((student) => [
      moodleFileName(student.name, student.account ?? "", `${fileStem(key, student.id)}.ipynb`),
      formatNotebook(handout(key, student)),
    ]),
  );
}

function feedbackParcel(key: Key, result: Result): Parcel[] {
  const { sender, student, file = "" } = result;
  const name = file.slice(file.lastIndexOf("/") + 1);
  // Canvas names the feedback after the file that it answers, so that must be a notebook too.
  if (sender?.platform === "canvas" && name.startsWith(sender.prefix) && /\.ipynb$/i.test(name)) {
    return [[name, formatNotebook(feedbackNotebook(key, result))]];
  }
  const listed = key.roster?.worksheet && student.account;
  const participant = sender?.platform === "moodle" ? sender.accounts[0] : listed;
  if (!participant) return [];
  const page = moodleFileName(
    sender?.name ?? result.name,
    participant,
    `${key.name}-feedback.html`,
  );
  return [[page, feedbackPage(key, result)]];
}

/** For the finished rows whose address on Moodle or Canvas is known. */
export function feedbackZip(key: Key, results: readonly Result[]): Uint8Array | undefined {
  const due = results.filter((result) => isFinished(result, key.exercises));
  return zipOf(due.flatMap((result) => feedbackParcel(key, result)));
}
