// %% [markdown]
// # Trusting a simulation
//
// A simulation prints a number and a "95% confidence interval". **How often does that interval
// really contain the truth, and what must we do to make it honest?**
//
// For most systems we cannot tell, because we do not know the truth. So here we practise on a queue
// whose answers are known exactly, and count how often each way of simulating gets them right. You
// will meet the two ways in which a simulation misleads, which are *bias* and *correlation*. Then
// you will learn how much work a given precision takes, and how to compare two designs for a
// fraction of that work.

// %% tags=["parameters"]
const load = 0.9; // ρ, below 1
const trials = 100; // how many times each experiment is repeated
const seed = 1;

// %%
import { compare, ctmc, estimate, exponential, findRoot, lognormal, mean, mmc } from "queuebook";
import { randomStream, range, simulate, sweep, type Estimate } from "queuebook";
import { lineChart, panels, pointChart } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";

// %% jupyter={"source_hidden":true}
const titles = {
  trial: "Trial",
  wait: "Mean wait",
  time: "Time, t",
  exact: "Exact",
  simulated: "Simulated",
  lag: "Customers between the two",
  load: "Load, ρ",
  length: "Length of each run",
  covers: "Covers the truth",
  precision: "Precision asked for",
};

// %% [markdown]
// ## A queue with a known answer
//
// Customers arrive at one server as a Poisson process of rate $\rho$, and service is exponential
// with mean 1. This is the M/M/1 queue, and $\rho$ is its *load*. In the long run the mean wait is
// exactly $\rho/(1 - \rho)$.
//
// Simulating it takes a few lines. Each customer waits as long as the one before did, plus that
// one's service, less the gap between their arrivals, and never less than zero. This is *Lindley's
// recursion*. Each `run` has a *stream* of random numbers of its own, so different runs are
// independent, and the same run always gives the same waits.

// %%
const truth = load / (1 - load);
function waits(customers: number, run: number): number[] {
  const [gap, service] = [exponential({ rate: load }), exponential({ mean: 1 })];
  const stream = randomStream(seed, run);
  const all = [0];
  for (let k = 1; k < customers; k++)
    all[k] = Math.max(all[k - 1] + service.sample(stream) - gap.sample(stream), 0);
  return all;
}

// %% [markdown]
// ## An interval that lies
//
// A first course in statistics gives a recipe. From $n$ values with standard deviation $s$, the
// mean is known to within about $\pm 2s/\sqrt n$, with 95% confidence. This is *Student's
// interval*, and the library's `estimate` computes it. (The multiplier is 1.96 for many values, and
// grows to 2.26 for ten, because $s$ is then uncertain too.) Let us give it the waits of 50,000
// customers, and repeat the experiment many times. If the recipe is right, about 38 of the first 40
// intervals will cross the line of the true value.
//
// For comparison we spend the same effort differently. We make ten independent runs, or
// *replications*, of 5,000 customers. Each gives one number, its mean wait after the first 1,000
// customers, and we hand those ten numbers to `estimate`.

// %%
const byCustomer = (trial: number) => estimate(waits(50_000, trial));
const byReplication = (trial: number) =>
  estimate(range(0, 9).map((k) => mean(waits(5000, 10 * trial + k).slice(1000))));

// %%
const recipes = {
  "Every wait as one value": byCustomer,
  "Every replication as one value": byReplication,
};
const tried = Object.values(recipes).map((recipe) =>
  sweep({ trial: range(1, trials) }, ({ trial }) => ({ wait: recipe(trial) })),
);

// %%
const frame = { x: "trial", y: "wait", yDomain: [0, 2 * truth], height: 120, titles };
const intervals = Object.keys(recipes).map((title, i) =>
  pointChart(tried[i].slice(0, 40), { ...frame, rules: [{ y: truth }], title }),
);

// %%
await figure(panels(intervals, { shareX: true }), {
  id: "two-intervals",
  caption: `Forty 95% intervals for the mean wait of the M/M/1 queue with ρ = ${load}, each from 50,000 customers. The horizontal line is the true value. In the upper panel the intervals are smaller than the markers.`,
  alt: "Above, the intervals are tiny and nearly all miss the line. Below, the points scatter just as widely, but the intervals are long and nearly all cross it.",
});

// %% [markdown]
// The points scatter about equally in the two panels, so the two estimates are about equally good.
// But the first recipe claims a precision that it does not have. The share of intervals that
// contain the truth is called their *coverage*.

