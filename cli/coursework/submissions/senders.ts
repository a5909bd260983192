/** Whose each file is. A platform's word outranks a folder, a file's name and what is inside it. */

import { quote } from "../../../lib/support/checks.js";
import { Directory } from "../directory.js";
import type { Key, Student } from "../key.js";
import type { Sender } from "../platforms/naming.js";
import type { Person } from "../roster.js";
import { isAttempt, type Received } from "./received.js";

/** Fewer digits than this, in a name such as homework_3_2026_final, are not taken for Canvas's ids. */
const FEWEST_CANVAS_DIGITS = 7;

/** A folder with more students' handouts than this is the class's, whatever number is in its name. */
const MOST_HANDOUTS_OF_ONE = 2;

export interface Claim extends Received {
  /** The id of the student who sent it, if that is known. */
  owner?: string;
  /** The ids of those whose it may be instead. */
  suspects: string[];
  /** Why it has no owner, or why it has suspects too. */
  cause?: string;
  sender?: Sender;
  /** Whether it lies in a folder that is named after its owner. */
  inOwnFolder?: boolean;
}

type Verdict = Omit<Claim, keyof Received>;

const idsOf = (people: readonly Person[]): string[] => [...new Set(people.map(({ id }) => id))];

/** A file's name without its extension, or the "(1)" that a second download adds. */
function stemOf(name: string): string {
  return name.replace(/( ?\(\d+\))?(\.ipynb)?( ?\(\d+\))?(\.json|\.txt|\.zip)?$/i, "");
}

function isCanvasByChance({ platform, accounts, attempt }: Sender): boolean {
  return platform === "canvas" && `${accounts[0]}${attempt}`.length < FEWEST_CANVAS_DIGITS;
}

class Attribution {
  private readonly directory: Directory<Student>;
  /** The platform whose own ids the roster holds. */
  private readonly listed: string | undefined;
  /** Moodle numbers its participants afresh for each assignment. */
  readonly isWorksheetStale: boolean;
  /** For each folder or zip, whose handouts lie below it. */
  private readonly handoutsIn = new Map<string, Set<string>>();

