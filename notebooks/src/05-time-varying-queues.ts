// %% [markdown]
// # Queues that never settle
//
// Demand rises and falls through the day, and the queue is always chasing a rate that has already
// moved on. A steady-state formula cannot describe that. **How long is such a queue at each hour,
// and when should its door be shut?**
//
// We follow a report by Harry Spearing [1] and reconstruct its five figures from its text. In the
// first half you will learn to follow the whole distribution of a queue through time, by solving
// its *forward equations*. In the second you will learn to find the best decision for every moment,
// by working backwards from the end. The report closes with a conjecture about noisy demand, and so
// do we.

// %% tags=["parameters"]
const baseRate = 1; // λ, arrivals a minute on average
const swing = 0.5; // γ, from 0 to 1
const serviceRate = 0.4; // μ, for one server
const fewestServers = 3; // S; the figures also show S + 1 and S + 2
const chairs = 3; // L, places where waiting is free
const standingCost = 1; // c, for each period without a chair
const reward = 20; // d, for each service
const replications = 400;
const seed = 2018;

// %% [markdown]
// The model's values are the report's, or inferred from it. The first four steer Figures 2 and 3,
// and the chairs, the cost and the reward steer Figures 4 and 5. Our comments describe the values
// above. Figures and equations keep the report's numbers, even where we take them in another order.

// %%
import { ctmc, decisionProcess, Distribution, doorControl, exponential, mmc } from "queuebook";
import { mean, range, simulate, sum, sweep, timeVaryingQueue } from "queuebook";
import { barChart, layer, lineChart, panels, pointChart, stateDiagram, tex } from "queuebook/plot";
import { claim, claimsTable, claimTrend, figure, markdown, table } from "queuebook/notebook";

// %% jupyter={"source_hidden":true}
const titles = {
  t: "Time, t (minutes)",
  servers: "Servers, S",
  exact: "Exact",
  simulated: "Simulated",
  mean: "Mean number present",
  tail: "90% quantile of the number present",
  h: "Step, h (minutes)",
  error: "Error, summed over states",
  period: "Period, t",
  k: "Periods, k",
  income: "Expected income in five days",
  threshold: "Door shut at",
  sigma: "Size of the noise, σ",
  memory: "Memory of the noise (periods)",
};
const setting = `λ = ${baseRate}, γ = ${swing}, μ = ${serviceRate}`;
const doorSetting = `λ = 0.4, γ = 0.75, μ = 1/2.4, L = ${chairs}, c = ${standingCost} and d = ${reward}. During a service the arrival probability is capped at 1 − μ`;

// %% [markdown]
// ## The forward equations
//
// Customers arrive as a Poisson process whose rate $\lambda(t)$ changes with time. There are $S$
// servers, and service times are exponential with rate $\mu$. With $j$ customers present,
// $\min(j, S)$ servers are busy, so someone leaves at rate $\mu_j = \min(j, S)\,\mu$. This is
// called the M(t)/M/S queue. At any one moment it is an ordinary Markov chain, which moves up or
// down by one. A computer must stop somewhere, so we switch off arrivals in a last state.

// %%
const frozen = (lambda: number, mu: number, servers: number, last: number) =>
  ctmc<number>({
    start: 0,
    transitions: (j) => [
      [j + 1, j < last ? lambda : 0],
      [j - 1, Math.min(j, servers) * mu],
    ],
  });

// %% jupyter={"source_hidden":true}
const diagram = stateDiagram(frozen(1, 1, 3, 9), {
  include: (j) => j <= 4,
  edgeLabel: ({ from, to, rate }) => (to > from ? "λ(t)" : `${rate > 1 ? rate : ""}μ`),
});
await figure(diagram, {
  id: "number-present",
  caption: "The number present in the M(t)/M/S queue, with S = 3.",
  alt: "States 0 to 4 in a row. Arrows to the right have rate λ(t); arrows to the left have rates μ, 2μ, 3μ and 3μ.",
});

// %% [markdown]
// Write $\pi_j(t)$ for the probability of $j$ present at time $t$, and think of probability as a
// fluid that flows along the arrows. The net flow from $j$ up to $j + 1$ is
//
// $$F_j(t) = \lambda(t)\,\pi_j(t) - \mu_{j+1}\,\pi_{j+1}(t).$$
//
// In a short time $h$, state $j$ gains what flows in from below and loses what flows out above:
//
// $$\pi_j(t+h) \approx \pi_j(t) + h\,\big(F_{j-1}(t) - F_j(t)\big). \tag{1}$$
//
// As $h \to 0$ this becomes a system of differential equations, the *forward equations*. They are
// usually written with the *generator* $Q(t)$, the matrix that has the rate from $i$ to $j$ in row
// $i$ and column $j$, and a diagonal that makes each row sum to zero:
//
// $$\frac{d\pi}{dt} = \pi(t)\,Q(t). \tag{2}$$
//
// The simplest way to solve them, which the report uses, is to apply Equation 1 again and again
// with a small $h$. This is *Euler's method*. Here is one step of it, which changes the list `pi`
// in place.

// %%
type Queue = { arrivalRate: (t: number) => number; serviceRate: number; servers: number };
function step(queue: Queue, pi: number[], t: number, h: number): void {
  const lambda = queue.arrivalRate(t);
  for (let j = 0, below = 0; j < pi.length; j++) {
    const mu = Math.min(j + 1, queue.servers) * queue.serviceRate;
    const flow = j + 1 < pi.length ? lambda * pi[j] - mu * pi[j + 1] : 0;
    pi[j] += h * (below - flow);
    below = flow;
  }
}

// %% [markdown]
// Here `flow` is $F_j$ and `below` is $F_{j-1}$, and each is computed before its two states change.
// Whatever one state loses its neighbour gains, so the probabilities keep a total of 1. `euler`
// starts from an empty queue, repeats the step, and keeps a copy of the distribution at each of a
// list of times.

// %%
function euler(queue: Queue, times: number[], h = 0.05, last = 200): number[][] {
  const pi = range(0, last).map((j) => (j === 0 ? 1 : 0));
  let steps = 0;
  return times.map((time) => {
    for (; steps < Math.round(time / h); steps++) step(queue, pi, steps * h, h);
    return [...pi];
  });
}

// %% [markdown]
// Euler's method leaves two choices to us, the step and the last state, and gives no sign when
// either is wrong. The library's `timeVaryingQueue` makes both choices itself, for an error of at
// most $10^{-8}$. We will use it for the answers and keep Euler's method as a check.

