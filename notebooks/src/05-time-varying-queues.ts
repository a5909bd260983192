// %% [markdown]
// # Queues that never settle
//
// How long is a queue when demand rises and falls through the day, and when should its door be
// shut? A steady-state formula cannot say, because the queue is always chasing a rate that has
// already moved on.
//
// This notebook reproduces Harry Spearing's report *Application of Continuous and Discrete Markov
// Chains in M(t)/M/S queueing* (Lancaster University, 2018). The first half follows the whole
// distribution of the queue through time. The second finds the best moment to turn customers away.
// The report ends with a conjecture, that a noisy arrival rate calls for a longer queue, and we end
// by testing it. It turns out to depend on whether the noise has a memory.
//
// Change the parameters and run again: Figures 2 to 5 and the studies beside them will follow. The
// claims keep to the report's own values.

// %% tags=["parameters"]
const baseRate = 1; // λ, arrivals a minute on average
const swing = 0.5; // γ, from 0 to 1
const serviceRate = 0.4; // μ, for one server
const fewestServers = 3; // S; the figures also show S + 1 and S + 2
const chairs = 3; // L
const standingCost = 1; // c
const reward = 20; // d
const replications = 400;
const seed = 2018;

// %%
import {
  ctmc,
  decisionProcess,
  doorControl,
  estimate,
  exponential,
  mmc,
  randomStream,
  simulate,
  timeVaryingQueue,
} from "queuebook";
import type { Distribution, DoorReading, Estimate } from "queuebook";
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

const range = (count: number, step = 1): number[] =>
  Array.from({ length: count }, (_, i) => i * step);
const total = (values: number[]): number => values.reduce((sum, x) => sum + x, 0);
const rises = (values: number[]): boolean => values.slice(1).every((x, i) => x > values[i]);
const DAY = 720; // minutes: the report's day is twelve hours long
const wave = (base: number, gamma: number) => (t: number) =>
  base * (1 + gamma * Math.sin((2 * Math.PI * t) / DAY));

// %% [markdown]
// ## 1. The forward equations
//
// Customers arrive at random at rate $\lambda(t)$. There are $S$ servers, each finishing at rate
// $\mu$, so with $j$ customers present someone leaves at rate $\mu_j = \min(j, S)\,\mu$. The number
// present moves up or down by one, and nothing else happens. Freeze the clock, and this is an
// ordinary Markov chain, whose generator $Q$ is the report's matrix (6). A computer has to stop
// somewhere, so arrivals are switched off in a last state.

// %% jupyter={"source_hidden":true}
function frozen(lambda: number, mu: number, servers: number, last: number) {
  return ctmc({
    start: 0,
    transitions: (j) => [
      [j + 1, j < last ? lambda : 0],
      [j - 1, Math.min(j, servers) * mu],
    ],
  });
}
await figure(
  stateDiagram(frozen(1, 1, 3, 9), {
    include: (j) => j <= 4,
    edgeLabel: ({ from, to, rate }) => (to > from ? "λ(t)" : `${rate > 1 ? rate : ""}μ`),
  }),
  {
    id: "number-present",
    caption: "The number present in the M(t)/M/S queue, with S = 3.",
    alt: "States 0 to 4 in a row. Arrows to the right have rate λ(t); arrows to the left have rates μ, 2μ, 3μ and 3μ.",
  },
);

// %% [markdown]
// Write $\pi_j(t)$ for the probability of $j$ present at time $t$. In a short time $h$, a share
// $\lambda(t)h$ of it moves up and a share $\mu_j h$ moves down:
//
// $$\pi_j(t+h) \approx \pi_j(t) + h\big[\lambda(t)\,\pi_{j-1}(t) + \mu_{j+1}\,\pi_{j+1}(t) - (\lambda(t) + \mu_j)\,\pi_j(t)\big]. \tag{1}$$
//
// As $h \to 0$ this becomes the *forward equations*,
//
// $$\frac{d\pi}{dt} = \pi(t)\,Q(t). \tag{2}$$
//
// The report solves them by applying Equation 1 again and again, which is Euler's method. Here it
// is in full, from an empty queue, noting the law at a regular interval.

// %%
interface Queue {
  arrivalRate: (t: number) => number;
  serviceRate: number;
  servers: number;
}
function euler(queue: Queue, h: number, interval: number, count: number, size = 250): number[][] {
  const law = range(size).map((j) => (j === 0 ? 1 : 0));
  const laws: number[][] = [[...law]];
  for (let step = 0; laws.length < count; step++) {
    const lambda = queue.arrivalRate(step * h);
    let fromBelow = 0;
    for (let j = 0; j < size; j++) {
      const mu = Math.min(j + 1, queue.servers) * queue.serviceRate;
      const upwards = j + 1 < size ? h * (lambda * law[j] - mu * law[j + 1]) : 0;
      law[j] += fromBelow - upwards;
      fromBelow = upwards;
    }
    if ((step + 1) % Math.round(interval / h) === 0) laws.push([...law]);
  }
  return laws;
}
const meanOf = (law: number[]): number => total(law.map((p, j) => p * j));

// %% [markdown]
// Euler's method leaves two choices to us, the step and the last state, and gives no sign when
// either is wrong. The library's `timeVaryingQueue` makes both choices for a stated tolerance,
// $10^{-8}$ unless told otherwise, and reports how close it thinks it came. We shall use it for the
// answers, and keep Euler's method as a witness.
//
// First, does its solution obey Equation 2? We compare its slope with $\pi Q$ in the report's first
// example, where a crowd arrives at rate $10e^{-t}$.

// %%
const crowd: Queue = { arrivalRate: (t) => 10 * Math.exp(-t), serviceRate: 2.5, servers: 3 };
const [justBefore, atOne, justAfter] = timeVaryingQueue(crowd).solve([0.9999, 1, 1.0001]);
const generator = frozen(crowd.arrivalRate(1), 2.5, 3, 40).toMatrix();
claim({
  id: "forward-equations",
  where: "Equations 1, 2 and 6",
  statement: "The slope of π(t) is π(t)Q(t); shown at t = 1 for 0 to 4 present.",
  stated: range(5).map((j) => atOne.mean((i) => generator[i][j])),
  computed: range(5).map((j) => (justAfter.at(j) - justBefore.at(j)) / 0.0002),
  tolerance: { absolute: 1e-6 },
});

// %% [markdown]
// Matrices (3) to (5) are the same statement for one server and a constant rate: over a short time
// $t$ the transition probabilities are $I + tQ$.

// %%
const instant = 1e-7;
const soonAfter = frozen(1, 2.5, 1, 9).transient(instant, 2);
claim({
  id: "short-interval",
  where: "Matrices 3 to 5",
  statement:
    "In a short time t, one leaves with probability μt and one arrives with probability λt (λ = 1, μ = 2.5).",
  stated: [2.5 * instant, 1 * instant],
  computed: [soonAfter.at(1), soonAfter.at(3)],
  tolerance: 1e-6,
});

// %% [markdown]
// ## 2. A check with a constant rate
//
// If the rate does not move, the law must settle to that of the M/M/S queue. With
// $a = \lambda/\mu$,
//
// $$\pi_0 = \left[\sum_{i=0}^{S-1} \frac{a^i}{i!} + \frac{a^S}{S!}\,\frac{S\mu}{S\mu-\lambda}\right]^{-1}, \tag{7}$$
//
// $$\pi_j = \frac{a^j}{j!}\,\pi_0 \quad (j \le S), \qquad \pi_j = \frac{a^j}{S!\,S^{\,j-S}}\,\pi_0 \quad (j > S). \tag{8}$$
//
// The report prints the last denominator as $j!\,j^{\,n-s}$. We read its $n$ as $j$ and try both,
// for $\lambda = 1$, $\mu = 2.5$ and $S = 3$.

// %%
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const load = 1 / 2.5;
const idle =
  1 / (total(range(3).map((i) => load ** i / factorial(i))) + (load ** 3 / 6) * (7.5 / 6.5));
