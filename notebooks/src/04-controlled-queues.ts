// %% [markdown]
// # Controlled queues: turning jobs away, and switching the server off
//
// A queue left to itself can grow very long. Its owner has two ways to control it: refuse some of
// the jobs, or decide when the server works. **What does each kind of control buy, what does it
// cost, and how should it be set?**
//
// We follow an assignment by Nicky D. van Foreest [1], which we call the handout. You will learn to
// simulate a queue with a recursion of a few lines, to compare rules on the very same jobs, to
// solve a queue whose service times are not exponential, and to find a best rule as a Markov
// decision process. The handout's programs are in Python. Ours have a different design, but draw
// the same random numbers, so the appendix can compare the results digit for digit.

// %% tags=["parameters"]
// These steer the experiments that we add. The handout's own runs keep its seed and constants.
const seed = 1;
const jobsPerRun = 10000;
const serviceRate = 1.1; // μ, for the comparison of rules
const threshold = 5; // T, likewise
const holdingCost = 1; // h, for the switched server
const switchingCost = 300; // K, likewise

// %%
import { constant, erlang, exponential, lognormal, uniform, type RandomVariable } from "queuebook";
import { decisionProcess, dPolicy, dtmc, integrate, mg1k, mmc, simulate } from "queuebook";
import { estimate, mean, numpyStream, randomStream, range, sum, sweep } from "queuebook";
import { lengthsAtArrivals, waitingTimes, type RandomStream } from "queuebook";
import { lineChart } from "queuebook/plot";
import { claim, claimsTable, claimTrend, figure, markdown, table } from "queuebook/notebook";

// %% jupyter={"source_hidden":true}
const titles = {
  rule: "Rule",
  exact: "Exact",
  simulated: "Simulated",
  service: "Service",
  time: "Time, t",
  work: "Work in the system",
  present: "Jobs found on arrival, n",
  capacity: "Capacity, T",
  loss: "Loss probability",
  share: "Share of jobs offered a wait above x",
  profit: "Profit per unit of time",
  load: "Load, ρ",
  length: "Mean number present",
  jobs: "Jobs so far",
  N: "Jobs at which the server starts, N",
  serviceRate: "Service rate, μ",
};

// %% [markdown]
// ## One recursion for every rule
//
// A single server takes jobs in order of arrival. Jobs arrive as a Poisson process of rate
// $\lambda = 1$, so the gaps $X_k$ between them are exponential. Job $k$ needs a service time
// $S_k$, its *size*, with mean $1/\mu$. The *load* is $\rho = \lambda/\mu$. With exponential sizes
// this is the M/M/1 queue. In that notation, which is Kendall's, the three places describe the
// arrivals, the service times and the number of servers, and M stands for memoryless.
//
// A *sample* is a list of jobs, drawn once. We will try many rules on the same sample, so no
// experiment may ever alter it. That is the handout's golden rule, and the word `readonly` stops us
// from changing a job by accident.

// %%
type Job = { readonly arrival: number; readonly size: number };
const draw = (variable: RandomVariable, length: number, stream: RandomStream) =>
  Array.from({ length }, () => variable.sample(stream));
function toJobs(gaps: number[], sizes: number[]): Job[] {
  let clock = 0;
  return gaps.map((gap, k) => ({ arrival: (clock += gap), size: sizes[k] }));
}

// %% [markdown]
// The gaps and the sizes are drawn from a *stream* of random numbers. The same stream always gives
// the same sample.

// %%
const sample = (service: RandomVariable, count: number, stream: RandomStream) =>
  toJobs(draw(exponential({ rate: 1 }), count, stream), draw(service, count, stream));

// %% [markdown]
// Now suppose that a doorkeeper decides how much work $V_k$ to admit from each job: all of it,
// none, or a part. Let $W_k$ be the work that job $k$ finds in the system, which is also how long
// it would wait. Just after job $k$ arrives the server owes $W_k + V_k$. It works this off at rate
// 1 until the next job comes, and cannot work off more than there is, so
//
// $$W_{k+1} = \max(W_k + V_k - X_{k+1},\ 0).$$
//
// With $V_k = S_k$ this is *Lindley's recursion*. It is important that the recursion uses $V_k$. If
// we merely labelled a job as refused and still added $S_k$, every later job would wait for work
// that is never done. The handout first tries overwriting $S_k$ with 0, and rejects that because it
// spoils the sample. It then keeps a list $I$ of the jobs admitted, so that $V_k = I_k S_k$.
//
// A program for that recursion needs only the one number $W_k$. But some doorkeepers count heads
// and not hours of work. For them the handout keeps the jobs present in a *deque*, a list that can
// grow and shrink at both ends. We take over that idea for every rule, and keep the departure times
// of the jobs present. Their number is the head count, and the time until the last of them is the
// wait. In the code, `departures.at(-1) ?? arrival` is the last departure time, or the arrival time
// if nobody is present, which does the work of the max. In this notebook a *rule* is any function
// from what the job finds, and a threshold $T$, to the work admitted. `follow` applies one rule to
// a whole sample, and reports what happened to each job.

// %%
type Rule = (found: { wait: number; present: number; size: number }, T: number) => number;
function follow(jobs: Job[], rule: Rule, T = Infinity) {
  let departures: number[] = [];
  return jobs.map(({ arrival, size }) => {
    departures = departures.filter((time) => time > arrival);
    const [present, wait] = [departures.length, (departures.at(-1) ?? arrival) - arrival];
    const admitted = rule({ wait, present, size }, T);
    if (admitted > 0) departures.push(arrival + wait + admitted);
    return { size, wait, present, admitted };
  });
}

// %% [markdown]
// Each of the handout's rules now takes one line. Refusing a job is also called *blocking* it. With
// a threshold $T$, we can refuse a job if its wait would be $T$ or more. We can refuse it if its
// *sojourn*, the wait and the service together, would be. We can accept as much of it as can be
// finished within $T$, like a reservoir that fills and spills the rest. Or we can refuse it if $T$
// jobs are present. (As in the handout, $T$ is whichever threshold is at hand: a time in the first
// three rules, and a count in the last.)

// %%
const everyone: Rule = ({ size }) => size;
const onWait: Rule = ({ wait, size }, T) => (wait < T ? size : 0);
const onSojourn: Rule = ({ wait, size }, T) => (wait + size < T ? size : 0);
const inPart: Rule = ({ wait, size }, T) => Math.min(size, T - wait);
const onCount: Rule = ({ present, size }, T) => (present < T ? size : 0);

// %% [markdown]
// Four jobs are enough to see a rule at work. They arrive one unit of time apart, each needs three,
// and we refuse on a wait of $T = 4$. Work the table out by hand before you read it: the third job
// should be refused, and the fourth should benefit.

// %%
table(follow(toJobs([1, 1, 1, 1], [3, 3, 3, 3]), onWait, 4));

// %% [markdown]
// ## Test it first
//
// Before we trust a program on a new problem, we should try it on one whose answer is known. In the
// M/M/1 queue an arrival finds $n$ jobs with probability $(1 - \rho)\rho^n$. The mean number
// present is $\rho/(1 - \rho)$, and the mean number *waiting* is less by $\rho$, the share of time
// that the server is busy. With room for only $T$ jobs the probabilities keep the same ratios but
// stop at $T$; that is the M/M/1/T queue, and `mmc` solves it.
//
// Jobs in one run are not independent, since a long wait follows a long wait. So to get a
// confidence interval we make 20 independent runs, take one number from each, and give those to
// `estimate`.

// %%
const samples = (service: RandomVariable, count = jobsPerRun) =>
  range(0, 19).map((run) => sample(service, count, randomStream(seed, run)));
