import { grouped, LimitError } from "../../numerics/limit-error.js";
import type { Dynamics } from "../structure.js";
import { lawsBySquaring } from "./squaring.js";
import { Uniformised } from "./uniformisation.js";

/** The laws at `times`, in any order, starting from `law`. */
export function evolve(
  dynamics: Dynamics,
  law: Float64Array,
  times: readonly number[],
): Float64Array[] {
  const steps = new Uniformised(dynamics);
  const count = steps.rate * times.reduce((a, b) => Math.max(a, b), 0);
  const stepping = (count + 20 * times.length) * steps.stepWork;
  const squaring =
    (steps.size ** 3 / 4 + 500) * Math.log2(count + 2) + 30 * steps.size * steps.stepWork;
  if (Math.min(stepping, squaring) > 1e11)
    throw new LimitError(`${grouped(count)} steps are too many.`);
  if (squaring < stepping) return lawsBySquaring(steps, law, times);
  const laws = new Array<Float64Array>(times.length);
  let now = 0;
  for (const k of times.map((_, k) => k).sort((a, b) => times[a] - times[b])) {
    laws[k] = law = steps.advance(law, times[k] - now, undefined, count > 2000);
    now = times[k];
  }
  return laws;
}