const [settled] = timeVaryingQueue({ arrivalRate: 1, serviceRate: 2.5, servers: 3 }).solve([50]);
const limits = range(6).map((j) => ({
  j,
  printed: (idle * load ** j) / (j <= 3 ? factorial(j) : factorial(j) * j ** (j - 3)),
  corrected: (idle * load ** j) / (j <= 3 ? factorial(j) : factorial(3) * 3 ** (j - 3)),
  solved: settled.at(j),
}));
table(limits, {
  columns: {
    j: "Present, j",
    printed: "Equation 8 as printed",
    corrected: "Equation 8 as above",
    solved: "Forward equations at t = 50",
  },
});

// %% [markdown]
// The first three rows are the ones the report checks, and there the two versions are the same.
// They part once customers have to wait.

// %% jupyter={"source_hidden":true}
claim({
  id: "equation-7",
  where: "Equation 7",
  statement: "With a constant rate, π₀(t) tends to the M/M/S value.",
  stated: idle,
  computed: settled.at(0),
  tolerance: 1e-8,
});
claim({
  id: "first-probabilities",
  where: "§1.1",
  statement: "For λ = 1, μ = 2.5 and S = 3, the limits of π₀, π₁ and π₂.",
  stated: ["0.6701", "0.2680", "0.0536"],
  computed: limits.slice(0, 3).map((row) => row.solved),
});
claim({
  id: "equation-8",
  where: "Equation 8",
  statement: "For j > S the denominator of πⱼ is j!·j^(j−S); shown for j = 4 and 5.",
  stated: limits.slice(4).map((row) => row.printed),
  computed: limits.slice(4).map((row) => row.corrected),
  secondMethod: limits.slice(4).map((row) => row.solved),
  methods: ["closed form", "forward equations"],
  tolerance: 1e-6,
  correction: "The denominator is S!·S^(j−S).",
});

// %% [markdown]
// ## 3. A crowd that thins out
//
// Now let the rate move. With $\lambda(t) = 10e^{-t}$, arrivals at first outrun the three servers,
// who can finish $7.5$ in a unit of time, and then dry up. The queue should grow and then drain.
// The simulator takes the very same rate function, and knows nothing of the equations.

// %%
const moments = range(101, 0.05);
const crowdMeans = timeVaryingQueue(crowd)
  .solve(moments)
  .map((law) => law.mean());
const sampled = (queue: Queue, sampleTimes: number[], runs: number) => {
  const service = exponential({ rate: queue.serviceRate });
  const node = { arrivals: { rate: queue.arrivalRate }, service, servers: queue.servers };
  const until = { time: sampleTimes[sampleTimes.length - 1] };
  // A warning that the queue has not settled would be no news here.
  const options = { until, sampleTimes, replications: runs, seed, onWarning: () => {} };
  return simulate({ nodes: [node] }, options).nodes[0].samples;
};
const withBars = ({ mean, halfWidth }: Estimate) => ({
  mean,
  low: mean - halfWidth,
  high: mean + halfWidth,
});

// %% jupyter={"source_hidden":true}
const meanTitle = "Mean number present, E n(t)";
const crowdRuns = sampled(
  crowd,
  range(10, 0.5).map((t) => t + 0.5),
  2000,
);
await figure(
  layer(
    lineChart(
      moments.map((t, i) => ({ t, mean: crowdMeans[i] })),
      { x: "t", y: "mean", xTitle: "Time, t", yTitle: meanTitle, label: "Forward equations" },
    ),
    pointChart(
      crowdRuns.map((run) => ({ t: run.time, ...withBars(run.length) })),
      { x: "t", y: "mean", errorBars: ["low", "high"], label: "Simulated" },
    ),
  ),
  {
    id: "fig-01",
    caption:
      "Figure 1. The mean number present under λ(t) = 10 exp(−t). The report states no other parameters; we keep μ = 2.5 and S = 3. Bars are 95% intervals from 2,000 runs.",
    alt: "The mean rises from 0 to about 2.4 at time 0.7, then decays to almost 0 by time 5. Simulated points lie on the curve.",
  },
);
const crest = crowdMeans.indexOf(Math.max(...crowdMeans));
claim({
  id: "rise-and-fall",
  where: "§1.1, Figure 1",
  statement: "Under λ(t) = 10 exp(−t) the mean first rises, then falls, and tends to 0.",
  stated: true,
  computed: [
    crest > 0 && rises(crowdMeans.slice(0, crest + 1)),
    rises(crowdMeans.slice(crest).reverse()),
    timeVaryingQueue(crowd).solve([30])[0].mean() < 1e-8,
  ],
});

// %% [markdown]
// ## 4. A daily cycle
//
// The report's main example is a rate that swings about its mean once a day,
//
// $$\lambda(t) = \lambda\left(1 + \gamma \sin\frac{2\pi t}{720}\right).$$
//
// It gives no table of parameters, but its code has $\gamma = 0.5$ and its text has a peak rate of
// $1.5$ against $3\mu = 1.2$. So $\lambda = 1$ and $\mu = 0.4$: three servers can cope on average,
// but not at the peak. We follow five days, for three sizes of staff.

// %%
const daily = (servers: number): Queue => ({
  arrivalRate: wave(baseRate, swing),
  serviceRate,
  servers,
});
const staffs = range(3).map((extra) => fewestServers + extra);
const setting = `λ = ${baseRate}, γ = ${swing}, μ = ${serviceRate}`;
const week = range(301, 12);
const course = staffs.flatMap((servers) =>
  timeVaryingQueue(daily(servers))
    .solve(week)
    .map((law, i) => ({ t: week[i], servers, mean: law.mean(), tail: law.quantile(0.9) })),
);
const overTime = { x: "t", xTitle: "Time, t (minutes)" };
const byStaff = { ...overTime, series: "servers", seriesTitle: "Servers, S" };
await figure(lineChart(course, { ...byStaff, y: "mean", yTitle: meanTitle }), {
  id: "fig-02",
  caption: `Figure 2. The mean number present over five days, from empty, with ${setting}.`,
  alt: "Three curves with one peak a day. The fewer the servers, the higher and later the peak.",
});

// %% [markdown]
// One server makes an enormous difference, because what matters is whether the rate ever passes
// $S\mu$. While it does, the excess simply piles up. A manager may care less about the average day
// than about a bad one, so the report also draws the level that is passed on only one day in ten.

// %%
await figure(
  lineChart(course, { ...byStaff, y: "tail", yTitle: "90% quantile of the number present" }),
  {
    id: "fig-03",
    caption: `Figure 3. The 90% quantile of the number present, with ${setting}.`,
    alt: "Three curves shaped like those of the mean, but higher.",
  },
);

// %% [markdown]
// ### The peaks, and how late they come
//
// Demand peaks at $t = 180$. The queue peaks later, since it goes on growing for as long as
// arrivals outnumber departures. Here is the first day with the report's parameters, minute by
// minute, by both methods.

// %%
const reportQueue = (servers: number): Queue => ({
  arrivalRate: wave(1, 0.5),
  serviceRate: 0.4,
  servers,
});
function peakOf(means: number[], tails: number[]) {
  const mean = Math.max(...means);
  return { mean, lag: means.indexOf(mean) - 180, tail: Math.max(...tails) };
}
function tailOf(law: number[]): number {
  let below = 0;
  return law.findIndex((p) => (below += p) >= 0.9);
}
const firstDay = [3, 4, 5].map((servers) =>
  timeVaryingQueue(reportQueue(servers)).solve(range(DAY)),
);
const peaks = firstDay.map((laws) =>
  peakOf(
    laws.map((law) => law.mean()),
    laws.map((law) => law.quantile(0.9)),
  ),
);
const eulerPeaks = [3, 4, 5]
  .map((servers) => euler(reportQueue(servers), 0.05, 1, DAY / 2))
  .map((laws) => peakOf(laws.map(meanOf), laws.map(tailOf)));
table(
  peaks.map((peak, i) => ({ servers: 3 + i, ...peak, byEuler: eulerPeaks[i].mean })),
  {
    columns: {
      servers: "Servers",
      mean: "Highest mean",
      byEuler: "The same by Euler, h = 0.05",
      lag: "Lag (minutes)",
      tail: "Highest 90% quantile",
    },
  },
);

// %% [markdown]
// With three servers the worst moment comes more than two hours after the rush. That is close to
// $t = 313$, when the falling rate passes $1.2$ again and the pile stops growing. With five, the
// queue follows demand within minutes.

