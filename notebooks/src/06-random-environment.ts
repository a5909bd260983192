// %% [markdown]
// # A queue at a vending machine
//
// A vending machine runs out of cans, and its queue stands still until the van comes. Does a long
// queue make it more likely that the machine is empty? It seems that it must, one way or the other.
// In fact the two are exactly independent.
//
// This notebook reproduces Ruslan Krenzler and Hans Daduna's talk *Queueing systems in a random
// environment with applications* (11th German Probability and Statistics Days). We check that
// independence three ways, watch the system at departures, where it looks different, and put the
// talk's other examples to work. The talk ends with open questions about how far the independence
// reaches, and we end by measuring.
//
// The talk gives no numbers. The parameters below drive the machine that we draw and the stock that
// we manage. The claims and experiments keep to one fixed example, $\lambda = 1.5$, $\mu = 2$ and
// $\nu = 0.5$.

// %% tags=["parameters"]
const arrivalRate = 1.5; // λ
const serviceRate = 2; // μ, above λ
const replenishmentRate = 0.5; // ν
const maximumStock = 12; // S, in the section on stock
const seed = 2014;

// %%
import { determinant, inverse, Matrix } from "ml-matrix";
import {
  breakEnvironment,
  bufferEnvironment,
  constant,
  ctmc,
  Distribution,
  dtmc,
  estimate,
  exponential,
  invertibilityConditions,
  lossSystem,
  maintenanceEnvironment,
  mmc,
  quasiBirthDeath,
  randomStream,
  stockEnvironment,
} from "queuebook";
import type { Environment, RandomVariable } from "queuebook";
import {
  barChart,
  heatMap,
  layer,
  lineChart,
  panels,
  pointChart,
  stateDiagram,
} from "queuebook/plot";
import {
  checkAnswer,
  claim,
  claimsTable,
  figure,
  markdown,
  markFunction,
  markValue,
  personalise,
  table,
} from "queuebook/notebook";

const range = (count: number, from = 0): number[] =>
  Array.from({ length: count }, (_, i) => from + i);
const total = (values: number[]): number => values.reduce((sum, x) => sum + x, 0);
const normalised = (weights: number[]): number[] =>
  weights.map((weight) => weight / total(weights));
const closely = { absolute: 1e-10 };

// %% [markdown]
// ## 1. The machine
//
// Customers arrive at rate $\lambda$ and are served one at a time at rate $\mu$, each taking a can.
// The machine holds three. When one is left an order goes out, and a delivery, at rate $\nu$, fills
// it up again. While it is empty, those in the queue wait and newcomers go elsewhere.
//
// A state is a pair $(n, k)$: $n$ people and $k$ cans. Three things can happen.

// %%
type Pair = [number, number];
const vending =
  (lambda: number, mu: number, nu: number, room = Infinity) =>
  ([n, k]: Pair): [Pair, number][] => [
    [[n + 1, k], k > 0 && n < room ? lambda : 0], // an arrival
    [[n - 1, k - 1], k > 0 && n > 0 ? mu : 0], // a sale
    [[n, 3], k <= 1 ? nu : 0], // a delivery
  ];
const symbol = (from: Pair, to: Pair): string =>
  to[0] > from[0] ? "λ" : to[0] < from[0] ? "μ" : "ν";
const small = ctmc<Pair>({
  start: [0, 3],
  transitions: vending(arrivalRate, serviceRate, replenishmentRate, 5),
});
await figure(
  stateDiagram(small, {
    include: ([n]) => n <= 3,
    label: ([n, k]) => `${n}, ${k}`,
    position: ([n, k]) => [1.6 * n, 3 - k],
    edgeLabel: ({ from, to }) => symbol(from, to),
  }),
  {
    id: "vending-machine",
    caption: "The vending machine's states (people, cans) and transition rates.",
    alt: "A grid with people increasing to the right and cans upwards. Arrivals move right, sales move down and left, and deliveries jump from the two lowest rows to the top.",
  },
);

// %% [markdown]
// The bottom row has no horizontal arrows: with no cans the queue is frozen. Every column but the
// first looks the same, and so the generator $Q$ repeats itself. List the states column by column,
// and it falls into $4 \times 4$ blocks on three diagonals,
//
// $$Q = \begin{pmatrix} B_0 & B_1 \\ A_{-1} & A_0 & A_1 \\ & A_{-1} & A_0 & A_1 \\ & & \ddots & \ddots & \ddots \end{pmatrix},$$
//
// with sales in $A_{-1}$, deliveries in $A_0$ and arrivals in $A_1$.

// %%
const place = ([n, k]: Pair): number => 4 * n + k;
const events: Record<string, string> = { λ: "Arrival", μ: "Sale", ν: "Delivery" };
const entries = [
  ...small.states.map((state) => ({
    row: place(state),
    column: place(state),
    kind: "Diagonal",
    text: "•",
  })),
  ...small.transitions().map(({ from, to }) => ({
    row: place(from),
    column: place(to),
    kind: events[symbol(from, to)],
    text: symbol(from, to),
  })),
].filter(({ row, column }) => row < 16 && column < 16);
await figure(
  heatMap(entries, {
    x: "column",
    y: "row",
    value: "kind",
    labels: "text",
    matrix: true,
    xTitle: "To state 4n + k",
    yTitle: "From state 4n + k",
    valueTitle: "Entry",
    rules: [3.5, 7.5, 11.5].flatMap((edge) => [{ x: edge }, { y: edge }]),
  }),
  {
    id: "generator-blocks",
    caption:
      "The non-zero entries of Q for up to three people, ruled into blocks by the number of people.",
    alt: "A sixteen by sixteen matrix in which one pattern of four by four blocks repeats down the diagonal, just above it and just below it.",
  },
);

// %% [markdown]
// The talk's worry is size: with room for 99 people there are already 400 states. That is no
// trouble for a computer, so we build that chain for our fixed example and keep it as a referee.

// %% jupyter={"source_hidden":true}
const [lambda, mu, nu] = [1.5, 2, 0.5];
// A full room at an empty machine is the one state that no other leads to, so we start there.
const truncated = ctmc<Pair>({ start: [99, 0], transitions: vending(lambda, mu, nu, 99) });
const moves = truncated.transitions();
const rateOf = (a: Pair, b: Pair): number =>
  moves.find(({ from, to }) => place(from) === place(a) && place(to) === place(b))?.rate ?? 0;
const block = (n: number, m: number): number[] =>
  range(4).flatMap((k) => range(4).map((j) => rateOf([n, k], [m, j])));
claim({
  id: "four-hundred",
  where: "Challenge",
  statement: "With 99 places and 4 environment states, Q has 400 rows.",
  stated: 400,
  computed: truncated.states.length,
});
claim({
  id: "row-of-q",
  where: "Construction of Q",
  statement: "From (2, 1) the rates are μ to (1, 0), ν to (2, 3) and λ to (3, 1), and no others.",
  stated: [mu, nu, lambda, 3],
  computed: [
    rateOf([2, 1], [1, 0]),
    rateOf([2, 1], [2, 3]),
    rateOf([2, 1], [3, 1]),
    moves.filter(({ from }) => place(from) === 9).length,
  ],
});
claim({
  id: "block-structure",
  where: "Structure of Q",
  statement: "Q is block tridiagonal, and its blocks repeat from one person on.",
  stated: true,
  computed: [
    moves.every(({ from, to }) => Math.abs(to[0] - from[0]) <= 1),
    [2, 50, 98].every((n) =>
      [-1, 0, 1].every((step) => block(n, n + step).join() === block(1, 1 + step).join()),
    ),
  ],
});

