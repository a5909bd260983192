import { afterEach, expect, it, vi } from "vitest";
import { pairedKernel } from "../../lib/numerics/paired-tile.js";
import { packedAt, Tiles } from "../../lib/numerics/tiles.js";

afterEach(() => vi.unstubAllGlobals());

const [size, depth] = [8, 3000];
const a = (i: number, k: number) => Math.sqrt(1 + i + 3 * k);
const b = (k: number, j: number) => 1 / (1 + 7 * j + k);

function product() {
  const tiles = new Tiles(size * size, size * depth);
  tiles.out.fill(0.1);
  for (let k = 0; k < depth; k++) {
    for (let i = 0; i < size; i++) {
      tiles.left[packedAt(i, k, depth)] = a(i, k);
      tiles.right[packedAt(i, k, depth)] = b(k, i);
    }
  }
  for (const i of [0, 4])
    for (const j of [0, 4]) tiles.add(i * size + j, size, i * depth, j * depth, depth);
  return [...tiles.out];
}

it("gives the plain product to the bit, with WebAssembly and without", () => {
  const plain = Array.from({ length: size * size }, (_, at) => {
    let total = 0;
    for (let k = 0; k < depth; k++) total += a(Math.floor(at / size), k) * b(k, at % size);
    return 0.1 + total;
  });
  expect(pairedKernel(1)).toBeDefined();
  expect(product()).toEqual(plain);
  vi.stubGlobal("WebAssembly", undefined);
  expect(pairedKernel(1)).toBeUndefined();
  expect(product()).toEqual(plain);
});
