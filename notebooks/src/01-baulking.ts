// %% [markdown]
// # Deadlock when customers baulk
//
// A single server has a small waiting room, and some of the customers it serves must go round
// again. One day such a customer finds the room full. It waits at the server for a place; but a
// place can only come free when the server does. Nothing will ever move again. **How long does the
// system last before this deadlock, and how much longer if customers are put off by a long queue?**
//
// The question is from section 2 of *Extensions to Markov Models of One Node Deadlocking Queueing
// Networks: Baulking & Scheduled Vacations*, by Cindy Huang, Vincent Knight and Geraint Ian Palmer.
// We rebuild its model, redraw Figures 1 to 9, and test each thing it states. On the way we find
// the mean time to deadlock in closed form, see why there is a worst speed for the server, and meet
// a small linear system on which a standard solver gets every digit wrong. The next notebook takes
// up section 3.

// %% tags=["parameters"]
const arrivalRate = 3; // Λ
const serviceRate = 3; // μ
const queueCapacity = 2; // n, the number of waiting places
const rejoinProbability = 0.6; // r₁₁; above 0, or there is no deadlock to plot
const willingness = 0.5; // β, wherever a figure does not vary it
const replications = 10000;
const seed = 1;

// %% [markdown]
// Figures follow these parameters, so change them and run again. Claims about the document keep to
// its own values, `published`, and so does the commentary on what the figures show. Cells that only
// draw a figure or record a claim are folded; open one to see its code.

// %%
import { Matrix, LuDecomposition } from "ml-matrix";
import { ctmc, deadlockNode, exponential, minimise, networkChain, simulate } from "queuebook";
import type { Network, NetworkState } from "queuebook";
import { layer, lineChart, pointChart, stateDiagram } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const base = { arrivalRate, serviceRate, queueCapacity, rejoinProbability, willingness };
type Model = Record<keyof typeof base, number>;
const published = {
  arrivalRate: 3,
  serviceRate: 3,
  queueCapacity: 2,
  rejoinProbability: 0.6,
  willingness: 0.5,
};

// %% [markdown]
// A few small tools, folded here, will serve throughout: evenly spaced values, tests of direction,
// and the list of parameters that ends each caption.

// %% jupyter={"source_hidden":true}
const steps = (from: number, to: number, by: number) =>
  Array.from({ length: Math.round((to - from) / by) + 1 }, (_, i) => +(from + i * by).toFixed(9));
const rises = (values: number[]) => values.every((x, i) => i === 0 || x > values[i - 1]);
const falls = (values: number[]) => rises(values.map((x) => -x));

const symbols = {
  arrivalRate: "Λ",
  serviceRate: "μ",
  queueCapacity: "n",
  rejoinProbability: "r₁₁",
  willingness: "β",
};
const fixed = (...varied: (keyof Model)[]) =>
  (Object.keys(base) as (keyof Model)[])
    .filter((name) => !varied.includes(name))
    .map((name) => `${symbols[name]} = ${base[name]}`)
    .join(", ");

// %% [markdown]
// ## Who joins
//
// A customer who arrives to find $m$ others present *baulks*, that is, walks away, with probability
//
// $$b(m) = \begin{cases} 0 & m = 0, \\ 1 - \beta/m & m > 0. \end{cases} \tag{1}$$
//
// The document takes this rule from Ancker and Gafarian. The number $\beta$, between 0 and 1, is
// the *willingness* to queue: it is the chance of joining behind one other customer.

// %%
const baulking = (beta: number) => (m: number) => (m === 0 ? 0 : 1 - beta / m);
const betas = [0.25, 0.5, 0.75, 1];

// %% jupyter={"source_hidden":true}
const chances = betas.flatMap((beta) =>
  steps(0, 9, 1).map((m) => ({ beta, m, b: baulking(beta)(m) })),
);
await figure(
  lineChart(chances, {
    x: "m",
    y: "b",
    series: "beta",
    points: true,
    yDomain: [0, 1],
    xTitle: "Customers already present, m",
    yTitle: "Probability of baulking, b(m)",
    seriesTitle: "Willingness, β",
  }),
  {
    id: "fig-01",
    caption: "Figure 1. The probability of baulking, b(m) = 1 − β/m, for four values of β.",
    alt: "Four curves rise from 0 towards 1 as more customers are present; the most willing customers have the lowest curve.",
  },
);

// %% [markdown]
// Nobody baulks at an empty system, and after that the curves climb quickly. Even the most willing
// customers walk away three times in four when four are present. The document calls $b$ a
// probability density function, but it is a separate probability for each $m$, and its values need
// not sum to 1.

// %% jupyter={"source_hidden":true}
const counts = steps(1, 9, 1);
claim({
  id: "baulking-rises-with-crowd",
  where: "§2, Figure 1",
  statement: "The more customers are present, the likelier an arrival is to baulk.",
  stated: true,
  computed: betas.every((beta) => rises(counts.map(baulking(beta)))),
});
claim({
  id: "baulking-falls-with-willingness",
  where: "§2, Figure 1",
  statement: "The higher β is, the less likely an arrival is to baulk.",
  stated: true,
  computed: counts.every((m) => falls(betas.map((beta) => baulking(beta)(m)))),
});
claim({
  id: "three-quarters-baulk",
  where: "§2.1",
  statement: "With β = 1 and four present, three quarters of arrivals baulk.",
  stated: "3/4",
  computed: baulking(1)(4),
});
claim({
  id: "baulking-is-a-density",
  where: "§2, Equation 1",
  statement: "b is a probability density function, so b(0) + … + b(3) is at most 1 (β = 1).",
  stated: true,
  computed: [0, 1, 2, 3].map(baulking(1)).reduce((a, b) => a + b) <= 1,
  secondMethod: 1 / 2 + 2 / 3 <= 1,
  methods: ["summing b", "fractions"],
  correction: "b(m) is a probability for each m. These four already sum to 7/6.",
});

// %% [markdown]
// ## The chain
//
// Customers arrive at rate $\Lambda$. Those who do not baulk take one of $n$ waiting places, or are
// lost if there is none, and are served one at a time at rate $\mu$. After service a customer
// rejoins the queue with probability $r_{11}$, and otherwise leaves.

