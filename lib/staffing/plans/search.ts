/** The search for a plan that meets the goal in every interval, with no server to spare. */
import { max } from "d3-array";
import type { Window } from "../../chains/time-varying/window.js";
import { MOST_LOAD, serviceIn, type StaffingGoal } from "../day.js";
import { meanOf, type DaySolver, type Stage } from "./day-solver.js";
import { erlangStaff } from "./erlang.js";
import { leastEnough } from "./least.js";
import { offeredLoad } from "./offered-load.js";

/** Sweeps in which staff may fall as well as rise. After them it only rises, so the search ends. */
const FREE_SWEEPS = 2;

export function occupancyOf(stage: Stage, servers: number): number {
  return meanOf(stage.average, (present) => Math.min(present, servers)) / servers;
}

/**
 * The first guess is Erlang's for the load that unlimited servers would carry, which lags behind
 * the arrivals as a real queue does (the modified offered load).
 */
function firstGuess({ day }: DaySolver, goal: StaffingGoal): number[] {
  const load = offeredLoad(day);
  return day.intervals.map(({ start, end }, i) => {
    const service = serviceIn(day, i);
    const mean = Math.max(0, load(start).ahead - load(end).ahead) / (end - start);
    // Long services from earlier intervals may take the load past the limit on one interval's own.
    const arrivalRate = Math.min(mean, MOST_LOAD - 1) * service.serviceRate;
    return erlangStaff({ ...goal, ...service, arrivalRate }).servers;
  });
}

class Search {
  readonly servers: number[];
  /** Whether fewer servers always leave more people present. */
  readonly #worsens: boolean;

  constructor(
    readonly solver: DaySolver,
    readonly goal: StaffingGoal,
  ) {
    this.servers = firstGuess(solver, goal);
    this.#worsens = (solver.day.patienceRate ?? 0) <= solver.day.serviceRate;
    solver.settle(this.servers);
  }

  meets(i: number, stage: Stage): boolean {
    const { target, maxOccupancy = 1 } = this.goal;
    if (maxOccupancy < 1 && occupancyOf(stage, this.servers[i]) > maxOccupancy) return false;
    return this.solver.serviceLevel(i, stage, this.servers) >= target;
  }

  /**
   * Whether the settled day meets the goal. Too few servers leave more people behind each day, so
   * a day that misses it decides the matter; unless those people give up faster than they are served.
   */
  allMet(): boolean {
    const misses = (stages: Stage[]): boolean => stages.some((stage, i) => !this.meets(i, stage));
    return !misses(this.solver.settle(this.servers, this.#worsens ? misses : undefined));
  }

  /** Gives each interval in turn the fewest who serve it, and those still waiting from before, in time. */
  sweep(mayFall: boolean): void {
    const { solver, servers } = this;
    const stages: Stage[] = [];
    solver.order.forEach((i, position) => {
      const from: Window = stages.at(-1)?.next ?? solver.start;
      const earlierMet = (stage: Stage, earlier: number): boolean =>
        earlier + solver.reach(solver.order[earlier]) < position ||
        this.meets(solver.order[earlier], stage);
      // The earlier intervals were staffed counting on this many.
      const assumed = servers[i];
      servers[i] = leastEnough(assumed, mayFall ? 1 : assumed, (count) => {
        servers[i] = count;
        return (
          (count >= assumed || stages.every(earlierMet)) &&
          this.meets(i, solver.stage(i, from, count))
        );
      });
      stages.push(solver.stage(i, from, servers[i]));
    });
    solver.start = stages[stages.length - 1].next;
  }

  /** Whether the goal is still met. Most failures show on the first day, and early in it. */
  #stillMet(changed: number, settled: Stage[]): boolean {
    const { solver, servers } = this;
    if (!this.#worsens) return this.allMet();
    const reaches = (i: number): boolean =>
      i !== changed && solver.reach(i) >= (changed - i + servers.length) % servers.length;
    if (settled.some((stage, i) => reaches(i) && !this.meets(i, stage))) return false;
    let law = settled[changed].from;
    for (const i of solver.order.slice(solver.order.indexOf(changed))) {
      const stage = solver.stage(i, law, servers[i]);
      if (!this.meets(i, stage)) return false;
      law = stage.next;
    }
    return this.allMet();
  }

  /** Takes away one server wherever the goal survives it, and says whether any went. */
  trim(): boolean {
    const { solver, servers } = this;
    let trimmed = false;
    for (const i of solver.order) {
      if (servers[i] === 1) continue;
      const settled = solver.settle(servers);
      const start = solver.start;
      servers[i]--;
      if (this.#stillMet(i, settled)) trimmed = true;
      else [servers[i], solver.start] = [servers[i] + 1, start];
    }
    return trimmed;
  }
}

export function searchServers(solver: DaySolver, goal: StaffingGoal): number[] {
  const search = new Search(solver, goal);
  // If a wait can outlast an interval, the fewest for one interval is to pass its work to the
  // next, and the plan turns to spikes. Trimming alone lowers all the intervals evenly.
  const longest = max(solver.day.intervals, ({ start, end }) => end - start) ?? 0;
  const free = goal.within < longest ? FREE_SWEEPS : 0;
  for (let sweeps = 0; sweeps < free || !search.allMet(); sweeps++) search.sweep(sweeps < free);
  while (search.trim());
  return search.servers;
}
