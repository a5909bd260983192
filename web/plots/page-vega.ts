/**
 * Stands for "vega" and "vega-lite" when the library lays a figure out for a phone. It is the copy
 * that the page has loaded, made to interpret a spec's expressions and never compile them.
 */
import type * as Vega from "vega";
import { expressionInterpreter } from "vega-interpreter";
import type * as VegaLite from "vega-lite";

const globals = globalThis as unknown as {
  vega: typeof Vega & Record<"setRandom" | "randomLCG", (argument: unknown) => unknown>;
  vegaLite: typeof VegaLite;
};

/** The page measures text for itself, in the font that it shows. */
export const textMetrics = {};
export const setRandom = (random: unknown): unknown => globals.vega.setRandom(random);
export const randomLCG = (seed: number): unknown => globals.vega.randomLCG(seed);
export const compile: typeof VegaLite.compile = (...all) => globals.vegaLite.compile(...all);
export const parse = (spec: Vega.Spec): Vega.Runtime => globals.vega.parse(spec, {}, { ast: true });

export function View(runtime: Vega.Runtime, options: Vega.ViewOptions): Vega.View {
  return new globals.vega.View(runtime, { ...options, expr: expressionInterpreter });
}
