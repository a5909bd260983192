import { roundSignificant } from "../../support/rounding.js";
import { numberText, powerOfTen } from "../../support/number-text.js";
import type { Spec } from "../spec.js";

export type Domain = [number, number];

export interface Ticks {
  values: number[];
  labels: string[];
}

/** The step of 1, 2 or 5 times a power of ten that cuts `span` into about `count` pieces. */
export function niceStep(span: number, count: number): number {
  const power = decade(Math.floor(Math.log10(span / count)));
  const ratio = span / count / power;
  return power * (ratio >= 7.1 ? 10 : ratio >= 3.2 ? 5 : ratio >= 1.4 ? 2 : 1);
}

/** Exactly the double that "1e…" reads as, which `10 ** exponent` need not be. */
function decade(exponent: number): number {
  return Number(`1e${exponent}`);
}

const SLACK = 1e-9;

function multiples([low, high]: Domain, step: number): number[] {
  const first = Math.ceil(low / step - SLACK);
  const length = Math.floor(high / step + SLACK) - first + 1;
  return Array.from({ length }, (_, index) => roundSignificant((first + index) * step));
}

/** The domain, widened to round numbers. */
export function niceDomain([low, high]: Domain): Domain {
  const step = niceStep(high - low, 8);
  const ends = [Math.floor(low / step + SLACK), Math.ceil(high / step - SLACK)];
  return ends.map((end) => roundSignificant(end * step)) as Domain;
}

/** Ticks for values too large or too small to write out. */
export function scientificTicks(domain: Domain): Ticks {
  const values = multiples(domain, niceStep(domain[1] - domain[0], 4));
  return { values, labels: values.map((value) => numberText(value, 6).replaceAll(" ", "")) };
}

/** Ticks at powers of ten, with 3, or 2 and 5, between when the domain spans few of them. */
export function logTicks(domain: Domain): Ticks {
  const exponents = domain.map(Math.log10) as Domain;
  const span = exponents[1] - exponents[0];
  if (span < 0.8) return scientificTicks(domain);
  const plain = domain[0] >= 1e-4 && domain[1] < 1e5;
  if (span <= 3) {
    const leads = span <= 2.2 ? [1, 2, 5] : [1, 3];
    const values = multiples([exponents[0] - 1, exponents[1]], 1)
      .flatMap((exponent) => leads.map((leading) => Number(`${leading}e${exponent}`)))
      .filter((value) => value >= domain[0] * (1 - SLACK) && value <= domain[1] * (1 + SLACK));
    return { values, labels: values.map((value) => numberText(value, 6).replaceAll(" ", "")) };
  }
  const powers = multiples(exponents, Math.max(1, niceStep(span, 6)));
  const label = (power: number): string => (plain ? String(decade(power)) : powerOfTen(power));
  return { values: powers.map(decade), labels: powers.map(label) };
}

/** Ticks at round times of day. One unit of the axis is `unit` minutes. */
export function clockTicks([low, high]: Domain, unit: number): Ticks {
  const span = (high - low) * unit;
  const step =
    [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720].find((minutes) => span / minutes <= 7) ??
    1440 * Math.ceil(span / 1440 / 7);
  const minutes = multiples([low * unit, high * unit], step);
  const twoDigits = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  const label = (time: number): string => {
    const ofDay = time === 1440 && span <= 1440 ? time : ((time % 1440) + 1440) % 1440;
    if (ofDay === 0 && span > 1440) return `Day ${time / 1440 + 1}`;
    return `${twoDigits(ofDay / 60)}:${twoDigits(ofDay % 60)}`;
  };
  return {
    values: minutes.map((time) => roundSignificant(time / unit)),
    labels: minutes.map(label),
  };
}

/** Vega drops every second tick of a list that is longer than its `tickCount`. */
export function listedTicks(values: number[]): Spec {
  return { values, tickCount: values.length };
}

/** The properties of an axis or legend that put these labels at these values. */
export function tickProperties({ values, labels }: Ticks): Spec {
  const labelExpr = `${JSON.stringify(labels)}[indexof(${JSON.stringify(values)}, datum.value)]`;
  return { ...listedTicks(values), labelExpr };
}
