/**
 * One whole cycle as a dense matrix, M = exp(Q₁s₁) exp(Q₂s₂) …, and its powers.
 *
 * The mean time to absorption also needs the time spent unabsorbed within a cycle, an integral of
 * the exponentials. Van Loan gets such an integral from one more column of the generator. Here that
 * column is a tally state, entered from every live state at a rate so small that no other entry
 * changes in its last digit. The matrix stays stochastic, and nothing is ever subtracted.
 */
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { RatesBuilder, type SparseRates } from "../../numerics/sparse.js";
import { transitionMatrix } from "../transient/squaring.js";
import { StochasticMatrix } from "../transient/stochastic-matrix.js";
import { Uniformised } from "../transient/uniformisation.js";
import { copyRow, lengthOf, type Phase } from "./description.js";
import { dynamicsOf, stepsIn } from "./time-step.js";

const MOST_STATES = 1000;

/** The most multiplications spent on the powers of one matrix: 50 products at 1,000 states. */
const MOST_WORK = 5e10;

/** The chance of entering the tally state during a whole cycle spent unabsorbed. */
const TALLY_CHANCE = 2 ** -70;

function checkWork(size: number, products: number): void {
  if (size > MOST_STATES) {
    throw new LimitError(
      `The chain has ${grouped(size)} states; a cycle of phases is limited to ${grouped(MOST_STATES)}.`,
    );
  }
  if (size ** 3 * products <= MOST_WORK && products < 1024) return;
  throw new LimitError(
    `So long a time needs ${Math.ceil(products)} squarings of a matrix of ${grouped(size)} states, ` +
      `and the limit at that size is ${Math.min(1023, Math.floor(MOST_WORK / size ** 3))}.`,
  );
}

/** Powers of a matrix, from its repeated squares, which are kept. */
class Powers {
  readonly #squares: StochasticMatrix[];

  constructor(matrix: StochasticMatrix) {
    this.#squares = [matrix];
  }

  /** The squares whose product is the power `count`. */
  factors(count: number): StochasticMatrix[] {
    const squares = this.#squares;
    checkWork(squares[0].rows.length, Math.log2(count + 1));
    const chosen: StochasticMatrix[] = [];
    for (let k = 0; count > 0; k++, count = Math.floor(count / 2)) {
      squares[k] ??= squares[k - 1].times(squares[k - 1]);
      if (count % 2 === 1) chosen.push(squares[k]);
    }
    return chosen;
  }
}

function product(matrices: readonly StochasticMatrix[]): StochasticMatrix {
  return matrices.reduce((a, b) => a.times(b));
}

function withTally(rates: SparseRates, absorbing: Uint8Array, tallyRate: number): SparseRates {
  const builder = new RatesBuilder();
  for (let i = 0; i < rates.size; i++) {
    copyRow(builder, rates, i);
    if (absorbing[i] === 0) builder.add(rates.size, tallyRate);
    builder.endRow();
  }
  builder.endRow();
  return builder.finish();
}

function phaseMatrix({ rates, duration }: Phase, timeStep: number | undefined): StochasticMatrix {
  const steps = new Uniformised(dynamicsOf(rates, timeStep));
  checkWork(rates.size - 1, Math.log2(steps.rate * duration + 1));
  if (timeStep === undefined) return transitionMatrix(steps, duration);
  const oneStep = StochasticMatrix.ofShortTime(steps, 1, 0);
  return product(new Powers(oneStep).factors(stepsIn(duration, timeStep)));
}

function withoutTally({ rows }: StochasticMatrix): StochasticMatrix {
  return new StochasticMatrix(rows.slice(0, -1).map((row) => row.subarray(0, -1)));
}

export class CycleMatrix {
  readonly whole: StochasticMatrix;
  /** From each state, the mean time spent unabsorbed in one cycle. */
  readonly timeUnabsorbed: Float64Array;
  readonly #phases: StochasticMatrix[];
  readonly #powers: Powers;

  constructor(phases: readonly Phase[], absorbing: Uint8Array, timeStep: number | undefined) {
    const tallyRate = TALLY_CHANCE / lengthOf(phases);
    const tallied = phases.map(({ rates, duration }) =>
      phaseMatrix({ rates: withTally(rates, absorbing, tallyRate), duration }, timeStep),
    );
    const whole = product(tallied);
    const { length: tally } = absorbing;
    this.timeUnabsorbed = Float64Array.from(absorbing, (_, i) => whole.rows[i][tally] / tallyRate);
    this.whole = withoutTally(whole);
    this.#phases = tallied.map(withoutTally);
    this.#powers = new Powers(this.whole);
  }

  /** The law after `cycles` whole cycles and the first `phases` phases of the next. */
  advance(law: Float64Array, cycles: number, phases: number): Float64Array {
    const matrices = [...this.#powers.factors(cycles), ...this.#phases.slice(0, phases)];
    return matrices.reduce((current, matrix) => matrix.applyTo(current), law);
  }
}
