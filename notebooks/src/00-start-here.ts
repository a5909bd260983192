// %% [markdown]
// # Start here
//
// A small clinic has two nurses and a few chairs. Patients drop in at random, and one who finds
// every chair taken goes elsewhere. **How long do patients wait, how many are turned away, and
// would another nurse help more than another chair?**
//
// In ten minutes we describe this queue, solve it exactly, simulate it, and export a figure fit for
// a journal. Then you make it yours: change the numbers in the next cell and run everything again.
// From a terminal, `npx queuebook run 00 -p servers=3` does the same.

// %% tags=["parameters"]
const arrivalRate = 7; // λ, patients an hour
const serviceRate = 4; // μ, patients an hour for each nurse
const servers = 2; // c, nurses
const queueCapacity = 3; // chairs in the waiting room
const seed = 1;

// %%
import { ctmc, mergeParts, mmc, networkChain, simulate, simulatePart } from "queuebook";
import { constant, empirical, erlang, exponential, gamma, lognormal } from "queuebook";
import { geometric, sequence, type Network, type NetworkNode } from "queuebook";
import { barChart, layer, lineChart, pointChart, stateDiagram } from "queuebook/plot";
import { figure, markdown, progress, table } from "queuebook/notebook";
import { claim, claimsTable, exportFigure } from "queuebook/notebook";

// %% [markdown]
// ## Describe it
//
// Suppose that arrivals form a Poisson process and that treatment times are exponential. Then the
// future depends only on $n$, the number of patients present, and $n$ is a Markov chain. It rises at
// rate $\lambda$ while there is room, and falls at rate $\mu$ for each busy nurse:
//
// $$q(n, n+1) = \lambda \quad (n < K), \qquad q(n, n-1) = \min(n, c)\,\mu,$$
//
// where $K$ counts the nurses and the chairs together. The code says the same. From a state, list
// where the chain can go and at what rate; the library finds the states for itself.

// %%
const capacity = servers + queueCapacity;
const clinic = ctmc<number>({
  start: 0,
  transitions: (n) => [
    [n + 1, n < capacity ? arrivalRate : 0],
    [n - 1, Math.min(n, servers) * serviceRate],
  ],
});

// %% [markdown]
// The diagram is drawn from the chain itself, so it is a good way to catch a slip.

// %%
const setting = `λ = ${arrivalRate} and μ = ${serviceRate} an hour, c = ${servers}, K = ${capacity}`;
await figure(stateDiagram(clinic, { include: (n) => n < 7 }), {
  id: "clinic-chain",
  caption: `The number of patients present, and the rates between its values. ${setting}.`,
  alt: "States in a row, with arrows to the right for arrivals and to the left for departures.",
});

// %% [markdown]
// ## Solve it
//
// The stationary law $\pi$ gives the share of time spent in each state, and Poisson arrivals see
// those same shares. So a patient is turned away with probability $\pi_K$. Little's law turns the
// mean number waiting into the mean wait of those who get in.

// %%
const law = clinic.stationary();
const turnedAway = law.at(capacity);
const meanWait = law.mean((n) => Math.max(n - servers, 0)) / (arrivalRate * (1 - turnedAway));
markdown(
  `**${(100 * turnedAway).toFixed(1)}%** of patients are turned away. The rest wait **${(60 * meanWait).toFixed(1)} minutes** on average.`,
);

// %% [markdown]
// The clinic opens empty, so the first patients do better than that. The transient law shows how
// soon the long run arrives. Where this notebook is live, move the slider through the morning.

// %%
const morning = [5, 15, 30, 60, 120, 240].flatMap((minutes) => {
  const now = clinic.transient(minutes / 60);
  return clinic.states.flatMap((n) => [
    { minutes, n, when: "At this time", probability: now.at(n) },
    { minutes, n, when: "In the long run", probability: law.at(n) },
  ]);
});
await figure(
  barChart(morning, {
    x: "n",
    y: "probability",
    series: "when",
    xTitle: "Patients present, n",
    yTitle: "Probability",
    seriesTitle: "",
    slider: { field: "minutes", title: "Minutes since opening", value: 30 },
  }),
  {
    id: "clinic-filling",
    caption: `The number present after opening empty, beside its stationary law. ${setting}.`,
    alt: "Early on the clinic is likelier to be empty than in the long run; later the two laws agree.",
  },
);

