// %% [markdown]
// # Start here
//
// A small clinic has two nurses and a few chairs. Patients drop in at random, and one who finds
// every chair taken goes elsewhere. **How long do patients wait, how many are turned away, and
// would another nurse help more than another chair?**
//
// This notebook answers those questions in about a quarter of an hour, and shows on the way how the
// whole book works. You will describe a queue, solve it exactly, check the answer by simulation,
// draw it, and export a figure for a paper. You need a first course in probability and a little
// programming in any language. Ours is TypeScript, and a few of its habits may be new to you:
//
// - `(n) => n + 1` is a function.
// - `const [a, b] = list` and `const { a, b } = record` take a list or a record apart.
// - `{ ...record, a: 2 }` is a copy of a record with `a` changed.
// - `{ a }` is short for `{ a: a }`.
// - `test ? a : b` is `a` if the test holds, and otherwise `b`.
// - In text between backticks, `${x}` inserts the value of `x`.
// - Words between `<` and `>`, or after the colon in `(n: number)`, name a type. You can skip them,
//   and the word `await` too.
//
// The next cell holds the *parameters*. Change one and run everything again: each table and figure
// below follows it. From a terminal, `npx queuebook run 00 -p servers=3` does the same.

// %% tags=["parameters"]
const arrivalRate = 7; // λ, patients an hour
const serviceRate = 4; // μ, patients an hour for each nurse
const servers = 2; // c, nurses
const queueCapacity = 3; // chairs in the waiting room
const seed = 1;

// %%
import { ctmc, mmc, range, simulate, solve, sweep, type NetworkNode } from "queuebook";
import { constant, erlang, exponential, lognormal } from "queuebook";
import { barChart, lineChart, stateDiagram } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";

// %% [markdown]
// ## A queue as a Markov chain
//
// We make two assumptions. Patients arrive as a *Poisson process* of rate $\lambda$: in any short
// time $h$ one arrives with probability about $\lambda h$, whatever has happened before. And
// treatment times are *exponential* with rate $\mu$: a treatment under way ends in the next short
// time $h$ with probability about $\mu h$, however long it has already lasted.
//
// Under these assumptions the past tells us nothing that the present does not. The future depends
// only on $n$, the number of patients present. A process with that property is a *Markov chain*,
// and $n$ is its *state*. To define the chain we give the rate of every move. The number rises at
// rate $\lambda$ while there is room, and falls at rate $\mu$ for each of the $c$ nurses who is
// busy:
//
// $$q(n, n+1) = \lambda \quad (n < K), \qquad q(n, n-1) = \min(n, c)\,\mu.$$
//
// Here the *capacity* $K$ counts nurses and chairs together. The code says the same. `ctmc` stands
// for continuous-time Markov chain. We give it a state to start from and the moves out of any
// state, and it finds the other states for itself. Each move is a pair: the next state, and its
// rate. A move of rate 0 is ignored.

// %%
const capacity = servers + queueCapacity;
const chain = ctmc<number>({
  start: 0,
  transitions: (n) => [
    [n + 1, n < capacity ? arrivalRate : 0],
    [n - 1, Math.min(n, servers) * serviceRate],
  ],
});

// %% [markdown]
// A diagram drawn from the chain is a good way to catch a mistake. Look for the arrows to the left:
// their rate should grow until every nurse is busy, and then stay level.

// %%
const setting = `λ = ${arrivalRate} and μ = ${serviceRate} an hour, c = ${servers}, K = ${capacity}`;
await figure(stateDiagram(chain, { include: (n) => n < 7 }), {
  id: "clinic-chain",
  caption: `The number of patients present, and the rates between its values. ${setting}.`,
  alt: "States in a row, with arrows to the right for arrivals and to the left for departures.",
});

// %% [markdown]
// ## Solve it
//
// In the long run the chain spends a fixed share $\pi_n$ of its time in each state $n$. These
// shares are its *stationary distribution*. A result that ends a cell shows itself, so one line is
// enough to see it.

// %%
const longRun = chain.stationary();
longRun;

// %% [markdown]
// Two general facts turn this distribution into answers. First, with Poisson arrivals, the share of
// patients who find $n$ present equals the share of time with $n$ present. So a patient is turned
// away with probability $\pi_K$. Second, *Little's law* says that the mean number waiting equals
// the rate at which patients get in, multiplied by their mean wait. To see why, let each patient
// pay one coin for an hour of waiting. In an hour the clinic collects a coin for each patient who
// is waiting. It also collects the mean wait from each patient who gets in.

// %%
const turnedAway = longRun.at(capacity);
const waiting = longRun.mean((n) => Math.max(n - servers, 0));
const wait = waiting / (arrivalRate * (1 - turnedAway));
markdown(`**${(100 * turnedAway).toFixed(1)}%** of patients are turned away.
The others wait ${wait.toFixed(4)} hours on average, or **${(60 * wait).toFixed(1)} minutes**.`);