// %% [markdown]
// ## Two tests
//
// A new program should first be tried where the answer is known. If the rate does not move, the
// distribution must settle to the steady state of the M/M/S queue. In that state every flow $F_j$
// is zero, so $\pi_{j+1} = \pi_j\lambda/\mu_{j+1}$. With $a = \lambda/\mu$ this gives
//
// $$\pi_j = \frac{a^j}{j!}\,\pi_0 \quad (j \le S), \qquad \pi_j = \frac{a^j}{S!\,S^{\,j-S}}\,\pi_0 \quad (j > S), \tag{8}$$
//
// where $\pi_0$ makes the total 1 (the report's Equation 7). The library's `mmc` evaluates these
// formulas.

// %%
const constant: Queue = { arrivalRate: () => 1, serviceRate: 2.5, servers: 3 };
const [byEuler] = euler(constant, [50]);
const [solved] = timeVaryingQueue(constant).solve([50]);
const formula = mmc({ ...constant, arrivalRate: 1 }).stationary();

// %% [markdown]
// All three methods should agree to every digit shown.

// %%
const settled = sweep({ j: range(0, 5) }, ({ j }) => ({
  Euler: byEuler[j],
  timeVaryingQueue: solved.at(j),
  Formula: formula.at(j),
}));
const atFifty = "The probability of j present at t = 50, for λ = 1, μ = 2.5 and S = 3.";
table(settled, { decimals: 6, caption: atFifty });

// %% [markdown]
// For the second test the rate moves. With $\lambda(t) = 10e^{-t}$, a crowd at first outruns three
// servers who can finish 7.5 customers in a unit of time, and then dries up. The queue should grow
// and then drain. We also simulate it, since the simulator takes the same rate function and knows
// nothing of the equations. `sampled` makes many runs, and notes the number present in each at the
// times that we name.

// %%
function sampled(queue: Queue, sampleTimes: number[], replications: number) {
  const service = exponential({ rate: queue.serviceRate });
  const nodes = [{ arrivals: { rate: queue.arrivalRate }, service, servers: queue.servers }];
  const until = { time: Math.max(...sampleTimes) };
  return simulate({ nodes }, { until, sampleTimes, replications, seed }).nodes[0].samples;
}

// %% [markdown]
// `course` is the exact counterpart. For each time it solves for the whole distribution, and keeps
// the mean and two *quantiles*. The 90% quantile, `tail`, is the level that the queue exceeds at
// that time in only one run in ten. The 10% quantile, `low`, is the level that it stays below as
// seldom.

// %%
function course(queue: Queue, times: number[]) {
  const solved = timeVaryingQueue(queue).solve(times);
  return solved.map((pi, i) => {
    return { t: times[i], mean: pi.mean(), low: pi.quantile(0.1), tail: pi.quantile(0.9) };
  });
}

// %%
const crowd: Queue = { ...constant, arrivalRate: (t) => 10 * Math.exp(-t) };
const crowdRows = [
  ...course(crowd, range(0, 5, 0.05)).map(({ t, mean }) => ({ t, exact: mean })),
  ...sampled(crowd, range(0.5, 5, 0.5), 2000).map((at) => ({ t: at.time, simulated: at.length })),
];

// %%
const meanAxes = { x: "t", y: ["exact", "simulated"], yTitle: titles.mean, titles };
await figure(lineChart(crowdRows, { ...meanAxes, xTitle: "Time, t" }), {
  id: "fig-01",
  caption: tex`Figure 1. The mean number present under $\lambda(t) = 10e^{-t}$: exact, and from 2,000 runs with 95\% intervals. The report gives no other parameters; we keep μ = 2.5 and S = 3.`,
  alt: "The mean rises from 0 to about 2.4 at time 0.7, then decays to almost 0 by time 5. Simulated points lie on the curve.",
});

// %% [markdown]
// The queue grows for a while after the arrival rate has dropped below 7.5, since a short queue
// leaves some of the servers idle. The simulated points lie on the curve, so both tests are passed.

// %% [markdown]
// ## A daily cycle
//
// The report's main example has a rate that swings about its mean once in every day of 720 minutes:
//
// $$\lambda(t) = \lambda\left(1 + \gamma \sin\frac{2\pi t}{720}\right).$$
//
// Its code has $\gamma = 0.5$, and its text has a peak rate of 1.5 against $3\mu = 1.2$, from which
// we infer $\lambda = 1$ and $\mu = 0.4$. So three servers can cope on average, but not at the
// peak.

// %%
const DAY = 720;
const wave = (base: number, gamma: number) => (t: number) =>
  base * (1 + gamma * Math.sin((2 * Math.PI * t) / DAY));
const daily = (servers: number): Queue => ({
  arrivalRate: wave(baseRate, swing),
  serviceRate,
  servers,
});

// %% [markdown]
// We follow five days with three sizes of staff. Look at the heights of the peaks, and at when they
// come.

// %%
const staff = { servers: range(fewestServers, fewestServers + 2) };
const fiveDays = sweep(staff, ({ servers }) => course(daily(servers), range(0, 5 * DAY, 6)));

// %%
const byStaff = { x: "t", series: "servers", xTicks: range(0, 5 * DAY, DAY), titles };
await figure(lineChart(fiveDays, { ...byStaff, y: "mean" }), {
  id: "fig-02",
  caption: `Figure 2. The mean number present over five days, from empty, with ${setting}.`,
  alt: "Three curves with one peak a day. The fewer the servers, the higher and later the peak.",
});

// %% [markdown]
// One server makes an enormous difference, because what matters is whether the rate ever passes
// $S\mu$. For as long as it does, the excess simply piles up. Customers remember the bad days more
// than the average ones, so Figure 3 shows the 90% quantile. It has the same shape.

// %%
await figure(lineChart(fiveDays, { ...byStaff, y: "tail" }), {
  id: "fig-03",
  caption: `Figure 3. The 90% quantile of the number present, with ${setting}.`,
  alt: "Three curves shaped like those of the mean, but higher.",
});

// %% [markdown]
// Demand peaks at $t = 180$. How much later does the queue peak, and how high? The table library
// polars can group the first day's rows by the number of servers and pick out the peaks. (This cell
// needs Node.)

// %%
import pl from "nodejs-polars";

const firstDay = pl.readRecords(fiveDays).filter(pl.col("t").lt(DAY)).groupBy("servers");
const peaks = firstDay.agg(
  pl.col("mean").max().alias("Highest mean"),
  pl.col("t").sortBy("mean").last().sub(180).alias("Its lag (minutes)"),
  pl.col("tail").max().alias("Highest 90% quantile"),
);
table(peaks.sort("servers"), { titles, digits: 3 });

// %% [markdown]
// With three servers the worst moment comes more than two hours after the rush. The queue goes on
// growing until the falling rate is back at $S\mu$. With five servers it follows demand within
// minutes.
//
// With four servers the highest quantile is about twice the highest mean. With three it is only one
// and a half times, because overload makes the queue long on nearly every day. The next figure
// shows this. Its shaded band holds the middle 80% of the distribution, and in the rush even its
// lower edge leaves the floor.
//
// We also simulate many days, and note the same quantiles of the simulated queues every half hour.
// They should trace the edges of the band.

