const OPENING_COMMENT = /\s*(?:\/\/.*|(\/\*\*[^/][^]*?)\*\/|\/\*[^]*?\*\/)/gy;

/**
 * tslab's tags, in the doc comments that open a cell. `@module name` makes the cell stand for the
 * file name.ts. Such a cell is not run where it stands, and one with `@browser` is never run.
 */
export function tagsOf(source: string): { module?: string; runs: boolean } {
  const comments = [...source.matchAll(OPENING_COMMENT)]
    .map(([, text = ""]) => `${text} @`)
    .join("");
  const module = /[\s*]@module\s+(\w+)[\s*]+@/.exec(comments)?.[1];
  return { module, runs: module === undefined && !/[\s*]@browser\s/.test(comments) };
}
