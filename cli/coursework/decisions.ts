/**
 * What the teacher has decided about a student. It is read from the gradebook, by comparing a row
 * with what `grade` wrote there. Each row carries its version, so this holds even for a gradebook
 * that stayed open in a spreadsheet while the class was marked again.
 */

import { sum } from "d3-array";
import { quote } from "../../lib/support/checks.js";

/** A row as the teacher left it. What is undefined has lost its column. */
export interface Row {
  /** The file and line, for a message. */
  place: string;
  total?: string;
  /** By exercise name; null where the cell is empty. */
  points: Map<string, number | null>;
  /** By heading: the comment, and any column that the teacher added. */
  extras: Map<string, string>;
  file?: string;
  settled?: boolean;
  version?: number;
}

/** A row as `grade` wrote it. The lists are pairs of an exercise's name and a value. */
export interface Written {
  computed: [string, number | null][];
  typed: [string, number][];
  /** The digest of each answer. */
  answers: [string, string][];
  /** The digest of the answer that each typed mark was given for. */
  typedFor: [string, string][];
  file?: string;
  /** The contents of the files that were, or may have been, the student's. */
  contents?: string[];
  chosen?: string;
  settled?: boolean;
  seen?: string[];
}

export interface History {
  versions: Written[];
  /** The last version that is known to have reached the gradebook. */
  current?: number;
}

export interface Decisions {
  typed: Map<string, number>;
  typedFor: Map<string, string>;
  /** What was typed in the column of files. */
  chosen?: string;
  settled: boolean;
  /** The contents of the files that there were when a file was chosen or the row settled. */
  seen?: string[];
}

const plain = (file = ""): string => file.replace(/\s+/g, " ").trim();

/** A typed total, such as one less a penalty, would be replaced by the sum and never uploaded. */
function checkTotal({ total, points, place }: Row, shown: Map<string, number | null>): void {
  if (!total) return;
  const typed = Number(total.normalize("NFKC").replace(",", "."));
  if ([shown, points].some((marks) => Math.abs(typed - sum(marks.values())) < 0.01)) return;
  throw new Error(
    `${place}: the total is ${quote(total)}, which is not the sum of the marks. Clear it, and change an exercise's mark instead.`,
  );
}

/** `now` holds today's marks, which stand in for those written if there is no record of them. */
export function decisionsIn(
  row: Row | undefined,
  { versions, current = -1 }: History = { versions: [] },
  now: [string, number | null][] = [],
): Decisions {
  const version = row?.version !== undefined && versions[row.version] ? row.version : current;
  const blank: Written = { computed: now, typed: [], answers: [], typedFor: [] };
  const written = versions[version] ?? blank;
  const latest = versions[Math.max(version, current)] ?? blank;
  const { chosen, settled = false, seen } = latest;
  const [typed, typedFor] = [new Map(latest.typed), new Map(latest.typedFor)];
  const decisions = { typed, typedFor, chosen, settled, seen };
  if (!row) return decisions;

  const [computed, answers] = [new Map(written.computed), new Map(written.answers)];
  const shown = new Map([...written.computed, ...written.typed]);
  if (written !== blank)
    checkTotal(row, new Map([...shown].filter(([name]) => computed.has(name))));
  const giveFor = (name: string): void => {
    const answer = answers.get(name);
    if (answer === undefined) typedFor.delete(name);
    else typedFor.set(name, answer);
  };
  for (const [name, mark] of row.points) {
    if (mark === (shown.get(name) ?? null)) continue;
    if (mark === null || mark === computed.get(name)) typed.delete(name);
    else typed.set(name, mark);
    giveFor(name);
  }
  const hasFiles = row.file !== undefined && written.file !== undefined;
  if (hasFiles && plain(row.file) !== plain(written.file)) {
    Object.assign(decisions, {
      chosen: row.file || undefined,
      settled: false,
      seen: written.contents,
    });
  }
  if (row.settled !== undefined && row.settled !== (written.settled ?? false)) {
    Object.assign(decisions, { settled: row.settled, seen: written.contents });
    if (row.settled) for (const name of typed.keys()) giveFor(name);
  }
  return decisions;
}