// %%
const oneDay = course(daily(fewestServers), range(0, DAY, 10));
const days = sampled(daily(fewestServers), range(30, DAY, 30), replications);
const seen = days.flatMap((at) => [0.1, 0.9].map((p) => ({ t: at.time, level: at.quantile(p) })));
const means = days.map((at) => ({ t: at.time, level: at.length }));

// %%
const banded = { x: "t", y: "mean", band: ["low", "tail"], yTitle: "Number present", titles };
const bands = layer(
  lineChart(oneDay, { ...banded, label: "Exact" }),
  pointChart(means, { x: "t", y: "level", label: "Simulated mean" }),
  pointChart(seen, { x: "t", y: "level", label: "Simulated quantiles" }),
);

// %%
await figure(bands, {
  id: "simulation-bands",
  caption: `The exact mean and the band from the 10% to the 90% quantile, against ${replications} simulated days, with ${setting} and S = ${fewestServers}.`,
  alt: "A curve with a wide shaded band. Simulated means lie on the curve and simulated quantiles along the band's edges.",
});

// %% [markdown]
// ### What a steady-state formula would have said
//
// The usual short cut treats each moment as if it lasted for ever, and applies the M/M/S formula to
// the rate of that moment. That formula has an answer only while the rate is below $S\mu$.

// %%
function asIfSteady(servers: number, t: number): number | null {
  const arrivalRate = daily(servers).arrivalRate(t);
  if (arrivalRate >= servers * serviceRate) return null;
  return mmc({ arrivalRate, serviceRate, servers }).measures().length;
}
const shortCut = fiveDays
  .filter(({ servers, t }) => servers > fewestServers && t <= DAY)
  .map((row) => ({ ...row, Exact: row.mean, "Steady state": asIfSteady(row.servers, row.t) }));

// %% [markdown]
// To compare it with the truth we write a plain Vega-Lite chart, with a *facet*, or small panel,
// for each number of servers. Its `fold` turns the two columns into two lines.

// %%
const facets = {
  data: { values: shortCut },
  transform: [{ fold: ["Exact", "Steady state"], as: ["Method", "value"] }],
  mark: { type: "line", tooltip: true },
  encoding: {
    column: { field: "servers", title: titles.servers },
    x: { field: "t", type: "quantitative", title: titles.t },
    y: { field: "value", type: "quantitative", title: titles.mean },
    color: { field: "Method", legend: { orient: "top" } },
    strokeDash: { field: "Method" },
  },
};

// %%
await figure(facets, {
  id: "hour-by-hour",
  caption: `The true mean against the M/M/S formula applied to each moment, with ${setting}.`,
  alt: "With four servers the steady-state curve peaks earlier and higher than the true one. With five the two nearly coincide.",
});

// %% [markdown]
// With servers to spare the queue forgets quickly, and the short cut is good. Near saturation it is
// wrong twice. It puts the peak too early and too high, since a real queue has no time to grow so
// long. Then it declares the trouble over while the backlog is still being cleared. With three
// servers it gives no answer at all in the rush.

// %% [markdown]
// ### How small must Euler's step be?
//
// Equation 1 leaves a share $1 - h(\lambda + \mu_j)$ of each probability where it is. Once $h$
// passes $1/(\lambda + S\mu)$ that share is negative, and soon after that neighbouring states start
// to swing against each other, further at every step. So we expect an error in proportion to $h$,
// up to a cliff. We measure it on the report's day with three servers, taking the library's
// solution as the truth.

// %%
const atReport = { arrivalRate: wave(1, 0.5), serviceRate: 0.4 };
const report = (servers: number): Queue => ({ ...atReport, servers });
const hours = range(60, 360, 60);
const truth = timeVaryingQueue(report(3)).solve(hours);

// %% [markdown]
// For each step we take the largest error at any of six hours, summed over the states.

// %%
function eulerError({ h }: { h: number }) {
  const distance = (pi: number[], i: number) => sum(pi, (p, j) => Math.abs(p - truth[i].at(j)));
  const error = Math.max(...euler(report(3), hours, h).map(distance));
  return { error: error < 100 ? Number(error.toPrecision(3)) : Infinity };
}
const stepsPerHour = [2400, 1200, 600, 300, 200, 162, 154, 150, 120];
const stepErrors = sweep({ h: stepsPerHour.map((count) => 60 / count) }, eulerError);

// %%
const cliff = [{ x: 1 / 2.7, label: "1/(λ + Sμ) at the peak" }];
const logs = { xScale: "log", yScale: "log", points: true, titles } as const;
await figure(lineChart(stepErrors, { x: "h", y: "error", rules: cliff, ...logs }), {
  id: "euler-error",
  caption:
    "The largest hourly error of Euler's method in the first six hours, with λ = 1, γ = 0.5, μ = 0.4 and S = 3. An error above 100 is drawn as ∞.",
  alt: "On log axes the error rises along a straight line with the step, then leaps off the scale just past a step of 0.37.",
});

// %% [markdown]
// Short of the cliff, Euler's method is ample for a picture. Each further digit costs ten times the
// work, which is why the library uses a method whose error falls much faster than $h$.

// %% [markdown]
// ## When to shut the door
//
// The second half of the report adds a decision, in a new model in which $\lambda$ and $\mu$ are
// probabilities and have values of their own. Time now moves in whole periods, and there is one
// server. In each period a customer arrives with probability $\lambda(t)$, or the one in service
// finishes with probability $\mu$, or nothing happens. Each service earns $d$. There are $L$
// chairs, and everyone without a chair costs $c$ per period. So a period that starts with $n \ge 1$
// present earns, on average,
//
// $$r(n) = \mu d - c\,\max(0,\ n - L), \tag{9}$$
//
// and $r(0) = 0$. At the start of each period we may shut the door, so that nobody arrives. An open
// door risks paying for people who stand. A shut one risks an idle server later. A chain with such
// choices is a *Markov decision process*, and a rule for choosing is a *policy*.
//
// The report's example has $\lambda = 0.4$, $\gamma = 0.75$ and $\mu = 1/2.4$. Its model needs
// $\lambda(t) + \mu \le 1$, and at the height of the rush these values add up to 1.12. We make the
// smallest repair: while someone is in service, we cap the probability of an arrival at $1 - \mu$.
// The appendix tries other repairs.

// %%
const [arrival, mu, PERIODS] = [wave(0.4, 0.75), 1 / 2.4, 5 * DAY];
const prices = { chairs, standingCost, reward };
const earned = (n: number, p = prices) =>
  n > 0 ? mu * p.reward - p.standingCost * Math.max(0, n - p.chairs) : 0;

