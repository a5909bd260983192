/**
 * The numbers that NumPy's legacy generator gives after `np.random.seed(seed)`, draw for draw:
 * Matsumoto and Nishimura's Mersenne Twister, with 53-bit doubles made from two words each.
 */
import { checkWhole } from "../support/checks.js";
import type { RandomStream } from "./stream.js";

/** A stream from `numpyStream`. */
export interface NumpyStream extends RandomStream {
  /**
   * A whole number from `low` up to, but not including, `high`: `np.random.randint(low, high)`. It
   * agrees exactly, for up to 2³² values.
   */
  integer(low: number, high: number): number;
}

const WORD = 2 ** 32;
const STATE_WORDS = 624;
const MIDDLE_WORD = 397;

/** MT19937, with the constants of its authors' 1998 paper and their 2002 rule for seeding. */
function twister(seed: number): () => number {
  const state = new Int32Array(STATE_WORDS);
  for (let i = 0, word = seed; i < STATE_WORDS; i++) {
    state[i] = word;
    word = Math.imul(1812433253, word ^ (word >>> 30)) + i + 1;
  }
  let at = 0;
  return () => {
    const next = (at + 1) % STATE_WORDS;
    const joined = (state[at] & 0x80000000) | (state[next] & 0x7fffffff);
    const twisted = (joined >>> 1) ^ (-(joined & 1) & 0x9908b0df);
    let word = (state[at] = state[(at + MIDDLE_WORD) % STATE_WORDS] ^ twisted);
    at = next;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  };
}

/**
 * A stream that repeats NumPy's legacy generator, the Mersenne Twister of Matsumoto and Nishimura,
 * after `np.random.seed(seed)`. The seed is from 0 to 2³² − 1. Draw in the same order as the Python
 * does.
 *
 * - `next()` is `np.random.random()`, exactly.
 * - `uniform(low, high).sample(stream)` is `np.random.uniform(low, high)`, exactly.
 * - `exponential({ mean }).sample(stream)` is `np.random.exponential(mean)`, to the rounding of a
 *   logarithm.
 * - `constant` draws nothing.
 *
 * Other distributions can be sampled, but do not match NumPy's, and nor does anything from
 * `np.random.default_rng`. Where a match is not needed, `randomStream` is faster and gives
 * independent streams.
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