// %% [markdown]
// ## Simulate it
//
// A number deserves trust when a second, unrelated method agrees. The simulator knows nothing of
// chains: it takes a description of the clinic and follows each patient through it.

// %%
function describe(changes: NetworkNode = {}): Network {
  const arrivals = exponential({ rate: arrivalRate });
  const service = exponential({ rate: serviceRate });
  return { nodes: [{ arrivals, service, servers, queueCapacity, ...changes }] };
}
const runs = { until: { customers: 4000 }, warmUp: 100, replications: 30, seed };
const observe = (network: Network) => simulate(network, runs).nodes[0];
const simulated = observe(describe());

// %% [markdown]
// This queue is common enough to have a name, M/M/c/K, and a ready-made model. That makes three
// answers. The simulated one comes with the half-width of its 95% confidence interval.

// %%
const formula = mmc({ arrivalRate, serviceRate, servers, capacity });
table(
  [
    { method: "Our chain", wait: meanWait, lost: turnedAway },
    { method: "M/M/c/K formula", wait: formula.meanWait(), lost: formula.lossProbability() },
    { method: "Simulation", wait: simulated.wait, lost: simulated.lossProbability },
  ],
  { columns: { method: "Method", wait: "Mean wait (hours)", lost: "Share turned away" } },
);

// %% [markdown]
// A *claim* turns such agreement into a test. Its verdict is computed, and a failed one fails the
// run. The other notebooks hold each statement of their source to account in this way.

// %%
claim({
  id: "three-ways",
  where: "This notebook",
  statement: "The chain, the formula and the simulation give the same mean number present.",
  stated: formula.meanLength(),
  computed: law.mean(),
  secondMethod: simulated.length,
  methods: ["chain", "simulation"],
});

// %% [markdown]
// Real clinics are seldom so Markovian, and the simulator does not need them to be. In each of these
// the mean treatment time and the number of patients an hour stay the same. Only their spread changes.

// %%
const mean = 1 / serviceRate;
const variants: Record<string, NetworkNode> = {
  "As it is": {},
  "Every treatment equally long": { service: constant(mean) },
  "Treatments in three stages": { service: erlang({ phases: 3, mean }) },
  "Four short treatments to one long": { service: empirical([mean / 2, 3 * mean], [4, 1]) },
  "Twice the spread, gamma": { service: gamma({ shape: 1 / 4, mean }) },
  "Twice the spread, lognormal": { service: lognormal({ mean, standardDeviation: 2 * mean }) },
  "Appointments, two at a time": { arrivals: sequence([0, 2 / arrivalRate]) },
  "Families come together": {
    arrivals: { rate: arrivalRate / 2 },
    batchSize: geometric({ mean: 2 }),
  },
};

// %%
table(
  Object.entries(variants).map(([name, changes]) => {
    const { wait, lossProbability } = observe(describe(changes));
    return { name, wait, lost: lossProbability };
  }),
  { columns: { name: "Clinic", wait: "Mean wait (hours)", lost: "Share turned away" } },
);

// %% [markdown]
// Unevenness turns patients away, even though the nurses have no more work offered to them.
//
// Each replication has a random stream of its own. So a long study can be cut into parts, run on
// different machines, and put together again with the very same result.

// %%
const parts = [0, 1, 2].map((index) => simulatePart(describe(), runs, { index, count: 3 }));
claim({
  id: "in-parts",
  where: "This notebook",
  statement: "Three parts, merged, give the mean number present of the whole simulation.",
  stated: simulated.length.mean,
  computed: mergeParts(parts).nodes[0].length.mean,
});

// %% [markdown]
// ## Plot it
//
// Now for the manager's question. `networkChain` builds the exact chain from the very description
// that the simulator reads, so one function gives both the lines and the points below.

// %%
const bar = progress("Simulating", 2 * 7);
const options = [servers, servers + 1].flatMap((nurses) =>
  [0, 1, 2, 3, 4, 5, 6].map((chairs) => {
    const network = describe({ servers: nurses, queueCapacity: chairs });
    const { mean, halfWidth } = observe(network).lossProbability;
    const exact = networkChain(network).measures()[0].lossProbability;
    bar.advance();
    return { nurses, chairs, exact, mean, low: mean - halfWidth, high: mean + halfWidth };
  }),
);

