// %% [markdown]
// # Controlled queues: turning jobs away, and switching the server off
//
// A queue left to itself can grow very long. Its owner has two levers: refuse some of the jobs, or
// decide when the server works. What does each lever buy, and what does it cost?
//
// This notebook follows *Queueing theory assignment: Controlled queues* (Nicky D. van Foreest,
// course EBB074A05, 2022), which we call "the handout", through its five sections and all 32 of its
// exercises. The tool throughout is a recursion of one line, which computes each job's fate from
// that of the job before. It takes us through blocking on waiting time, batches, blocking on the
// number present, an exact algorithm for a finite room, and a server that sleeps until enough work
// has piled up. We draw the same random numbers as the handout's Python, so our results can be
// compared with its results digit for digit, and we check them against exact formulas.

// %%
import {
  dPolicy,
  integrate,
  lengthsAtArrivals,
  mg1k,
  mmc,
  simulate,
  waitingTimes,
} from "queuebook";
import {
  constant,
  estimate,
  exponential,
  lognormal,
  numpyStream,
  randomStream,
  uniform,
} from "queuebook";
import type { BlockingRule, Estimate, RandomStream, RandomVariable } from "queuebook";
import { claim, claimsTable, figure, table } from "queuebook/notebook";
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";
import { barChart, layer, lineChart, pointChart } from "queuebook/plot";

// %% tags=["parameters"]
// These steer the experiments that we add. The handout's own runs keep its seed and constants.
const seed = 1;
const jobsPerRun = 10000;
const serviceRate = 1.1; // for the comparison of blocking rules
const threshold = 5; // likewise
const holdingCost = 1; // for the switched server
const switchingCost = 300; // likewise

// %% [markdown] tags=["assignment"]
// ## The setting
//
// One server takes jobs in order of arrival. Job $k$ comes a time $X_k$ after job $k-1$ and needs a
// service time $S_k$. The gaps $X_k$ are exponential with rate $\lambda = 1$. Service has rate
// $\mu$, and is exponential unless we say otherwise. The load is $\rho = \lambda/\mu$.
//
// The exercises are numbered as in Nicky D. van Foreest's assignment on controlled queues ("the
// handout"), and take their constants from `given`. Give numerical answers to at least four
// significant digits.

// %% tags=["personal"]
const given = personalise({
  seed: { value: 3, between: [4, 9999], step: 1 },
  threshold: { value: 5, between: [4, 8], step: 1 },
  serviceRate: { value: 1.1, between: [1.06, 1.3], step: 0.002 },
  fastRate: { value: 1.2, between: [1.15, 1.5], step: 0.002 },
  slowRate: { value: 0.5, between: [0.4, 0.8], step: 0.002 },
  switchingCost: { value: 300, between: [100, 600], step: 1 },
});

// %% [markdown]
// A *sample* is the list of gaps and the list of service times. `numpyStream(3)` yields the very
// numbers that NumPy does after `np.random.seed(3)`, provided that we draw in the same order: all
// the gaps, then all the service times. As in the handout, job 0 is a placeholder that brings no
// work. We freeze both lists, so that no experiment can alter the data of the next.

// %%
type Sample = { gaps: readonly number[]; work: readonly number[] };

const draw = (law: RandomVariable, length: number, stream: RandomStream) =>
  Array.from({ length }, () => law.sample(stream));
const mean = (values: readonly number[]) => values.reduce((sum, x) => sum + x, 0) / values.length;
const largest = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b));
const share = (values: readonly number[], holds: (x: number) => boolean) =>
  values.filter(holds).length / values.length;
const upTo = (last: number) => Array.from({ length: last + 1 }, (_, n) => n);
const poissonGaps = exponential({ rate: 1 });

function sampleJobs(stream: RandomStream, service: RandomVariable, count = 10_000): Sample {
  const gaps = draw(poissonGaps, count, stream);
  const work = [0, ...draw(service, count, stream).slice(1)];
  return { gaps: Object.freeze(gaps), work: Object.freeze(work) };
}

// %% [markdown]
// ## 1. Blocking on waiting time
//
// ### No blocking yet
//
// Just after job $k-1$ arrives the server owes $W_{k-1} + S_{k-1}$ of work. It works this off at
// rate 1 until job $k$ comes, and cannot work off more than there is. So job $k$ waits
//
// $$W_k = \max(W_{k-1} + S_{k-1} - X_k,\ 0),$$
//
// which is Lindley's recursion. We shall want to refuse jobs that would wait $T$ or longer, so the
// first thing to learn is whether there are any.

// %%
function lindley({ gaps, work }: Sample): number[] {
  const waits = [0];
  for (let k = 1; k < gaps.length; k++)
    waits[k] = Math.max(waits[k - 1] + work[k - 1] - gaps[k], 0);
  return waits;
}
const jobs = sampleJobs(numpyStream(given.seed), exponential({ rate: given.serviceRate }));

// %% [markdown]
// **Exercise 1.1** (2 points). Do long waits occur? Find the share of the entries of
// `lindley(jobs)` that are `given.threshold` or more.

