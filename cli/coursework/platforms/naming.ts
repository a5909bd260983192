/**
 * How learning platforms name the files in a download. The patterns follow Moodle's
 * mod/assign/classes/downloader.php and Canvas's lib/content_zipper.rb. Blackboard's source is
 * closed, so its pattern follows the names of real downloads.
 */

export type Platform = "moodle" | "canvas" | "blackboard";

/** What a platform wrote in front of a student's own name for a file. */
export interface Sender {
  platform: Platform;
  /** The folder or zip that holds the whole class's files. */
  download: string;
  /** The same for all of one sender's files. */
  label: string;
  name: string;
  /** The platform's id for the sender. There are several if the prefix can be cut in several ways. */
  accounts: string[];
  /** Larger for a later attempt: Blackboard's time, or Canvas's number for the file. */
  attempt?: number;
  /** The platform's part of the name. */
  prefix: string;
}

type Reading = Omit<Sender, "download">;

/** NAME_PARTICIPANT_assignsubmission_PLUGIN, as a folder or before a file's name. */
function moodle(part: string): Reading | undefined {
  const match = /^(.*?)(?:_(\d+))?_assignsubmission_/.exec(part);
  if (!match) return undefined;
  const [prefix, name, number] = match;
  const accounts = number ? [number] : [];
  return { platform: "moodle", label: [name, ...accounts].join("_"), name, accounts, prefix };
}

/** NAME_LATE_USER_FILE_…, where anonymous marking drops the name and hides the user. */
function canvas(part: string): Reading | undefined {
  const match = /^(?:(\S*?)_)??(?:late_)?(\d+|anon_[a-z\d]+)_(?:(\d+)_|(?:text|link)\.html$)/i.exec(
    part,
  );
  if (!match) return undefined;
  const [prefix, name = "", user, file] = match;
  const [label, attempt] = [name ? `${name}_${user}` : user, file ? Number(file) : undefined];
  return { platform: "canvas", label, name, accounts: [user], attempt, prefix };
}

/** TITLE_USERNAME_attempt_TIME_…, where "attempt" may be in the course's language. */
function blackboard(part: string): Reading | undefined {
  const match = /^(.+?_.+?)_\p{L}+_(\d{4}(?:-\d\d){5})(?=_|\.txt$)/u.exec(part);
  if (!match) return undefined;
  const [prefix, head, time] = match;
  // The title and the username may both hold underscores.
  const accounts = [...head.matchAll(/_/g)].map(({ index }) => head.slice(index + 1));
  const attempt = Number(time.replaceAll("-", ""));
  return { platform: "blackboard", label: head, name: "", accounts, attempt, prefix };
}

/**
 * Every way to read a path as a platform's, the outermost first: a student can choose what follows
 * the platform's prefix, but not what comes before it.
 */
export function sendersIn(path: string): Sender[] {
  const parts = path.split("/");
  return parts.flatMap((part, index) =>
    [moodle, canvas, blackboard]
      .flatMap((read) => read(part) ?? [])
      .sort((a, b) => a.prefix.length - b.prefix.length)
      .map((reading) => ({ ...reading, download: parts.slice(0, index).join("/") })),
  );
}

/** Blackboard adds a text file to each attempt, named by the prefix alone. */
export function isReceipt(path: string): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return name === `${blackboard(name)?.prefix}.txt`;
}

/** A receipt opens with a line such as "Name: Student A (studenta)". */
export function senderOnReceipt(text: string): Pick<Sender, "name" | "accounts"> | undefined {
  const match = /^[^:\n]+: *(.+) \(([^()\n]+)\) *$/.exec(text.split("\n", 1)[0]);
  return match ? { name: match[1], accounts: [match[2]] } : undefined;
}

/** Whether a receipt in English holds text that the student typed, as an answer or a comment. */
export function hasWriting(receipt: string): boolean {
  const typed = /^Submission Field:([^]*?)(^Files:|(?![^]))/m.exec(receipt)?.[1] ?? "";
  return /\S/.test(typed.replace(/^(Comments:|There (is|are) no student .*)/gm, ""));
}

/**
 * A name under which Moodle's "Upload multiple feedback files in a zip" gives a file to a
 * participant. Its importer cuts the name at the underscores, and skips one that starts with a dot.
 */
export function moodleFileName(name: string, participant: string, file: string): string {
  const plain = name.replace(/[^\p{L}\p{M}\p{N}]+/gu, " ").trim() || "Participant";
  return `${plain}_${participant}_assignsubmission_file_${file}`;
}