// %% jupyter={"source_hidden":true}
const places: Record<string, [number, number]> = {
  Arrive: [0, 0],
  Decide: [1, 0],
  "n places": [2, 0],
  μ: [3, 0],
  Leave: [4, 0],
  Baulk: [1, 1],
};
const routes = [
  ["Arrive", "Decide", "Λ"],
  ["Decide", "Baulk", "b(m)"],
  ["Decide", "n places", "1 − b(m)"],
  ["n places", "μ", ""],
  ["μ", "n places", "r₁₁"],
  ["μ", "Leave", "1 − r₁₁"],
];
await figure(
  stateDiagram(
    {
      states: Object.keys(places),
      transitions: () => routes.map(([from, to]) => ({ from, to, rate: 1 })),
    },
    {
      position: (place) => places[place],
      shape: (place) => (place === "μ" ? "circle" : place === "n places" ? "box" : "none"),
      edgeLabel: ({ from, to }) =>
        routes.find((route) => route[0] === from && route[1] === to)?.[2] ?? "",
    },
  ),
  {
    id: "fig-02",
    caption:
      "Figure 2. One node with baulking: n waiting places, one server, and a route back from the server to the queue.",
    alt: "Arrivals either baulk or enter a waiting room that feeds one server; served customers leave or loop back to the waiting room.",
  },
);

// %% [markdown]
// All these times are exponential, so the number present, $i = 0, \dots, n + 1$, is a Markov chain.
// One more state, $-1$, stands for deadlock. The rates are
//
// $$q_{i,i+1} = \begin{cases} \Lambda & i = 0, \\ \Lambda\beta/i & 0 < i \le n, \end{cases} \qquad q_{i,i-1} = (1 - r_{11})\mu \quad (i > 0), \tag{2}$$
//
// $$q_{n+1,-1} = r_{11}\mu, \tag{3}$$
//
// $$q_{-1,i} = 0. \tag{4}$$
//
// A customer who rejoins leaves the count as it was, so rejoining shows only in Equation 3, where
// the node is full and it is fatal. The code says the same.

// %%
const DEADLOCK = -1;
function moves(model: Model, i: number): [next: number, rate: number][] {
  const { arrivalRate, serviceRate, queueCapacity, rejoinProbability, willingness } = model;
  if (i === DEADLOCK) return [];
  const up: [number, number] =
    i <= queueCapacity
      ? [i + 1, arrivalRate * (1 - baulking(willingness)(i))]
      : [DEADLOCK, rejoinProbability * serviceRate];
  return i === 0 ? [up] : [up, [i - 1, (1 - rejoinProbability) * serviceRate]];
}
const chainOf = (model: Model) => ctmc({ start: 0, transitions: (i: number) => moves(model, i) });

// %% jupyter={"source_hidden":true}
const rateName = (from: number, to: number) =>
  to === DEADLOCK ? "r₁₁μ" : to < from ? "(1 − r₁₁)μ" : (["Λ", "Λβ"][from] ?? `Λβ/${from}`);
await figure(
  stateDiagram(chainOf(published), {
    label: (i) => (i === DEADLOCK ? "−1" : `${i}`),
    edgeLabel: ({ from, to }) => rateName(from, to),
  }),
  {
    id: "fig-03",
    caption: "Figure 3. The chain with n = 2 waiting places. State −1 is deadlock.",
    alt: "States 0 to 3 in a row, with arrows up at falling rates and down at a constant rate; one arrow leads from state 3 to deadlock and none leads back.",
  },
);

// %% [markdown]
// ## The mean time to deadlock, three ways
//
// We want $\omega$, the mean time from an empty system to deadlock.
//
// **In closed form.** The chain climbs a ladder one rung at a time, with deadlock as the top rung.
// Write $a_i$ for the rate up from $i$, so that $a_{n+1} = r_{11}\mu$, and $d = (1 - r_{11})\mu$
// for the rate down. Let $T_i$ be the mean time to get from rung $i$ to the next. Before it steps
// up, the chain spends a mean time $1/a_i$ on rung $i$, during which it slips $d/a_i$ times on
// average, and each slip costs $T_{i-1}$ to make good. So
//
// $$T_0 = \frac{1}{\Lambda}, \qquad T_i = \frac{1 + d\,T_{i-1}}{a_i}, \qquad \omega = \sum_{i=0}^{n+1} T_i.$$
//
// Unrolling the recursion, with $x = d/(\Lambda\beta)$, gives
//
// $$T_i = \frac{i!\,x^i}{\Lambda}\left(1 + \frac{1}{\beta}\sum_{k=1}^{i} \frac{x^{-k}}{(k-1)!}\right) \quad (i \le n), \qquad \omega = \frac{1}{r_{11}\mu} + \frac{T_n}{r_{11}} + \sum_{i=0}^{n-1} T_i.$$
//
// Keep an eye on that factorial. In the code the powers of $x$ are multiplied out.

// %%
function closedForm(model: Model): number {
  const { arrivalRate, serviceRate, queueCapacity: n, rejoinProbability: r, willingness } = model;
  if (willingness === 0 && n > 0) return Infinity;
  const x = ((1 - r) * serviceRate) / (arrivalRate * willingness);
  const product = (from: number, to: number) => steps(from, to, 1).reduce((p, j) => p * j * x, 1);
  const sum = (from: number, to: number, term: (k: number) => number) =>
    steps(from, to, 1).reduce((total, k) => total + term(k), 0);
  const climb = (i: number) =>
    (product(1, i) + sum(1, i, (k) => (k * product(k + 1, i)) / willingness)) / arrivalRate;
  return 1 / (r * serviceRate) + climb(n) / r + sum(0, n - 1, climb);
}

// %% [markdown]
// **From the chain.** Deadlock is absorbing, so $\omega$ is a mean time to absorption, which is the
// solution of a linear system. The library's `deadlockNode` is this same chain, ready made.
//
// **By simulation.** The simulator knows nothing of our states. It moves individual customers
// through a network described in plain data, and stops when it finds servers that block each other
// in a knot.

// %%
const omega = (model: Model) => deadlockNode(model).meanTimeToDeadlock();
const nodeOf = (model: Model) => ({
  arrivals: { rate: model.arrivalRate },
  baulking: baulking(model.willingness),
  service: exponential({ rate: model.serviceRate }),
  queueCapacity: model.queueCapacity,
});
const networkOf = (model: Model): Network => ({
  nodes: [nodeOf(model)],
  routing: [[model.rejoinProbability]],
});
const simulated = (network: Network, runs = 10000) =>
  simulate(network, { until: "deadlock", replications: runs, seed }).timeToDeadlock;

// %% [markdown]
// A simulation takes time in proportion to $\omega$, which can be astronomical, so we run one only
// where the exact answer says that it will end soon.

// %%
const withinReach = (model: Model, mean = omega(model)) =>
  mean * (model.arrivalRate + model.serviceRate) < 1000;
