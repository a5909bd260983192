const NORMAL_QUANTILE = 1.959963984540054;

/** P(|T| ≤ √ν tan θ) for Student's law with whole ν: a finite series in cos θ. */
function centralProbability(angle: number, degrees: number): number {
  const cosine = Math.cos(angle);
  const odd = degrees % 2;
  let term = odd ? cosine : 1;
  let sum = 0;
  for (let power = odd; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  return odd ? ((angle + Math.sin(angle) * sum) * 2) / Math.PI : Math.sin(angle) * sum;
}

/** Fisher's expansion in 1/ν, good to 1e-11 from 200 degrees of freedom. */
function expandedQuantile(degrees: number): number {
  const z = NORMAL_QUANTILE;
  const s = z * z;
  const terms = [
    1,
    (s + 1) / 4,
    ((5 * s + 16) * s + 3) / 96,
    (((3 * s + 19) * s + 17) * s - 15) / 384,
    ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160,
  ];
  return z * terms.reduceRight((sum, term) => term + sum / degrees);
}

const known = new Map<number, number>();

/** The 97.5% point of Student's law: the multiple of the standard error in a 95% interval. */
export function studentQuantile(degrees: number): number {
  if (degrees >= 200) return expandedQuantile(degrees);
  let quantile = known.get(degrees);
  if (quantile === undefined) {
    let angle = 0;
    for (let step = Math.PI / 4; step > 1e-16; step /= 2) {
      if (centralProbability(angle + step, degrees) < 0.95) angle += step;
    }
    quantile = Math.sqrt(degrees) * Math.tan(angle);
    known.set(degrees, quantile);
  }
  return quantile;
}
