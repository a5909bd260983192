import fc from "fast-check";
import { expect, test } from "vitest";
import { invertibilityConditions } from "../../lib/index.js";

/** Exact for small whole numbers, by expansion along the first row. */
function determinant(rows) {
  if (rows.length === 0) return 1;
  const minor = (j) => rows.slice(1).map((row) => row.toSpliced(j, 1));
  return rows[0].reduce(
    (total, x, j) => (x === 0 ? total : total + (-1) ** j * x * determinant(minor(j))),
    0,
  );
}

/** Sparse matrices of any signs, with each diagonal entry equal to the rest of its row or above it. */
const matrices = fc.integer({ min: 1, max: 6 }).chain((size) => {
  const list = (item) => fc.array<any>(item, { minLength: size, maxLength: size });
  const entries = list(list(fc.constantFrom(0, 0, 0, 0, 0, 1, -1, 3, -2)));
  return fc
    .tuple(entries, list(fc.constantFrom(0, 0, 1)), list(fc.constantFrom(1, -1)))
    .map(([rows, excess, signs]) =>
      rows.map((row, k) =>
        row.with(k, signs[k] * row.with(k, excess[k]).reduce((total, x) => total + Math.abs(x), 0)),
      ),
    );
});

test("where the conditions hold, the determinant is not zero", () => {
  let held = 0;
  const property = fc.property(matrices, (matrix) => {
    if (!invertibilityConditions(matrix).holds) return;
    held++;
    expect(Math.abs(determinant(matrix))).toBeGreaterThan(0);
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
  expect(held).toBeGreaterThan(100);
});

test("the set named is the union of all the subsets that break the flow condition", () => {
  const property = fc.property(matrices, (matrix) => {
    const { balancedRows, trappedRows, holds } = invertibilityConditions(matrix);
    const subsets = balancedRows.reduce((all, k) => all.flatMap((s) => [s, [...s, k]]), [
      [],
    ] as number[][]);
    const closed = subsets.filter((set) =>
      set.every((k) => matrix[k].every((x, m) => x === 0 || set.includes(m))),
    );
    expect(trappedRows).toEqual([...new Set(closed.flat())].sort());
    expect(holds).toBe(trappedRows.length === 0);
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});

test("with the signs of I_W − V/λ, the conditions are necessary too", () => {
  const property = fc.property(matrices, (any) => {
    const matrix = any.map((row, k) => row.map((x, m) => (m === k ? 1 : -1) * Math.abs(x)));
    expect(invertibilityConditions(matrix).holds).toBe(determinant(matrix) !== 0);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test("the verdict is explained, and rounding does not turn a balance into dominance", () => {
  const trapped = invertibilityConditions([
    [2, 1, 0],
    [0, 0.1 + 0.2, -0.3],
    [0, -1, 1],
  ]);
  expect(trapped).toMatchObject({ holds: false, strictRows: [0], trappedRows: [1, 2] });
  expect(trapped.explanation).toContain("{1, 2}");
  expect(
    invertibilityConditions([
      [1, 2],
      [0, 1],
    ]),
  ).toMatchObject({ holds: false, outweighedRows: [0] });
  expect(() => invertibilityConditions([[1, 2]])).toThrow(/Row 0/);
});