const runs = withinReach(base) ? [simulated(networkOf(base), replications)] : [];
table(
  [
    { method: "Closed form", mean: closedForm(base), halfWidth: null },
    { method: "Our chain", mean: chainOf(base).meanTimeToAbsorption() },
    { method: "deadlockNode", mean: omega(base) },
    ...runs.map(({ mean, halfWidth }) => ({ method: "Simulation", mean, halfWidth })),
  ],
  { columns: { method: "Method", mean: "ω", halfWidth: "± (95%)" }, digits: 6, caption: fixed() },
);

// %% [markdown]
// The methods agree, and that lets us settle two slips in the text. The opening of §2.1 has
// customers *join* with probability $b(m)$, the reverse of Equation 1; nobody would then enter an
// empty system. And Equation 2 is printed with its arrival rates alone, without the rate
// $(1 - r_{11})\mu$ at which customers leave; the queue could then only grow. The simulator sides
// with the chain as we wrote it.

// %% jupyter={"source_hidden":true}
const simulatedPublished = simulated(networkOf(published));
const noService = ctmc({ start: 0, transitions: (i: number) => moves(published, i).slice(0, 1) });
const swapped = networkChain({
  ...networkOf(published),
  nodes: [{ ...nodeOf(published), baulking: (m) => 1 - baulking(0.5)(m) }],
});
const asWritten = {
  computed: chainOf(published).meanTimeToAbsorption(),
  secondMethod: simulatedPublished,
  methods: ["the chain", "simulation"],
};
claim({
  id: "joining-probability",
  where: "§2.1",
  statement: "Customers join with probability b(m) (tested on ω at β = 0.5).",
  stated: swapped.meanTimeToDeadlock(),
  ...asWritten,
  correction: "They join with probability 1 − b(m), as Equations 1 and 2 have it.",
});
claim({
  id: "equation-2",
  where: "Equation 2",
  statement: "The count moves only by arrivals (tested on ω at β = 0.5).",
  stated: noService.meanTimeToAbsorption(),
  ...asWritten,
  correction: "The count also falls by one at rate (1 − r₁₁)μ.",
});
claim({
  id: "equations-3-and-4",
  where: "Equations 3 and 4",
  statement:
    "Deadlock is entered from the full node at rate r₁₁μ and never left (tested on ω at β = 0.5).",
  stated: closedForm(published),
  computed: networkChain(networkOf(published)).meanTimeToDeadlock(),
});
claim({
  id: "state-space",
  where: "§2.1",
  statement: "The states are 0, …, n + 1 and deadlock: five when n = 2.",
  stated: 5,
  computed: networkChain(networkOf(published)).states.length,
});

// %% [markdown]
// ## What willingness does
//
// Figure 4 sets the exact mean against the simulation as $\beta$ goes from 0.1 to 1. The confidence
// intervals are drawn, but with this many runs they are no taller than the markers.

// %% jupyter={"source_hidden":true}
const fine = [...steps(0.1, 0.275, 0.025), ...steps(0.3, 1, 0.05)];
const axes = {
  xTitle: "Willingness, β",
  yTitle: "Mean time to deadlock, ω",
  yScale: "log",
} as const;
function exactAndSimulated(
  network: (model: Model) => Network,
  exact: (model: Model) => number,
  sampled: number[],
) {
  const at = (beta: number) => ({ ...base, willingness: beta });
  const line = fine.map((beta) => ({ beta, omega: exact(at(beta)) }));
  const points = sampled
    .filter((beta) => withinReach(base, exact(at(beta))))
    .map((beta) => {
      const { mean, halfWidth } = simulated(network(at(beta)), replications);
      return { beta, omega: mean, low: mean - halfWidth, high: mean + halfWidth };
    });
  const options = { x: "beta", y: "omega", ...axes };
  const curve = lineChart(line, { ...options, label: "Exact" });
  if (points.length === 0) return curve;
  return layer(
    curve,
    pointChart(points, { ...options, label: "Simulated", errorBars: ["low", "high"] }),
  );
}
await figure(exactAndSimulated(networkOf, omega, steps(0.1, 1, 0.1)), {
  id: "fig-04",
  caption: `Figure 4. Mean time to deadlock against β: exact, and from ${replications} simulated runs for each β, with 95% intervals that may be hidden by the markers. ${fixed("willingness")}.`,
  alt: "The exact curve falls steeply and then flattens as willingness rises; the simulated points lie on it.",
});

// %% [markdown]
// Reluctant customers protect the system, and the effect is strongest where they are most
// reluctant. From here on the document mostly states *directions*: this rises, that falls. We will
// put each to two methods at once, the chain and the closed form, over the range of the figure that
// it describes.

// %%
type Mean = (changes: Partial<Model>) => number;
const byChain: Mean = (changes) => omega({ ...published, ...changes });
const byFormula: Mean = (changes) => closedForm({ ...published, ...changes });
function direction(
  id: string,
  where: string,
  statement: string,
  holds: (mean: Mean) => boolean,
  correction?: string,
) {
  const [computed, secondMethod] = [holds(byChain), holds(byFormula)];
  claim({
    id,
    where,
    statement,
    stated: true,
    computed,
    secondMethod,
    correction,
    methods: ["the chain", "closed form"],
  });
}

// %% jupyter={"source_hidden":true}
claim({
  id: "figure-4-agreement",
  where: "Figure 4",
  statement: "The exact means agree with 10,000 simulated runs at β = 0.25, 0.5, 0.75 and 1.",
  stated: betas.map((willingness) => byChain({ willingness })),
  computed: betas.map((willingness) => simulated(networkOf({ ...published, willingness }))),
});
direction("falls-with-willingness", "§2.1, Figure 4", "ω falls as β rises.", (mean) =>
  falls(fine.map((willingness) => mean({ willingness }))),
);

// %% [markdown]
// ### When nobody will queue
//
// At $\beta = 0$ a customer joins only an empty system. The waiting room never fills, deadlock
// cannot be reached, and $\omega$ is infinite. There is one exception: with no waiting room at all,
// a single customer fills the node, and can block itself.

// %% jupyter={"source_hidden":true}
table(
  [0, 1, 2].map((n) => ({
    n,
    ...Object.fromEntries(
      [0, 0.001, 1].map((beta) => [
        `β = ${beta}`,
        omega({ ...base, queueCapacity: n, willingness: beta }),
      ]),
    ),
  })),
  { caption: `Mean time to deadlock, with ${fixed("queueCapacity", "willingness")}` },
);

