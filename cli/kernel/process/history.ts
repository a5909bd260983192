/** The cells that have been run, as a console asks for them. There is one session: this process. */

const SESSION = 1;

export interface HistoryRequest {
  hist_access_type?: "range" | "tail" | "search";
  output?: boolean;
  session?: number;
  start?: number;
  stop?: number | null;
  n?: number | null;
  /** A glob, with * and ?. */
  pattern?: string;
  unique?: boolean;
}

function globToRegExp(glob: string): RegExp {
  const escaped = glob.replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "s");
}

/** The entries of a `history_reply`. The first of `inputs` has the execution count 1. */
export function history(inputs: readonly string[], request: HistoryRequest): unknown[] {
  const { hist_access_type: access, session = 0, start = 1, stop, n, pattern = "*" } = request;
  let entries = inputs.map((input, index) => ({ input, count: index + 1 }));
  if (access === "range") {
    // Session 0 is the present one.
    if (session !== 0 && session !== SESSION) return [];
    entries = entries.filter(({ count }) => count >= start && count < (stop || Infinity));
  }
  if (access === "search") {
    const glob = globToRegExp(pattern);
    const isLatest = (input: string, count: number): boolean => !inputs.includes(input, count);
    entries = entries.filter(
      (e) => glob.test(e.input) && (!request.unique || isLatest(e.input, e.count)),
    );
  }
  if (access !== "range" && typeof n === "number")
    entries = entries.slice(Math.max(0, entries.length - n));
  return entries.map(({ input, count }) => [
    SESSION,
    count,
    request.output ? [input, null] : input,
  ]);
}
