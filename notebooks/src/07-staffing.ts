// %% [markdown]
// # From a file of arrivals to a staffing plan
//
// You have a log of calls, visits or orders. How many people should be on duty, and when, so that
// most customers hardly wait?
//
// The other notebooks start from made-up rates. This one starts from real data: every trip taken
// with Bay Area Bike Share in September 2014 (from the R package bikeshare14, CC0). Imagine each
// trip as a ride that needs a driver. We shall estimate the demand, staff it as the usual
// calculators do, and watch that plan fail after each rush hour. Then we mend it with about the same
// number of hours, and try it on days it has never seen, where it meets a harder problem.
//
// To study your own data, change `file`. A relative path starts from this notebook's folder. The
// figures and numbers will follow your file, though our remarks on them stay with the bicycles. For the
// plan without the essay, run `queuebook staff FILE`. Times are in minutes unless named otherwise.

// %% tags=["parameters"]
const file = "../data/inputs/bike-trips.csv";
const reading = {}; // for an unclear file, such as { time: "Arrived", dateOrder: "day-first" }
const serviceTime = 0; // the mean; 0 takes it from the file
const patience = 0; // the mean time before one who waits gives up; 0 if nobody does
const target = 0.8; // the share to be served in time
const withinSeconds = 20; // the longest wait that is in time
const interval = 30; // how often the staffing may change
const seed = 1;

// %%
import { estimateDemand, fitServiceTimes, holdOut, readArrivals } from "queuebook";
import { erlangPlan, erlangStaff, evaluatePlan, scaleDemand, timeVaryingPlan } from "queuebook";
import { ctmc, mmc, replayPlan, simulatePlan, timeVaryingQueue } from "queuebook";
import type { DemandGroup, DemandInterval, PlannedInterval, StaffingDay } from "queuebook";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";
import { layer, lineChart, pointChart, stateDiagram } from "queuebook/plot";

// %% [markdown]
// A few helpers keep the later cells short. A plan has one value for each interval, and `steps` turns
// a list of intervals into the corners of a staircase, with a break wherever the door is shut.

// %%
const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
const clock = (minute: number): string => new Date(minute * 60_000).toISOString().slice(11, 16);
const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
const overDay = { x: "minute", xTitle: "Time of day", xFormat: "clockMinutes" } as const;
const stairs = { ...overDay, series: "name", step: true };

function steps(name: string | number, rows: readonly DemandInterval[]): object[] {
  return rows.flatMap((row, i) => {
    const corner = (minute: number): object => ({ ...row, name, minute });
    if (rows[i + 1]?.start === row.end) return [corner(row.start)];
    const blank = Object.fromEntries(Object.keys(row).map((field) => [field, null]));
    return [corner(row.start), corner(row.end), { ...corner(row.end), ...blank }];
  });
}

// %% [markdown]
// ## 1. The demand
//
// `readArrivals` takes a row for each arrival or a count for each interval, as a spreadsheet or a
// telephone system saves them. It finds the columns itself, so the first thing to check is which it
// chose, and whether it had to leave out any row.

// %%
const log = readArrivals(file, reading);
const unread = log.problems.map(({ line, message }) => `Line ${line}: ${message}.`);
const used = Object.entries(log.columns).map(([role, name]) => `${role} from "${name}"`);
console.log(`${log.times.length} rows read and ${unread.length} bad; ${used.join(", ")}.`);
for (const remark of [...log.warnings, ...unread]) console.log(remark);

// %% [markdown]
// We take arrivals to be a Poisson process whose rate $\lambda(t)$ is constant within each interval.
// If interval $i$ was watched for $E_i$ minutes in all and $N_i$ customers came, the estimate is
//
// $$\hat\lambda_i = N_i / E_i .$$
//
// All the care goes into $E_i$. A day that is missing from the file, or an hour when the door was shut,
// adds nothing to it: it was not a time of no demand. Nor should a holiday stand for an ordinary day.

// %%
const week = estimateDemand(log, { interval });
markdown(week.notes.join(" ") || "No day was missing or left out.");

// %% [markdown]
// Move the slider, and see how the working days resemble one another.

// %%
const rates = week.groups.flatMap(({ name, intervals }) => steps(name, intervals));
const slider = { field: "name", title: "Day", value: week.groups[0].name };
const rateAxes = { ...overDay, y: "arrivalRate", yTitle: "Arrivals a minute, λ(t)", step: true };
await figure(lineChart(rates, { ...rateAxes, band: ["low", "high"], slider }), {
  id: "demand-by-weekday",
  caption: `The arrival rate in intervals of ${interval} minutes, with 95% confidence intervals.`,
  alt: "The arrival rate through the chosen day, as a staircase with a band around it.",
});