// %% jupyter={"source_hidden":true}
const rooms = [0, 1, 2, 3];
direction("always-reachable", "§2.1", "For any β > 0 deadlock can be reached.", (mean) =>
  [1e-9, ...betas].every((willingness) =>
    rooms.every((queueCapacity) => mean({ willingness, queueCapacity }) < Infinity),
  ),
);
claim({
  id: "never-when-unwilling",
  where: "§2.1",
  statement: "With β = 0 the system never deadlocks: ω at n = 2.",
  stated: Infinity,
  computed: byChain({ willingness: 0 }),
  secondMethod: networkChain(networkOf({ ...published, willingness: 0 })).meanTimeToDeadlock(),
  methods: ["the chain", "networkChain"],
});
claim({
  id: "never-when-unwilling-no-room",
  where: "§2.1",
  statement: "With β = 0 the system never deadlocks: ω at n = 0, which Figure 7 includes.",
  stated: Infinity,
  computed: byChain({ willingness: 0, queueCapacity: 0 }),
  secondMethod: simulated(networkOf({ ...published, willingness: 0, queueCapacity: 0 })),
  methods: ["the chain", "simulation"],
  correction: "This needs n ≥ 1. With no waiting room, ω = (1/Λ + 1/μ)/r₁₁ whatever β is.",
});

// %% [markdown]
// ## Willingness and the other parameters
//
// Figures 5 to 8 each pair $\beta$ with one other parameter. Panel (a) puts that parameter on the
// axis, with a curve for each $\beta$; panel (b) exchanges the two. The vertical scales are
// logarithmic, so a constant gap between two curves is a constant *factor*.

// %% jupyter={"source_hidden":true}
const words = {
  arrivalRate: "Arrival rate",
  serviceRate: "Service rate",
  queueCapacity: "Waiting places",
  rejoinProbability: "Rejoin probability",
  willingness: "Willingness",
};
const title = (name: keyof Model) => `${words[name]}, ${symbols[name]}`;
async function panel(
  id: string,
  x: keyof Model,
  xs: number[],
  series: keyof Model,
  levels: number[],
  alt: string,
) {
  const rows = levels.flatMap((level) =>
    xs.map((value) => ({
      [series]: level,
      [x]: value,
      omega: omega({ ...base, [x]: value, [series]: level }),
    })),
  );
  const options = { ...axes, x, y: "omega", series, xTitle: title(x), seriesTitle: title(series) };
  await figure(lineChart(rows, { ...options, points: x === "queueCapacity" }), {
    id: `fig-0${id}`,
    caption: `Figure ${id}. Mean time to deadlock against ${symbols[x]}, for ${symbols[series]} = ${levels.join(", ")}, with ${fixed(x, series)}.`,
    alt,
  });
}

// %% [markdown]
// ### Arrivals and rejoining
//
// The ranges of $\Lambda$ and $r_{11}$ are ours. Look for the likeness between the two panels of
// Figure 5.

// %% jupyter={"source_hidden":true}
const arrivalRates = steps(1, 10, 0.25);
await panel(
  "5a",
  "arrivalRate",
  arrivalRates,
  "willingness",
  betas,
  "Four curves fall and draw together as the arrival rate rises; lower willingness lies higher.",
);
await panel(
  "5b",
  "willingness",
  fine,
  "arrivalRate",
  [1, 2, 4, 8],
  "Four curves fall as willingness rises; lower arrival rates lie higher.",
);

// %% [markdown]
// The likeness is no accident. Except at an empty node, $\Lambda$ and $\beta$ enter the chain only
// through their product, so halving either does nearly the same thing. Rejoining works twice over:
// a larger $r_{11}$ slows the drain from the queue, and also makes a full node more dangerous.

// %% jupyter={"source_hidden":true}
const rejoinProbabilities = steps(0.1, 1, 0.025);
await panel(
  "6a",
  "rejoinProbability",
  rejoinProbabilities,
  "willingness",
  betas,
  "Four curves fall as the rejoin probability rises; lower willingness lies higher.",
);
await panel(
  "6b",
  "willingness",
  fine,
  "rejoinProbability",
  [0.2, 0.4, 0.6, 0.8],
  "Four curves fall as willingness rises; lower rejoin probabilities lie higher.",
);

// %% [markdown]
// The document says that these effects amplify one another. We read that strictly: halving $\beta$
// should multiply $\omega$ by a larger factor when $\Lambda$, or $r_{11}$, is already small.

// %% jupyter={"source_hidden":true}
const gain = (mean: Mean, changes: Partial<Model>) =>
  mean({ ...changes, willingness: 0.5 }) / mean({ ...changes, willingness: 1 });
direction("falls-with-arrivals", "§2.1, Figure 5", "ω falls as Λ rises.", (mean) =>
  betas.every((willingness) =>
    falls(arrivalRates.map((arrivalRate) => mean({ willingness, arrivalRate }))),
  ),
);
direction("falls-with-rejoining", "§2.1, Figure 6", "ω falls as r₁₁ rises.", (mean) =>
  betas.every((willingness) =>
    falls(rejoinProbabilities.map((rejoinProbability) => mean({ willingness, rejoinProbability }))),
  ),
);
direction(
  "willingness-like-arrivals",
  "§2.1",
  "β acts much as Λ does: halving one or the other gives values of ω within 25%.",
  (mean) =>
    betas.every(
      (beta) =>
        Math.abs(
          mean({ willingness: beta, arrivalRate: 1.5 }) / mean({ willingness: beta / 2 }) - 1,
        ) < 0.25,
    ),
);
direction(
  "amplified-by-arrivals",
  "§2.1, Figure 5",
  "The effects of β and Λ amplify each other.",
  (mean) => falls(arrivalRates.map((arrivalRate) => gain(mean, { arrivalRate }))),
);
direction(
  "amplified-by-rejoining",
  "§2.1, Figure 6",
  "The effects of β and r₁₁ amplify each other.",
  (mean) => falls(steps(0.2, 1, 0.1).map((rejoinProbability) => gain(mean, { rejoinProbability }))),
);

// %% [markdown]
// ### The size of the room
//
// Without baulking, each extra place is as easy to fill as the last. With it, each is harder than
// the last, because the rate of joining falls as $1/m$ while the rate of leaving stays put.

// %% jupyter={"source_hidden":true}
await panel(
  "7a",
  "queueCapacity",
  rooms,
  "willingness",
  betas,
  "Four curves start from one point with no waiting places and fan out upwards; lower willingness rises faster.",
);
await panel(
  "7b",
  "willingness",
  fine,
  "queueCapacity",
  rooms,
  "With no waiting places the curve is flat; with more, the curves lie higher and fall more steeply with willingness.",
);

