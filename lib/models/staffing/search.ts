/** The search for a plan that meets the goal in every interval, with no server to spare. */
import type { Window } from "../../chains/time-varying/window.js";
import type { StaffingGoal } from "./day.js";
import { meanOf, type DaySolver, type Stage } from "./day-solver.js";
import { erlangStaff } from "./erlang.js";
import { leastEnough } from "./least.js";

/** Sweeps in which staff may fall as well as rise. After them it only rises, so the search ends. */
const FREE_SWEEPS = 2;

export function occupancyOf(stage: Stage, servers: number): number {
  return meanOf(stage.average, (present) => Math.min(present, servers)) / servers;
}

/**
 * The first guess is Erlang's for the load that unlimited servers would carry, m′ = λ − μm, which
 * lags behind the arrivals as a real queue does (the modified offered load).
 */
function firstGuess({ day, order }: DaySolver, goal: StaffingGoal): number[] {
  const { intervals, serviceRate, patienceRate } = day;
  const servers = new Array<number>(order.length);
  let carried = 0;
  for (const i of order) {
    const { start, end, arrivalRate } = intervals[i];
    const [offered, decay] = [arrivalRate / serviceRate, serviceRate * (end - start)];
    const load = offered + ((offered - carried) * Math.expm1(-decay)) / decay;
    servers[i] = erlangStaff({
      ...goal,
      arrivalRate: Math.max(0, load) * serviceRate,
      serviceRate,
      patienceRate,
    }).servers;
    carried = offered + (carried - offered) * Math.exp(-decay);
  }
  return servers;
}

class Search {
  readonly servers: number[];

  constructor(
    readonly solver: DaySolver,
    readonly goal: StaffingGoal,
  ) {
    this.servers = firstGuess(solver, goal);
  }

  meets(i: number, stage: Stage): boolean {
    const { target, maxOccupancy = 1 } = this.goal;
    if (maxOccupancy < 1 && occupancyOf(stage, this.servers[i]) > maxOccupancy) return false;
    return this.solver.serviceLevel(i, stage, this.servers) >= target;
  }

  allMet(): boolean {
    return this.solver.settle(this.servers).every((stage, i) => this.meets(i, stage));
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
      servers[i] = leastEnough(servers[i], mayFall ? 1 : servers[i], (count) => {
        servers[i] = count;
        return stages.every(earlierMet) && this.meets(i, solver.stage(i, from, count));
      });
      stages.push(solver.stage(i, from, servers[i]));
    });
    solver.start = stages[stages.length - 1].next;
  }

  /** Whether the goal is still met. Most failures show on the first day, and early in it. */
  #stillMet(changed: number, settled: Stage[]): boolean {
    const { solver, servers } = this;
    const { serviceRate, patienceRate = 0 } = solver.day;
    // Fewer servers leave more people behind, so later days are worse; unless they give up faster
    // than they are served.
    if (patienceRate > serviceRate) return this.allMet();
    if (
      !settled.every(
        (stage, i) =>
          i === changed ||
          solver.reach(i) < (changed - i + servers.length) % servers.length ||
          this.meets(i, stage),
      )
    )
      return false;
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
      while (servers[i] > 1) {
        const settled = solver.settle(servers);
        const start = solver.start;
        servers[i]--;
        if (!this.#stillMet(i, settled)) {
          servers[i]++;
          solver.start = start;
          break;
        }
        trimmed = true;
      }
    }
    return trimmed;
  }
}

export function searchServers(solver: DaySolver, goal: StaffingGoal): number[] {
  const search = new Search(solver, goal);
  for (let sweeps = 0; sweeps < FREE_SWEEPS || !search.allMet(); sweeps++)
    search.sweep(sweeps < FREE_SWEEPS);
  while (search.trim());
  return search.servers;
}