// %% [markdown]
// ## 2. The product form
//
// With unlimited room the problem gets easier. The talk's result is that the long-run law is a
// product,
//
// $$\pi(n, k) = \xi(n)\,\theta(k), \qquad \xi(n) = \Big(1 - \frac\lambda\mu\Big)\Big(\frac\lambda\mu\Big)^n, \qquad \theta \propto \Big(\frac\lambda\nu,\ 1,\ \frac{\lambda+\nu}\lambda,\ \frac{\lambda+\nu}\lambda\Big).$$
//
// Look at what is missing. The queue's law $\xi$ is that of a plain M/M/1 queue, with no $\nu$ in
// it: the van might never be late. And the stock's law $\theta$ has no $\mu$: the service might be
// instant.
//
// The same holds in a far wider setting. Let the *environment* be any finite set of states, with
//
// - a set $K_B$ of *blocked* states, where service stops and arrivals are lost; $I_W$ is the
//   identity matrix with zeros in those places;
// - a stochastic matrix $R$, by which the environment jumps whenever a service ends;
// - a generator $V$, by which it moves of its own accord;
//
// and let the service rate $\mu(n)$ depend on the queue. If this *loss system* is ergodic, then
// $\pi = \xi\theta$ with
//
// $$\xi(n) \propto \prod_{i=1}^n \frac{\lambda}{\mu(i)}, \qquad \theta\,\big(\lambda I_W (R - I) + V\big) = 0.$$
//
// The proof is one line. Put the product into the balance equations for $n$ people. Since
// $\xi(n-1)\lambda = \xi(n)\mu(n)$, arrivals into the level cancel services out of it. Since
// $\xi(n+1)\mu(n+1) = \xi(n)\lambda$, what remains is $\xi(n)$ times the equation for $\theta$.
//
// Here is the vending machine in those terms, with $\theta$ solved in exact arithmetic.

// %%
const cans = (rate: number): Environment => ({
  blockedStates: [0],
  afterService: [
    [1, 0, 0, 0],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ],
  environment: [
    [-rate, 0, 0, rate],
    [0, -rate, 0, rate],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ],
});
const machine = lossSystem({ arrivalRate, serviceRate, ...cans(replenishmentRate) });
const fractions = machine
  .environmentChain()
  .exactStationary()
  .map((p) => p.toLatex());
markdown(
  `With $\\lambda = ${arrivalRate}$ and $\\nu = ${replenishmentRate}$,\n\n$$\\theta = \\left(${fractions.join(",\\ ")}\\right).$$\n\n` +
    `So ${(100 * machine.lossProbability()).toFixed(1)}% of customers find the machine empty, and the others spend ${machine.meanResponseTime().toPrecision(3)} units of time there on average.`,
);

// %% [markdown]
// ### Three checks
//
// The first check is the 400-state chain, solved by brute force.

// %% jupyter={"source_hidden":true}
const example = lossSystem({ arrivalRate: lambda, serviceRate: mu, ...cans(nu) });
const theta = normalised([lambda / nu, 1, (lambda + nu) / lambda, (lambda + nu) / lambda]);
const xi = (n: number): number => (1 - lambda / mu) * (lambda / mu) ** n;
const pairs = range(12).flatMap((n) => range(4).map((k): Pair => [n, k]));
const product = pairs.map(([n, k]) => xi(n) * theta[k]);
const bruteForce = truncated.stationary();
claim({
  id: "product-form",
  where: "Product form",
  statement: "π(n, k) = ξ(n)θ(k) for the vending machine; the 48 states with fewer than 12 people.",
  stated: product,
  computed: pairs.map((pair) => bruteForce.at(pair)),
  secondMethod: pairs.map(([present, environment]) =>
    example.stationary().at({ present, environment }),
  ),
  methods: ["400-state chain", "lossSystem"],
});

// %% [markdown]
// The second needs no truncation. A chain with repeating blocks is a *quasi-birth–death* chain, and
// its levels satisfy $\pi_{n+1} = \pi_n \mathbf R$ for a matrix $\mathbf R$ (no relation of the $R$
// above) that solves $A_1 + \mathbf R A_0 + \mathbf R^2 A_{-1} = 0$. The library's solver finds it
// by logarithmic reduction, and knows nothing of product forms. This helper cuts the blocks out of
// any transition function; we shall need it again for the open questions.

// %%
function byLevels(
  transitions: (state: Pair) => [Pair, number][],
  phases: number,
  repeatsFrom: number,
) {
  const blocks = (n: number) => {
    const [down, local, up] = range(3).map(() => Matrix.zeros(phases, phases));
    for (const k of range(phases)) {
      for (const [[m, j], rate] of transitions([n, k]).filter((move) => move[1] > 0)) {
        const target = [down, local, up][m - n + 1];
        target.set(k, j, target.get(k, j) + rate);
        local.set(k, k, local.get(k, k) - rate);
      }
    }
    return n === 0 ? { local, up } : { down, local, up };
  };
  return quasiBirthDeath({
    boundary: range(repeatsFrom).map(blocks),
    repeating: blocks(repeatsFrom),
  });
}
const geometric = byLevels(vending(lambda, mu, nu), 4, 1);
claim({
  id: "product-form-unlimited",
  where: "Product form",
  statement: "The same, with unlimited room.",
  stated: product,
  computed: pairs.map(([n, k]) => geometric.level(n)[k]),
  methods: ["matrix-geometric solution"],
});

// %% [markdown]
// The third uses no equations at all. We run the machine, noting how long it spends in each state
// and how many cans each departing customer leaves behind.

// %%
function runMachine(service: RandomVariable, run: number, duration: number) {
  const stream = randomStream(seed, run);
  const [gap, lead] = [exponential({ rate: lambda }), exponential({ rate: nu })];
  const [time, left] = [range(400).fill(0), [0, 0, 0, 0]];
  let [clock, n, k, work] = [0, 0, 3, service.sample(stream)];
  while (clock < duration) {
    const arrival = k > 0 ? gap.sample(stream) : Infinity;
    const sale = k > 0 && n > 0 ? work : Infinity;
    const step = Math.min(arrival, sale, k <= 1 ? lead.sample(stream) : Infinity);
    time[4 * Math.min(n, 99) + k] += step;
    clock += step;
    if (sale < Infinity) work -= step;
    if (step === arrival) n++;
    else if (step !== sale) k = 3;
    else {
      [n, k, work] = [n - 1, k - 1, service.sample(stream)];
      left[k]++;
    }
  }
  return { time: time.map((spent) => spent / clock), left: normalised(left) };
}
const runs = range(40).map((run) => runMachine(exponential({ rate: mu }), run, 10_000));
const simulated = pairs.map((pair) => estimate(runs.map(({ time }) => time[place(pair)])));

// %% [markdown]
// If the law is a product, then on a log scale the four stock levels must give parallel straight
// lines.

// %%
const shown = pairs
  .map(([n, k], i) => {
    const { mean, halfWidth } = simulated[i];
    return {
      n,
      cans: ["0", "1", "2 (and 3)", "3"][k],
      exact: product[i],
      mean,
      low: mean - halfWidth,
      high: mean + halfWidth,
    };
  })
  .filter((row) => row.cans !== "3");
const byCans = { x: "n", series: "cans", seriesTitle: "Cans, k", yScale: "log" } as const;
await figure(
  layer(
    lineChart(shown, {
      ...byCans,
      y: "exact",
      xTitle: "People, n",
      yTitle: "Probability, π(n, k)",
    }),
    pointChart(shown, { ...byCans, y: "mean", errorBars: ["low", "high"] }),
  ),
  {
    id: "product-form",
    caption:
      "The product form (lines) against simulation (points, with 95% intervals from 40 runs): λ = 1.5, μ = 2 and ν = 0.5. The line for three cans is that for two.",
    alt: "Three parallel straight lines fall with the number of people, and simulated points lie on each.",
  },
);
claim({
  id: "product-form-simulated",
  where: "Product form",
  statement: "The same, for the four states with two people.",
  stated: product.slice(8, 12),
  computed: simulated.slice(8, 12),
  methods: ["simulation"],
});

// %% [markdown]
// ### A misplaced bracket
//
// The slides first give the equation for $\theta$ as $\theta\lambda\big(I_W(R - I) + V\big) = 0$,
// and a note on the last slide corrects it. With $\lambda$ outside the bracket it cancels, and the
// stock would not depend on demand at all. The two agree only when $\lambda = 1$.