// %% nbgrader={"grade":false,"grade_id":"ex-1-1","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const longWaitShare = mean(lindley(jobs).map((wait) => (wait >= given.threshold ? 1 : 0)));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-1-1-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(longWaitShare, (value) => value > 0 && value < 1, "A share lies between 0 and 1.");
// BEGIN HIDDEN TESTS
markValue(
  longWaitShare,
  share(waitingTimes(jobs).waits, (wait) => wait >= given.threshold),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Write 1 for each job that waits $T$ or more and 0 for the others: the mean of that
// list is the share, and it estimates $P(W \ge T) = \rho e^{-(\mu-\lambda)T}$. With the handout's
// $\mu = 1.1$ and $T = 5$ more than half of all jobs wait that long, so blocking will matter. With
// its cautionary $\mu = 1000$ and $T = 100$ the chance is below $10^{-43000}$.
//
// Whenever we say that a listing "prints" a number, that is what the handout's Python gives under
// NumPy. To attach an interval to a simulated value we repeat the run on 40 independent streams.

// %% tags=["solution"]
const handout = sampleJobs(numpyStream(3), exponential({ rate: 1.1 }));
const freeWaits = lindley(handout);
const listed = (values: number[]) => values.map((x) => Number(x.toPrecision(3))).join(", ");
const streams = () => upTo(39).map((run) => randomStream(seed, run));
const simulated = (
  node: { arrivals?: RandomVariable; service: RandomVariable; capacity?: number },
  within = 0,
) =>
  simulate(
    { nodes: [{ arrivals: poissonGaps, ...node }] },
    {
      until: { customers: jobsPerRun },
      warmUp: { customers: 2000 },
      replications: 40,
      within,
      seed,
    },
  ).nodes[0];

claim({
  id: "listing-1-1",
  where: "§1.1",
  statement:
    "With seed 3 the listing prints this mean wait, longest wait and share waiting 5 or more",
  stated: ["11.253377108", "56.712892693", "0.607"],
  computed: [mean(freeWaits), largest(freeWaits), share(freeWaits, (wait) => wait >= 5)],
});
claim({
  id: "long-waits",
  where: "Ex 1.1",
  statement:
    "Waits of T = 5 or more are common at μ = 1.1, and waits of T = 100 unheard of at μ = 1000",
  stated: true,
  computed: [
    mmc({ arrivalRate: 1, serviceRate: 1.1, servers: 1 }).waitCdf(5) < 0.5,
    mmc({ arrivalRate: 1, serviceRate: 1000, servers: 1 }).waitCdf(100) === 1,
  ],
  secondMethod: [
    simulated({ service: exponential({ rate: 1.1 }) }, 5).serviceLevel.mean < 0.5,
    largest(lindley(sampleJobs(numpyStream(3), exponential({ rate: 1000 })))) < 100,
  ],
  methods: ["closed form", "simulation"],
});

// %% [markdown]
// **Exercise 1.2** (1 point). Name this queue in Kendall's notation, and justify each symbol.

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-1-2","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* It is $M/M/1$. The first $M$ stands for independent exponential gaps, that is,
// Poisson arrivals; the second for independent exponential service times; and the 1 for the single
// server. Nothing follows the 1, because the room is unlimited and the order is first in, first
// out.

// %% [markdown]
// ### A shortcut, and why not to take it
//
// A refused job adds no work. The quickest way to say so is to erase its service time.

// %%
function blockByErasing(gaps: readonly number[], work: number[], limit: number): number[] {
  const waits = [0];
  for (let k = 1; k < gaps.length; k++) {
    waits[k] = Math.max(waits[k - 1] + work[k - 1] - gaps[k], 0);
    if (waits[k] >= limit) work[k] = 0; // overwrites the caller's data
  }
  return waits;
}

// %% [markdown]
// **Exercise 1.3** (2 + 1 points). (a) Run it on `jobs` with the limit `given.threshold`, handing
// it a copy of the service times. Give the list `[mean, variance, maximum]` of the waits, where the
// variance is the mean squared deviation.

// %% nbgrader={"grade":false,"grade_id":"ex-1-3a","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const erased = blockByErasing(jobs.gaps, [...jobs.work], given.threshold);
const waitSummary = [
  mean(erased),
  mean(erased.map((w) => w * w)) - mean(erased) ** 2,
  largest(erased),
];
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-1-3a-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  waitSummary,
  (list) => list.length === 3 && list[0] < list[2],
  "Give three numbers, in order.",
);
// BEGIN HIDDEN TESTS
const offered = waitingTimes(jobs, { rule: "wait", threshold: given.threshold }).waits;
const centre = mean(offered);
markValue(waitSummary, [centre, mean(offered.map((w) => (w - centre) ** 2)), largest(offered)], {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown]
// (b) The maximum is above the limit. How can that be?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-1-3b","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* The rule looks at the work that a job finds, and not at the work that it brings. A
// job that finds just under $T$ is let in whole, however long it is, and those that follow find
// more than $T$. They are refused, but the list still records the wait that each was *offered*. No
// job that is actually served waits as long as $T$.

// %% [markdown]
// Erasing works, but it destroys the sample: a second experiment on the same service times would
// silently run on different ones. (That is why ours are frozen.) Input data should only ever be
// read.
//
// **Exercise 1.4** (1 point). Suppose that we leave the service times alone, keep `lindley` as it
// is, and simply declare job $k$ refused when $W_k \ge T$. What goes wrong with $W_{k+1}$?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-1-4","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* The recursion adds $S_k$ whether or not job $k$ came in, so job $k+1$ waits for work
// that is never done, and the error is handed on until the server next falls idle. The right wait
// is $\max(W_k - X_{k+1}, 0)$ after a refusal and $\max(W_k + S_k - X_{k+1}, 0)$ otherwise. The
// recursion must therefore remember one more thing about each job.

// %% [markdown]
// Here is a version that leaves its input as it found it.

// %%
function blockOnWait({ gaps, work }: Sample, limit: number) {
  const waits = [0];
  const flags = [1];
  for (let k = 1; k < gaps.length; k++) {
    waits[k] = Math.max(waits[k - 1] + flags[k - 1] * work[k - 1] - gaps[k], 0);
    flags[k] = waits[k] < limit ? 1 : 0;
  }
  return { waits, flags };
}

// %% [markdown]
// **Exercise 1.5** (1 point). What does `flags` record, and what does its mean estimate? Is the
// mean of `waits` the mean wait of the jobs that are served?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-1-5","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* `flags[k]` is 1 if job $k$ is accepted and 0 if it is refused, so its mean estimates
// the probability of acceptance. The mean of `waits`, which the handout prints, is not the mean
// wait of those served. It includes the refused jobs, who wait for nothing and whose entries are
// the largest of all. The mean that a served job experiences is that of `waits` over the jobs with
// flag 1, and it is a good deal lower.

// %% jupyter={"source_hidden":true} tags=["solution"]
const flagged = blockOnWait(handout, 5);
const viaLibrary = waitingTimes(handout, { rule: "wait", threshold: 5 });
claim({
  id: "erasing-agrees",
  where: "§1.2, §1.3",
  statement:
    "Erasing service times and keeping flags give the same waits, and the longest exceeds T",
  stated: true,
  computed: [
    blockByErasing(handout.gaps, [...handout.work], 5).every(
      (wait, k) => wait === flagged.waits[k],
    ),
    largest(flagged.waits) > 5,
  ],
});
claim({
  id: "mean-wait-of-served",
  where: "§1.3",
  statement: "The printed mean is the mean wait under blocking",
  stated: "2.287965543",
  computed: mean(flagged.waits.filter((_, k) => flagged.flags[k] === 1)),
  secondMethod: mean(viaLibrary.waits.filter((_, k) => viaLibrary.accepted[k])),
  methods: ["recursion on the page", "waitingTimes"],
  correction: "The printed mean also counts the waits offered to refused jobs.",
});

// %% [markdown]
// ### Other ways to refuse work
//
// **Exercise 1.6** (1 point). In `blockOnWait`, change the test for acceptance to
// `waits[k] + work[k] < limit`. Which jobs does this rule refuse, what does it promise to the
// others, and what must we know to use it?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-1-6","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* It refuses a job whose *sojourn*, the wait and the service together, would be $T$ or
// more. Every accepted job is therefore finished within $T$ of its arrival, and the work in the
// system stays below $T$. We must know a job's size when it arrives. The rule is hardest on long
// jobs, and one of size $T$ or more is refused even by an idle server, so it loses a larger share
// of the work than of the jobs.

// %% [markdown]
// **Exercise 1.7** (2 + 1 points). A third rule puts $V_k = \min(S_k,\ T - W_k)$ in the place of
// $S_k$ in the recursion. (a) Write it as a function that returns the list of the $V_k$, starting
// from $W_0 = 0$.

// %% nbgrader={"grade":false,"grade_id":"ex-1-7a","locked":false,"schema_version":3,"solution":true}
function thirdRule({ gaps, work }: Sample, limit: number): number[] {
  // BEGIN SOLUTION
  let owed = 0;
  return work.map((size, k) => {
    const wait = Math.max(owed - gaps[k], 0);
    const taken = Math.min(size, limit - wait);
    owed = wait + taken;
    return taken;
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"ex-1-7a-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  () => thirdRule({ gaps: [0, 1, 1], work: [3, 3, 3] }, 4),
  [3, 2, 1],
  "Job 1 finds 2 units of work.",
);
// BEGIN HIDDEN TESTS
markFunction(
  thirdRule,
  (sample, limit) => waitingTimes(sample, { rule: "partial", threshold: limit }).acceptedWork,
  [
    [{ gaps: jobs.gaps.slice(0, 60), work: jobs.work.slice(0, 60) }, given.threshold / 2],
    [{ gaps: [0, 0, 9, 0.5], work: [7, 1, 1, 4] }, 3],
  ],
);
// END HIDDEN TESTS

// %% [markdown]
// (b) Say in words what the rule does, and what $V_k$ and the mean of $S_k - V_k$ stand for.

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-1-7b","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* This is *partial acceptance*. Of each job the server takes as much as it can finish
// within $T$ of the arrival, like a reservoir that fills to the brim and spills the rest. $V_k$ is
// the work accepted from job $k$, and the mean of $S_k - V_k$ is the work lost per job offered.

// %% [markdown] tags=["solution"]
// ### The rules side by side
//
// The library's `waitingTimes` has all three rules. On the handout's sample any of them cuts the
// mean wait by about four fifths or more, at the price of 10 to 18% of the work. One small slip
// shows up here: the listing for partial acceptance starts $V$ as a list of ones, so the
// placeholder job is credited with a unit of work that it never brought.

// %% tags=["solution"]
const rules: Record<BlockingRule, string> = {
  wait: "On wait",
  sojourn: "On sojourn",
  partial: "Partial",
};
const ruleNames = Object.keys(rules) as BlockingRule[];
const outcomes = [undefined, ...ruleNames].map((rule) => {
  const { waits, accepted, acceptedWork } = waitingTimes(handout, rule && { rule, threshold: 5 });
  const average = mean(waits);
  return {
    Blocking: rule ? rules[rule] : "None",
    "Mean offered wait": average,
    Variance: mean(waits.map((wait) => (wait - average) ** 2)),
    Longest: largest(waits),
    "Mean wait if served": mean(waits.filter((_, k) => accepted[k])),
    "Share accepted": mean(accepted.map(Number)),
    "Work lost per job": mean(handout.work) - mean(acceptedWork),
  };
});
table(outcomes, { digits: 4, caption: "The handout's 10,000 jobs: μ = 1.1, T = 5, seed 3." });

// %% jupyter={"source_hidden":true} tags=["solution"]
claim({
  id: "listings-1-3-to-1-7",
  where: "§1.3, Ex 1.6, Ex 1.7",
  statement: "The three rules print these mean waits, and the first two these shares accepted",
  stated: ["2.287965543", "1.418929299", "1.849368431", "0.8967", "0.9384"],
  computed: [
    ...outcomes.slice(1).map((row) => row["Mean offered wait"]),
    ...outcomes.slice(1, 3).map((row) => row["Share accepted"]),
  ],
});
claim({
  id: "work-lost",
  where: "Ex 1.7",
  statement: "Partial acceptance loses this much work per job",
  stated: "0.114412264",
  computed: outcomes[3]["Work lost per job"],
  secondMethod: mean(handout.work) - mean(thirdRule(handout, 5)),
  methods: ["waitingTimes", "recursion on the page"],
  correction: "The listing starts from V₀ = 1, though job 0 brings no work.",
});

// %% [markdown] tags=["solution"]
// One sample is one sample, but here the truth is within reach. The work in the system drifts down
// through a level $x$ as often as it jumps up across it, and with exponential service that balance
// can be solved. The wait offered is 0 with some probability $p_0$, and otherwise has the density
// $p_0\, g(x)$, where for $\lambda = 1$ and $x < T$
//
// $$g(x) = e^{(1-\mu)x} \quad\text{(on wait, and partial)},$$
//
// $$g(x) = \bigl(1 - e^{-\mu(T-x)}\bigr)\, e^{(1-\mu)x - (e^{-\mu(T-x)} - e^{-\mu T})/\mu} \quad\text{(on sojourn)}.$$
//
// Beyond $T$ only blocking on wait leaves any density, and it falls away as $e^{-\mu(x-T)}$. In the
// figure, look at what each rule does at the threshold, and move the slider to tighten it.

// %% tags=["solution"]
function offeredLonger(rule: BlockingRule, rate: number, limit: number, time: number): number {
  const overshoot = (x: number) => Math.exp(-rate * (limit - x));
  const density = (x: number) =>
    Math.exp((1 - rate) * x) *
    (rule === "sojourn" ? (1 - overshoot(x)) * Math.exp((overshoot(0) - overshoot(x)) / rate) : 1);
  const above = (x: number) =>
    integrate(density, Math.min(x, limit), limit) +
    (rule === "wait" ? (density(limit) * Math.exp(-rate * Math.max(x - limit, 0))) / rate : 0);
  return above(time) / (1 + above(0));
}

// %% tags=["solution"]
const limits = [...new Set([2, 3, 5, 8, threshold])].sort((a, b) => a - b);
const samples = streams().map((stream) =>
  sampleJobs(stream, exponential({ rate: serviceRate }), jobsPerRun / 4),
);
const reach = largest(limits) + 2;
const tails = limits.flatMap((limit) =>
  ruleNames.map((rule) => {
    const runs = samples.map((sample) =>
      waitingTimes(sample, { rule, threshold: limit }).waits.slice(200),
    );
    const at = (time: number) => ({ limit, rule: rules[rule], time });
    return {
      exact: upTo(50).map((i) => ({
        ...at((i * reach) / 50),
        tail: offeredLonger(rule, serviceRate, limit, (i * reach) / 50),
      })),
      simulated: upTo(9).map((i) => {
        const time = (i * reach) / 10;
        const { mean: tail, halfWidth } = estimate(
          runs.map((waits) => share(waits, (wait) => wait > time)),
        );
        return { ...at(time), tail, low: tail - halfWidth, high: tail + halfWidth };
      }),
    };
  }),
);

// %% jupyter={"source_hidden":true} tags=["solution"]
const tailAxes = {
  x: "time",
  y: "tail",
  series: "rule",
  xTitle: "Time, x",
  yTitle: "Chance of an offered wait above x",
  seriesTitle: "Blocking",
  slider: { field: "limit", title: "Threshold, T", value: threshold },
};
await figure(
  layer(
    lineChart(
      tails.flatMap((each) => each.exact),
      tailAxes,
    ),
    pointChart(
      tails.flatMap((each) => each.simulated),
      { ...tailAxes, errorBars: ["low", "high"] },
    ),
  ),
  {
    id: "blocking-rules",
    caption: `The wait offered under three blocking rules, with λ = 1, μ = ${serviceRate} and at first T = ${threshold}. Lines are exact; points are simulated, with 95% intervals.`,
    alt: "Three falling curves. Those for blocking on sojourn and for partial acceptance reach zero at the threshold, while that for blocking on wait has a tail beyond it.",
  },
);

// %% [markdown] tags=["solution"]
// Only the two rules that look at a job's size can keep the work below $T$. Blocking on sojourn
// gives the shortest waits, because it sheds exactly the jobs that would cause long ones.

// %% jupyter={"source_hidden":true} tags=["solution"]
const checkSamples = streams().map((stream) =>
  sampleJobs(stream, exponential({ rate: 1.1 }), 2000),
);
claim({
  id: "offered-wait",
  where: "§1 (extended)",
  statement:
    "The densities give the chance of an offered wait above 3 under each rule, at μ = 1.1, T = 5",
  stated: ruleNames.map((rule) => offeredLonger(rule, 1.1, 5, 3)),
  computed: ruleNames.map((rule) => {
    const runs = checkSamples.map((sample) => waitingTimes(sample, { rule, threshold: 5 }).waits);
    return estimate(runs.map((waits) => share(waits.slice(200), (wait) => wait > 3)));
  }),
});

// %% [markdown]
// ## 2. Batches
//
// Now let $B_k$ jobs arrive together at the $k$th arrival. To the server a batch is one long job,
// whose work is the sum of its $B_k$ service times, and $W_k$ is the wait of its first member. The
// handout draws the gaps, then batch sizes from 1 to some largest size, and then the service times
// one batch at a time as the loop needs them.

// %%
function sampleBatches(
  stream: ReturnType<typeof numpyStream>,
  count: number,
  biggest: number,
  rate: number,
) {
  const gaps = draw(poissonGaps, count, stream);
  const sizes = gaps.map(() => stream.integer(1, biggest + 1));
  const service = exponential({ rate });
  const drawWork = (k: number) => draw(service, sizes[k], stream).reduce((sum, x) => sum + x);
  return { gaps, sizes, drawWork };
}
type Batches = ReturnType<typeof sampleBatches>;

function batchWaits({ gaps, drawWork }: Batches): number[] {
  const waits = [0];
  for (let k = 1; k < gaps.length; k++)
    waits[k] = Math.max(waits[k - 1] + drawWork(k) - gaps[k], 0);
  return waits;
}

// %% [markdown]
// **Exercise 2.1** (2 points). Explain how `batchWaits` works. Compare it closely with Lindley's
// recursion: whose work does batch $k$ wait for, and does that matter?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-2-1","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* It is Lindley's recursion with a batch's total work in the place of one service time,
// except that it adds the work of batch $k$ where that of batch $k-1$ belongs. All batches are
// independent and alike, so the law of $W_k$ is unharmed and the mean comes out right. But $W_k$ is
// now tied to $B_k$: a large batch seems to wait behind itself. Anything that uses the two
// together, such as the mean wait per job or a rule that refuses large batches, would be wrong.

// %% [markdown] tags=["solution"]
// The slip is easy to expose. Batches of four should wait no longer than batches of one, since a
// batch's size cannot affect the work that it finds. We measure the difference with sizes from 1 to
// 4 and $\mu = 3.1$, and also compare the mean wait with the Pollaczek–Khinchine formula
// $\lambda E[Y^2] / (2(1 - \lambda E[Y]))$ for a batch's work $Y$.

// %% tags=["solution"]
const batchRuns = upTo(39).map((run) => {
  const batches = sampleBatches(numpyStream((40 * seed + run) % 2 ** 32), jobsPerRun / 2, 4, 3.1);
  const work = batches.sizes.map((_, k) => batches.drawWork(k));
  const penalty = (waits: number[]) =>
    mean(waits.filter((_, k) => batches.sizes[k] === 4)) -
    mean(waits.filter((_, k) => batches.sizes[k] === 1));
  const [printed, mended] = [
    batchWaits({ ...batches, drawWork: (k) => work[k] }),
    lindley({ gaps: batches.gaps, work }),
  ];
  return { wait: mean(printed.slice(200)), printed: penalty(printed), mended: penalty(mended) };
});
claim({
  id: "batch-mean-wait",
  where: "§2.1",
  statement: "The batch recursion gives the mean wait of a batch",
  stated: estimate(batchRuns.map((run) => run.wait)),
  computed: (2.5 + 7.5) / 3.1 ** 2 / (2 * (1 - 2.5 / 3.1)), // E[Y²] = (E[B] + E[B²]) / μ²
});
claim({
  id: "batch-index",
  where: "§2.1",
  statement: "By the batch recursion, a batch of four waits this much longer than a batch of one",
  stated: estimate(batchRuns.map((run) => run.printed)),
  computed: 0,
  secondMethod: estimate(batchRuns.map((run) => run.mended)),
  methods: ["independence", "simulation"],
  correction: "The recursion must add the work of batch k − 1, not of batch k.",
});

// %% [markdown]
// **Exercise 2.2** (1 + 2 points). The handout first runs this with a largest batch size of 1, and
// compares the mean wait with $\rho^2/(1-\rho)$. (a) Why is that batch size a good place to start,
// and why should the two numbers be close?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-2-2a","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* Batches of one make the queue $M/M/1$, whose answers we know, so the run tests the
// new code. The formula is the mean *number waiting*. By Little's law the mean *wait* is that
// divided by $\lambda$, which is $\rho E[S]/(1-\rho)$. The two agree here only because
// $\lambda = 1$: one is a count and the other a time.

// %% [markdown]
// (b) Let everything run twice as fast, with $\lambda = 2$ and $\mu$ equal to twice
// `given.serviceRate`. What is the exact mean wait now?

// %% nbgrader={"grade":false,"grade_id":"ex-2-2b","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const load = 1 / given.serviceRate; // unchanged, while the mean service time is halved
const fasterWait = load / (2 * given.serviceRate) / (1 - load);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-2-2b-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(fasterWait, (wait) => wait > 0, "A wait is positive.");
// BEGIN HIDDEN TESTS
markValue(
  fasterWait,
  mmc({ arrivalRate: 2, serviceRate: 2 * given.serviceRate, servers: 1 }).meanWait(),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% tags=["solution"]
const singles = batchWaits(sampleBatches(numpyStream(3), 100_000, 1, 1.1));
const handoutFormula = (1 / 1.1) ** 2 / (1 - 1 / 1.1);
claim({
  id: "listing-2-1",
  where: "§2.1",
  statement: "With batches of one the listing prints this mean and longest wait",
  stated: ["8.905085", "69.313707"],
  computed: [mean(singles), largest(singles)],
});
for (const arrivalRate of [1, 2]) {
  claim({
    id: `mean-wait-formula-${arrivalRate}`,
    where: "Ex 2.2",
    statement: `The mean wait is ρ²/(1 − ρ), at λ = ${arrivalRate} and μ = 1.1λ`,
    stated: handoutFormula,
    computed: mmc({ arrivalRate, serviceRate: 1.1 * arrivalRate, servers: 1 }).meanWait(),
    secondMethod: simulated({
      arrivals: exponential({ rate: arrivalRate }),
      service: exponential({ rate: 1.1 * arrivalRate }),
    }).wait,
    methods: ["closed form", "simulation"],
    correction: "That is the mean number waiting. The mean wait is ρE[S]/(1 − ρ).",
  });
}

// %% [markdown]
// ### Batches with blocking
//
// A batch that would wait $T$ or longer is now refused whole. The run has 1,000 batches of one to
// four jobs, and $\mu = 3.1$.

// %%
function blockBatches({ gaps, sizes, drawWork }: Batches, rate: number, limit: number) {
  const waits = [0];
  const taken = [0];
  for (let k = 1; k < gaps.length; k++) {
    waits[k] = Math.max(waits[k - 1] + taken[k - 1] - gaps[k], 0);
    taken[k] = waits[k] < limit ? drawWork(k) : 0;
  }
  const [a, b, c] = [mean(sizes) / rate - mean(taken), mean(waits), largest(waits)];
  return { a, b, c, d: share(taken, (work) => work <= 0) };
}
blockBatches(sampleBatches(numpyStream(given.seed), 1000, 4, 3.1), 3.1, given.threshold);

// %% [markdown]
// **Exercise 2.3** (3 points). Explain the function, and say what each of `a`, `b`, `c` and `d`
// measures. Why is a test such as `work <= 0` a risky habit with floating-point numbers?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-2-3","locked":false,"points":3,"schema_version":3,"solution":true}
// *Solution.* `taken[k]` is the work let in from batch $k$: all of it if the offered wait is below
// $T$, and otherwise none. This time the recursion rightly adds the work of batch $k-1$.
//
// - `a` is the mean work offered less the mean work taken, so it estimates the work lost per batch.
//   It is a noisy estimate, and can even be negative, because the first term uses the true mean
//   service time and the second the sampled ones.
// - `b` and `c` are the mean and the longest offered wait, refused batches included.
// - `d` is the share of batches refused, with the placeholder counted as one.
//
// Here the test is safe, because the zeros were assigned. A zero that is *computed* rarely comes
// out exact: `0.1 + 0.2 - 0.3` is about $5.6 \times 10^{-17}$, and fails the test. Had `taken` been
// found by subtraction, some refusals would go uncounted with no sign of trouble. Compare with a
// tolerance or, better, record the decision itself, as `flags` did.

// %% tags=["solution"]
const blocked = blockBatches(sampleBatches(numpyStream(3), 1000, 4, 3.1), 3.1, 5);
claim({
  id: "listing-2-2",
  where: "§2.2",
  statement: "The listing prints this work lost, mean wait, longest wait and share refused",
  stated: ["0.034230254", "1.539308052", "6.787122427", "0.036"],
  computed: [blocked.a, blocked.b, blocked.c, blocked.d],
});

// %% [markdown]
// ## 3. Blocking on the number present
//
// ### Counting without blocking
//
// A doorkeeper can count heads more easily than hours of work, but for us counting is the harder
// task, since the recursion knows only work. The way in is through the arrival times $A_k$ and
// departure times $D_k = \max(D_{k-1}, A_k) + S_k$. In this section the handout puts the
// placeholder job at time 0, ahead of 10,000 real ones.

// %%
function sampleFromZero(stream: RandomStream, service: RandomVariable, count = 10_000): Sample {
  const gaps = [0, ...draw(poissonGaps, count, stream)];
  return { gaps, work: [0, ...draw(service, count + 1, stream).slice(1)] };
}

function countPresent({ gaps, work }: Sample): number[] {
  const leaves = [0];
  const counts = [0];
  for (let k = 1, now = 0, oldest = 0; k < gaps.length; k++) {
    now += gaps[k];
    leaves[k] = Math.max(leaves[k - 1], now) + work[k];
    while (leaves[oldest] < now) oldest++;
    counts[k] = k - oldest;
  }
  return counts;
}

// %% [markdown]
// **Exercise 3.1** (1 point). How does this find `counts[k]`? Does the count include job $k$
// itself?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-1","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* Jobs leave in the order in which they came, so those present are consecutive. The
// inner loop moves `oldest` past every job that has left, and stops at the first that has not; at
// the latest it stops at job $k$. The jobs from `oldest` to $k-1$ are still there, and there are
// `k - oldest` of them. So this is the number that job $k$ *finds*, itself not included. The
// pointer never moves back, so the whole run takes time in proportion to the number of jobs.

// %% [markdown]
// **Exercise 3.2** (1 point). Every number in TypeScript is a floating-point number. Why is
// `counts[k] === 0` safe all the same, after the warning of Exercise 2.3?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-2","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* The counts are differences of whole numbers. Floating point holds every whole number
// up to $2^{53}$ exactly, and adds and subtracts them without rounding. Times only decide *which*
// whole number we get, and a rounding error could sway that decision only if a departure all but
// coincided with an arrival.

// %% [markdown]
// **Exercise 3.3** (1 point). Should the mean of `counts` be compared with $\rho/(1-\rho)$ or with
// $\rho^2/(1-\rho)$? Why?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-3","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* With $\rho/(1-\rho)$. The count includes the job in service, and Poisson arrivals see
// the system as it is on average over time, so they find $n$ jobs with probability
// $(1-\rho)\rho^n$. The other formula is the mean number *waiting*, which is less by $\rho$, the
// mean number in service.

// %% tags=["solution"]
const summarise = (counts: number[]) => [
  mean(counts),
  share(counts, (n) => n === 0),
  share(counts, (n) => n === 1),
];
const counted = countPresent(sampleFromZero(numpyStream(3), exponential({ rate: 1.5 })));
const countRuns = streams().map((stream) =>
  summarise(
    countPresent(sampleFromZero(stream, exponential({ rate: 1.5 }), jobsPerRun)).slice(200),
  ),
);
claim({
  id: "listing-3-1",
  where: "§3.1",
  statement:
    "At μ = 1.5 the listing prints this mean, these shares finding 0 and 1, and this maximum",
  stated: ["1.983402", "0.322168", "0.225077", "19"],
  computed: [...summarise(counted), largest(counted)],
});
claim({
  id: "arrivals-see",
  where: "§3.1, Ex 3.3",
  statement:
    "Arrivals find ρ/(1 − ρ) jobs on average, none with chance 1 − ρ, and one with chance (1 − ρ)ρ",
  stated: [2, 1 / 3, 2 / 9],
  computed: [0, 1, 2].map((i) => estimate(countRuns.map((run) => run[i]))),
});

// %% [markdown]
// **Exercise 3.4** (2 points). Try $\mu = 1.05$ with 1,000 jobs, and then with many more: short
// runs are poor near load 1. Over a long run of $n$ jobs, the mean count has a relative standard
// error of about $\sqrt{2(1+\rho)/n}\,/\,(1-\rho)$. How many jobs bring this down to 5% when $\mu$
// is `given.serviceRate`?

// %% nbgrader={"grade":false,"grade_id":"ex-3-4","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const jobsNeeded = (2 * (1 + 1 / given.serviceRate)) / (0.05 * (1 - 1 / given.serviceRate)) ** 2;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-3-4-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(jobsNeeded, (count) => count > 10_000, "It takes more jobs than we have used so far.");
// BEGIN HIDDEN TESTS
// The asymptotic variance of a birth-and-death chain, summed from its stationary law.
const chances = upTo(400).map((n) => (1 - 1 / given.serviceRate) / given.serviceRate ** n);
const meanCount = 1 / (given.serviceRate - 1);
let [surplus, spread] = [0, 0];
chances.forEach(
  (p, n) => (spread += p > 1e-12 ? (2 * (surplus += (n - meanCount) * p) ** 2) / p : 0),
);
markValue(jobsNeeded, spread / (0.05 * meanCount) ** 2, { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Solving for $n$ gives $2(1+\rho)/(0.05\,(1-\rho))^2$: about 185,000 jobs at
// $\mu = 1.1$ and 690,000 at $\mu = 1.05$. Halving the spare capacity takes four times the jobs,
// because the queue then wanders for four times as long before it forgets where it was. The figure
// follows the running mean of five runs. All start too low, since they start empty, and after 1,000
// jobs they could be almost anywhere. Even after 100,000 the standard error is 13%.

// %% jupyter={"source_hidden":true} tags=["solution"]
const checkpoints = upTo(24).map((i) => Math.round(10 ** (2 + i / 8)));
const runningMeans = streams()
  .slice(0, 10)
  .map((stream) => {
    let total = 0;
    const sample = sampleFromZero(stream, exponential({ rate: 1.05 }), 100_000);
    const totals = countPresent(sample).map((count) => (total += count));
    return checkpoints.map((count) => totals[count] / count);
  });
await figure(
  lineChart(
    runningMeans
      .slice(0, 5)
      .flatMap((means, run) =>
        means.map((average, i) => ({ run: `Run ${run + 1}`, jobs: checkpoints[i], average })),
      ),
    {
      x: "jobs",
      y: "average",
      series: "run",
      xScale: "log",
      xTitle: "Jobs so far, n",
      yTitle: "Mean number found so far",
      rules: [{ y: 20, label: "Exact" }],
    },
  ),
  {
    id: "slow-convergence",
    caption:
      "The running mean of the number that arrivals find, in five runs with λ = 1 and μ = 1.05. The exact mean is 20.",
    alt: "Five curves start low, spread widely between a thousand and ten thousand jobs, and draw towards 20 by a hundred thousand.",
  },
);

// %% tags=["solution"]
const typicalError = (count: number) =>
  Math.sqrt(mean(runningMeans.map((means) => (means[checkpoints.indexOf(count)] / 20 - 1) ** 2)));
claim({
  id: "short-runs",
  where: "Ex 3.4",
  statement:
    "At μ = 1.05, runs of 1,000 jobs miss by over 20% (root mean square), and runs of 100,000 do better",
  stated: true,
  computed: typicalError(1000) > 0.2 && typicalError(100_000) < typicalError(1000),
  evidence: `The relative errors are ${listed([typicalError(1000), typicalError(100_000)])}.`,
});

// %% [markdown]
// ### A room for $T$ jobs
//
// Once jobs can be refused, those present are no longer consecutive, and a pointer cannot describe
// them. We need the line itself: a *deque*, a list that can grow and shrink at either end. An array
// will do, with `push` and `pop` at the back and `unshift` and `shift` at the front. We keep the
// step of joining the line apart, because it is easy to get wrong.

// %%
type Join = (line: number[], leaves: number[], k: number, now: number, size: number) => void;

const join: Join = (line, leaves, k, now, size) => {
  leaves[k] = (line.length === 0 ? now : leaves[line[line.length - 1]]) + size;
  line.push(k);
};

function countInRoom({ gaps, work }: Sample, capacity: number, enter = join): number[] {
  const line: number[] = [];
  const leaves = gaps.map(() => 0);
  const counts = [0];
  for (let k = 1, now = 0; k < gaps.length; k++) {
    now += gaps[k];
    while (line.length > 0 && leaves[line[0]] < now) line.shift();
    counts[k] = line.length;
    if (line.length < capacity) enter(line, leaves, k, now, work[k]);
  }
  return counts;
}
const roomJobs = sampleFromZero(numpyStream(given.seed), exponential({ rate: given.fastRate }));

// %% [markdown]
// **Exercise 3.5** (2 points). Look up what the four array methods do, and then explain
// `countInRoom` and `join`.

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-5","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* `line` holds the numbers of the jobs present, oldest first. At each arrival we first
// `shift` off the front every job that has left by now, and what remains is what the newcomer
// finds. If there is room, it starts at once in an empty system, and otherwise when the last job in
// the line leaves. Adding its service time gives its own departure, and we `push` it on to the
// back. A refused job never enters the line, so it delays nobody.

// %% [markdown]
// Here are two tempting rewrites of `join`. The first comes from an early draft of the handout's
// code.

// %%
const joinFirst: Join = (line, leaves, k, now, size) => {
  line.push(k);
  leaves[k] = (line.length === 1 ? now : leaves[line[line.length - 1]]) + size;
};
const joinBriefly: Join = (line, leaves, k, now, size) => {
  leaves[k] = Math.max(leaves[line[line.length - 1]], now) + size;
  line.push(k);
};

// %% [markdown]
// **Exercise 3.6** (1 point). What is wrong with `joinFirst`?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-6","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* After the `push`, the last job in the line is job $k$ itself. Its departure time is
// still 0, so it is set to leave at time $S_k$, long before it arrived. It stays in the line only
// until the job in front has gone, and never takes up the server. The queue looks far shorter than
// it is.

// %% [markdown]
// **Exercise 3.7** (1 point). And with `joinBriefly`?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-7","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* An empty line has no last job. Python stops there with an `IndexError`. JavaScript is
// less kind: the look-up gives `undefined`, the maximum is `NaN`, and `NaN < now` is never true. So
// the first job never leaves, the room fills, and everyone after is refused, all with no error
// message.

// %% [markdown]
// **Exercise 3.8** (1 point). Which queue discipline do we get if jobs join a deque by `unshift`
// and are taken for service by `pop`?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-8","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* Still first in, first out. Jobs enter at one end and leave at the other, and the line
// merely faces the other way.

// %% [markdown]
// **Exercise 3.9** (1 point). And if they join by `push` and are taken by `pop`?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-9","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* Last in, first out: both ends are the same end, and the deque is a stack. Changing
// the method would not be enough to make `countInRoom` simulate that discipline, though. It fixes
// each departure time on arrival, and under last in, first out that time depends on jobs that have
// yet to come.

// %% [markdown]
// **Exercise 3.10** (2 points). A room that never fills should give the same counts as no limit at
// all, which makes a good test. Check this on `roomJobs` with a capacity of 100. What is the
// smallest capacity at which no job of that sample is refused?

// %% nbgrader={"grade":false,"grade_id":"ex-3-10","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const ampleRoom = largest(countPresent(roomJobs)) + 1;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-3-10-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  ampleRoom,
  (capacity) => Number.isInteger(capacity) && capacity > 0,
  "A capacity is a whole number.",
);
// BEGIN HIDDEN TESTS
markValue(ampleRoom, largest(lengthsAtArrivals(roomJobs)) + 1);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A job is refused only when it finds the room full. If the capacity is above the
// largest count of the unlimited run, that never happens, and the two programs do the same
// arithmetic on the same numbers. They must agree job for job, not just on average.

// %% jupyter={"source_hidden":true} tags=["solution"]
const handoutRoom = sampleFromZero(numpyStream(3), exponential({ rate: 1.2 }));
const unlimited = countPresent(handoutRoom);
const servedOrder = (add: "push" | "unshift") => {
  const deque: number[] = [];
  for (const job of [1, 2, 3]) deque[add](job);
  return [1, 2, 3].map(() => deque.pop() ?? 0);
};
claim({
  id: "deque-orders",
  where: "Ex 3.8, Ex 3.9",
  statement:
    "Jobs 1, 2, 3 are served in order from opposite ends of a deque, and in reverse from one end",
  stated: [1, 2, 3, 3, 2, 1],
  computed: [...servedOrder("unshift"), ...servedOrder("push")],
});
claim({
  id: "ample-room",
  where: "Ex 3.10",
  statement: "With T = 100 every job finds what it would without blocking",
  stated: true,
  computed: countInRoom(handoutRoom, 100).every((count, k) => count === unlimited[k]),
  secondMethod: largest(lengthsAtArrivals(handoutRoom)) < 100,
  methods: ["job by job", "the room never fills"],
  evidence: `The most that a job finds is ${largest(unlimited)}.`,
});

// %% [markdown]
// **Exercise 3.11** (2 + 1 points). A sharper test uses a small room and an exact law. (a) In the
// long run the number present steps up from $n$ to $n+1$ as often as it steps back down. Use this
// to write a function that returns the probabilities $p(0), \dots, p(T)$, and compare them with a
// run of `countInRoom`.

// %% nbgrader={"grade":false,"grade_id":"ex-3-11a","locked":false,"schema_version":3,"solution":true}
function roomLaw(roomLoad: number, capacity: number): number[] {
  // BEGIN SOLUTION
  const weights = upTo(capacity).map((n) => roomLoad ** n); // λ p(n) = μ p(n + 1)
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"ex-3-11a-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(() => roomLaw(0.5, 1), [2 / 3, 1 / 3], "Balance the flows, then make the total 1.");
// BEGIN HIDDEN TESTS
markFunction(
  roomLaw,
  (arrivalRate, capacity) =>
    mmc({ arrivalRate, serviceRate: 1, servers: 1, capacity }).stationary().probabilities,
  [
    [1 / given.fastRate, given.threshold],
    [1, 3],
    [2.5, 4],
  ],
);
// END HIDDEN TESTS

// %% [markdown]
// (b) Why do the counts at arrivals follow this law? Is the queue $M/M/1$?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-3-11b","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* Poisson arrivals, the refused ones included, see the time-average law. The handout
// calls the queue $M/M/1$, but it is $M/M/1/T$. It has the same balance equations, so the same
// ratios $p(n+1)/p(n) = \rho$, but its law stops at $T$ and is scaled up to make the total 1. It
// exists even at loads above 1.

// %% [markdown] tags=["solution"]
// This is the test that catches both faulty versions. In the figure the right one follows the exact
// law, while the other two miss it in opposite directions.

// %% jupyter={"source_hidden":true} tags=["solution"]
const lawOf = (counts: number[], capacity: number) =>
  upTo(capacity).map((n) => share(counts, (count) => count === n));
const versions = {
  "Exact law": roomLaw(1 / 1.2, 5),
  Right: lawOf(countInRoom(handoutRoom, 5), 5),
  "Joins too soon": lawOf(countInRoom(handoutRoom, 5, joinFirst), 5),
  "Ignores an empty line": lawOf(countInRoom(handoutRoom, 5, joinBriefly), 5),
};
await figure(
  barChart(
    Object.entries(versions).flatMap(([version, law]) =>
      law.map((chance, found) => ({ version, found, chance })),
    ),
    {
      x: "found",
      y: "chance",
      series: "version",
      xTitle: "Jobs found on arrival, n",
      yTitle: "Share of arrivals",
    },
  ),
  {
    id: "faulty-deques",
    caption:
      "The number found by arrivals under three versions of the deque, beside the M/M/1/5 law. λ = 1, μ = 1.2, 10,000 jobs, seed 3.",
    alt: "Grouped bars. The right version matches the exact law. Joining too soon puts too much weight on zero and one, and ignoring an empty line puts nearly all on five.",
  },
);

// %% jupyter={"source_hidden":true} tags=["solution"]
const roomRuns = streams().map((stream) =>
  lawOf(
    lengthsAtArrivals(sampleFromZero(stream, exponential({ rate: 1.2 }), jobsPerRun / 2), {
      capacity: 5,
    }).slice(100),
    5,
  ),
);
const misses = (law: number[]) =>
  largest(law.map((chance, n) => Math.abs(chance - versions["Exact law"][n])));
claim({
  id: "listing-3-2",
  where: "§3.2",
  statement: "With T = 5 the listing prints these shares finding 0 to 5 jobs",
  stated: [
    "0.242575742",
    "0.203879612",
    "0.175582442",
    "0.149385061",
    "0.122987701",
    "0.105589441",
  ],
  computed: versions.Right,
  secondMethod: lawOf(lengthsAtArrivals(handoutRoom, { capacity: 5 }), 5),
  methods: ["deque on the page", "lengthsAtArrivals"],
});
claim({
  id: "faulty-deques",
  where: "Ex 3.6, Ex 3.7",
  statement: "Both rewrites are wrong: each misses some probability by over 0.1",
  stated: true,
  computed: [
    misses(versions["Joins too soon"]) > 0.1,
    misses(versions["Ignores an empty line"]) > 0.1,
  ],
});
claim({
  id: "which-queue",
  where: "Ex 3.11",
  statement: "The queue with T = 5 is M/M/1, so it is empty with probability 1 − ρ",
  stated: 1 - 1 / 1.2,
  computed: versions["Exact law"][0],
  secondMethod: estimate(roomRuns.map((law) => law[0])),
  methods: ["balance equations", "simulation"],
  correction: "It is M/M/1/T. The handout's own theoretical model is the right one.",
});

// %% [markdown]
// ## 4. A finite room with any service law
//
// If service is not exponential, the number present is no longer a Markov chain: it matters how
// long the current job has been served. But just after a departure there is no such job, so at
// those moments it is one. The handout's algorithm works there. From the density $s(x)$ of the
// service time it computes
//
// $$f_j = \int_0^\infty e^{-\lambda x} \frac{(\lambda x)^j}{j!}\, s(x)\, dx, \qquad G_j = 1 - (f_0 + \dots + f_j),$$
//
// and then, starting from $\pi(0) = 1$ and scaling the total to 1 at the end,
//
// $$\pi(n+1)\, f_0 = \pi(0)\, G_n + \sum_{m=1}^{n} \pi(m)\, G_{n+1-m}, \qquad n = 0, \dots, T-1.$$

// %%
const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));
const byQuadrature = (density: (x: number) => number, longest: number, last: number) =>
  upTo(last).map((j) =>
    integrate((x) => (Math.exp(-x) * x ** j * density(x)) / factorial(j), 0, longest),
  );
const exponentialTerms = (rate: number, last: number) =>
  byQuadrature((x) => rate * Math.exp(-rate * x), Infinity, last);

function levelCrossing(f: number[]): number[] {
  let total = 0;
  const G = f.map((term) => 1 - (total += term));
  const pi = [1];
  for (let n = 0; n + 1 < f.length; n++) {
    pi.push(pi.reduce((sum, weight, m) => sum + weight * G[m === 0 ? n : n + 1 - m], 0) / f[0]);
  }
  return pi.map((weight) => weight / (mean(pi) * pi.length));
}

// %% [markdown]
// **Exercise 4.1** (2 points). Say what $f_j$, $G_j$ and $\pi(n)$ are the probabilities of, and
// derive the equation for $\pi(n+1)$.

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-4-1","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* A service of length $x$ sees a Poisson number of arrivals, of mean $\lambda x$.
// Averaging over $x$, $f_j$ is the chance of exactly $j$ arrivals during one service, and $G_j$ the
// chance of more than $j$. $\pi(n)$ is the chance that a departure leaves $n$ jobs behind.
//
// Draw a line between the levels $n$ and $n+1$. From one departure to the next, the number left
// crosses it downwards only from $n+1$, and only if nobody arrives during the service: that is the
// left side. It crosses upwards from $m \ge 1$ if more than $n+1-m$ arrive, since one job leaves.
// From 0 the server first waits for a job, and the rest is as from 1. That is the right side. In
// the long run the line is crossed equally often each way.

// %% [markdown]
// **Exercise 4.2** (2 points). With exponential service $f_j$ needs no integral. Think of a race
// between the next arrival and the end of the service, and write $f_j$ as a function of $j$,
// $\lambda$ and $\mu$.

// %% nbgrader={"grade":false,"grade_id":"ex-4-2","locked":false,"schema_version":3,"solution":true}
function duringExponential(j: number, arrivalRate: number, rate: number): number {
  // BEGIN SOLUTION
  return (arrivalRate / (arrivalRate + rate)) ** j * (rate / (arrivalRate + rate));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"ex-4-2-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  () => duringExponential(1, 1, 1),
  0.25,
  "The arrival wins once, and then the service wins.",
);
// BEGIN HIDDEN TESTS
markFunction(
  duringExponential,
  (j, arrivalRate, rate) => exponentialTerms(rate / arrivalRate, j)[j],
  [
    [2, 1, given.fastRate],
    [0, 2, 3],
    [5, 3, 0.5],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The arrival wins with probability $\lambda/(\lambda+\mu)$. Neither clock has a
// memory, so the race then starts afresh. Exactly $j$ arrivals means $j$ wins and then a loss, so
// $f_j$ is geometric, and the integral must give the same number.

// %% [markdown]
// **Exercise 4.3** (1 point). Overload the server with $\mu = 0.3$, and compare
// `levelCrossing(exponentialTerms(0.3, 5))` with the law $p$ of Exercise 3.11. Why are they the
// same?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-4-3","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* With exponential service $G_j = (\lambda/(\lambda+\mu))^{j+1}$, and putting
// $\pi(n) = \rho^n$ into the equation satisfies it. Both lists are thus $\rho^n$ on $0, \dots, T$,
// scaled to a total of 1. Neither argument needs $\rho < 1$. The handout's listing for this check
// ends by printing $\pi$ where it means $p$, so as it stands it compares $\pi$ with itself, and
// would pass even if the algorithm were fed the wrong service law, as we try below.

// %% jupyter={"source_hidden":true} tags=["solution"]
const overloaded = mmc({ arrivalRate: 1, serviceRate: 0.3, servers: 1, capacity: 5 }).stationary();
claim({
  id: "geometric-arrivals",
  where: "Ex 4.2",
  statement: "At μ = 1.2 the integral f₂ equals μ/(λ + μ) × (λ/(λ + μ))²",
  stated: duringExponential(2, 1, 1.2),
  computed: exponentialTerms(1.2, 2)[2],
});
claim({
  id: "algorithm-exponential",
  where: "Ex 4.3",
  statement: "At μ = 0.3 the algorithm gives the M/M/1/5 law",
  stated: levelCrossing(exponentialTerms(0.3, 5)),
  computed: overloaded.probabilities,
});
claim({
  id: "prints-pi",
  where: "Ex 4.3",
  statement:
    "The check prints p(0), whatever the algorithm did (here it was fed μ = 1.2 by mistake)",
  stated: levelCrossing(exponentialTerms(1.2, 5))[0],
  computed: roomLaw(1 / 0.3, 5)[0],
  secondMethod: overloaded.at(0),
  methods: ["balance equations", "mmc"],
  correction: "Its last line prints π; it should print p.",
});

// %% [markdown]
// **Exercise 4.4** (2 points). If every service takes exactly $1/\mu$ there is no density to
// integrate. What is $f_j$ then? Return $f_0, \dots, f_T$ for $\lambda = 1$, and compare what
// `levelCrossing` makes of them with a run of `countInRoom` on `constant(1 / rate)`.

// %% nbgrader={"grade":false,"grade_id":"ex-4-4","locked":false,"schema_version":3,"solution":true}
function constantTerms(rate: number, last: number): number[] {
  // BEGIN SOLUTION
  const terms = [Math.exp(-1 / rate)];
  for (let j = 1; j <= last; j++) terms[j] = terms[j - 1] / (rate * j);
  return terms;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"ex-4-4-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  () => constantTerms(1, 1),
  [1 / Math.E, 1 / Math.E],
  "How many arrive in a fixed time?",
);
// BEGIN HIDDEN TESTS
markFunction(
  constantTerms,
  (rate, last) => upTo(last).map((j) => Math.exp(-1 / rate) / rate ** j / factorial(j)),
  [
    [given.fastRate, given.threshold],
    [0.25, 6],
  ],
);
// END HIDDEN TESTS

// %% [markdown]
// **Exercise 4.5** (2 points). Now let service be uniform on $(0, 2/\mu)$, with $\mu$ equal to
// `given.fastRate` and $T$ to `given.threshold`. Give the list $\pi(0), \dots, \pi(T)$ that the
// algorithm returns, and again compare it with a run.

// %% nbgrader={"grade":false,"grade_id":"ex-4-5","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const uniformLaw = levelCrossing(
  byQuadrature(() => given.fastRate / 2, 2 / given.fastRate, given.threshold),
);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-4-5-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  uniformLaw,
  (law) => law.length === given.threshold + 1,
  "Give one probability for each of 0, …, T.",
);
// BEGIN HIDDEN TESTS
const oneMorePlace = {
  arrivalRate: 1,
  service: uniform(0, 2 / given.fastRate),
  capacity: given.threshold + 1,
};
markValue(uniformLaw, mg1k(oneMorePlace).atDepartures().probabilities, { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solutions.* In a fixed time $1/\mu$ the number of arrivals is Poisson with mean $\lambda/\mu$,
// and that is $f$ for constant service. For uniform service the density is $\mu/2$ up to $2/\mu$.
// The handout expects the simulation and the algorithm to agree, more or less. Here they are on its
// own samples, and the last row is well off: the algorithm has the room full far too often.

// %% tags=["solution"]
const services = {
  exponential: (rate: number) => ({
    law: exponential({ rate }),
    terms: (last: number) => exponentialTerms(rate, last),
  }),
  uniform: (rate: number) => ({
    law: uniform(0, 2 / rate),
    terms: (last: number) => byQuadrature(() => rate / 2, 2 / rate, last),
  }),
  constant: (rate: number) => ({
    law: constant(1 / rate),
    terms: (last: number) => constantTerms(rate, last),
  }),
};
const [steady, flat] = [services.constant(1.2), services.uniform(1.2)].map(({ law, terms }) => ({
  algorithm: levelCrossing(terms(5)),
  run: lawOf(countInRoom(sampleFromZero(numpyStream(3), law), 5), 5),
}));
table(
  upTo(5).map((n) => ({
    "Jobs, n": n,
    "Constant: algorithm": steady.algorithm[n],
    "Constant: run": steady.run[n],
    "Uniform: algorithm": flat.algorithm[n],
    "Uniform: run": flat.run[n],
  })),
  {
    digits: 3,
    caption: "The algorithm's π(n) and the share of arrivals who find n. μ = 1.2, T = 5, seed 3.",
  },
);

// %% [markdown]
// ### From departures to arrivals
//
// It is tempting to read $\pi(T)$ as the chance of finding the room full, and the handout does. But
// a departure from a room for $T$ leaves at most $T-1$ behind. The recursion is right up to that
// level, and its last step belongs to a room with one more place. So we scale $\pi$ over
// $0, \dots, T-1$ only.
//
// The number present steps up from $n$ as often as it steps down to $n$, so *accepted* arrivals see
// $\pi$ too. If a share $p(T)$ of arrivals is lost, all arrivals together see
// $p(n) = (1 - p(T))\,\pi(n)$. The server is busy for a share $1 - p(0) = \rho\,(1 - p(T))$ of the
// time, and the two facts give
//
// $$p(n) = \frac{\pi(n)}{\pi(0) + \rho} \quad (n < T), \qquad p(T) = 1 - \frac{1}{\pi(0) + \rho}.$$
//
// For exponential service this happens to equal the algorithm's result, which is why the tests of
// Exercises 4.2 and 4.3 pass.

// %%
/** The time-average law on 0, …, T, from f₀, …, f_T. */
function timeAverage(f: number[], roomLoad: number): number[] {
  const pi = levelCrossing(f.slice(0, -1));
  const scale = pi[0] + roomLoad;
  return [...pi.map((chance) => chance / scale), 1 - 1 / scale];
}
const rooms = [1, 2, 3].map((multiple) => multiple * given.threshold);

// %% [markdown] tags=["solution"]
// The library's `mg1k` does the same for any service law. From here on we set three answers side by
// side: the handout's algorithm, the true value, and the event simulator, which shares no code with
// either.

// %% tags=["solution"]
function compare(kind: keyof typeof services, rate: number) {
  const { law, terms } = services[kind](rate);
  return [5, 10, 15].map((capacity) => {
    const printed = levelCrossing(terms(capacity));
    const queue = mg1k({ arrivalRate: 1, service: law, capacity });
    const run = simulated({ service: law, capacity });
    return {
      kind,
      capacity,
      printedLoss: printed[capacity],
      loss: queue.lossProbability(),
      simulatedLoss: run.lossProbability,
      printedLength: printed.reduce((sum, chance, n) => sum + n * chance, 0),
      length: queue.meanLength(),
      simulatedLength: run.length,
    };
  });
}
const lossColumns = {
  capacity: "T",
  printedLoss: "Loss: handout",
  loss: "true",
  simulatedLoss: "simulated",
};
const comparisonColumns = {
  ...lossColumns,
  printedLength: "E[L]: handout",
  length: "true",
  simulatedLength: "simulated",
};

// %% [markdown]
// **Exercise 4.6** (3 points). Service is exponential with rate `given.serviceRate`. For each of
// the three capacities in `rooms`, find the loss probability and the mean number present, as a list
// of three pairs `[loss, mean]`.

// %% nbgrader={"grade":false,"grade_id":"ex-4-6","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const lossAndLength = rooms.map((capacity) => {
  const law = timeAverage(exponentialTerms(given.serviceRate, capacity), 1 / given.serviceRate);
  return [law[capacity], law.reduce((sum, chance, n) => sum + n * chance, 0)];
});
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-4-6-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  lossAndLength,
  (pairs) => pairs.length === 3 && pairs[2][0] < pairs[0][0],
  "A larger room loses fewer jobs.",
);
// BEGIN HIDDEN TESTS
const markovRoom = (rate: number, capacity: number) =>
  mmc({ arrivalRate: 1, serviceRate: rate, servers: 1, capacity });
markValue(
  lossAndLength,
  rooms
    .map((capacity) => markovRoom(given.serviceRate, capacity))
    .map((queue) => [queue.lossProbability(), queue.meanLength()]),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Arrivals see the time average, so the loss probability is $p(T)$, and the mean is
// $\sum n\,p(n)$. Each five extra places roughly halve the loss, and are paid for with a longer
// queue.

// %% tags=["solution"]
const nearlyFull = compare("exponential", 1.1);
table(nearlyFull, {
  columns: comparisonColumns,
  digits: 4,
  caption: "Exercise 4.6: μ = 1.1. Simulated values have 95% intervals.",
});

// %% [markdown]
// **Exercise 4.7** (1 + 1 points). (a) Do the same with the rate `given.slowRate`, at which the
// server is overloaded. Give the list of the three loss probabilities.

// %% nbgrader={"grade":false,"grade_id":"ex-4-7a","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const overloadLosses = rooms.map(
  (capacity) =>
    timeAverage(exponentialTerms(given.slowRate, capacity), 1 / given.slowRate)[capacity],
);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-4-7a-test","locked":true,"points":1,"schema_version":3,"solution":false}
checkAnswer(
  overloadLosses,
  (list) => list.length === 3 && list.every((loss) => loss < 1),
  "Give three probabilities.",
);
// BEGIN HIDDEN TESTS
markValue(
  overloadLosses,
  rooms.map((capacity) =>
    mmc({ arrivalRate: 1, serviceRate: given.slowRate, servers: 1, capacity }).lossProbability(),
  ),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown]
// (b) Why does the size of the room now matter so little?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-4-7b","locked":false,"points":1,"schema_version":3,"solution":true}
// *Solution.* The server finishes at most $\mu$ jobs in a unit of time while $\lambda$ arrive, so
// at least a share $1 - \mu/\lambda$ is lost whatever the room. Places help only by keeping the
// server from running idle, and an overloaded server is hardly ever idle even in a small room. More
// places just fill up and lengthen the wait.

// %% tags=["solution"]
const swamped = compare("exponential", 0.5);
table(swamped, { columns: comparisonColumns, digits: 4, caption: "Exercise 4.7: μ = 0.5." });

// %% [markdown]
// **Exercise 4.8** (2 + 2 points). Compare exponential service of rate `given.fastRate` with
// uniform service of the same mean. (a) For each capacity in `rooms`, give the loss probability
// under exponential service divided by that under uniform service.

// %% nbgrader={"grade":false,"grade_id":"ex-4-8a","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const lossRatios = rooms.map((capacity) => {
  const loss = (f: number[]) => timeAverage(f, 1 / given.fastRate)[capacity];
  const flatTerms = byQuadrature(() => given.fastRate / 2, 2 / given.fastRate, capacity);
  return loss(exponentialTerms(given.fastRate, capacity)) / loss(flatTerms);
});
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-4-8a-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  lossRatios,
  (list) => list.length === 3 && list.every((ratio) => ratio > 0),
  "Give three ratios.",
);
// BEGIN HIDDEN TESTS
const lossUnder = (service: RandomVariable, capacity: number) =>
  mg1k({ arrivalRate: 1, service, capacity }).lossProbability();