// %% [markdown]
// The bicycles carry commuters: two sharp peaks on a working day, and one low hump at the weekend. A
// month holds only four or five of each weekday, so the bands are wide. For the rest of this notebook
// we pool Monday to Friday, which gives one well-measured day to plan for.

// %%
const demand = estimateDemand(log, { interval, by: log.calendar === "none" ? "all" : "workweek" });
const [group] = demand.groups;

function dayOf({ intervals, meanServiceTime }: DemandGroup): StaffingDay {
  const mean = serviceTime || meanServiceTime;
  if (!mean) throw new Error("The file has no service times, so set the parameter serviceTime.");
  return { intervals, serviceRate: 1 / mean, patienceRate: patience && 1 / patience };
}
const day = dayOf(group);
const { serviceRate, patienceRate } = day;
const meanService = `${(1 / serviceRate).toFixed(1)} minutes`;
markdown(`**${group.name}**: ${group.days.length} days, and a mean service of ${meanService}.`);

// %% [markdown]
// ## 2. Do the assumptions hold?
//
// Erlang's formulas assume Poisson arrivals and exponential service times. Both can be tested.
//
// A Poisson count has variance equal to its mean. So take one interval, count its arrivals on each day,
// and compare the variance of those counts with their mean $m$. If the rate itself differs from day to
// day, with the weather say, and has a coefficient of variation $c$, then instead
//
// $$\operatorname{Var} N = m + (cm)^2 .$$
//
// The counts are then *overdispersed*. The extra term hides while $m$ is small, so look to the right of
// the figure.

// %%
const scatter = demand.groups
  .flatMap(({ intervals }) => intervals)
  .map(({ counts }) => counts.flatMap((count) => count ?? []))
  .map((counts) => {
    const mean = total(counts) / counts.length;
    return { mean, variance: total(counts.map((n) => (n - mean) ** 2)) / (counts.length - 1) };
  })
  .filter(({ variance }) => variance > 0);

// %%
const c = demand.poisson.rateVariation;
const curves = scatter.flatMap(({ mean }) => [
  { mean, variance: mean, law: "Poisson" },
  { mean, variance: mean + (c * mean) ** 2, law: `Rate varies, c = ${c.toFixed(2)}` },
]);
const logLog = { xScale: "log", yScale: "log" } as const;
const moments = {
  x: "mean",
  xTitle: "Mean count, m",
  y: "variance",
  yTitle: "Variance",
  ...logLog,
};
if (scatter.length > 0) {
  const points = pointChart(scatter, { ...moments, label: "An interval" });
  await figure(layer(lineChart(curves, { ...moments, series: "law" }), points), {
    id: "overdispersion",
    caption: `How each ${interval}-minute count varies between working days, or between weekend days.`,
    alt: "Points on logarithmic axes, with the Poisson line and a curve that bends above it.",
  });
}

// %% [markdown]
// Pearson's statistic $\sum (N - m)^2/m$, divided by its degrees of freedom, turns the picture into a
// test: this *dispersion index* should be near 1. We apply it at three scales of time.

// %%
const { bunching, intervals: dayToDay, days: wholeDays } = demand.poisson;
const scales = {
  "Minute to minute": bunching,
  "An interval, day to day": dayToDay,
  "Whole days": wholeDays,
};
const tests = Object.entries(scales).map(([scale, test]) => ({
  Scale: scale,
  "Dispersion index": test?.index,
  "p-value": test && (test.pValue < 1e-6 ? "below 0.000001" : test.pValue.toPrecision(2)),
  Verdict: test?.verdict ?? "cannot be tested",
}));
table(tests, { digits: 3 });

// %% [markdown]
// The bicycles show the usual pattern of real demand. From one minute to the next they are close to
// Poisson, but whole days run busy or quiet together. Section 6 asks what that costs.
//
// Now the service times. On logarithmic axes, the share that last longer than $t$ drops off a cliff if
// they are exponential.

// %%
const fit = fitServiceTimes(log);
if (fit) {
  const fits = { "The file": fit, Exponential: fit.exponential.law, Lognormal: fit.lognormal?.law };
  const times = Array.from({ length: 81 }, (_, k) => fit.mean * 10 ** (k / 20 - 1.5));
  const tails = Object.entries(fits)
    .flatMap(([name, law]) => times.map((t) => ({ name, t, longer: 1 - (law?.cdf(t) ?? 1) })))
    .filter(({ longer }) => longer >= 1 / fit.count);
  const titles = { xTitle: "Service time, t (minutes)", yTitle: "Share longer than t" };
  await figure(lineChart(tails, { x: "t", y: "longer", series: "name", ...titles, ...logLog }), {
    id: "service-times",
    caption: "All the service times in the file, and two laws fitted by maximum likelihood.",
    alt: "Three falling curves on logarithmic axes, for the data and for each law.",
  });
}

