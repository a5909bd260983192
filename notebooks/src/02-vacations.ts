// %% [markdown]
// # Deadlock when the server takes vacations
//
// A server deadlocks if a customer it has just served must queue again and finds no room. Now give
// that server a timetable: on duty for a while, then away while customers go on arriving. Nothing
// can deadlock while it is away, but the room fills. **Do vacations put deadlock off, or bring it
// on?**
//
// The question is from section 3 of *Extensions to Markov Models of One Node Deadlocking Queueing
// Networks: Baulking & Scheduled Vacations*, by Cindy Huang, Vincent Knight and Geraint Ian Palmer;
// the previous notebook covers section 2. We follow the document's method of small time steps, set
// an exact method beside it, redraw Figures 10 to 20, and test each thing it states. The answer is
// "both": a long vacation delays deadlock, but a short one can cut the life of the system to almost
// a quarter.

// %% tags=["parameters"]
const arrivalRate = 2; // Λ
const serviceRate = 4; // μ
const queueCapacity = 6; // n, the number of waiting places
const rejoinProbability = 0.2; // r₁₁; above 0, or there is no deadlock to plot
const onDuty = 10; // s
const vacation = 5; // sᵥ
const replications = 5000;
const seed = 1;

// %% [markdown]
// These are the values of the document's Figure 13. Figures follow them, so change them and run
// again. Claims about the document keep to its own values, `published`, and so does the commentary
// on what the figures show. Cells that only draw a figure or record a claim are folded; open one to
// see its code.

// %%
import { Matrix } from "ml-matrix";
import { ctmc, cyclicChain, deadlockNode, dtmc, estimate, exponential } from "queuebook";
import { findRoot, minimise, networkChain, simulate, type NetworkNode } from "queuebook";
import { layer, lineChart, panels, pointChart, stateDiagram, violinChart } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const base = { arrivalRate, serviceRate, queueCapacity, rejoinProbability, onDuty, vacation };
type Model = Record<keyof typeof base, number>;
const published = {
  arrivalRate: 2,
  serviceRate: 4,
  queueCapacity: 6,
  rejoinProbability: 0.2,
  onDuty: 10,
  vacation: 5,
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
  onDuty: "s",
  vacation: "sᵥ",
};
const listed = (model: Model, ...varied: (keyof Model)[]) =>
  (Object.keys(symbols) as (keyof Model)[])
    .filter((name) => !varied.includes(name))
    .map((name) => `${symbols[name]} = ${model[name]}`)
    .join(", ");

// %% [markdown]
// ## A server with a timetable
//
// The server works for a time $s$, rests for a time $s_v$, and repeats. The document's example is
// an online shop, where orders come in day and night but are dealt with only from nine to five.

// %% jupyter={"source_hidden":true}
const shopDay = [
  { hour: 9, working: 1 },
  { hour: 17, working: 0 },
];
const twoDays = [0, 24].flatMap((day) =>
  shopDay.map(({ hour, working }) => ({ hour: day + hour, working })),
);
await figure(
  lineChart([...twoDays, { hour: 57, working: 0 }], {
    x: "hour",
    y: "working",
    step: true,
    height: 90,
    xFormat: "clock",
    xTitle: "Time of day",
    yTitle: "Servers",
    yDomain: [0, 1.5],
    regions: twoDays.map(({ hour, working }) => ({
      from: hour,
      to: hour + (working ? 8 : 16),
      label: working ? "On duty, s" : "Vacation, sᵥ",
    })),
  }),
  {
    id: "fig-10",
    caption:
      "Figure 10. Two turns of the shop's work cycle: s = 8 hours on duty from 09:00, then sᵥ = 16 hours of vacation.",
    alt: "A square wave over two days: one server from 09:00 to 17:00 and none overnight.",
  },
);

// %% [markdown]
// Otherwise the node is as before, without baulking. Customers arrive at rate $\Lambda$ and take
// one of $n$ waiting places, or are lost. Service is at rate $\mu$, and a served customer rejoins
// the queue with probability $r_{11}$. A vacation interrupts any service under way, which resumes
// when the server returns.

// %% jupyter={"source_hidden":true}
const places = ["Arrive", "n places", "μ for s,\n0 for sᵥ", "Leave"];
const routes = [
  { from: 0, to: 1, label: "Λ" },
  { from: 1, to: 2, label: "" },
  { from: 2, to: 1, label: "r₁₁" },
  { from: 2, to: 3, label: "1 − r₁₁" },
];
await figure(
  stateDiagram(
    { states: [0, 1, 2, 3], transitions: () => routes.map((route) => ({ ...route, rate: 1 })) },
    {
      label: (i) => places[i],
      shape: (i) => (["none", "box", "circle", "none"] as const)[i],
      edgeLabel: ({ from, to }) =>
        routes.find((route) => route.from === from && route.to === to)?.label ?? "",
    },
  ),
  {
    id: "fig-11",
    caption: "Figure 11. One node whose service rate alternates between μ and 0.",
    alt: "Arrivals enter a waiting room that feeds one server; served customers leave or loop back to the waiting room.",
  },
);

// %% [markdown]
// The state is the number present, $i = 0, \dots, n + 1$, or $-1$ for deadlock. There are now two
// generators. On duty, $Q$ has the rates
//
// $$q_{i,i+1} = \Lambda \quad (i \le n), \qquad q_{i,i-1} = (1 - r_{11})\mu \quad (i > 0), \tag{8}$$
//
// $$q_{n+1,-1} = r_{11}\mu, \tag{9}$$
//
// $$q_{-1,i} = 0. \tag{10}$$
//
// On vacation, $Q_v$ has arrivals and nothing else:
//
// $$q_{i,i+1} = \Lambda \quad (i \le n), \tag{11}$$
//
// $$q_{i,-1} = q_{-1,i} = 0. \tag{12}$$
//
// The document prints Equation 11 with $i < n$, so that vacation arrivals stop one short of a full
// node. We will see that this matters, so the code can build either reading. Deadlock takes the
// last row and column.

// %%
function generator(model: Model, mu: number, filledTo = model.queueCapacity + 1): Matrix {
  const { arrivalRate, queueCapacity: n, rejoinProbability: r } = model;
  const Q = Matrix.zeros(n + 3, n + 3);
  for (let i = 0; i < filledTo; i++) Q.set(i, i + 1, arrivalRate);
  for (let i = 1; i <= n + 1; i++) Q.set(i, i - 1, (1 - r) * mu);
  Q.set(n + 1, n + 2, r * mu);
  return Q.sub(Matrix.diag(Q.sum("row")));
}
const generators = (model: Model) => [generator(model, model.serviceRate), generator(model, 0)];
const [Q, Qv] = generators(published);
const printedQv = generator(published, 0, published.queueCapacity);

// %% jupyter={"source_hidden":true}
const diagrams = generators({ ...published, queueCapacity: 2 }).map((matrix, k) =>
  stateDiagram(ctmc(matrix), {
    title: ["On duty, Q", "On vacation, Qᵥ"][k],
    position: (i) => [i, 0],
    label: (i) => (i === 4 ? "−1" : `${i}`),
    edgeLabel: ({ from, to }) => (to === 4 ? "r₁₁μ" : to > from ? "Λ" : "(1 − r₁₁)μ"),
  }),
);
await figure(panels(diagrams), {
  id: "fig-12",
  caption:
    "Figure 12. The two chains with n = 2 waiting places. State −1 is deadlock. A double ring marks a state that the chain cannot leave.",
  alt: "On duty, arrows run up and down between states 0 to 3 and from 3 to deadlock. On vacation only the arrows up remain, and deadlock is cut off.",
});

// %% [markdown]
// ## The document's method: small steps
//
// To follow a chain whose generator keeps changing, the document cuts time into steps of length
// $\Delta t$ and replaces each generator by the matrix $P = I + Q\,\Delta t$. Its rows sum to 1,
// and its diagonal is not negative, provided that
//
// $$\Delta t \le \frac{1}{\max_i |q_{ii}|}. \tag{5}$$
//
// Stepping through several generators is then just multiplying their matrices in turn. One
// $\Delta t$ must serve for all of them, and must fit a whole number of times into each stretch.
//
// **Theorem 1.** Let generators $Q_j$ hold for whole numbers $s_j$ of time units, let
// $\bar\delta_j$ be the bound that Equation 5 gives for $Q_j$, and let $g = \gcd_j s_j$. Every
// matrix is stochastic if
//
// $$\Delta t \le \min_j \bar\delta_j, \tag{6}$$
//
// and every stretch is a whole number of steps if, for some whole number $k$,
//
// $$\Delta t = g / k. \tag{7}$$
//
// The longest step that does both has $k = \lceil g / \min_j \bar\delta_j \rceil$.