markValue(
  lossRatios,
  rooms.map(
    (capacity) =>
      lossUnder(exponential({ rate: given.fastRate }), capacity) /
      lossUnder(uniform(0, 2 / given.fastRate), capacity),
  ),
  { tolerance: 2e-3 },
);
// END HIDDEN TESTS

// %% [markdown]
// (b) How does the variability of service affect the loss, and why does it matter more, relatively,
// in a larger room?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-4-8b","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* Below load 1 the room fills only in a run of bad luck, and long services are part of
// that luck, so more variable service loses more jobs. Each extra place multiplies the loss by a
// nearly constant factor, which is smaller for the steadier service. The ratio of two losses
// therefore grows geometrically with $T$, even as both shrink.

// %% tags=["solution"]
const byVariability = (["exponential", "uniform", "constant"] as const).map((kind) =>
  compare(kind, 1.2),
);
table(byVariability.flat(), {
  columns: { kind: "Service", ...lossColumns },
  digits: 4,
  caption: "Exercise 4.8, with constant service added: μ = 1.2.",
});

// %% [markdown] tags=["solution"]
// The simulator sides with the corrected formula. The handout's direction is right, but its
// algorithm overstates the loss by about 40% for uniform service and by over 70% for constant
// service, and so understates what steadier service is worth.