// %%
if (fit) {
  markdown(`The exponential law **${fit.exponential.fits ? "fits" : "does not fit"}**:
its distribution function is up to ${fit.exponential.distance.toFixed(2)} from the data's.
The mean is ${fit.mean.toFixed(1)} minutes and the median ${fit.median.toFixed(1)}. The longest 1%
of services bring ${percent(fit.longestShare)} of all the work, against 6% under that law.`);
} else markdown("This file does not time single services, so their law cannot be tested.");

// %% [markdown]
// Most rides are short, and a few bicycles are kept for days. So both assumptions fail. We go on with
// them all the same, because they give a plan that can be computed exactly, and in Section 7 we let the
// real arrivals and the real rides judge it.
//
// ## 3. What the calculators do
//
// Take one interval and pretend that it lasts for ever. With $s$ servers of rate $\mu$, the number
// present is a birth–death chain. If those who wait give up at rate $\theta$, it steps down from $n$ at
// rate
//
// $$d_n = \min(n, s)\,\mu + (n - s)^+\,\theta .$$

// %%
const neighbours = (n: number): number[] => [n - 1, n + 1].filter((m) => m >= 0 && m <= 5);
const sketch = ctmc<number>({ start: 0, transitions: (n) => neighbours(n).map((m) => [m, 1]) });
const downward = ["", "μ", "2μ", "2μ + θ", "2μ + 2θ", "2μ + 3θ"];
const diagram = stateDiagram(sketch, {
  include: (n) => n < 5,
  edgeLabel: ({ from, to }) => (to > from ? "λ" : downward[from]),
});
await figure(diagram, {
  id: "erlang-chain",
  caption: "The number present with s = 2 servers. This is Erlang A; with θ = 0 it is Erlang C.",
  alt: "States 0 to 4 in a row, with arrivals leading right and departures leading left.",
});

// %% [markdown]
// The *service level* is the share of customers whose service starts within a time $\tau$. For
// $\theta = 0$ and a load of $a = \lambda/\mu$ erlangs, it is
//
// $$1 - C\,e^{-(s\mu - \lambda)\tau}, \qquad C = \frac{s B_s}{s - a(1 - B_s)}, \qquad
// B_k = \frac{a B_{k-1}}{k + a B_{k-1}}, \quad B_0 = 1,$$
//
// where $C$ is the chance of having to wait. A staffing calculator is this formula, and a search for the
// least $s$ that reaches the target.

// %%
function erlangC(arrivalRate: number, rate: number, servers: number, wait: number): number {
  const load = arrivalRate / rate;
  let blocking = 1;
  for (let k = 1; k <= servers; k++) blocking = (load * blocking) / (k + load * blocking);
  const waiting = (servers * blocking) / (servers - load * (1 - blocking));
  return 1 - waiting * Math.exp(-(servers * rate - arrivalRate) * wait);
}

// %% [markdown]
// The library's `erlangStaff` does the search. It can also cap *occupancy*, the share of their time that
// servers are busy, and allow for *shrinkage*, the paid time lost to breaks and absence. Here it is on a
// case from the tests of the calculator pyworkforce: 100 calls of 3 minutes in half an hour, 80% to be
// answered within 0.33 minutes, occupancy at most 85% and shrinkage 30%.

// %% jupyter={"source_hidden":true}
const calls = { arrivalRate: 100 / 30, serviceRate: 1 / 3, target: 0.8, within: 0.33 };
const advice = erlangStaff({ ...calls, maxOccupancy: 0.85, shrinkage: 0.3 });
let fewest = Math.ceil(10 / 0.85); // the load is 10 erlangs
while (erlangC(100 / 30, 1 / 3, fewest, 0.33) < 0.8) fewest++;
claim({
  id: "calculator",
  where: "Section 3",
  statement: "In that case 14 must be serving and 20 rostered, and the service level is 0.888.",
  stated: ["14", "20", "0.888"],
  computed: [advice.servers, advice.rostered, advice.serviceLevel],
  secondMethod: [fewest, Math.ceil((10 * fewest) / 7), erlangC(100 / 30, 1 / 3, fewest, 0.33)],
  methods: ["erlangStaff", "the formula above"],
});