// %% [markdown]
// With $n = 0$ the willingness is irrelevant, since no customer is ever asked to queue. From there
// the curves fan out, and bend gently upwards even on a logarithmic scale. This is the factorial in
// the closed form.

// %% jupyter={"source_hidden":true}
const growth = (mean: Mean, willingness: number, n: number) =>
  mean({ willingness, queueCapacity: n + 1 }) / mean({ willingness, queueCapacity: n });
const unbaulked = (queueCapacity: number) =>
  deadlockNode({ ...published, willingness: undefined, queueCapacity }).meanTimeToDeadlock();
claim({
  id: "rises-with-room-unbaulked",
  where: "§2.1",
  statement: "Without baulking, ω rises with n.",
  stated: true,
  computed: rises(rooms.map(unbaulked)),
});
direction(
  "rises-with-room",
  "§2.1, Figure 7",
  "With baulking, ω rises with n by larger factors than without.",
  (mean) =>
    betas.every((beta) =>
      [1, 2].every((n) => growth(mean, beta, n) > unbaulked(n + 1) / unbaulked(n)),
    ),
);
direction(
  "room-exaggerated",
  "§2.1, Figure 7",
  "The lower β is, the greater the effect of n.",
  (mean) => [0, 1, 2].every((n) => falls(betas.map((beta) => growth(mean, beta, n)))),
);

// %% [markdown]
// ### The speed of the server
//
// Service is the one parameter that cuts both ways. A fast server keeps the room from filling. But
// deadlock happens only *at the end of a service*, so a very slow server, though its room is always
// full, rarely gets the chance.

// %% jupyter={"source_hidden":true}
const serviceRates = steps(0.1, 5, 0.1);
const slowRates = [0.5, 1, 1.5, 2];
await panel(
  "8a",
  "serviceRate",
  serviceRates,
  "willingness",
  betas,
  "Four bowl-shaped curves start close together at slow service and separate at fast service; lower willingness lies higher, with its lowest point further left.",
);
await panel(
  "8b",
  "willingness",
  fine,
  "serviceRate",
  slowRates,
  "Four falling curves cross: the fastest server is highest at low willingness and lowest at high willingness.",
);

// %% [markdown]
// Each curve of Figure 8a is a bowl, and the closed form says why. Its first term, $1/(r_{11}\mu)$,
// falls with $\mu$; the rest is a polynomial in $\mu$ with positive coefficients, which rises. Both
// are convex, so for $n \ge 1$ and $r_{11} < 1$ there is exactly one *threshold* $\hat\mu$ at which
// deadlock comes soonest. The curves of Figure 8b cross because that threshold moves: at low
// $\beta$ all four servers are on the right of the bowl, and at high $\beta$ all are on its left.
// We find the threshold by minimising $\omega$ over $\log\mu$.

// %%
const threshold = (mean: Mean, changes: Partial<Model>) =>
  Math.exp(minimise((logRate) => mean({ ...changes, serviceRate: Math.exp(logRate) }), -12, 8).x);
table(
  [0.1, ...betas].map((willingness) => ({
    β: willingness,
    "Threshold, μ̂": threshold(byChain, { willingness }),
  })),
  { digits: 6, caption: "Λ = 3, n = 2, r₁₁ = 0.6" },
);

// %% [markdown]
// The document adds that below the threshold the node is saturated, so that $\beta$ has no effect
// there. That is the limit as $\mu \to 0$, where the first term swamps the others, but the room
// must still fill once, and how long that takes depends on $\beta$. The left edge of Figure 8a
// shows the gap.

// %% jupyter={"source_hidden":true}
const slope = (mean: Mean, willingness: number, serviceRate: number) =>
  (mean({ willingness, serviceRate: serviceRate + 0.01 }) - mean({ willingness, serviceRate })) /
  0.01;
direction(
  "bowl",
  "§2.1, Figure 8a",
  "ω falls with μ up to a threshold and rises after it.",
  (mean) =>
    betas.every((willingness) => {
      const lowest = threshold(mean, { willingness });
      const along = (rates: number[]) =>
        rates.map((serviceRate) => mean({ willingness, serviceRate }));
      return (
        falls(along(serviceRates.filter((mu) => mu < lowest))) &&
        rises(along(serviceRates.filter((mu) => mu > lowest)))
      );
    }),
);
direction(
  "slope-above-threshold",
  "§2.1, Figure 8a",
  "Above the threshold β changes the slope: at μ = 4 it is steeper for lower β.",
  (mean) => falls(betas.map((beta) => slope(mean, beta, 4))),
);
direction(
  "slope-below-threshold",
  "§2.1, Figure 8a",
  "Below the threshold β leaves the slope alone: at μ = 0.5, β = 0.25 and β = 1 agree within 10%.",
  (mean) => Math.abs(slope(mean, 0.25, 0.5) / slope(mean, 1, 0.5) - 1) < 0.1,
  "The slopes agree only as μ → 0. At μ = 0.5, below both thresholds, one is about three fifths of the other.",
);
claim({
  id: "saturated",
  where: "§2.1, Figure 8a",
  statement:
    "Below the threshold β cannot affect ω: the ratio of ω at β = 0.25 to ω at β = 1, for μ = 0.1.",
  stated: 1,
  tolerance: 0.01,
  computed:
    byChain({ serviceRate: 0.1, willingness: 0.25 }) /
    byChain({ serviceRate: 0.1, willingness: 1 }),
  secondMethod:
    byFormula({ serviceRate: 0.1, willingness: 0.25 }) /
    byFormula({ serviceRate: 0.1, willingness: 1 }),
  methods: ["the chain", "closed form"],
  correction: "The ratio tends to 1 only as μ → 0.",
});
direction(
  "flip",
  "§2.1, Figure 8b",
  "Faster service delays deadlock at low β (0.1) and hastens it at high β (1), for μ from 0.5 to 2.",
  (mean) => {
    const along = (willingness: number) =>
      slowRates.map((serviceRate) => mean({ willingness, serviceRate }));
    return rises(along(0.1)) && falls(along(1));
  },
);

// %% [markdown]
// Move the slider to watch the bowl's right side steepen and its floor slide to the left as waiting
// places are added. With none, there is no bowl at all: the faster the server, the sooner the
// deadlock.