// %%
const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
const fastest = (matrix: Matrix) => -Math.min(...matrix.diag());
const stepMatrix = (matrix: Matrix, step: number) =>
  Matrix.eye(matrix.rows).add(Matrix.mul(matrix, step));
function stepFor(model: Model, rate: number): number {
  const g = gcd(model.onDuty, model.vacation);
  return g / Math.ceil(g * rate);
}
const theorem1 = (model: Model) => stepFor(model, Math.max(...generators(model).map(fastest)));

// %% [markdown]
// **Theorem 2** applies this to our node. It needs the greatest rate out of any state, and the
// statement gives $\Lambda + 1 + r_{11}\mu$, while its proof arrives at
// $\Lambda + (1 - r_{11})\mu$. We try both on Figure 13's parameters, and on a node where most
// customers return. The test is the least entry of $P$, which is supposed to be a probability.

// %%
const asStated = (m: Model) => stepFor(m, m.arrivalRate + 1 + m.rejoinProbability * m.serviceRate);
const asProved = (m: Model) =>
  stepFor(m, m.arrivalRate + (1 - m.rejoinProbability) * m.serviceRate);
const returning = { ...published, arrivalRate: 1, serviceRate: 10, rejoinProbability: 0.8 };
const leastEntry = (model: Model, step: number) =>
  +stepMatrix(generators(model)[0], step).min().toFixed(3);
table(
  [published, returning].flatMap((model) =>
    Object.entries({
      "Theorem 2 as stated": asStated,
      "Theorem 2's proof": asProved,
      "Theorem 1": theorem1,
    }).map(([rule, step]) => ({
      Node: listed(model, "queueCapacity", "onDuty", "vacation"),
      Rule: rule,
      Δt: `5/${Math.round(5 / step(model))}`,
      "Least entry of P": leastEntry(model, step(model)),
    })),
  ),
);

// %% [markdown]
// The statement has a bracket and a sign astray, and makes a probability negative. The proof is
// right for Figure 13, but it overlooks the full node, which is left at rate $\mu$: that is the
// fastest state whenever $r_{11}\mu > \Lambda$. For $n \ge 1$ the rate to use is
// $\max\{\Lambda + (1 - r_{11})\mu,\ \mu\}$. The library's `deadlockNode` finds the step from
// Theorem 1, and gives us a second opinion.

// %%
function nodeOf({ onDuty, vacation, ...rates }: Model, willingness?: number) {
  return deadlockNode({ ...rates, willingness, schedule: { onDuty, vacation } });
}
const dt = theorem1(published);
const libraryStep = (model: Model) => Number(nodeOf(model).discretise().timeStep);
[dt, libraryStep(published), 5 / 26];

// %% jupyter={"source_hidden":true}
const isStochastic = (matrix: Matrix, step: number) => stepMatrix(matrix, step).min() > -1e-12;
const timetables = [
  published,
  returning,
  { ...published, onDuty: 12, vacation: 18, serviceRate: 3.3 },
];
claim({
  id: "equation-5",
  where: "Equation 5",
  statement: "I + QΔt is stochastic up to Δt = 1/max|qᵢᵢ| (and not beyond).",
  stated: true,
  computed: isStochastic(Q, 1 / fastest(Q)) && !isStochastic(Q, 1.001 / fastest(Q)),
});
claim({
  id: "theorem-1",
  where: "Theorem 1, Equations 6 and 7",
  statement:
    "Its step keeps both matrices stochastic and divides both s and sᵥ (three timetables).",
  stated: true,
  computed: timetables.map((model) => {
    const counts = [model.onDuty, model.vacation].map(
      (span) => +(span / theorem1(model)).toFixed(9),
    );
    return (
      counts.every(Number.isInteger) &&
      generators(model).every((matrix) => isStochastic(matrix, theorem1(model)))
    );
  }),
});
const twoSteps = (model: Model) => ({
  computed: theorem1(model),
  secondMethod: libraryStep(model),
  methods: ["Theorem 1", "deadlockNode"],
});
claim({
  id: "theorem-2",
  where: "Theorem 2",
  statement: "The step for Figure 13, from the rate Λ + (1 + r₁₁μ).",
  stated: asStated(published),
  ...twoSteps(published),
  correction: "5/19 makes a transition probability −0.368; the step is 5/26.",
});
claim({
  id: "theorem-2-proof",
  where: "Theorem 2, proof",
  statement:
    "The greatest rate is always Λ + (1 − r₁₁)μ (tested on the step for Λ = 1, μ = 10, r₁₁ = 0.8).",
  stated: asProved(returning),
  ...twoSteps(returning),
  correction: "The full node is left at rate μ, which is greater whenever r₁₁μ > Λ.",
});
claim({
  id: "theorem-2-swap",
  where: "Theorem 2, proof",
  statement: "The greatest rate is Λ in Q, and Λ + (1 − r₁₁)μ in Qᵥ.",
  stated: [2, 5.2],
  computed: [Q, Qv].map(fastest),
  secondMethod: [2 + 0.8 * 4, 2],
  methods: ["the matrices", "Equations 8 and 11"],
  correction: "The two are exchanged.",
});

// %% [markdown]
// With a step in hand, the law $\pi_t$ of the state moves on by
//
// $$\pi_{t+1} = \pi_t \hat P, \tag{13}$$
//
// $$\hat P = \begin{cases} P & t \bmod (s + s_v) < s, \\ P_v & \text{otherwise,} \end{cases} \tag{14}$$
//
// where $t$, $s$ and $s_v$ are now counted in steps. The probability in the last state is the CDF
// of the time to deadlock. We step until it is close enough to 1.

// %%
function stepThrough(
  away: Matrix,
  step: number,
  isOnDuty: (t: number) => boolean,
  enough = 1 - 1e-9,
) {
  const [P, Pv] = [stepMatrix(Q, step), stepMatrix(away, step)];
  let law = Matrix.eye(1, Q.columns);
  const cdf = [0];
  for (let t = 0; cdf[t] < enough; t++) {
    law = law.mmul(isOnDuty(t) ? P : Pv);
    cdf.push(law.get(0, Q.columns - 1));
  }
  return cdf;
}
const steppedMean = (cdf: number[], step: number) =>
  cdf.reduce((sum, p) => sum + (1 - p) * step, 0);
const stepped = stepThrough(Qv, dt, (t) => t % 78 < 52);

// %% [markdown]
// At $\Delta t = 5/26$ a cycle is 78 steps, 52 of them on duty. The document writes $\le s$ in
// Equation 14, which, counting from 0, keeps the server for a step too long.

// %% jupyter={"source_hidden":true}
const oneCycle = stepMatrix(Q, dt).mpow(52).mmul(stepMatrix(Qv, dt).mpow(26));
const dutySteps = (isOnDuty: (t: number) => boolean) => steps(0, 77, 1).filter(isOnDuty).length;
claim({
  id: "equation-14",
  where: "Equation 14",
  statement:
    "The server is on duty while t mod (s + sᵥ) ≤ s (tested on the steps of duty in a cycle).",
  stated: dutySteps((t) => t <= 52),
  computed: dutySteps((t) => t < 52),
  secondMethod: published.onDuty / dt,
  methods: ["counting", "s/Δt"],
  correction: "The test is < s.",
});
claim({
  id: "equation-13",
  where: "§3.1, Equation 13",
  statement:
    "Stepping through the matrices is multiplying them: the CDF after three cycles, from (P⁵²Pᵥ²⁶)³.",
  stated: oneCycle.mpow(3).get(0, 8),
  computed: stepped[3 * 78],
  secondMethod: nodeOf(published).discretise().cdf(45),
  methods: ["stepping", "deadlockNode"],
});
claim({
  id: "stationary",
  where: "§3.2",
  statement: "Stepping on approaches the stationary law, which is certain deadlock.",
  stated: dtmc(oneCycle).stationary().at(8),
  computed: oneCycle.mpow(100).get(0, 8),
});
claim({
  id: "same-mean",
  where: "§3.1",
  statement: "P is equivalent to Q: without vacations, both give the same mean time to deadlock.",
  stated: ctmc(Q).meanTimeToAbsorption(),
  computed: dt * dtmc(stepMatrix(Q, dt)).meanTimeToAbsorption(),
});

