import { componentsOf } from "../../numerics/components.js";
import { normalise } from "../../numerics/sum.js";
import { classLaws, cycles } from "../classes.js";
import type { Dynamics } from "../structure.js";

/**
 * Where a chain ends up. A closed class of period d is d groups of states visited in turn, and in
 * the limit the mass in each group is spread as the class's stationary law. Steps never increase
 * the distance between two laws, so a law that is near its limit stays near it for ever. That is a
 * proof, where "it has stopped changing" is fooled by any rate slow enough.
 */
export class Limit {
  readonly #classOf: Int32Array;
  readonly #period: Int32Array;
  /** The groups of class c are numbered from `#firstGroup[c]`. */
  readonly #firstGroup: Int32Array;
  readonly #group: Int32Array;
  /** Each state's share of its group's mass: 0 if it is transient. */
  readonly #share: Float64Array;

  constructor(dynamics: Dynamics) {
    const { classOf, count } = componentsOf(dynamics.rates);
    const { period, distance } = cycles(dynamics);
    const firstGroup = new Int32Array(count + 1);
    for (let c = 0; c < count; c++) firstGroup[c + 1] = firstGroup[c] + period[c];
    this.#classOf = classOf;
    this.#period = period;
    this.#firstGroup = firstGroup;
    this.#group = classOf.map((c, i) => firstGroup[c] + (distance[i] % period[c]));
    this.#share = classLaws(dynamics.rates).map((p, i) => p * period[classOf[i]]);
  }

  /** The sum of the differences between `law` and its limit. */
  distanceFrom(law: Float64Array): number {
    return this.#spread(law, 0, 0).reduce((total, p, i) => total + Math.abs(p - law[i]), 0);
  }

  /** The limit, at time `then`, of a chain whose law at time `now` is `law`. */
  at(law: Float64Array, now: number, then: number): Float64Array {
    return normalise(this.#spread(law, now, then));
  }

  #spread(law: Float64Array, now: number, then: number): Float64Array {
    const mass = new Float64Array(this.#firstGroup[this.#period.length]);
    const dropped = new Float64Array(mass.length);
    // Kahan's summation, since a group may have a million states.
    this.#group.forEach((group, i) => {
      const term = law[i] + dropped[group];
      const total = mass[group] + term;
      dropped[group] = term - (total - mass[group]);
      mass[group] = total;
    });
    return this.#share.map((share, i) => {
      const period = this.#period[this.#classOf[i]];
      const first = this.#firstGroup[this.#classOf[i]];
      const turns = period === 1 ? 0 : period + (now % period) - (then % period);
      return share * mass[first + ((this.#group[i] - first + turns) % period)];
    });
  }
}