// %% jupyter={"source_hidden":true}
const matricesOf = ({ blockedStates, afterService, environment }: Environment) => ({
  working: Matrix.diag(environment.map((_, k) => (blockedStates.includes(k) ? 0 : 1))),
  R: new Matrix(afterService),
  V: new Matrix(environment),
});
const { working, R, V } = matricesOf(cans(nu));
const sales = working.mmul(Matrix.sub(R, Matrix.eye(4)));
claim({
  id: "theta-equation",
  where: "Loss system: solution",
  statement: "θ solves θλ(I_W(R − I) + V) = 0.",
  stated: ctmc(Matrix.add(sales, V).mul(lambda)).stationary().probabilities,
  computed: example.environmentDistribution().probabilities,
  secondMethod: range(4).map((k) => bruteForce.probabilityOf((state) => state[1] === k)),
  methods: ["lossSystem", "400-state chain"],
  correction: "θ(λI_W(R − I) + V) = 0, as the last slide says.",
});

// %% [markdown]
// The worked example on the later slides uses the right equation, and every step of it holds.

// %% jupyter={"source_hidden":true}
claim({
  id: "theta-matrix",
  where: "θ-solution",
  statement: "The entries of λI_W(R − I) + V for the vending machine.",
  stated: [
    [-nu, 0, 0, nu],
    [lambda, -(nu + lambda), 0, nu],
    [0, lambda, -lambda, 0],
    [0, 0, lambda, -lambda],
  ].flat(),
  computed: Matrix.mul(sales, lambda).add(V).to1DArray(),
  tolerance: closely,
});
claim({
  id: "theta-solution",
  where: "θ-solution",
  statement: "θ(1) = 1/(λ/ν + 2ν/λ + 3), θ(0) = θ(1)λ/ν, and θ(2) = θ(3) = θ(1)(ν + λ)/λ.",
  stated: [lambda / nu, 1, (nu + lambda) / lambda, (nu + lambda) / lambda].map(
    (x) => x / (lambda / nu + (2 * nu) / lambda + 3),
  ),
  computed: example.environmentChain().exactStationary(),
});

// %% [markdown]
// The vending machine is a tidy case. For the general theorem we want an untidy one: an environment
// with no story, and a server who is slower than the arrivals until the queue builds up.

// %%
const untidy: Environment = {
  blockedStates: [2],
  afterService: [
    [0.2, 0.5, 0.3],
    [0.6, 0, 0.4],
    [0, 0, 1],
  ],
  environment: [
    [-1.1, 0.4, 0.7],
    [2, -2.3, 0.3],
    [0.5, 0.9, -1.4],
  ],
};
const hurrying = (n: number): number => Math.min(n, 4) * 0.8;

/** Any loss system as a transition function. Here even the arrival rate may depend on n. */
const general =
  (setting: Environment, arrive: (n: number) => number, serve: (n: number) => number) =>
  ([n, k]: Pair): [Pair, number][] => {
    const on = setting.blockedStates.includes(k) ? 0 : 1;
    return [
      [[n + 1, k], on * arrive(n)],
      ...setting.afterService[k].map((p, m): [Pair, number] => [
        [n - 1, m],
        n > 0 ? on * p * serve(n) : 0,
      ]),
      ...setting.environment[k].map((rate, m): [Pair, number] => [[n, m], m === k ? 0 : rate]),
    ];
  };

// %% [markdown]
// With that, the product can be set against the matrix-geometric solution.

// %% jupyter={"source_hidden":true}
const untidySystem = lossSystem({ arrivalRate: lambda, serviceRate: hurrying, ...untidy });
const untidyLevels = byLevels(
  general(untidy, () => lambda, hurrying),
  3,
  4,
);
claim({
  id: "general-product-form",
  where: "Loss system: solution",
  statement:
    "π(n, k) = ξ(n)θ(k) with any environment and μ(n); three states, μ(n) = 0.8 min(n, 4), up to nine people.",
  stated: untidySystem.stationary().probabilities.slice(0, 30),
  computed: range(10).flatMap((n) => untidyLevels.level(n)),
  methods: ["matrix-geometric solution"],
});

// %% [markdown]
// The theorem assumes ergodicity, and `lossSystem` checks it: the sum of the $\prod \lambda/\mu(i)$
// must converge, and the environment must settle into one class that is not wholly blocked. One
// might hope that losing customers could save an overloaded server. It cannot, since the server
// rests exactly when they are lost.

// %%
try {
  lossSystem({ arrivalRate: 2.5, serviceRate: 2, ...cans(0.01) });
} catch (error) {
  console.log((error as Error).message);
}

// %% [markdown]
// ## 3. The view at departures
//
// A classical trick is to look at a queue only just after each departure. This gives a chain in
// discrete time, the *embedded chain*. To build it we need to know where the environment is when
// the next thing happens to the queue.
//
// Suppose a clock rings at rate $r$, but runs only while the environment is not blocked. The mean
// times spent in each state before it rings form the matrix $(rI_W - V)^{-1}$, so it rings in a
// state drawn from $r\,(rI_W - V)^{-1}I_W$. With nobody present the clock is the next arrival. (The
// slide that defines $W$ starts it from one customer, but its figure and formula start from none.)
//
// $$W = \lambda\,(\lambda I_W - V)^{-1} I_W.$$
//
// With $i$ present, arrivals race the service. Let $U^{(i,n)}$ hold the probabilities that exactly
// $n$ arrive before the departure, which finds the environment in each state:
//
// $$U^{(i,0)} = \mu(i)\,\big((\lambda + \mu(i)) I_W - V\big)^{-1} I_W,$$
//
// $$U^{(i,n+1)} = U^{(i,n)}\,\frac{\lambda}{\mu(n+i)}\;\mu(n+1+i)\,\big((\lambda + \mu(n+1+i)) I_W - V\big)^{-1} I_W.$$
//
// The departure then moves the environment by $R$. So a step from $i \ge 1$ people uses the blocks
// $A^{(i,n)} = U^{(i,n)}R$, and a step from none uses $B^{(n)} = W U^{(1,n)} R$:
//
// $$P = \begin{pmatrix} B^{(0)} & B^{(1)} & B^{(2)} & \cdots \\ A^{(1,0)} & A^{(1,1)} & A^{(1,2)} & \cdots \\ 0 & A^{(2,0)} & A^{(2,1)} & \cdots \\ \vdots & & \ddots & \ddots \end{pmatrix}.$$

// %%
const embedded = machine.embeddedChain();
const typeset = (name: string, rows: number[][]): string =>
  `${name} = \\begin{pmatrix}${rows.map((row) => row.map((x) => Number(x.toFixed(3))).join(" & ")).join(" \\\\ ")}\\end{pmatrix}`;
markdown(
  `For our machine, with rows and columns for 0 to 3 cans:\n\n` +
    `$$${typeset("W", embedded.firstArrival())}, \\quad ${typeset("U^{(1,0)}", embedded.beforeDeparture(1, 0))},$$\n\n` +
    `$$${typeset("A^{(1,0)}", embedded.afterDeparture(1, 0))}, \\quad ${typeset("B^{(0)}", embedded.afterDeparture(0, 0))}.$$`,
);

// %% [markdown]
// The first row of $W$ says that an empty machine is full by the time anyone joins. Multiplying by
// $R$ shifts each row one column left: the customer has taken a can. Put together, the blocks make
// a matrix that steps down by at most one person, and up by any number.

// %% jupyter={"source_hidden":true}
const corner = embedded.transitionMatrix(30).slice(0, 20);
await figure(
  heatMap(
    corner.flatMap((chances, row) =>
      chances
        .slice(0, 20)
        .flatMap((chance, column) => (chance > 0 ? [{ row, column, chance }] : [])),
    ),
    {
      x: "column",
      y: "row",
      value: "chance",
      valueScale: "log",
      matrix: true,
      xTitle: "To state 4n + k",
      yTitle: "From state 4n + k",
      valueTitle: "Probability",
      rules: [3.5, 7.5, 11.5, 15.5].flatMap((edge) => [{ x: edge }, { y: edge }]),
    },
  ),
  {
    id: "embedded-matrix",
    caption: `The first blocks of the embedded chain's matrix P, with λ = ${arrivalRate}, μ = ${serviceRate} and ν = ${replenishmentRate}. Blank entries are 0.`,
    alt: "A matrix of four by four blocks, empty below the first subdiagonal of blocks and fading to the right. Every fourth column is blank.",
  },
);