// %% [markdown]
// The report writes the moves of one period as two matrices, its numbers 10 and 11. With the door
// open, the rows for 0, 1 and 2 present begin
//
// $$\begin{pmatrix} 1 - \lambda(t) & \lambda(t) \\ \mu & 1 - \lambda(t) - \mu & \lambda(t) \\ & \mu & 1 - \lambda(t) - \mu & \lambda(t) \end{pmatrix}.$$
//
// A shut door has the same matrix with $\lambda(t) = 0$, so one function serves for both.

// %%
function moves(n: number, lambda: number): [next: number, probability: number][] {
  const down = n > 0 ? mu : 0;
  const up = Math.min(lambda, 1 - down);
  return [
    [n + 1, up],
    [n - 1, down],
    [n, 1 - down - up],
  ];
}

// %% [markdown]
// Let $V_t(n)$ be the most that we can expect to earn from period $t$ to the end, with $n$ present.
// After the last period it is zero. In any earlier period we earn $r(n)$, choose the better action,
// and then carry on as well as possible from wherever we land:
//
// $$V_t(n) = r(n) + \max_{\text{open, shut}} \sum_m p_t(n, m)\,V_{t+1}(m).$$
//
// Here $p_t(n, m)$ is the entry in row $n$ and column $m$ of the matrix for the chosen action. So
// from the values of one period, `stepBack` can find those of the period before. If opening gains
// nothing beyond rounding error, it shuts the door.

// %%
function stepBack(later: number[], lambda: number, p = prices) {
  const expected = (n: number, lambda: number) =>
    sum(moves(n, lambda), ([m, chance]) => (chance > 0 ? chance * later[m] : 0));
  return later.map((_, n) => {
    const [shut, open] = [expected(n, 0), n + 1 < later.length ? expected(n, lambda) : -Infinity];
    return { value: earned(n, p) + Math.max(shut, open), isShut: open <= shut + 1e-9 };
  });
}

// %% [markdown]
// Repeating this from the last period to the first is called *backward induction*. We need only a
// few states. A newcomer who finds $n$ present stands for about $(n - L)/\mu$ periods, at $c$ each,
// and earns $d$. So beyond about $L + \mu d/c$ nobody is worth admitting.

// %%
function bestPolicy(chance: (t: number) => number, p = prices) {
  const most = Math.ceil(p.chairs + (mu * p.reward) / p.standingCost) + 2;
  let later = range(0, most).map(() => 0);
  const plan: ReturnType<typeof stepBack>[] = [];
  for (let t = PERIODS - 1; t >= 0; t--) {
    plan.unshift(stepBack(later, chance(t), p));
    later = plan[0].map((state) => state.value);
  }
  return { plan, most, thresholds: plan.map((states) => states.findIndex((s) => s.isShut)) };
}

// %% [markdown]
// Nothing here forces the best policy to be a *threshold*, with the door open below some number and
// shut from there on. It turns out to be one in every period, as the appendix confirms, so a single
// curve describes it. Compare that curve with demand.

// %%
const best = bestPolicy(arrival);
const schedule = best.thresholds.map((threshold, t) => ({ t, chance: arrival(t), threshold }));
const byPeriod = { x: "t", xTitle: titles.period, xTicks: range(0, PERIODS, DAY) };
const demand = lineChart(schedule, { ...byPeriod, y: "chance", yTitle: "λ(t)", height: 60 });
const levels = { yTicks: range(0, Math.max(...best.thresholds)), step: true, height: 220, titles };
const door = lineChart(schedule, { ...byPeriod, y: "threshold", ...levels });

// %%
await figure(panels([demand, door], { shareX: true }), {
  id: "fig-05",
  caption: `Figure 5. The arrival probability, and the number present at which the door is shut, with ${doorSetting}.`,
  alt: "A sine wave above a staircase. The staircase is lowest, at 4, when the wave is highest. It repeats daily and drops to zero at the very end.",
});

// %% [markdown]
// When customers are plentiful there is no need to keep many standing, since another will be along
// soon. As the lull approaches it pays to hold some in reserve. In the last few periods the
// threshold collapses, because nobody admitted then would be served in time.
//
// What does this policy earn? The library has the model ready-made as `doorControl`, which also
// carries a policy forwards from an empty shop and gives the income of each period.

// %%
const model = { arrivalProbability: arrival, serviceProbability: mu, periods: PERIODS };
const shop = doorControl({ ...model, ...prices, reading: "capped" });
const { income } = shop.solve();

// %% [markdown]
// The report's code plots something slightly different: the value $V$ of the last $k$ periods,
// starting just below the threshold, and with the day's demand in reverse order (the appendix
// explains why). We draw both. They should be close, since a sine wave looks much the same in
// reverse and the start soon stops mattering.

// %%
const backwards = (t: number) => arrival(PERIODS - t);
const asCoded = bestPolicy(backwards);
const fromThreshold = (t: number) => asCoded.plan[t][Math.max(asCoded.thresholds[t] - 1, 0)].value;
const takings = sweep({ k: range(30, PERIODS, 30) }, ({ k }) => ({
  "The first k periods, from empty": sum(income.slice(0, k)),
  "The last k, as in the report": fromThreshold(PERIODS - k),
}));

// %%
const spans = ["The first k periods, from empty", "The last k, as in the report"];
await figure(lineChart(takings, { x: "k", y: spans, yTitle: "Expected income", titles }), {
  id: "fig-04",
  caption: `Figure 4. Cumulative income under the optimal policy, with ${doorSetting}.`,
  alt: "Two nearly equal curves climb over five days, steeply in each rush and slowly in each lull.",
});

// %% [markdown]
// The two curves can hardly be told apart. Income ripples with demand: the server is nearly always
// busy in the rush and often idle in the lull. But is the timetable worth the trouble? A fixed sign
// on the door would be simpler. `evaluate` prices any such threshold.

// %%
const optimum = best.plan[0][0].value;
const fixed = sweep({ threshold: range(1, best.most) }, (p) => ({
  income: shop.evaluate(p.threshold).value,
}));

// %%
const ceiling = [{ y: optimum, label: "Optimal policy" }];
await figure(barChart(fixed, { x: "threshold", y: "income", rules: ceiling, titles }), {
  id: "fixed-thresholds",
  caption: `Income with one threshold all day, against the optimal policy, with ${doorSetting}.`,
  alt: "Bars rise to just under the line of the optimal policy and then fall away as the threshold grows.",
});

// %%
const bestFixed = Math.max(...fixed.map((row) => row.income));
markdown(`The optimal policy earns **${optimum.toFixed(0)}**, and the best fixed threshold **${bestFixed.toFixed(0)}**.
Never shutting the door earns **${shop.evaluate(Infinity).value.toFixed(0).replace("-", "−")}**.`);

// %% [markdown]
// Having a door is what matters. Without one, each rush leaves dozens standing for hours. The best
// fixed threshold comes within one per cent of the optimum, and the timetable earns only that last
// sliver.

