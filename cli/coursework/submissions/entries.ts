/** For each student, the file to mark, and whatever about it the teacher must settle. */

import { group } from "d3-array";
import { quote } from "../../../lib/support/checks.js";
import type { Cell } from "../../notebooks/format.js";
import { Comparison } from "../comparison.js";
import { fileStem, type Key, type Student } from "../key.js";
import type { Doubt } from "../marking.js";
import { sendersIn, type Sender } from "../platforms/naming.js";
import type { Person } from "../roster.js";
import { chooseAttempt, distinct, namesOf, type Choice } from "./attempts.js";
import { isZip } from "./files.js";
import { isAttempt, isWorkbook, receiveAll } from "./received.js";
import { claimAll, type Claim, type Claims } from "./senders.js";

/** Typed in the gradebook's column of files, it says that none of them is this student's. */
export const NO_FILE = "none";

/** One row of the gradebook. */
export interface Entry extends Person {
  student: Student;
  file?: string;
  cells?: Cell[];
  /** Whose handout the file began as, which is someone else's if it was copied. */
  handedTo: Student;
  /** The student's own address on the platform, if the file shows it. */
  sender?: Sender;
  /** The digest of the work in the file. */
  content?: string;
  /** The same for all the files that are or may be theirs. */
  contents: string[];
  /** What they sent beside a notebook, such as a PDF or a photograph. */
  enclosures: string[];
  /** Whether there are files, but no way to choose among them. */
  undecided: boolean;
  notes: string[];
  doubts: Doubt[];
}

/** `marked` holds the ids of the students who have been marked before. */
export function findSubmissions(folder: string, key: Key, marked: ReadonlySet<string>): Claims {
  const files = receiveAll(folder, key);
  if (files.length === 0) {
    throw new Error(`${folder} is empty. Put the students' notebooks, or the zip of them, there.`);
  }
  const found = claimAll(files, key, marked);
  // It may hold the whole class, who would all seem to be missing.
  const isAll = files.every(({ cells }) => !cells) || key.secret === undefined;
  const shut = found.claims.find(
    ({ file, owner, sender }) => isZip(file) && !file.includes("/") && !sender && (isAll || !owner),
  );
  if (shut?.problem) throw shut.problem;
  return found;
}