// %% [markdown]
// ## The exact method
//
// No step is needed. Over a stretch of length $s$ the law is multiplied by $e^{Qs}$, so over a
// whole cycle it is multiplied by
//
// $$M = e^{Qs}\,e^{Q_v s_v}.$$
//
// The law at any time is a power of $M$ followed by part of a cycle. Nor does the mean need a
// horizon. Let $g_i$ be the mean time spent free of deadlock during one cycle that starts in state
// $i$. After that cycle the system starts afresh from wherever it has got to, so the means
// $\omega_i$ solve the small linear system
//
// $$\omega_i = g_i + \sum_{j \ne -1} M_{ij}\,\omega_j.$$
//
// This works for any real $s$ and $s_v$. `cyclicChain` carries it out, with no subtraction
// anywhere, so that even astronomical means keep their digits; `deadlockNode` is the same thing
// ready made. For a third method we have the simulator, which follows single customers and knows
// nothing of matrices.

// %%
const exactly = ({ onDuty, vacation }: Model, [on, off]: Matrix[]) =>
  cyclicChain({
    phases: [
      { duration: onDuty, generator: on },
      { duration: vacation, generator: off },
    ],
  });
const omega = (model: Model) => nodeOf(model).meanTimeToDeadlock();
const exact = nodeOf(published);

function simulated(model: Model, runs = 4000, extra: NetworkNode = {}) {
  const { arrivalRate: rate, serviceRate: mu, queueCapacity, onDuty, vacation } = model;
  const servers =
    vacation > 0 ? { times: [0, onDuty], values: [1, 0], period: onDuty + vacation } : 1;
  const node = {
    arrivals: { rate },
    service: exponential({ rate: mu }),
    queueCapacity,
    servers,
    ...extra,
  };
  return simulate(
    { nodes: [node], routing: [[model.rejoinProbability]] },
    { until: "deadlock", replications: runs, seed },
  );
}

// %% [markdown]
// A simulation takes time in proportion to $\omega$, so we run one only where the exact answer says
// that it will end soon.

// %%
const withinReach = (model: Model) => omega(model) * (model.arrivalRate + model.serviceRate) < 2000;
const baseRuns = withinReach(base) ? [simulated(base, replications)] : [];
table(
  [
    {
      method: "Our generators, in a cycle",
      mean: exactly(base, generators(base)).meanTimeToAbsorption(),
      halfWidth: null,
    },
    { method: "deadlockNode", mean: omega(base) },
    { method: "Stepped, by Theorem 1", mean: nodeOf(base).discretise().meanTimeToDeadlock() },
    ...baseRuns.map(({ timeToDeadlock: { mean, halfWidth } }) => ({
      method: "Simulation",
      mean,
      halfWidth,
    })),
  ],
  {
    columns: { method: "Method", mean: "Mean time to deadlock, ω", halfWidth: "± (95%)" },
    digits: 6,
    caption: listed(base),
  },
);

// %% [markdown]
// With the document's values the stepped answer is about 2% low. A step allows at most one event,
// so the stepped chain is less variable than the real one. With a single generator that leaves the
// mean untouched, but here it changes how full the room is when the server returns. Here is the
// moment of that return, close up, with Theorem 1's step and with a quarter of it.

// %% jupyter={"source_hidden":true}
const densityAxes = {
  x: "time",
  y: "density",
  xTitle: "Time, t",
  yTitle: "Density of the time to deadlock",
};
const closeUp = (node: typeof exact, parts: number) =>
  steps(0, 8 * parts, 1)
    .map((k) => 15 + (k * dt) / parts)
    .map((time) => ({ time, density: node.density(time) }));
await figure(
  layer(
    lineChart(closeUp(exact, 8), { ...densityAxes, label: "Exact" }),
    ...[1, 4].map((parts) =>
      lineChart(closeUp(exact.discretise(dt / parts), parts), {
        ...densityAxes,
        step: true,
        label: `Δt = 5/${26 * parts}`,
      }),
    ),
  ),
  {
    id: "steps-close-up",
    caption: `The density just after the first vacation: exact, and as the probability in each step divided by Δt. ${listed(published)}.`,
    alt: "A smooth falling curve and two staircases; the staircase with shorter steps follows it more closely.",
  },
);

// %% [markdown]
// The error should shrink in proportion to the step. On logarithmic axes, look for a slope of one.

// %% jupyter={"source_hidden":true}
const ends = steps(0, 60, 2.5);
const errors = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000].flatMap((parts) => {
  const coarse = exact.discretise(dt / parts);
  return [
    {
      step: dt / parts,
      of: "Mean, relative",
      error: 1 - coarse.meanTimeToDeadlock() / exact.meanTimeToDeadlock(),
    },
    {
      step: dt / parts,
      of: "CDF, greatest",
      error: Math.max(...ends.map((t) => Math.abs(coarse.cdf(t) - exact.cdf(t)))),
    },
  ].map((row) => ({ ...row, error: +row.error.toPrecision(6) }));
});
await figure(
  lineChart(errors, {
    x: "step",
    y: "error",
    series: "of",
    points: true,
    xScale: "log",
    yScale: "log",
    xTitle: "Time step, Δt",
    yTitle: "Error of the stepped chain",
    seriesTitle: "Error in",
  }),
  {
    id: "step-convergence",
    caption: `The stepped chain converges to the exact one. The CDFs are compared at t = 0, 2.5, …, 60. ${listed(published)}.`,
    alt: "Two straight lines of slope one on logarithmic axes: a step ten times shorter gives an error ten times smaller.",
  },
);

// %% [markdown]
// So two stepped answers can be extrapolated to a step of zero, which gives one more check on the
// exact mean. And with the simulator as referee we can now weigh Equation 11.

// %% jupyter={"source_hidden":true}
const meanAt = (parts: number) =>
  steppedMean(
    stepThrough(Qv, dt / parts, (t) => t % (78 * parts) < 52 * parts),
    dt / parts,
  );
const publishedRuns = simulated(published);
const noVacation = { arrivals: { rate: 2 }, service: exponential({ rate: 4 }), queueCapacity: 6 };
claim({
  id: "stepped-mean",
  where: "§3.2",
  statement: "The step of Theorem 1 gives the system's time to deadlock (tested on its mean).",
  stated: steppedMean(stepped, dt),
  computed: omega(published),
  secondMethod: 2 * meanAt(4) - meanAt(2),
  tolerance: 1e-4,
  methods: ["exact", "extrapolated steps"],
  correction: "It is an approximation, with an error in proportion to Δt.",
});
claim({
  id: "equations-8-to-10",
  where: "Equations 8 to 10",
  statement: "Q describes the node on duty (tested on ω without vacations).",
  stated: ctmc(Q).meanTimeToAbsorption(),
  computed: networkChain({ nodes: [noVacation], routing: [[0.2]] }).meanTimeToDeadlock(),
  methods: ["networkChain"],
});
claim({
  id: "equation-11",
  where: "Equation 11",
  statement: "On vacation, arrivals stop at n customers (tested on ω).",
  stated: exactly(published, [Q, printedQv]).meanTimeToAbsorption(),
  computed: omega(published),
  secondMethod: publishedRuns.timeToDeadlock,
  methods: ["exact", "simulation"],
  correction: "Arrivals go on until the node holds n + 1, as the text describes.",
});
claim({
  id: "equation-12",
  where: "Equation 12",
  statement: "No deadlock happens on vacation: the number of simulated runs in which one did.",
  stated: 0,
  computed: publishedRuns.timesToDeadlock.filter((t) => t % 15 > 10).length,
});

// %% [markdown]
// One missing place makes the system seem to last half as long again. The full node is the only
// state from which deadlock can strike, and the printed equation never lets a vacation end there.
//
// ## Figure 13, as published and as corrected
//
// The published curves can be reproduced, given four details that the text does not mention. They
// use Equation 11 as printed. The step is $5/27$, which is what Theorem 1 gives in floating point,
// where $5/(1/5.2)$ comes out a hair above 26. Steps are counted from 1. And the run stops once the
// CDF passes 0.999, which is then rescaled to 1.

// %%
const publishedStep = 5 / Math.ceil(5 / (1 / 5.2));
const unscaled = stepThrough(printedQv, publishedStep, (t) => (t + 1) % 81 < 54, 0.999);
const asPublished = unscaled.map((p, k) => ({
  time: k * publishedStep,
  cdf: p / unscaled[unscaled.length - 1],
  chance: (p - (unscaled[k - 1] ?? 0)) / unscaled[unscaled.length - 1],
}));