// %%
const axes = { x: "chairs", series: "nurses", seriesTitle: "Nurses, c" };
const titles = { xTitle: "Chairs, K − c", yTitle: "Patients turned away" };
const chart = layer(
  lineChart(options, { ...axes, ...titles, y: "exact", yFormat: "percent", label: "Exact" }),
  pointChart(options, { ...axes, y: "mean", errorBars: ["low", "high"], label: "Simulated" }),
);
const caption = `Patients turned away: exact, and simulated with 95% intervals. λ = ${arrivalRate} and μ = ${serviceRate} an hour.`;
await figure(chart, {
  id: "chairs-or-nurses",
  caption,
  alt: "The share turned away falls with each chair, and is lower throughout with one more nurse.",
});

// %% [markdown]
// Both changes let more patients in. They differ in what happens next: a chair only gives a patient
// somewhere to wait, so it lengthens the mean wait, while a nurse shortens it.

// %%
const choices = {
  "As it is": formula,
  "One more chair": mmc({ arrivalRate, serviceRate, servers, capacity: capacity + 1 }),
  "One more nurse": mmc({ arrivalRate, serviceRate, servers: servers + 1, capacity: capacity + 1 }),
};
table(
  Object.entries(choices).map(([choice, queue]) => ({
    choice,
    wait: 60 * queue.meanWait(),
    lost: 100 * queue.lossProbability(),
  })),
  {
    columns: { choice: "Clinic", wait: "Mean wait (minutes)", lost: "Turned away (%)" },
    digits: 3,
  },
);

// %% [markdown]
// ## Export it
//
// One call lays the figure out again for a journal's column, with text at 7 pt, and writes it with
// its numbers and a LaTeX snippet. As it stands, the cell uses a temporary folder and clears it
// away. Set `keepIn` to a folder's name, such as `"paper"`, to keep the files.

// %%
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const keepIn = "";
const out = keepIn || mkdtempSync(join(tmpdir(), "queuebook-"));
const files = await exportFigure(chart, { id: "clinic", caption, out, width: "89mm", dpi: 300 });
if (!keepIn) rmSync(out, { recursive: true });
markdown(`Wrote ${files.map((file) => `\`${basename(file)}\``).join(", ")}.`);

// %% [markdown]
// From a terminal, `npx queuebook figures 00 --out paper` exports every figure of this notebook.
//
// ## What we checked

// %%
claimsTable();

// %% [markdown]
// ## Make it yours
//
// 1. Patients give up. Add `patience: exponential({ mean: 0.5 })` to the node in `describe`. The
//    claim now fails, as it should, since the simulation describes a different clinic. Mend the
//    chain, where each waiting patient leaves at rate 2, and give `mmc` a `patienceRate`.
// 2. Mornings are busy. Add a variant whose `arrivals` are
//    `{ rate: { times: [0, 2], values: [13, 5], period: 8 } }`. The mean rate is still 7 an hour. How
//    many more are turned away?
// 3. Some patients go on to a doctor. Simulate a network with a second node, which has its own
//    `service`, and `routing: [[0, 0.3], [0, 0]]`.
//
// In the other notebooks, long cells that only draw a figure or record a claim are folded. Open one
// to see its code.
//
// | to learn about | read |
// |---|---|
// | absorption, deadlock, and where ordinary linear algebra fails | [01-baulking](01-baulking.ipynb), [02-vacations](02-vacations.ipynb) |
// | the classic questions about a queue, and queue disciplines | [03-bernoulli-queues](03-bernoulli-queues.ipynb) |
// | simulation by recursion, blocking, and switching a server off | [04-controlled-queues](04-controlled-queues.ipynb) |
// | rates that change over the day, and optimal control | [05-time-varying-queues](05-time-varying-queues.ipynb) |
// | a queue coupled to stock, breaks or breakdowns | [06-random-environment](06-random-environment.ipynb) |
// | a staffing plan from your own log of arrivals | [07-staffing](07-staffing.ipynb) |