// %%
const covers = (interval: Estimate, value = truth) =>
  Math.abs(interval.mean - value) <= interval.halfWidth;
const coverage = tried.map((rows) => mean(rows, (row) => Number(covers(row.wait))));
markdown(`In ${trials} trials the first recipe covers the truth **${(100 * coverage[0]).toFixed(0)}%** of the time,
and the second **${(100 * coverage[1]).toFixed(0)}%**.`);

// %% [markdown]
// The second recipe is far better. A count of 100 trials is itself good only to about six points
// either way, but the true coverage is indeed a little short of 95%, for a reason that we will meet
// below. The first recipe fails because it assumes that the values are independent, and waits are
// not. Whoever comes just after a long wait has a long wait too. The *correlation* between two
// waits is 1 if they rise and fall exactly together, and 0 if they are unrelated. Let us see how
// many customers apart they must be.

// %%
const long = waits(1_000_000, 0);
const [centre, starts] = [mean(long), range(0, 990_000, 20)];
const covariance = (lag: number) =>
  mean(starts, (k) => (long[k] - centre) * (long[k + lag] - centre));
const variance = covariance(0);
const memory = sweep({ lag: range(0, 1000, 50) }, ({ lag }) => ({
  Correlation: covariance(lag) / variance,
}));

// %%
await figure(lineChart(memory, { x: "lag", y: "Correlation", points: true, titles }), {
  id: "correlation",
  caption: `The correlation between the waits of two customers, in one run of a million with ρ = ${load}.`,
  alt: "The correlation starts at 1 and takes several hundred customers to fall near 0.",
});

// %% [markdown]
// At a load of 0.9 the queue remembers for hundreds of customers. About 400 neighbouring waits
// count as one independent value, so 50,000 waits hold only as much information as a hundred or so
// independent ones. Replications *are* independent, because each has its own random numbers. That
// is why the library's `simulate` builds its intervals from replications. Given only one run, it
// cuts that run into twenty long *batches* and treats their means in the same way.

// %% [markdown]
// ## Starting empty
//
// We dropped the first 1,000 customers of each replication without saying why. A run starts with an
// empty queue, and the early customers wait less than is usual. Counting them makes the estimate
// too low. This error is a *bias*: more replications do not remove it, but only make us more sure
// of the wrong answer.
//
// How long does the start matter? The number present is a Markov chain, so we can compute its mean
// at every time exactly. The simulator can sample the same thing. A newcomer waits one service, of
// mean 1, for each customer present, so in the long run the mean number present equals the mean
// wait.

// %%
const chain = ctmc<number>({
  start: 0,
  transitions: (n) => [
    [n + 1, n < 1000 ? load : 0],
    [n - 1, n > 0 ? 1 : 0],
  ],
});

// %% [markdown]
// Here is the same queue as a description for the simulator. We note the number present every 50
// time units, in each of 1,000 replications.

// %%
const queue = (rate = load, service = exponential({ mean: 1 })) => ({
  nodes: [{ arrivals: { rate }, service }],
});
const [times, sampleTimes] = [range(0, 1000, 10), range(50, 1000, 50)];
const openings = { until: { time: 1000 }, replications: 1000, seed };
const { samples } = simulate(queue(), { ...openings, sampleTimes }).nodes[0];

// %%
const filling = [
  ...chain.transient(times).map((present, i) => ({ time: times[i], exact: present.mean() })),
  ...samples.map(({ time, length }) => ({ time, simulated: length })),
];

// %%
const longRun = { rules: [{ y: truth, label: "Long run" }], yTitle: "Mean number present" };
await figure(lineChart(filling, { x: "time", y: ["exact", "simulated"], ...longRun, titles }), {
  id: "warming-up",
  caption: `The mean number present after starting empty, with ρ = ${load}: exact, and from 1,000 replications with 95% intervals.`,
  alt: "The curve climbs from zero and takes several hundred time units to come near its long-run level. Simulated points follow it.",
});

// %% [markdown]
// The cure is a *warm-up*: a first stretch of each run that is not counted. In a real study we have
// no exact curve to read it from, so `warmUp: "auto"` makes some trial runs and applies the
// *marginal standard error rule* [1]. Dropping unusual early values narrows an interval, and
// dropping ordinary ones widens it, so the rule stops where it is narrowest. To be safe the library
// then drops twice as much. We try three choices, and spend the same effort in two ways: on many
// short runs, and on a few long ones.