// %% [markdown]
// ## Does noise call for a longer queue?
//
// Under "Further Work" the report suggests adding noise to the arrival probability:
//
// $$\lambda(t) = \lambda\left(1 + \gamma \sin\frac{2\pi t}{720} + \sigma Z_t\right),$$
//
// where $Z_t$ is normal. Its author expects the threshold to rise with $\sigma$, because an
// uncertain supply of customers should call for a larger reserve. To test that we must say how long
// the noise lasts.
//
// Suppose first that it is drawn afresh in each period. A trial whose probability is itself random
// is just a trial with the average probability. So as long as the transition probabilities are
// linear in $\lambda$, such noise changes nothing.
//
// Our cap is not linear. It would cut off the upward half of the noise in the rush, and so mix a
// change in demand into the experiment. For this section we therefore repair the model in another
// way: an arrival and a service are independent, and may both happen in one period.
//
// If the noise *persists*, a slack period warns of more to come, and we must make the noise part of
// the state. Let $Z$ be $-\sqrt3$, $0$ or $\sqrt3$ with probabilities $\tfrac16$, $\tfrac23$ and
// $\tfrac16$, which has the same mean and variance as the normal. The doorkeeper can see it, and it
// is drawn afresh once in `memory` periods on average. To keep $\lambda$ between 0 and 1 we trim
// the noise equally on both sides, so that its mean stays zero. At the larger values of $\sigma$
// this trims a good deal, above all in the lull.

// %%
const noise = [-Math.sqrt(3), 0, Math.sqrt(3)];
const shares = [1 / 6, 2 / 3, 1 / 6];
function noisy(t: number, sigma: number, z: number): number {
  const room = 0.99 * Math.min(arrival(t), 1 - arrival(t));
  return arrival(t) + Math.max(-room, Math.min(room, 0.4 * sigma * noise[z]));
}

// %% [markdown]
// From one period to the next the noise stays as it is, except when it is drawn afresh.

// %%
const drift = (z: number, next: number, memory: number) =>
  shares[next] / memory + (next === z ? 1 - 1 / memory : 0);
const reportPrices = { chairs: 3, standingCost: 1, reward: 20 };

// %% [markdown]
// A state is now a pair: the number present $n$, and the level $z$ of the noise. The two move
// independently.

// %%
function noisyMoves([n, z]: number[], lambda: number, memory: number) {
  const ends = n > 0 ? mu : 0;
  const [up, down] = [lambda * (1 - ends), ends * (1 - lambda)];
  const next: [number[], number][] = [];
  for (const to of [0, 1, 2]) {
    const p = drift(z, to, memory);
    next.push([[n + 1, to], p * up], [[n - 1, to], p * down], [[n, to], p * (1 - up - down)]);
  }
  return next;
}

// %% [markdown]
// The library's `decisionProcess` does backward induction for any states, actions and rewards, so
// we need not write it again. We average its threshold over the day and over the noise. The horizon
// is a little over a day, so that the day we measure is clear of the ending.

// %%
function meanThreshold(sigma: number, memory: number, most = 12): number {
  const policy = decisionProcess({
    states: range(0, most).flatMap((n) => noise.map((_, z) => [n, z])),
    periods: DAY + 120,
    actions: ([n]) => (n < most ? ["shut", "open"] : ["shut"]),
    reward: ([n]) => earned(n, reportPrices),
    transitions: ([n, z], door, t) =>
      noisyMoves([n, z], door === "open" ? noisy(t, sigma, z) : 0, memory),
  }).solve();
  const shut = (t: number, z: number) =>
    range(0, most).findIndex((n) => policy.action([n, z], t) === "shut");
  return mean(range(0, DAY - 1), (t) => sum(shares.map((share, z) => share * shut(t, z))));
}

// %% [markdown]
// If the conjecture holds, a line will climb from left to right.

// %%
const noiseRows = sweep({ memory: [1, 10, 100], sigma: range(0, 0.5, 0.125) }, (p) => ({
  threshold: meanThreshold(p.sigma, p.memory),
}));

// %%
const meanLevel = { y: "threshold", yTitle: "Mean threshold over a day", yDomain: [5, 5.7] };
const byMemory = { x: "sigma", series: "memory", points: true, titles };
await figure(lineChart(noiseRows, { ...byMemory, ...meanLevel }), {
  id: "noisy-arrivals",
  caption:
    "The optimal threshold, averaged over a day and over the noise, with independent arrivals and services. The noise has three levels, is seen, and is trimmed to keep probabilities valid. λ = 0.4, γ = 0.75, μ = 1/2.4, L = 3, c = 1 and d = 20. A memory of 1 means fresh noise in every period.",
  alt: "The line for fresh noise is flat. The lines for persistent noise rise with σ, the more so for the longer memory.",
});

// %% [markdown]
// At these prices the report's instinct is right, provided that the noise persists. A reserve
// protects against a *run* of empty periods, and only persistence makes such runs more likely. With
// our trimmed noise the effect is only a fraction of a customer. Noise that persists but cannot be
// seen is a harder problem, which we leave open.

// %% [markdown]
// ## The answer
//
// A queue under changing demand lags behind that demand, by minutes when there are servers to spare
// and by hours when there are not. The forward equations show this, while the steady-state formula
// is safe only far from saturation. The door should be shut at a short queue in the rush and at a
// longer one in the lull, although one fixed threshold does nearly as well.

// %% [markdown]
// ## Appendix: the source, claim by claim
//
// Here we test what the report states, at its own parameters. We worked from text extracted from a
// PDF, without the pictures, so a small slip in a formula or a listing may be the extraction's. We
// make no claim about two such slips. As we have it, Appendix B multiplies $Q$ by a column vector,
// where a transpose mark may have been lost; Appendix C, which makes the figures, has the right
// order. And Appendix F assigns the open door's rewards twice, where its comments show that the
// second line is meant for the shut door.
//
// ### The queue over time