const inRoom = samples(exponential({ rate: 1.2 })).map((jobs) => follow(jobs, onCount, 5));

// %% [markdown]
// For each $n$ we compare the share of arrivals who found $n$ jobs with the exact probability.

// %%
const theory = mmc({ arrivalRate: 1, serviceRate: 1.2, servers: 1, capacity: 5 }).stationary();
const counts = sweep({ present: range(0, 5) }, ({ present }) => ({
  exact: theory.at(present),
  simulated: estimate(inRoom.map((run) => mean(run, (job) => Number(job.present === present)))),
}));
const found = "The share of arrivals who find n jobs, with μ = 1.2 and T = 5.";
table(counts, { titles, decimals: 4, caption: found });

// %% [markdown]
// The two columns agree. Such a test can mislead, though, when the load is near 1. The queue then
// wanders for a long time before it forgets where it was, and a run of thousands of jobs may see
// only a few such journeys. To see how bad this is, we make 40 runs with $\mu = 1.05$ and follow
// the running mean of each. The library's `lengthsAtArrivals` gives the same head counts as our
// recursion, and is quicker.

// %%
const checkpoints = range(2, 5, 0.125).map((power) => Math.round(10 ** power));
const runningMeans = range(1, 40).map((run) => {
  const stream = randomStream(seed, run);
  const [gaps, work] = [1, 1.05].map((rate) => draw(exponential({ rate }), 100_000, stream));
  let total = 0;
  const totals = lengthsAtArrivals({ gaps, work }).map((present) => (total += present));
  return checkpoints.map((jobs) => totals[jobs - 1] / jobs);
});

// %% [markdown]
// At each checkpoint we sort the 40 results, and keep the middle one and a band that leaves out the
// four lowest and the four highest.

// %%
const running = checkpoints.map((jobs, i) => {
  const sorted = runningMeans.map((means) => means[i]).sort((a, b) => a - b);
  return { jobs, length: sorted[20], low: sorted[4], high: sorted[35] };
});

// %%
const decades = { x: "jobs", xScale: "log", xTicks: [100, 1000, 10_000, 100_000] } as const;
const banded = { y: "length", band: ["low", "high"], rules: [{ y: 20, label: "Exact" }] };
await figure(lineChart(running, { ...decades, ...banded, titles }), {
  id: "slow-convergence",
  caption:
    "The running mean of the number that arrivals find, with λ = 1 and μ = 1.05: the median of 40 runs, and the band of their middle 80%. The exact mean is 20.",
  alt: "A curve starts low and climbs towards 20. The band around it is widest between a thousand and ten thousand jobs, and still wide at a hundred thousand.",
});

// %% [markdown]
// After 1,000 jobs most runs are far too low, because they started empty and have not yet met a
// great pile-up. After 100,000 they still differ visibly.
// [09-trusting-a-simulation](09-trusting-a-simulation.ipynb) is about this difficulty.

// %% [markdown]
// ## What refusing jobs buys
//
// We now run one sample under every rule. That gives a long table, with a row for each rule and
// job.

// %%
const rules: Record<string, Rule> = {
  "Admit everyone": everyone,
  "Refuse on wait": onWait,
  "Refuse on sojourn": onSojourn,
  "Accept in part": inPart,
};
const jobs = sample(exponential({ rate: serviceRate }), jobsPerRun, randomStream(seed));
const fates = sweep({ rule: Object.keys(rules) }, (p) => follow(jobs, rules[p.rule], threshold));

// %% [markdown]
// The table library polars can group those rows by rule and summarise each group. We say what we
// want of each column, and `alias` gives the result its heading. (This cell needs Node.)

// %%
import pl from "nodejs-polars";

const [wait, size, admitted] = ["wait", "size", "admitted"].map((name) => pl.col(name));
const groups = pl.readRecords(fates).groupBy("rule");
const summary = groups.agg(
  wait.mean().alias("Mean wait offered"),
  wait.std().alias("Its deviation"),
  wait.max().alias("Longest"),
  wait.filter(admitted.gt(0)).mean().alias("Mean wait if served"),
  admitted.gt(0).mean().alias("Share of jobs served"),
  admitted.sum().div(size.sum()).alias("Share of work done"),
);
table(summary.sort("Mean wait offered", true), { titles, decimals: 2 });

// %% [markdown]
// Giving up a tenth to a fifth of the work removes most of the waiting. The reason is that the
// refused work is exactly the work that arrives at the worst times.
//
// Two details deserve a look. The wait *offered* includes the jobs that were refused, so those that
// are served do better still. And under the rule on waits, the longest offered wait is well above
// $T$. That rule looks at the work that a job finds and not at the work that it brings, so one long
// job can lift the queue far over the threshold. The figure shows the whole distribution.

// %%
const offered = sweep({ rule: Object.keys(rules) }, (p) => {
  const run = follow(jobs, rules[p.rule], threshold);
  return range(0, 2 * threshold, threshold / 20).map((time) => ({
    time,
    share: mean(run, (job) => Number(job.wait > time)),
  }));
});

// %%
const marked = { xTitle: "Wait, x", rules: [{ x: threshold, label: "T" }], titles };
await figure(lineChart(offered, { x: "time", y: "share", series: "rule", ...marked }), {
  id: "blocking-rules",
  caption: `The wait offered to ${jobsPerRun} simulated jobs under four rules, with λ = 1, μ = ${serviceRate} and T = ${threshold}.`,
  alt: "Four falling curves. Those for refusing on sojourn and accepting in part reach zero at the threshold, that for refusing on wait has a tail beyond it, and that with no rule is far higher.",
});

// %% [markdown]
// Only the two rules that know a job's size can promise that the work admitted will be finished
// within $T$. Refusing on sojourn gives the shortest waits and serves many jobs, but it loses the
// most work, because it picks on the long jobs.

// %% [markdown]
// ### Jobs that come in batches
//
// Batches need no new recursion. To the server a batch is one long job, whose size is the sum of
// its members' service times, and the wait is that of its first member. A sum of $B$ exponential
// times has the *Erlang* distribution with $B$ phases. Here batches have one to four members, each
// with $\mu = 3.1$. Without a rule, the *Pollaczek–Khinchine formula* gives the mean wait for sizes
// $Y$ of any distribution as $\lambda E[Y^2]/\big(2(1 - \lambda E[Y])\big)$.

// %%
const members = range(1, 4).map((phases) => erlang({ phases, rate: 3.1 }));
const batches = range(0, 19).map((run) => {
  const stream = randomStream(seed, run);
  const gaps = draw(exponential({ rate: 1 }), jobsPerRun, stream);
  const sizes = gaps.map(() => members[Math.floor(4 * stream.next())].sample(stream));
  return toJobs(gaps, sizes);
});

// %% [markdown]
// We drop the first 200 batches of each run, since they found a queue that had only just started.
// The formula covers only the queue with no rule, where it serves as a check.

// %%
const batchWait = (rule: Rule) =>
  estimate(batches.map((jobs) => mean(follow(jobs, rule, 5).slice(200), (job) => job.wait)));

// %%
const meanSquare = mean(members, (y) => y.variance + y.mean ** 2);
const formula = meanSquare / (2 * (1 - mean(members, (y) => y.mean)));
const batchWaits = [
  { rule: "Admit everyone", exact: formula, simulated: batchWait(everyone) },
  { rule: "Refuse on wait, T = 5", exact: null, simulated: batchWait(onWait) },
];
table(batchWaits, { titles, decimals: 3, caption: "The mean wait offered to a batch." });

// %% [markdown]
// The simulation agrees with the formula, and refusing helps batches just as it helps single jobs.