// %% [markdown]
// ## 4. Where that plan breaks
//
// Apply the calculator to every interval, and each is promised its target. But no interval lasts for
// ever: it inherits the customers of the one before. The chance $p_n(t)$ that $n$ are present obeys the
// forward equations of notebook 05,
//
// $$p_n' = \lambda(t)\,p_{n-1} + d_{n+1}(t)\,p_{n+1} - \bigl(\lambda(t) + d_n(t)\bigr)\,p_n ,$$
//
// in which the number of servers now changes too. We write the day as two tables that repeat, with time
// counted from its first interval, and solve until the start is forgotten.

// %%
const within = withinSeconds / 60;
const goal = { target, within };
const promise = `${percent(target)} within ${withinSeconds} s`;
const usual = erlangPlan(day, goal);

// %%
const opening = day.intervals[0].start;
const ends = day.intervals.flatMap(({ start, end }) => [start, end]);
const edges = [...new Set(ends)].filter((edge) => edge < opening + 1440);
const latest = edges.map(
  (edge) => usual.intervals.filter(({ start }) => start <= edge).slice(-1)[0],
);
const daily = { times: edges.map((edge) => edge - opening), period: 1440 };
const queue = timeVaryingQueue({
  arrivalRate: {
    ...daily,
    values: latest.map((row, k) => (edges[k] < row.end ? row.arrivalRate : 0)),
  },
  servers: { ...daily, values: latest.map((row) => row.servers) },
  serviceRate,
  patienceRate,
});

// %%
const POINTS = 30; // in each interval
const instants = day.intervals.flatMap(({ start, end }) =>
  Array.from({ length: POINTS }, (_, k) => start + ((k + 0.5) * (end - start)) / POINTS),
);
const sinceOpening = instants.map((minute) => minute - opening);
const laws = queue.periodicSteadyState(1440, sinceOpening);

// %% [markdown]
// Watch the mean number present against the servers on duty. Where it is above them, there is a queue.

// %%
const onDuty = usual.intervals.map((row) => ({ ...row, people: row.servers }));
const offered = usual.intervals.map((row) => ({ ...row, people: row.arrivalRate / serviceRate }));
const present = instants.map((minute, k) => ({ minute, people: laws[k].mean() }));
const expected = [...steps("Servers on duty", onDuty), ...steps("Load, λ/μ", offered)];
const lag = layer(
  lineChart(expected, { ...stairs, y: "people", yTitle: "People" }),
  lineChart(present, { ...overDay, y: "people", label: "Mean number present" }),
);
await figure(lag, {
  id: "lag",
  caption: `The Erlang plan for ${promise} and its customers. A service takes ${meanService}.`,
  alt: "The number present trails the load, and passes the servers where the load falls steeply.",
});

// %% [markdown]
// The number present trails the load by about one service time. While demand climbs, the servers arrive
// before their work does. When it falls they are sent home with the rush still in hand, so a queue forms,
// and the next interval, staffed for its own arrivals alone, can hardly clear it.
//
// To turn $p_n(t)$ into a service level, follow one newcomer who finds $k$ ahead of her. They leave at
// rate $d_k$, she gives up at rate $\theta$, and her service starts once $k < s(t)$, which a change of
// shift during her wait may hasten or delay. If $g_k(t)$ is her chance of starting in time, then interval
// $i$, of length $T$, has the service level
//
// $$\frac1T \int_i \sum_k p_k(t)\, g_k(t)\, dt .$$
//
// `evaluatePlan` computes this. With $\tau = 0$ it must be the chance of finding a server free, which we
// can read from the laws above.

// %% jupyter={"source_hidden":true}
const findsFree = usual.servers.map((servers, i) => {
  const during = laws.slice(i * POINTS, (i + 1) * POINTS);
  return total(during.map((law) => law.probabilityOf((n) => n < servers))) / POINTS;
});
const atOnce = evaluatePlan(day, usual.servers, { within: 0 }).intervals;
const widestGap = Math.max(...atOnce.map((row, i) => Math.abs(row.serviceLevel - findsFree[i])));
claim({
  id: "no-wait",
  where: "Section 4",
  statement: "In every interval, the share served at once is the chance of a free server.",
  stated: true,
  computed: widestGap < 0.01, // room for averaging over only a few instants
  evidence: `The widest gap is ${widestGap.toFixed(5)}.`,
});

// %% [markdown]
// Here, then, is the calculator's promise beside what its plan delivers.