// %% jupyter={"source_hidden":true}
const twoWays = ["Euler's method", "timeVaryingQueue"];
const meanOf = (pi: number[]) => sum(pi.map((p, j) => p * j));
const closely = timeVaryingQueue({ ...crowd, tolerance: 1e-12 });
const [before, now, after] = closely.solve([0.9999, 1, 1.0001]);
const Q = frozen(crowd.arrivalRate(1), 2.5, 3, 40).toMatrix();
claim({
  id: "forward-equations",
  where: "Equations 1 to 6",
  statement: "The slope of π(t) is π(t) times the transition rate matrix.",
  stated: range(0, 4).map((j) => now.mean((i) => Q[i][j])),
  impliedBy: "those equations",
  computed: range(0, 4).map((j) => (after.at(j) - before.at(j)) / 0.0002),
  tolerance: { absolute: 1e-6 },
  methods: ["the slope of timeVaryingQueue's solution"],
});
claim({
  id: "first-probabilities",
  where: "§1.1, Equation 7",
  statement: "For λ = 1, μ = 2.5 and S = 3, the limits of π₀, π₁ and π₂.",
  stated: ["0.6701", "0.2680", "0.0536"],
  computed: byEuler.slice(0, 3),
  secondMethod: range(0, 2).map((j) => formula.at(j)),
  methods: ["Euler's method", "mmc"],
});
claim({
  id: "equation-8",
  kind: "misprint",
  where: "Equation 8",
  statement: "For j > S the denominator of πⱼ is j! times j to the power n − s.",
  stated: (formula.at(0) * 0.4 ** 4) / (24 * 4),
  impliedBy: "that formula",
  computed: byEuler[4],
  secondMethod: formula.at(4),
  methods: ["Euler's method", "mmc"],
  evidence: "The values are π₄, reading n as j. The report's numbers do not use this case.",
  correction: "The denominator is S! times S to the power j − S.",
});
claimTrend({
  id: "rise-and-fall",
  where: "§1.1, Figure 1",
  statement: "Under λ(t) = 10 exp(−t) the mean first rises and then falls away.",
  peaks: { t: [0.25, 0.5, 1, 2, 4, 8] },
  computed: ({ t }) => meanOf(euler(crowd, [t], 0.0005, 30)[0]),
  secondMethod: ({ t }) => timeVaryingQueue(crowd).solve([t])[0].mean(),
  tolerance: 0.01,
  methods: twoWays,
});

// %% [markdown]
// The report's code gives a quantile as a position in a MATLAB array, where position 1 is the empty
// queue. So we add 1 to ours. We also take the peaks of the first day, and round the means to whole
// numbers, as one would in reading them from a plot. These choices are our reconstruction of how
// its numbers arose, and under them those numbers agree with ours.

// %% jupyter={"source_hidden":true}
const rush = range(170, 370, 2);
const summarise = (days: Distribution[]) => {
  const means = days.map((pi) => pi.mean());
  const top = Math.max(...means);
  const tail = 1 + Math.max(...days.map((pi) => pi.quantile(0.9)));
  return { mean: top, at: rush[means.indexOf(top)], tail };
};
const ours = [3, 4, 5].map((S) =>
  summarise(euler(report(S), rush).map((pi) => Distribution.ofCounts(pi))),
);
const theirs = [3, 4, 5].map((S) => summarise(timeVaryingQueue(report(S)).solve(rush)));
const both = <Value>(of: (peaks: typeof ours) => Value) => ({
  computed: of(ours),
  secondMethod: of(theirs),
  methods: twoWays,
  tolerance: 1e-3,
});
const alongS = (name: "mean" | "at") => ({
  falls: { S: [3, 4, 5] },
  ...both((peaks) => (p: Record<string, number>) => peaks[p.S - 3][name]),
});
claimTrend({
  id: "more-servers",
  where: "§1.2, Figure 2",
  statement: "More servers give a shorter queue.",
  ...alongS("mean"),
});
claimTrend({
  id: "lag",
  where: "§1.2, Figure 2",
  statement: "With more servers the peak of the queue comes sooner.",
  ...alongS("at"),
});
claim({
  id: "quantile-peaks",
  where: "Abstract, §1.3",
  statement: "With three servers the 90% quantile peaks at 97.",
  stated: 97,
  ...both((peaks) => peaks[0].tail),
});
claim({
  id: "peak-ratios",
  where: "§1.3",
  statement:
    "With four servers the quantile peaks at 25. From four to three it grows by a factor of 3.9, and the mean by 5.8.",
  stated: ["25", "3.9", "5.8"],
  evidence: `Counted from 0 and unrounded, the peak is ${theirs[1].tail - 1} and the mean grows by ${(theirs[0].mean / theirs[1].mean).toFixed(2)}.`,
  ...both(([three, four]) => [
    four.tail,
    three.tail / four.tail,
    Math.round(three.mean) / Math.round(four.mean),
  ]),
});
const grows = (peaks: typeof ours, few: number, many: number) => [
  peaks[few - 3].mean / peaks[many - 3].mean,
  peaks[few - 3].tail / peaks[many - 3].tail,
];
const meanWins = (peaks: typeof ours, few: number, many: number) =>
  grows(peaks, few, many)[0] > grows(peaks, few, many)[1];
claim({
  id: "mean-more-sensitive",
  where: "Abstract, §1.3",
  statement:
    "Servers affect the mean more than the tail, between S = 3 and 4 and between S = 3 and 5.",
  stated: true,
  ...both((peaks) => [meanWins(peaks, 3, 4), meanWins(peaks, 3, 5)]),
});
const [ofMean, ofPosition] = grows(theirs, 4, 5).map((factor) => factor.toFixed(2));
const ofTail = ((theirs[1].tail - 1) / (theirs[2].tail - 1)).toFixed(2);
claim({
  id: "four-and-five",
  kind: "error",
  where: "§1.3",
  statement: "S = 4 against S = 5 is similar, which we read as the mean again changing more.",
  stated: true,
  ...both((peaks) => meanWins(peaks, 4, 5)),
  evidence: `The mean grows by ${ofMean} and the quantile by ${ofTail}, or by ${ofPosition} as a position.`,
  correction: "Here the two grow almost equally, and the quantile slightly more.",
});

// %% [markdown]
// ### The door
//
// The report assumes that $\lambda(t) + \mu < 1$, and calls arrivals and services both independent
// and mutually exclusive. `doorControl` can read the model in three ways: with the matrix as
// `"printed"`, even where an entry is negative; `"capped"`, as above; or with `"independent"`
// events that may both happen in a period. The text also suggests that the customer in service
// needs no chair, which amounts to one chair more.

// %% jupyter={"source_hidden":true}
const ready = (reading: "printed" | "capped" | "independent", more = {}) =>
  doorControl({ ...model, ...reportPrices, reading, ...more }).solve();
const readings = {
  Printed: ready("printed"),
  Capped: ready("capped"),
  Independent: ready("independent"),
  "Printed, a chair more": ready("printed", { chairs: 4 }),
};
const fourDays = (thresholds: number[]) => thresholds.slice(0, 4 * DAY);
table(
  Object.entries(readings).map(([Reading, { value, thresholds }]) => ({
    Reading,
    Income: value,
    "Lowest threshold": Math.min(...fourDays(thresholds)),
    "Highest threshold": Math.max(...thresholds),
  })),
  { caption: "Four readings of the model. Thresholds leave out the last day." },
);