// %% jupyter={"source_hidden":true}
const logRates = steps(-1.5, 1, 0.125).map((power) => +(10 ** power).toPrecision(3));
const bowls = steps(0, 4, 1).flatMap((n) =>
  [0.25, 1].flatMap((beta) =>
    logRates.map((mu) => ({
      n,
      beta,
      mu,
      omega: omega({ ...base, queueCapacity: n, willingness: beta, serviceRate: mu }),
    })),
  ),
);
await figure(
  lineChart(bowls, {
    ...axes,
    x: "mu",
    y: "omega",
    series: "beta",
    xScale: "log",
    xTitle: title("serviceRate"),
    seriesTitle: title("willingness"),
    slider: { field: "n", title: title("queueCapacity"), value: 2 },
  }),
  {
    id: "bowl-by-room",
    caption: `Mean time to deadlock against μ, for n from 0 to 4 on the slider. ${fixed("serviceRate", "willingness", "queueCapacity")}.`,
    alt: "Two bowl-shaped curves on logarithmic axes, whose right-hand sides steepen as the slider adds waiting places.",
  },
);

// %% [markdown]
// ## The threshold
//
// For $n = 1$ the threshold needs no search, for calculus gives
// $\hat\mu = \Lambda\sqrt{\beta/(1 - r_{11})}$ (Exercise 3). Figure 9 follows the threshold as
// $\beta$ varies.

// %% jupyter={"source_hidden":true}
const byBase: Mean = (changes) => omega({ ...base, ...changes });
const hasBowl = arrivalRate > 0 && rejoinProbability > 0 && rejoinProbability < 1;
const thresholds = [1, 2, 3, 4].flatMap((n) =>
  [0.025, 0.05, ...steps(0.1, 1, 0.1)].map((beta) => ({
    n,
    beta,
    threshold: +threshold(hasBowl ? byBase : byChain, {
      queueCapacity: n,
      willingness: beta,
    }).toPrecision(6),
  })),
);
await figure(
  lineChart(thresholds, {
    x: "beta",
    y: "threshold",
    series: "n",
    xTitle: title("willingness"),
    yTitle: "Threshold service rate, μ̂",
    seriesTitle: title("queueCapacity"),
  }),
  {
    id: "fig-09",
    caption: `Figure 9. The service rate at which deadlock comes soonest, against β. ${hasBowl ? fixed("serviceRate", "willingness", "queueCapacity") : "The chosen parameters have no threshold, so this is for Λ = 3, r₁₁ = 0.6"}.`,
    alt: "Four rising curves. The one for a single waiting place is highest and most bent; those for more places are lower and nearly straight.",
  },
);

// %% [markdown]
// More willing customers keep a faster server saturated, so the threshold rises with $\beta$. It
// does so ever more slowly: as a square root for one waiting place, and almost in a straight line
// for four. A larger room lowers it, since even a slow server is then seldom saturated.

// %% jupyter={"source_hidden":true}
const increments = (mean: Mean, queueCapacity: number) => {
  const values = [0.25, 0.5, 0.75, 1].map((willingness) =>
    threshold(mean, { queueCapacity, willingness }),
  );
  return values.slice(1).map((value, i) => value - values[i]);
};
direction("threshold-rises", "§2.1, Figure 9", "μ̂ rises with β.", (mean) =>
  [1, 2, 3, 4].every((n) => increments(mean, n).every((step) => step > 0)),
);
direction("threshold-rises-with-arrivals", "§2.1", "μ̂ rises with Λ.", (mean) =>
  rises([1, 2, 4, 8].map((arrivalRate) => threshold(mean, { arrivalRate }))),
);
direction("threshold-concave", "§2.1, Figure 9", "μ̂ rises ever more slowly as β grows.", (mean) =>
  [1, 2, 3, 4].every((n) => falls(increments(mean, n))),
);
direction("threshold-bend", "§2.1, Figure 9", "That slowing is stronger for smaller n.", (mean) =>
  rises([1, 2, 3, 4].map((n) => increments(mean, n)).map(([first, , last]) => last / first)),
);

// %% [markdown]
// ## Where ordinary linear algebra fails
//
// The textbook route to $\omega$ is to delete the row and column of deadlock from the generator,
// leaving $Q_T$, and solve $-Q_T\,\mathbf t = \mathbf 1$ by LU decomposition. Let us try that with
// reluctant customers, $\beta = 0.1$, and a growing room. The largest matrix has only 62 rows.

// %%
function byLU(model: Model): number {
  const chain = chainOf(model);
  const live = chain.states.flatMap((state, index) => (state === DEADLOCK ? [] : [index]));
  const lu = new LuDecomposition(new Matrix(chain.toMatrix()).selection(live, live).neg());
  return lu.isSingular() ? Infinity : lu.solve(Matrix.ones(live.length, 1)).get(0, 0);
}
const reluctant = (n: number) => ({ ...published, willingness: 0.1, queueCapacity: n });
table(
  [2, 5, 10, 12, 15, 30, 60].map((n) => ({
    n,
    formula: closedForm(reluctant(n)),
    ours: omega(reluctant(n)),
    lu: byLU(reluctant(n)),
  })),
  {
    columns: { n: "n", formula: "Closed form", ours: "Elimination without subtraction", lu: "LU" },
    digits: 10,
    caption: "ω for Λ = 3, μ = 3, r₁₁ = 0.6, β = 0.1",
  },
);

// %% jupyter={"source_hidden":true}
const digits = (value: number, truth: number) =>
  Math.floor(Math.min(13, Math.max(0, -Math.log10(Math.abs(value / truth - 1)))));
const kept = Object.entries({ "Without subtraction": omega, LU: byLU }).flatMap(
  ([method, solver]) =>
    steps(0, 20, 1).map((n) => ({
      method,
      n,
      digits: digits(solver(reluctant(n)), closedForm(reluctant(n))),
    })),
);
await figure(
  lineChart(kept, {
    x: "n",
    y: "digits",
    series: "method",
    points: true,
    xTitle: title("queueCapacity"),
    yTitle: "Correct digits of ω (up to 13)",
    seriesTitle: "Elimination",
  }),
  {
    id: "digits-kept",
    caption: "Digits of ω that agree with the closed form. Λ = 3, μ = 3, r₁₁ = 0.6, β = 0.1.",
    alt: "Elimination without subtraction keeps all 13 digits for every n; LU falls to none by about twelve waiting places.",
  },
);