// %% [markdown]
// The slides print the recursion for $U^{(i,n+1)}$ without its final $I_W$. For the vending machine
// that does no harm, because the machine never empties during a service. It matters as soon as the
// environment can block by itself, as it does for a server who takes breaks: time spent on a break
// is then counted as if a service could end in it.
//
// Here are the formulas as printed. To test them we also ask the question directly, with a chain
// that stops at the first arrival or departure.

// %%
const breaks = breakEnvironment({ breakRate: 0.1, returnRate: 0.5 });
function asPrinted(
  setting: Environment,
  serve: (n: number) => number,
  i: number,
  n: number,
): Matrix {
  const { working, V } = matricesOf(setting);
  const wait = inverse(Matrix.mul(working, lambda + serve(i + n)).sub(V)).mul(serve(i + n));
  return n === 0
    ? wait.mmul(working)
    : asPrinted(setting, serve, i, n - 1)
        .mmul(wait)
        .mul(lambda / serve(i + n - 1));
}

/** From (i, k): the law of the number present and the environment when the queue first does `what`. */
function firstEvent(
  setting: Environment,
  serve: (n: number) => number,
  [i, k]: Pair,
  what: "rises" | "falls",
) {
  const step = general(
    { ...setting, afterService: Matrix.eye(setting.environment.length).to2DArray() },
    (n) => (n < 60 ? lambda : 0),
    serve,
  );
  const transitions = ([n, m, stopped]: number[]) =>
    stopped
      ? []
      : step([n, m]).map(([to, rate]): [number[], number] => [
          [...to, Number(what === "rises" ? to[0] > n : to[0] < n)],
          rate,
        ]);
  return ctmc({ start: [i, k, 0], transitions }).absorptionProbabilities();
}

// %% [markdown]
// The formulas for $W$ and $U^{(i,0)}$ pass, even in the untidy environment. The recursion does
// not.

// %% jupyter={"source_hidden":true}
const untidyMatrices = matricesOf(untidy);
claim({
  id: "w-and-u",
  where: "Embedded chain",
  statement:
    "The formulas for W and U⁽ⁱ⁰⁾; their last rows for the three-state environment, with i = 2.",
  stated: [
    ...inverse(Matrix.mul(untidyMatrices.working, lambda).sub(untidyMatrices.V))
      .mmul(untidyMatrices.working)
      .mul(lambda)
      .getRow(2),
    ...asPrinted(untidy, hurrying, 2, 0).getRow(2),
  ],
  computed: [
    ...untidySystem.embeddedChain().firstArrival()[2],
    ...untidySystem.embeddedChain().beforeDeparture(2, 0)[2],
  ],
  secondMethod: [
    ...range(3).map((m) => firstEvent(untidy, hurrying, [0, 2], "rises").at([1, m, 1])),
    ...range(3).map((m) => firstEvent(untidy, hurrying, [2, 2], "falls").at([1, m, 1])),
  ],
  methods: ["lossSystem", "absorbing chain"],
  tolerance: closely,
});

// %% jupyter={"source_hidden":true}
const rowSum = (setting: Environment): number =>
  total(range(10).map((n) => total(asPrinted(setting, () => mu, 1, n).getRow(0))));
claim({
  id: "u-recursion",
  where: "Embedded chain",
  statement:
    "The recursion for U as printed; the first row of U⁽¹¹⁾ for a server who takes breaks.",
  stated: asPrinted(breaks, () => mu, 1, 1).getRow(0),
  computed: lossSystem({ arrivalRate: lambda, serviceRate: mu, ...breaks })
    .embeddedChain()
    .beforeDeparture(1, 1)[0],
  secondMethod: range(2).map((m) => firstEvent(breaks, () => mu, [1, 0], "falls").at([1, m, 1])),
  methods: ["lossSystem", "absorbing chain"],
  tolerance: closely,
  evidence: `As printed, the first ten blocks of a row of P sum to ${rowSum(cans(nu)).toFixed(4)} for the vending machine, but to ${rowSum(breaks).toFixed(0)} with breaks.`,
  correction: "The recursion needs a final factor I_W.",
});

// %% [markdown]
// ### A second product form
//
// The embedded chain has a product form too, $\hat\pi(n, k) = \xi(n)\,\hat\theta(k)$. The queue's
// factor is the same. The environment's is new, and solves
//
// $$\hat\theta\,\Big(I_W - \frac1\lambda V\Big)^{-1} I_W R = \hat\theta, \qquad\text{that is,}\qquad \hat\theta\,WR = \hat\theta.$$
//
// The talk's closing comparison repeats this equation without the factor $I_W R$, and with a
// normalising constant in its place. That version has a solution, which we can find by iterating,
// but it is not the law at departures.

// %%
const thetaHat = example.environmentAtDepartures().probabilities;
const atDepartures = dtmc(example.embeddedChain().transitionMatrix(100)).stationary();
const dwell = inverse(Matrix.div(V, -lambda).add(working));
const times = (row: number[], matrix: Matrix): number[] =>
  Matrix.rowVector(row).mmul(matrix).getRow(0);
const fixedPoint = (matrix: Matrix): number[] =>
  range(300)
    .reduce(
      (law) => normalised(times(law, matrix)).map((p, k) => (p + law[k]) / 2),
      [0.25, 0.25, 0.25, 0.25],
    )
    .map((p) => (p < 1e-20 ? 0 : p));
claim({
  id: "embedded-product-form",
  where: "Results",
  statement:
    "The stationary law of P is ξ(n)θ̂(k), where θ̂(I_W − V/λ)⁻¹I_W R = θ̂; fewer than 12 people.",
  stated: fixedPoint(dwell.mmul(working).mmul(R)).flatMap((p) => range(12).map((n) => xi(n) * p)),
  computed: range(4).flatMap((k) => range(12).map((n) => atDepartures.at(place([n, k])))),
  methods: ["P, with room for 100"],
  tolerance: closely,
});
claim({
  id: "comparison-table",
  where: "Continuous time vs embedded chains",
  statement: "θ̂ is proportional to θ̂(I_W − V/λ)⁻¹.",
  stated: fixedPoint(dwell),
  computed: thetaHat,
  secondMethod: range(4).map((k) => estimate(runs.map(({ left }) => left[k]))),
  methods: ["lossSystem", "simulation"],
  tolerance: closely,
  correction: "The equation needs the factor I_W R, as on the slide of results.",
});

// %% [markdown]
// ### Why the two views differ
//
// In a plain M/M/1 queue, departing customers see the same law as a clock on the wall. Here they do
// not. Move the slider to speed up the van.

// %% jupyter={"source_hidden":true}
const views = [0.1, 0.2, 0.5, 1, 2, 5, 10].flatMap((rate) => {
  const system = lossSystem({ arrivalRate, serviceRate, ...cans(rate) });
  const laws = {
    "Over time, θ": system.environmentDistribution(),
    "At departures, θ̂": system.environmentAtDepartures(),
  };
  return Object.entries(laws).flatMap(([view, law]) =>
    range(4).map((k) => ({ rate, view, k, probability: law.at(k) })),
  );
});
await figure(
  barChart(views, {
    x: "k",
    y: "probability",
    series: "view",
    xTitle: "Cans, k",
    yTitle: "Probability",
    seriesTitle: "Seen",
    slider: { field: "rate", title: "Replenishment rate, ν", value: 0.5 },
  }),
  {
    id: "two-views",
    caption: `The stock over time and just after departures, with λ = ${arrivalRate}. Neither depends on μ.`,
    alt: "Paired bars for 0 to 3 cans. The bar at departures is absent for 3 cans, and for the others has the shape of the time law shifted down by one.",
  },
);

// %% [markdown]
// There are two reasons. Nobody departs while the machine is empty, so a long wait for the van
// counts once at departures, however long it lasts. And everyone who departs has just taken a can,
// so nobody ever leaves three behind. Delete the blocked states and apply $R$, and one law becomes
// the other. To go back, weight each departure by the time until the next:
//
// $$\hat\theta \propto \theta\,I_W R, \qquad \theta \propto \hat\theta\,\Big(I_W - \frac1\lambda V\Big)^{-1}.$$

