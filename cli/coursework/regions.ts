import { edited } from "./syntax.js";

/** nbgrader's markers. As there, any line that contains `BEGIN SOLUTION` opens a solution. */
export type Marker = "SOLUTION" | "HIDDEN TESTS" | "MARK SCHEME";

/** From the start of the opening line to the end of the closing one. */
export interface Region {
  start: number;
  end: number;
  indent: string;
  /** The lines between the markers. */
  inside: string;
}

export function findRegions(source: string, marker: Marker): Region[] {
  const regions: Region[] = [];
  let opening: RegExpExecArray | undefined;
  for (const line of source.matchAll(new RegExp(`^([ \\t]*).*(BEGIN|END) ${marker}.*$`, "gm"))) {
    if ((line[2] === "BEGIN") === (opening !== undefined)) {
      const other = opening ? "END" : "BEGIN";
      throw new Error(`${line[2]} ${marker} stands where ${other} ${marker} is due.`);
    }
    if (opening) {
      const inside = source.slice(opening.index + opening[0].length + 1, line.index).trimEnd();
      const end = line.index + line[0].length;
      regions.push({ start: opening.index, end, indent: opening[1], inside });
    }
    opening = opening ? undefined : line;
  }
  if (opening) throw new Error(`BEGIN ${marker} has no END ${marker}.`);
  return regions;
}

/** `source` with each marked region, markers included, replaced. */
export function replaceRegions(
  source: string,
  marker: Marker,
  replacement: (region: Region) => string,
): string {
  const edits = findRegions(source, marker).map((region) => ({
    ...region,
    text: replacement(region),
  }));
  return edited(source, edits).trimEnd();
}