// %%
const quiet = { seed, onWarning: () => {} }; // we will read the warnings from the results
const warmUps = sweep({ length: [1000, 20_000] }, ({ length }) =>
  ([0, length / 10, "auto"] as const).map((warmUp) => {
    const runs = { until: { time: length }, warmUp, replications: 1_000_000 / length };
    const { nodes, warnings, warmUp: Used } = simulate(queue(), { ...runs, ...quiet });
    return { "Warm-up": `${warmUp}`, Used, wait: nodes[0].wait, Warns: warnings.length > 0 };
  }),
);

// %%
const million = `A million time units in each row. The true mean wait is ${truth.toFixed(2)}.`;
table(warmUps, { titles, decimals: 2, caption: million });

// %% [markdown]
// A warm-up helps the short runs, but one long enough to cure them would throw away most of each
// run. In the long runs the start is a small part of the whole, and a warm-up costs little. So
// **prefer a few long runs to many short ones**, when your question is about the long run.
//
// The library compares the early and the late parts of its runs, and warns if they differ clearly.
// A small bias can escape that test, so it is no substitute for a warm-up. Here is its warning for
// the first row.

// %%
const [warning = "Nothing."] = simulate(queue(), { ...openings, ...quiet }).warnings;
markdown(`> ${warning}`);

// %% [markdown]
// ## When even replications are not enough
//
// Student's interval also assumes that the values are roughly normal. The mean of a short run is
// not even symmetric: most runs see no great pile-up and come out low, while a few see one and come
// out very high. Ten such runs often contain none of the high ones. Then both the estimate and its
// interval are too small. This is why our ten replications fell short of 95%.
//
// Variable service times make this worse. We keep the load at a gentle 0.5, and make the service
// lognormal with a standard deviation of five times its mean. The exact mean wait is still known,
// from the *Pollaczek–Khinchine formula* $\rho\,E[S^2]/\big(2(1 - \rho)\big)$, where $S$ is a
// service time. Here $E[S^2] = 1 + 5^2$, so the mean wait is 13. We count how often ten
// replications cover it. Coverage is itself an estimate, so we give it an interval too.

// %%
const wild = queue(0.5, lognormal({ mean: 1, standardDeviation: 5 }));
function attempt(length: number, trial: number) {
  const runs = { until: { time: length }, warmUp: length / 10, replications: 10, ...quiet };
  const { nodes, warnings } = simulate(wild, { ...runs, seed: seed + trial });
  return { right: covers(nodes[0].wait, 13), warnings };
}

// %%
const honesty = sweep({ length: [1000, 4000, 16_000] }, ({ length }) => {
  const attempts = range(1, 3 * trials).map((trial) => attempt(length, trial));
  const warned = mean(attempts, ({ warnings }) => Number(warnings.length > 0));
  return { covers: estimate(attempts.map(({ right }) => Number(right))), warned };
});

// %%
const lengths = { x: "length", xScale: "log", xTicks: [1000, 4000, 16_000] } as const;
const shares = { y: "covers", yFormat: "percent", yDomain: [0, 1], height: 180, titles } as const;
await figure(pointChart(honesty, { ...lengths, ...shares, rules: [{ y: 0.95, label: "95%" }] }), {
  id: "coverage",
  caption: `How often ten replications cover the true mean wait, in ${3 * trials} trials, with 95% intervals. The load is 0.5, and service is lognormal with mean 1 and standard deviation 5.`,
  alt: "Coverage rises slowly with the length of the runs, and is far below 95% for all three lengths.",
});

// %% [markdown]
// Longer runs help, but slowly. No rule can repair an interval from events that never happened, so
// the best that a simulator can do is to warn. Ours can see from the description how variable the
// service is, and of the longest runs it says this:

// %%
const warned = mean(honesty, (row) => row.warned);
markdown(`> ${attempt(16_000, 1).warnings.join(" ")}

It warns in ${(100 * warned).toFixed(0)}% of these trials.`);

// %% [markdown]
// **A warning is part of the result.** When you get one, the true uncertainty may be larger than
// the interval says. A warning that always came would tell us nothing, so we should also count the
// false alarms, on a queue that gives no trouble.