// %% jupyter={"source_hidden":true}
const conversions = example.embeddedChain();
claim({
  id: "to-departures",
  where: "Continuous time vs embedded chains",
  statement: "θ̂ = θI_W R / (θI_W e).",
  stated: times(theta, working.mmul(R)).map((p) => p / total(times(theta, working))),
  computed: thetaHat,
  secondMethod: conversions.toDepartures(example.environmentDistribution()).probabilities,
  methods: ["from θ̂WR = θ̂", "toDepartures"],
  tolerance: closely,
});
claim({
  id: "from-departures",
  where: "Continuous time vs embedded chains",
  statement: "θ is θ̂(I_W − V/λ)⁻¹, normalised.",
  stated: normalised(times(thetaHat, dwell)),
  computed: theta,
  secondMethod: conversions.fromDepartures(example.environmentAtDepartures()).probabilities,
  methods: ["closed form", "fromDepartures"],
});

// %% [markdown]
// Take the environment away, and there is nothing left to tell the two views apart.

// %% jupyter={"source_hidden":true}
const plain = lossSystem({
  arrivalRate: lambda,
  serviceRate: mu,
  blockedStates: [],
  afterService: [[1]],
  environment: [[0]],
});
const plainAtDepartures = dtmc(plain.embeddedChain().transitionMatrix(100)).stationary();
const plainOverTime = mmc({ arrivalRate: lambda, serviceRate: mu, servers: 1 }).stationary();
claim({
  id: "views-differ",
  where: "Embedded chain; comparison",
  statement: "Without an environment the two laws are the same; with one they differ in general.",
  stated: true,
  computed: [
    range(50).every((n) => Math.abs(plainAtDepartures.at(n) - plainOverTime.at(n)) < 1e-10),
    pairs.some((pair) => Math.abs(atDepartures.at(place(pair)) - bruteForce.at(pair)) > 0.01),
  ],
});

// %% [markdown]
// ## 4. Is the matrix invertible?
//
// All of this inverts $M = I_W - V/\lambda$. In a working row its diagonal entry outweighs the rest
// of the row. In a blocked row it only equals the rest, so the usual test of diagonal dominance
// fails, and $M$ need not be irreducible either. The talk supplies what is needed.
//
// **Theorem.** Let the rows of a finite matrix $M$ split into a non-empty set $K_W$, where
// $|M_{kk}| > \sum_{m \ne k} |M_{km}|$, and a set $K_B$, where the two sides are equal. Suppose
// that every non-empty subset of $K_B$ has a non-zero entry leading out of it (the *flow
// condition*). Then $M$ is invertible.
//
// For a queue, the flow condition says that no set of blocked states is a trap. There are
// exponentially many subsets, but one search does for all: find the rows from which no path leads
// to $K_W$. Here is the vending machine, and then a machine whose order is passed back and forth
// between two offices for ever.

// %%
const lostOrder = [
  [1, 0, 0, 0],
  [-1, 1, 0, 0],
  [0, 0, 2, -2],
  [0, 0, -3, 3],
];
console.log(invertibilityConditions(Matrix.div(V, -lambda).add(working)).explanation);
console.log(invertibilityConditions(lostOrder).explanation);

// %% [markdown]
// A theorem about all matrices deserves a thousand of them. We draw sparse $5 \times 5$ matrices of
// small whole numbers with any signs, make each row balanced or dominant, and compare the verdict
// with the determinant.

// %%
const draws = randomStream(seed, 1000);
const pick = (choices: number[]): number => choices[Math.floor(draws.next() * choices.length)];
const trials = range(1000).map(() => {
  const rows = range(5).map((k) => {
    const row = range(5).map((m) =>
      m === k ? pick([0, 0, 0, 1]) : pick([0, 0, 0, 0, 0, 1, -1, 2, -2]),
    );
    return row.map((x, m) => (m === k ? pick([1, -1]) * total(row.map(Math.abs)) : x));
  });
  const { holds, balancedRows } = invertibilityConditions(rows);
  const irreducible = Matrix.abs(rows).add(Matrix.eye(5)).mpow(4).min() > 0;
  return {
    rows,
    holds,
    irreducible,
    balanced: balancedRows.length,
    invertible: Math.abs(determinant(rows)) > 0.5,
  };
});
const count = (holds: boolean, invertible: boolean) =>
  trials.filter((trial) => trial.holds === holds && trial.invertible === invertible).length;
table(
  [true, false].map((holds) => ({
    holds,
    invertible: count(holds, true),
    singular: count(holds, false),
  })),
  { columns: { holds: "The conditions hold", invertible: "Invertible", singular: "Singular" } },
);

// %% [markdown]
// No matrix that meets the conditions is singular. Some that fail them are invertible all the same,
// thanks to their signs, so the conditions are sufficient and not necessary. The two classical
// tests are special cases, provided that "weakly dominant" includes at least one strict row: a
// generator is balanced in every row, and singular.

// %% jupyter={"source_hidden":true}
const allInvertible = (some: typeof trials): boolean =>
  some.length > 0 && some.every((trial) => trial.invertible);
const strengthened = trials.map(({ rows }) =>
  rows.map((row, k) => row.map((x, m) => (m === k ? Math.abs(x) + 1 : x))),
);
claim({
  id: "invertibility",
  where: "Theorem",
  statement: "Conditions (1) to (3) make a matrix invertible.",
  stated: true,
  computed: allInvertible(trials.filter((trial) => trial.holds)),
  evidence: `${count(true, true)} of 1,000 random matrices meet them.`,
});
claim({
  id: "classical-tests",
  where: "Matrix invertible?",
  statement:
    "A matrix is invertible if it is strictly dominant, or irreducible and weakly dominant with a strict row.",
  stated: true,
  computed: [
    strengthened.every((rows) => Math.abs(determinant(rows)) > 0.5),
    allInvertible(trials.filter((trial) => trial.irreducible && trial.balanced < 5)),
  ],
});

// %% [markdown]
// ## 5. Other environments
//
// The talk opens with three more pictures, and leaves their details to us. Each becomes a loss
// system once we say what $K_B$, $R$ and $V$ are.
//
// | Example | The environment counts | A service | By itself | Blocked when |
// |---|---|---|---|---|
// | Breaks | present or away | changes nothing | leaves and returns | away |
// | Finite buffer | packets waiting to be sent on | adds one | sends one | full |
// | Maintenance | services since the last overhaul | adds one | fails; is mended | being maintained or repaired |
//
// The product form turns each design question into a small one about $\theta$ alone. How often may
// the server rest? How large must the buffer be? And if a machine fails more often as it wears, and
// a repair takes ten times as long as maintenance, how often should it be maintained?

// %%
const lost = (setting: Environment): number =>
  lossSystem({ arrivalRate, serviceRate, ...setting }).lossProbability();
const wearing = (interval: number) =>
  maintenanceEnvironment({
    interval,
    maintenanceRate: 1,
    repairRate: 0.1,
    failureRate: (wear) => 0.002 * wear,
  });
const losses = (xTitle: string, title: string, xs: number[], setting: (x: number) => Environment) =>
  lineChart(
    xs.map((x) => ({ x, loss: lost(setting(x)) })),
    {
      x: "x",
      y: "loss",
      xTitle,
      yTitle: "Lost",
      title,
      yFormat: "percent",
      points: true,
      height: 90,
    },
  );
await figure(
  panels([
    losses(
      "Rate of taking breaks",
      "Breaks",
      range(11).map((i) => i / 20),
      (breakRate) => breakEnvironment({ breakRate, returnRate: 0.5 }),
    ),
    losses("Size of the buffer", "Finite buffer", range(12, 1), (size) =>
      bufferEnvironment({ size, drainRate: 2 }),
    ),
    losses(
      "Services between overhauls",
      "Maintenance",
      range(15, 1).map((i) => 2 * i),
      wearing,
    ),
  ]),
  {
    id: "other-environments",
    caption: `The share of customers lost, with λ = ${arrivalRate}. Breaks end at rate 0.5. The buffer drains at rate 2. Maintenance ends at rate 1 and repair at rate 0.1, and after w services the machine fails at rate 0.002w.`,
    alt: "Three panels. Loss rises with the rate of breaks, falls with the size of the buffer, and has a minimum at a middling interval between overhauls.",
  },
);