// %% [markdown]
// ## A finite room with any service time
//
// How large a room do we need to lose only one job in a thousand? Simulation is a poor tool for
// rare events, so we want an exact answer, for service times of any distribution. This is the
// M/G/1/T queue, where G stands for general.
//
// The number present is no longer a Markov chain, because it matters how long the current job has
// been in service. But just after a departure no job has been partly served. If we look only at
// those moments, the number left behind *is* a Markov chain, called the *embedded chain*. From one
// departure to the next it loses one job and gains those that arrive during a service.
//
// Let $G_j$ be the probability that more than $j$ jobs arrive during a service. That happens if the
// service is still going on when arrival number $j + 1$ comes. With $\lambda = 1$ the time of that
// arrival has the density $e^{-x}x^j/j!$, so
//
// $$G_j = \int_0^\infty P(S > x)\,\frac{e^{-x}x^j}{j!}\,dx.$$
//
// `survival` is $P(S > x)$. We stop the integral at 80, far beyond any of our service times. We
// also split it at the mean, because for a constant service time $P(S > x)$ jumps there.

// %%
const density = (j: number, x: number): number =>
  j === 0 ? Math.exp(-x) : (density(j - 1, x) * x) / j;
const moreThan = (service: RandomVariable, j: number) =>
  integrate((x) => service.survival(x) * density(j, x), 0, 80, { breakpoints: [service.mean] });

// %% [markdown]
// A departure from a room for $T$ leaves between 0 and $T - 1$ jobs. If it leaves $n \ge 1$, the
// next one leaves $n - 1$ plus the arrivals, up to that limit. If it leaves none, the server first
// waits for a job, and the rest is as from 1. So the next departure leaves $m$ or more behind if
// there are at least $m - \max(n - 1, 0)$ arrivals. We call the probability of that `reaches`. The
// probability of a `step` to exactly $m$ is that of reaching $m$, less that of reaching $m + 1$.

// %%
function atDepartures(service: RandomVariable, T: number) {
  const G = range(0, T).map((j) => moreThan(service, j));
  const atLeast = (arrivals: number) => (arrivals <= 0 ? 1 : G[arrivals - 1]);
  const reaches = (n: number, m: number) => (m < T ? atLeast(m - Math.max(n - 1, 0)) : 0);
  const step = (n: number, m: number) => reaches(n, m) - reaches(n, m + 1);
  return dtmc(range(0, T - 1).map((n) => range(0, T - 1).map((m) => step(n, m)))).stationary();
}

// %% [markdown]
// The result is $\pi(n)$, the long-run share of departures that leave $n$ behind. The handout finds
// it without a matrix, by *level crossing*. The chain passes down between $n + 1$ and $n$ as often
// as it passes up. To pass down it must start from $n + 1$ and see no arrival during a service. To
// pass up from $m \ge 1$ it needs more than $n + 1 - m$ arrivals. So its stationary distribution
// satisfies
//
// $$\pi(n+1)\,(1 - G_0) = \pi(0)\,G_n + \sum_{m=1}^{n} \pi(m)\,G_{n+1-m}.$$
//
// One step remains, from what departures leave to what arrivals find. The number present steps up
// from $n$ as often as it steps down to $n$, so the *accepted* arrivals see $\pi$ too. If a share
// $p(T)$ of the arrivals is lost, all arrivals together find $n < T$ with probability
// $p(n) = (1 - p(T))\,\pi(n)$. Poisson arrivals see the time average, so the server is idle for a
// share $p(0)$ of the time. It must be busy for a share $\rho\,(1 - p(T))$, since accepted jobs
// come at rate $\lambda\,(1 - p(T))$ and each takes $1/\mu$. The two shares add up to 1, and
// solving that equation gives
//
// $$p(T) = 1 - \frac{1}{\pi(0) + \rho}.$$
//
// With $\lambda = 1$ the load is just the mean service time. We try three distributions with the
// same mean.

// %%
const loss = (service: RandomVariable, T: number) =>
  1 - 1 / (atDepartures(service, T).at(0) + service.mean);
const services: Record<string, (mean: number) => RandomVariable> = {
  Exponential: (mean) => exponential({ mean }),
  Uniform: (mean) => uniform(0, 2 * mean),
  Constant: (mean) => constant(mean),
};

// %% [markdown]
// The library has this queue ready-made as `mg1k`, and its event simulator gives a third opinion.
// It is tempting to take a shorter route: carry the level crossing one step further, and read
// $\pi(T)$ as the loss. A hint in the handout does so for exponential service, and its next
// exercises use the same algorithm for other service times. The last column tests that route.

// %%
function observe(service: RandomVariable, capacity: number, customers = jobsPerRun) {
  const runs = { until: { customers }, warmUp: 500, replications: 40, seed };
  return simulate({ nodes: [{ arrivals: { rate: 1 }, service, capacity }] }, runs).nodes[0];
}

// %%
const losses = sweep({ service: Object.keys(services), capacity: [5, 10, 15] }, (p) => {
  const [service, T] = [services[p.service](1 / 1.2), p.capacity];
  return {
    Ours: loss(service, T),
    mg1k: mg1k({ arrivalRate: 1, service, capacity: T }).measures().lossProbability,
    simulated: observe(service, T).lossProbability,
    "π(T)": atDepartures(service, T + 1).at(T),
  };
});

// %%
const lossText = "The loss probability with λ = 1 and μ = 1.2.";
table(losses, { id: "losses", titles, decimals: 4, caption: lossText });

// %% [markdown]
// For exponential service all four agree. For the other two, $\pi(T)$ is too large, so the shorter
// route is right only in the exponential case. In general, departures see the same distribution as
// the *accepted* arrivals, and so they say nothing directly about those who are lost. The answer to
// the handout's question is the same either way: steadier service loses fewer jobs. To see why this
// matters more in a larger room, we add a service time that is more variable than the exponential,
// and follow all four as the room grows.

// %%
const spread: typeof services = {
  ...services,
  "Very variable": (mean) => lognormal({ mean, standardDeviation: 2 * mean }),
};
const designs = { load: [0.7, 0.8, 0.9, 1, 1.2, 2], capacity: [1, 2, 3, 5, 7, 10, 15, 20, 25] };
const byRoom = sweep({ service: Object.keys(spread), ...designs }, (p) => {
  const queue = mg1k({ arrivalRate: p.load, service: spread[p.service](1), capacity: p.capacity });
  return { loss: queue.measures().lossProbability };
});

// %%
const logLoss = { x: "capacity", y: "loss", yScale: "log", series: "service", titles } as const;
await figure(lineChart(byRoom, { ...logLoss, slider: { field: "load", value: 0.8 } }), {
  id: "loss-by-variability",
  caption:
    "The loss probability of the M/G/1/T queue with ρ = 0.8. The very variable service time is lognormal, with a standard deviation of twice its mean.",
  alt: "Four lines fall from a common point at capacity one. Constant service falls fastest and very variable service slowest.",
});

// %% [markdown]
// Except for the very variable service, the lines are nearly straight on this logarithmic scale, so
// each extra place multiplies the loss by a fixed factor. That factor is smaller for steadier
// service, and the ratio between two losses therefore grows with $T$. All this holds below load 1.
// Above it, every curve levels off at $1 - 1/\rho$, as the slider shows where the figure has one.
// Now we can answer the question about one job in a thousand.

// %%
const needed = sweep({ service: Object.keys(services) }, (p) => {
  const service = services[p.service](1 / 1.2);
  return { capacity: range(1, 40).find((T) => loss(service, T) <= 0.001) };
});
const least = "The least room that loses at most one job in a thousand, with λ = 1 and μ = 1.2.";
table(needed, { titles, caption: least });