// %% jupyter={"source_hidden":true}
const capped = bestPolicy(arrival, reportPrices);
const byDoor = ["our backward induction", "doorControl"];
claim({
  id: "probabilities-sum",
  kind: "error",
  where: "§2.1, §2.4",
  statement: "λ(t) + μ < 1 at all times.",
  stated: true,
  computed: range(0, DAY).every((t) => arrival(t) + mu < 1),
  secondMethod: 0.4 * (1 + 0.75) + 1 / 2.4 < 1,
  methods: ["trying each period", "the peak of the sine"],
  correction:
    "With the parameters of §2.4 the sum reaches 1.117, so matrix 10 has a negative entry in the rush.",
});
claim({
  id: "threshold-policy",
  where: "§2",
  statement: "The optimal policy is a queue length at which the door is shut.",
  stated: true,
  computed: capped.plan.map((states, t) =>
    states.slice(capped.thresholds[t]).every((s) => s.isShut),
  ),
  methods: ["our backward induction, period by period"],
});
const follows = (test: (thresholds: number[]) => number | boolean) => ({
  computed: test(capped.thresholds),
  secondMethod: test(readings.Capped.thresholds),
  methods: byDoor,
});
claim({
  id: "never-below-four",
  where: "§2.4",
  statement: "The optimal threshold never dips below 4.",
  stated: 4,
  ...follows((all) => Math.min(...fourDays(all))),
  evidence:
    "We leave out the last day. This holds under two of the four readings in the table, ours among them.",
});
claim({
  id: "policy-follows-demand",
  where: "§2.4, Figure 5",
  statement: "The threshold is lower when the arrival rate is higher.",
  stated: true,
  ...follows((all) => all[180] < all[360] && all[360] < all[540]),
});
claim({
  id: "same-every-day",
  where: "§2.4",
  statement: "The policy is the same every day.",
  stated: true,
  ...follows((all) => all.slice(0, -60).every((x, t) => x === all[t % DAY])),
  evidence: "We leave out the last 60 periods.",
});

// %% [markdown]
// Appendix G counts periods from the end, as backward induction must, but reads $\lambda$ at that
// same count. So it finds the best policy for a day that runs backwards. A sine wave looks much the
// same in reverse, which keeps the difference small. In the figure both policies are drawn against
// the time at which they read $\lambda$. The true one prepares for a change in demand a little
// before it comes, and the other a little after.

// %% jupyter={"source_hidden":true}
const reindexed = (thresholds: number[]) => range(DAY, 2 * DAY).map((t) => thresholds[PERIODS - t]);
const forwardDay = capped.thresholds.slice(DAY, 2 * DAY + 1);
const backwardDay = reindexed(bestPolicy(backwards, reportPrices).thresholds);
const clocks = forwardDay.map((threshold, period) => ({
  period,
  "Clock forwards": threshold,
  "Clock of Appendix G": backwardDay[period],
}));
const twoClocks = { y: ["Clock forwards", "Clock of Appendix G"], yTitle: titles.threshold };
await figure(
  lineChart(clocks, { x: "period", ...twoClocks, yDomain: [3, 10], step: true, titles }),
  {
    id: "appendix-thresholds",
    caption:
      "One day's thresholds under the capped reading, with the clock running each way. λ = 0.4, γ = 0.75, μ = 1/2.4, L = 3, c = 1 and d = 20.",
    alt: "Two nearly equal staircases, one slightly to the right of the other.",
  },
);

// %% jupyter={"source_hidden":true}
const printedBackwards = reindexed(ready("printed", { arrivalProbability: backwards }).thresholds);
const differing = (day: number[], truth: number[]) =>
  day.filter((threshold, t) => threshold !== truth[t]).length;
claim({
  id: "appendix-g",
  kind: "error",
  where: "Appendix G",
  statement: "The code finds the optimal policy for the arrival rate λ(t).",
  stated: true,
  computed: differing(backwardDay, forwardDay) === 0,
  secondMethod: differing(printedBackwards, readings.Printed.thresholds.slice(DAY)) === 0,
  methods: ["our backward induction, capped", "doorControl, as printed"],
  evidence: `The thresholds differ in ${differing(backwardDay, forwardDay)} periods of a day, by at most ${Math.max(...forwardDay.map((threshold, t) => Math.abs(threshold - backwardDay[t])))}.`,
  correction:
    "With k periods left, the arrival probability is λ(T − k) and not λ(k). The shape of the policy is not affected.",
});

// %% [markdown]
// ### Noise
//
// If every arrival probability is capped at $1 - \mu$, even fresh noise moves the threshold the way
// that the report expects. The cap trims the busy periods and leaves the slack ones, so noise
// lowers the demand, and lower demand calls for a larger reserve. This is not the model of the
// figure on noise, so compare the rows only with one another.

// %% jupyter={"source_hidden":true}
const cappedNoise = sweep({ sigma: [0, 0.25, 0.5] }, ({ sigma }) => {
  const chance = (t: number) =>
    sum(shares.map((share, z) => share * Math.min(noisy(t, sigma, z), 1 - mu)));
  return { "Mean threshold": mean(bestPolicy(chance, reportPrices).thresholds.slice(0, DAY)) };
});
const unseen = "Fresh noise that is not seen, with every arrival probability capped at 1 − μ.";
table(cappedNoise, { titles, decimals: 3, caption: unseen });

// %% jupyter={"source_hidden":true}
claimTrend({
  id: "conjecture-persistent",
  kind: "observation",
  where: "Our test of §3",
  statement:
    "With independent events, noise that is seen and persists raises the threshold as σ grows, as the report expects.",
  rises: { sigma: range(0, 0.5, 0.125) },
  at: { memory: [10, 100] },
  computed: (p) =>
    noiseRows.filter((row) => row.sigma === p.sigma && row.memory === p.memory)[0].threshold,
  methods: ["our decision process"],
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// Customers arrive at a help desk at rate $\lambda(t) = \lambda\,(1 + \gamma \sin \omega t)$ a
// minute, where $\omega = 2\pi/720$. Each server finishes at rate $\mu$, the room is unlimited, and
// the desk is empty at $t = 0$. Your $\lambda$, $\gamma$ and $\mu$ are `given.baseRate`,
// `given.swing` and `given.serviceRate`. Give numbers to four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  baseRate: { value: 0.5, between: [0.4, 0.7], step: 0.005 },
  swing: { value: 0.6, between: [0.3, 0.9], step: 0.01 },
  serviceRate: { value: 0.1, between: [0.08, 0.12], step: 0.001 },
});
const omega = (2 * Math.PI) / 720;
const deskRate = (t: number) => given.baseRate * (1 + given.swing * Math.sin(omega * t));

// %% [markdown]
// **Exercise 1** (3 points). With unlimited servers, the mean number present obeys
// $m'(t) = \lambda(t) - \mu\,m(t)$. Once the start has been forgotten, by how many minutes does the
// peak of $m$ lag the peak of demand, and how high is it? Try a solution of the form
// $A + B\sin\omega(t - \ell)$, and answer with the list `[lag, height]`.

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
  "Match the constants, the sines and the cosines on the two sides.",
);
// BEGIN HIDDEN TESTS
// Three values of a sinusoid, a quarter of a period apart, give its level, height and phase.
const desk = { arrivalRate: deskRate, serviceRate: given.serviceRate };
const [early, middle, late] = timeVaryingQueue({ ...desk, servers: Infinity })
  .periodicSteadyState(720, [0, 180, 360])
  .map((pi) => pi.mean());