// %% [markdown]
// Maintenance is the one with a real choice. Too often, and the machine is always being overhauled;
// too seldom, and it breaks. The product form should hold for all three, and the matrix-geometric
// solver can tell us.

// %% jupyter={"source_hidden":true}
const settings = [breaks, bufferEnvironment({ size: 4, drainRate: 2 }), wearing(6)];
claim({
  id: "other-examples",
  where: "Queueing system examples",
  statement:
    "Breaks, a finite buffer and maintenance have the product form; every state with three people.",
  stated: settings.flatMap((setting) =>
    lossSystem({ arrivalRate: lambda, serviceRate: mu, ...setting })
      .environmentDistribution()
      .probabilities.map((p) => xi(3) * p),
  ),
  computed: settings.flatMap((setting) =>
    byLevels(
      general(
        setting,
        () => lambda,
        () => mu,
      ),
      setting.environment.length,
      1,
    ).level(3),
  ),
  methods: ["matrix-geometric solution"],
});

// %% [markdown]
// ### The cheapest reorder point
//
// The vending machine is the case $r = 1$, $S = 3$ of the $(r, S)$ policy: order when the stock
// falls to $r$, and fill up to $S$. Balancing the flow across each stock level gives
//
// $$\theta(0) \propto \frac\lambda\nu, \qquad \theta(k) \propto \Big(1 + \frac\nu\lambda\Big)^{\min(k-1,\ r)} \quad (1 \le k \le S).$$
//
// Say that an item costs 1 to hold for a unit of time, a delivery costs 10, and a lost customer
// costs $p$. An early order loses fewer customers, but means more stock and more deliveries. The
// queue is no part of the decision, since $\xi$ does not depend on $r$.

// %%
function costRate(reorderPoint: number, penalty: number): number {
  const setting = stockEnvironment({ reorderPoint, maximum: maximumStock, replenishmentRate });
  const stock = lossSystem({ arrivalRate, serviceRate, ...setting }).environmentDistribution();
  const deliveries = replenishmentRate * stock.probabilityOf((k) => k <= reorderPoint);
  return stock.mean() + 10 * deliveries + penalty * arrivalRate * stock.at(0);
}

// %% [markdown]
// The dearer a lost customer, the earlier we should order.

// %%
const penalties = [10, 15, 20, 30, 40];
const costs = penalties.map((penalty) =>
  range(maximumStock).map((r) => ({ penalty, r, cost: costRate(r, penalty) })),
);
const cheapest = costs.map((rows) => rows.reduce((a, b) => (b.cost < a.cost ? b : a)));
const byPenalty = {
  x: "r",
  y: "cost",
  series: "penalty",
  seriesTitle: "Cost of a lost customer, p",
};
await figure(
  layer(
    lineChart(costs.flat(), {
      ...byPenalty,
      xTitle: "Reorder point, r",
      yTitle: "Cost per unit of time",
    }),
    pointChart(cheapest, byPenalty),
  ),
  {
    id: "reorder-point",
    caption: `The cost of the (r, S) policy, with its minimum marked: S = ${maximumStock}, λ = ${arrivalRate}, ν = ${replenishmentRate}, holding cost 1 and delivery cost 10.`,
    alt: "Five shallow curves. The marked minimum moves to a higher reorder point as a lost customer costs more.",
  },
);
markdown(
  `The cheapest reorder point is ${cheapest.map(({ r, penalty }) => `$r = ${r}$ for $p = ${penalty}$`).join(", ")}.`,
);
claim({
  id: "stock",
  where: "θ-solution, for any (r, S)",
  statement: "θ(0) ∝ λ/ν and θ(k) ∝ (1 + ν/λ)^min(k − 1, r); shown for r = 2 and S = 5.",
  stated: normalised(
    range(6).map((k) => (k === 0 ? lambda / nu : (1 + nu / lambda) ** Math.min(k - 1, 2))),
  ),
  computed: lossSystem({
    arrivalRate: lambda,
    serviceRate: mu,
    ...stockEnvironment({ reorderPoint: 2, maximum: 5, replenishmentRate: nu }),
  }).environmentDistribution().probabilities,
});

// %% [markdown]
// ## 6. The open questions
//
// The talk asks why a varying arrival rate spoils the product form, whether service must be
// exponential, and what happens in networks. To experiment we need a ruler. Take a joint law,
// multiply its own marginals together, and measure the *total variation distance* between the two:
// the most by which they disagree on the probability of any event. It is zero exactly when the
// parts are independent.

// %%
function distanceFromProduct<State>(
  law: Distribution<State>,
  ...parts: ((state: State) => number)[]
): number {
  const marginals = parts.map((part) => law.marginal(part));
  const joint = law.marginal((state) => parts.map((part) => part(state)));
  const independent = (values: number[]) =>
    marginals.reduce((p, marginal, i) => p * marginal.at(values[i]), 1);
  const excess = total(
    joint.states.map((values, i) => Math.max(0, joint.probabilities[i] - independent(values))),
  );
  return excess < 1e-12 ? 0 : excess; // less than this is rounding
}
const twoSettings = Object.entries({ "Vending machine": cans(nu), "Server with breaks": breaks });
const distanceAxis = {
  y: "distance",
  yTitle: "Distance from product form",
  series: "name",
  seriesTitle: "Environment",
  points: true,
};

// %% [markdown]
// ### An arrival rate that depends on the queue
//
// Let the arrival rate be multiplied by $f$ once three people are present. Below 1 the queue puts
// people off, and above 1 it attracts them. At $f = 0$ the waiting room is simply finite, which is
// the talk's last question, about boundaries.

// %%
const dependence = twoSettings.flatMap(([name, setting]) =>
  range(13).map((tenths) => {
    const f = tenths / 10;
    const law = byLevels(
      general(
        setting,
        (n) => (n < 3 ? lambda : f * lambda),
        () => mu,
      ),
      setting.environment.length,
      3,
    ).stationary();
    return {
      name,
      f,
      distance: distanceFromProduct(
        law,
        (state) => state.level,
        (state) => state.phase,
      ),
    };
  }),
);
await figure(
  lineChart(dependence, {
    x: "f",
    xTitle: "Factor on the arrival rate from three people on, f",
    ...distanceAxis,
  }),
  {
    id: "dependent-arrivals",
    caption:
      "Total variation distance from independence when the arrival rate depends on the queue: λ = 1.5, μ = 2 and ν = 0.5; breaks start at rate 0.1 and end at rate 0.5.",
    alt: "For the vending machine the distance falls to zero at f = 1 and rises again. For the server with breaks it is zero throughout.",
  },
);

// %% [markdown]
// For the vending machine only $f = 1$ gives a product, yet the server with breaks does not care.
// The one-line proof explains both. If $\pi$ is a product, flow across each level forces
// $\xi(n+1)\,\mu(n+1) = \xi(n)\,\lambda(n)$, and the balance equations at level $n$ become
//
// $$\theta\,\big(\lambda(n)\,I_W(R - I) + V\big) = 0.$$
//
// One $\theta$ must solve this for every $n$. If $\lambda(n)$ takes two values, subtracting shows
// that $\theta I_W(R - I) = 0$ and $\theta V = 0$ separately. So **there is a product form exactly
// when one law is left unchanged both by services and by the environment's own moves.** With
// breaks, $R = I$ and the first condition is empty. With cans, deliveries alone would keep the
// machine stocked and sales alone would empty it, and no law suits both.
//
// ### Service that is not exponential
//
// Split each service into $m$ exponential stages of rate $m\mu$. The mean is unchanged, and as $m$
// grows the time tends to a constant. The stage becomes part of the phase, so the matrix-geometric
// solver still applies. For the limit itself we go back to the simulation.

