import { checkOptions, checkWhole, quote } from "../support/checks.js";
import { checkVersion } from "../support/format-version.js";
import { RECORD_FIELDS } from "./engine/records.js";
import { BIN } from "./engine/wait-histogram.js";
import { fingerprint } from "./fingerprint.js";
import type { Network } from "../network/description.js";
import type { SimulationOptions } from "./options.js";
import { horizonOf, type Plan } from "./plan.js";
import type { SimulationResult } from "./result.js";
import { runReplications } from "./runner.js";
import { announce, prepare } from "./simulate.js";
import { summarise } from "./summary.js";
import { Layout, type Setup, type Totals } from "./totals.js";

const FORMAT = "queuebook simulation part";
const VERSION = 1;

/** Some of the replications of a simulation. It is plain JSON; only `mergeParts` reads inside it. */
export interface SimulationPart {
  readonly format: string;
  readonly version: number;
  readonly index: number;
  readonly count: number;
  /** @internal */
  readonly network: string;
  /**
   * The setup, under the name that version 1 stores it by.
   * @internal
   */
  readonly study: Setup;
  /** @internal */
  readonly totals: Totals<number[]>;
}

const LISTS = ["endings", "batches", "samples", "intervals", "records", "waits"] as const;

function eachList<List>(
  make: (name: (typeof LISTS)[number]) => List,
): Omit<Totals<List>, "lengths"> {
  return Object.fromEntries(LISTS.map((name) => [name, make(name)])) as Omit<
    Totals<List>,
    "lengths"
  >;
}

/** The replications of a part: from the first number up to, but not including, the second. */
function shareOf({ replications }: Plan, index: number, count: number): [number, number] {
  return [
    Math.floor((index * replications) / count),
    Math.floor(((index + 1) * replications) / count),
  ];
}

/**
 * Runs share number `index` (from 0) of `count` equal shares of the replications, as one task of a
 * job array would. Give every part the same network and options.
 */
export function simulatePart(
  network: Network,
  options: SimulationOptions,
  share: { readonly index: number; readonly count: number },
): SimulationPart {
  if (options?.precision !== undefined) {
    throw new TypeError(
      `simulatePart cannot take precision, since no part sees the others. Give replications: ` +
        `four times as many halve the half-width of a trial run.`,
    );
  }
  const [{ network: checked, setup }] = prepare([network], options, "simulatePart");
  const { plan } = setup;
  checkOptions("The share of simulatePart", share, ["index", "count"]);
  const count = checkWhole("count, the number of parts,", share.count, 1, plan.replications);
  const index = checkWhole("index", share.index, 0, count - 1);
  const totals = runReplications(checked, setup, ...shareOf(plan, index, count));
  return {
    format: FORMAT,
    version: VERSION,
    index,
    count,
    network: fingerprint(checked, horizonOf(plan)),
    // The options that were not given are dropped, as they will be in a file.
    study: JSON.parse(JSON.stringify(setup)) as Setup,
    totals: { ...eachList((name) => Array.from(totals[name])), lengths: totals.lengths },
  };
}

function isWhole({ study: setup, totals, index, count }: SimulationPart): boolean {
  const isNumbers = (list: unknown): boolean => Array.isArray(list) && list.every(Number.isFinite);
  if (!setup?.plan || !setup.classNames || !totals || !(index >= 0 && index < count)) return false;
  const [first, end] = shareOf(setup.plan, index, count);
  const { widths, batches } = new Layout(setup);
  const histograms = setup.plan.lengthDistribution ? (end - first) * batches * setup.nodes : 0;
  const rowWidths = { records: RECORD_FIELDS.length, waits: BIN.width };
  const fits = (name: (typeof LISTS)[number]): boolean =>
    name === "records" || name === "waits"
      ? totals[name].length % rowWidths[name] === 0
      : totals[name].length === (end - first) * widths[name];
  return (
    LISTS.every((name) => isNumbers(totals[name]) && fits(name)) &&
    totals.lengths?.length === histograms &&
    totals.lengths.every(isNumbers)
  );
}

function checkPart(name: string, part: SimulationPart): SimulationPart {
  if (part?.format !== FORMAT) {
    throw new TypeError(
      `${name} is ${quote(part)}; it must be a result of simulatePart, parsed from JSON.`,
    );
  }
  checkVersion(name, part.version, VERSION);
  // Only a part that was asked for quantiles is sure to have a list of waits.
  const filled = part.study?.plan?.quantiles
    ? part
    : { ...part, totals: { ...part.totals, waits: [] } };
  if (isWhole(filled)) return filled;
  throw new RangeError(`${name} is damaged; run that part again.`);
}

function checkSameSimulation(name: string, part: SimulationPart, first: SimulationPart): void {
  const settings = ({ network, count, study: setup }: SimulationPart): Map<string, string> =>
    new Map(
      Object.entries({ ...setup.plan, count, network }).map(([key, value]) => [
        key,
        JSON.stringify(value),
      ]),
    );
  const [found, expected] = [settings(part), settings(first)];
  for (const key of [...found.keys(), ...expected.keys()]) {
    if (found.get(key) === expected.get(key)) continue;
    throw new RangeError(
      `${name} and parts[0] are of different simulations: they differ in ${key}.`,
    );
  }
}

function inOrder(parts: readonly SimulationPart[]): SimulationPart[] {
  const ordered = new Map<number, SimulationPart>();
  for (const part of parts) {
    if (ordered.has(part.index))
      throw new RangeError(`The part with index ${part.index} is given twice.`);
    ordered.set(part.index, part);
  }
  const indices = Array.from({ length: parts[0].count }, (_, index) => index);
  const missing = indices.filter((index) => !ordered.has(index));
  if (missing.length > 0) {
    const listed = missing.slice(0, 20).join(", ") + (missing.length > 20 ? ", …" : "");
    throw new RangeError(
      `${missing.length} of ${indices.length} parts are missing; run index ${listed}.`,
    );
  }
  return indices.map((index) => ordered.get(index) as SimulationPart);
}

function join(lists: readonly number[][]): Float64Array {
  const joined = new Float64Array(lists.reduce((length, list) => length + list.length, 0));
  let at = 0;
  for (const list of lists) {
    joined.set(list, at);
    at += list.length;
  }
  return joined;
}

/**
 * From all the parts, in any order, gives the very result that `simulate` would have given.
 *
 * It refuses parts that differ in network, seed or any other option, a part given twice, a damaged
 * part, and a newer format. If parts are missing it lists the indices to run again. Functions in a
 * network are compared by their values at 64 points.
 */
export function mergeParts(
  parts: readonly SimulationPart[],
  options: Pick<SimulationOptions, "onWarning"> = {},
): SimulationResult {
  checkOptions("mergeParts", options, ["onWarning"]);
  if (!Array.isArray(parts) || parts.length === 0) {
    throw new TypeError(
      `mergeParts takes a list of one part or more; it was given ${quote(parts)}.`,
    );
  }
  const checked = Array.from(parts, (part, i) => checkPart(`parts[${i}]`, part));
  checked.forEach((part, i) => checkSameSimulation(`parts[${i}]`, part, checked[0]));
  const shares = inOrder(checked).map((part) => part.totals);
  const totals = {
    ...eachList((name) => join(shares.map((share) => share[name]))),
    lengths: shares.flatMap((share) => share.lengths),
  };
  const { study } = checked.find((part) => part.study.variability) ?? checked[0];
  return announce(summarise(study, totals), options.onWarning);
}