// %% [markdown]
// The clinic opens empty, so the first patients of the day do better than that. How soon does the
// long run arrive? The distribution at a given time after the start is called *transient*.
//
// Three tools appear here that every later notebook uses. `range` lists evenly spaced numbers, with
// both ends included. `sweep` calls a function for each combination of the values that it is given,
// and collects the results as the rows of a table. And `titles` says once how each column is to be
// named in charts and tables.

// %%
const morning = sweep({ minutes: [5, 15, 30, 60, 120], n: range(0, capacity) }, (p) => ({
  now: chain.transient(p.minutes / 60).at(p.n),
  later: longRun.at(p.n),
}));

// %%
const titles = {
  n: "Patients present, n",
  minutes: "Minutes since opening",
  now: "At this time",
  later: "In the long run",
  exact: "Exact",
  simulated: "Simulated",
  servers: "Nurses, c",
  queueCapacity: "Chairs, K − c",
  clinic: "Clinic",
  wait: "Mean wait (hours)",
  lossProbability: "Share turned away",
};

// %% [markdown]
// A chart takes the rows, and the names of the columns to put on each axis. With two columns for
// `y` it draws two sets of bars.

// %%
const slider = { field: "minutes", value: 30 };
const bars = barChart(morning, {
  x: "n",
  y: ["now", "later"],
  yTitle: "Probability",
  slider,
  titles,
});

// %% [markdown]
// `figure` shows a chart with its caption. The `id` names the figure's files, and `alt` describes
// it for a reader who cannot see it.

// %%
await figure(bars, {
  id: "clinic-filling",
  caption: `The number present 30 minutes after opening empty, and in the long run. ${setting}.`,
  alt: "Early on the clinic is likelier to be empty than in the long run.",
});

// %% [markdown]
// If the figure has a slider, move it through the morning. With the parameters as given, the two
// distributions are hard to tell apart after two hours. For a clinic that is open all day, the long
// run is a fair guide.

// %% [markdown]
// ## Check it by simulation
//
// A number deserves trust when a second, unrelated method agrees with it. The simulator knows
// nothing of Markov chains. It takes a plain description of the clinic, draws random arrival and
// treatment times, and follows each patient through. A description is a *network* of *nodes*; ours
// has one node. We write it as a function, so that `clinic()` is the clinic as it stands and
// `clinic({ servers: 3 })` is the same clinic with one thing changed.

// %%
const service = exponential({ rate: serviceRate });
const clinic = (change: NetworkNode = {}) => ({
  nodes: [{ arrivals: { rate: arrivalRate }, service, servers, queueCapacity, ...change }],
});

// %% [markdown]
// We ask for 30 independent runs, called *replications*, of 4,000 patients each. The first 100
// hours of each run are a *warm-up* and are not counted. The `seed` fixes the random numbers, so
// that you get the same result as we did.

// %%
const runs = { until: { customers: 4000 }, warmUp: 100, replications: 30, seed };
const result = simulate(clinic(), runs);
result;

// %% [markdown]
// Each simulated value comes with the half-width of its 95% confidence interval, and times are in
// hours. The exact wait and the exact share turned away should lie inside their intervals, or very
// near. Every model in the book names its measures in this way:
//
// | Measure | Meaning |
// |---|---|
// | `length`, `queueLength` | the mean number present, and the mean number of them who are waiting |
// | `wait`, `responseTime` | the mean time before service starts, and the mean time including service |
// | `waitProbability` | the share of those who get in who have to wait |
// | `serviceLevel` | the share whose service starts within a time that you choose, by default at once |
// | `throughput` | the number served in a unit of time |
// | `utilisation` | the share of its time that a server is busy |
// | `lossProbability` | the share of arrivals turned away |
//
// In this book such agreement is not left to the eye. A *claim* compares the values and gives a
// verdict, and a failed claim fails the whole run. This queue is common enough to have a name,
// M/M/c/K: *memoryless* arrivals, memoryless service, $c$ servers and room for $K$. It also has a
// ready-made model, `mmc`, so we can compare three answers.

// %% jupyter={"source_hidden":true}
const formula = mmc({ arrivalRate, serviceRate, servers, queueCapacity }).measures();
claim({
  id: "three-ways",
  kind: "observation",
  where: "This notebook",
  statement: "The formula, the chain and the simulation give the same wait and the same loss.",
  stated: [formula.wait, formula.lossProbability],
  computed: [wait, turnedAway],
  secondMethod: [result.nodes[0].wait, result.nodes[0].lossProbability],
  methods: ["our chain", "simulation"],
});