// %% jupyter={"source_hidden":true}
claim({
  id: "overload",
  where: "§1.2",
  statement: "The peak rate is 1.5, above Sμ = 1.2 for three servers.",
  stated: [1.5, 1.2],
  computed: [
    Math.max(...range(DAY).map(reportQueue(3).arrivalRate)),
    3 * reportQueue(3).serviceRate,
  ],
});
claim({
  id: "more-servers",
  where: "§1.2, Figure 2",
  statement: "More servers give a shorter mean queue, at every minute of the day.",
  stated: true,
  computed: range(DAY)
    .slice(1)
    .every((t) => rises(firstDay.map((laws) => -laws[t].mean()))),
});
claim({
  id: "lag",
  where: "§1.2, Figure 2",
  statement: "The peaks of the mean lag, and less so with more servers.",
  stated: true,
  computed: rises([0, ...peaks.map((peak) => peak.lag).reverse()]),
  evidence: `Lags of ${peaks.map((peak) => peak.lag).join(", ")} minutes for S = 3, 4, 5.`,
});

// %% [markdown]
// The report's highest quantiles are one above ours. Its code returns a position in a MATLAB array,
// and position 1 is the empty queue. (The same shift makes its comments say that the queue starts
// with one person, when it starts with none.) On later days, which begin with a few customers left
// over, the quantile for three servers does reach 97.

// %% jupyter={"source_hidden":true}
const laterDay = timeVaryingQueue(reportQueue(3)).solve(range(120).map((t) => DAY + 260 + t));
const laterPeak = peakOf(
  laterDay.map((law) => law.mean()),
  laterDay.map((law) => law.quantile(0.9)),
);
const byBoth = ["forward equations", "Euler's method"];
claim({
  id: "quantile-peaks",
  where: "Abstract, §1.3",
  statement: "The 90% quantile peaks at 97 for three servers and 25 for four.",
  stated: [97, 25],
  computed: [peaks[0].tail, peaks[1].tail],
  secondMethod: [eulerPeaks[0].tail, eulerPeaks[1].tail],
  methods: byBoth,
  correction: "On the first day the peaks are 96 and 24.",
  evidence: `On the second day, three servers reach a quantile of ${laterPeak.tail} and a mean of ${laterPeak.mean.toFixed(2)}.`,
});

// %% [markdown]
// The report then asks which is the more sensitive to staffing, the mean or the tail, by dividing
// one peak by another.

// %%
const ratios = (of: typeof peaks) =>
  [
    [0, 1],
    [0, 2],
    [1, 2],
  ].map(([few, many]) => ({
    change: `${many + 3} to ${few + 3}`,
    mean: of[few].mean / of[many].mean,
    tail: of[few].tail / of[many].tail,
  }));
const [solvedRatios, eulerRatios] = [ratios(peaks), ratios(eulerPeaks)];
table(solvedRatios, {
  columns: {
    change: "Servers cut from",
    mean: "The highest mean grows by",
    tail: "The highest quantile grows by",
  },
  digits: 3,
});

// %% [markdown]
// In the first two rows the mean is the more sensitive, as the report says, though its factors are
// a little off. The last row goes the other way.

// %% jupyter={"source_hidden":true}
claim({
  id: "peak-ratios",
  where: "§1.3",
  statement:
    "From four servers to three, the highest quantile grows by a factor of 3.9 and the highest mean by 5.8.",
  stated: ["3.9", "5.8"],
  computed: [solvedRatios[0].tail, solvedRatios[0].mean],
  secondMethod: [eulerRatios[0].tail, eulerRatios[0].mean],
  methods: byBoth,
  tolerance: 1e-3,
  correction: "The factors are 4.0 and 5.67.",
});
claim({
  id: "mean-more-sensitive",
  where: "Abstract, §1.3",
  statement:
    "Servers affect the mean more than the tail: from 4 to 3, from 5 to 3, and from 5 to 4.",
  stated: true,
  computed: solvedRatios.map((ratio) => ratio.mean > ratio.tail),
  secondMethod: eulerRatios.map((ratio) => ratio.mean > ratio.tail),
  methods: byBoth,
  correction:
    "It holds in the two comparisons with S = 3. From 5 to 4 the quantile grows a little more than the mean.",
});

// %% [markdown]
// So the conclusion holds where the queue is overloaded, and the next picture shows why.
//
// ### The whole distribution
//
// A mean and a quantile are two lines through a landscape. In quiet hours the probability hugs zero
// and has a long thin tail, so the quantile is about twice the mean. Overload lifts the whole
// distribution off the floor and carries it up as a hump, whose spread grows more slowly than its
// height.

// %%
const dayTimes = range(49, 15);
const oneDay = timeVaryingQueue(daily(fewestServers)).solve(dayTimes);
const band = Math.max(1, Math.ceil(Math.max(...oneDay.map((law) => law.quantile(0.995))) / 28));
const landscape = oneDay.flatMap((law, i) =>
  range(28, band).map((from) => ({
    t: dayTimes[i],
    present: from + (band - 1) / 2,
    probability: Math.max(
      1e-3,
      law.probabilityOf((j) => j >= from && j < from + band),
    ),
  })),
);
await figure(
  heatMap(landscape, {
    ...overTime,
    y: "present",
    yTitle: "Number present, n",
    value: "probability",
    valueTitle: "Probability",
    valueScale: "log",
  }),
  {
    id: "distribution-over-time",
    caption: `The law of the number present through the first day, in bands of ${band}, with ${setting} and S = ${fewestServers}. Probabilities below 0.001 are drawn as 0.001.`,
    alt: "A heat map. Probability starts at zero customers, spreads upwards in a wide arch during the rush, and returns to the floor.",
  },
);

// %% [markdown]
// Simulated days should scatter in just that way. Below, the shaded band holds the middle 80% of
// the exact distribution. The simulated quantiles should trace its edges, and the simulated mean
// its centre line.

// %%
const hours = range(13, 60);
const runs = sampled(
  daily(fewestServers),
  range(24, 30).map((t) => t + 30),
  replications,
);
const exactBand = oneDay.map((law, i) => ({
  t: dayTimes[i],
  mean: law.mean(),
  low: law.quantile(0.1),
  high: law.quantile(0.9),
}));
await figure(
  layer(
    lineChart(exactBand, {
      ...overTime,
      y: "mean",
      band: ["low", "high"],
      yTitle: "Number present, n",
      label: "Exact",
    }),
    pointChart(
      runs.map((run) => ({ t: run.time, ...withBars(run.length) })),
      { x: "t", y: "mean", errorBars: ["low", "high"], label: "Simulated mean" },
    ),
    pointChart(
      runs.flatMap((run) => [0.1, 0.9].map((p) => ({ t: run.time, level: run.quantile(p) }))),
      { x: "t", y: "level", label: "Simulated quantiles" },
    ),
  ),
  {
    id: "simulation-bands",
    caption: `The exact mean and the band from the 10% to the 90% quantile, against ${replications} simulated days (bars are 95% intervals), with ${setting} and S = ${fewestServers}.`,
    alt: "A curve with a wide shaded band. Simulated means lie on the curve and simulated quantiles along the band's edges.",
  },
);

// %% [markdown]
// The same comparison, for the report's own parameters, allows four standard errors.

// %%
claim({
  id: "simulated-means",
  where: "Abstract, Figure 2",
  statement:
    "The computed means are those of the queue itself; shown for S = 3 at t = 180, 300 and 420.",
  stated: [180, 300, 420].map((t) => firstDay[0][t].mean()),
  computed: sampled(reportQueue(3), [180, 300, 420], 400).map((run) => run.length),
  methods: ["simulation"],
});

// %% [markdown]
// ### What a steady-state formula would have said
//
// The usual short cut treats each hour as if it lasted for ever: take its average rate, and apply
// the M/M/S formula. Move the slider to see when that is good enough.

