// Runs unchanged in Node, in a page and in a worker, where it must show the same things.
import * as mathematics from "queuebook";
import * as notebook from "queuebook/notebook";
import * as plot from "queuebook/plot";

const { ctmc, exponential, mmc, numpyStream, quasiBirthDeath, simulatePart } = mathematics;
const chain = ctmc([
  [-1, 1],
  [2, -2],
]);
const words = { caption: "Figure 1. Waits", alt: "Waits" };

export const names = [mathematics, plot, notebook].map((entry) => Object.keys(entry).sort());

export async function shown(images) {
  const outputs = [];
  notebook.receiveOutputs((output) => outputs.push(output), { images });
  const rows = [1, 2, 3].flatMap((servers) =>
    [0.2, 0.5, 0.8].map((load) => ({
      load,
      servers: `${servers} AVAILABLE staff, ρ`,
      wait: mmc({ arrivalRate: load * servers, serviceRate: 1, servers }).meanWait(),
    })),
  );
  const yTitle =
    "The average wait of a customer who finds the office's traffic at its peak, in hours";
  const chart = plot.lineChart(rows, {
    x: "load",
    y: "wait",
    series: "servers",
    xTitle: "Load",
    yTitle,
  });
  await notebook.figure(chart, { id: "waits", ...words });
  await notebook.figure(plot.stateDiagram(chain), { id: "states", ...words });
  notebook.table(rows);
  notebook.claim({ id: "a", where: "Here", statement: "It is 1.", stated: "1", computed: 2 });
  notebook.receiveOutputs(undefined);
  return outputs;
}

/** One value from each package or hash that the two platforms reach in different ways. */
export function values() {
  const node = { arrivals: exponential({ rate: 1 }), service: exponential({ rate: 2 }) };
  const options = { until: { time: 10 }, replications: 2, seed: 1 };
  const walk = quasiBirthDeath({
    boundary: [{ local: [[-1]], up: [[1]] }],
    repeating: { down: [[2]], local: [[-3]], up: [[1]] },
  });
  return {
    fingerprint: simulatePart({ nodes: [node] }, options, { index: 0, count: 2 }).network,
    numpy: numpyStream(3).next(),
    fractions: chain.exactStationary().map((fraction) => fraction.toFraction()),
    meanLevel: walk.meanLevel().toFixed(10),
  };
}

export function refusals() {
  const calls = [
    () => mathematics.readArrivals("calls.csv"),
    () => chain.stationary().toFrame(),
    () => notebook.exportFigure({}, { id: "a", out: "paper" }),
  ];
  return Promise.all(
    calls.map((call) =>
      Promise.resolve()
        .then(call)
        .catch((error) => error.message),
    ),
  );
}