// %% [markdown]
// LU loses a digit each time $\omega$ gains one, and gives no warning. Each diagonal entry of $Q_T$
// is minus the sum of the rates out of its state, so a row sums to zero unless it leaks to
// deadlock. As elimination proceeds, the ever smaller leak is recovered as the difference of two
// nearly equal numbers, and once it is below $10^{-16}$ of them, rounding error is all that is
// left.
//
// The cure, due to Grassmann, Taksar and Heyman, is never to form that difference: carry the leak
// as a number of its own, and get each pivot by *adding* the rates that remain. Sums, products and
// quotients of positive numbers keep their relative accuracy, however small they become. The
// library solves every chain this way.

// %% jupyter={"source_hidden":true}
claim({
  id: "conditioning",
  where: "§2.1 (our extension)",
  statement: "The chain gives the closed form's ω to 12 digits at β = 0.1, n = 15 and 60.",
  stated: [15, 60].map((n) => closedForm(reluctant(n))),
  computed: [15, 60].map((n) => omega(reluctant(n))),
  tolerance: 1e-12,
});

// %% [markdown]
// ## Two nodes
//
// With two nodes there is no ladder and no closed form, and writing out the states is a chore: each
// must say who is blocked, for where, and who was blocked first. `networkChain` does the chore. It
// reads the same description as the simulator, and shares nothing else with it. Here are two copies
// of our node, with at most six waiting places, each sending a third of its returning customers
// back to itself and the rest to the other.

// %%
function twoNodes(model: Model): Network {
  const [own, other] = [model.rejoinProbability / 3, (2 * model.rejoinProbability) / 3];
  const node = nodeOf({ ...model, queueCapacity: Math.min(model.queueCapacity, 6) });
  return {
    nodes: [node, node],
    routing: [
      [own, other],
      [other, own],
    ],
  };
}

// %% jupyter={"source_hidden":true}
await figure(
  exactAndSimulated(twoNodes, (model) => networkChain(twoNodes(model)).meanTimeToDeadlock(), betas),
  {
    id: "two-nodes",
    caption: `Mean time to deadlock of two like nodes: exact, and from ${replications} runs for each β, with 95% intervals that may be hidden by the markers. Each has Λ = ${arrivalRate}, μ = ${serviceRate}, n = ${Math.min(queueCapacity, 6)}; a share ${rejoinProbability} of customers return, a third of them to the same node.`,
    alt: "The exact curve for two nodes falls with willingness, and the simulated points lie on it.",
  },
);

// %% [markdown]
// The chain also says *how* the end comes. A node may block itself, as before, or the two may each
// hold a customer bound for the other.

// %%
const pair = networkChain(twoNodes(published));
const blocksItself = ({ nodes }: NetworkState) =>
  nodes.some(({ customers }, i) => customers.some(({ destination }) => destination === i));
const alone = pair.absorptionProbabilities().probabilityOf(blocksItself);
markdown(
  `With the document's rates and $\\beta = 0.5$ the chain has ${pair.states.length} states, and $\\omega = ${pair.meanTimeToDeadlock().toFixed(3)}$ ` +
    `against ${omega(published).toFixed(3)} for one node. In ${(100 * alone).toFixed(1)}% of deadlocks a node blocks itself; in the rest the two block each other.`,
);

// %% [markdown]
// ## What we checked
//
// The document's picture stands: whatever fills the room hastens deadlock, baulking delays it, and
// the service rate has a worst value. The corrections are slips of transcription, and statements
// that hold in a limit or with one exception.

// %%
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// One server works at rate $\mu$ and has $n$ waiting places. Customers arrive at rate $\Lambda$.
// One who finds the node empty joins; one who finds $m \ge 1$ present joins with probability
// $\beta/m$, if there is room. After service a customer rejoins the queue with probability
// $r_{11}$, and otherwise leaves. If it tries to rejoin while all $n$ places are taken, the node is
// deadlocked. The node starts empty, and $\omega$ is the mean time to deadlock.
//
// Your values of $\Lambda$, $\mu$, $r_{11}$ and $\beta$ are in `given`. Give numbers to four
// significant digits.

// %% tags=["personal"]
const given = personalise({
  arrivalRate: { value: 4, between: [2, 6], step: 0.01 },
  serviceRate: { value: 5, between: [3, 7], step: 0.01 },
  rejoinProbability: { value: 0.3, between: [0.2, 0.5], step: 0.01 },
  willingness: { value: 0.6, between: [0.3, 0.9], step: 0.01 },
});

// %% [markdown]
// **Exercise 1** (2 points). Find $\omega$ when there is one waiting place.