// %%
function hourByHour(servers: number) {
  return hours.map((t) => {
    const minutes = range(60).map((minute) => Math.min(t, DAY - 60) + minute + 0.5);
    const arrivalRate = total(minutes.map(daily(servers).arrivalRate)) / 60;
    const stable = arrivalRate < servers * serviceRate;
    return {
      t,
      servers,
      mean: stable ? mmc({ arrivalRate, serviceRate, servers }).meanLength() : Infinity,
    };
  });
}
const choices = range(4).map((extra) => fewestServers + extra);
const truth = choices.flatMap((servers) =>
  timeVaryingQueue(daily(servers))
    .solve(dayTimes)
    .map((law, i) => ({ t: dayTimes[i], servers, mean: law.mean() }))
    .slice(1),
);
const staffSlider = { field: "servers", title: "Servers, S", value: fewestServers + 1 };
await figure(
  layer(
    lineChart(truth, {
      ...overTime,
      y: "mean",
      yTitle: meanTitle,
      yScale: "log",
      label: "Forward equations",
      slider: staffSlider,
    }),
    lineChart(choices.flatMap(hourByHour), {
      x: "t",
      y: "mean",
      step: true,
      label: "Steady state, hour by hour",
      slider: staffSlider,
    }),
  ),
  {
    id: "hour-by-hour",
    caption: `The true mean against the M/M/S formula applied to each hour, with ${setting}. The formula gives ∞ for an overloaded hour.`,
    alt: "A staircase peaks earlier and higher than the smooth true curve.",
  },
);

// %% [markdown]
// With servers to spare the queue forgets quickly, and the staircase fits. Near saturation the
// formula is wrong twice over. It puts the peak too early and too high, since a real queue has no
// time to grow so long. Then it declares the trouble over while the backlog is still being cleared.
// In an overloaded hour it gives no answer at all.
//
// ## 5. How small must Euler's step be?
//
// Equation 1 keeps a share $1 - h(\lambda + \mu_j)$ of each probability where it is. Once
// $h > 1/(\lambda + S\mu)$ that share is negative. Neighbouring states then start to swing against
// each other, and each step multiplies the swing by about $2h(\lambda + S\mu) - 1$. So we expect an
// error in proportion to $h$, up to a cliff.

// %% jupyter={"source_hidden":true}
const exactHourly = timeVaryingQueue({ ...reportQueue(3), tolerance: 1e-12 }).solve(hours);
function worstError(laws: number[][]): number {
  const errors = laws.map((law, i) => total(law.map((p, j) => Math.abs(p - exactHourly[i].at(j)))));
  return Math.max(...errors) < 100 ? Math.max(...errors) : Infinity;
}
const stepErrors = [6000, 2400, 1200, 600, 300, 200, 162, 154, 152, 150, 120].map((perHour) => ({
  h: 60 / perHour,
  error: worstError(euler(reportQueue(3), 60 / perHour, 60, hours.length)),
}));
await figure(
  lineChart(stepErrors, {
    x: "h",
    y: "error",
    xScale: "log",
    yScale: "log",
    points: true,
    xTitle: "Step, h (minutes)",
    yTitle: "Error, summed over states",
    rules: [{ x: 1 / 2.7, label: "1/(λ + Sμ) at the peak" }],
  }),
  {
    id: "euler-error",
    caption:
      "The largest hourly error of Euler's method on the first day, with λ = 1, γ = 0.5, μ = 0.4 and S = 3. An error above 100 is drawn as ∞.",
    alt: "On log axes the error rises along a straight line with the step, then leaps off the scale just past a step of 0.37.",
  },
);

// %%
const usual = timeVaryingQueue(reportQueue(3)).solve(hours);
const power = (x: number): string => `$${x.toExponential(0).replace("e", " \\times 10^{")}}$`;
const neededStep = (stepErrors[0].h * 1e-8) / stepErrors[0].error;
markdown(
  `The cliff comes just past the bound, since the peak is brief and the swing needs time to grow. The method still works at $h = ${stepErrors.findLast((row) => row.error < 0.01)?.h.toFixed(3)}$, ` +
    `and has blown up by $h = ${stepErrors.find((row) => row.error === Infinity)?.h.toFixed(3)}$. Short of it, Euler's method is ample for a picture. ` +
    `But an error of $10^{-8}$ would take about $10^{${Math.round(Math.log10(DAY / neededStep))}}$ steps a day. ` +
    `At that tolerance \`timeVaryingQueue\` estimates its own error as ${power(usual.errorEstimate)}, ` +
    `and a much finer solution puts it at ${power(worstError(usual.map((law) => law.probabilities)))}.`,
);

// %% [markdown]
// ### A rougher day
//
// Real days are not sine waves. In this one a coach unloads about thirty people within a minute,
// all three servers stop for lunch, the room holds forty, and those waiting give up after half an
// hour on average. A solver that took long steps could stride over the coach without seeing it.
// This one scans the rate first, finds the jumps and stops at each. We solve the day twice: opening
// with twenty people at the door, and as it looks once the same day has been repeated many times
// (the *periodic steady state*).

// %% jupyter={"source_hidden":true}
const roughDay = timeVaryingQueue({
  arrivalRate: (t) => wave(1, 0.5)(t) + (t % DAY >= 540 && t % DAY < 541 ? 30 : 0),
  serviceRate: 0.4,
  servers: { times: [0, 300, 330], values: [3, 0, 3], period: DAY },
  capacity: 40,
  patienceRate: 1 / 30,
});
const roughTimes = [...range(241, 3), 541].sort((a, b) => a - b);
const meansFor = (start: string, laws: Distribution[]) =>
  laws.map((law, i) => ({ t: roughTimes[i], start, mean: law.mean() }));
await figure(
  lineChart(
    [
      ...meansFor("Periodic steady state", roughDay.periodicSteadyState(DAY, roughTimes)),
      ...meansFor("Twenty at the door", roughDay.solve(roughTimes, { from: 20 })),
    ],
    {
      ...overTime,
      y: "mean",
      yTitle: meanTitle,
      series: "start",
      seriesTitle: "Start",
      regions: [{ from: 300, to: 330, label: "Lunch" }],
    },
  ),
  {
    id: "rough-day",
    caption:
      "A day with a lunch break and a coach at t = 540: λ = 1, γ = 0.5, μ = 0.4, S = 3, room for 40, and a mean patience of 30 minutes.",
    alt: "Two curves merge within about ninety minutes, rise steeply over lunch, and spike again when the coach arrives.",
  },
);

// %% [markdown]
// Impatience tames the rush that piled up over sixty customers before. It also shortens the queue's
// memory: within two hours it no longer matters how the day began.
//
// ## 6. When to shut the door
//
// The second half of the report adds a decision. Time now moves in whole periods, and there is one
// server. In each period a customer arrives with probability $\lambda(t)$, and the one in service
// finishes with probability $\mu$. Each service earns $d$. There are $L$ chairs, and everyone
// without one costs $c$ a period. So a period that starts with $n$ present earns, on average,
//
// $$r(n) = \mu d\,\mathbf 1_{n > 0} - c\,\max(0,\ n - L). \tag{9}$$
//
// At the start of each period we may shut the door. An open door risks paying for people who stand;
// a shut one risks an idle server later. With the door open the report's matrix (10) has rows
// $(\mu,\ 1-\lambda(t)-\mu,\ \lambda(t))$ for one fewer, no change and one more. With it shut,
// matrix (11) is the same with $\lambda = 0$.
//
// That needs $\lambda(t) + \mu \le 1$, as the report says. Its example has $\lambda = 0.4$,
// $\gamma = 0.75$ and a mean service of 2.4 periods.

// %% jupyter={"source_hidden":true}
const arrival = wave(0.4, 0.75);
const mu = 1 / 2.4;
const PERIODS = 5 * DAY;
const crossing = (DAY / (2 * Math.PI)) * Math.asin(((1 - mu) / 0.4 - 1) / 0.75);
claim({
  id: "probabilities-sum",
  where: "§2.1, §2.4",
  statement: "λ(t) + μ < 1 at all times: the number of periods a day in which it fails.",
  stated: 0,
  computed: range(DAY).filter((t) => arrival(t) + mu >= 1).length,
  secondMethod: Math.floor(DAY / 2 - crossing) - Math.ceil(crossing) + 1,
  methods: ["counting", "solving for the crossings"],
  correction: "It fails in 209 of 720 periods, where matrix 10 has a diagonal as low as −0.117.",
});

// %% [markdown]
// So in the rush, matrix (10) holds a negative probability. The report calls arrivals and services
// both independent and mutually exclusive, and they cannot be both. That leaves three ways to read
// the model.
//
// - **Printed:** use the matrix as it stands. It reproduces the report's arithmetic, but describes
//   no real queue.
// - **Capped:** keep the two events exclusive, and cut $\lambda(t)$ to $1 - \mu$ while someone is
//   in service.
// - **Independent:** let both happen in one period, and cancel. This is what `doorControl` does
//   unless asked otherwise.

