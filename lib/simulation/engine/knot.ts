import type { Profile } from "./profile.js";
import type { Station } from "./station.js";

/** Whether only the unblocking of one of its own customers could free a place at a node. */
function isStuck(station: Station<Profile>): boolean {
  return (
    station.present === station.capacity &&
    station.busy > 0 &&
    station.busy === station.blocked.length &&
    station.impatient === 0 &&
    !station.expectsServer()
  );
}

/**
 * Whether a node is deadlocked: every node that it waits for, directly or through others, is stuck.
 * The graph of blocked servers then has a knot. The search ends at the first node that can move.
 */
export function isDeadlocked(start: Station<Profile>): boolean {
  if (!isStuck(start)) return false;
  const reached = [start];
  for (const { blocked } of reached) {
    for (const { destination } of blocked) {
      const { station } = destination as Profile;
      if (reached.includes(station)) continue;
      if (!isStuck(station)) return false;
      reached.push(station);
    }
  }
  return true;
}