/** The files that a teacher means by a path, or by any part of one. */
function filesCalled(text: string, own: readonly Claim[], all: readonly Claim[]): Claim[] {
  const wanted = text.replaceAll("\\", "/").replace(/^(.*\/)?submitted\//, "");
  // A later download holds the same file under another name of its own.
  const part = wanted.slice(sendersIn(wanted).at(0)?.download.length).replace(/^\//, "");
  const holds = (claim: Claim): boolean =>
    isAttempt(claim) && claim.file.toLowerCase().includes(part.toLowerCase());
  const tries = [all.filter(({ file }) => file === wanted), own.filter(holds), all.filter(holds)];
  return distinct(tries.find((found) => found.length > 0) ?? []);
}

function asTyped(text: string, found: readonly Claim[]): Choice {
  if (text.toLowerCase() === NO_FILE || found.length === 1) return { chosen: found[0], doubts: [] };
  const fault = found.length === 0 ? "matches no file" : `could be ${namesOf(found)}`;
  return { doubts: [{ label: "which file", text: `${quote(text)} in the gradebook ${fault}.` }] };
}

function whose(claims: readonly Claim[]): Doubt[] {
  return claims.map(({ file, cause }) => ({
    label: "whose file",
    text: `${file} may be theirs: ${cause}.`,
  }));
}

function notesOn(chosen: Claim | undefined, own: readonly Claim[], stem: string): string[] {
  const others = own.filter((claim) => claim !== chosen && claim.content !== chosen?.content);
  const { problem, file, sender, cells } = chosen ?? {};
  return [
    problem?.message,
    ...others.map(
      (other) =>
        other.problem?.message ?? (file && `${other.file} is also theirs; ${file} was marked.`),
    ),
    cells && !sender && !file?.endsWith(`${stem}.ipynb`) && `The file was renamed to ${file}.`,
  ].filter((note) => typeof note === "string");
}

/**
 * An entry for every student, and a note on each file that is nobody's. `typed` holds, by id, what
 * the teacher has typed in the gradebook's column of files.
 */
export function entriesOf(
  { people, claims }: Claims,
  key: Key,
  typed: ReadonlyMap<string, string | undefined>,
): { entries: Entry[]; strays: string[] } {
  const students = new Map(key.students.map((student) => [student.id, student]));
  const owned = group(claims, ({ owner }) => owner);
  const doubted = claims.filter((claim) => claim.suspects.length > 0 && isAttempt(claim));
  const ownOf = (id: string): Claim[] => owned.get(id) ?? [];
  const suspectedOf = (id: string): Claim[] => doubted.filter((c) => c.suspects.includes(id));
  const picks = new Map(
    people.flatMap(({ id }): [string, Choice][] => {
      const text = typed.get(id);
      if (text === undefined) return [];
      const near = [...ownOf(id), ...suspectedOf(id)];
      const found = text.toLowerCase() === NO_FILE ? [] : filesCalled(text, near, claims);
      return [[id, asTyped(text, found)]];
    }),
  );
  const takersOf = (claim: Claim): string[] =>
    [...picks].flatMap(([id, { chosen }]) => {
      const isSameSender = claim.sender && chosen?.sender?.label === claim.sender.label;
      return chosen === claim || isSameSender ? [id] : [];
    });

  function choose(id: string, student: Student): Choice {
    const own = ownOf(id);
    const hasWork = ({ cells = [], carries = "" }: Claim): boolean =>
      new Comparison(key, students.get(carries) ?? student, cells).hasWork();
    // A platform gives each student one name, so a student found under one is not also another.
    const isRuledOut = ({ owner, sender }: Claim): boolean =>
      owner === undefined
        ? sender !== undefined && own.some((each) => each.sender?.platform === sender.platform)
        : own.length > 0;
    const maybe = suspectedOf(id).filter((c) => !isRuledOut(c) && takersOf(c).length === 0);
    if (own.length === 0 && maybe.length === 1) {
      // It is marked, for the teacher to confirm, if it can be nobody else's.
      const [{ owner, suspects }] = maybe;
      const isAlone = owner === undefined && suspects.every((s) => s === id || picks.has(s));
      return { chosen: isAlone ? maybe[0] : undefined, doubts: whose(maybe) };
    }
    const { chosen, doubts } = chooseAttempt(own, hasWork);
    const shared = (chosen ? takersOf(chosen) : []).map((taker) => ({
      label: "whose file",
      text: `${chosen?.file} is theirs, but the gradebook gives it to ${quote(taker)} too.`,
    }));
    return { chosen, doubts: [...doubts, ...whose(maybe), ...shared] };
  }

  const used = new Set<Claim | undefined>();
  const entries = people.map(({ id, name }): Entry => {
    const student = students.get(id) ?? key.students[0];
    const { chosen, doubts } = picks.get(id) ?? choose(id, student);
    const { file, cells, content, carries, owner } = chosen ?? {};
    used.add(chosen);
    const undecided = !chosen && doubts.length > 0;
    const notes = notesOn(chosen, ownOf(id), student.id === "" ? id : fileStem(key, id));
    if (!chosen && !undecided) notes.unshift("Nothing was handed in.");
    if (cells && student.id !== "" && carries !== undefined && carries !== id) {
      const text = `${file} is the copy that was handed to ${quote(carries)}.`;
      doubts.push({ label: "a copy of another handout", text });
    }
    const isAlone = owner === undefined ? chosen && takersOf(chosen).length < 2 : owner === id;
    const near = [...ownOf(id), ...suspectedOf(id), ...(chosen ? [chosen] : [])];
    // A sender whom the roster does not name exactly may have sent a PDF too.
    const beside = (owned.get(undefined) ?? []).filter(
      ({ sender }) => sender && sender.label === chosen?.sender?.label,
    );
    return {
      ...{ id, name, student, file, cells, content, undecided, notes, doubts },
      handedTo: students.get(carries ?? id) ?? student,
      enclosures: [...ownOf(id), ...beside]
        .filter((c) => !isAttempt(c) && !isWorkbook(c.file))
        .map((c) => c.file),
      sender: chosen && isAlone ? chosen.sender : undefined,
      contents: [...new Set(near.map(({ content }) => content))],
    };
  });
  const strays = (owned.get(undefined) ?? [])
    .filter((claim) => !used.has(claim) && takersOf(claim).length === 0)
    .map(({ file, problem, cause }) => problem?.message ?? `${file} was not marked: ${cause}.`);
  return { entries, strays };
}
