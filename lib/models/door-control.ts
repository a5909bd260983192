/**
 * When to shut the door of a single-server queue in discrete time (Spearing, 2018). In a period
 * that starts with n present, the queue earns serviceProbability × reward if n > 0, and pays
 * standingCost for each of the n − chairs who stand. A shut door turns arrivals away.
 */
import { range, sum } from "d3-array";
import { decisionProcess, MOST_DECISIONS } from "../chains/decision-process.js";
import {
  checkChoice,
  checkLimit,
  checkNonNegative,
  checkOptions,
  checkProbability,
  checkWhole,
  quote,
  checkWholeUpTo,
} from "../support/checks.js";
import { checkStepTable, stepAt, type TimeVarying } from "../numerics/step-table.js";
import { LimitError } from "../support/limit-error.js";
import { showsModel, TOO_LARGE } from "../support/result-summary.js";

/**
 * How an arrival (probability λ) and a service (probability μ) share a period.
 * - "independent": both may happen.
 * - "capped": at most one happens, and while someone is in service λ is cut to at most 1 − μ.
 * - "printed": at most one happens, and 1 − λ − μ is used even where it is negative.
 */
export type DoorReading = "independent" | "capped" | "printed";

/** What `doorControl` takes. */
export interface DoorControlOptions {
  /** In the periods t = 0, …, periods − 1. */
  readonly arrivalProbability: TimeVarying;
  readonly serviceProbability: number;
  /** How many may be present, the one in service included, before anyone stands. */
  readonly chairs: number;
  /** For each person standing, each period. */
  readonly standingCost: number;
  /** For each service completed. */
  readonly reward: number;
  readonly periods: number;
  /** "independent" by default. */
  readonly reading?: DoorReading;
}

/** A threshold for each period, and what it earns. */
export interface DoorPolicy {
  /** The expected total income, starting empty. */
  readonly value: number;
  /** For each period, the least number present at which the door is shut. */
  readonly thresholds: number[];
  /** The expected income of each period, starting empty. */
  readonly income: number[];
}

/** The problem of when to shut the door, as `doorControl` gives it. */
export interface DoorControl {
  /** The optimal policy. Where open and shut are equally good, the door is shut. */
  solve(): DoorPolicy;
  /** The policy with this threshold, or one for each period. Infinity never shuts the door. */
  evaluate(thresholds: number | readonly number[]): DoorPolicy;
}

const OPTIONS = [
  "arrivalProbability",
  "serviceProbability",
  "chairs",
  "standingCost",
  "reward",
  "periods",
  "reading",
];
const READINGS: readonly DoorReading[] = ["independent", "capped", "printed"];
const MOST_PERIODS = 1_000_000;
/** States × periods that are solved merely to be shown. */
const MOST_SHOWN_DECISIONS = 200_000;
/** States × periods that `evaluate` will visit. */
const MOST_UPDATES = 1e9;
/** A queue length less likely than this cannot reach the income's last digit. */
const NEGLIGIBLE = 1e-40;

interface Door extends Required<Omit<DoorControlOptions, "arrivalProbability">> {
  /** λ in each period. */
  readonly arrivals: readonly number[];
}

/**
 * When to shut the door of a single-server queue in discrete time, after Spearing. A period that
 * starts with n present earns `serviceProbability` × `reward` if n > 0, and costs `standingCost`
 * for each of the n − `chairs` who stand.
 */
export function doorControl(options: DoorControlOptions): DoorControl {
  const door = checkDoor(options);
  const control: DoorControl = {
    solve: () => solve(door),
    evaluate(given) {
      const thresholds = checkThresholds(given, door.periods);
      const income = incomeUnder(door, thresholds);
      return { value: sum(income), thresholds, income };
    },
  };
  const large = (ceiling(door) + 1) * door.periods > MOST_SHOWN_DECISIONS;
  return showsModel(
    control,
    "Queue with a door",
    options,
    large ? TOO_LARGE : () => ({ "income under the best policy": solve(door).value }),
  );
}

function checkDoor(options: DoorControlOptions): Door {
  checkOptions("doorControl", options, OPTIONS);
  const periods = checkWholeUpTo("periods", options.periods, 1, MOST_PERIODS);
  const serviceProbability = checkProbability("serviceProbability", options.serviceProbability);
  const reading = checkChoice("reading", options.reading ?? "independent", READINGS);
  const arrivalAt = probabilityByPeriod(options.arrivalProbability);
  return {
    arrivals: Array.from({ length: periods }, (_, period) => arrivalAt(period)),
    chairs: checkLimit("chairs", options.chairs ?? checkWhole("chairs", undefined)),
    standingCost: checkNonNegative("standingCost", options.standingCost),
    reward: checkNonNegative("reward", options.reward),
    serviceProbability,
    periods,
    reading,
  };
}