// %% jupyter={"source_hidden":true}
const timeAxis = { x: "time", xTitle: "Time, t" };
const cdfAxes = { ...timeAxis, y: "cdf", yTitle: "Probability of deadlock by t" };
const recipe = `Equation 11 as printed, Δt = 5/27, ${listed(published)}`;
await figure(
  lineChart(asPublished, {
    ...timeAxis,
    y: "chance",
    yTitle: "Probability of deadlock in one step",
  }),
  {
    id: "fig-13a-published",
    caption: `Figure 13a as published. The probability of deadlock in each step. ${recipe}.`,
    alt: "A train of sharp spikes, one after each vacation, dying away by time 360.",
  },
);
await figure(lineChart(asPublished, cdfAxes), {
  id: "fig-13b-published",
  caption: `Figure 13b as published. The CDF of the time to deadlock. ${recipe}.`,
  alt: "A staircase of rounded steps that climbs to 1 by time 360.",
});
const peak = asPublished.reduce((a, b) => (b.chance > a.chance ? b : a));
claim({
  id: "figure-13",
  where: "Figure 13",
  statement:
    "The first two plateaus, the highest spike, its time, and the time at which the curves end.",
  stated: ["0.04966", "0.29487", "0.051236", "15.185", "360"],
  computed: [
    asPublished[70].cdf,
    asPublished[150].cdf,
    peak.chance,
    peak.time,
    asPublished[asPublished.length - 1].time,
  ],
});

// %% [markdown]
// Here is the corrected figure: a true density rather than a probability per step, in continuous
// time, with all $n + 1$ places. The exact curves bend fastest just after the server returns, so
// that is where we compute most of their points.

// %% jupyter={"source_hidden":true}
const horizon = 4 * (onDuty + vacation);
function timesFor({ onDuty, vacation }: Model, until = horizon): number[] {
  const cycle = onDuty + vacation;
  if (until > 20 * cycle || onDuty === 0) return steps(0, 1, 0.01).map((share) => share * until);
  const within = [
    ...steps(0, 11, 1).map((k) => onDuty * (k / 12) ** 2),
    onDuty * (1 - 1e-6),
    onDuty,
    cycle * (1 - 1e-6),
  ];
  const times = steps(0, Math.ceil(until / cycle), 1).flatMap((k) =>
    within.map((t) => k * cycle + t),
  );
  return [...times.filter((t) => t < until), until];
}
function curve(model: Model, until = horizon) {
  const node = nodeOf(model);
  return timesFor(model, until).map((time) => ({
    time,
    cdf: node.cdf(time),
    density: node.density(time),
  }));
}
const long = curve(base, 2 * horizon);
await figure(lineChart(long.slice(0, -1), densityAxes), {
  id: "fig-13a",
  caption: `Figure 13a, corrected. The exact density of the time to deadlock. ${listed(base)}.`,
  alt: "The density is zero through each vacation, leaps when the server returns and then decays; each leap is lower than the last.",
});
const printedChain = exactly(base, [
  generator(base, serviceRate),
  generator(base, 0, queueCapacity),
]);
const observed = baseRuns.map(({ timesToDeadlock: times }) =>
  steps(1, 24, 1)
    .map((k) => (k * horizon) / 12)
    .map((time) => ({ time, cdf: times.filter((t) => t <= time).length / times.length })),
);
await figure(
  layer(
    lineChart(long, { ...cdfAxes, label: "Corrected" }),
    lineChart(
      long.map(({ time }) => ({ time, cdf: printedChain.absorptionCdf(time) })),
      { ...cdfAxes, label: "Equation 11 as printed" },
    ),
    ...observed.map((points) => pointChart(points, { ...cdfAxes, label: "Simulated" })),
  ),
  {
    id: "fig-13b",
    caption: `Figure 13b, corrected. The exact CDF under both readings of Equation 11, and the share of ${replications} simulated runs. ${listed(base)}.`,
    alt: "Two staircases. The simulated points lie on the higher, corrected one.",
  },
);

// %% [markdown]
// The document's account of this shape is right. Nothing deadlocks during a vacation, but the room
// fills; the returning server then meets a full node, and the density leaps. As the backlog clears
// it falls again, though never to zero.

// %% jupyter={"source_hidden":true}
const holds = (id: string, where: string, statement: string, computed: boolean) =>
  claim({ id, where, statement, stated: true, computed });
const meanPresent = (time: number) =>
  exact.transient(time).mean((i) => Math.max(i, 0)) / exact.survival(time);
const secondShift = steps(15, 24.5, 0.5).map((t) => exact.density(t));
holds(
  "flat-on-vacation",
  "§3.2, Figure 13",
  "During a vacation the density is 0 and the CDF is constant.",
  steps(10, 14.5, 0.5).every(
    (t) => exact.density(t) === 0 && Math.abs(exact.cdf(t) - exact.cdf(15)) < 1e-14,
  ),
);
holds(
  "fuller-after-vacation",
  "§3.2",
  "The node is fuller at the end of a vacation than at its start.",
  meanPresent(15) > meanPresent(10),
);
holds(
  "leap-and-decay",
  "§3.2, Figure 13",
  "The density leaps when the server returns, then falls, but not to 0.",
  secondShift[0] > 10 * exact.density(9.999) && falls([...secondShift, 0]),
);
claim({
  id: "cycle-length",
  where: "§3",
  statement: "The cycle lasts s + sᵥ (tested on the time between the first two spikes).",
  stated: 15,
  computed:
    asPublished.filter(({ time }) => time > 25).reduce((a, b) => (b.chance > a.chance ? b : a))
      .time - peak.time,
});

// %% [markdown]
// ## Against simulation
//
// Figure 14 turns to a busier node, where deadlock usually comes within the first shift. Each
// violin shows the spread of the simulated times, with a box for their quartiles. The exact means
// should pass above the medians, since the times have a long upper tail.

// %% jupyter={"source_hidden":true}
const busy = { ...published, arrivalRate: 5, serviceRate: 2, rejoinProbability: 0.5 };
const rooms = steps(1, 6, 1);
const busyRuns = rooms.map((n) => simulated({ ...busy, queueCapacity: n }, replications));
const busyMeans = rooms.map((n) => ({ n, time: omega({ ...busy, queueCapacity: n }) }));
const violinAxes = {
  x: "n",
  y: "time",
  xTitle: "Waiting places, n",
  yTitle: "Time to deadlock",
  yDomain: [0, 10],
};
await figure(
  layer(
    violinChart(
      busyRuns.flatMap((runs, k) => runs.timesToDeadlock.map((time) => ({ n: rooms[k], time }))),
      { ...violinAxes, label: "Simulated" },
    ),
    lineChart(busyMeans, { ...violinAxes, points: true, label: "Exact mean" }),
  ),
  {
    id: "fig-14",
    caption: `Figure 14. Times to deadlock in ${replications} simulated runs for each n, and the exact means. The few runs that outlast the first shift are not drawn. ${listed(busy, "queueCapacity")}.`,
    alt: "Six violins that move gently upwards with the number of waiting places; a nearly straight line of exact means passes just above their medians.",
  },
);
claim({
  id: "figure-14",
  where: "Figure 14",
  statement: "The chain's means agree with simulation for n = 1 to 6.",
  stated: busyMeans.map(({ time }) => time),
  computed: busyRuns.map((runs) => runs.timeToDeadlock),
});

// %% [markdown]
// ## Three periods
//
// The document divides each cycle in three. In the *vacation period* the CDF is flat. In the
// *catch-up period* the server works off the backlog, and the CDF shoots up. In the *steady period*
// that follows it creeps.
//
// It draws no line between the last two, so we must. We end the catch-up when the density has
// fallen to a fiftieth of its value at the server's return, or else with the shift. We measure its
// *jump* as the chance of deadlock during it, among systems that have lasted until then. (The plain
// height on the CDF would mislead: a very fragile system has little probability left to lose.)

// %%
function catchUp(model: Model) {
  const node = nodeOf(model);
  const start = model.onDuty + model.vacation;
  const last = start + model.onDuty * (1 - 1e-9);
  const excess = (time: number) => node.density(time) - node.density(start) / 50;
  const end = excess(last) < 0 ? findRoot(excess, start, last) : last;
  return {
    start,
    end,
    length: end - start,
    jump: 1 - node.survival(end) / node.survival(start),
    lateRisk: node.density(last) / node.survival(last),
  };
}