// %% [markdown]
// Cells that only record a claim are folded, like the one above. Open one to see its code.
//
// Real treatment times are seldom exponential, and the simulator does not need them to be. In each
// clinic below, the mean treatment time and the number of patients an hour stay the same. Only
// their variability changes. An *Erlang* time is a sum of exponential stages, and is more regular
// than one alone. A *lognormal* time has a long tail of rare, large values.

// %%
const variants: Record<string, NetworkNode> = {
  "Every treatment equally long": { service: constant(service.mean) },
  "Treatments in three stages": { service: erlang({ phases: 3, mean: service.mean }) },
  "As it is": {},
  "Very variable treatments": {
    service: lognormal({ mean: service.mean, standardDeviation: 2 * service.mean }),
  },
  "Patients come in pairs": { arrivals: { rate: arrivalRate / 2 }, batchSize: 2 },
};

// %%
const byVariability = sweep({ clinic: Object.keys(variants) }, (p) => {
  const { wait, lossProbability } = simulate(clinic(variants[p.clinic]), runs).nodes[0];
  return { wait, lossProbability };
});
table(byVariability, { titles });

// %% [markdown]
// The more variable the clinic, the more patients it turns away, although the nurses are offered no
// more work. This is the first lesson of queueing theory: averages alone do not tell you how a
// queue will behave.

// %% [markdown]
// ## A chair or a nurse?
//
// Now for the manager's question. `solve` gives exact answers for the very description that the
// simulator reads, so one sweep gives us both. In the chart an exact column is drawn as a line, and
// a simulated one as points with their intervals.

// %%
const choices = { servers: [servers, servers + 1], queueCapacity: range(0, 6) };
const losses = sweep(choices, (change) => ({
  exact: solve(clinic(change)).nodes[0].lossProbability,
  simulated: simulate(clinic(change), runs).nodes[0].lossProbability,
}));

// %%
const axes = { x: "queueCapacity", series: "servers", yTitle: "Patients turned away", titles };
const chart = lineChart(losses, { ...axes, y: ["exact", "simulated"], yFormat: "percent" });
const caption = `Patients turned away: exact, and simulated. The 95% intervals are smaller than the markers. λ = ${arrivalRate} and μ = ${serviceRate} an hour.`;
await figure(chart, {
  id: "chairs-or-nurses",
  caption,
  alt: "The share turned away falls with each chair, and is lower throughout with one more nurse.",
});

// %% [markdown]
// Both changes let more patients in. To see how they differ we must look at the wait too.
//
// A chart here is a plain [Vega-Lite](https://vega.github.io/vega-lite/) specification: an object
// that names the data, a *mark* to draw for each row, and an *encoding* that ties columns to
// position and colour. When no helper makes the picture that you want, write the object yourself.
// This one has a *facet*, or small panel, for each number of nurses. Where the figure is live,
// pointing at a design shows a *tooltip*, and a *selection* lights up the design with the same
// number of chairs in the other panel.

// %%
function outcome(change: NetworkNode) {
  const { wait, lossProbability } = solve(clinic(change)).nodes[0];
  return { wait, lossProbability };
}
const designs = sweep(choices, outcome);

// %%
const tradeOff = {
  data: { values: designs },
  params: [
    { name: "chairs", select: { type: "point", fields: ["queueCapacity"], on: "pointerover" } },
  ],
  mark: { type: "circle", size: 70, tooltip: true },
  encoding: {
    column: { field: "servers", title: titles.servers },
    x: { field: "wait", type: "quantitative", title: titles.wait },
    y: { field: "lossProbability", type: "quantitative", title: titles.lossProbability },
    color: {
      field: "queueCapacity",
      type: "ordinal",
      title: "Chairs",
      scale: { scheme: "viridis" },
    },
    opacity: { condition: { param: "chairs", value: 1 }, value: 0.25 },
  },
};

// %%
await figure(tradeOff, {
  id: "wait-and-loss",
  caption: `The mean wait and the share turned away, for 0 to 6 chairs. λ = ${arrivalRate} and μ = ${serviceRate} an hour.`,
  alt: "In each panel, more chairs move the point down and to the right. With one more nurse all points lie nearer the origin.",
});

// %% [markdown]
// The best place to be is the bottom left corner. A chair moves the clinic down and to the right:
// it turns a lost patient into a waiting one. A nurse moves it to the other panel, down and to the
// left. Here are the numbers for our own clinic.

// %%
const options: Record<string, NetworkNode> = {
  "As it is": {},
  "One more chair": { queueCapacity: queueCapacity + 1 },
  "One more nurse": { servers: servers + 1 },
};
const verdict = sweep({ clinic: Object.keys(options) }, (p) => outcome(options[p.clinic]));
table(verdict, { titles, decimals: 3 });