// %%
const readings: DoorReading[] = ["printed", "capped", "independent"];
function moves(reading: DoorReading, n: number, lambda: number): [number, number][] {
  const both = reading === "independent" ? lambda * mu : 0;
  const up = n === 0 ? lambda : reading === "capped" ? Math.min(lambda, 1 - mu) : lambda - both;
  const down = n === 0 ? 0 : mu - both;
  return [
    [n + 1, up],
    [Math.max(0, n - 1), down],
    [n, 1 - up - down],
  ];
}
const reportPrices = { chairs: 3, standingCost: 1, reward: 20 };
const earned = (n: number, prices = reportPrices): number =>
  (n > 0 ? mu * prices.reward : 0) - prices.standingCost * Math.max(0, n - prices.chairs);
table(
  readings.map((reading) => {
    const [[, up], [, down], [, stay]] = moves(reading, 2, arrival(180));
    return { reading, down, stay: Number(stay.toFixed(9)), up };
  }),
  {
    columns: { reading: "Reading", down: "One fewer", stay: "No change", up: "One more" },
    digits: 3,
    caption: "A row of matrix 10 at the height of the rush.",
  },
);

// %% [markdown]
// ### Backward induction
//
// Let $V_t(n)$ be the most that can be earned from period $t$ to the end, with $n$ present. At the
// end it is zero, and each earlier value follows from the next:
//
// $$V_t(n) = r(n) + \max_{\text{open, shut}} \sum_m p_t(n, m)\,V_{t+1}(m).$$
//
// This gives no formula for the policy, but it gives the best action for every state and period.
// Nothing in it forces the answer to be a *threshold*, open below some number and shut from there
// on, so we keep every decision and look.

// %%
function backwards(reading: DoorReading, size = 20) {
  let value = range(size + 1, 0);
  const open: boolean[][] = [];
  for (let t = PERIODS - 1; t >= 0; t--) {
    const [later, lambda] = [value, arrival(t)];
    const ahead = (n: number, chance: number) =>
      moves(reading, n, chance).reduce((sum, [m, p]) => sum + p * later[Math.min(m, size)], 0);
    const options = later.map((_, n) => ({
      open: ahead(n, n < size ? lambda : 0),
      shut: ahead(n, 0),
    }));
    open[t] = options.map((option) => option.open > option.shut + 1e-9);
    value = options.map((option, n) => earned(n) + Math.max(option.open, option.shut));
  }
  return { value: value[0], open, thresholds: open.map((row) => row.indexOf(false)) };
}
const onPage = readings.map((reading) => backwards(reading));

// %% [markdown]
// The library's `doorControl` is this model ready-made. It should find the same income.

// %% jupyter={"source_hidden":true}
const door = (reading: DoorReading, prices = reportPrices) =>
  doorControl({
    arrivalProbability: arrival,
    serviceProbability: mu,
    periods: PERIODS,
    reading,
    ...prices,
  });
const solved = readings.map((reading) => door(reading).solve());
claim({
  id: "threshold-policy",
  where: "§2",
  statement:
    "The optimal policy is a queue length at which the door is shut; checked in every period, under each reading.",
  stated: true,
  computed: onPage.map(({ open }) =>
    open.every((row) => row.lastIndexOf(true) < row.indexOf(false)),
  ),
});
claim({
  id: "recursion",
  where: "§2.2, §2.3",
  statement:
    "Backward recursion on rewards 9 and matrices 10 and 11 gives the optimal income; printed, capped and independent.",
  stated: onPage.map((policy) => policy.value),
  computed: solved.map((policy) => policy.value),
  secondMethod: solved.map((policy) => total(policy.income)),
  methods: ["doorControl", "carrying the policy forwards"],
});

// %% [markdown]
// It is a threshold in every period. We draw the report's two figures under each reading, and under
// a fourth: the text suggests that the customer in service needs no chair, which amounts to one
// chair more.

// %%
const prices = { chairs, standingCost, reward };
const variants = [
  { name: "Printed", ...door("printed", prices).solve() },
  { name: "Capped", ...door("capped", prices).solve() },
  { name: "Independent", ...door("independent", prices).solve() },
  { name: "Printed, a chair more", ...door("printed", { ...prices, chairs: chairs + 1 }).solve() },
];
const doorSetting = `λ = 0.4, γ = 0.75, μ = 1/2.4, L = ${chairs}, c = ${standingCost} and d = ${reward}`;
const byPeriod = { x: "t", xTitle: "Period, t" };
const takings = variants.flatMap(({ name, income }) =>
  range(121, 30).map((t) => ({ t, name, income: total(income.slice(0, t)) })),
);
await figure(
  lineChart(takings, {
    ...byPeriod,
    y: "income",
    yTitle: "Expected income so far",
    series: "name",
    seriesTitle: "Reading",
  }),
  {
    id: "fig-04",
    caption: `Figure 4. Cumulative income under the optimal policy, from empty, with ${doorSetting}. The printed and capped curves almost coincide.`,
    alt: "Four close curves climb over five days, steeply in each rush and slowly in each lull.",
  },
);

// %% [markdown]
// Income ripples with demand: the server is nearly always busy in the rush, and often idle in the
// lull. The policy moves the other way.

// %%
const changes = (values: number[]) =>
  values.flatMap((threshold, t) =>
    threshold !== values[t - 1] || t === values.length - 1 ? [{ t, threshold }] : [],
  );
const demand = lineChart(
  range(181, 20).map((t) => ({ t, chance: arrival(t) })),
  { ...byPeriod, y: "chance", yTitle: "λ(t)", height: 60 },
);
const policies = variants.map(({ name, thresholds }) =>
  lineChart(changes(thresholds), {
    ...byPeriod,
    y: "threshold",
    yTitle: "Shut at",
    title: name,
    step: true,
    height: 70,
  }),
);
await figure(panels([demand, ...policies], { shareX: true }), {
  id: "fig-05",
  caption: `Figure 5. The arrival probability, and the number present at which the door is shut under each reading, with ${doorSetting}.`,
  alt: "A sine wave above four staircases. Each staircase is lowest when the wave is highest, repeats daily, and drops to zero at the very end.",
});

// %% [markdown]
// When customers are plentiful there is no need to keep any standing, since another will be along
// soon. As the lull approaches, it pays to hold some in reserve. In the last few periods the
// threshold collapses, because nobody admitted then would be served in time. We leave that ending
// out when we test what the report says of its Figures 4 and 5.

// %% jupyter={"source_hidden":true}
const fourDays = (values: number[]): number[] => values.slice(0, 4 * DAY);
const span = (thresholds: number[]): number[] => [
  Math.min(...fourDays(thresholds)),
  Math.max(...fourDays(thresholds)),
];
const rushLessLull = (values: number[]): number =>
  total(values.slice(DAY, 1.5 * DAY)) - total(values.slice(1.5 * DAY, 2 * DAY));
const spans = [...solved, door("printed", { ...reportPrices, chairs: 4 }).solve()].map((policy) =>
  span(policy.thresholds).join(" to "),
);
claim({
  id: "income-and-policy-follow-demand",
  where: "§2.4, Figures 4 and 5",
  statement:
    "Income is higher, and the threshold lower, in the half of the day when more arrive; under each reading.",
  stated: true,
  computed: solved.map(
    ({ income, thresholds }) => rushLessLull(income) > 0 && rushLessLull(thresholds) < 0,
  ),
});
claim({
  id: "same-every-day",
  where: "§2.4",
  statement: "The policy is the same every day (until the last 60 periods); under each reading.",
  stated: true,
  computed: solved.map(({ thresholds }) =>
    thresholds.slice(0, -60).every((x, t) => x === thresholds[t % DAY]),
  ),
});

// %% [markdown]
// The report also notes that the threshold never dips below 4, so that it always pays to let
// someone stand. That depends on the reading.

// %%
claim({
  id: "never-below-four",
  where: "§2.4",
  statement: "The lowest threshold is 4, so that someone may always have to stand.",
  stated: 4,
  computed: span(solved[0].thresholds)[0],
  secondMethod: span(onPage[0].thresholds)[0],
  methods: ["doorControl", "the recursion above"],
  correction:
    "As printed it is 3: in the rush nobody need stand. It is 4 if λ is capped, or if the customer in service needs no chair.",
  evidence: `Thresholds run from ${spans[0]} printed, ${spans[1]} capped, ${spans[2]} independent, and ${spans[3]} with a chair more.`,
});