// %%
const calm = { until: { time: 4000 }, warmUp: 400, replications: 10, ...quiet };
const alarms = range(1, trials).filter(
  (trial) => simulate(queue(0.5), { ...calm, seed: seed + trial }).warnings.length > 0,
);
markdown(
  `With exponential service at the same load, and runs of 4,000, it warns in **${alarms.length}** of ${trials} trials.`,
);

// %% [markdown]
// ## How much work does precision take?
//
// An interval narrows with the square root of the work, so one more digit costs a hundred times as
// much. The load matters even more. For the mean wait in this queue, the number of customers needed
// grows roughly as $1/(1 - \rho)^2$ once the load is near 1.
//
// We need not guess the amount. Given a `precision`, the simulator adds replications until the
// half-width of the mean wait is at most that share of it. We measure its work in *events*, each an
// arrival or a departure.

// %%
const effort = sweep({ precision: [0.04, 0.02, 0.01], load: [0.5, 0.6, 0.7, 0.8, 0.9] }, (p) => {
  const settling = 10 / (1 - p.load) ** 2; // a busier queue needs a longer warm-up, and longer runs
  const runs = { until: { time: 10 * settling }, warmUp: settling, ...quiet };
  return { events: simulate(queue(p.load), { ...runs, precision: p.precision }).events };
});

// %%
const logEvents = { y: "events", yScale: "log", yTitle: "Events simulated", points: true } as const;
await figure(lineChart(effort, { x: "load", ...logEvents, series: "precision", titles }), {
  id: "effort",
  caption:
    "The work that the simulator did to find the mean wait of the M/M/1 queue to a given relative half-width.",
  alt: "Three rising curves on a logarithmic scale, each about four times the one below, that steepen as the load nears 1.",
});

// %% [markdown]
// Each halving of the half-width takes about four times the work, and a load of 0.9 takes more than
// ten times the work of a load of 0.5. The same care is needed for other measures. A manager often
// asks about the unlucky, say the wait that only one customer in twenty exceeds. That is the 0.95
// *quantile*, and it too comes with an interval.

// %%
const runs = { until: { time: 20_000 }, warmUp: 2000, replications: 40, seed };
const exact = mmc({ arrivalRate: load, serviceRate: 1, servers: 1 });
const [node] = simulate(queue(), { ...runs, quantiles: [0.5, 0.95] }).nodes;
const quantiles = sweep({ Quantile: [0.5, 0.95] }, (p) => ({
  exact: exact.waitQuantile(p.Quantile),
  simulated: node.waitQuantile(p.Quantile),
}));
table(quantiles, { titles, decimals: 2, caption: "Quantiles of the wait." });

// %% [markdown]
// The unlucky wait more than three times the mean. Their wait is also known less precisely than the
// median, since fewer customers tell us about it.

// %% [markdown]
// ## Comparing two designs
//
// Often we do not need the wait itself. We need to know how much a change would save: say, a server
// who is 2% faster. The obvious way is to simulate each design and subtract. But each result has
// its own luck, and that can be larger than the difference.
//
// The better way is to give both designs the *same* customers, with the same arrival times and the
// same amounts of work. A busy spell then lengthens the waits in both, and cancels from the
// difference. This is the method of *common random numbers*, and `compare` applies it.

// %%
const faster = queue(load, exponential({ mean: 0.98 }));
const paired = compare(queue(), faster, runs).difference.nodes[0].wait;

// %% [markdown]
// For comparison we simulate the two designs with different seeds. The variances of independent
// results add, and so do the squares of their half-widths. The exact saving comes from the formula
// for the mean wait.

// %%
const before = simulate(queue(), runs).nodes[0].wait;
const after = simulate(faster, { ...runs, seed: seed + 1 }).nodes[0].wait;
const halfWidth = Math.hypot(before.halfWidth, after.halfWidth);
const apart = { mean: before.mean - after.mean, halfWidth };
const saving = truth - (load * 0.98 ** 2) / (1 - load * 0.98);

// %%
const savings = [
  { Method: "Exact", Saving: saving },
  { Method: "Separate random numbers", Saving: apart },
  { Method: "Common random numbers", Saving: paired },
];
const saved = `What a server who is 2% faster takes off the mean wait, at ρ = ${load}.`;
table(savings, { id: "savings", decimals: 2, caption: saved });

// %% [markdown]
// Both intervals are honest, but only one is narrow enough to be of use. Since a half-width falls
// with the square root of the work, the square of their ratio tells us what the pairing is worth.