  constructor(
    private readonly key: Key,
    files: readonly Received[],
  ) {
    this.directory = new Directory(key.students);
    for (const { file, carries } of files) {
      for (const { index } of carries ? file.matchAll(/\//g) : []) {
        const folder = file.slice(0, index);
        this.handoutsIn.set(folder, (this.handoutsIn.get(folder) ?? new Set()).add(carries ?? ""));
      }
    }
    const participants = files
      .flatMap(({ readings }) => readings.filter(({ platform }) => platform === "moodle"))
      .flatMap(({ accounts }) => accounts);
    this.isWorksheetStale =
      key.roster?.worksheet !== undefined &&
      new Set(participants).size > 1 &&
      participants.every((number) => this.directory.withAccount(number).length === 0);
    const hasAccounts = key.students.some(({ account }) => account) && !this.isWorksheetStale;
    this.listed = hasAccounts ? key.roster?.platform : undefined;
  }

  private matches({ platform, accounts, name }: Sender): { byId: string[]; byName: string[] } {
    const { directory } = this;
    const find = (account: string): Student[] =>
      platform === this.listed ? directory.withAccount(account) : directory.withId(account);
    // Some Moodle sites show a username or an email address as the name.
    const named = [
      ...directory.withName(name),
      ...(platform === "moodle" ? directory.withId(name) : []),
    ];
    return { byId: idsOf(accounts.flatMap(find)), byName: idsOf(named) };
  }

  /** A teacher's folder or a student's own name for a file can look like Canvas's by chance. */
  private senderOf({ readings, file }: Received): Sender | undefined {
    const isKnown = (sender: Sender): boolean => {
      const { byId, byName } = this.matches(sender);
      const isListed = byId.length > 0 && (this.listed === "canvas" || !isCanvasByChance(sender));
      return isListed || byName.length > 0;
    };
    const isPlausible = (sender: Sender): boolean => {
      const part = file.slice(sender.download.length).replace(/^\//, "");
      const isFolder = /^[^/]*(?<!\.zip)\//i.test(part);
      const isAlone = readings.length === 1 || !part.includes("/");
      return isAlone && !isFolder && !isCanvasByChance(sender);
    };
    const other = readings.find(({ platform }) => platform !== "canvas");
    const outer = readings.slice(0, other ? readings.indexOf(other) : undefined);
    return outer.find(isKnown) ?? other ?? outer.find(isPlausible);
  }

  private byPlatform(sender: Sender, carried: string[]): Verdict {
    const { byId, byName } = this.matches(sender);
    const isListed = sender.platform === this.listed;
    const owned = (owner: string): Verdict => ({ owner, suspects: [], sender });
    const doubted = (suspects: string[], cause: string): Verdict => ({
      suspects: [...new Set(suspects)],
      cause: `it was sent by ${quote(sender.label)}, ${cause}`,
      sender,
    });
    const both = byId.filter((id) => byName.includes(id));
    if (both.length === 1) return owned(both[0]);
    // Moodle's number may be a group's, and it is nobody's student id.
    const isMoodle = sender.platform === "moodle";
    if (byId.length === 1 && isListed && !isMoodle) return owned(byId[0]);
    if (byId.length === 1 && byName.length === 0) {
      if (isListed || !isMoodle || byId[0] === carried[0]) return owned(byId[0]);
    }
    if (byName.length === 1 && !isListed && (isMoodle || byId.length === 0))
      return owned(byName[0]);
    const fitting = isMoodle && !isListed ? byName : [...byId, ...byName];
    if (new Set(fitting).size > 1) return doubted(fitting, "which fits more than one student");
    if (fitting.length > 0) return doubted(fitting, "but the roster gives that name another id");

    // A name that is only alike may be another person's. An id beside the name is enough.
    const mentions = this.directory.mentionedIn(sender.name);
    const alike = idsOf([...this.directory.resembling(sender.name), ...mentions.flat()]);
    if (!isListed && mentions.length > 1 && alike.length === 1) return owned(alike[0]);
    return doubted([...alike, ...byId, ...carried], "whom the roster does not name");
  }

  /** For each student that a file's or folder's name speaks of, those whom it could mean. */
  private named(part: string): string[][] {
    const text = stemOf(part).toLowerCase().replace(`${this.key.name.toLowerCase()}-`, "");
    const exact = [this.directory.withId(text), this.directory.withName(text)].find(
      (s) => s.length,
    );
    return (exact ? [exact] : this.directory.mentionedIn(text)).map(idsOf);
  }

  /** The folder decides, then the file's name, then the notebook: a copied file is its sender's. */
  private byPath({ file }: Received, carried: string[]): Verdict {
    const parts = file.split("/");
    for (const [index, part] of parts.entries()) {
      const mentions = this.named(part);
      const handouts = this.handoutsIn.get(parts.slice(0, index + 1).join("/"));
      if (mentions.length === 0 || (handouts?.size ?? 0) > MOST_HANDOUTS_OF_ONE) continue;
      const all = [...new Set(mentions.flat())];
      const inOwnFolder = index < parts.length - 1;
      let common = all.filter((id) => mentions.every((ids) => ids.includes(id)));
      if (!inOwnFolder && common.includes(carried[0])) common = carried;
      if (common.length !== 1) {
        return { suspects: all, cause: `${quote(part)} fits more than one student` };
      }
      const [owner] = common;
      const suspects = inOwnFolder ? [] : carried.filter((id) => id !== owner);
      return { owner, suspects, cause: `it is named after ${quote(owner)}`, inOwnFolder };
    }
    return { owner: carried[0], suspects: [] };
  }

  claim(received: Received): Claim {
    const { carries, file } = received;
    const carried = idsOf(this.key.students.filter(({ id }) => id === carries));
    const sender = this.senderOf(received);
    if (sender) {
      const guess = carried.length ? carried : this.named(file.replace(/.*\//, "")).flat();
      const verdict = this.byPlatform(sender, carried);
      const isLost = verdict.owner === undefined && verdict.suspects.length === 0;
      return { ...received, ...verdict, suspects: isLost ? guess : verdict.suspects };
    }
    const cause = carries ? `${quote(carries)} is not on the roster` : "its student is unknown";
    return { ...received, cause, ...this.byPath(received, carried) };
  }
}

export interface Claims {
  /** One for each row of the gradebook. */
  people: Person[];
  claims: Claim[];
  notes: string[];
}

/**
 * Without a roster, each sender, folder or file is a student, named after it. `marked` holds the
 * ids that have been marked before, which keep their rows.
 */
function claimsByName(files: readonly Received[], marked: ReadonlySet<string>): Claims {
  const attempts = files.filter(isAttempt);
  const inOneFolder = new Set(attempts.map(({ file }) => file.split("/")[0])).size === 1;
  const nameOf = ({ file }: Received): string => {
    const parts = file.split("/");
    const name = parts[inOneFolder && parts.length > 1 && attempts.length > 1 ? 1 : 0];
    return name.replace(/\.(ipynb|zip)$/i, "");
  };
  const senderOf = ({ readings }: Received): Sender | undefined =>
    readings.find(({ platform }) => platform !== "canvas") ??
    readings.findLast((sender) => sender.name !== "" && !isCanvasByChance(sender));
  const kept = new Map(
    attempts.filter((f) => marked.has(nameOf(f))).map((f) => [senderOf(f)?.label, nameOf(f)]),
  );
  const claims = files.map((received): Claim => {
    const sender = senderOf(received);
    if (!isAttempt(received)) return { ...received, suspects: [], sender };
    const owner = sender ? (kept.get(sender.label) ?? sender.label) : nameOf(received);
    return { ...received, owner, suspects: [], sender };
  });
  const ids = new Set(claims.flatMap(({ owner }) => owner ?? []));
  return { people: [...ids].map((id) => ({ id, name: "" })), claims, notes: [] };
}

export function claimAll(
  files: readonly Received[],
  key: Key,
  marked: ReadonlySet<string>,
): Claims {
  if (key.secret === undefined) return claimsByName(files, marked);
  const attribution = new Attribution(key, files);
  const stale =
    "The roster is the grading worksheet of another Moodle assignment, so senders were matched by " +
    "name, and Moodle will not take upload.csv. Run assign again with this assignment's worksheet.";
  return {
    people: key.students,
    claims: files.map((received) => attribution.claim(received)),
    notes: attribution.isWorksheetStale ? [stale] : [],
  };
}
