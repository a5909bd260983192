/**
 * The record in which every solver, and the simulator, reports a queue. `Value` is a number from a
 * solver and an `Estimate` from `simulate`. A solver leaves out what it cannot give exactly.
 */
import { checkNonNegative, checkOptions } from "../support/checks.js";

/** What `measures` may be asked for. */
export interface MeasureOptions {
  /** The longest wait that counts towards `serviceLevel`, which is left out without it. */
  readonly within?: number;
}

/** What customers meet. Those who join are served or renege. A share or an average of nobody is 0. */
export interface VisitMeasures<Value = number> {
  /** The mean time spent waiting, over all who join. It includes any after an interruption. */
  readonly wait: Value;
  /** The mean time from joining to leaving: waiting, in service and blocked. */
  readonly responseTime: Value;
  /** The share of those who join who do not start service at once. */
  readonly waitProbability?: Value;
  /** The share of those who join who start service no later than `within` after joining. */
  readonly serviceLevel?: Value;
  /** The share of those who join who renege. */
  readonly abandonProbability: Value;
  /**
   * The share of arrivals from outside who find the node full. With `pushOut` it is the share of all
   * arrivals who are turned away or pushed out, and neither kind counts among those who join.
   */
  readonly lossProbability: Value;
  /** The share of arrivals from outside who baulk. */
  readonly baulkProbability: Value;
}

/** The measures of one class of customer at a node, or of all its customers together. */
export interface ClassMeasures<Value = number> extends VisitMeasures<Value> {
  /** The time average of the number present. */
  readonly length: Value;
  /** The time average of the number waiting. */
  readonly queueLength: Value;
  /** Customers who leave served, per unit of time. */
  readonly throughput: Value;
}

/** The measures of a queue, alone or as a node of a network. */
export interface NodeMeasures<Value = number> extends ClassMeasures<Value> {
  /** Server time spent serving, over server time on duty. Time blocked is not serving. */
  readonly utilisation: Value;
  /** The time average of the number blocked. */
  readonly blocked: Value;
  /** By name; empty if there are no classes. */
  readonly classes: Readonly<Record<string, ClassMeasures<Value>>>;
}

/** `NodeMeasures` in which the optional measures named are sure to be given. */
export type MeasuresWith<Name extends keyof ClassMeasures> = Omit<NodeMeasures, "classes"> &
  Record<Name, number> & {
    readonly classes: Readonly<Record<string, ClassMeasures & Record<Name, number>>>;
  };

/** The long-run totals from which a solver's measures follow. */
export interface Flows {
  /** Mean numbers of customers. */
  readonly waiting: number;
  readonly serving: number;
  readonly blocked?: number;
  /** Customers per unit of time who leave. */
  readonly served: number;
  readonly reneged?: number;
  /** Customers per unit of time who come from outside, and those of them who do not join. */
  readonly offered: number;
  readonly lost: number;
  readonly baulked?: number;
  /** Customers per unit of time who join and must wait, and who start service in time. */
  readonly delayed: number;
  readonly prompt?: number;
}

/** The checked `within` of a call to `measures`, if it was given. */
export function checkWithin(options: MeasureOptions = {}): number | undefined {
  checkOptions("measures", options, ["within"]);
  return options.within === undefined ? undefined : checkNonNegative("within", options.within);
}

function share(part: number, whole: number): number {
  return whole === 0 ? 0 : Math.min(1, part / whole);
}

/** The one place where the solvers' denominators are chosen. Times follow by Little's law. */
export function classMeasures(flows: Flows): ClassMeasures {
  const { waiting, serving, blocked = 0, served, reneged = 0, offered, prompt } = flows;
  const length = waiting + serving + blocked;
  const joining = served + reneged;
  return {
    length,
    queueLength: waiting,
    throughput: served,
    wait: waiting === 0 ? 0 : waiting / joining,
    responseTime: length === 0 ? 0 : length / joining,
    waitProbability: share(flows.delayed, joining),
    ...(prompt === undefined ? {} : { serviceLevel: share(prompt, joining) }),
    abandonProbability: share(reneged, joining),
    lossProbability: share(flows.lost, offered),
    baulkProbability: share(flows.baulked ?? 0, offered),
  };
}

/** The record of a node, from the flows of all its customers and the measures of its classes. */
export function nodeMeasures(
  flows: Flows,
  servers: number,
  classes: NodeMeasures["classes"] = {},
): NodeMeasures {
  return {
    ...classMeasures(flows),
    utilisation: share(flows.serving, servers),
    blocked: flows.blocked ?? 0,
    classes,
  };
}