// %%
markdown(
  `Separate runs would need about **${((apart.halfWidth / paired.halfWidth) ** 2).toFixed(0)} times** the work to be as precise.`,
);

// %% [markdown]
// ## The answer
//
// A 95% interval deserves its name only if its values are independent, the start has been
// forgotten, and the runs are long enough to have met the rare bad spells. In practice:
//
// 1. Build intervals from replications or batches, never from single customers.
// 2. Discard a warm-up, and prefer a few long runs to many short ones.
// 3. Ask for the precision that you need, and read the warnings.
// 4. Compare designs on common random numbers.
// 5. Before you trust a simulation of something new, try it on a special case that you can solve
//    exactly.

// %% [markdown]
// ## Appendix: what we checked
//
// There is no source document here, so the claims are our own.

// %% jupyter={"source_hidden":true}
const observation = { kind: "observation", where: "This notebook" } as const;
claim({
  ...observation,
  id: "mean-wait",
  statement: "The long-run mean wait is ρ/(1 − ρ).",
  stated: truth,
  computed: estimate(range(1, 40).map((run) => mean(waits(50_000, run).slice(5000)))),
  secondMethod: before,
  methods: ["our recursion", "simulate"],
});
claim({
  ...observation,
  id: "coverage",
  statement:
    "Intervals from single waits cover the truth far less often than those from replications.",
  stated: true,
  computed: coverage[1] > 0.8 && coverage[0] < coverage[1] - 0.2,
  methods: ["our recursion"],
});
claim({
  ...observation,
  id: "warming-up",
  statement: "The chain gives the mean number present at t = 50, 100, …, 1,000.",
  stated: chain.transient(sampleTimes).map((present) => present.mean()),
  computed: samples.map((sample) => sample.length),
  methods: ["simulate"],
});
claim({
  ...observation,
  id: "paired-difference",
  statement: "The saving from common random numbers agrees with the exact one.",
  stated: saving,
  computed: paired,
  methods: ["compare"],
});
claim({
  ...observation,
  id: "quantiles",
  statement: "The simulated quantiles of the wait agree with the exact ones.",
  stated: quantiles.map((row) => row.exact),
  computed: quantiles.map((row) => row.simulated),
  methods: ["simulate"],
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A *replication* is one independent run of a simulation. From $n$ independent values with standard
// deviation $s$, take the half-width of a 95% interval for their mean to be $1.96\,s/\sqrt n$, for
// simplicity however few the values. In $s$, divide the sum of squares by $n - 1$.
//
// Your values are in `given`. Give numbers to four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  deviation: { value: 2.4, between: [1.5, 3.5], step: 0.01 },
  correlation: { value: 0.9, between: [0.8, 0.98], step: 0.001 },
  bias: { value: 0.2, between: [0.1, 0.4], step: 0.001 },
});

// %% [markdown]
// **Exercise 1** (3 points). Write the method of batch means. Drop the first `warmUp` values of a
// run, cut the rest into `batches` equal batches, leaving out any values that remain at the end,
// and return the half-width of the interval from the batches' means.