// %% [markdown]
// Constant service nearly halves the room that we need. (At $T = 15$ its loss is still just above
// 0.001.) The next table sets a server that can keep up beside one that cannot.

// %%
const overload = sweep({ serviceRate: [1.1, 0.5], capacity: [5, 10, 15] }, (p) => {
  const service = exponential({ rate: p.serviceRate });
  const { length } = mg1k({ arrivalRate: 1, service, capacity: p.capacity }).measures();
  return { loss: loss(service, p.capacity), length };
});
table(overload, { titles, decimals: 3, caption: "Exponential service, with λ = 1." });

// %% [markdown]
// A server with $\mu = 0.5$ can finish only half of the jobs, so half are lost whatever the room.
// Places help only by keeping the server from running idle, and this one is hardly ever idle. More
// places just fill up.

// %% [markdown]
// ## The best rule for admission
//
// So far we have chosen rules and measured them. Given prices, we can ask for the best rule of all.
// Say that each admitted job earns 20, and that each job present costs 1 per unit of time. Service
// is exponential, and the doorkeeper can only count heads. Nothing forces the best rule to be a
// threshold: it might admit at 3, refuse at 4 and admit again at 5.
//
// This is a *Markov decision process*: a chain in which we choose an action in each state. To make
// its steps equally long we let a clock tick at rate $\lambda + \mu$. Each tick is an arrival with
// probability $\lambda/(\lambda + \mu)$, and otherwise the end of a service, if any is under way. A
// tick lasts $1/(\lambda + \mu)$ on average, so $n$ jobs cost $n/(\lambda + \mu)$ in each. Choosing
// to admit earns 20 if the tick is an arrival. We stop the states at 30. The solver finds the
// actions with the greatest long-run reward per tick, which is called the *gain*.

// %%
const [arrives, ticks] = [1 / (1 + serviceRate), 1 + serviceRate];
const admission = decisionProcess({
  states: range(0, 30),
  periods: Infinity,
  actions: (n) => (n < 30 ? ["refuse", "admit"] : ["refuse"]),
  reward: (n, action) => (action === "admit" ? 20 * arrives : 0) - n / ticks,
  transitions: (n, action) => [
    [action === "admit" ? n + 1 : n, arrives],
    [Math.max(n - 1, 0), 1 - arrives],
  ],
}).solve();

// %% [markdown]
// We read off the states in which the best rule admits, and turn the gain per tick into a gain per
// unit of time.

// %%
const admits = range(0, 30).filter((n) => admission.action(n) === "admit");
markdown(
  `The best rule admits a job that finds ${admits.join(", ")} present, and earns ${(ticks * admission.gain).toFixed(3)} per unit of time.`,
);

// %% [markdown]
// The best rule is a threshold after all. So we can confirm it by pricing every threshold with the
// M/M/1/T formulas.

// %%
function profit(capacity: number): number {
  const room = mmc({ arrivalRate: 1, serviceRate, servers: 1, capacity }).measures();
  return 20 * room.throughput - room.length;
}
const profits = sweep({ capacity: range(1, 12) }, (p) => ({ profit: profit(p.capacity) }));

// %%
const best = [
  { y: ticks * admission.gain, label: "Best of all rules" },
  { x: admits.length, label: "Best threshold" },
];
await figure(
  lineChart(profits, { x: "capacity", y: "profit", points: true, rules: best, titles }),
  {
    id: "best-admission",
    caption: `Profit under each threshold, when a job earns 20 and costs 1 for each unit of time present. λ = 1 and μ = ${serviceRate}.`,
    alt: "The profit rises to touch the line of the best rule at a middling threshold, and then falls slowly.",
  },
);

// %% [markdown]
// A job that finds a dozen others would still cost less than it earns, counting only its own stay.
// The best rule refuses it, because it would also delay every job that comes after it.

// %% [markdown]
// ## Switching the server off
//
// Suppose now that starting the server is costly, as with an oven. We then switch it off when it
// runs out of work, and on again only when the work has piled up to a threshold $T$. This is called
// a *D-policy*. In this section every service takes exactly $s = 1/\mu$, with $\mu = 1.1$.
//
// While the server is on, the work follows Lindley's recursion. While it is off, nothing is worked
// away, so $W_{k+1} = W_k + S_k$. The handout starts the server at the first job that *finds* $T$
// or more. The graph of work against time is called the *virtual waiting time*, and the library's
// `dPolicy` gives its corners. Here are the handout's own 40 jobs, the first of which is a
// placeholder of size 0.

// %%
const fortyGaps = [0, ...draw(exponential({ rate: 1 }), 40, numpyStream(3)).slice(1)];
const forty = { gaps: fortyGaps, work: fortyGaps.map((_, k) => (k > 0 ? 1 / 1.1 : 0)) };
const fortyRun = dPolicy(forty, { threshold: 10, trigger: "found" });
const finds = (k: number) => forty.work.slice(0, k).reduce((work, size) => work + size, 0);
const started = toJobs(forty.gaps, forty.work).filter((_, k) => finds(k) >= 10)[0].arrival;
const off = [{ from: 0, to: started, label: "Server off" }];

// %%
const marks = { rules: [{ y: 10, label: "T" }], regions: off, thin: false };
await figure(lineChart(fortyRun.path(), { x: "time", y: "work", ...marks, titles }), {
  id: "virtual-waiting-time",
  caption:
    "The virtual waiting time under the handout's switching rule. λ = 1, constant service with μ = 1.1, T = 10, and 40 jobs.",
  alt: "A staircase climbs past the threshold while the server is off, and turns into a sawtooth once it is on.",
});

// %% [markdown]
// The staircase reaches $T$ and then climbs two more steps. One is the job that starts the server.
// The other is a warning about computers: eleven services of $1/1.1$ add up to a hair under 10 in
// floating point, so the job that ought to find $T$ just fails to. A threshold is safer halfway
// between two multiples of $s$, and we will put ours there. From here on we also start the server
// one job sooner, at the job that *brings* the work to $T$, which is what `dPolicy` does unless
// told otherwise.
//
// Each start costs $K$, and each unit of work costs $h$ for every unit of time that it spends in
// the system. The holding cost is thus $h$ times the area under this graph. Between two corners the
// graph is straight, so each piece of the area is its width times the mean of its two heights.
//
// With constant service, a threshold only decides the number $N$ of jobs at which the server
// starts, and the long-run cost has a formula. The server is off for a share $1-\rho$ of the time,
// in spells of mean length $N/\lambda$, so it starts $\lambda(1 - \rho)/N$ times per unit of time.
// The mean work is that of the ordinary queue, by the Pollaczek–Khinchine formula, plus the mean of
// the amounts $0, s, \dots, (N-1)s$ that lie waiting while the server is off. (We quote that last
// fact, and check it by simulation.) So
//
// $$C(N) = h\left(\frac{\lambda s^2}{2(1-\rho)} + \frac{(N-1)s}{2}\right) + \frac{K\lambda(1-\rho)}{N}.$$

// %%
function exactCost(N: number, h: number, K: number): number {
  const [s, idle] = [1 / 1.1, 1 - 1 / 1.1];
  return h * ((s * s) / (2 * idle) + ((N - 1) * s) / 2) + (K * idle) / N;
}

// %% [markdown]
// To search by simulation, we price every $N$ on the *same* samples. A busy stretch then raises all
// the costs together, and the differences between them are more precise than separate samples would
// make them. This is the method of *common random numbers*, and it is our reward for never altering
// a sample.