// %%
const promised = usual.intervals.map((row) => {
  const { arrivalRate, servers } = row;
  const steady = mmc({ arrivalRate, serviceRate, patienceRate, servers });
  return { ...row, serviceLevel: steady.serviceLevel(within) };
});
const inTime = { y: "serviceLevel", yTitle: "Served in time", yFormat: "percent" } as const;
const levels = { ...inTime, yDomain: [0, 1], rules: [{ y: target, label: "Target" }] };
const outcome = [...steps("Delivered", usual.intervals), ...steps("Promised", promised)];
await figure(lineChart(outcome, { ...stairs, ...levels }), {
  id: "erlang-service-level",
  caption: `The service level of the Erlang plan. The rule marks the target, ${promise}.`,
  alt: "The delivered level is above the promised one while demand rises, and far below after.",
});

// %%
const misses = (rows: PlannedInterval[]): number =>
  rows.filter((row) => row.serviceLevel < target).length;
const worst = (rows: PlannedInterval[]): PlannedInterval =>
  rows.reduce((a, b) => (b.serviceLevel < a.serviceLevel ? b : a));
const trough = worst(usual.intervals);
markdown(`The plan misses the target in **${misses(usual.intervals)} of ${usual.servers.length}**
intervals. At ${clock(trough.start)} it serves ${percent(trough.serviceLevel)} in time.
The day's average, ${percent(usual.serviceLevel)}, says little of this.`);

// %% [markdown]
// Is the calculator always so wrong? Keep the load as it is, and change only how long a service takes.
// A short telephone call is over before demand has changed much, and there the formula has earned its
// place. Slide towards the length of a visit to a clinic, and the dips become collapses.

// %%
const byLength = [3, 9, 15, 21, 27, 33].flatMap((minutes) => {
  const sameLoad = { ...scaleDemand(day, 1 / (minutes * serviceRate)), serviceRate: 1 / minutes };
  return steps(minutes, erlangPlan(sameLoad, goal).intervals);
});
const byMinutes = { field: "name", title: "Mean service time (minutes)", value: 3 };
await figure(lineChart(byLength, { ...overDay, ...levels, step: true, slider: byMinutes }), {
  id: "lag-by-service-time",
  caption: `The Erlang plan for ${promise}, with the same load and other service times.`,
  alt: "The service level through the day. Its dips deepen as the service time grows.",
});

// %% [markdown]
// ## 5. A plan that holds in every interval
//
// The cure is to staff against the forward equations themselves. `timeVaryingPlan` walks through the day
// and gives each interval the fewest servers that meet the target, given the customers it inherits. Then
// it tries to take one server from each interval in turn, and stops when none can be spared.

// %%
const plan = timeVaryingPlan(day, goal);
const both = [...steps("Time-varying", plan.intervals), ...steps("Erlang", usual.intervals)];
await figure(lineChart(both, { ...stairs, y: "servers", yTitle: "Servers on duty, s(t)" }), {
  id: "staff",
  caption: `Two plans for ${promise}, with a mean service of ${meanService}.`,
  alt: "Two staircases of like shape. The time-varying plan rises later and falls later.",
});

// %%
table(
  Object.entries({ Erlang: usual, "Time-varying": plan }).map(([name, each]) => ({
    Plan: name,
    "Server hours": each.serverHours,
    "Intervals missed": misses(each.intervals),
    "Worst interval": percent(worst(each.intervals).serviceLevel),
    "Whole day": percent(each.serviceLevel),
  })),
);

// %% [markdown]
// The hours are nearly the same; they have only moved later in the day. We need not take the search's
// word that none is wasted, since we can remove each server and see.

// %%
const withoutOne = (i: number): number[] => plan.servers.map((s, j) => (j === i ? s - 1 : s));
const stillMeets = (i: number): boolean =>
  plan.servers[i] > 1 && misses(evaluatePlan(day, withoutOne(i), { within }).intervals) === 0;
claim({
  id: "none-to-spare",
  where: "Section 5",
  statement: "The plan meets the target in every interval, and no server can be spared.",
  stated: true,
  computed: plan.intervals.map((row, i) => row.serviceLevel >= target && !stillMeets(i)),
});

// %% [markdown]
// So far everything rests on one solver. The simulator shares no code with it: it draws customers one by
// one and times their waits.

// %%
const simulated = simulatePlan(day, plan.servers, { within, days: 1000, seed });
claim({
  id: "simulation",
  where: "Section 5",
  statement: "Simulation gives the day's service level that the forward equations do.",
  stated: Number(plan.serviceLevel.toFixed(4)),
  computed: simulated.serviceLevel,
});