// %%
const inStages =
  (setting: Environment, stages: number) =>
  ([n, phase]: Pair): [Pair, number][] => {
    const [k, stage] = [Math.floor(phase / stages), phase % stages];
    return general(
      setting,
      () => lambda,
      () => stages * mu,
    )([n, k]).map(([[to, m], rate]) => {
      if (to >= n) return [[to, m * stages + (n > 0 ? stage : 0)], rate];
      return [stage + 1 < stages ? [n, phase + 1] : [to, m * stages], rate];
    });
  };
const staged = twoSettings.flatMap(([name, setting]) =>
  [1, 2, 3, 5, 8, 16].map((stages) => {
    const law = byLevels(
      inStages(setting, stages),
      stages * setting.environment.length,
      1,
    ).stationary();
    return {
      name,
      variability: 1 / stages,
      distance: distanceFromProduct(
        law,
        (state) => state.level,
        (state) => Math.floor(state.phase / stages),
      ),
    };
  }),
);
const constantLaw = Distribution.ofCounts(runMachine(constant(1 / mu), 100, 600_000).time);
const limit = distanceFromProduct(
  constantLaw,
  (i) => Math.floor(i / 4),
  (i) => i % 4,
);

// %% [markdown]
// Read the picture from right to left: exponential service is at 1, and constant service at 0.

// %% jupyter={"source_hidden":true}
await figure(
  layer(
    lineChart(staged, {
      x: "variability",
      xTitle: "Squared coefficient of variation of service, 1/m",
      ...distanceAxis,
    }),
    pointChart([{ x: 0, y: limit }], { x: "x", y: "y", label: "Constant service, simulated" }),
  ),
  {
    id: "erlang-service",
    caption:
      "Distance from independence with Erlang service of m = 1 to 16 stages: λ = 1.5, μ = 2 and ν = 0.5; breaks start at rate 0.1 and end at rate 0.5. The simulated point is from one run of length 600,000; sampling noise biases it slightly upwards.",
    alt: "For the vending machine the distance grows steadily from zero at exponential service towards the simulated point at constant service. For the server with breaks it is zero throughout.",
  },
);

// %% [markdown]
// For the vending machine, exponential service matters, and the dependence grows steadily as
// service becomes regular. It stays small, so the product form remains a fair approximation.
//
// Breaks are again immune, and again we can say why. Count time only while the server is present.
// On that clock the queue is an ordinary M/G/1 queue, and breaks strike as a Poisson stream that is
// independent of it. A break therefore freezes a typical state, whatever the law of service.
//
// ### Two queues in tandem
//
// Let customers pass through two servers in turn, of rates 3 and 4. There are now choices to make:
// which service uses the can, and does an empty machine stop both servers? We solve three versions,
// with room for 32 people in all, and measure how far the two queues and the stock are from being
// three independent things.

// %%
function tandem(canTakenAt: 1 | 2, stopsBoth: boolean): number {
  const transitions = ([first, second, k]: number[]): [number[], number][] => [
    [[first + 1, second, k], k > 0 && first + second < 32 ? lambda : 0],
    [[first - 1, second + 1, canTakenAt === 1 ? k - 1 : k], k > 0 && first > 0 ? 3 : 0],
    [
      [first, second - 1, canTakenAt === 2 ? k - 1 : k],
      (k > 0 || !stopsBoth) && second > 0 ? 4 : 0,
    ],
    [[first, second, 3], k <= 1 ? nu : 0],
  ];
  const law = ctmc({ start: [0, 0, 3], transitions }).stationary();
  return distanceFromProduct(
    law,
    (state) => state[0],
    (state) => state[1],
    (state) => state[2],
  );
}
table(
  [
    { taken: "First server", stops: "The first server", distance: tandem(1, false) },
    { taken: "First server", stops: "Both servers", distance: tandem(1, true) },
    { taken: "Second server", stops: "Both servers", distance: tandem(2, true) },
  ].map((row) => ({ ...row, distance: Number(row.distance.toFixed(8)) })),
  {
    columns: {
      taken: "The can is taken at",
      stops: "An empty machine stops",
      distance: "Distance from product form",
    },
    digits: 3,
  },
);

// %% [markdown]
// The last version is a product, to the eight decimals kept, and the proof carries over. Give the
// queues their usual geometric laws. Then customers *leave the network* into every state at the
// same rate $\lambda$, relative to that state's probability. If only those departures move the
// environment, and blocking freezes everything, the queues' terms cancel as before and leave the
// same equation for $\theta$. A move from the first server to the second has no such property: it
// can never leave the second queue empty, so a can just taken says something about the queues.
//
// ### What we know now
//
// | Question | Answer | Standing |
// |---|---|---|
// | Arrival rate $\lambda(n)$ | A product exactly when some $\theta$ has $\theta I_W(R - I) = 0$ and $\theta V = 0$; never for the vending machine | Proved above |
// | Other service laws, with breaks | A product for every law | Proved above |
// | Other service laws, vending machine | No product; the distance grows as service becomes regular | Numerical evidence, at one set of rates |
// | Tandem, frozen together, can taken on leaving | A product of three factors | Proved above |
// | Tandem, can taken at the first server | No product | Numerical evidence, at one set of rates |
//
// ## Claims checked

// %%
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A kiosk has one server. Customers arrive at rate $\lambda$ and are served at rate $\mu$, and each
// takes one item as the service ends. The kiosk holds at most $S = 4$ items. While the stock is at
// or below $r = 1$ an order is outstanding; it arrives at rate $\nu$ and fills the stock to $S$.
// With no stock, service stops and arrivals are lost.
//
// The long-run law of people and stock is a product $\xi(n)\,\theta(k)$. Here $\xi$ is the law of
// the M/M/1 queue, and $\theta$ solves $\theta\,(\lambda I_W(R - I) + V) = 0$: $R$ moves the stock
// at a service, $V$ is the generator of deliveries, and $I_W$ is the identity matrix with a zero
// for the empty kiosk.
//
// Your $\lambda$, $\mu$ and $\nu$ are `given.arrivalRate`, `given.serviceRate` and
// `given.replenishmentRate`. Give numbers to four significant digits.

// %% tags=["personal"]
const given = personalise({
  arrivalRate: { value: 2, between: [1.5, 2.5], step: 0.01 },
  serviceRate: { value: 3.5, between: [3, 4], step: 0.01 },
  replenishmentRate: { value: 0.7, between: [0.4, 1.2], step: 0.01 },
});

// %% [markdown]
// **Exercise 1** (3 points). Find $\theta$, as a list of the probabilities of 0 to 4 items.