// %%
const gapLists = range(0, 39).map((run) =>
  draw(exponential({ rate: 1 }), jobsPerRun, randomStream(seed, run)),
);
const steadySamples = gapLists.map((gaps) => ({ gaps, work: gaps.map(() => 1 / 1.1) }));

// %% [markdown]
// A run reports the area under its graph and its number of starts, so we can price it afterwards.

// %%
const simulatedCosts = (N: number, h: number, K: number) =>
  steadySamples
    .map((jobs) => dPolicy(jobs, { threshold: (N - 0.5) / 1.1 }))
    .map((run) => (h * run.workArea + K * run.switchOns) / run.duration);
const costs = sweep({ N: range(2, 16) }, ({ N }) => ({
  exact: exactCost(N, holdingCost, switchingCost),
  simulated: estimate(simulatedCosts(N, holdingCost, switchingCost)),
}));

// %%
const cheapest = costs.reduce((a, b) => (b.exact < a.exact ? b : a)).N;
const optimum = { rules: [{ x: cheapest, label: "Least cost" }], yTitle: "Cost per unit of time" };
await figure(lineChart(costs, { x: "N", y: ["exact", "simulated"], ...optimum, titles }), {
  id: "cost-by-threshold",
  caption: `The cost of a D-policy: exact, and simulated on 40 common samples of ${jobsPerRun} jobs, with 95% intervals. λ = 1, constant service with μ = 1.1, h = ${holdingCost} and K = ${switchingCost}.`,
  alt: "The cost falls steeply, is flat around its marked minimum, and rises slowly.",
});

// %% [markdown]
// One term of the cost rises in proportion to $N$ and the other falls as $1/N$, so the valley has a
// flat floor. Common random numbers sharpen the comparison of neighbours. The table compares the
// best $N$ with its two neighbours. With common samples we take the difference run by run. With
// separate samples the variances of the two estimates would add, and so would the squares of their
// half-widths. We can say which policy is cheaper only if the interval excludes 0.

// %%
const here = simulatedCosts(cheapest, holdingCost, switchingCost);
const leastCost = exactCost(cheapest, holdingCost, switchingCost);
const neighbours = sweep({ N: [cheapest - 1, cheapest + 1] }, ({ N }) => {
  const there = simulatedCosts(N, holdingCost, switchingCost);
  return {
    exact: exactCost(N, holdingCost, switchingCost) - leastCost,
    "Common samples": estimate(there.map((cost, run) => cost - here[run])),
    "Half-width if separate": Math.hypot(estimate(here).halfWidth, estimate(there).halfWidth),
  };
});

// %%
table(neighbours, { titles, decimals: 3, caption: `The cost less the cost at N = ${cheapest}.` });

// %% [markdown]
// Common samples make the intervals two or three times narrower, and even so they are about as wide
// as the differences. So this simulation cannot reliably rank the three. That does no harm, since
// it then hardly matters which we choose. At the handout's own price, $K = 3$, there is no valley
// at all: starting is so cheap that the server should start at once.

// %% [markdown]
// ## The answer
//
// Refusing a little work buys a large cut in waiting, and with exponential service a plain
// threshold on the head count is the best that a head count can do. Switching the server off saves
// starts at the price of work lying about. In both cases the optimum is flat, so a roughly right
// threshold gets nearly all the benefit.

// %% [markdown]
// ## Appendix: the source, claim by claim
//
// We worked from text extracted from a PDF. The handout shows programs and not their output, so an
// *implied* value below is what one of its programs gives when run with NumPy, or else what the
// theory that it names gives. `numpyStream(3)` gives the same numbers as `np.random.seed(3)` if we
// draw in the same order.

// %% jupyter={"source_hidden":true}
function handoutJobs(rate: number, count: number, fromZero = false): Job[] {
  const stream = numpyStream(3);
  const gaps = [...(fromZero ? [0] : []), ...draw(exponential({ rate: 1 }), count, stream)];
  return toJobs(gaps, [0, ...draw(exponential({ rate }), gaps.length, stream).slice(1)]);
}
const asLists = (jobs: Job[]) => ({
  gaps: jobs.map((job, k) => job.arrival - (jobs[k - 1]?.arrival ?? 0)),
  work: jobs.map((job) => job.size),
});
type Fate = ReturnType<typeof follow>[number];
const share = (run: Fate[], holds: (job: Fate) => boolean) =>
  mean(run, (job) => Number(holds(job)));
const waitsOf = (run: Fate[]) => [
  mean(run, (job) => job.wait),
  run.reduce((most, job) => Math.max(most, job.wait), 0),
];
const prints = (what: string) => ({
  statement: `The listing gives ${what}.`,
  impliedBy: "running it",
  methods: ["our recursion"],
});
const waitsAnd = (what: string) => prints(`the mean wait, the longest wait and ${what}`);

// %% jupyter={"source_hidden":true}
const first = handoutJobs(1.1, 10_000);
const [free, byWait, bySojourn, byParts] = [everyone, onWait, onSojourn, inPart].map((rule) =>
  follow(first, rule, 5),
);
const whole = (run: Fate[]) => share(run, (job) => job.admitted === job.size);
claim({
  ...waitsAnd("the share of waits of 5 or more"),
  id: "listing-1-1",
  where: "§1.1",
  stated: ["11.253377108", "56.712892693", "0.607"],
  computed: [...waitsOf(free), share(free, (job) => job.wait >= 5)],
});
claim({
  ...waitsAnd("the share of jobs admitted"),
  id: "listing-1-3",
  where: "Ex 1.3, §1.3",
  stated: ["2.287965543", "12.560598608", "0.8967"],
  computed: [...waitsOf(byWait), whole(byWait)],
});
claim({
  ...waitsAnd("the share of jobs admitted"),
  id: "listing-1-6",
  where: "Ex 1.6",
  stated: ["1.418929299", "4.960453943", "0.9384"],
  computed: [...waitsOf(bySojourn), whole(bySojourn)],
});
claim({
  ...prints("the mean and the longest wait"),
  id: "listing-1-7",
  where: "Ex 1.7",
  stated: ["1.849368431", "4.999254200"],
  computed: waitsOf(byParts),
});
const partial = waitingTimes(asLists(first), { rule: "partial", threshold: 5 });
claim({
  id: "work-lost",
  kind: "misprint",
  where: "Ex 1.7",
  statement: "The mean of S less the mean of V, which is the work lost per job.",
  stated: "0.114412264",
  impliedBy: "running the listing",
  computed: mean(byParts, (job) => job.size - job.admitted),
  secondMethod: mean(first, (job) => job.size) - mean(partial.acceptedWork),
  methods: ["our recursion", "waitingTimes"],
  correction: "The listing starts V at 1 and not at 0, which changes the fourth decimal.",
});

// %% [markdown]
// The handout's second listing for batches draws a batch's service times only if it is admitted. A
// rule can do that too, if we let a job's size stand for its number of members.

// %% jupyter={"source_hidden":true}
const singleStream = numpyStream(3);
const singles = sample(exponential({ rate: 1.1 }), 100_000, singleStream);
claim({
  ...prints("the mean and the longest wait"),
  id: "listing-2-1",
  where: "§2.1",
  stated: ["8.905085", "69.313707"],
  computed: waitsOf(follow(singles, everyone)),
});
const lazy = numpyStream(3);
const batchGaps = draw(exponential({ rate: 1 }), 1000, lazy);
const heads = batchGaps.map(() => lazy.integer(1, 5));
const drawIfAdmitted: Rule = (found) =>
  sum(draw(exponential({ rate: 3.1 }), onWait(found, 5), lazy));
