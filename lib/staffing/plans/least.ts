/**
 * The least whole number from `floor` up that is `enough`, given that every larger one is too.
 * It strides out from the guess and then bisects, so a good guess costs two tries.
 */
export function leastEnough(
  guess: number,
  floor: number,
  enough: (count: number) => boolean,
): number {
  let high = Math.max(guess, floor);
  let low = high;
  if (enough(high)) {
    for (let stride = 1; ; stride *= 2) {
      low = Math.max(floor - 1, high - stride);
      if (low < floor || !enough(low)) break;
      high = low;
    }
  } else {
    for (let stride = 1; ; stride *= 2) {
      high = low + stride;
      if (enough(high)) break;
      low = high;
    }
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (enough(middle)) high = middle;
    else low = middle;
  }
  return high;
}
