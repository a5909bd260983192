import { checkNonNegative } from "../../numerics/checks.js";
import type { Xoshiro } from "../../random/stream.js";
import type { RandomVariable } from "../../random/variable.js";

/** One use of a random variable in a network. Exponential draws skip the general call. */
export class Sampler {
  private readonly exponentialMean: number;
  private position = 0;

  constructor(
    readonly name: string,
    private readonly variable: RandomVariable,
    private readonly stream: Xoshiro,
  ) {
    this.exponentialMean = variable.kind === "exponential" ? variable.mean : 0;
  }

  rewind(): void {
    this.position = 0;
  }

  draw(): number {
    return this.exponentialMean > 0
      ? this.stream.standardExponential() * this.exponentialMean
      : this.drawOther();
  }

  private drawOther(): number {
    const { variable } = this;
    if (variable.kind === "sequence") {
      return variable.values[this.position++ % variable.values.length];
    }
    const value = variable.sample(this.stream);
    return Number.isFinite(value) && value >= 0
      ? value
      : checkNonNegative(`A draw from ${this.name}`, value);
  }
}