// %% [markdown]
// ### What the appendices compute
//
// The report's code departs from its text in two places. Appendix F fills the open door's rewards
// twice and the shut door's never, so a shut door earns and costs nothing. And Appendix G counts
// periods from the end, yet reads $\lambda$ at that count, so the day runs backwards. The library's
// general `decisionProcess` lets us make each slip on purpose. It accepts a negative probability
// only if told to.

// %%
function withSlips(shutEarns: boolean, clock: (t: number) => number): number[] {
  const policy = decisionProcess({
    states: range(21),
    periods: PERIODS,
    actions: (n) => (n < 20 ? ["shut", "open"] : ["shut"]),
    reward: (n, action) => (action === "open" || shutEarns ? earned(n) : 0),
    transitions: (n, action, t) => moves("printed", n, action === "open" ? arrival(clock(t)) : 0),
    allowNegativeProbabilities: true,
  }).solve();
  return range(PERIODS).map((t) => range(21).findIndex((n) => policy.action(n, t) === "shut"));
}

// %% [markdown]
// One run for each slip shows what it does to the first day.

// %% jupyter={"source_hidden":true}
const [appendixF, appendixG] = [withSlips(false, (t) => t), withSlips(true, (t) => PERIODS - t)];
const asWritten = {
  "The text": solved[0].thresholds,
  "Appendix F": appendixF,
  "Appendix G": appendixG,
};
await figure(
  lineChart(
    Object.entries(asWritten).flatMap(([name, thresholds]) =>
      changes(thresholds.slice(0, DAY + 1)).map((row) => ({ ...row, name })),
    ),
    {
      ...byPeriod,
      y: "threshold",
      yTitle: "Number present at which the door shuts",
      series: "name",
      seriesTitle: "Following",
      step: true,
    },
  ),
  {
    id: "appendix-thresholds",
    caption:
      "The first day's thresholds under the printed reading, with each slip of the appendices in turn: λ = 0.4, γ = 0.75, μ = 1/2.4, L = 3, c = 1 and d = 20.",
    alt: "Three staircases. Appendix F's lies about two above the text's. Appendix G's is high where the text's is low.",
  },
);

// %% [markdown]
// The first slip makes shutting the door expensive, so it stays open longer. The second is easy to
// miss. Plot its thresholds against periods *left*, with $\lambda$ at the same index, and they
// still fall as the rate rises.

// %% jupyter={"source_hidden":true}
const rushAndLull = (thresholds: number[]): number[] => [thresholds[180], thresholds[540]];
const byText = {
  computed: rushAndLull(solved[0].thresholds),
  methods: ["doorControl", "the recursion above"],
};
claim({
  id: "appendix-f",
  where: "Appendix F",
  statement: "The thresholds at t = 180 and 540, with the rewards as coded.",
  stated: rushAndLull(appendixF),
  ...byText,
  secondMethod: rushAndLull(onPage[0].thresholds),
  correction: "Equation 9 gives a shut door the same rewards as an open one.",
});
claim({
  id: "appendix-g",
  where: "Appendix G",
  statement: "The thresholds at t = 180 and 540, with the clock as coded.",
  stated: rushAndLull(appendixG),
  ...byText,
  secondMethod: rushAndLull(onPage[0].thresholds),
  correction: "With k periods left, the arrival probability is λ(T − k), not λ(k).",
});

// %% [markdown]
// ### Is it worth the trouble?
//
// A value found by recursion is a promise, and we can hold it to account by running the shop. This
// simulation tosses one coin for the service and one for the arrival, and pays $d$ only when a
// service really ends.

// %%
function runShop(
  thresholds: number[],
  { chairs, standingCost, reward }: typeof prices,
  run: number,
): number {
  const stream = randomStream(seed, run);
  let [present, income] = [0, 0];
  for (let t = 0; t < PERIODS; t++) {
    const served = present > 0 && stream.next() < mu;
    const admitted = present < thresholds[t] && stream.next() < arrival(t);
    income += (served ? reward : 0) - standingCost * Math.max(0, present - chairs);
    present += Number(admitted) - Number(served);
  }
  return income;
}
claim({
  id: "simulated-policy",
  where: "§2.3",
  statement: "Following the optimal policy earns the value of the recursion (independent reading).",
  stated: solved[2].value,
  computed: estimate(range(400).map((run) => runShop(solved[2].thresholds, reportPrices, run))),
  methods: ["simulation"],
});

// %% [markdown]
// A sign on the door is simpler than a timetable. How much is lost by using one threshold all day,
// or none?

// %%
const shop = door("independent", prices);
const best = variants[2];
const fixed = range(Math.min(24, Math.max(...best.thresholds) + 2)).map((k) => ({
  threshold: k + 1,
  income: shop.evaluate(k + 1).value,
}));
const bestFixed = fixed.reduce((a, b) => (b.income > a.income ? b : a));
await figure(
  barChart(fixed, {
    x: "threshold",
    y: "income",
    xTitle: "Fixed threshold",
    yTitle: "Expected income in five days",
    rules: [{ y: best.value, label: "Optimal policy" }],
  }),
  {
    id: "fixed-thresholds",
    caption: `Income with one threshold all day, against the optimal policy, under the independent reading with ${doorSetting}.`,
    alt: "Bars rise to just under the line of the optimal policy and then fall away as the threshold grows.",
  },
);
table(
  [
    { policy: "Optimal", thresholds: best.thresholds },
    {
      policy: `Best fixed threshold, ${bestFixed.threshold}`,
      thresholds: range(PERIODS).fill(bestFixed.threshold),
    },
    { policy: "Never shut", thresholds: range(PERIODS).fill(Infinity) },
  ].map(({ policy, thresholds }) => ({
    policy,
    exact: shop.evaluate(thresholds).value,
    simulated: estimate(range(replications).map((run) => runShop(thresholds, prices, run))),
  })),
  { columns: { policy: "Policy", exact: "Expected income", simulated: "Simulated" } },
);

// %% [markdown]
// With the report's prices, having a door is what matters. Never shutting it turns a profit into a
// heavy loss, because each rush leaves dozens standing for hours. The best fixed threshold comes
// within about one per cent of the optimum; the timetable earns only that last sliver.
//
// ## 7. Does noise call for a longer queue?
//
// The report closes by adding noise to the arrival probability,
//
// $$\lambda(t) = \lambda\left(1 + \gamma \sin\frac{2\pi t}{720} + \sigma Z_t\right), \qquad Z_t \sim N(0, 1),$$
//
// and expects the threshold to rise with $\sigma$: an uncertain supply of customers should call for
// a larger reserve. To test this we must say more about $Z_t$. Can the doorkeeper see it? Does it
// last?
//
// **Unobserved, and fresh each period.** A coin whose bias is drawn at random just before the toss
// is simply a coin with the average bias. The transition probabilities are those without noise, and
// so is the policy.
//
// **Observed, and fresh each period.** Now the doorkeeper knows this period's $\lambda$. But
// opening the door gains
//
// $$\lambda \times \big[\text{the value of the future with one more customer} - \text{its value without}\big],$$
//
// and since the next period's noise is drawn afresh, the bracket does not depend on this one's.
// Knowing $\lambda$ changes the size of the gain and never its sign. So the decision is the same,
// and on averaging over $\lambda$, so is the value.
//
// **Observed, and persistent.** If a slack period foretells more of them, the bracket does change.
// We need to compute, with the noise as part of the state. Let $Z$ be $-\sqrt3$, $0$ or $\sqrt3$
// with probabilities $\tfrac16, \tfrac23, \tfrac16$, which matches the normal law's first five
// moments, and let it be drawn afresh once in `memory` periods on average. A probability must stay
// between 0 and 1, so we trim the noise equally on both sides, which keeps its mean at zero.

// %%
const [levels, shares] = [
  [-Math.sqrt(3), 0, Math.sqrt(3)],
  [1 / 6, 2 / 3, 1 / 6],
];
const overNoise = (value: (z: number) => number): number =>
  total(shares.map((share, z) => share * value(z)));
