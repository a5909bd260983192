/** Which cells must run again after a change, from the names that each one reads and writes. */

export interface Names {
  reads: readonly string[];
  /** What it declares, and what it was seen to change. Imports are left out: they never change. */
  writes: readonly string[];
}

type Named = { names: Names };

/** The names that `cell` reads, and those that the cells which wrote them read, and so on. */
export function reachedBy(cell: Named, cells: readonly Named[]): Set<string> {
  const reached = new Set(cell.names.reads);
  for (const name of reached) {
    for (const { names } of cells) {
      if (names.writes.includes(name)) names.reads.forEach((read) => reached.add(read));
    }
  }
  return reached;
}

/**
 * `origin`, which gives the names `changed` new values, and the cells that must run with it for the
 * result to be that of a run from the top.
 */
export function affectedBy<Cell extends Named>(
  origin: Cell,
  changed: Iterable<string>,
  cells: readonly Cell[],
): Set<Cell> {
  const written = cells.flatMap(({ names }) => [...new Set(names.writes)]);
  // Such a name holds its last writer's value, which a cell between its writers must not see.
  const rewritten = new Set(written.filter((name, index) => written.indexOf(name) < index));
  const affected = new Set([origin]);
  const seeds = new Set(changed);
  for (const cell of affected) {
    const touched = [...reachedBy(cell, cells), ...cell.names.writes];
    const dirty = new Set([
      ...(cell === origin ? seeds : cell.names.writes),
      ...touched.filter((name) => rewritten.has(name)),
    ]);
    for (const other of cells) {
      const { reads, writes } = other.names;
      if ([...reads, ...writes].some((name) => dirty.has(name))) affected.add(other);
    }
  }
  // The table reads the claims through no name.
  if ([...affected].some((cell) => [...reachedBy(cell, cells)].some(isClaim))) {
    for (const cell of cells) if (cell.names.reads.includes("claimsTable")) affected.add(cell);
  }
  return affected;
}

const isClaim = (name: string): boolean => name === "claim" || name === "claimTrend";