const [level, behind] = [(early + late) / 2, (late - early) / 2];
markValue(
  lagAndHeight,
  [Math.atan2(behind, middle - level) / omega, level + Math.hypot(behind, middle - level)],
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Substituting $m = A + B \sin \omega(t - \ell)$ gives $A = \lambda/\mu$,
// $\tan \omega\ell = \omega/\mu$ and $B = \lambda\gamma/\sqrt{\mu^2 + \omega^2}$. When service is
// short beside the day, the lag is close to one mean service time. Any longer lag in a real queue
// is due to waiting.

// %% [markdown]
// **Exercise 2** (3 points). Now the servers can finish only $\lambda$ customers a minute in all.
// Treat the customers as a fluid, with no randomness: the backlog grows at the arrival rate less
// $\lambda$. How large does it get, and at what time is it gone again? Answer with
// `[largest, time]`.

// %% nbgrader={"grade":false,"grade_id":"fluid-backlog","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const fluid = [(2 * given.baseRate * given.swing) / omega, 720];
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"fluid-backlog-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  fluid,
  ([largest, time]) => largest > 0 && time > 360,
  "Integrate the excess of the arrival rate over λ.",
);
// BEGIN HIDDEN TESTS
let piled = 0;
const backlog = Array.from(
  { length: 800 },
  (_, t) => (piled += deskRate(t + 0.5) - given.baseRate),
);
markValue(fluid, [Math.max(...backlog), 1 + backlog.findIndex((size) => size < 1e-9)], {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The backlog is
// $\int_0^t \lambda\gamma \sin \omega u\,du = \lambda\gamma(1 - \cos \omega t)/\omega$. It is
// largest at $t = 360$, three hours after the peak of demand, and takes the whole of the quiet half
// of the day to clear.

// %% [markdown]
// **Exercise 3** (3 points). Find the fewest servers for which, at each of
// $t = 60, 120, \ldots, 720$, an arrival has at most a 20% chance of waiting. Answer with that
// number and the largest of the twelve chances, as `[servers, chance]`. For a given number of
// servers, `distributions` gives the twelve distributions of the number present. An arrival at time
// $t$ sees the distribution of that time, and `pi.probabilityOf((j) => j >= 3)` is the chance of
// three or more.

// %%
const distributions = (servers: number) =>
  timeVaryingQueue({ arrivalRate: deskRate, serviceRate: given.serviceRate, servers }).solve(
    range(60, 720, 60),
  );

// %% nbgrader={"grade":false,"grade_id":"fewest-servers","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
function staffFrom(servers: number): number[] {
  const chance = Math.max(
    ...distributions(servers).map((pi) => pi.probabilityOf((j) => j >= servers)),
  );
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
// The start is forgotten long before the rush, so the periodic steady state serves as well.
const worst = (servers: number) =>
  Math.max(
    ...timeVaryingQueue({ ...desk, servers, resolution: 1 })
      .periodicSteadyState(720, [180, 240])
      .map((pi) => 1 - pi.probabilityOf((j) => j < servers)),
  );
let enough = 24;
while (worst(enough - 1) <= 0.2) enough--;
markValue(staffing, [enough, worst(enough)], { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Poisson arrivals see the distribution of the moment, so the chance of waiting at time
// $t$ is $\sum_{j \ge S} \pi_j(t)$. It falls with every added server, so count upwards until the
// worst hour passes.

// %% [markdown]
// **Exercise 4** (3 points). A single server works in whole periods. In each, one customer arrives
// with probability `lambda`, unless $n$ is already `later.length - 1`, or one leaves, never both.
// In each period you choose the server's speed: a customer in service leaves with probability
// `slow`, or with probability `fast` if you pay `fee`. A period that starts with $n$ present costs
// $n$. Given the least expected costs `later[n]` from the next period on, return the least expected
// costs from this period on.

// %% nbgrader={"grade":false,"grade_id":"choose-the-speed","locked":false,"schema_version":3,"solution":true}
function speedStep(
  later: number[],
  lambda: number,
  slow: number,
  fast: number,
  fee: number,
): number[] {
  // BEGIN SOLUTION
  return later.map((cost, n) => {
    const up = n + 1 < later.length ? lambda * (later[n + 1] - cost) : 0;
    const down = n > 0 ? later[n - 1] - cost : 0;
    return n + cost + up + Math.min(slow * down, fast * down + fee);
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"choose-the-speed-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => speedStep([0, 2, 12], 0.2, 0.1, 0.5, 1),
  [0.4, 4.8, 10],
  "Work out both speeds for each n, and keep the smaller cost.",
);
// BEGIN HIDDEN TESTS
function byProcess(later: number[], lambda: number, slow: number, fast: number, fee: number) {
  const states = later.map((_, n) => n);
  const policy = decisionProcess({
    states,
    periods: 1,
    actions: [slow, fast],
    reward: (n, speed) => -n - (speed === fast ? fee : 0),
    transitions: (n, speed) => [
      [Math.min(n + 1, later.length - 1), lambda],
      [Math.max(n - 1, 0), speed],
      [n, 1 - lambda - speed],
    ],
    terminalReward: (n) => -later[n],
  }).solve();
  return states.map((n) => -policy.value(n));
}
markFunction(speedStep, byProcess, [
  [[3, 4, 9, 20, 22], given.baseRate, given.serviceRate, 0.25, 0.7],
  [[5, 1, 7], 0.3, 0.2, 0.6, 0.1],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The two speeds differ only in the fee and in the chance of stepping down. So the fast
// server is worth paying for exactly when the extra chance of a departure, times the saving from
// having one customer fewer, exceeds the fee.

// %% [markdown]
// **Exercise 5** (2 points). A manager adds up a day's arrivals, finds that the servers could
// finish 20% more than that in a day, and concludes that no queue will last long. Give an example
// of a day for which this is badly wrong, and say what number the manager should have looked at
// instead.

// %% [markdown] nbgrader={"grade":true,"grade_id":"daily-average","locked":false,"points":2,"schema_version":3,"solution":true}
// Let nearly all the day's customers come in the first hour. The servers then need most of the day
// to clear them, and waits are hours long, although the daily load is only 83% (1 point). What
// matters is the excess of arrivals over capacity, added up over each stretch of time in which the
// rate is above capacity. That is the backlog, and dividing it by the capacity gives the longest
// wait (1 point).

// %% [markdown]
// ## References
//
// 1. H. Spearing. *Application of Continuous and Discrete Markov Chains in M(t)/M/S queueing.*
//    STOR-i MRes report, Lancaster University, March 2018.