function noisy(t: number, sigma: number, z: number): number {
  // With no chance of an arrival, open and shut would tie and there would be no threshold to read.
  const room = 0.99 * Math.min(arrival(t), 1 - arrival(t));
  return arrival(t) + Math.max(-room, Math.min(room, 0.4 * sigma * levels[z]));
}
const HORIZON = DAY + 120; // the day that we measure is then clear of the ending

/** The day's mean threshold. State 3n + z has n present and noise level z. */
function observed(sigma: number, memory: number): number {
  const chances = range(HORIZON).map((t) => range(3).map((z) => noisy(t, sigma, z)));
  const drift = range(3).map((z) =>
    shares.map((share, next) => share / memory + (next === z ? 1 - 1 / memory : 0)),
  );
  const policy = decisionProcess({
    states: range(3 * 14),
    periods: HORIZON,
    actions: (state) => (state < 3 * 13 ? ["shut", "open"] : ["shut"]),
    reward: (state) => earned(Math.floor(state / 3)),
    transitions: (state, action, t) => {
      const next: [number, number][] = [];
      for (const [n, p] of moves(
        "independent",
        Math.floor(state / 3),
        action === "open" ? chances[t][state % 3] : 0,
      )) {
        for (let z = 0; z < 3; z++) next.push([3 * n + z, p * drift[state % 3][z]]);
      }
      return next;
    },
  }).solve();
  const threshold = (t: number, z: number) =>
    range(14).findIndex((n) => policy.action(3 * n + z, t) === "shut");
  return total(range(DAY).map((t) => overNoise((z) => threshold(t, z)))) / DAY;
}

// %% [markdown]
// For unobserved noise only the average probability enters, so `doorControl` will do. We also try
// the more obvious way of keeping a probability in range, which is to clip it at 0 and 1.

// %%
function unobserved(chance: (t: number, z: number) => number): number {
  const arrivalProbability = (t: number) => overNoise((z) => chance(t, z));
  const { thresholds } = doorControl({
    arrivalProbability,
    serviceProbability: mu,
    periods: HORIZON,
    ...reportPrices,
  }).solve();
  return total(thresholds.slice(0, DAY)) / DAY;
}
const sigmas = range(5, 0.125);
const clipped = (t: number, sigma: number, z: number) =>
  Math.max(0, Math.min(1, arrival(t) + 0.4 * sigma * levels[z]));
const experiments = {
  Unobserved: sigmas.map((sigma) => unobserved((t, z) => noisy(t, sigma, z))),
  "Observed, fresh": sigmas.map((sigma) => observed(sigma, 1)),
  "Memory 10": sigmas.map((sigma) => observed(sigma, 10)),
  "Memory 100": sigmas.map((sigma) => observed(sigma, 100)),
  "Unobserved, clipped": sigmas.map((sigma) => unobserved((t, z) => clipped(t, sigma, z))),
};

// %% [markdown]
// If the conjecture holds, a line will climb from left to right.

// %% jupyter={"source_hidden":true}
await figure(
  lineChart(
    Object.entries(experiments).flatMap(([noise, means]) =>
      means.map((mean, i) => ({ sigma: sigmas[i], noise, mean })),
    ),
    {
      x: "sigma",
      y: "mean",
      series: "noise",
      points: true,
      xTitle: "Size of the noise, σ",
      yTitle: "Mean threshold over a day",
      seriesTitle: "Noise",
      yDomain: [5, 5.7],
    },
  ),
  {
    id: "noisy-arrivals",
    caption:
      "The optimal threshold, averaged over a day and over the noise: independent reading, λ = 0.4, γ = 0.75, μ = 1/2.4, L = 3, c = 1 and d = 20. The lines for unobserved noise and for observed, fresh noise coincide.",
    alt: "Two lines are flat and coincide. The lines for persistent noise rise with σ, the more so for the longer memory. The line for clipped noise falls.",
  },
);

// %% jupyter={"source_hidden":true}
const added = (means: number[]): number[] => means.slice(1).map((mean) => mean - means[0]);
claim({
  id: "conjecture",
  where: "§3",
  statement:
    "Noise drawn afresh each period raises the threshold; tried for σ = 0.125, 0.25, 0.375 and 0.5.",
  stated: true,
  computed: added(experiments["Unobserved"]).map((extra) => extra > 1e-9),
  secondMethod: added(experiments["Observed, fresh"]).map((extra) => extra > 1e-9),
  methods: ["noise averaged out", "noise observed, as part of the state"],
  correction: "Fresh noise of mean zero changes nothing, whether or not it is observed.",
});
claim({
  id: "conjecture-persistent",
  where: "§3",
  statement:
    "The added length increases with σ, if the noise is observed and persists (memory 10 and 100).",
  stated: true,
  computed: [rises(experiments["Memory 10"]), rises(experiments["Memory 100"])],
  evidence: `At σ = 0.5 the mean threshold gains ${added(experiments["Memory 10"])[3].toFixed(2)} and ${added(experiments["Memory 100"])[3].toFixed(2)}.`,
});

// %% [markdown]
// So what holds?
//
// - **Proved:** noise that is fresh each period, and has mean zero, changes nothing, seen or
//   unseen.
// - **Numerical evidence, for these prices:** with noise that is seen and persists, the report's
//   instinct is right. The mean threshold rises with $\sigma$, and with the memory, though by only
//   a fraction of a customer. A reserve protects against a *run* of empty periods, and only
//   persistence makes runs more likely.
// - **A trap:** clipping at zero removes the worst lulls and so raises the mean arrival rate. The
//   threshold then *falls* with $\sigma$, for a reason that has nothing to do with uncertainty.
// - **Not settled here:** noise that persists but is hidden. The doorkeeper would have to infer it
//   from past arrivals, and the state would be a belief.
//
// ## Claims checked

// %%
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// Customers arrive at a help desk at rate $\lambda(t) = \lambda\,(1 + \gamma \sin \omega t)$ a
// minute, where $\omega = 2\pi/720$. Each of $S$ servers finishes at rate $\mu$, the room is
// unlimited, and the desk is empty at $t = 0$. Your $\lambda$, $\gamma$ and $\mu$ are
// `given.baseRate`, `given.swing` and `given.serviceRate`. Give numbers to four significant digits.

// %% tags=["personal"]
const given = personalise({
  baseRate: { value: 0.5, between: [0.4, 0.7], step: 0.005 },
  swing: { value: 0.6, between: [0.3, 0.9], step: 0.01 },
  serviceRate: { value: 0.1, between: [0.08, 0.12], step: 0.001 },
});

// %%
const omega = (2 * Math.PI) / 720;
const desk = {
  arrivalRate: (t: number) => given.baseRate * (1 + given.swing * Math.sin(omega * t)),
  serviceRate: given.serviceRate,
};

// %% [markdown]
// **Exercise 1** (2 points). Suppose the rate stayed at $\lambda$, and there were ten servers. Find
// the long-run probability that exactly twelve customers are present.