// %% nbgrader={"grade":false,"grade_id":"one-place","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const firstClimb = 1 / given.arrivalRate;
const leaving = (1 - given.rejoinProbability) * given.serviceRate;
const secondClimb = (1 + leaving * firstClimb) / (given.arrivalRate * given.willingness);
const lastClimb = (1 + leaving * secondClimb) / (given.rejoinProbability * given.serviceRate);
const meanWithOnePlace = firstClimb + secondClimb + lastClimb;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"one-place-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  meanWithOnePlace,
  (mean) => mean > 2 / given.arrivalRate + 1 / given.serviceRate,
  "Deadlock takes at least two arrivals and a service.",
);
// BEGIN HIDDEN TESTS
markValue(meanWithOnePlace, deadlockNode({ ...given, queueCapacity: 1 }).meanTimeToDeadlock(), {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* There are three rungs to climb, at rates $\Lambda$, $\Lambda\beta$ and $r_{11}\mu$,
// with slips at rate $d = (1 - r_{11})\mu$. So $T_0 = 1/\Lambda$, $T_1 = (1 + dT_0)/(\Lambda\beta)$
// and $T_2 = (1 + dT_1)/(r_{11}\mu)$, and $\omega$ is their sum.

// %% [markdown]
// **Exercise 2** (3 points). Customers may follow any rule. Let `joining[m]` be the probability of
// joining when $m$ are present, for $m = 0, \dots, n$, each above 0. Write a function for $\omega$.
// It must stay accurate when $\omega$ is as large as $10^{40}$.

// %% nbgrader={"grade":false,"grade_id":"any-rule","locked":false,"schema_version":3,"solution":true}
function meanForRule(lambda: number, mu: number, r: number, joining: number[]): number {
  // BEGIN SOLUTION
  let [climb, total] = [0, 0];
  for (const up of [...joining.map((chance) => lambda * chance), r * mu]) {
    climb = (1 + (1 - r) * mu * climb) / up;
    total += climb;
  }
  return total;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"any-rule-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => meanForRule(1, 2, 0.5, [1, 0.5]),
  10,
  "With Λ = 1, μ = 2, r₁₁ = 0.5 and joining = [1, 0.5], the three climbs take 1, 4 and 5.",
);
// BEGIN HIDDEN TESTS
markFunction(
  meanForRule,
  (rate, mu, r, joining) => {
    const node = {
      arrivals: { rate },
      service: exponential({ rate: mu }),
      capacity: joining.length,
    };
    const nodes = [{ ...node, baulking: (m: number) => 1 - joining[m] }];
    return networkChain({ nodes, routing: [[r]] }).meanTimeToDeadlock();
  },
  [
    [2, 3, 0.25, [0.5]],
    [given.arrivalRate, given.serviceRate, given.rejoinProbability, [1, 0.9, 0.2, 0.7]],
    [1, 2, 0.5, Array.from({ length: 20 }, () => 0.01)],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The recursion $T_i = (1 + dT_{i-1})/a_i$ holds for any rates up, $a_i$. Starting from
// $T_{-1} = 0$ takes care of the empty node, which cannot slip. Nothing is subtracted, so no digits
// are lost; an LU solver fails on the last hidden case.

// %% [markdown]
// **Exercise 3** (2 points). With one waiting place, at what service rate does deadlock come
// soonest? Keep your other parameters.

// %% nbgrader={"grade":false,"grade_id":"worst-rate","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const worstRate = given.arrivalRate * Math.sqrt(given.willingness / (1 - given.rejoinProbability));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"worst-rate-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(worstRate, (rate) => rate > 0, "Write ω as A/μ + B + Cμ, and differentiate.");
// BEGIN HIDDEN TESTS
markValue(
  worstRate,
  minimise(
    (mu) => deadlockNode({ ...given, queueCapacity: 1, serviceRate: mu }).meanTimeToDeadlock(),
    0.1,
    50,
  ).x,
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Adding the three climbs of Exercise 1,
//
// $$\omega = \frac{1}{r_{11}\mu} + \frac{1}{\Lambda} + \frac{1}{r_{11}\Lambda\beta} + \frac{(1 - r_{11})\mu}{r_{11}\Lambda^2\beta}.$$
//
// The derivative vanishes where $\mu^2 = \Lambda^2\beta/(1 - r_{11})$, and $\omega$ is convex, so
// that is the minimum.

// %% [markdown]
// **Exercise 4** (3 points). A *busy period* starts when a customer joins the empty node. It ends
// when the node is next empty, or in deadlock. Write a function for the probability that it ends in
// deadlock.

// %% nbgrader={"grade":false,"grade_id":"fatal-busy-period","locked":false,"schema_version":3,"solution":true}
function fatalChance(lambda: number, mu: number, r: number, beta: number, n: number): number {
  // BEGIN SOLUTION
  let [odds, total] = [1, 1];
  for (let i = 1; i <= n + 1; i++) {
    odds *= ((1 - r) * mu) / (i <= n ? (lambda * beta) / i : r * mu);
    total += odds;
  }
  return 1 / total;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"fatal-busy-period-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => fatalChance(1, 2, 0.5, 1, 1),
  1 / 3,
  "With Λ = 1, μ = 2, r₁₁ = 0.5, β = 1 and n = 1 every step is a fair toss: two up before one down has chance 1/3.",
);
// BEGIN HIDDEN TESTS
markFunction(
  fatalChance,
  (lambda, mu, r, beta, n) => {
    const up = (i: number): [number, number] =>
      i <= n ? [i + 1, (lambda * beta) / i] : [-1, r * mu];
    const transitions = (i: number): [number, number][] =>
      i < 1 ? [] : [up(i), [i - 1, (1 - r) * mu]];
    return ctmc({ start: 1, transitions }).absorptionProbabilities().at(-1);
  },
  [
    [3, 4, 0.3, 0.5, 0],
    [2, 1, 0.6, 0.8, 5],
    [given.arrivalRate, given.serviceRate, given.rejoinProbability, given.willingness, 2],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* This is the gambler's ruin with uneven odds. Let $h_i$ be the chance of deadlock
// before emptying, from $i$ present. Conditioning on the first step gives
// $h_{i+1} - h_i = (d/a_i)(h_i - h_{i-1})$. These differences start from $h_1 - h_0 = h_1$ and add
// up to 1, so $1/h_1 = 1 + \sum_{k=1}^{n+1} \prod_{i=1}^{k} d/a_i$.

// %% [markdown]
// **Exercise 5** (2 points). What is the least number of waiting places for which $\omega$ exceeds
// a million?

// %% nbgrader={"grade":false,"grade_id":"places-needed","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
let placesNeeded = 0;
while (deadlockNode({ ...given, queueCapacity: placesNeeded }).meanTimeToDeadlock() <= 1e6) {
  placesNeeded++;
}
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"places-needed-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(placesNeeded, (n) => Number.isInteger(n) && n > 1, "Try n = 0, 1, 2, … in turn.");
// BEGIN HIDDEN TESTS
markValue(
  placesNeeded,
  Array.from({ length: 30 }, (_, queueCapacity) => {
    const service = exponential({ rate: given.serviceRate });
    const baulking = (m: number) => (m === 0 ? 0 : 1 - given.willingness / m);
    const nodes = [{ arrivals: { rate: given.arrivalRate }, service, queueCapacity, baulking }];
    return networkChain({ nodes, routing: [[given.rejoinProbability]] }).meanTimeToDeadlock();
  }).findIndex((mean) => mean > 1e6),
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Since $\omega$ rises with $n$, count upwards until it passes the mark. The search is
// short: the $n$th place multiplies $\omega$ by roughly $n(1 - r_{11})\mu/(\Lambda\beta)$.

// %% [markdown]
// **Exercise 6** (3 points). The node deadlocks too often, and a manager proposes a faster server.
// Explain when this helps and when it makes matters worse. Would your advice change if there were
// no waiting places?

// %% [markdown] nbgrader={"grade":true,"grade_id":"faster-server","locked":false,"points":3,"schema_version":3,"solution":true}
// Deadlock needs a full node and then a completed service. If the server is so slow that the node
// is nearly always full, the first condition is already met, and a faster server only brings the
// fatal service sooner: $\omega$ is close to $1/(r_{11}\mu)$ and falls (1 point). Past the
// threshold $\hat\mu$ the node is seldom full, and more speed makes that rarer by more than it adds
// completions, so $\omega$ rises (1 point). With no waiting places the node is full during every
// service, so there is no second regime: $\omega = (1/\Lambda + 1/\mu)/r_{11}$, and a faster server
// always hastens deadlock (1 point).