// %% jupyter={"source_hidden":true}
const { end: caughtUp } = catchUp(published);
await figure(
  lineChart(
    steps(0, 30, 0.1).map((time) => ({ time, cdf: exact.cdf(time) })),
    {
      ...cdfAxes,
      yDomain: [0, 0.5],
      regions: [
        { from: 0, to: 10, label: "Steady" },
        { from: 10, to: 15, label: "Vacation" },
        { from: 15, to: +caughtUp.toFixed(3), label: "Catch-up" },
        { from: +caughtUp.toFixed(3), to: 25, label: "Steady" },
        { from: 25, to: 30, label: "Vacation" },
      ],
    },
  ),
  {
    id: "three-periods",
    caption: `The steady, vacation and catch-up periods on the CDF. ${listed(published)}.`,
    alt: "The CDF creeps up during the first shift, is flat on vacation, climbs steeply in a short catch-up period, and creeps again.",
  },
);

// %% [markdown]
// The catch-up takes less than half a shift, and does several times the damage of the whole first
// shift, which had no vacation before it.
//
// ## What each parameter does
//
// Figures 15 to 20 vary one parameter at a time: panel (a) shows the CDF for a few values, and
// panel (b) the mean over a range. The document gives no parameters for them, so we start from
// those of Figure 13, and the ranges are ours.

// %% jupyter={"source_hidden":true}
const words = {
  arrivalRate: "Arrival rate",
  serviceRate: "Service rate",
  queueCapacity: "Waiting places",
  rejoinProbability: "Rejoin probability",
  onDuty: "Time on duty",
  vacation: "Vacation length",
};
const title = (name: keyof Model) => `${words[name]}, ${symbols[name]}`;
const meanTitle = "Mean time to deadlock, ω";
async function vary(
  number: number,
  name: keyof Model,
  levels: number[],
  range: number[],
  alts: string[],
  axes = {},
) {
  const curves = levels.flatMap((level) =>
    curve({ ...base, [name]: level }).map((row) => ({ level, ...row })),
  );
  await figure(lineChart(curves, { ...cdfAxes, series: "level", seriesTitle: title(name) }), {
    id: `fig-${number}a`,
    alt: alts[0],
    caption: `Figure ${number}a. The CDF of the time to deadlock for ${symbols[name]} = ${levels.join(", ")}, with ${listed(base, name)}.`,
  });
  const means = range.map((value) => ({ [name]: value, omega: omega({ ...base, [name]: value }) }));
  await figure(
    lineChart(means, { x: name, y: "omega", xTitle: title(name), yTitle: meanTitle, ...axes }),
    {
      id: `fig-${number}b`,
      alt: alts[1],
      caption: `Figure ${number}b. The mean time to deadlock against ${symbols[name]}. ${listed(base, name)}.`,
    },
  );
}

// %% [markdown]
// For the claims we need the published model with one parameter changed, and a test of
// straightness: no value strays more than 5% from the chord.

// %% jupyter={"source_hidden":true}
const along = (name: keyof Model, values: number[]): Model[] =>
  values.map((value) => ({ ...published, [name]: value }));
const jump = (model: Model) => catchUp(model).jump;
const simulatedMean = (model: Model) => simulated(model, 1000).timeToDeadlock.mean;
const isStraight = (values: number[]) =>
  values.every(
    (y, i) =>
      Math.abs(
        (values[0] + (i * (values[values.length - 1] - values[0])) / (values.length - 1)) / y - 1,
      ) < 0.05,
  );

// %% [markdown]
// ### The length of a shift
//
// A longer shift means fewer returns from vacation in a given time, and it is the returns that are
// dangerous. Watch the left-hand end of panel (b), though.

// %% jupyter={"source_hidden":true}
await vary(
  15,
  "onDuty",
  [2, 5, 10, 20],
  [...steps(0.1, 0.9, 0.1), ...steps(1, 2.75, 0.25), ...steps(3, 20, 1)],
  [
    "Four staircases; shorter shifts have more frequent steps and climb faster.",
    "The mean falls steeply for the shortest shifts, is least near 1.5, and then rises almost in a straight line.",
  ],
);

// %% [markdown]
// From about $s = 2$ the mean rises nearly in a straight line, as the document says, though it must
// level off at last at the mean without vacations. Below that the trend reverses. A shift too short
// to finish a service is too short to deadlock in, and $\omega$ grows without bound as $s \to 0$.

// %% jupyter={"source_hidden":true}
const shifts = along("onDuty", [2, 5, 10, 20]);
const steadyTime = (model: Model) => +(model.onDuty - catchUp(model).length).toFixed(6);
holds(
  "steady-grows",
  "§3.3, Figure 15",
  "A short shift (s = 2) is all catch-up; a longer one has a steady period that grows with s.",
  steadyTime(shifts[0]) === 0 && rises(shifts.map(steadyTime)),
);
holds(
  "short-shifts-climb",
  "§3.3, Figure 15a",
  "The CDF climbs faster for lower s: its value at t = 100, for s = 2, 5, 10, 20.",
  falls(shifts.map((model) => nodeOf(model).cdf(100))),
);
holds(
  "linear-in-duty",
  "§3.3, Figure 15b",
  "ω is fairly linear in s (from 2 to 20).",
  isStraight(along("onDuty", steps(2, 20, 2)).map(omega)),
);
const anyShifts = along("onDuty", [0.2, 2, 10]);
claim({
  id: "rises-with-duty",
  where: "§3.3, Figure 15b",
  statement: "ω is lower for lower s (0.2, 2, 10).",
  stated: true,
  computed: rises(anyShifts.map(omega)),
  secondMethod: rises(anyShifts.map(simulatedMean)),
  methods: ["exact", "simulation"],
  evidence: anyShifts.map((model) => omega(model).toFixed(1)).join(", "),
  correction: "ω is least at a shift of middling length, and rises on both sides.",
});

// %% [markdown]
// ### The length of a vacation
//
// This is the question we began with. The document finds that a longer vacation does not change the
// jump, and so merely postpones deadlock.

// %% jupyter={"source_hidden":true}
await vary(
  16,
  "vacation",
  [0, 1, 5, 15],
  [...steps(0, 6, 0.25), ...steps(7, 20, 1)],
  [
    "With no vacation the CDF is a low smooth curve. Vacations of 1 and 5 raise it in steps, and a vacation of 15 has equally tall but rarer steps.",
    "The mean falls steeply from no vacation to a minimum near 4.5, then rises in a straight line.",
  ],
);
const worst = minimise((length) => omega({ ...published, vacation: length }), 0, 20);
const [never, usual, doubled] = along("vacation", [0, 5, 10]).map((model) =>
  omega(model).toFixed(1),
);
markdown(
  `With the document's values the mean is ${never} with no vacation, ${usual} at $s_v = 5$ and ${doubled} at $s_v = 10$. It is least, ${worst.value.toFixed(1)}, at $s_v = ${worst.x.toFixed(2)}$.`,
);

// %% [markdown]
// The document describes the right-hand part of the curve. Once a vacation is long enough to fill
// the room, some $(n + 1)/\Lambda$ and a margin, a longer one can do no more harm, and each cycle
// simply takes longer. But up to that point every extra moment of absence raises the jump. This
// server keeps up comfortably when it is there, and left alone would rarely see a full room. **The
// vacation manufactures the very state that deadlock needs.**

// %% jupyter={"source_hidden":true}
const vacations = along("vacation", [0, 5, 10]);
const longVacations = along("vacation", steps(8, 20, 2));
claim({
  id: "rises-with-vacation",
  where: "§3.3, Figure 16b",
  statement: "A longer vacation gives a longer time to deadlock (sᵥ = 0, 5, 10).",
  stated: true,
  computed: rises(vacations.map(omega)),
  secondMethod: rises(vacations.map(simulatedMean)),
  methods: ["exact", "simulation"],
  evidence: [never, usual, doubled].join(", "),
  correction: "A short vacation hastens deadlock; only a long one delays it.",
});
claim({
  id: "linear-in-vacation",
  where: "§3.3, Figure 16b",
  statement: "ω is fairly linear in sᵥ, so at sᵥ = 5 it is midway between its values at 0 and 10.",
  stated: (omega(vacations[0]) + omega(vacations[2])) / 2,
  computed: omega(published),
  secondMethod: publishedRuns.timeToDeadlock,
  tolerance: 0.05,
  methods: ["exact", "simulation"],
  correction: "It is linear only once a vacation is long enough to fill the node.",
});
holds(
  "long-vacations",
  "§3.3, Figure 16",
  "For long vacations (8 to 20) the jump is constant within 1%, and ω rises linearly.",
  longVacations.every((model) => Math.abs(jump(model) / jump(longVacations[0]) - 1) < 0.01) &&
    rises(longVacations.map(omega)) &&
    isStraight(longVacations.map(omega)),
);
holds(
  "jump-follows-filling",
  "§3.3",
  "The more the node fills on vacation, the greater the jump (sᵥ = 2, 3, 4, 5).",
  rises(along("vacation", [2, 3, 4, 5]).map(jump)),
);
const brief = { ...published, vacation: 2 };
const [briefCatchUp, briefRuns] = [catchUp(brief), simulated(brief)];
claim({
  id: "jump-and-vacation",
  where: "§3.3, Figure 16a",
  statement: "sᵥ does not affect the jump, so at sᵥ = 2 it is as at sᵥ = 10.",
  stated: jump(vacations[2]),
  computed: briefCatchUp.jump,
  methods: ["exact", "simulation"],
  secondMethod: estimate(
    briefRuns.timesToDeadlock
      .filter((t) => t > briefCatchUp.start)
      .map((t) => Number(t <= briefCatchUp.end)),
  ),
  correction: "The jump grows with sᵥ until the node is sure to fill.",
});

