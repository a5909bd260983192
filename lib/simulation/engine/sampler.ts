import { checkNonNegative } from "../../support/checks.js";
import { Xoshiro } from "../../random/stream.js";
import type { RandomVariable } from "../../random/variable.js";

const FIRST_BLOCK = 8;
const LARGEST_BLOCK = 256;

/**
 * One use of a random variable in a network, with a stream of its own. It draws ahead in blocks, so
 * that an event only reads an array. Blocks start small, since many replications are short.
 */
export class Sampler {
  private readonly stream = new Xoshiro();
  private readonly block = new Float64Array(LARGEST_BLOCK);
  private size = 0;
  private position = 0;
  /** How many values the earlier blocks held. */
  private drawn = 0;

  constructor(
    readonly name: string,
    private readonly variable: RandomVariable,
    private readonly purpose: number,
  ) {}

  restart(seed: number, replication: number): void {
    this.stream.restart(seed, replication, this.purpose);
    this.size = this.position = this.drawn = 0;
  }

  draw(): number {
    if (this.position === this.size) this.refill();
    return this.block[this.position++];
  }

  private refill(): void {
    const { variable, block, stream } = this;
    this.drawn += this.size;
    this.position = 0;
    this.size = Math.max(FIRST_BLOCK, Math.min(this.drawn, LARGEST_BLOCK));
    if (variable.kind === "exponential") {
      return stream.fillExponential(block, this.size, variable.mean);
    }
    for (let i = 0; i < this.size; i++) {
      const value =
        variable.kind === "sequence"
          ? variable.values[(this.drawn + i) % variable.values.length]
          : variable.sample(stream);
      const valid = Number.isFinite(value) && value >= 0;
      block[i] = valid ? value : checkNonNegative(`A draw from ${this.name}`, value);
    }
  }
}