// %% [markdown]
// **A chair only trades one harm for another; a nurse reduces both.** Whether that is worth a
// nurse's wage is a question of prices, which [03-bernoulli-queues](03-bernoulli-queues.ipynb)
// takes up.

// %% [markdown]
// ## Make it yours
//
// 1. Patients give up. Add `patience: exponential({ mean: 0.5 })` to the node in `clinic`. The
//    claim now fails, as it should, because the simulation describes a different clinic. Mend the
//    chain, in which each waiting patient now leaves at rate 2, and give `mmc` a `patienceRate`.
// 2. Mornings are busy. Add a variant whose `arrivals` are
//    `{ rate: { times: [0, 2], values: [13, 5], period: 8 } }`. That means 13 an hour for two
//    hours, then 5 an hour, repeating every eight, so the mean rate is still 7. How many more are
//    turned away?
// 3. Some patients go on to a doctor. Simulate a network with a second node, whose `service` takes
//    20 minutes on average, and `routing: [[0, 0.3], [0, 0]]`. Row $i$ and column $j$ give the
//    probability of going from node $i$ to node $j$. How long is the wait for the doctor?
//
// | To learn about | Read |
// |---|---|
// | time to absorption, deadlock, and where ordinary linear algebra fails | [01-baulking](01-baulking.ipynb), [02-vacations](02-vacations.ipynb) |
// | the classic questions about a queue, and orders of service | [03-bernoulli-queues](03-bernoulli-queues.ipynb) |
// | simulation by recursion, refusing jobs, and switching a server off | [04-controlled-queues](04-controlled-queues.ipynb) |
// | rates that change over the day, and optimal control | [05-time-varying-queues](05-time-varying-queues.ipynb) |
// | a queue tied to a stock, to breaks or to breakdowns | [06-random-environment](06-random-environment.ipynb) |
// | a staffing plan from your own log of arrivals | [07-staffing](07-staffing.ipynb) |
// | patients who pass through several queues | [08-networks](08-networks.ipynb) |
// | when to believe a confidence interval | [09-trusting-a-simulation](09-trusting-a-simulation.ipynb) |
//
// A notebook that follows a source keeps that source's letters, so a symbol such as $n$ or $c$ is
// defined afresh in each. Each ends its story with an appendix of claims and a table like this one.

// %%
claimsTable();

// %% [markdown]
// ## On your own computer: tables and export
//
// This last section needs the program Node.js, which we call Node for short. In a browser its cells
// keep their stored output.
//
// A mean hides the unlucky patient. With `records: true` the simulator keeps a row for every
// patient, in a data frame of the table library [polars](https://pola-rs.github.io/nodejs-polars/).
// We *filter* the patients who were served, *group* them by replication, and summarise the waits of
// each group, in minutes. A *quantile* is a value that a given share stays below: the 0.95 quantile
// is passed by one patient in twenty.

// %%
import pl from "nodejs-polars";

const patients = simulate(clinic(), { ...runs, replications: 5, records: true }).records();
const served = patients.filter(pl.col("outcome").eq(pl.lit("served")));
const minutes = pl.col("wait").mul(60);
const summaries = [minutes.mean().alias("mean"), minutes.quantile(0.95).alias("95% quantile")];
const byRun = served.groupBy("replication").agg(...summaries);
byRun.sort("replication");

// %% [markdown]
// The runs differ by chance, but in each the unlucky wait several times the mean. Rows from `sweep`
// are plain records, which polars reads as they are. A *pivot* turns the values of one column into
// headings, here to set the numbers of nurses side by side.

// %%
const named = designs.map((design) => ({ ...design, staff: `${design.servers} nurses` }));
pl.readRecords(named).pivot("lossProbability", { index: "queueCapacity", on: "staff" });

// %% [markdown]
// Finally, one call lays a figure out again for a journal's column, and writes it with its numbers
// and a LaTeX snippet. This cell writes to a temporary folder and then removes it. To keep the
// files, set `keepIn` to the name of a folder, such as `"paper"`.

// %%
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { exportFigure } from "queuebook/notebook";

// %%
const keepIn = "";
const out = keepIn || mkdtempSync(join(tmpdir(), "queuebook-"));
const files = await exportFigure(chart, { id: "clinic", caption, out, width: "89mm", dpi: 300 });
if (!keepIn) rmSync(out, { recursive: true });
markdown(`Wrote ${files.map((file) => `\`${basename(file)}\``).join(", ")}.`);

// %% [markdown]
// From a terminal, `npx queuebook figures 00 --out paper` exports every figure of this notebook,
// and `npx queuebook report 00 --out clinic.html` makes one file to send to a colleague.