// %% tags=["solution"]
const comparisons = [
  { where: "Ex 4.6", rate: 1.1, rows: nearlyFull },
  { where: "Ex 4.7", rate: 0.5, rows: swamped },
  ...["Ex 4.8", "Ex 4.5, Ex 4.8", "Ex 4.4"].map((where, i) => ({
    where,
    rate: 1.2,
    rows: byVariability[i],
  })),
];
for (const { where, rate, rows } of comparisons) {
  claim({
    id: `loss-${rows[0].kind}-${rate * 10}`,
    where,
    statement: `The loss is π(T) at T = 5, 10, 15, for ${rows[0].kind} service with μ = ${rate}`,
    stated: rows.map((row) => row.printedLoss),
    computed: rows.map((row) => row.loss),
    secondMethod: rows.map((row) => row.simulatedLoss),
    methods: ["mg1k", "simulation"],
    correction: "Scale π over 0, …, T − 1; the loss is 1 − 1/(π(0) + ρ).",
  });
}
const ratios = upTo(2).map((i) => byVariability[0][i].loss / byVariability[1][i].loss);
claim({
  id: "overload-insensitive",
  where: "Ex 4.7",
  statement: "At μ = 0.5, tripling the room from 5 cuts the loss by under 2%",
  stated: true,
  computed: swamped[2].loss > 0.98 * swamped[0].loss,
  evidence: `The losses are ${listed(swamped.map((row) => row.loss))}.`,
});
claim({
  id: "variability",
  where: "Ex 4.8",
  statement: "Exponential service loses more than uniform, by a ratio that grows with T",
  stated: true,
  computed: 1 < ratios[0] && ratios[0] < ratios[1] && ratios[1] < ratios[2],
  evidence: `The ratios are ${listed(ratios)}.`,
});