// %% [markdown]
// Move the slider to watch the steps first grow taller, and then only further apart.

// %% jupyter={"source_hidden":true}
const sliding = [0, 0.5, 1, 2, 3, 5, 10, 20].flatMap((length) =>
  curve({ ...base, vacation: length }).map((row) => ({ length, ...row })),
);
await figure(
  lineChart(sliding, {
    ...cdfAxes,
    yDomain: [0, 1],
    slider: { field: "length", title: title("vacation"), value: 3 },
  }),
  {
    id: "cdf-by-vacation",
    caption: `The CDF of the time to deadlock, for sᵥ from 0 to 20 on the slider. ${listed(base, "vacation")}.`,
    alt: "A smooth low curve that turns into an ever taller staircase as the vacation lengthens, and then into one with ever longer treads.",
  },
);

// %% [markdown]
// ### The size of the room
//
// A larger room is harder to fill, on duty or off.

// %% jupyter={"source_hidden":true}
await vary(
  17,
  "queueCapacity",
  [2, 4, 8, 12],
  steps(0, 14, 1),
  [
    "Four staircases; smaller rooms climb sooner and more steeply between their steps.",
    "The mean rises with the number of waiting places: quickly, then slowly, then quickly again.",
  ],
  { points: true },
);

// %% [markdown]
// The mean rises throughout, but pauses in the middle. By $n = 4$ the steady periods are fairly
// safe, yet a vacation, with its ten arrivals on average, still fills the room. Further places buy
// little until there are enough to outlast a vacation.

// %% jupyter={"source_hidden":true}
const sizes = along("queueCapacity", [1, 2, 4, 8, 12]);
holds(
  "jump-falls-with-room",
  "§3.3, Figure 17a",
  "The jump is greater for smaller n.",
  falls(sizes.map(jump)),
);
holds(
  "steady-falls-with-room",
  "§3.3, Figure 17a",
  "The steady period is steeper for smaller n: the risk per unit time at the end of a shift.",
  falls(sizes.map((model) => catchUp(model).lateRisk)),
);
holds(
  "rises-with-room",
  "§3.3, Figure 17b",
  "ω rises with n.",
  rises(along("queueCapacity", steps(0, 14, 1)).map(omega)),
);

// %% [markdown]
// ### The speed of the server
//
// Without vacations $\omega$ is a bowl in $\mu$, infinite at both ends: a very slow server never
// finishes a service, and a very fast one never has a queue. The document expects the same here.

// %% jupyter={"source_hidden":true}
await vary(
  18,
  "serviceRate",
  [0.2, 1, 4, 16],
  steps(-1.2, 3, 0.1).map((power) => +(10 ** power).toPrecision(3)),
  [
    "Slow servers give straight ramps through each shift; fast ones give square steps.",
    "On a logarithmic axis of service rate, the mean falls to a minimum near 1, rises, and levels off.",
  ],
  { xScale: "log" },
);

// %% [markdown]
// The slow end and the threshold are as expected, but the fast end levels off. No server is fast
// enough to stop the room filling while it is away. If the node is full on its return, the first
// customer served deadlocks it with probability $r_{11}$; otherwise an infinitely fast server
// clears it at once. Each cycle is then an independent trial, and
//
// $$\lim_{\mu \to \infty} \omega = \frac{s + s_v}{r_{11}\,\Pr\{\text{Poisson}(\Lambda s_v) > n\}}.$$
//
// Under Equation 11 as printed the node is never full on the server's return, and the limit is
// indeed infinite. Here are the means at $\mu = 10^3$, $10^6$ and $10^{12}$, and the formula.

// %%
const atRate = (mu: number) => omega({ ...published, serviceRate: mu });
const threshold = minimise(atRate, 0.1, 20).x;
const poisson = (mean: number, k: number): number =>
  k === 0 ? Math.exp(-mean) : (poisson(mean, k - 1) * mean) / k;
const filled = 1 - steps(0, 6, 1).reduce((sum, k) => sum + poisson(2 * 5, k), 0);
[atRate(1e3), atRate(1e6), atRate(1e12), 15 / (0.2 * filled)];

// %% jupyter={"source_hidden":true}
claim({
  id: "fast-limit",
  where: "§3.3, Figure 18b",
  statement: "ω tends to infinity as μ does.",
  stated: Infinity,
  computed: atRate(1e12),
  secondMethod: 15 / (0.2 * filled),
  methods: ["exact, at μ = 10¹²", "the limit in closed form"],
  correction: "The limit is finite, because the node still fills on vacation.",
});
holds(
  "slow-limit",
  "§3.3, Figure 18b",
  "ω tends to infinity as μ tends to 0: it exceeds 1/μ at μ = 10⁻³, 10⁻⁶, 10⁻⁹.",
  [1e-3, 1e-6, 1e-9].every((mu) => atRate(mu) > 1 / mu),
);
holds(
  "threshold",
  "§3.3, Figure 18b",
  "ω is least at a threshold in between.",
  falls([0.01, 0.1, 0.5, 1].map((k) => atRate(k * threshold))) &&
    rises([1, 2, 10, 100].map((k) => atRate(k * threshold))),
);
holds(
  "catch-up-shortens",
  "§3.3",
  "A faster server has a shorter catch-up period (μ = 3, 4, 6, 8).",
  falls(along("serviceRate", [3, 4, 6, 8]).map((model) => catchUp(model).length)),
);

// %% [markdown]
// Since the curve falls and rises again, a slow server $\mu_-$ and a fast one $\mu_+$ can have the
// same mean. We take $\mu_+ = 4$ and solve for its twin.

// %%
const slowTwin = findRoot((mu) => atRate(mu) - atRate(4), 0.01, threshold);
table(
  [slowTwin, 4].map((mu) => ({ μ: mu, ω: atRate(mu) })),
  { digits: 6 },
);

// %% jupyter={"source_hidden":true}
const [slow, fast] = along("serviceRate", [slowTwin, 4]);
await figure(
  layer(
    lineChart(curve(slow, 90), {
      ...cdfAxes,
      label: `μ₋ = ${slowTwin.toFixed(4)}`,
      rules: [{ x: +atRate(4).toFixed(2), label: "Mean of both" }],
    }),
    lineChart(curve(fast, 90), { ...cdfAxes, label: "μ₊ = 4" }),
  ),
  {
    id: "equal-means",
    caption: `Two service rates, either side of the threshold, with the same mean time to deadlock. ${listed(published, "serviceRate")}.`,
    alt: "Two interlaced curves: the slow server's rises in long ramps, the fast server's in sudden steps.",
  },
);
holds(
  "slow-twin",
  "§3.3, Figure 18a",
  "At μ₋ the catch-up is longer than at μ₊, and the CDF rises more slowly in it.",
  catchUp(slow).length > catchUp(fast).length &&
    jump(slow) / catchUp(slow).length < jump(fast) / catchUp(fast).length,
);
holds(
  "fast-twin",
  "§3.3, Figure 18a",
  "At μ₊ the CDF rises little in the steady period: less than at μ₋ at the end of a shift.",
  catchUp(fast).lateRisk < catchUp(slow).lateRisk,
);

// %% [markdown]
// The means agree and little else does. The slow server never clears its backlog, so its risk is
// spread evenly over the shift. The fast one runs nearly all its risk in the first moments back.
//
// ### Arrivals and rejoining
//
// The last two parameters hold no surprises, but they raise the jump for different reasons. More
// arrivals make it likelier that the node is full when the server returns. More rejoining changes
// nothing during the vacation, and makes a full node likelier to be fatal.