// %% nbgrader={"grade":false,"grade_id":"twelve-present","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const offered = given.baseRate / given.serviceRate;
const weight = (j: number): number => (j === 0 ? 1 : (weight(j - 1) * offered) / Math.min(j, 10));
const belowTen = Array.from({ length: 10 }, (_, j) => weight(j)).reduce((a, b) => a + b);
const twelvePresent = weight(12) / (belowTen + weight(10) / (1 - offered / 10));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"twelve-present-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  twelvePresent,
  (p) => p > 0 && p < 0.1,
  "Beyond ten present, each state is λ/(10μ) times as likely as the one before.",
);
// BEGIN HIDDEN TESTS
markValue(
  twelvePresent,
  mmc({ arrivalRate: given.baseRate, serviceRate: given.serviceRate, servers: 10 })
    .stationary()
    .at(12),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Flow up balances flow down across each boundary, so
// $\pi_j = \pi_{j-1}\,a/\min(j, 10)$ with $a = \lambda/\mu$. From ten upwards the terms are
// geometric and sum to $\pi_{10}/(1 - a/10)$, which fixes the constant. The answer is
// $\pi_0\,a^{12}/(10! \cdot 10^2)$.

// %% [markdown]
// **Exercise 2** (3 points). Write one step of Euler's method for the forward equations. `law[j]`
// is the probability of $j$ present, and nobody arrives in the last state. Return the law a time
// `h` later.

// %% nbgrader={"grade":false,"grade_id":"euler-step","locked":false,"schema_version":3,"solution":true}
function eulerStep(
  law: number[],
  lambda: number,
  mu: number,
  servers: number,
  h: number,
): number[] {
  // BEGIN SOLUTION
  const upwards = (j: number): number =>
    j < 0 || j + 1 === law.length
      ? 0
      : lambda * law[j] - Math.min(j + 1, servers) * mu * law[j + 1];
  return law.map((p, j) => p + h * (upwards(j - 1) - upwards(j)));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"euler-step-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => eulerStep([0.5, 0.5, 0], 1, 2, 1, 0.1),
  [0.55, 0.4, 0.05],
  "Each state loses to its neighbours, and gains from them.",
);
// BEGIN HIDDEN TESTS
markFunction(
  eulerStep,
  (law, lambda, mu, servers, h) => {
    const rates = ctmc({
      start: 0,
      transitions: (j) => [
        [j + 1, j + 1 < law.length ? lambda : 0],
        [j - 1, Math.min(j, servers) * mu],
      ],
    }).toMatrix();
    return law.map((p, j) => law.reduce((sum, q, i) => sum + h * q * rates[i][j], p));
  },
  [
    [[0.1, 0.2, 0.3, 0.15, 0.25], given.baseRate, given.serviceRate, 3, 0.5],
    [[0.3, 0.7], 2, 1, 4, 0.05],
    [[0.25, 0.25, 0.25, 0.25], 1, 3, 2, 0.02],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Work with the net flow across the boundary between $j$ and $j + 1$, which is
// $\lambda\pi_j - \min(j+1, S)\,\mu\,\pi_{j+1}$. Whatever one state loses its neighbour gains, so
// the law still sums to 1 and needs no rescaling.

// %% [markdown]
// **Exercise 3** (3 points). With unlimited servers, the mean number present obeys
// $m'(t) = \lambda(t) - \mu\,m(t)$. Once the start has been forgotten, by how many minutes does the
// peak of $m$ lag the peak of demand, and how high is it? Answer with the list `[lag, height]`.

// %% nbgrader={"grade":false,"grade_id":"lag-and-height","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const lagAndHeight = [
  Math.atan(omega / given.serviceRate) / omega,
  given.baseRate * (1 / given.serviceRate + given.swing / Math.hypot(given.serviceRate, omega)),
];
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"lag-and-height-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  lagAndHeight,
  ([lag, height]) => lag > 0 && lag < 180 && height > given.baseRate / given.serviceRate,
  "Try m(t) = A + B sin ω(t − lag).",
);
// BEGIN HIDDEN TESTS
{
  // Three values of a sinusoid, a quarter of a period apart, give its level, height and phase.
  const [a, b, c] = timeVaryingQueue({ ...desk, servers: Infinity })
    .periodicSteadyState(720, [0, 180, 360])
    .map((law) => law.mean());
  const [level, behind] = [(a + c) / 2, (c - a) / 2];
  markValue(
    lagAndHeight,
    [Math.atan2(behind, b - level) / omega, level + Math.hypot(behind, b - level)],
    { tolerance: 1e-3 },
  );
}
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Substituting $m = A + B \sin \omega(t - \ell)$ gives $A = \lambda/\mu$,
// $\tan \omega\ell = \omega/\mu$ and $B = \lambda\gamma/\sqrt{\mu^2 + \omega^2}$. When service is
// short beside the day, the lag is close to one mean service time. Any longer lag in a real queue
// is due to waiting.

// %% [markdown]
// **Exercise 4** (3 points). Find the fewest servers for which, at each of
// $t = 60, 120, \ldots, 720$, an arrival has at most a 20% chance of waiting. Answer with that
// number and the largest of the twelve chances, as `[servers, chance]`.
// `timeVaryingQueue({ ...desk, servers }).solve(times)` gives the laws.

// %% nbgrader={"grade":false,"grade_id":"fewest-servers","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
function staffFrom(servers: number): number[] {
  const times = Array.from({ length: 12 }, (_, hour) => 60 * (hour + 1));
  const laws = timeVaryingQueue({ ...desk, servers }).solve(times);
  const chance = Math.max(...laws.map((law) => law.probabilityOf((j) => j >= servers)));
  return chance <= 0.2 ? [servers, chance] : staffFrom(servers + 1);
}
const staffing = staffFrom(Math.ceil(given.baseRate / given.serviceRate));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"fewest-servers-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  staffing,
  ([servers, chance]) => Number.isInteger(servers) && chance > 0 && chance <= 0.2,
  "An arrival waits if it finds every server busy.",
);
// BEGIN HIDDEN TESTS
{
  // The start is forgotten long before the rush, so the periodic steady state serves as well.
  const worst = (servers: number): number =>
    Math.max(
      ...timeVaryingQueue({ ...desk, servers, resolution: 1 })
        .periodicSteadyState(720, [180, 240])
        .map((law) => 1 - law.probabilityOf((j) => j < servers)),
    );
  let servers = 24;
  while (worst(servers - 1) <= 0.2) servers--;
  markValue(staffing, [servers, worst(servers)], { tolerance: 1e-3 });
}
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Poisson arrivals see the law of the moment, so the chance of waiting at time $t$ is
// $\sum_{j \ge S} \pi_j(t)$. It falls with every added server, so count upwards until the worst
// hour passes. That hour is at or just after the peak of demand, and the staff it needs is far
// above $\lambda/\mu$.

// %% [markdown]
// **Exercise 5** (3 points). A single server works in whole periods. With the door open, one
// customer arrives with probability `lambda`, or one leaves (if any is present) with probability
// `mu`, never both. A shut door stops arrivals, and in the last state it is always shut. A period
// that starts with $n$ present earns `rewards[n]`, and `later[n]` is the best income from the next
// period on. Return the best income from this period on, for each $n$.

// %% nbgrader={"grade":false,"grade_id":"backward-step","locked":false,"schema_version":3,"solution":true}
function backwardStep(later: number[], rewards: number[], lambda: number, mu: number): number[] {
  // BEGIN SOLUTION
  return later.map((value, n) => {
    const shut = n > 0 ? value + mu * (later[n - 1] - value) : value;
    const gain = n + 1 < later.length ? lambda * (later[n + 1] - value) : 0;
    return rewards[n] + shut + Math.max(0, gain);
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"backward-step-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => backwardStep([0, 10, 4], [0, 5, 3], 0.2, 0.5),
  [2, 10, 10],
  "Work out open and shut for each n, and keep the larger.",
);
// BEGIN HIDDEN TESTS
markFunction(
  backwardStep,
  (later, rewards, lambda, mu) => {
    const states = later.map((_, n) => n);
    const policy = decisionProcess({
      states,
      periods: 1,
      actions: (n) => (n + 1 < later.length ? [0, lambda] : [0]),
      reward: (n) => rewards[n],
      transitions: (n, up) => [
        [n + 1, up],
        [Math.max(0, n - 1), mu],
        [n, 1 - up - mu],
      ],
      terminalReward: (n) => later[n],
    }).solve();
    return states.map((n) => policy.value(n));
  },
  [
    [[3, 9, 12, 11, 6], [0, 8, 8, 7, 6], given.baseRate, given.serviceRate],
    [[5, 1, 7], [1, 2, 3], 0.3, 0.6],
    [[1, 2], [0, 4], 0.5, 0.5],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Open and shut differ only by $\lambda\,[V(n+1) - V(n)]$, where $V$ is `later`. So
// take the value with the door shut, and add that gain where it is positive. The door is open
// exactly where one more customer is worth having.

// %% [markdown]
// **Exercise 6** (2 points). A manager staffs each hour by the steady-state formula for that hour's
// rate, and finds the longest waits in an hour that the formula called comfortable. Explain which
// hour that is likely to be, and why.

// %% [markdown] nbgrader={"grade":true,"grade_id":"why-late","locked":false,"points":2,"schema_version":3,"solution":true}
// It is an hour soon after the peak. The formula assumes that each hour starts in its own steady
// state, but a real hour inherits the queue of the one before. While arrivals are near or above
// what the servers can finish, a backlog builds, and it is largest when the rate has fallen back to
// that level. The manager sends staff home just then, so the backlog drains slowly, and those who
// arrive in the "comfortable" hour wait behind it.