// %%
const seen = simulated.intervals.flatMap(({ mean, halfWidth }, i) => {
  const minute = (day.intervals[i].start + day.intervals[i].end) / 2;
  const [low, high] = [mean - halfWidth, Math.min(1, mean + halfWidth)];
  return low > 0 ? [{ minute, serviceLevel: mean, low, high }] : [];
});
const closeUp = { ...levels, yDomain: [Math.min(target, ...seen.map(({ low }) => low)) - 0.02, 1] };
const agreement = layer(
  lineChart(steps("Forward equations", plan.intervals), { ...stairs, ...closeUp }),
  pointChart(seen, { ...overDay, ...inTime, errorBars: ["low", "high"], label: "Simulated" }),
);
await figure(agreement, {
  id: "plan-service-level",
  caption: `The time-varying plan for ${promise}, with 95% intervals from 1,000 simulated days.`,
  alt: "A staircase just above the target, and simulated points whose error bars mostly cover it.",
});

// %% [markdown]
// The plan sits just above the target by day. It overshoots at night, when one server more or less is a
// large step.
//
// ## 6. What overdispersion costs
//
// A plan with no server to spare is exactly right for the average day, and we saw in Section 2 that days
// differ. The margin that a plan keeps above a load of $a$ is of the order of $\sqrt a$, enough for Poisson
// noise. A day that is busier by a fraction $c$ adds $ca$, and that outgrows $\sqrt a$: the larger the
// operation, the less its margin protects it.
//
// Let each rate be multiplied by a random factor, of mean 1 and the variation $c$ that we measured. Call a
// day *busy* if its factor is one that only a tenth exceed, and make a second plan for such a day.

// %%
const { busyFactor } = demand;
const cushioned = timeVaryingPlan(scaleDemand(day, busyFactor), goal);
const levelAt = (servers: number[], demandFactor: number): number =>
  evaluatePlan(day, servers, { within, demandFactor }).serviceLevel;
const strain = [0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3].flatMap((factor) => [
  { name: "Plan for a usual day", factor, serviceLevel: levelAt(plan.servers, factor) },
  { name: "Plan for a busy day", factor, serviceLevel: levelAt(cushioned.servers, factor) },
]);

// %%
const byDemand = { x: "factor", xTitle: "Demand against the usual", xFormat: "percent" } as const;
const rules = [...levels.rules, { x: busyFactor, label: "Busy day" }];
await figure(lineChart(strain, { ...byDemand, ...levels, rules, series: "name", points: true }), {
  id: "busy-days",
  caption: `The service level of a whole day that is quieter or busier. The target is ${promise}.`,
  alt: "Two curves that fall steeply as demand rises. That of the busy-day plan falls later.",
});

// %%
if (busyFactor > 1) {
  markdown(`A busy day has ${percent(busyFactor - 1)} more demand, and on it the plan serves
**${percent(levelAt(plan.servers, busyFactor))}** in time. Keeping the target even then takes
${percent(cushioned.serverHours / plan.serverHours - 1)} more server hours.`);
} else markdown("These counts are not overdispersed, so the two plans are the same.");

// %% [markdown]
// The curve bends downwards, so a quiet day does not repay what a busy day loses. Whether the cushion is
// worth its cost is a manager's question, and the answer may be to keep a few people on call.
//
// ## 7. Days the plan has never seen
//
// The fair test of a plan is next week. So we keep back the last quarter of the days, build all three plans
// again from the earlier ones, and replay the days kept back through the simulator: the real customers, at
// the times they came. Servers now finish the job in hand before they leave, as people do. We replay twice,
// with exponential service times and then with the file's own, to see which assumption matters.

// %%
const { earlier, heldOut } = holdOut(demand);
const learnt = dayOf(earlier.groups[0]);
const candidates = {
  Erlang: erlangPlan(learnt, goal),
  "Time-varying": timeVaryingPlan(learnt, goal),
  "Busy day": timeVaryingPlan(scaleDemand(learnt, earlier.busyFactor), goal),
};

// %%
// If serviceTime is set, the file's own times are stretched to that mean.
const serviceFactor = serviceTime / (earlier.groups[0].meanServiceTime ?? 1) || 1;
const unseen = { days: heldOut[0], within, seed, serviceFactor };
const replays = Object.entries(candidates).map(([name, { servers, serverHours }]) => ({
  name,
  serverHours,
  modelled: replayPlan({ ...log, serviceTimes: undefined }, learnt, servers, unseen),
  real: replayPlan(log, learnt, servers, unseen),
}));

// %%
const shown = (share: number | null): string => (share === null ? "too few days" : percent(share));
const scores = replays.map(({ name, serverHours, modelled, real }) => ({
  Plan: name,
  "Server hours": serverHours,
  "Exponential services": shown(modelled.serviceLevel),
  "The file's services": shown(real.serviceLevel),
}));
table(scores, { caption: `Served within ${withinSeconds} s on the days kept back.` });