// %% jupyter={"source_hidden":true}
await vary(
  19,
  "arrivalRate",
  [1, 1.5, 2, 3],
  steps(0.5, 5, 0.125),
  [
    "Four staircases; higher arrival rates have taller first steps and climb sooner.",
    "On a logarithmic scale the mean falls steeply and then more gently as the arrival rate rises.",
  ],
  { yScale: "log" },
);
await vary(
  20,
  "rejoinProbability",
  [0.05, 0.1, 0.2, 0.4],
  steps(0.05, 1, 0.025),
  [
    "Four staircases; higher rejoin probabilities have taller first steps and climb sooner.",
    "On a logarithmic scale the mean falls as the rejoin probability rises.",
  ],
  { yScale: "log" },
);

// %% jupyter={"source_hidden":true}
const [arrivals, rejoins] = [
  along("arrivalRate", [0.5, 1, 1.5, 2, 3, 4]),
  along("rejoinProbability", [0.05, 0.1, 0.2, 0.4, 0.8]),
];
const fullOnReturn = (model: Model) =>
  nodeOf(model).transient(15).at(7) / nodeOf(model).survival(15);
holds("falls-with-arrivals", "§3.3, Figure 19b", "ω falls as Λ rises.", falls(arrivals.map(omega)));
holds(
  "jump-rises-with-arrivals",
  "§3.3, Figure 19a",
  "A higher Λ makes the node likelier to be full after a vacation, and the jump greater.",
  rises(arrivals.map(fullOnReturn)) && rises(arrivals.map(jump)),
);
holds(
  "falls-with-rejoining",
  "§3.3, Figure 20b",
  "ω falls as r₁₁ rises.",
  falls(rejoins.map(omega)),
);
holds(
  "jump-rises-with-rejoining",
  "§3.3, Figure 20a",
  "A higher r₁₁ leaves the vacation's generator alone, yet makes the jump greater.",
  rejoins.every((model) => Matrix.sub(generators(model)[1], Qv).norm() === 0) &&
    rises(rejoins.map(jump)),
);

// %% [markdown]
// ## If the server finishes the job first
//
// The shop's server completes the order in hand before going home, whereas the model drops it on
// the stroke of five. Does it matter? The simulator has a switch for this. The chain needs one more
// bit of state, whether a job is still in hand, and a third phase: a roll call at the end of the
// shift, a billionth of a time unit long, that sets the bit if anyone is present.

// %%
type Desk = [present: number, inHand: boolean];
function finishingMean(model: Model): number {
  const { arrivalRate, serviceRate: mu, queueCapacity: n, rejoinProbability: r } = model;
  const moves =
    (working: boolean) =>
    ([i, inHand]: Desk): [Desk, number][] => {
      if (i < 0) return [];
      const rate = i > 0 && (working || inHand) ? mu : 0;
      return [
        [[i + 1, inHand], i <= n ? arrivalRate : 0],
        [[i - 1, false], (1 - r) * rate],
        [[i <= n ? i : -1, false], r * rate],
      ];
    };
  const rollCall = ([i]: Desk): [Desk, number][] => [[[i, i > 0], 1e12]];
  const phases = [
    { duration: model.onDuty, transitions: moves(true) },
    { duration: 1e-9, transitions: rollCall },
    { duration: model.vacation, transitions: moves(false) },
  ];
  return cyclicChain<Desk>({ start: [0, false], phases }).meanTimeToAbsorption();
}

// %% jupyter={"source_hidden":true}
const vacationAxes = { x: "length", y: "omega", xTitle: title("vacation"), yTitle: meanTitle };
const against = (mean: (model: Model) => number) =>
  [...steps(0, 3, 0.25), ...steps(3.5, 10, 0.5)].map((length) => ({
    length,
    omega: mean({ ...base, vacation: length }),
  }));
const finished = [2, 4, 8]
  .filter((length) => withinReach({ ...base, vacation: length }))
  .map((length) => {
    const { mean, halfWidth } = simulated({ ...base, vacation: length }, replications, {
      shiftEnd: "finish",
    }).timeToDeadlock;
    return { length, omega: mean, low: mean - halfWidth, high: mean + halfWidth };
  });
await figure(
  layer(
    lineChart(against(omega), { ...vacationAxes, label: "Interrupts" }),
    lineChart(against(finishingMean), { ...vacationAxes, label: "Finishes" }),
    ...(finished.length > 0
      ? [
          pointChart(finished, {
            ...vacationAxes,
            label: "Finishes, simulated",
            errorBars: ["low", "high"],
          }),
        ]
      : []),
  ),
  {
    id: "finishing-the-job",
    caption: `The mean time to deadlock when a vacation interrupts service, and when the job is finished first; ${replications} runs for each point, with 95% intervals. ${listed(base, "vacation")}.`,
    alt: "Two close curves. Finishing the job lies higher for short vacations, and the two merge for long ones.",
  },
);
const change = (model: Model) =>
  `${(100 * (finishingMean(model) / omega(model) - 1)).toFixed(1)}%`.replace("-", "−");
markdown(
  `With the document's rates, finishing the job changes $\\omega$ by ${change(brief)} at $s_v = 2$, by ${change(published)} at $s_v = 5$, and by ${change({ ...published, onDuty: 8, vacation: 16 })} on the shop's timetable.`,
);
claim({
  id: "shop",
  where: "§3, the shop",
  statement:
    "The model describes a server who finishes the job before leaving (tested on ω at sᵥ = 2).",
  stated: omega(brief),
  computed: finishingMean(brief),
  secondMethod: simulated(brief, 10000, { shiftEnd: "finish" }).timeToDeadlock,
  methods: ["a chain with one more bit", "simulation"],
  correction: "The model interrupts the job, which is a slightly different system.",
});

// %% [markdown]
// Finishing the job usually sends one customer away, so the vacation starts with a little more
// room. That helps when the vacation is short. When it is long the room fills regardless, and all
// that remains is one more service in which to deadlock. For the shop, the simpler model is a good
// one.
//
// ## Baulking and vacations together
//
// The document treats its two extensions apart. Together they ask a practical question: baulking
// protected the node by orders of magnitude in the last notebook, so does the protection survive a
// vacation? As there, a customer who finds $m \ge 1$ present joins with probability $\beta/m$.

// %% jupyter={"source_hidden":true}
const lengths = [0, 1, 2, 3, 4, 6, 8, 10, 12, 15, ...steps(20, 80, 5)];
const together = [undefined, 1, 0.5, 0.25].flatMap((beta) =>
  lengths.map((length) => ({
    beta: beta === undefined ? "No baulking" : `${beta}`,
    length,
    omega: nodeOf({ ...base, vacation: length }, beta).meanTimeToDeadlock(),
  })),
);
await figure(
  lineChart(together, {
    ...vacationAxes,
    series: "beta",
    seriesTitle: "Willingness, β",
    yScale: "log",
  }),
  {
    id: "baulking-and-vacations",
    caption: `The mean time to deadlock with both baulking and vacations. ${listed(base, "vacation")}.`,
    alt: "Four curves start orders of magnitude apart with no vacation, and fall as vacations lengthen; the three with baulking merge just above the one without.",
  },
);
const overnight = { ...published, vacation: 15 };
claim({
  id: "together",
  where: "§2 and §3 (our extension)",
  statement: "With β = 1 and sᵥ = 15, the exact mean agrees with simulation.",
  stated: nodeOf(overnight, 1).meanTimeToDeadlock(),
  computed: simulated(overnight, 2000, { baulking: (m) => (m === 0 ? 0 : 1 - 1 / m) })
    .timeToDeadlock,
});

// %% [markdown]
// Hardly at all. Baulking works by slowing the arrivals until the server can outrun them, and an
// absent server outruns nobody. Reluctant customers take longer to fill the room, on average
// $\big(1 + n(n + 1)/2\beta\big)/\Lambda$, but given that long they do fill it. The three baulking
// curves merge, and of a protection that was as much as a millionfold, only a factor of two is
// left.
//
// ## What we checked
//
// The method of Theorem 1 is sound, and so is the picture of three periods. Theorem 2 and Equations
// 11 and 14 need small repairs, of which Equation 11 changes the numbers most. Several trends hold
// over part of the range only.

// %%
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// One server has $n$ waiting places, so the node holds $n + 1$. Customers arrive at rate $\Lambda$
// at all times, and are lost if it is full. The server is on duty for a time $s$, serving at rate
// $\mu$, then on vacation for a time $s_v$, and so on; a vacation interrupts any service. After
// service a customer rejoins the queue with probability $r_{11}$, and otherwise leaves. If it tries
// to rejoin while all $n$ places are taken, the node is deadlocked. The node starts empty at the
// beginning of a shift, and $\omega$ is the mean time to deadlock.
//
// Your values are in `given`. Give numbers to four significant digits.