const blocked = follow(toJobs(batchGaps, [0, ...heads.slice(1)]), drawIfAdmitted);
claim({
  ...prints("the work lost per batch, the mean and the longest wait, and the share refused"),
  id: "listing-2-2",
  where: "§2.2",
  stated: ["0.034230254", "1.539308052", "6.787122427", "0.036"],
  computed: [
    mean(heads) / 3.1 - mean(blocked, (job) => job.admitted),
    ...waitsOf(blocked),
    share(blocked, (job) => job.admitted === 0),
  ],
});
const nearOne = samples(exponential({ rate: 1.1 }), 20_000);
claim({
  id: "mean-wait-formula",
  where: "Ex 2.2",
  statement: "With batches of one, λ = 1 and μ = 1.1, the mean wait is about ρ²/(1 − ρ).",
  stated: (1 / 1.1) ** 2 / (1 - 1 / 1.1),
  impliedBy: "that formula",
  computed: estimate(nearOne.map((jobs) => waitsOf(follow(jobs, everyone).slice(1000))[0])),
  secondMethod: mmc({ arrivalRate: 1, serviceRate: 1.1, servers: 1 }).measures().wait,
  methods: ["our recursion", "mmc"],
});

// %% jupyter={"source_hidden":true}
const counted = follow(handoutJobs(1.5, 10_000, true), everyone);
const roomJobs = handoutJobs(1.2, 10_000, true);
const finding = (run: Fate[], last: number) =>
  range(0, last).map((n) => share(run, (job) => job.present === n));
claim({
  ...prints("the mean number found, and the shares who find 0 and 1"),
  id: "listing-3-1",
  where: "§3.1",
  stated: ["1.983402", "0.322168", "0.225077"],
  computed: [mean(counted, (job) => job.present), ...finding(counted, 1)],
});
claim({
  ...prints("the shares who find 0 to 5 jobs"),
  id: "listing-3-2",
  where: "§3.2",
  stated: [
    "0.242575742",
    "0.203879612",
    "0.175582442",
    "0.149385061",
    "0.122987701",
    "0.105589441",
  ],
  computed: finding(follow(roomJobs, onCount, 5), 5),
});
claim({
  id: "ample-room",
  where: "Ex 3.10",
  statement: "With T = 100 the results are those without blocking.",
  stated: lengthsAtArrivals(asLists(roomJobs)),
  impliedBy: "the run without blocking",
  computed: follow(roomJobs, onCount, 100).map((job) => job.present),
  methods: ["our recursion, job by job against lengthsAtArrivals"],
});
claim({
  id: "room-theory",
  where: "Ex 3.11",
  statement: "With T = 5 the simulation agrees with probabilities in proportion to ρⁿ.",
  stated: counts.map((row) => row.exact),
  impliedBy: "that formula",
  computed: counts.map((row) => row.simulated),
  methods: ["our recursion"],
});

// %% [markdown]
// In Exercise 4.3 the last line of the check prints $\pi$ where $p$ is meant. The two lists do
// agree.

// %% jupyter={"source_hidden":true}
const fast = exponential({ rate: 1.2 });
claim({
  id: "geometric-arrivals",
  where: "Ex 4.2",
  statement:
    "With exponential service, j = 2 jobs arrive during a service with probability μ/(μ + λ) × (λ/(λ + μ))².",
  stated: (1.2 / 2.2) * (1 / 2.2) ** 2,
  impliedBy: "that formula",
  computed: moreThan(fast, 1) - moreThan(fast, 2),
  methods: ["our integral"],
});
claim({
  id: "algorithm-exponential",
  where: "Ex 4.3",
  statement: "At μ = 0.3 the algorithm gives probabilities in proportion to ρⁿ.",
  stated: mmc({ arrivalRate: 1, serviceRate: 0.3, servers: 1, capacity: 5 }).stationary()
    .probabilities,
  impliedBy: "that formula",
  computed: atDepartures(exponential({ rate: 0.3 }), 6).probabilities,
  methods: ["our embedded chain"],
});
const lossClaim = (service: RandomVariable) => ({
  impliedBy: "running its algorithm",
  computed: [5, 10, 15].map((T) => loss(service, T)),
  secondMethod: [5, 10, 15].map((T) => observe(service, T, 10_000).lossProbability),
  methods: ["our embedded chain", "simulation"],
});
claim({
  id: "loss-exponential",
  where: "Ex 4.6",
  statement:
    "The algorithm gives the loss probability for exponential service, with μ = 1.1 and T = 5, 10, 15.",
  stated: ["0.129607", "0.053963", "0.027817"],
  ...lossClaim(exponential({ rate: 1.1 })),
});
claim({
  id: "loss-uniform-12",
  kind: "error",
  where: "Hint 4.6, applied to Ex 4.8",
  statement:
    "The loss probability is π(T). Ex 4.8 asks for it with uniform service; we take μ = 1.2 and T = 5, 10, 15.",
  stated: ["0.090422", "0.018995", "0.004637"],
  ...lossClaim(uniform(0, 2 / 1.2)),
  correction:
    "Unless service is exponential, scale π over 0, …, T − 1; the loss is then 1 − 1/(π(0) + ρ). The comparisons of Ex 4.4 and 4.5 need the same step.",
});
claimTrend({
  id: "variability",
  where: "Ex 4.8",
  statement: "The influence of variability on the loss is relatively greater for larger T.",
  rises: { T: [1, 5, 10, 15] },
  computed: ({ T }) => loss(fast, T) / loss(uniform(0, 2 / 1.2), T),
  methods: ["our embedded chain"],
  evidence:
    "The values are the loss with exponential service divided by that with uniform service.",
});

// %% [markdown]
// The handout's last listing charges $K$ for each piece of the graph that has height zero. Its
// graph begins with three such pieces, two of them of no width. It also stops the area at the last
// arrival, while dividing by the time of the last departure. Both effects fade in a long run. To
// find the cost of its 40 jobs in a second way, we treat the spell before the start as one long
// job. Each real job then adds its size times its wait, and half its size squared, to the area.

// %% jupyter={"source_hidden":true}
const corners = fortyRun.path();
const last = corners[corners.length - 1];
const flat = corners.filter((corner, i) => i > 0 && corner.work + corners[i - 1].work === 0).length;
claim({
  ...prints("a cost per unit of time"),
  id: "listing-5",
  where: "§5",
  stated: "7.59387686",
  computed: (fortyRun.workArea + 3 * flat) / (last.time + last.work),
  methods: ["dPolicy"],
});
const delayed = follow(toJobs(forty.gaps, [started, ...forty.work.slice(1)]), everyone);
claim({
  id: "cost-rate",
  kind: "error",
  where: "§5",
  statement: "The listing computes the time-average cost, with K = 3 for switching the server on.",
  stated: "7.59387686",
  impliedBy: "running it",
  computed:
    (sum(delayed.slice(1), (job) => job.size * (job.wait + job.size / 2)) + 3) /
    sum(delayed, (job) => job.size),
  secondMethod:
    (fortyRun.workArea + last.work ** 2 / 2 + 3 * fortyRun.switchOns) / (last.time + last.work),
  methods: ["our recursion", "dPolicy"],
  correction: "Charge K once for the one start, and carry the area on to the last departure.",
});

// %% jupyter={"source_hidden":true}
const observation = { kind: "observation", where: "Our extension" } as const;
claim({
  ...observation,
  id: "least-cost",
  statement:
    "C(N) is the long-run cost of starting at the Nth job, for N = 1, 8 and 16, with K = 300.",
  stated: [1, 8, 16].map((N) => exactCost(N, 1, 300)),
  computed: [1, 8, 16].map((N) => estimate(simulatedCosts(N, 1, 300))),
  methods: ["simulation by dPolicy"],
});
claim({
  ...observation,
  id: "best-admission",
  statement: "The best of all admission rules earns what the best threshold earns.",
  stated: Math.max(...range(1, 30).map(profit)),
  computed: ticks * admission.gain,
  methods: ["the decision process, against mmc"],
});
claimsTable();

