/** Calls written against the release. Each function takes the library, be it the release or today's. */

export function models(library) {
  const { exponential } = library;
  const rates = { arrivalRate: 2, serviceRate: 1.5 };
  const node = { arrivals: exponential({ rate: 2 }), service: exponential({ rate: 1.5 }) };
  return {
    erlangC: library.mmc({ ...rates, servers: 2 }),
    // With both lost and impatient customers, a measure's denominator matters.
    erlangA: library.mmc({ ...rates, servers: 2, capacity: 5, patienceRate: 0.7 }),
    mg1k: library.mg1k({ arrivalRate: 2, service: node.service, capacity: 4 }),
    bernoulli: library.bernoulliQueue({
      arrivalProbability: 0.2,
      serviceProbability: 0.3,
      capacity: 4,
    }),
    deadlock: library.deadlockNode({ ...rates, queueCapacity: 3, rejoinProbability: 0.3 }),
    lossSystem: library.lossSystem({
      arrivalRate: 1,
      serviceRate: 2,
      ...library.stockEnvironment({ reorderPoint: 1, maximum: 4, replenishmentRate: 0.5 }),
    }),
    network: library.networkChain({
      nodes: [{ ...node, capacity: 4, patience: exponential({ rate: 0.7 }) }],
    }),
  };
}

/** Between them they use every option of a node, since a part's fingerprint covers them all. */
export function simulations({ constant, empirical, exponential, lognormal, uniform }) {
  const [arrivals, service] = [exponential({ rate: 1 }), exponential({ rate: 1.5 })];
  const timed = { until: { time: 30 }, warmUp: 5, replications: 2, seed: 7, onWarning() {} };
  const shifts = { times: [0, 4], values: [2, 1], period: 8 };
  return {
    plain: [{ nodes: [{ arrivals, service }] }, timed],
    deadlock: [
      {
        nodes: [{ arrivals, service, queueCapacity: 2, baulking: (present) => present / 10 }],
        routing: [[0.4]],
      },
      { until: "deadlock", replications: 4, seed: 1 },
    ],
    classes: [
      {
        nodes: [
          {
            preemptive: true,
            capacity: 6,
            classes: {
              urgent: { arrivals: uniform(2, 6), service: constant(0.5), priority: 0 },
              routine: { arrivals, service, patience: exponential({ mean: 2 }), priority: 1 },
            },
          },
          { service, servers: 2, speeds: [1, 2], discipline: "lifo" },
        ],
        routing: {
          urgent: [
            [0, 1],
            [0, 0],
          ],
          routine: [
            [0, 0.5],
            [0, 0],
          ],
        },
      },
      { ...timed, lengthDistribution: true, within: 0.5 },
    ],
    varying: [
      {
        nodes: [
          {
            arrivals: { rate: (time) => 1 + Math.sin(time), maxRate: 2 },
            service: lognormal({ mean: 0.5, standardDeviation: 0.3 }),
            servers: shifts,
            shiftEnd: "finish",
          },
          {
            arrivals: { rate: { ...shifts, values: [0.5, 0.2] } },
            batchSize: 2,
            service,
            servers: 2,
            queuePerServer: { jockeying: true },
          },
          { arrivals: { population: 3, timeAway: arrivals }, service },
        ],
      },
      { ...timed, sampleTimes: [10, 20], intervals: [5, 15, 30] },
    ],
    replayed: [
      { nodes: [{ arrivals: { times: [1, 2, 2.5] }, service: empirical([0.5, 1, 3]) }] },
      { until: { time: 5, drain: true }, replications: 2, seed: 3, records: true, onWarning() {} },
    ],
  };
}
