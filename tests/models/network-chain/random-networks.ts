import fc from "fast-check";
import { empirical, erlang, exponential, geometric, networkChain } from "../../../lib/index.js";

const tenths = (low, high) => fc.integer({ min: low * 10, max: high * 10 }).map((x) => x / 10);
const sometimes = (arbitrary, odds = 3) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: odds }, { arbitrary, weight: 1 });

const time = (low, high) =>
  fc
    .tuple(tenths(low, high), fc.constantFrom(1, 1, 1, 1, 2))
    .map(([rate, phases]) =>
      phases > 1 ? erlang({ phases, mean: 1 / rate }) : exponential({ rate }),
    );

const stream = fc.oneof(
  { arbitrary: fc.record({ arrivals: time(0.5, 2) }), weight: 4 },
  {
    arbitrary: fc.record({
      arrivals: time(0.3, 1),
      batchSize: fc.constantFrom<any>(2, geometric({ mean: 2 }), empirical([1, 3], [2, 1])),
    }),
    weight: 1,
  },
  {
    arbitrary: fc.record({
      arrivals: fc.record({ population: fc.integer({ min: 2, max: 4 }), timeAway: time(0.5, 1) }),
    }),
    weight: 1,
  },
);

const behaviour = fc.record({
  service: time(0.5, 2),
  patience: sometimes(time(0.3, 1)),
  baulking: sometimes(tenths(0.4, 0.9).map((keen) => (present) => 1 - keen ** present)),
});

const servers = fc.oneof(
  fc.record({ servers: fc.constantFrom(1, 1, 2) }),
  fc.record({ servers: fc.constantFrom(1, 2), discipline: fc.constantFrom("lifo", "random") }),
  fc.record({ speeds: fc.constantFrom([0.5, 1.5], [1, 0.4]) }),
);

const separateLines = fc.record({
  speeds: fc.constantFrom([1, 1], [0.5, 1.5]),
  queuePerServer: fc.record({
    join: fc.constantFrom("shortest", "random"),
    jockeying: fc.boolean(),
  }),
});

const merge = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));
const room = fc.record({ queueCapacity: fc.integer({ min: 0, max: 2 }) });
const plainNode = (arrivals) =>
  merge(arrivals, behaviour, room, fc.oneof(servers, servers, separateLines));

const classNode = (arrivals) => {
  const traits = merge(arrivals, behaviour, fc.record({ priority: fc.constantFrom(0, 1) }));
  const classes = fc.record({ red: traits, blue: traits });
  return merge(room, servers, fc.record({ classes, preemptive: fc.boolean() }));
};

/** With `loops` any route is allowed. Without, routes lead only onward, so deadlock cannot occur. */
function routing(size, loops) {
  const weights = fc.array(fc.constantFrom(0, 1, 3), { minLength: size, maxLength: size });
  return fc.array(weights, { minLength: size, maxLength: size }).map((rows) =>
    rows.map((row, i) => {
      const allowed = row.map((weight, j) => (loops || j > i ? weight : 0));
      return allowed.map((weight) => weight / allowed.reduce((a, b) => a + b, 1));
    }),
  );
}

function network(size, node) {
  const nodes = Array.from({ length: size }, (_, i) =>
    node(i === 0 ? stream : fc.oneof(stream, fc.constant({}))),
  );
  const routes = fc.boolean().chain((loops) => routing(size, loops));
  return fc.record({ nodes: fc.tuple(...nodes), routing: routes });
}

/** Two quick nodes feeding a slow one, which they share evenly only if they take turns. */
const merging = fc.tuple(tenths(10, 20), tenths(2, 4), tenths(0.5, 1)).map((rates) => ({
  nodes: rates.map((rate, i) => ({
    arrivals: { rate: i < 2 ? 3 : 0 },
    service: exponential({ rate }),
    queueCapacity: i < 2 ? 1 : 0,
  })),
  routing: [
    [0, 0, 1],
    [0, 0, 1],
    [0, 0, 0],
  ],
}));

const anyNetwork = fc.oneof(
  { arbitrary: network(1, plainNode), weight: 2 },
  { arbitrary: network(2, plainNode), weight: 5 },
  { arbitrary: network(3, plainNode), weight: 2 },
  { arbitrary: network(1, classNode), weight: 4 },
  { arbitrary: network(2, classNode), weight: 2 },
  { arbitrary: merging, weight: 1 },
);

/** Random networks that use every feature, each with its chain. Large ones are passed over. */
export function randomNetworks(seed, count, maxStates) {
  return fc.sample(anyNetwork, { seed, numRuns: count, unbiased: true }).flatMap((network: any) => {
    try {
      return [{ network, chain: networkChain(network, { maxStates }) }];
    } catch (error) {
      if (String(error).includes("maxStates")) return [];
      throw error;
    }
  });
}
