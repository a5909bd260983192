/**
 * Looks for where an integrand has its mass, so that quadrature does not step over it. The range
 * is scanned evenly, and at distances from its start and from 0 that grow by a fixed factor.
 */

/** Points to each doubling of the distance, which puts them 2.2% apart. */
const PER_OCTAVE = 32;
const EVEN_POINTS = 256;
/** The distances scanned, as powers of 2: on an endless range, and as shares of a finite one. */
const [NEAREST, FARTHEST, NEAREST_SHARE] = [-20, 40, -24];

/** A row of points, and how much of the range each stands for, up to a common factor. */
interface Scan {
  readonly count: number;
  point(k: number): number;
  share(x: number): number;
}

function scansOf(low: number, high: number, fineness: number): Scan[] {
  const outwards = (origin: number, end: number): Scan => {
    const reach = Math.log2(Math.abs(end - origin));
    const [first, last] = reach < Infinity ? [reach + NEAREST_SHARE, reach] : [NEAREST, FARTHEST];
    const steps = PER_OCTAVE * fineness;
    return {
      count: Math.round(last - first) * steps,
      point: (k) => origin + Math.sign(end - origin) * Math.exp(Math.LN2 * (first + k / steps)),
      share: (x) => Math.abs(x - origin),
    };
  };
  const count = EVEN_POINTS * fineness;
  const even = {
    count,
    point: (k: number) => low + ((high - low) * (k + 0.5)) / count,
    share: () => 1,
  };
  return [
    outwards(low, high),
    ...(high < Infinity ? [even] : []),
    ...(low < 0 && high >= 0 ? [outwards(0, low)] : []),
    ...(low < 0 && high > 0 ? [outwards(0, high)] : []),
  ];
}

/** Each point of the scans at which |f| has a peak, with its two neighbours. */
export function peaksOf(
  f: (x: number) => number,
  low: number,
  high: number,
  fineness = 1,
): number[] {
  const peaks: number[] = [];
  for (const { count, point, share } of scansOf(low, high, fineness)) {
    for (let k = 0, before = 0, top = 0; k < count; k++) {
      const x = point(k);
      const mass = Math.abs(valueOf(f, x)) * share(x);
      // Far out, a formula such as x⁴⁰e⁻ˣ breaks down where the quadrature never needs it.
      if (!Number.isFinite(mass)) break;
      if (top > before && top >= mass) peaks.push(point(Math.max(0, k - 2)), point(k - 1), x);
      [before, top] = [top, mass];
    }
  }
  return peaks;
}

function valueOf(f: (x: number) => number, x: number): number {
  try {
    return f(x);
  } catch {
    return NaN;
  }
}
