import { expect, it } from "vitest";
import { ctmc, dtmc } from "../../lib/index.js";
import { arrange } from "../../lib/plot/diagram/arrange.js";
import { graphOf } from "../../lib/plot/diagram/draw.js";
import { distance, inBox, overlap, trace } from "../../lib/plot/diagram/geometry.js";
import { stateDiagram } from "../../lib/plot/index.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { range, scene, stored } from "./scene.js";

const graph = (spec: object) => {
  const saved = stored(spec);
  return graphOf(saved, saved)!;
};

const baulking = stateDiagram(
  ctmc<number | string>({
    start: 0,
    transitions: (n) =>
      typeof n === "string"
        ? []
        : n === 0
          ? [[1, 3]]
          : [
              [n < 3 ? n + 1 : "deadlock", 1.5],
              [n - 1, 2],
            ],
  }),
  {
    edgeLabel: ({ from, to }) =>
      to === "deadlock" ? "r₁₁μ" : to > from ? `Λb(${from})` : "(1 − r₁₁)μ",
  },
);

const stock = stateDiagram(
  ctmc<number[]>({
    start: [0, 2],
    transitions: ([n, k]) =>
      k === 0
        ? [[[n, 2], 3]]
        : [
            [[Math.min(n + 1, 9), k], 1],
            [[Math.max(0, n - 1), k - 1], n > 0 ? 2 : 0],
          ],
  }),
  { include: ([n]) => n < 3, edgeLabel: ({ rate }) => " λμν"[rate] },
);

const frames = stateDiagram(
  dtmc([
    [0.7, 0.3, 0],
    [0.14, 0.62, 0.24],
    [0.1, 0.14, 0.76],
  ]),
);

it("draws the chain's own states and rates", async () => {
  expect((await scene(frames)).texts("mark").sort()).toEqual(
    ["0", "1", "2", "0.7", "0.3", "0.14", "0.62", "0.24", "0.1", "0.14", "0.76"].sort(),
  );
  expect(specToCsv(baulking)).toContain("from,to,rate,label\n0,1,3,Λb(0)\n");
  expect(
    graph(baulking)
      .states.map(({ label, column, absorbing }) => [label, column, absorbing])
      .slice(3),
  ).toEqual([
    ["3", 3, false],
    ["deadlock", 4, true],
  ]);
});

it("sets pairs on a grid, and continues it with dots", () => {
  const { states } = graph(stock);
  expect(states.find(({ label }) => label === "1, 2")).toMatchObject({ column: 1, row: 2 });
  expect(states.filter(({ column }) => column === 3).map(({ label }) => label)).toEqual(["⋯", "⋯"]);
});

it.each([386, 560, 800])("fits %i pixels with every label clear", (width) => {
  for (const drawn of [baulking, stock, frames].map(graph)) {
    const { nodes, curves, labels, bounds } = arrange(drawn, width);
    expect(2 * bounds.rx).toBeLessThanOrEqual(width);
    const ink = curves.flatMap(trace);
    labels.forEach((label, index) => {
      for (const other of [...nodes, ...labels.slice(0, index)])
        expect(overlap(label, other)).toBeLessThan(2);
      expect(ink.filter((point) => inBox(point, label, -1))).toEqual([]);
    });
    drawn.arrows.forEach(({ from, to }, index) => {
      expect(inBox(curves[index][0], nodes[from], 2) && inBox(curves[index][3], nodes[to], 2)).toBe(
        true,
      );
      const others = nodes.filter((_, at) => at !== from && at !== to);
      expect(
        trace(curves[index]).some((point) =>
          others.some((node) => distance(point, node) < node.ry),
        ),
      ).toBe(false);
    });
  }
});

it("refuses what it cannot draw", () => {
  const long = { states: range(500, (n) => n), transitions: () => [] };
  expect(() => stateDiagram(long)).toThrow(/500 states.*include/);
  expect(() => stateDiagram(long, { include: (n) => n < 2, position: () => [0, 0] })).toThrow(
    /States 0 and 1 both/,
  );
  expect(() => stateDiagram(long, { labels: String } as any)).toThrow(/Did you mean "label"/);
  expect(() => stateDiagram([[1]] as any)).toThrow(/takes a chain/);
});