// %%
const byDay = replays.flatMap(({ name, real }) =>
  real.days.map(({ label, serviceLevel }) => ({
    name,
    date: label.replace(/^\d{4}-/, ""),
    serviceLevel,
  })),
);
if (byDay.length > 0) {
  await figure(pointChart(byDay, { x: "date", xTitle: "Day", ...levels, series: "name" }), {
    id: "replay",
    caption: `Each day kept back, with its own arrivals and services. The target is ${promise}.`,
    alt: "For each day, one point for each of the three plans, scattered widely around the target.",
  });
}

// %% [markdown]
// With the bicycles' real arrivals and exponential rides, the time-varying plan beats Erlang's, as the
// theory says it should. With the real rides it does not, and the days differ from one another far more
// than the plans do. One more look at the file suggests why.

// %%
const services = log.serviceTimes ?? new Float64Array(0);
const hours = Array.from({ length: 24 }, (): number[] => []);
const planned = new Set(group.days.map(({ number }) => number));
services.forEach((service, row) => {
  const [date, hour] = [Math.floor(log.times[row] / 1440), Math.floor(log.times[row] / 60) % 24];
  if (service > 0 && planned.has(date)) hours[hour].push(service);
});
const byHour = hours.flatMap((times, hour) => {
  const [minute, median] = [60 * hour + 30, times.sort((a, b) => a - b)[times.length >> 1]];
  const row = (name: string, minutes: number): object => ({ name, minute, minutes });
  return times.length < 200
    ? []
    : [row("Mean", total(times) / times.length), row("Median", median)];
});

// %%
if (byHour.length > 0) {
  const lengths = { y: "minutes", yTitle: "Service time (minutes)", series: "name", points: true };
  await figure(lineChart(byHour, { ...overDay, ...lengths }), {
    id: "service-by-hour",
    caption: `Service times by hour of arrival (${group.name}), for hours with 200 or more.`,
    alt: "The median is level all day. The mean is near it in the rush hours and far above between.",
  });
}

// %% [markdown]
// The typical ride is the same all day, but the long ones set out between the rush hours, and many are
// still out when the evening rush begins. One mean for the whole day is too long for the commuters and too
// short for the afternoon. No care over the lag can make up for that: these are two kinds of customer, and
// the next step would be to plan for each apart.
//
// That is the order in which to trust things. The calculator is sound when services are short beside the
// changes in demand. The forward equations mend it when they are not. Both believe what they are told about
// arrivals and services, and only a replay asks the data.
//
// ## Claims checked
//
// There is no source document here, so the claims are our own.

// %%
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A help line takes calls as a Poisson process, and each call lasts an exponential time with mean
// `given.callTime` minutes. Callers never give up. The morning brings `given.morningCalls` calls an hour,
// and has lasted long enough to be in steady state. At noon the rate drops at once to `given.noonCalls` an
// hour. The target is to answer 80% of calls within 20 seconds. Work in minutes; you may use `mmc`.

// %% tags=["personal"]
const given = personalise({
  callTime: { value: 9, between: [6, 12], step: 0.1 },
  morningCalls: { value: 300, between: [240, 400], step: 1 },
  noonCalls: { value: 120, between: [80, 150], step: 1 },
  variation: { value: 0.1, between: [0.05, 0.15], step: 0.001 },
});

// %% [markdown]
// **Exercise 1** (2 points). Find the fewest agents who meet the target in the morning, and the number to
// roster if 30% of paid time is lost to shrinkage. Give the two as a list.