// %% nbgrader={"grade":false,"grade_id":"batch-means","locked":false,"schema_version":3,"solution":true}
function batchHalfWidth(values: number[], warmUp: number, batches: number): number {
  // BEGIN SOLUTION
  const size = Math.floor((values.length - warmUp) / batches);
  const average = (list: number[]) => list.reduce((a, b) => a + b) / list.length;
  const means = Array.from({ length: batches }, (_, k) =>
    average(values.slice(warmUp + k * size, warmUp + (k + 1) * size)),
  );
  return 1.96 * Math.sqrt(average(means.map((x) => (x - average(means)) ** 2)) / (batches - 1));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"batch-means-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => batchHalfWidth([9, 1, 1, 2, 4, 7], 1, 2),
  1.96,
  "The two batches are [1, 1] and [2, 4].",
);
// BEGIN HIDDEN TESTS
function byEstimate(values: number[], warmUp: number, batches: number): number {
  const size = Math.floor((values.length - warmUp) / batches);
  const means = range(0, batches - 1).map((k) =>
    mean(range(1, size), (i) => values[warmUp + k * size + i - 1]),
  );
  return 1.96 * estimate(means).standardError;
}
const wavy = range(1, 103).map((k) => k * Math.sin(k * given.deviation));
markFunction(batchHalfWidth, byEstimate, [
  [wavy, 10, 5],
  [wavy, 0, 20],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Treat the batches' means as the independent values. That is fair only if a batch is
// much longer than the memory of the queue.

// %% [markdown]
// **Exercise 2** (2 points). The mean wait in one replication has standard deviation
// `given.deviation`, under each of two designs. With common random numbers the two results have
// correlation `given.correlation`. How many pairs of replications give the difference to within
// ±0.1? Do not round.

// %% nbgrader={"grade":false,"grade_id":"pairs-needed","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const pairsNeeded = (1.96 / 0.1) ** 2 * 2 * given.deviation ** 2 * (1 - given.correlation);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"pairs-needed-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  pairsNeeded,
  (count) => count > 10 && count < 2000,
  "Var(X − Y) = Var X + Var Y − 2 Cov(X, Y).",
);
// BEGIN HIDDEN TESTS
// Write the second result as r times the first plus an independent part.
const spread =
  given.deviation * Math.hypot(1 - given.correlation, Math.sqrt(1 - given.correlation ** 2));
markValue(pairsNeeded, ((1.96 * spread) / 0.1) ** 2, { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The difference has variance $2s^2(1 - r)$, where $r$ is the correlation. Separate
// random numbers have $r = 0$, so pairing divides the work by $1/(1 - r)$.

// %% [markdown]
// **Exercise 3** (2 points). A study with too short a warm-up has a bias of `given.bias`, and each
// replication has standard deviation `given.deviation`. Beyond how many replications is the
// half-width smaller than the bias, so that the interval misses the truth more often than not? Do
// not round.

// %% nbgrader={"grade":false,"grade_id":"too-sure","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const tooMany = ((1.96 * given.deviation) / given.bias) ** 2;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"too-sure-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  tooMany,
  (count) => count > 30,
  "Which of the two errors shrinks with more replications?",
);
// BEGIN HIDDEN TESTS
markValue(
  tooMany,
  findRoot((n) => (1.96 * given.deviation) / Math.sqrt(n) - given.bias, 1, 1e6),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The half-width falls as $1/\sqrt n$ while the bias stays, so they meet at
// $n = (1.96\,s/b)^2$. From there on, more work makes the study more misleading.

// %% [markdown]
// **Exercise 4** (2 points). In $n$ independent replications of a day, the waiting room never
// overflowed. The usual interval for the probability of an overflow is then 0 ± 0, which cannot be
// right. Return the largest probability at which seeing no overflow still has a chance of 5%.

// %% nbgrader={"grade":false,"grade_id":"never-seen","locked":false,"schema_version":3,"solution":true}
function upperBound(n: number): number {
  // BEGIN SOLUTION
  return 1 - 0.05 ** (1 / n);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"never-seen-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(() => upperBound(1), 0.95, "Write the chance of n quiet days in a row.");
// BEGIN HIDDEN TESTS
const bySearch = (n: number) => findRoot((p) => n * Math.log1p(-p) + Math.log(20), 0, 0.99);
markFunction(upperBound, bySearch, [[10], [Math.round(100 * given.deviation)]], {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Solve $(1 - p)^n = 0.05$. For large $n$ this is about $3/n$: a hundred quiet days show
// only that overflows are rarer than about one day in thirty.

// %% [markdown]
// **Exercise 5** (3 points). A shop opens empty at 9:00 and closes at 17:00, and its owner wants
// the mean wait of a day's customers. A colleague simulates one run of 1,000 hours with a warm-up
// of 50 hours. What is wrong, in which direction will the answer err, and what should be done
// instead?

// %% [markdown] nbgrader={"grade":true,"grade_id":"a-shop-that-closes","locked":false,"points":3,"schema_version":3,"solution":true}
// The colleague has estimated the steady state, but the shop never reaches it: each day starts
// empty, and that start is part of what the owner wants to know (1 point). The steady-state wait is
// longer than the day's, so the answer is too high, and the more so the busier the shop (1 point).
// Simulate many independent days from empty, with no warm-up, and follow those who are still
// waiting at closing time until they are served (1 point).

// %% [markdown]
// ## References
//
// 1. K. P. White. An effective truncation heuristic for bias reduction in simulation output.
//    *Simulation* 69(6), 323–334, 1997. We know the rule from later descriptions of it.
// 2. "Methods of simulation", in queuebook's manual, gives the methods behind the warnings, the
//    automatic warm-up and `precision`, with their measured coverage.