// %% [markdown] tags=["solution"]
// On a logarithmic scale that geometric decay is a straight line, whose slope is set by the
// variability. Slide the load up to 1 and beyond, and watch the lines bend, and then merge at
// $1 - 1/\rho$.

// %% tags=["solution"]
const serviceLaws = {
  "Lognormal, deviation 2": lognormal({ mean: 1, standardDeviation: 2 }),
  Exponential: exponential({ mean: 1 }),
  Uniform: uniform(0, 2),
  Constant: constant(1),
};
const losses = [0.7, 0.8, 0.9, 1, 1.2, 1.5].flatMap((arrivalRate) =>
  Object.entries(serviceLaws).flatMap(([name, service]) =>
    [1, 2, 3, 5, 7, 10, 15, 20, 25].map((capacity) => {
      return {
        arrivalRate,
        name,
        capacity,
        loss: mg1k({ arrivalRate, service, capacity }).lossProbability(),
      };
    }),
  ),
);
await figure(
  lineChart(losses, {
    x: "capacity",
    y: "loss",
    series: "name",
    yScale: "log",
    xTitle: "Capacity, T",
    yTitle: "Loss probability, p(T)",
    seriesTitle: "Service",
    slider: { field: "arrivalRate", title: "Load, ρ", value: 0.8 },
  }),
  {
    id: "loss-by-variability",
    caption:
      "The loss probability of the M/G/1/T queue for four service laws of mean 1, at first with ρ = 0.8.",
    alt: "Four lines fall from a common point at capacity one. Constant service falls fastest and lognormal service slowest.",
  },
);