// %% nbgrader={"grade":false,"grade_id":"morning-staff","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const morning = { arrivalRate: given.morningCalls / 60, serviceRate: 1 / given.callTime };
let agents = Math.floor(morning.arrivalRate * given.callTime + 1e-9) + 1;
while (mmc({ ...morning, servers: agents }).serviceLevel(1 / 3) < 0.8) agents++;
const morningStaff = [agents, Math.ceil((10 * agents) / 7)];
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"morning-staff-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  morningStaff,
  ([serving, listed]) => serving > (given.morningCalls / 60) * given.callTime && listed > serving,
  "There must be more agents than erlangs, and more on the roster than are serving.",
);
// BEGIN HIDDEN TESTS
const expectedStaff = erlangStaff({
  arrivalRate: given.morningCalls / 60,
  serviceRate: 1 / given.callTime,
  target: 0.8,
  within: 1 / 3,
  shrinkage: 0.3,
});
markValue(morningStaff, [expectedStaff.servers, expectedStaff.rostered], { tolerance: 1e-9 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Start just above the load, where the queue is first stable, and add agents until the service
// level reaches 80%. Shrinkage divides: of $r$ rostered, $0.7r$ are serving, so $r = \lceil s/0.7 \rceil$.
// Adding 30% to $s$ is the common slip, and leaves the line short.

// %% [markdown]
// **Exercise 2** (3 points). Write `arrivalRate(counts, minutes)`, the estimate of the rate in an interval of
// that length. `counts` has the arrivals on each day, with `null` for a day when the log was not kept.

// %% nbgrader={"grade":false,"grade_id":"rate-estimate","locked":false,"schema_version":3,"solution":true}
function arrivalRate(counts: (number | null)[], minutes: number): number {
  // BEGIN SOLUTION
  const watched = counts.flatMap((count) => count ?? []);
  return watched.reduce((sum, count) => sum + count, 0) / (watched.length * minutes);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"rate-estimate-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => arrivalRate([50, null, 70], 30),
  2,
  "Divide the arrivals by the minutes that were watched.",
);
// BEGIN HIDDEN TESTS
markFunction(
  arrivalRate,
  (counts, minutes) => {
    let [mean, days] = [0, 0];
    for (const count of counts) if (count !== null) mean += (count - mean) / ++days;
    return mean / minutes;
  },
  [
    [[4, 0, null, 0, 2], 15],
    [[null, null, given.noonCalls], 60],
    [[0, 0], 30],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Divide the arrivals by the time watched. A day with a count of 0 was watched and belongs in the
// denominator; a day with `null` does not. A test such as `if (count)` confuses the two.

// %% [markdown]
// **Exercise 3** (3 points). With unlimited agents, the mean number of calls in progress obeys
// $m' = \lambda(t) - \mu m$. Find it at ten minutes past noon, to four significant digits.

// %% nbgrader={"grade":false,"grade_id":"carried-load","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const [before, after] = [given.morningCalls, given.noonCalls].map(
  (rate) => (rate / 60) * given.callTime,
);
const carriedLoad = after + (before - after) * Math.exp(-10 / given.callTime);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"carried-load-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  carriedLoad,
  (load) =>
    (60 * load) / given.callTime > given.noonCalls &&
    (60 * load) / given.callTime < given.morningCalls,
  "It lies between the morning's load and the afternoon's.",
);
// BEGIN HIDDEN TESTS
const [tenPast] = timeVaryingQueue({
  arrivalRate: { times: [0, 180], values: [given.morningCalls / 60, given.noonCalls / 60] },
  serviceRate: 1 / given.callTime,
  servers: 200,
}).solve([190]);
markValue(carriedLoad, tenPast.mean(), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The load relaxes from the morning's $a_0$ to the afternoon's $a_1$:
// $m(t) = a_1 + (a_0 - a_1)e^{-\mu t}$. A calculator staffs for $a_1$ from noon sharp, while a good part of the
// difference is still on the line.

// %% [markdown]
// **Exercise 4** (2 points). Suppose that the morning's rate is itself random from day to day, with the mean
// above and the coefficient of variation `given.variation`. Find the dispersion index, variance over mean, of
// the number of calls in half an hour, to four significant digits.

// %% nbgrader={"grade":false,"grade_id":"dispersion","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const dispersionIndex = 1 + (given.variation ** 2 * given.morningCalls) / 2;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"dispersion-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(dispersionIndex, (index) => index > 1, "A random rate adds to the Poisson variance.");
// BEGIN HIDDEN TESTS
// Any rate with that mean and variation will do: take two values, equally likely.
const means = [-1, 1].map((side) => (given.morningCalls / 2) * (1 + side * given.variation));
const meanSquare = (means[0] + means[0] ** 2 + means[1] + means[1] ** 2) / 2;
markValue(dispersionIndex, (2 * meanSquare) / given.morningCalls - given.morningCalls / 2, {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Given the day's mean $M$, the count is Poisson. By the law of total variance its variance is
// $E[M] + \operatorname{Var} M = m + (cm)^2$, so the index is $1 + c^2 m$. It grows with the size of the centre
// and with the length of the interval.

// %% [markdown]
// **Exercise 5** (2 points). The manager staffs every half hour by Erlang C, and notes that the day's service
// level is close to 80%. Say when callers nevertheless wait much too long, and why. What would you change, if
// you may not add hours?

// %% [markdown] nbgrader={"grade":true,"grade_id":"move-hours","locked":false,"points":2,"schema_version":3,"solution":true}
// Just after noon. Erlang C treats the afternoon as if it had always been quiet, and sends agents away while the
// morning's calls are still in progress; the queue that forms then drains slowly, since the afternoon has little
// spare capacity. The reverse happens when demand rises: agents arrive before their work, and the excellent
// service then hides the bad spell in the day's average. Move hours from the start of each rise to the end of each
// fall, which shifts the plan later by about one mean call time.
