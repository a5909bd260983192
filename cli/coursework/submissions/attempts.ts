/** Which of one student's files is marked. */

import type { Doubt } from "../marking.js";
import { isAttempt } from "./received.js";
import type { Claim } from "./senders.js";

/** Files that were copied or unzipped together differ in time by less than this. */
const CLEARLY_LATER_MS = 60_000;

export interface Choice {
  /** Undefined if there is no file, or no way to choose. */
  chosen?: Claim;
  doubts: Doubt[];
}

const isNewer = (a: Claim, b: Claim): boolean => a.modified - b.modified > CLEARLY_LATER_MS;

/** A folder below Moodle's may be a student's zip that was unpacked, with their own clock's times. */
function hasTimeOfDownload({ file, sender }: Claim): boolean {
  const below = file.slice(sender?.download.length).replace(/^\//, "");
  return below.split(/\.zip\//i)[0].split("/").length <= 2;
}

/** Whether `a` is known to be a later attempt than `b`. */
function supersedes(a: Claim, b: Claim, all: readonly Claim[]): boolean {
  const [later, earlier] = [a.sender, b.sender];
  if (!later || !earlier)
    return !!a.inOwnFolder && !!b.inOwnFolder && isAttempt(a) && isNewer(a, b);
  if (later.platform !== earlier.platform || later.label !== earlier.label) return false;
  const isHigher = Number(later.attempt) > Number(earlier.attempt);
  if (later.platform === "blackboard") return isHigher;
  // A download from Moodle or Canvas holds only the last attempt, which may have several files.
  const isStillThere = all.some(
    ({ sender, content }) => sender?.download === later.download && content === b.content,
  );
  if (isStillThere) return false;
  // A file that is handed in again keeps its old number on Canvas, so the times must not disagree.
  if (later.platform === "canvas") return isHigher && !isNewer(b, a);
  return isNewer(a, b) && hasTimeOfDownload(b);
}

export const namesOf = (files: readonly Claim[]): string =>
  files.map(({ file }) => file).join(", ");

export function distinct(files: readonly Claim[]): Claim[] {
  return [...new Map(files.map((claim) => [claim.content, claim])).values()];
}

export function chooseAttempt(files: readonly Claim[], hasWork: (claim: Claim) => boolean): Choice {
  const readable = files.filter(({ cells }) => cells);
  if (readable.length === 0 || files.length === 1) {
    return { chosen: files.find(isAttempt) ?? files[0], doubts: [] };
  }
  const lastOf = (some: readonly Claim[]): Claim[] =>
    some.filter((b) => !some.some((a) => supersedes(a, b, files)));
  const last = lastOf(readable);
  const worked = distinct(last.filter(hasWork)).sort((a, b) => b.modified - a.modified);
  if (worked.length > 1) {
    const text = `Nothing tells which of these to mark: ${namesOf(worked)}.`;
    // Without a platform the newer may be a classmate's copy, so it is marked but not trusted.
    const hasNewest = worked.every(({ sender }) => !sender) && isNewer(worked[0], worked[1]);
    return { chosen: hasNewest ? worked[0] : undefined, doubts: [{ label: "which file", text }] };
  }
  const chosen = worked[0] ?? last.find(({ carries, owner }) => carries === owner) ?? last[0];
  const broken = lastOf(files).filter(
    (other) => !other.cells && (isAttempt(other) || supersedes(other, chosen, files)),
  );
  const lost = worked.length === 0 ? readable.filter(hasWork) : [];
  const rivals = last.filter(
    ({ sender, content }) =>
      sender && sender.label !== chosen.sender?.label && content !== chosen.content,
  );
  const texts = [
    rivals.length > 0 && `${chosen.file} and ${namesOf(rivals)} have different senders.`,
    broken.length > 0 && `${namesOf(broken)} cannot be read, and may be the last attempt.`,
    lost.length > 0 && `The last attempt is blank, but there is work in ${namesOf(lost)}.`,
  ];
  return {
    chosen,
    doubts: texts.flatMap((text) => (text ? [{ label: "which file", text }] : [])),
  };
}