// %% nbgrader={"grade":false,"grade_id":"stock-law","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const growth = 1 + given.replenishmentRate / given.arrivalRate;
const stockWeights = [given.arrivalRate / given.replenishmentRate, 1, growth, growth, growth];
const stockLaw = stockWeights.map((weight) => weight / stockWeights.reduce((a, b) => a + b));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"stock-law-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  stockLaw,
  (law) => law.length === 5 && Math.abs(law.reduce((a, b) => a + b) - 1) < 2e-3,
  "Give five probabilities that sum to 1.",
);
// BEGIN HIDDEN TESTS
markValue(
  stockLaw,
  lossSystem({
    arrivalRate: given.arrivalRate,
    serviceRate: given.serviceRate,
    ...stockEnvironment({
      reorderPoint: 1,
      maximum: 4,
      replenishmentRate: given.replenishmentRate,
    }),
  }).environmentDistribution().probabilities,
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The equation describes a stock that falls at rate $\lambda$. Across the boundary
// between $k$ and $k + 1$ the flow down is $\lambda\,\theta(k+1)$, and the flow up is $\nu$ times
// the probability of at most $\min(k, r)$ items. So $\theta(1) = \theta(0)\,\nu/\lambda$ and
// $\theta(2) = \theta(3) = \theta(4) = \theta(1)(1 + \nu/\lambda)$. Normalise.

// %% [markdown]
// **Exercise 2** (2 points). Find the mean time that an admitted customer spends at the kiosk,
// including any wait for a delivery.

// %% nbgrader={"grade":false,"grade_id":"response-time","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const orderRatio = given.arrivalRate / given.replenishmentRate;
const inStock = 1 - orderRatio / (orderRatio + 4 + 3 / orderRatio);
const responseTime = 1 / ((given.serviceRate - given.arrivalRate) * inStock);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"response-time-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  responseTime,
  (time) => time > 1 / (given.serviceRate - given.arrivalRate),
  "Use Little's law, with the rate of those who get in.",
);
// BEGIN HIDDEN TESTS
markValue(
  responseTime,
  lossSystem({
    arrivalRate: given.arrivalRate,
    serviceRate: given.serviceRate,
    ...stockEnvironment({
      reorderPoint: 1,
      maximum: 4,
      replenishmentRate: given.replenishmentRate,
    }),
  }).meanResponseTime(),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The mean number present is that of the M/M/1 queue, $\lambda/(\mu - \lambda)$, but
// customers enter only at rate $\lambda(1 - \theta(0))$. By Little's law each stays
// $1/[(\mu - \lambda)(1 - \theta(0))]$. The queue is no longer than usual, and yet it is slower.

// %% [markdown]
// **Exercise 3** (3 points). Write a function that turns the law of any environment over time into
// its law just after departures. `blocked` lists the states in which there is no service, and
// `afterService` is $R$.

// %% nbgrader={"grade":false,"grade_id":"at-departures","locked":false,"schema_version":3,"solution":true}
function seenAtDepartures(
  overTime: number[],
  blocked: number[],
  afterService: number[][],
): number[] {
  // BEGIN SOLUTION
  const serving = overTime.map((p, k) => (blocked.includes(k) ? 0 : p));
  const share = serving.reduce((a, b) => a + b);
  return serving.map(
    (_, m) => serving.reduce((sum, p, k) => sum + p * afterService[k][m], 0) / share,
  );
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"at-departures-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () =>
    seenAtDepartures(
      [0.5, 0.2, 0.3],
      [0],
      [
        [1, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
      ],
    ),
  [0.4, 0.6, 0],
  "Keep the states in which a service can end, then move each by R.",
);
// BEGIN HIDDEN TESTS
{
  const setting = {
    blockedStates: [1],
    afterService: [
      [0.2, 0.5, 0.3],
      [0, 1, 0],
      [0.6, 0.3, 0.1],
    ],
    environment: [
      [-1, 1, 0],
      [1, -3, 2],
      [1, 1, -2],
    ],
  };
  const buffer = bufferEnvironment({ size: 3, drainRate: given.replenishmentRate });
  const systems = [setting, buffer].map((parts) =>
    lossSystem({ arrivalRate: given.arrivalRate, serviceRate: given.serviceRate, ...parts }),
  );
  markFunction(
    seenAtDepartures,
    (overTime) => systems[overTime.length - 3].environmentAtDepartures().probabilities,
    [setting, buffer].map((parts, i) => [
      systems[i].environmentDistribution().probabilities,
      parts.blockedStates,
      parts.afterService,
    ]),
  );
}
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* By the product form, services end in working state $k$ at a rate proportional to
// $\theta(k)$, and never in a blocked state. Each then moves the environment by row $k$ of $R$. So
// $\hat\theta = \theta I_W R / (\theta I_W \mathbf e)$, where $\mathbf e$ is a column of ones.

// %% [markdown]
// **Exercise 4** (3 points). The kiosk is enlarged to $S = 10$. An item costs 1 to hold for a unit
// of time, a delivery costs 8, and a lost customer costs 12. Find the cheapest reorder point and
// its cost per unit of time, as `[r, cost]`.

// %% nbgrader={"grade":false,"grade_id":"cheapest-order","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
function kioskCost(r: number): number {
  const ratio = given.replenishmentRate / given.arrivalRate;
  const weights = Array.from({ length: 11 }, (_, k) =>
    k === 0 ? 1 / ratio : (1 + ratio) ** Math.min(k - 1, r),
  );
  const costIn = (k: number) =>
    k + (k <= r ? 8 * given.replenishmentRate : 0) + (k === 0 ? 12 * given.arrivalRate : 0);
  return (
    weights.reduce((sum, weight, k) => sum + weight * costIn(k), 0) /
    weights.reduce((a, b) => a + b)
  );
}
const cheapestOrder = Array.from({ length: 10 }, (_, r) => [r, kioskCost(r)]).reduce((a, b) =>
  b[1] < a[1] ? b : a,
);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"cheapest-order-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  cheapestOrder,
  ([r, cost]) => Number.isInteger(r) && r >= 0 && r < 10 && cost > 0,
  "Try each r from 0 to 9.",
);
// BEGIN HIDDEN TESTS
markValue(
  cheapestOrder,
  Array.from({ length: 10 }, (_, r) => {
    const stock = lossSystem({
      arrivalRate: given.arrivalRate,
      serviceRate: given.serviceRate,
      ...stockEnvironment({
        reorderPoint: r,
        maximum: 10,
        replenishmentRate: given.replenishmentRate,
      }),
    }).environmentDistribution();
    const deliveries = given.arrivalRate * stock.at(r + 1);
    return [r, stock.mean() + 8 * deliveries + 12 * given.arrivalRate * stock.at(0)];
  }).sort((a, b) => a[1] - b[1])[0],
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* As in Exercise 1, $\theta(0) \propto \lambda/\nu$ and
// $\theta(k) \propto (1 + \nu/\lambda)^{\min(k-1,\,r)}$. Deliveries come at rate $\nu\,P(k \le r)$
// and customers are lost at rate $\lambda\,\theta(0)$. Add the three costs, and compare the ten
// choices of $r$. The service rate plays no part.

// %% [markdown]
// **Exercise 5** (3 points). The matrix $I_W - V/\lambda$ is invertible unless some blocked states
// form a trap. Given a generator $V$ and the list of blocked states, return in rising order those
// from which $V$ can never lead to a state that is not blocked.

// %% nbgrader={"grade":false,"grade_id":"trapped-states","locked":false,"schema_version":3,"solution":true}
function trappedStates(generator: number[][], blocked: number[]): number[] {
  // BEGIN SOLUTION
  const staying = blocked.filter((k) =>
    generator[k].every((rate, m) => rate <= 0 || blocked.includes(m)),
  );
  return staying.length === blocked.length
    ? staying.sort((a, b) => a - b)
    : trappedStates(generator, staying);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"trapped-states-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () =>
    trappedStates(
      [
        [0, 0, 0],
        [1, -1, 0],
        [0, 0, 0],
      ],
      [1, 2],
    ),
  [2],
  "A state that leads to a state with a way out has one too.",
);
// BEGIN HIDDEN TESTS
markFunction(
  trappedStates,
  (generator, blocked) =>
    invertibilityConditions(
      generator.map((row, k) =>
        row.map((rate, m) => Number(m === k && !blocked.includes(k)) - rate),
      ),
    ).trappedRows,
  [
    [
      [
        [-1, 1, 0, 0],
        [0, -2, 2, 0],
        [0, 0, -1, 1],
        [0, 0, 0, 0],
      ],
      [0, 1, 2],
    ],
    [
      [
        [-1, 1, 0, 0],
        [2, -3, 1, 0],
        [0, 0, -1, 1],
        [0, 0, 4, -4],
      ],
      [3, 1, 2],
    ],
    [
      [
        [0, 0, 0, 0],
        [0, -2, 2, 0],
        [0, 0, -1, 1],
        [0, 0, 4, -4],
      ],
      [1, 2, 3],
    ],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Start with all the blocked states, and strike out any with a move to a state outside
// the set. Repeat until nothing changes. What remains is the largest set with no way out, and the
// flow condition holds exactly when it is empty.

// %% [markdown]
// **Exercise 6** (2 points). The owner changes the rules: customers who find no stock now join the
// queue and wait. Would you still expect the queue and the stock to be independent? Explain.

// %% [markdown] nbgrader={"grade":true,"grade_id":"why-independent","locked":false,"points":2,"schema_version":3,"solution":true}
// No. Under the old rules an empty kiosk stopped arrivals and services together, so the queue was
// paused and came out of the pause just as it went in. Now it grows while the kiosk is empty and
// cannot shrink, so a long queue is evidence of no stock, or of a recent delivery. Stability
// changes too: the kiosk must now serve everyone, using only the time in which it has stock.
