import fc from "fast-check";
import { expect, it } from "vitest";
import { exponential } from "../../lib/index.js";
import { planOf } from "../../lib/plot/diagram/draw-network.js";
import { layOutNetwork } from "../../lib/plot/diagram/network-layout.js";
import { networkDiagram, panels } from "../../lib/plot/index.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { range, scene, stored, svgOf } from "./scene.js";

const service = exponential({ rate: 4 });
const pair = {
  nodes: [
    { service, arrivals: { rate: 3 }, baulking: () => 0.5, queueCapacity: 2 },
    { service, servers: 12 },
  ],
  routing: [
    [0.1, 0.9],
    [0.25, 0],
  ],
};
const labels = async (spec: object) => (await scene(spec)).texts("mark").filter(Boolean).sort();

it("labels a network from its description, or as it is told", async () => {
  const parts = ["Node 0", "Node 1", "rate 3", "baulk", "2 places", "rate 4", "rate 4\n12 servers"];
  expect(await labels(networkDiagram(pair))).toEqual(
    [...parts, "0.1", "0.9", "0.25", "0.75"].sort(),
  );
  const bare = { name: "", arrivals: "", baulking: "", queue: "", server: "", exit: "" };
  const told = networkDiagram(pair, {
    nodes: [{ ...bare, server: "μ" }, bare],
    routeLabel: ({ from, to, probability }) => `${from}${to} ${probability}`,
  });
  expect(await labels(panels([told]))).toEqual(["00 0.1", "01 0.9", "10 0.25", "12 servers", "μ"]);
  expect(specToCsv(told).trim().split(/\r?\n/)).toEqual([
    "from,to,probability",
    "0,0,0.1",
    "0,1,0.9",
    "1,0,0.25",
  ]);
  expect(await svgOf(stored(told))).toBe(await svgOf(told));
});

it("gives no one probability to a route that depends on the state", async () => {
  const routing = [([, second]) => (second > 2 ? [0, 0] : [0, 1]), [0, 0]];
  expect(await labels(networkDiagram({ ...pair, routing }))).toContain("varies");
});

it("refuses labels that belong to nothing", () => {
  expect(() => networkDiagram(pair, { nodes: [{}, {}, {}] })).toThrow(/network's 2 nodes/);
  expect(() => networkDiagram(pair, { nodes: [{ servers: "μ" }] })).toThrow(
    /Did you mean "server"/,
  );
});

it("takes no route through a node's symbols or text, and no sloping route across a track", () => {
  const networks = fc
    .integer({ min: 1, max: 6 })
    .chain((n) =>
      fc.array(
        fc.tuple(
          fc.integer({ min: 1, max: 5 }),
          fc.array(fc.boolean(), { minLength: n, maxLength: n }),
        ),
        { minLength: n, maxLength: n },
      ),
    );
  const property = fc.property(networks, fc.constantFrom(380, 560), (drawn, width) => {
    const spec = networkDiagram({
      nodes: drawn.map(([servers]) => ({ service, servers, arrivals: { rate: 1 } })),
      routing: drawn.map(([, links]) => links.map((link) => (link ? 0.1 : 0))),
    });
    const plan = planOf(spec, spec);
    const { sites, tracks, ...size } = layOutNetwork(plan, width);
    expect(size.width).toBeLessThanOrEqual(width);
    for (const [index, { from, to }] of plan.routes.entries()) {
      const [a, b, track] = [sites[from], sites[to], tracks[index]];
      const corners =
        track === undefined
          ? [
              [a.end, a.y],
              [b.start, b.y],
            ]
          : [
              [a.outLane, a.y],
              [a.outLane, track],
              [b.inLane, track],
              [b.inLane, b.y],
            ];
      const points = corners
        .slice(1)
        .flatMap(([x, y], k) =>
          range(40, (step) =>
            [x, y].map((end, axis) => end + ((corners[k][axis] - end) * step) / 40),
          ),
        );
      const crossed = sites.filter(({ middle, front, back, half, y }) =>
        points.some(
          ([u, v]) => u > middle - front && u < middle + back && Math.abs(v - y) < half + 13,
        ),
      );
      expect(crossed).toEqual([]);
      if (track === undefined) expect(tracks.filter((y) => (y - a.y) * (y - b.y) < 0)).toEqual([]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
