/** Sets the numbers on axes and colour bars as a book would. Vega chooses the ticks. */
import { numberText } from "../../support/number-text.js";
import { CHOSEN_TICKS } from "../charts/encoding.js";
import {
  axisOf,
  CHANNELS,
  encodingOf,
  fixedDomain,
  isCategory,
  objectIn,
  plotsOf,
  reachOf,
  stepsOf,
} from "../plots.js";
import type { Domain } from "../plots.js";
import type { Spec } from "../spec.js";

/** An expression that writes 2e-7 as 2×10⁻⁷, and 1e-7 as `lone` followed by 10⁻⁷. */
function scientific(lone: string): string {
  const part = (index: number): string => `split(format(datum.value, '.5~e'), 'e')[${index}]`;
  const raised = [..."⁰¹²³⁴⁵⁶⁷⁸⁹"].reduce(
    (text, sign, digit) => `replace(${text}, /${digit}/g, '${sign}')`,
    `replace(replace(${part(1)}, '+', ''), '-', '⁻')`,
  );
  return `datum.value === 0 ? '0' : (${part(0)} === '1' ? '${lone}' : ${part(0)} + '×') + '10' + ${raised}`;
}

/** What a guide needs so that its labels can be read, if it does not choose them itself. */
function labelling(guide: Spec, log: boolean, [low, high]: Domain, still = true): Spec {
  if (guide.labelExpr !== undefined) return {};
  if ([guide.style].flat().includes(CHOSEN_TICKS) && guide.format === undefined) {
    // Vega would round them all alike, and leave some on a log scale unlabelled.
    const values = guide.values as number[];
    const texts = values.map((value) => numberText(value, 6).replace(/^1 × |( )(×) /, "$2"));
    return {
      labelExpr: `${JSON.stringify(texts)}[indexof(${JSON.stringify(values)}, datum.value)]`,
    };
  }
  if (guide.values !== undefined) return {};
  const size = Math.max(-low, high);
  const plain = log ? low >= 1e-4 && high < 1e5 : size === 0 || (size < 1e7 && size >= 1e-4);
  if (!log)
    return plain || guide.format !== undefined ? {} : { labelExpr: scientific("1×"), tickCount: 4 };
  const text =
    plain || guide.format
      ? `format(datum.value, ${JSON.stringify(guide.format ?? ".6~r")})`
      : scientific("");
  const decades = Math.log10(high) - Math.log10(low);
  const leads = decades > (plain ? 2.5 : 1.5) ? "1" : "125";
  // Where the domain is short or moves, Vega chooses: it leaves the label of a minor tick empty.
  const named =
    still && decades >= 1
      ? `test(/^[${leads}]e/, format(datum.value, '.5~e'))`
      : "datum.label !== ''";
  return {
    labelExpr: `${named} ? (${text}) : ''`,
    labelOverlap: "greedy",
    ...(guide.titleOrient !== "right" && { gridOpacity: { expr: `${named} ? 1 : 0.3` } }),
  };
}

/** Gives the axes of one view, whose plotting area has this size, as many labels as can be read. */
export function setNumbers(view: Spec, root: Spec, width: number, height: number): void {
  const plots = plotsOf(view, root);
  const filtered = plots.some((plot) => stepsOf(plot.view).some(({ filter }) => filter));
  for (const channel of CHANNELS) {
    const first = axisOf(plots, channel);
    if (first.type !== "quantitative" || first.aggregate || first.bin || first.axis === null)
      continue;
    const log = objectIn(first.scale).type === "log";
    const own = objectIn(first.axis);
    const most = Math.max(2, Math.floor(channel === "x" ? width / 40 : height / 20));
    const wanted = Number(own.tickCount ?? (channel === "x" ? 7 : 6));
    const settings = {
      ...(!own.values &&
        Number.isFinite(wanted) && { tickCount: log ? wanted : Math.min(wanted, most) }),
      labelFlush: own.labelFlush ?? false,
      ...labelling(
        own,
        log,
        reachOf(plots, channel),
        !filtered || fixedDomain(first) !== undefined,
      ),
    };
    for (const { encoding } of plots) {
      const definition = encoding[channel];
      if (definition?.field !== undefined && definition.axis !== null)
        definition.axis = { ...objectIn(definition.axis), ...settings };
    }
  }
  for (const { color } of plots.map((plot) => encodingOf(plot.view))) {
    const { type, domain } = objectIn(color?.scale);
    if (isCategory(color) || !color?.legend || !Array.isArray(domain)) continue;
    Object.assign(
      color.legend,
      labelling(objectIn(color.legend), type === "log", domain as Domain),
    );
  }
}
