import fc from "fast-check";
import {
  empirical,
  erlang,
  exponential,
  geometric,
  mixture,
  networkChain,
  phaseType,
} from "../../../lib/index.js";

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

const varied = (low, high) =>
  fc.oneof(
    { arbitrary: time(low, high), weight: 8 },
    tenths(low, high).map((rate) =>
      mixture([
        [0.7, exponential({ rate: 2 * rate })],
        [0.3, exponential({ rate: rate / 2 })],
      ]),
    ),
    tenths(low, high).map((rate) =>
      phaseType({
        start: [0.6, 0.4],
        generator: [
          [-3 * rate, 2 * rate],
          [rate / 2, -1.5 * rate],
        ],
      }),
    ),
  );

const quickly = tenths(1, 3).map((rate) => exponential({ rate }));

/** Every option is drawn apart from the rest, so that any two may meet. */
function richNode(size, index, named, closed) {
  const traits = {
    service: varied(0.7, 2),
    patience: closed ? fc.constant(undefined) : sometimes(varied(0.4, 1)),
    renegeRouting: sometimes(
      fc.constant(Array.from({ length: size }, (_, to) => (to === index ? 0 : 0.9 / (size - 1)))),
      1,
    ),
    initialCustomers: closed
      ? fc.constantFrom(index === 0 ? 1 : 0, 1)
      : sometimes(fc.constant(1), 8),
  };
  const bursts = fc.record({
    arrivals: varied(0.5, 1.5),
    batchSize: sometimes(
      fc.constant(
        mixture([
          [0.5, empirical([2])],
          [0.5, geometric({ mean: 1.5 })],
        ]),
      ),
    ),
  });
  const members = fc.record({
    arrivals: fc.record({ population: fc.constant(2), timeAway: varied(0.5, 1) }),
  });
  const fed = fc.oneof(stream, bursts, members);
  const arrivals = closed
    ? fc.constant({})
    : index === 0
      ? fed
      : fc.oneof(fed, fc.constant({}), fc.constant({}));
  const ofClass = (other, priority) =>
    merge(
      arrivals,
      fc.record({
        ...traits,
        priority: fc.constantFrom(priority, priority, 0),
        nextClass: sometimes(fc.constantFrom<any>(other, { [other]: 0.4 })),
      }),
    );
  const customers = named
    ? fc.record({
        classes: fc.record({ red: ofClass("blue", 0), blue: ofClass("red", 1) }),
        preemptive: fc.constantFrom(false, false, true),
        pushOut: fc.constant(!closed).chain((may) => (may ? fc.boolean() : fc.constant(false))),
      })
    : merge(
        arrivals,
        fc.record({ ...traits, baulking: sometimes(fc.constant((present) => present / 5)) }),
      );
  const sharing = fc.record({ servers: fc.constantFrom(1, 2), discipline: fc.constant("sharing") });
  return merge(
    customers,
    room,
    fc.oneof({ arbitrary: servers, weight: 5 }, { arbitrary: sharing, weight: 2 }, separateLines),
    fc.record({
      speedUp: sometimes(
        fc.constantFrom(
          (present) => (present > 1 ? 2 : 0.7),
          (present) => 1.5 / Math.sqrt(present),
        ),
      ),
      breakdowns: sometimes(
        fc.record({ uptime: varied(0.3, 0.8), repair: fc.oneof(quickly, varied(1, 2)) }),
      ),
      serviceBatch: sometimes(fc.constantFrom(2, 3)),
    }),
  );
}

/** A row of a closed network sums to 1. One that varies avoids the fuller nodes. */
function richRouting(size, closed) {
  const next = (row, i) =>
    row.map((p, j) => p + (j === (i + 1) % size ? 1 - row.reduce((a, b) => a + b) : 0));
  const varying = (row) => (present) => {
    const weights = row.map((p, j) => p / (1 + present[j]) ** 2);
    const total = closed ? weights.reduce((a, b) => a + b) : 1;
    return weights.map((weight) => weight / total);
  };
  const rows = fc.constantFrom(closed, true, false).chain((loops) => routing(size, loops));
  const varies = fc.array(fc.constantFrom(false, false, true), {
    minLength: size,
    maxLength: size,
  });
  return fc
    .tuple(rows, varies)
    .map(([all, which]) =>
      all
        .map((row, i) => (closed ? next(row, i) : row))
        .map((row, i) => (which[i] ? varying(row) : row)),
    );
}

function richNetwork(size, named, closed = false) {
  const routes = richRouting(size, closed);
  return fc.record({
    nodes: fc.tuple(...Array.from({ length: size }, (_, i) => richNode(size, i, named, closed))),
    routing: named ? fc.oneof(routes, fc.record({ red: routes, blue: routes })) : routes,
  });
}

const anyRichNetwork = fc.oneof(
  { arbitrary: richNetwork(1, false), weight: 1 },
  { arbitrary: richNetwork(2, false), weight: 3 },
  { arbitrary: richNetwork(1, true), weight: 4 },
  { arbitrary: richNetwork(2, true), weight: 4 },
  { arbitrary: richNetwork(3, false, true), weight: 1 },
  { arbitrary: richNetwork(2, true, true), weight: 2 },
);

function withChains(arbitrary, seed, count, maxStates) {
  return fc.sample(arbitrary, { seed, numRuns: count, unbiased: true }).flatMap((network: any) => {
    try {
      return [{ network, chain: networkChain(network, { maxStates, onWarning: () => {} }) }];
    } catch (error) {
      if (/maxStates|cannot go with|room for only/.test(String(error))) return [];
      throw error;
    }
  });
}

/** Random networks, each with its chain. Those too large, or with options that conflict, are passed over. */
export const randomNetworks = (seed, count, maxStates) =>
  withChains(anyNetwork, seed, count, maxStates);

/** The same, with the rarer options too: closed networks, sharing, breakdowns and the rest. */
export const richNetworks = (seed, count, maxStates) =>
  withChains(anyRichNetwork, seed, count, maxStates);