// %% [markdown]
// The handout has 32 exercises. They are answered in these places.
//
// | Its exercises | Where |
// |---|---|
// | 1.2, 1.4, 1.5, 1.6, 1.7, 3.1, 3.5 | One recursion for every rule |
// | 2.2, 3.3, 3.4, 3.11 | Test it first, and Exercise 4 |
// | 1.1, 1.3, 2.1 | What refusing jobs buys |
// | 2.3, 3.2 | The claim on §2.2, and Exercise 7 |
// | 3.6, 3.7, 3.8, 3.9, 3.10 | Exercises 2, 3 and 8 |
// | 4.1 to 4.8 | A finite room with any service time, and Exercise 5 |
// | 5.1, 5.2, 5.3 | Switching the server off, and Exercise 6 |
//
// Its Exercise 4.1 asks for the numbers of the formulas in the course's textbook, which we have not
// seen. The formulas themselves are our integral for $G_j$, whose differences are the handout's
// $f_j$, and the equation of level crossing. With constant service $f$ is the Poisson distribution
// of mean $\lambda/\mu$. Its Exercises 4.4 and 4.5 compare whole distributions with simulation, as
// the next table does.

// %% jupyter={"source_hidden":true}
const wholeLaws = sweep({ service: ["Constant", "Uniform"] }, (p) => {
  const service = services[p.service](1 / 1.2);
  const [pi, lost] = [atDepartures(service, 5), loss(service, 5)];
  const runs = samples(service, 5000).map((jobs) => follow(jobs, onCount, 5));
  return range(0, 5).map((present) => ({
    present,
    exact: present < 5 ? (1 - lost) * pi.at(present) : lost,
    simulated: estimate(runs.map((run) => share(run, (job) => job.present === present))),
  }));
});
table(wholeLaws, { titles, decimals: 4, caption: "What arrivals find, with μ = 1.2 and T = 5." });

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// One server takes jobs in order of arrival, starting empty. A sample is a list of arrival times
// and a list of sizes, which are service times. A job that leaves at the moment of an arrival has
// already gone. These exercises build on Nicky D. van Foreest's assignment on controlled queues.
//
// Your constants are in `given`. Give numbers to four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  seed: { value: 3, between: [4, 9999], step: 1 },
  serviceRate: { value: 1.1, between: [1.06, 1.3], step: 0.002 },
});

// %% [markdown]
// **Exercise 1** (3 points). A *rule* is a function from what a job finds to the work admitted from
// it. Write this rule: a job is taken whole if it can be finished within $T$ of its arrival.
// Otherwise it is cut to what can be finished by then, provided that this is at least half of it;
// if not, it is refused.

