interface Ziggurat {
  readonly LAYERS: number;
  readonly TAIL_START: number;
  readonly EDGES: Float64Array;
  readonly HEIGHTS: Float64Array;
}

/**
 * Marsaglia and Tsang's ziggurat for the density e^(−x): layers of equal area, stacked from the
 * base. Layer i is EDGES[i] wide and runs from HEIGHTS[i] up to HEIGHTS[i + 1]; the base layer's
 * overhang stands for the tail. The caller keeps the tables as constants of its own, which V8 folds
 * into the code, as it does not fold imports.
 */
export function ziggurat(): Ziggurat {
  const LAYERS = 256;
  // The one start of the tail for which the top layer ends at height 1.
  const TAIL_START = 7.69711747013105;
  const EDGES = new Float64Array(LAYERS + 1);
  const HEIGHTS = new Float64Array(LAYERS + 1);
  const area = (TAIL_START + 1) * Math.exp(-TAIL_START);
  EDGES[0] = TAIL_START + 1;
  for (let layer = 1; layer <= LAYERS; layer++) {
    HEIGHTS[layer] = HEIGHTS[layer - 1] + area / EDGES[layer - 1];
    EDGES[layer] = layer < LAYERS ? -Math.log(HEIGHTS[layer]) : 0;
  }
  return { LAYERS, TAIL_START, EDGES, HEIGHTS };
}
