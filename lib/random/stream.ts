import { checkWhole } from "../support/checks.js";
import { ziggurat } from "./ziggurat.js";

/** A source of random numbers. It is always passed in: there is no global seed. */
export interface RandomStream {
  /** The next number, uniform on [0, 1). */
  next(): number;
  /** An exponential draw of mean 1, for streams with a quicker way than −log(1 − u). */
  standardExponential?(): number;
}

const { LAYERS, TAIL_START, EDGES, HEIGHTS } = ziggurat();
const WORD = 2 ** 32;
const SPACING = 2 ** -53;

/** The finaliser of Appleby's MurmurHash3: one-to-one on 32-bit words. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Blackman and Vigna's xoshiro128++, of period 2¹²⁸ − 1. */
export class Xoshiro implements RandomStream {
  private a = 1;
  private b = 0;
  private c = 0;
  private d = 0;

  /** Starts the stream of a key. Each step can be undone, so different keys never share a start. */
  restart(seed: number, index: number, purpose: number): this {
    let a = seed | 0;
    let b = (seed / WORD) | 0;
    let c = index | 0;
    let d = purpose | 0;
    for (let round = 0; round < 3; round++) {
      a = scramble((a + d + 0x243f6a88) | 0);
      b = scramble((b + a + 0x13198a2e) | 0);
      c = scramble((c + b + 0x03707344) | 0);
      d = scramble((d + c + 0x299f31d0) | 0);
    }
    this.a = (a | b | c | d) === 0 ? 1 : a;
    this.b = b;
    this.c = c;
    this.d = d;
    return this;
  }

  private word(): number {
    const { a, b } = this;
    const sum = (a + this.d) | 0;
    const c = this.c ^ a;
    const d = this.d ^ b;
    this.a = a ^ d;
    this.b = b ^ c;
    this.c = c ^ (b << 9);
    this.d = (d << 11) | (d >>> 21);
    return (((sum << 7) | (sum >>> 25)) + a) | 0;
  }

  next(): number {
    return ((this.word() >>> 11) * WORD + (this.word() >>> 0)) * SPACING;
  }

  /** The layer and the 53-bit position in it come from separate bits. */
  standardExponential(): number {
    const high = this.word();
    const layer = high & (LAYERS - 1);
    const x = ((high >>> 11) * WORD + (this.word() >>> 0)) * SPACING * EDGES[layer];
    return x < EDGES[layer + 1] ? x : this.pastEdge(layer, x);
  }

  /** Writes `count` exponential draws of the given mean. */
  fillExponential(block: Float64Array, count: number, mean: number): void {
    for (let i = 0; i < count; i++) {
      const high = this.word();
      const layer = high & (LAYERS - 1);
      const x = ((high >>> 11) * WORD + (this.word() >>> 0)) * SPACING * EDGES[layer];
      if (x < EDGES[layer + 1]) block[i] = x * mean;
      else block[i] = this.pastEdge(layer, x) * mean;
    }
  }

  /** The one draw in fifty that falls where its layer overhangs the density. */
  private pastEdge(layer: number, x: number): number {
    if (layer === 0) return TAIL_START + this.standardExponential();
    const height = HEIGHTS[layer] + this.next() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
    return height < Math.exp(-x) ? x : this.standardExponential();
  }
}

/**
 * Stream number `index` of a seed. The same pair gives the same numbers on every machine, and
 * different pairs give independent ones.
 *
 * @example exponential({ mean: 2 }).sample(randomStream(1))
 */
export function randomStream(seed: number, index = 0): RandomStream {
  checkWhole("seed", seed);
  checkWhole("index", index, 0, WORD - 1);
  return new Xoshiro().restart(seed, index, 0);
}