// %% nbgrader={"grade":false,"grade_id":"at-least-half","locked":false,"schema_version":3,"solution":true}
function atLeastHalf(wait: number, size: number, T: number): number {
  // BEGIN SOLUTION
  const fits = Math.min(size, T - wait);
  return fits >= size / 2 ? fits : 0;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"at-least-half-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => [atLeastHalf(1, 2, 5), atLeastHalf(3, 3, 5), atLeastHalf(4, 3, 5)],
  [2, 2, 0],
  "First find how much of the job fits.",
);
// BEGIN HIDDEN TESTS
const byCases = (w: number, s: number, T: number) => (w + s <= T ? s : w + s / 2 <= T ? T - w : 0);
markFunction(atLeastHalf, byCases, [
  [0, 9, 4],
  [0, 8, 4],
  [7, 1, 4],
  [1, given.serviceRate, 2],
  [0.5, 0.25, 1],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* At most $T - W$ of a job can be finished in time. When $W > T$ that is negative, and
// the test for a half refuses the job without a special case.

// %% [markdown]
// **Exercise 2** (3 points). Now the server takes the job that arrived *last* among those waiting,
// and never interrupts a service. Return each job's wait. (Departure times can no longer be fixed
// on arrival. Why not?)

// %% nbgrader={"grade":false,"grade_id":"last-in-first-out","locked":false,"schema_version":3,"solution":true}
function lifoWaits(arrivals: number[], sizes: number[]): number[] {
  // BEGIN SOLUTION
  const [waits, stack]: number[][] = [arrivals.map(() => 0), []];
  for (let next = 0, free = 0; next < arrivals.length || stack.length > 0;) {
    if (stack.length === 0) stack.push(next++);
    else {
      while (arrivals[next] < free) stack.push(next++);
      const [k] = stack.splice(-1);
      waits[k] = Math.max(free - arrivals[k], 0);
      free = arrivals[k] + waits[k] + sizes[k];
    }
  }
  return waits;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"last-in-first-out-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => lifoWaits([0, 1, 2], [3, 1, 1]),
  [0, 3, 1],
  "Keep the waiting jobs in a list that grows and shrinks at the same end.",
);
// BEGIN HIDDEN TESTS
const hiddenStream = randomStream(given.seed);
const hiddenArrivals = Array.from({ length: 40 }, () => 40 * hiddenStream.next()).sort(
  (a, b) => a - b,
);
const hiddenSizes = hiddenArrivals.map(() => 2 * hiddenStream.next());
function byScanning(arrivals: number[], sizes: number[]): number[] {
  const waits = arrivals.map(() => -1);
  for (let now = 0; waits.includes(-1);) {
    now = Math.max(now, arrivals[waits.indexOf(-1)]);
    const k = Math.max(...arrivals.map((time, i) => (waits[i] < 0 && time <= now ? i : -1)));
    waits[k] = now - arrivals[k];
    now += sizes[k];
  }
  return waits;
}
markFunction(lifoWaits, byScanning, [[hiddenArrivals, hiddenSizes]], { absoluteTolerance: 1e-9 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A job's wait now depends on jobs that have yet to come. So move from one end of
// service to the next: add all who have arrived to a stack, and serve its top. A list that grows at
// one end and shrinks at the other gives first in, first out, whichever end is which. Using the
// same end for both gives last in, first out.

// %% [markdown]
// **Exercise 3** (2 points). A room that never fills must give the same results as no limit at all,
// which makes a good test of a program. With *two* servers and one shared line, return the smallest
// capacity at which no job of a sample is refused. The capacity counts the jobs in service.

// %% nbgrader={"grade":false,"grade_id":"ample-room","locked":false,"schema_version":3,"solution":true}
function ampleRoom(arrivals: number[], sizes: number[]): number {
  // BEGIN SOLUTION
  const free = [0, 0];
  const leaves = arrivals.map((time, k) => {
    const server = free[0] <= free[1] ? 0 : 1;
    return (free[server] = Math.max(free[server], time) + sizes[k]);
  });
  return Math.max(
    ...arrivals.map((time, k) => leaves.slice(0, k + 1).filter((left) => left > time).length),
  );
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"ample-room-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(() => ampleRoom([0, 1, 2, 9], [3, 1, 1, 1]), 2, "Count the newcomer too.");
// BEGIN HIDDEN TESTS
// A newcomer starts when all but one of the jobs present have left.
function byCounts(arrivals: number[], sizes: number[]): number {
  let [present, most]: [number[], number] = [[], 0];
  arrivals.forEach((now, k) => {
    present = present.filter((time) => time > now).sort((a, b) => b - a);
    most = Math.max(most, present.push((present[1] ?? now) + sizes[k]));
  });
  return most;
}
markFunction(ampleRoom, byCounts, [
  [hiddenArrivals, hiddenSizes.map((size) => 2 * size)],
  [
    [0, 2, 4],
    [2, 2, 2],
  ],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Each job takes the server that is free first. A job is refused only when it finds the
// room full, so the room must hold one more than the most that any job finds when there is no limit.

// %% [markdown]
// **Exercise 4** (2 points). In a long run of $n$ jobs through an M/M/1 queue of load $\rho$, the
// mean number present is estimated with a standard deviation, or *standard error*, of about
// $\sqrt{2(1+\rho)/n}\,/\,(1-\rho)$ times its true value. With $\lambda = 1$ and $\mu$ equal to
// `given.serviceRate`, how many jobs make the half-width of a 95% interval, 1.96 standard errors,
// 5% of the mean?

// %% nbgrader={"grade":false,"grade_id":"jobs-needed","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const load = 1 / given.serviceRate;
const jobsNeeded = 2 * (1 + load) * (1.96 / (0.05 * (1 - load))) ** 2;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"jobs-needed-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(jobsNeeded, (count) => count > 50_000, "It takes far more than ten thousand jobs.");
// BEGIN HIDDEN TESTS
// The asymptotic variance of a birth-and-death chain, summed from its stationary distribution.
const meanCount = 1 / (given.serviceRate - 1);
let [surplus, variance] = [0, 0];
for (let n = 0, p = 1 - 1 / given.serviceRate; p > 1e-12; n++, p /= given.serviceRate) {
  surplus += (n - meanCount) * p;
  variance += (2 * surplus ** 2) / p;
}
markValue(jobsNeeded, variance * (1.96 / (0.05 * meanCount)) ** 2, { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Set 1.96 times the formula equal to 0.05 and solve for $n$. Halving the spare
// capacity $1 - \rho$ takes four times as many jobs.

// %% [markdown]
// **Exercise 5** (3 points). Jobs arrive at rate $\lambda$. A service is two exponential stages in
// turn, each of rate $2\mu$. Without integrating, find the probability that exactly $j$ jobs arrive
// during a service. Think of a race between the next arrival and the end of a stage.

// %% nbgrader={"grade":false,"grade_id":"two-stages","locked":false,"schema_version":3,"solution":true}
function duringTwoStages(j: number, lambda: number, mu: number): number {
  // BEGIN SOLUTION
  const arrivalWins = lambda / (lambda + 2 * mu);
  return (j + 1) * arrivalWins ** j * (1 - arrivalWins) ** 2;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"two-stages-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(() => duringTwoStages(1, 2, 1), 0.25, "The one arrival may fall in either stage.");
// BEGIN HIDDEN TESTS
function byIntegral(j: number, lambda: number, mu: number): number {
  const poisson = (k: number, x: number): number =>
    k === 0 ? Math.exp(-x) : (poisson(k - 1, x) * x) / k;
  const serviceDensity = (x: number) => 4 * mu * mu * x * Math.exp(-2 * mu * x);
  return integrate((x) => serviceDensity(x) * poisson(j, lambda * x), 0, 60 / mu);
}
markFunction(duringTwoStages, byIntegral, [
  [2, 1, given.serviceRate],
  [0, 2, 3],
  [5, 3, 0.5],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The arrival wins each race with probability $a = \lambda/(\lambda + 2\mu)$, and
// neither side has a memory. The last race must be won by the second stage. Before it come $j$ wins
// for arrivals and one for the first stage, in any of $j + 1$ orders. So the probability is
// $(j + 1)a^j(1 - a)^2$.

// %% [markdown]
// **Exercise 6** (3 points). The server is off at first. It switches on at the arrival that brings
// the work in the system to $T$ or more, and switches off when it runs out of work. A job that
// comes while the server is off must wait for the start as well as for the jobs ahead. Return each
// job's wait, with $-1$ for jobs that are left waiting because the sample ends.

// %% nbgrader={"grade":false,"grade_id":"switched-waits","locked":false,"schema_version":3,"solution":true}
function switchedWaits(arrivals: number[], sizes: number[], T: number): number[] {
  // BEGIN SOLUTION
  const waits = arrivals.map(() => -1);
  let free = -Infinity; // when the server will have finished all the jobs that it has been given
  let held: number[] = []; // the jobs that it has not been given yet
  arrivals.forEach((now, k) => {
    held.push(k);
    const isOff = now >= free;
    if (isOff && held.reduce((work, job) => work + sizes[job], 0) < T) return;
    free = Math.max(free, now);
    for (const job of held) {
      waits[job] = free - arrivals[job];
      free += sizes[job];
    }
    held = [];
  });
  return waits;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"switched-waits-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => switchedWaits([0, 2, 3, 9], [1, 1, 1, 1], 1.5),
  [2, 1, 1, -1],
  "The server starts at time 2, and is off again from time 5.",
);
// BEGIN HIDDEN TESTS
function byPath(arrivals: number[], work: number[], threshold: number): number[] {
  const gaps = arrivals.map((time, k) => time - (arrivals[k - 1] ?? 0));
  const starts = dPolicy({ gaps, work }, { threshold })
    .path()
    .filter((corner) => corner.on);
  let free = 0;
  return arrivals.map((time, k) => {
    const start = Math.max(
      free,
      starts.find((corner) => corner.time > time - 1e-9)?.time ?? Infinity,
    );
    free = start + work[k];
    return start < Infinity ? start - time : -1;
  });
}
markFunction(switchedWaits, byPath, [[hiddenArrivals, hiddenSizes.map((s) => s / 2), 2]], {
  absoluteTolerance: 1e-9,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* While the server is off, only pile up the work. When it starts, and at each arrival
// while it is on, give start times to all the jobs that have none. Note that the work that a job
// finds is its wait only if the server is on.

// %% [markdown]
// **Exercise 7** (2 points). A program counts refused jobs with the test `admitted === 0`, and
// empty systems with `present === 0`. Someone rewrites a rule so that it returns
// `size - (wait + size - limit)`, where `limit` is computed too, and should equal `wait` when the
// job is refused. Which test is now unsafe, and why is the other one safe although all numbers in
// TypeScript are floating-point?

// %% [markdown] nbgrader={"grade":true,"grade_id":"testing-for-zero","locked":false,"points":2,"schema_version":3,"solution":true}
// The test on `admitted` is unsafe. A zero that is assigned is exact, but one that is computed
// seldom is: `0.1 + 0.2 - 0.3` is about $5.6 \times 10^{-17}$. Some refusals would go uncounted,
// with no sign of trouble. Compare with a tolerance, or record the decision itself (1 point). The
// count is a whole number, and floating point holds whole numbers up to $2^{53}$ exactly (1 point).

// %% [markdown]
// **Exercise 8** (2 points). A program keeps a list of the departure times of the jobs present. At
// each arrival it removes those who have left, and for an admitted job it appends the last entry
// plus the job's size. What goes wrong? A second version first appends a 0 for the newcomer, and
// then replaces it by the greater of the last entry and the arrival time, plus the size. What goes
// wrong now? Name one test that would catch both.

// %% [markdown] nbgrader={"grade":true,"grade_id":"faulty-lists","locked":false,"points":2,"schema_version":3,"solution":true}
// When the system is empty the list has no last entry, so the job gets no valid departure time.
// (JavaScript then computes `NaN`, and raises no error.) In the second version the last entry is
// the newcomer's own 0, so nobody ever waits, as if there were unlimited servers (1 point for
// both). Comparing the numbers that arrivals find with the exact M/M/1/T distribution catches both
// (1 point).

// %% [markdown]
// ## References
//
// 1. N. D. van Foreest. *Queueing theory assignment: Controlled queues.* Course EBB074A05, 2022.