// %% tags=["personal"]
const given = personalise({
  arrivalRate: { value: 1.3, between: [0.8, 1.6], step: 0.01 },
  serviceRate: { value: 2.1, between: [1.8, 3], step: 0.01 },
  queueCapacity: { value: 4, between: [3, 5], step: 1 },
  rejoinProbability: { value: 0.15, between: [0.1, 0.25], step: 0.01 },
  onDuty: { value: 4, between: [2, 5], step: 1 },
  vacation: { value: 3, between: [2, 5], step: 1 },
});

// %% [markdown]
// **Exercise 1** (3 points). Write a function for the longest step $\Delta t$ that divides the
// whole numbers $s$ and $s_v$, and leaves no entry of $I + Q\,\Delta t$ negative, on duty or off.
// It must be right for every $n \ge 0$.

// %% nbgrader={"grade":false,"grade_id":"longest-step","locked":false,"schema_version":3,"solution":true}
function longestStep(
  lambda: number,
  mu: number,
  r: number,
  n: number,
  s: number,
  sv: number,
): number {
  // BEGIN SOLUTION
  let [divisor, rest] = [s, sv];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  const greatest = Math.max(lambda, mu, n > 0 ? lambda + (1 - r) * mu : 0);
  return divisor / Math.ceil(divisor * greatest);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"longest-step-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => longestStep(1, 2.5, 0.2, 3, 4, 6),
  1 / 3,
  "Here the greatest rate out of a state is 3, and the greatest common divisor is 2.",
);
// BEGIN HIDDEN TESTS
markFunction(
  longestStep,
  (lambda, mu, r, n, s, sv) =>
    deadlockNode({
      arrivalRate: lambda,
      serviceRate: mu,
      rejoinProbability: r,
      queueCapacity: n,
      schedule: { onDuty: s, vacation: sv },
    }).discretise().timeStep,
  [
    [2.1, 3.3, 0.25, 4, 12, 18],
    [1, 9.7, 0.8, 2, 10, 5],
    [3.2, 2.9, 0.1, 0, 8, 16],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The empty node is left at rate $\Lambda$, the full node at rate $\mu$, and the states
// between, which exist only if $n \ge 1$, at rate $\Lambda + (1 - r_{11})\mu$. No rate is higher on
// vacation. With $q$ the greatest of these and $g = \gcd(s, s_v)$, the step is
// $g/\lceil gq \rceil$.

// %% [markdown]
// **Exercise 2** (3 points). Write a function for the probability of deadlock within `count` steps
// of the stepped chain, for your own $\Lambda$, $\mu$, $r_{11}$ and $n$. A cycle is `on` steps of
// duty followed by `off` steps of vacation, each of length `step`.

// %% nbgrader={"grade":false,"grade_id":"stepped-cdf","locked":false,"schema_version":3,"solution":true}
function steppedCdf(step: number, on: number, off: number, count: number): number {
  // BEGIN SOLUTION
  const { queueCapacity: n, rejoinProbability: r } = given;
  let law: number[] = Array.from({ length: n + 3 }, (_, i) => (i === 0 ? 1 : 0));
  for (let t = 0; t < count; t++) {
    const mu = t % (on + off) < on ? given.serviceRate : 0;
    const next = [...law];
    const flow = (from: number, to: number, rate: number) => {
      next[from] -= law[from] * rate * step;
      next[to] += law[from] * rate * step;
    };
    for (let i = 0; i <= n; i++) flow(i, i + 1, given.arrivalRate);
    for (let i = 1; i <= n + 1; i++) flow(i, i - 1, (1 - r) * mu);
    flow(n + 1, n + 2, r * mu);
    law = next;
  }
  return law[n + 2];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"stepped-cdf-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => [steppedCdf(0.1, 20, 10, 20), steppedCdf(0.1, 20, 10, 30), steppedCdf(0.1, 20, 10, 31)],
  ([before, after, later]) => before > 0 && Math.abs(after - before) < 1e-12 && later > after,
  "The probability stays level through steps 21 to 30, the vacation, and rises again at step 31.",
);
// BEGIN HIDDEN TESTS
markFunction(
  steppedCdf,
  (step, on, off, count) => {
    const { arrivalRate, serviceRate, queueCapacity, rejoinProbability } = given;
    const schedule = { onDuty: on * step, vacation: off * step };
    return deadlockNode({ arrivalRate, serviceRate, queueCapacity, rejoinProbability, schedule })
      .discretise(step)
      .cdf(count * step);
  },
  [
    [0.125, 16, 24, 45],
    [0.2, 5, 10, 200],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Keep the law as a list, with deadlock last. In each step a share $q\,\Delta t$ of
// each state's probability flows along each of its transitions, all reckoned from the old law. The
// two traps are the ones met above: the server is on duty while the step's number in the cycle is
// *less than* `on`, and vacation arrivals fill all $n + 1$ places.

// %% [markdown]
// **Exercise 3** (2 points). Find the limit of $\omega$ as the service rate grows without bound,
// with your other values fixed.

// %% nbgrader={"grade":false,"grade_id":"fast-server","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const expectedArrivals = given.arrivalRate * given.vacation;
let [term, notFull] = [Math.exp(-expectedArrivals), 0];
for (let k = 0; k <= given.queueCapacity; k++) {
  notFull += term;
  term *= expectedArrivals / (k + 1);
}
const fastLimit = (given.onDuty + given.vacation) / (given.rejoinProbability * (1 - notFull));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"fast-server-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  fastLimit,
  (mean) => mean > given.onDuty + given.vacation && mean < Infinity,
  "The limit is finite, and longer than one cycle. What must happen during a vacation?",
);
// BEGIN HIDDEN TESTS
markValue(
  fastLimit,
  deadlockNode({
    arrivalRate: given.arrivalRate,
    serviceRate: 1e9,
    queueCapacity: given.queueCapacity,
    rejoinProbability: given.rejoinProbability,
    schedule: { onDuty: given.onDuty, vacation: given.vacation },
  }).meanTimeToDeadlock(),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Every vacation starts with an empty node. It ends with a full one if more than $n$
// customers arrive, and the first service is then fatal with probability $r_{11}$. The number of
// cycles to deadlock is geometric, so
// $\omega = (s + s_v)/\big(r_{11}\Pr\{\text{Poisson}(\Lambda s_v) > n\}\big)$.

// %% [markdown]
// **Exercise 4** (2 points). Find the limit of $\omega$ as the arrival rate grows without bound,
// with your other values fixed.

// %% nbgrader={"grade":false,"grade_id":"saturated","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const fatalRate = given.rejoinProbability * given.serviceRate;
const saturatedLimit = 1 / fatalRate + given.vacation / Math.expm1(fatalRate * given.onDuty);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"saturated-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  saturatedLimit,
  (mean) => mean > 1 / (given.rejoinProbability * given.serviceRate),
  "The node is always full. Count the time on duty, then add the vacations that fall within it.",
);
// BEGIN HIDDEN TESTS
markValue(
  saturatedLimit,
  deadlockNode({
    arrivalRate: 1e9,
    serviceRate: given.serviceRate,
    queueCapacity: given.queueCapacity,
    rejoinProbability: given.rejoinProbability,
    schedule: { onDuty: given.onDuty, vacation: given.vacation },
  }).meanTimeToDeadlock(),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A node that is always full deadlocks after an exponential amount of duty, at rate
// $r_{11}\mu$. It survives each shift with probability $p = e^{-r_{11}\mu s}$, so it sees
// $p/(1 - p)$ vacations on average, and $\omega = 1/(r_{11}\mu) + s_v/(e^{r_{11}\mu s} - 1)$.

// %% [markdown]
// **Exercise 5** (3 points). "Deadlock cannot happen during a vacation, so vacations can only delay
// it." Say what is wrong with this argument, and describe a node for which its conclusion is
// nevertheless true.

// %% [markdown] nbgrader={"grade":true,"grade_id":"can-only-delay","locked":false,"points":3,"schema_version":3,"solution":true}
// The argument treats a vacation as a pause, but arrivals go on, so the server comes back to a
// fuller node than it left (1 point). Deadlock can strike only from the full node; if the server
// normally keeps up, that state is rare, and a vacation makes it common, which can far outweigh the
// time gained (1 point). The conclusion holds if the node is nearly always full anyway, because
// $\Lambda$ is much greater than $\mu$: a vacation then changes nothing but the clock (1 point).
