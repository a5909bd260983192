/**
 * The numbers that NumPy's legacy generator gives after `np.random.seed(seed)`, draw for draw:
 * Matsumoto and Nishimura's Mersenne Twister, with 53-bit doubles made from two words each.
 */
import { createRequire } from "node:module";
import type mt19937 from "@stdlib/random-base-mt19937";
import { checkWhole } from "../support/checks.js";
import type { RandomStream } from "./stream.js";

export interface NumpyStream extends RandomStream {
  /** A whole number from `low` up to, but not including, `high`: `np.random.randint(low, high)`. */
  integer(low: number, high: number): number;
}

const WORD = 2 ** 32;
const STATE_WORDS = 624;

/** In the package's state array the words follow a version, a count of sections and a length. */
const STATE_START = 3;

function twister(seed: number): () => number {
  const { factory } = createRequire(import.meta.url)(
    "@stdlib/random-base-mt19937",
  ) as typeof mt19937;
  if (seed > 0) return factory({ seed });
  // The package refuses seed 0, which NumPy users often choose, so its state is filled in here.
  const { state } = factory({ seed: 1 });
  for (let i = 0, word = 0; i < STATE_WORDS; i++) {
    state[STATE_START + i] = word;
    word = Math.imul(1812433253, word ^ (word >>> 30)) + i + 1;
  }
  return factory({ state });
}

/**
 * A stream that repeats NumPy's. Sampling `exponential` or `uniform` from it gives what
 * `np.random.exponential` and `np.random.uniform` give, and `constant` draws nothing.
 *
 * @example numpyStream(3).next() // 0.5507979025745755
 */
export function numpyStream(seed: number): NumpyStream {
  const word = twister(checkWhole("seed", seed, 0, WORD - 1));
  return {
    next: () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53,
    integer(low: number, high: number): number {
      checkWhole("low", low, -WORD, WORD);
      const largest = checkWhole("high", high, low + 1, low + WORD) - low - 1;
      if (largest === 0) return low;
      // Keep just enough bits, and draw again while the value is too large.
      const mask = -1 >>> Math.clz32(largest);
      for (;;) {
        const value = (word() & mask) >>> 0;
        if (value <= largest) return low + value;
      }
    },
  };
}