function probabilityByPeriod(given: TimeVarying): (period: number) => number {
  const name = "arrivalProbability";
  if (typeof given === "function") {
    return (period) => checkProbability(`${name} in period ${period}`, given(period));
  }
  if (typeof given !== "object") return () => checkProbability(name, given);
  const table = checkStepTable(name, given, checkProbability);
  return (period) => stepAt(table, period).value;
}

function checkThresholds(given: number | readonly number[], periods: number): number[] {
  if (typeof given === "number") {
    return new Array<number>(periods).fill(checkLimit("thresholds", given));
  }
  if (!Array.isArray(given) || given.length !== periods) {
    throw new TypeError(
      `thresholds is ${quote(given)}; give one number, or one for each of the ${periods} periods.`,
    );
  }
  return Array.from(given, (threshold, t) => checkLimit(`thresholds[${t}]`, threshold ?? NaN));
}

function rewardWith(door: Door, present: number): number {
  const earned = present > 0 ? door.serviceProbability * door.reward : 0;
  return earned - door.standingCost * Math.max(0, present - door.chairs);
}

/** The probability of one more, when an arrival has probability `arrival`. */
function rise(door: Door, present: number, arrival: number): number {
  if (present === 0 || door.reading === "printed") return arrival;
  const noService = 1 - door.serviceProbability;
  return door.reading === "capped" ? Math.min(arrival, noService) : arrival * noService;
}

/** The probability of one fewer. */
function fall(door: Door, present: number, arrival: number): number {
  if (present === 0) return 0;
  return door.serviceProbability * (door.reading === "independent" ? 1 - arrival : 1);
}

/**
 * A number present at which the door is certainly shut. One more customer earns at most `reward`,
 * and only once all those ahead have gone; until then it costs standingCost/μ for each who stands.
 */
function ceiling(door: Door): number {
  const { chairs, serviceProbability, reward, standingCost, periods } = door;
  const worthStanding = standingCost > 0 ? (serviceProbability * reward) / standingCost : Infinity;
  return Math.min(periods, chairs + Math.ceil(worthStanding) + 2);
}

function solve(door: Door): DoorPolicy {
  const top = ceiling(door);
  if ((top + 1) * door.periods > MOST_DECISIONS) {
    throw new LimitError(
      `With these chairs and costs the door may stay open for ${top} present; over ${door.periods} periods that is past the limit of ${MOST_DECISIONS} states × periods.`,
    );
  }
  const states = range(top + 1);
  const [both, shut] = [["shut", "open"], ["shut"]];
  const policy = decisionProcess({
    states,
    periods: door.periods,
    actions: (present) => (present < top ? both : shut),
    reward: (present) => rewardWith(door, present),
    transitions: (present, action, period) => {
      const arrival = action === "open" ? door.arrivals[period] : 0;
      const up = rise(door, present, arrival);
      const down = fall(door, present, arrival);
      return [
        [present + 1, up],
        [present - 1, down],
        [present, 1 - up - down],
      ];
    },
    allowNegativeProbabilities: door.reading === "printed",
  }).solve();
  const thresholds = door.arrivals.map((_, period) =>
    states.findIndex((present) => policy.action(present, period) === "shut"),
  );
  const income = incomeUnder(door, thresholds);
  return { value: policy.value(0), thresholds, income };
}

/** Carries the law of the number present forwards from empty. */
function incomeUnder(door: Door, thresholds: readonly number[]): number[] {
  let law = new Float64Array(door.periods + 2);
  let next = new Float64Array(door.periods + 2);
  law[0] = 1;
  let top = 0;
  let updates = 0;
  return thresholds.map((threshold, period) => {
    let income = 0;
    let size = 0;
    next.fill(0, 0, top + 2);
    for (let present = 0; present <= top; present++) {
      const arrival = present < threshold ? door.arrivals[period] : 0;
      const up = law[present] * rise(door, present, arrival);
      const down = law[present] * fall(door, present, arrival);
      next[present + 1] += up;
      next[present] += law[present] - up - down;
      if (present > 0) next[present - 1] += down;
      income += law[present] * rewardWith(door, present);
      size += Math.abs(law[present]);
    }
    if (size > 1e6) {
      throw new RangeError(
        `By period ${period} the negative probabilities of the "printed" reading have grown without bound. Use "independent" or "capped".`,
      );
    }
    updates += top + 1;
    if (updates > MOST_UPDATES) {
      throw new LimitError(
        `By period ${period} the queue may hold ${top}, and the work is past the limit of ${MOST_UPDATES} states × periods.`,
      );
    }
    [law, next] = [next, law];
    if (Math.abs(law[top + 1]) > NEGLIGIBLE) top++;
    return income;
  });
}