// %% [markdown] tags=["solution"]
// A last caution, for anyone who sizes a buffer for a very small loss. Our `timeAverage` subtracts
// twice, in $G_j$ and in $p(T)$, so a loss below about $10^{-13}$ drowns in rounding error, and
// under overload its weights overflow. `mg1k` adds only positive terms and rescales as it goes, so
// it keeps its digits in rooms of thousands.

// %% tags=["solution"]
table(
  [
    [1.2, 50],
    [1.2, 100],
    [1.2, 150],
    [1.2, 1500],
    [0.5, 100],
    [0.5, 5000],
  ].map(([rate, capacity]) => {
    const onPage = timeAverage(constantTerms(rate, capacity), 1 / rate)[capacity];
    return {
      μ: rate,
      T: capacity,
      "Loss by timeAverage":
        onPage > 1e-12 ? onPage : Number.isNaN(onPage) ? "overflow" : "rounding noise",
      "Loss by mg1k": mg1k({
        arrivalRate: 1,
        service: constant(1 / rate),
        capacity,
      }).lossProbability(),
    };
  }),
  { digits: 4, caption: "Large rooms with constant service." },
);

// %% [markdown]
// ## 5. Switching the server off
//
// Suppose that starting the server is costly, as with an oven. We then switch it off when it runs
// out of work, and on again only when the work has piled up to a threshold $T$. This is called a
// *D-policy*. In this section every service takes exactly $s = 1/\mu$. The handout's recursion has
// two modes:

// %%
function switched({ gaps, work }: Sample, limit: number) {
  const found = [0];
  const on = [false];
  for (let k = 1; k < gaps.length; k++) {
    const owed = found[k - 1] + work[k - 1];
    found[k] = on[k - 1] ? Math.max(owed - gaps[k], 0) : owed;
    on[k] = on[k - 1] ? found[k] > 0 : found[k] >= limit;
  }
  return { found, on };
}

function sampleSteady(stream: RandomStream, rate: number, count: number): Sample {
  const { gaps, work } = sampleJobs(stream, constant(1 / rate), count);
  return { gaps: [0, ...gaps.slice(1)], work };
}

// %% [markdown]
// The work in the system, drawn against time, is called the *virtual waiting time*. The library's
// `dPolicy` gives the corners of its graph. Here are 40 jobs, with $\mu = 1.1$ and $T = 10$.

// %%
const shortPath = dPolicy(sampleSteady(numpyStream(given.seed), 1.1, 40), {
  threshold: 10,
  trigger: "found",
}).path();
const offPeriods = shortPath.flatMap(({ time, on }, i) =>
  !on && (i === 0 || shortPath[i - 1].on)
    ? [
        {
          from: time,
          to: (shortPath.slice(i).find((corner) => corner.on) ?? shortPath[shortPath.length - 1])
            .time,
          label: "Off",
        },
      ]
    : [],
);
await figure(
  lineChart(shortPath, {
    x: "time",
    y: "work",
    xTitle: "Time, t",
    yTitle: "Work in the system",
    thin: false,
    rules: [{ y: 10, label: "T" }],
    regions: offPeriods,
  }),
  {
    id: "virtual-waiting-time",
    caption: `The virtual waiting time under the handout's switching rule. λ = 1, constant service with μ = 1.1, T = 10, 40 jobs, seed ${given.seed}.`,
    alt: "A staircase climbs past the threshold while the server is off, and turns into a sawtooth once it is on.",
  },
);

// %% [markdown]
// **Exercise 5.1** (2 points). Explain how `switched` computes `found`. At exactly which arrival
// does the server come on? Is `found[k]` always the time that job $k$ waits?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-5-1","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* While the server is on, this is Lindley's recursion. A job that finds no work shows
// that the server has run dry, and so has switched off. While it is off nothing is worked away, so
// the gap drops out and each job finds what the last one found and brought.
//
// The server comes on at the first arrival that *finds* $T$ or more. The usual D-policy counts the
// newcomer's own work too, and so starts one arrival sooner, at the moment when the work reaches
// $T$.
//
// `found[k]` is the wait only if the server is on. A job that arrives while it is off must also
// wait for the switch, so the departure times that the handout derives for such jobs are too early.

// %% [markdown] tags=["solution"]
// The staircase in the figure reaches $T$ and then climbs *two* more steps, one more than even the
// handout's rule intends. Eleven services of $1/1.1$ make exactly 10, but in floating point they
// add up to 9.999999999999998, so job 12 just fails the test. A threshold that is a multiple of $s$
// leaves the policy to rounding error; from here on we put ours half-way between multiples.

// %% tags=["solution"]
const forty = sampleSteady(numpyStream(3), 1.1, 40);
const modes = switched(forty, 10);
const startingJob = modes.on.indexOf(true);
const arrivalOf = (k: number) => mean(forty.gaps.slice(0, k + 1)) * (k + 1);
const jobThatStarts = (limit: number, trigger: "found" | "present") =>
  dPolicy(forty, { threshold: limit, trigger })
    .path()
    .findIndex((corner) => corner.on) /
    2 -
  1;
// In elevenths, a service is exactly 10 and the threshold exactly 110.
const inElevenths = { gaps: forty.gaps, work: forty.work.map((size) => Math.round(11 * size)) };
claim({
  id: "floating-point-tie",
  where: "§5",
  statement: "The first job to find work of T = 10 or more is this one",
  stated: startingJob,
  computed: switched(inElevenths, 110).on.indexOf(true),
  secondMethod: jobThatStarts(10 - 1e-9, "found"),
  methods: ["whole-number arithmetic", "dPolicy"],
  correction: "T/s = 11 is a tie, which rounding breaks the wrong way.",
});
claim({
  id: "switching-rule",
  where: "§5",
  statement: "The server comes on when the work passes the threshold: for T = 9.5, at this job",
  stated: switched(forty, 9.5).on.indexOf(true),
  computed: Math.ceil(9.5 * 1.1),
  secondMethod: jobThatStarts(9.5, "present"),
  methods: ["⌈T/s⌉", "dPolicy"],
  correction: "The listing leaves out the newcomer's own work, and starts one arrival later.",
});

// %% [markdown] tags=["solution"]
// Those 40 jobs never see the server go off again. A longer run, with a faster server and the usual
// rule, shows the whole cycle. Raise the threshold, and the same jobs are served in fewer, longer
// bursts, with more work lying about. That is the trade-off to be priced.

// %% jupyter={"source_hidden":true} tags=["solution"]
const longer = sampleSteady(randomStream(seed), 1.6, 80);
const cycles = [1, 3, 6, 9].flatMap((limit) =>
  dPolicy(longer, { threshold: limit })
    .path()
    .map(({ time, work }) => ({ limit, time, work })),
);
await figure(
  lineChart(cycles, {
    x: "time",
    y: "work",
    xTitle: "Time, t",
    yTitle: "Work in the system",
    thin: false,
    slider: { field: "limit", title: "Threshold, T", value: 6 },
  }),
  {
    id: "switching-cycles",
    caption:
      "The virtual waiting time under the usual D-policy. λ = 1, constant service with μ = 1.6, 80 jobs, and at first T = 6.",
    alt: "The work climbs in steps to the threshold, falls in a sawtooth to zero, and does the same again several times.",
  },
);

// %% [markdown]
// ### What it costs
//
// Each switch-on costs $K$, and each unit of work costs $h$ for every unit of time that it spends
// in the system. The handout walks along the graph from corner to corner, and divides the total by
// the time of the last departure.

// %%
function costAlong(path: { time: number; work: number }[], h: number, K: number): number {
  let total = 0;
  for (let i = 1; i < path.length; i++) {
    const dx = path[i].time - path[i - 1].time;
    const dy = (path[i].work + path[i - 1].work) / 2;
    total += h * dx * dy + (dy === 0 ? K : 0);
  }
  const last = path[path.length - 1];
  return total / (last.time + last.work);
}

