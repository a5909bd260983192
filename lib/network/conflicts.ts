/** The options of a node that cannot go together, because the pair has no one clear meaning. */
import { quote } from "../support/checks.js";
import type { CheckedNode } from "./description.js";

/** The distinct priorities of the classes that come to a node, highest first. */
export function prioritiesAt({ classes }: CheckedNode): number[] {
  const visitors = classes.filter((traits) => traits.visits);
  return [...new Set(visitors.map((traits) => traits.priority))].sort((a, b) => a - b);
}

export function checkConflicts(name: string, node: CheckedNode): void {
  const ranked = prioritiesAt(node).length > 1;
  const sharing = node.discipline === "sharing";
  const scheduled = typeof node.servers === "object";
  const refuse = (option: string, conflicts: [holds: unknown, what: string][]): void => {
    const conflict = conflicts.find(([holds]) => holds);
    if (conflict) throw new RangeError(`${name}.${option} cannot go with ${conflict[1]}.`);
  };
  if (node.queuePerServer) {
    refuse("queuePerServer", [
      [!Number.isFinite(node.servers), "a schedule or unlimited servers"],
      [node.discipline !== "fifo", `the discipline ${quote(node.discipline)}`],
      [ranked, "classes of different priority"],
      [node.breakdowns, "breakdowns; make each server a node"],
      [node.serviceBatch, "serviceBatch; make each server a node"],
    ]);
  }
  if (sharing) {
    refuse('discipline "sharing"', [
      [ranked, "classes of different priority, since all get equal shares"],
      [node.classes.some((c) => c.visits && c.patience), "patience, since nobody waits to start"],
      [node.speeds, "speeds, since nobody has a server of their own; use speedUp"],
      [node.serviceBatch, "serviceBatch, since all are served together already"],
      [
        scheduled && node.shiftEnd === "finish",
        'shiftEnd "finish", since nobody has a server of their own',
      ],
    ]);
  }
  if (node.breakdowns) {
    refuse("breakdowns", [[!Number.isFinite(node.servers), "a schedule or unlimited servers"]]);
  }
  if (node.serviceBatch) {
    const why = "which could break up a batch in service";
    refuse("serviceBatch", [
      [scheduled, `a schedule, ${why}`],
      [node.breakdowns, `breakdowns, ${why}`],
      [ranked && node.preemptive, `preemptive, ${why}`],
      [ranked && node.pushOut, `pushOut, ${why}`],
    ]);
  }
}