// %% [markdown]
// **Exercise 5.2** (2 points). Explain this computation. What are `dx` and `dy`, and why is there a
// division by 2? Does it charge $K$ once for each switch-on?

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-5-2","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* The holding cost is $h$ times the area under the graph. Between two corners the graph
// is straight, so the area is a trapezium: its width `dx` times its *mean* height `dy`, which is
// half the sum of the heights at its ends. A jump has no width and adds nothing.
//
// A piece of height 0 is an empty spell, and each such spell is followed by one switch-on, so that
// is where $K$ is charged. But the path begins with three such pieces, two of them of no width and
// due to the placeholder job, so the first switch-on is charged three times. Besides, the area
// stops at the last arrival, while the time runs on to the last departure. Both errors fade in a
// long run; with 40 jobs they do not.

// %% jupyter={"source_hidden":true} tags=["solution"]
const fortyRun = dPolicy(forty, { threshold: 10, trigger: "found" });
const lastDeparture = arrivalOf(39) + modes.found[39] + forty.work[39];
const areaOnly = costAlong(fortyRun.path(), 1, 0) * lastDeparture;
const switchOns = modes.on.filter((on, k) => on && !modes.on[k - 1]).length;
claim({
  id: "listing-5",
  where: "§5",
  statement: "With h = 1 and K = 3 the listing prints this cost",
  stated: "7.59387686",
  computed: costAlong(fortyRun.path(), 1, 3),
});
claim({
  id: "switch-ons",
  where: "§5",
  statement: "The run of 40 jobs pays for this many switch-ons",
  stated: Math.round(costAlong(fortyRun.path(), 0, 1) * lastDeparture),
  computed: fortyRun.switchOns,
  secondMethod: switchOns,
  methods: ["dPolicy", "recursion on the page"],
  correction: "K is charged for every piece of height 0, and the path starts with three.",
});
claim({
  id: "cost-rate",
  where: "§5",
  statement: "The printed cost is that run's cost per unit of time",
  stated: "7.59387686",
  computed: (fortyRun.workArea + 3 * fortyRun.switchOns) / fortyRun.duration,
  secondMethod: (areaOnly + 3 * switchOns) / arrivalOf(39),
  methods: ["dPolicy", "trapezia"],
  correction: "Charge K once, and end both the area and the clock at the last arrival.",
});

// %% [markdown]
// ### The best threshold
//
// **Exercise 5.3** (2 + 3 points). (a) Describe how to find the best $T$ by simulation.

// %% [markdown] nbgrader={"grade":true,"grade_id":"ex-5-3a","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* Choose a grid of thresholds, estimate the cost rate of each from runs that span many
// on–off cycles, and take the least, widening the grid if that is at its edge. With constant
// service only the number of jobs needed to reach $T$ matters, so one threshold between each two
// multiples of $s$ is enough.
//
// Use the *same* samples for every threshold. A busy stretch then raises all the costs together,
// and the differences, which are all that we need, are far more precise than the costs themselves.
// This is the method of common random numbers, and it is the reward for never altering a sample.
// Repeat on independent samples to put an interval on each difference.

// %% [markdown]
// (b) With constant service there is an exact answer. If the server starts at the $N$th job, the
// work in the system is on average that of the ordinary queue, plus the mean of the
// $0, s, \dots, (N-1)s$ that lie waiting while it is off. It is off for a share $1-\rho$ of the
// time, in spells of mean length $N/\lambda$. So the cost per unit of time is
//
// $$C(N) = h\left(\frac{\lambda s^2}{2(1-\rho)} + \frac{(N-1)s}{2}\right) + \frac{K\lambda(1-\rho)}{N}.$$
//
// Find the least cost over whole numbers $N$, when $h = 1$, $K$ is `given.switchingCost` and $\mu$
// is `given.serviceRate`.

// %% nbgrader={"grade":false,"grade_id":"ex-5-3b","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
function exactCost(N: number, rate: number, h: number, K: number): number {
  const [s, idle] = [1 / rate, 1 - 1 / rate];
  return h * ((s * s) / (2 * idle) + ((N - 1) * s) / 2) + (K * idle) / N;
}
const leastCost = Math.min(
  ...upTo(99).map((n) => exactCost(n + 1, given.serviceRate, 1, given.switchingCost)),
);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"ex-5-3b-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(leastCost, (cost) => cost > 0, "A cost is positive.");
// BEGIN HIDDEN TESTS
// One more job pays for as long as N(N + 1) is below 2K(μ − 1).
const spare = given.serviceRate - 1;
const bestCount = Math.ceil((Math.sqrt(1 + 8 * given.switchingCost * spare) - 1) / 2);
markValue(
  leastCost,
  (1 / spare + bestCount - 1 + (2 * given.switchingCost * spare) / bestCount) /
    (2 * given.serviceRate),
  { tolerance: 2e-4 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* One term rises in proportion to $N$ and the other falls as $1/N$, just as in the
// economic order quantity, so the best $N$ is next to $\sqrt{2K\lambda(1-\rho)/(hs)}$. The usual
// rule has $N = \lceil T/s \rceil$, and the handout's rule one more.
//
// Now for the search by simulation, with every threshold and both rules run on the same 40 samples.
// A run records the area and the number of switch-ons, so it can be priced afterwards at any $h$
// and $K$.

// %% tags=["solution"]
const triggers = { present: "Usual rule", found: "Handout's rule" } as const;
const steadySamples = streams().map((stream) => sampleSteady(stream, 1.1, jobsPerRun));
const policies = (["present", "found"] as const).flatMap((trigger) =>
  upTo(13).map((i) => {
    const limit = (i + 0.5) / 1.1;
    const runs = steadySamples.map((sample) => dPolicy(sample, { threshold: limit, trigger }));
    return {
      rule: triggers[trigger],
      limit,
      N: i + (trigger === "present" ? 1 : 2),
      costs: (h: number, K: number) =>
        runs.map((run) => (h * run.workArea + K * run.switchOns) / run.duration),
    };
  }),
);
type Policy = (typeof policies)[number];

// %% tags=["solution"]
const prices = [...new Set([3, 30, 100, 300, switchingCost])].sort((a, b) => a - b);
const costRows = prices.flatMap((K) =>
  policies.map(({ rule, limit, N, costs }) => {
    const { mean: cost, halfWidth } = estimate(costs(holdingCost, K));
    return {
      K,
      rule,
      limit,
      cost,
      low: cost - halfWidth,
      high: cost + halfWidth,
      exact: exactCost(N, 1.1, holdingCost, K),
    };
  }),
);
const costAxes = {
  x: "limit",
  series: "rule",
  xTitle: "Threshold, T",
  yTitle: "Cost per unit of time",
  yScale: "log" as const,
  slider: { field: "K", title: "Switching cost, K", value: switchingCost },
};
await figure(
  layer(
    lineChart(costRows, { ...costAxes, y: "exact" }),
    pointChart(costRows, { ...costAxes, y: "cost", errorBars: ["low", "high"] }),
  ),
  {
    id: "cost-by-threshold",
    caption: `The cost of a D-policy with λ = 1, constant service, μ = 1.1, h = ${holdingCost} and at first K = ${switchingCost}. Lines join exact values; points are simulated on common samples, with 95% intervals.`,
    alt: "Two cost curves fall steeply, flatten and rise slowly. The curve of the handout's rule is that of the usual rule moved one step to the left.",
  },
);

// %% [markdown] tags=["solution"]
// The two rules trace the same curve, one step apart. At the handout's $K = 3$ there is no valley
// at all: switching is so cheap that the smallest threshold is best, and its rule, which always
// waits for a second job, cannot even reach the optimum. A dearer switch gives a real trade-off,
// with a flat bottom.
//
// Neighbouring points have intervals that overlap, yet we can still rank them. That is what common
// random numbers do: most of the error is shared, and so cancels from comparisons. The table shows
// how much. Its last two columns give the 95% margin on the difference between the best threshold
// and its neighbour, on common samples and on separate ones.

// %% tags=["solution"]
const cheapest = (list: Policy[], cost: (policy: Policy) => number) =>
  list.reduce((a, b) => (cost(b) < cost(a) ? b : a));
function search(rule: string, h: number, K: number) {
  const candidates = policies.filter((policy) => policy.rule === rule);
  const best = cheapest(candidates, ({ costs }) => mean(costs(h, K)));
  const truth = cheapest(candidates, ({ N }) => exactCost(N, 1.1, h, K));
  const neighbour = candidates[candidates.indexOf(best) + 1] ?? candidates[candidates.length - 2];
  const [here, there] = [best.costs(h, K), neighbour.costs(h, K)];
  // Pairing each run with the next one's neighbour shows what separate samples would give.
  const margin = (shift: number) =>
    estimate(here.map((cost, i) => cost - there[(i + shift) % there.length])).halfWidth;
  return {
    K,
    rule,
    limit: best.limit,
    N: best.N,
    cost: estimate(here),
    exactN: truth.N,
    exact: exactCost(truth.N, 1.1, h, K),
    common: margin(0),
    separate: margin(1),
  };
}
table(
  [...new Set([3, switchingCost])].flatMap((K) =>
    Object.values(triggers).map((rule) => search(rule, holdingCost, K)),
  ),
  {
    columns: {
      K: "K",
      rule: "Rule",
      limit: "Best T found",
      N: "Its N",
      cost: "Its cost",
      exactN: "Exact best N",
      exact: "Exact cost",
      common: "Margin: common",
      separate: "Margin: separate",
    },
    digits: 3,
    caption: `The best of the thresholds tried, by simulation and exactly, with h = ${holdingCost}.`,
  },
);

// %% jupyter={"source_hidden":true} tags=["solution"]
const atHandoutPrices = Object.values(triggers).map((rule) => search(rule, 1, 3));
const simulatedCosts: Estimate[] = atHandoutPrices.map((row) => row.cost);
claim({
  id: "best-threshold",
  where: "Ex 5.3",
  statement:
    "With h = 1 and K = 3, a search by simulation finds the best N under the usual rule and the handout's",
  stated: atHandoutPrices.map((row) => row.N),
  computed: atHandoutPrices.map((row) => row.exactN),
});
claim({
  id: "least-cost",
  where: "Ex 5.3",
  statement: "The simulated cost of those two policies is their long-run cost",
  stated: simulatedCosts,
  computed: atHandoutPrices.map((row) => row.exact),
});

// %% [markdown] tags=["solution"]
// ## What we checked
//
// The handout's runs reproduce to every digit compared, and its lessons stand: start from a case
// that you understand, never alter the data, and test against a formula. One correction changes
// answers that matter, namely the loss probability for service that is not exponential. The others
// are slips of naming, indexing or book-keeping.

// %% tags=["solution"]
claimsTable();
