// %% [markdown]
// # Patients in a network of queues
//
// A patient comes to a hospital's assessment unit, may be admitted to a ward, and may go on to
// rehabilitation. Patients often wait for a place on the ward, and its manager asks for more beds.
// **Where is the real bottleneck, and where should the next bed go?**
//
// We answer three times, with a model that grows more realistic each time. First patients can
// always wait for the next unit; then they must keep their bed until the next one is free; and
// finally they come from a small, fixed population. You will learn to solve the *traffic
// equations*, to recognise a *product form*, and to see how *blocking* moves a queue to the wrong
// place. The hospital is invented. On the way we reproduce a model of deadlock by Palmer, Harper
// and Knight [1].

// %% tags=["parameters"]
const arrivalRate = 2; // patients a day
const assessmentBeds = 2;
const wardBeds = 6;
const rehabBeds = 3;
const admitted = 0.6; // the share who go from assessment to the ward
const referred = 0.35; // from the ward to rehabilitation
const relapsed = 0.1; // from rehabilitation back to the ward
const seed = 1;

// %%
import { inverse, Matrix } from "ml-matrix";
import { ctmc, exponential, minimise, mmc, networkChain } from "queuebook";
import { range, simulate, solve, sum, sweep } from "queuebook";
import { lineChart, listParameters, networkDiagram, panels, tex } from "queuebook/plot";
import { claim, claimsTable, claimTrend, figure, markdown, table } from "queuebook/notebook";

const model = { arrivalRate, assessmentBeds, wardBeds, rehabBeds, admitted, referred, relapsed };
type Model = typeof model;

// %% jupyter={"source_hidden":true}
const titles = {
  arrivalRate: "Patients a day, γ",
  assessmentBeds: "Assessment beds, c₁",
  wardBeds: "Ward beds, c₂",
  rehabBeds: "Rehabilitation beds, c₃",
  admitted: "Admitted, r₁₂",
  referred: "Referred, r₂₃",
  relapsed: "Relapsed, r₃₂",
  unit: "Unit",
  exact: "Exact",
  simulated: "Simulated",
  lost: "Turned away",
  blocked: "Ward beds blocked",
  residents: "Residents, N",
  r12: tex`Routing probability, $r_{12}$`,
};
const except = (...varied: string[]) =>
  `${listParameters(model, titles, { except: varied })}; mean stays 0.5, 3 and 6 days`;
const noRoom = "Only the door has waiting places, two, and nobody relapses";

// %% [markdown]
// ## The hospital
//
// A *network* of queues has *nodes*, each with its own servers, and a *routing matrix*. Its entry
// $r_{ij}$ is the probability that a patient who has finished at node $i$ goes to node $j$.
// Whatever a row lacks of 1 is the probability of going home. We number the three units 1, 2 and 3.
// Their servers are beds, and unit $i$ has $c_i$ of them. The mean stays are half a day in
// assessment, 3 days on the ward and 6 in rehabilitation, and we take them to be exponential.
// Patients arrive at the first unit as a Poisson process of rate $\gamma$.

// %%
const units = ["Assessment", "Ward", "Rehabilitation"];
const stays = [0.5, 3, 6];
const beds = (p: Model) => [p.assessmentBeds, p.wardBeds, p.rehabBeds];
const routing = (p: Model) => [
  [0, p.admitted, 0],
  [0, 0, p.referred],
  [0, p.relapsed, 0],
];

// %% [markdown]
// The description below is what the library draws, solves and simulates. For now each unit has an
// unlimited number of waiting places.

// %%
function hospital(p: Model, waitingPlaces = [Infinity, Infinity, Infinity]) {
  const [first, ...others] = stays.map((mean, i) => ({
    service: exponential({ mean }),
    servers: beds(p)[i],
    queueCapacity: waitingPlaces[i],
  }));
  const entrance = { ...first, arrivals: { rate: p.arrivalRate } };
  return { nodes: [entrance, ...others], routing: routing(p) };
}

// %%
const names = units.map((name) => ({ name, server: "" }));
await figure(networkDiagram(hospital(model), { nodes: names }), {
  id: "hospital",
  caption:
    "The hospital. Its servers are beds, and the numbers on the routes are probabilities. Mean stays are 0.5, 3 and 6 days.",
  alt: "Three queues one after another, each with a way home, and a route back from the third to the second.",
});

// %% [markdown]
// ## When patients can always wait
//
// The first question about any network is how much work reaches each node. Let $\lambda_j$ be the
// total rate at which patients enter node $j$. If no queue grows for ever, they leave it at the
// same rate. So $\lambda_j$ is the rate $\gamma_j$ from outside plus the shares sent on by the
// other nodes:
//
// $$\lambda_j = \gamma_j + \sum_i \lambda_i\,r_{ij}.$$
//
// Write the rates as rows, so that the row $\gamma$ has a rate in its first place and 0 in the
// others. With the routing matrix $R$ and the identity matrix $I$, this is
// $\lambda = \gamma + \lambda R$, so $\lambda = \gamma\,(I - R)^{-1}$.
//
// These are the *traffic equations*. Multiplying a rate by a mean stay gives the mean number of
// beds in use, and dividing that by the number of beds gives the *utilisation*.

// %%
function traffic(outside: number[], R: number[][]): number[] {
  const visits = inverse(Matrix.eye(R.length).sub(R));
  return Matrix.rowVector(outside).mmul(visits).getRow(0);
}
const rates = (p: Model) => traffic([p.arrivalRate, 0, 0], routing(p));

// %% [markdown]
// Now comes a surprise. The patients who enter the ward are not a Poisson process, since some are
// coming back. Yet *Jackson's theorem* says that in the long run each node has the distribution of
// a plain M/M/c queue with arrival rate $\lambda_j$, and that the numbers at the different nodes
// are independent. The joint distribution is a product, one factor for each node, which is called a
// *product form*. So we may solve the units one at a time.

// %%
const separately = (p: Model) =>
  rates(p).map((arrivalRate, i) =>
    mmc({ arrivalRate, serviceRate: 1 / stays[i], servers: beds(p)[i] }).measures(),
  );

// %%
const loads = separately(model).map(({ throughput, utilisation, length, wait }, i) => ({
  unit: units[i],
  "Patients a day": throughput,
  Utilisation: utilisation,
  "Mean present": length,
  "Mean wait (days)": wait,
}));
const apart = "The three units, each solved as a queue of its own.";
table(loads, { id: "units", titles, decimals: 3, caption: apart });

// %% [markdown]
// The nearer a utilisation is to 1, the longer the wait. Rehabilitation is 87% busy, and its
// patients wait twelve days for a stay of six.
//
// *Little's law* says that the mean number in any system equals the rate of arrivals times the mean
// time spent there. Applied to the whole hospital, it gives the mean time from arrival to going
// home, however many times a patient goes round.

// %%
const timeInHospital = (p: Model) => sum(separately(p), (unit) => unit.length) / p.arrivalRate;
markdown(`A patient spends **${timeInHospital(model).toFixed(2)} days** in hospital on average.`);

// %% [markdown]
// The library's `solve` takes the description of a network, picks an exact method that applies, and
// names it. It should reproduce our table. It counts from 0, so its node 0 is assessment.

// %%
solve(hospital(model));

// %% [markdown]
// As demand grows, the unit with the highest utilisation reaches 1 first. That unit is the
// *bottleneck*, and it sets the most that the whole hospital can take. The simulator, which uses
// none of this theory, should follow the curve.

// %%
const ceiling = arrivalRate / Math.max(...separately(model).map((unit) => unit.utilisation));
const runs = { until: { time: 20_000 }, warmUp: 1000, replications: 20, seed };
const byDemand = sweep({ share: range(0.3, 0.95, 0.025) }, ({ share }) => {
  const p = { ...model, arrivalRate: share * ceiling };
  const isChecked = range(0.3, 0.9, 0.1).includes(share);
  const simulated = isChecked ? simulate(hospital(p), runs).responseTime : null;
  return { arrivalRate: p.arrivalRate, exact: timeInHospital(p), simulated };
});

// %%
const full = [{ x: ceiling, label: "Bottleneck full" }];
const stayed = { y: ["exact", "simulated"], yTitle: "Mean time in hospital (days)" };
await figure(lineChart(byDemand, { x: "arrivalRate", ...stayed, rules: full, titles }), {
  id: "time-in-hospital",
  caption: `The mean time from arrival to going home: exact, and simulated with 95% intervals. ${except("arrivalRate")}.`,
  alt: "The curve is nearly level at low demand and climbs steeply as demand nears the line at which the bottleneck is full. Simulated points lie on it.",
});

// %% [markdown]
// With the parameters as given, the bottleneck is rehabilitation, which only about one patient in
// five ever sees. In this model its queue is its own affair: so long as it can keep up, the ward's
// numbers do not depend on the rehabilitation beds at all.

// %% [markdown]
// ## When patients keep their beds
//
// A real hospital has no waiting room between units. A patient who is ready for rehabilitation
// stays in a ward bed until a place is free. That patient is *blocked*, and so is the bed. We take
// away the waiting places of the ward and of rehabilitation, and leave two at the front door.
// Anyone who finds those taken is turned away. For the moment nobody relapses.
//
// Jackson's theorem no longer applies, because one node can now stop another. But the number of
// states is finite, so `solve` builds the whole Markov chain and solves that.

// %%
const tight = (change: Partial<Model>) => hospital({ ...model, relapsed: 0, ...change }, [2, 0, 0]);

// %%
const jams = solve(tight({})).nodes.map(({ length, blocked, lossProbability }, i) => ({
  unit: units[i],
  "Mean present": length,
  "Of whom blocked": blocked,
  "Share turned away": i === 0 ? lossProbability : null,
}));
table(jams, { titles, decimals: 3, caption: "The hospital with no waiting places between units." });

// %% [markdown]
// The ward now holds people who no longer need it, and assessment holds people who are waiting for
// the ward. A shortage at the far end of the hospital can reach all the way to its front door. To
// see how much of the trouble starts there, we vary the rehabilitation beds.

// %%
const byRehab = sweep({ rehabBeds: range(1, 8) }, (change) => {
  const [door, ward] = solve(tight(change)).nodes;
  return { blocked: ward.blocked, lost: door.lossProbability };
});
const small = { x: "rehabBeds", points: true, height: 120, titles };
const effects = [
  lineChart(byRehab, { ...small, y: "blocked" }),
  lineChart(byRehab, { ...small, y: "lost", yFormat: "percent" }),
];

// %%
await figure(panels(effects, { shareX: true }), {
  id: "blocking",
  caption: `The mean number of ward beds that are blocked, and the share of arrivals turned away at the door. ${noRoom}. ${except("rehabBeds", "relapsed")}.`,
  alt: "Two curves fall steeply as rehabilitation beds are added, and level off at about five.",
});

// %% [markdown]
// With plenty of rehabilitation beds nobody on the ward is blocked, and the losses that remain are
// the work of the first two units. So where should the next bed go? We try it in each unit,
// starting from several sizes of the last.

// %%
const turnedAway = (change: Partial<Model>) => 100 * solve(tight(change)).nodes[0].lossProbability;
const choices = sweep({ rehabBeds: range(2, 5) }, (change) => ({
  "As it is": turnedAway(change),
  "One more in assessment": turnedAway({ ...change, assessmentBeds: assessmentBeds + 1 }),
  "One more on the ward": turnedAway({ ...change, wardBeds: wardBeds + 1 }),
  "One more in rehabilitation": turnedAway({ rehabBeds: change.rehabBeds + 1 }),
}));
const percentages = `The percentage of arrivals turned away. ${noRoom}. ${except("rehabBeds", "relapsed")}.`;
table(choices, { id: "next-bed", titles, decimals: 1, caption: percentages });

// %% [markdown]
// For our hospital, with three, the answer is rehabilitation. A new ward bed does less, since most
// of the patients that it adds are blocked ones. Once rehabilitation has four, the best place is
// assessment, where a bed is also one more place for those who would be turned away. In no row is
// it the ward. **Count the blocked beds before you build.**

// %% [markdown]
// ## When two units block each other
//
// Now let patients relapse again. Suppose that every ward bed holds someone waiting for
// rehabilitation, and every rehabilitation bed someone waiting for the ward. Nobody can move, ever.
// This is *deadlock*. Real staff would swap two patients, so in practice it marks the moment when
// the normal rules stop working.
//
// Palmer, Harper and Knight [1] study the smallest such network: two nodes with one server each.
// Node $i$ has arrivals at rate $\Lambda_i$, service rate $\mu_i$ and $n_i$ waiting places, so it
// holds at most $n_i + 1$ customers. Their chain has a neat state. It counts a blocked customer as
// already belonging to the node that it wants, so a count of $n_i + 2$ means "full, and blocking
// the other server". Take $n_1 = 3$ and $n_2 = 2$. In the state $(5, 2)$, node 1 holds four
// customers. The fifth is stuck at node 2's server, with two more waiting behind it, so node 2 is
// full although its count is 2. If node 1 now sends its customer across, neither can ever move.
// That is deadlock, which we write as the empty list.

// %%
const paper = { arrivals: [4, 5], service: [10, 8], places: [3, 2], r12: 0.25, r21: 0.15 };
type Paper = typeof paper;
const shifted = (counts: number[], from: number, to: number) =>
  counts.map((count, i) => count - Number(i === from) + Number(i === to));

// %% [markdown]
// For each node there are three moves: an arrival, a customer who leaves, and a customer who
// crosses to the other node. We write $-1$ for the world outside. A server works if it has a
// customer of its own and is not blocked. It is `blocked` when the *other* node's count is over its
// limit, because the extra customer is sitting at our server. That customer also takes up a place
// here, which matters to arrivals. A crossing is `fatal` when both nodes are full and the other
// server is already waiting for us.

// %%
function moves(p: Paper, counts: number[], i: number): [number[], number][] {
  const [other, crosses] = [1 - i, [p.r12, p.r21][i]];
  const blocked = counts[other] === p.places[other] + 2;
  const rate = counts[i] > 0 && !blocked ? p.service[i] : 0;
  const fatal = counts[i] === p.places[i] + 2 && counts[other] === p.places[other];
  return [
    [shifted(counts, -1, i), counts[i] + Number(blocked) <= p.places[i] ? p.arrivals[i] : 0],
    [shifted(counts, i, -1), rate * (1 - crosses)],
    [fatal ? [] : shifted(counts, i, other), rate * crosses],
  ];
}

// %%
const theirChain = (p: Paper) =>
  ctmc<number[]>({
    start: [0, 0],
    transitions: (counts) => counts.flatMap((_, i) => moves(p, counts, i)),
  });

// %% [markdown]
// The library builds a chain of its own from a plain description, with quite different states, and
// the simulator uses no chain at all. Following one panel of the paper's figure for this network,
// we vary $r_{12}$ from its base parameters and compare the mean times to deadlock. A state that is
// never left is called *absorbing*, and deadlock is the only one.

// %%
const theirNetwork = (p: Paper) => ({
  nodes: [0, 1].map((i) => ({
    arrivals: { rate: p.arrivals[i] },
    service: exponential({ rate: p.service[i] }),
    queueCapacity: p.places[i],
  })),
  routing: [
    [0, p.r12],
    [p.r21, 0],
  ],
});

// %%
const deadlocks = sweep({ r12: range(0.1, 0.9, 0.1) }, (change) => {
  const p = { ...paper, ...change };
  const result = simulate(theirNetwork(p), { until: "deadlock", replications: 1000, seed });
  return { exact: theirChain(p).meanTimeToAbsorption(), simulated: result.timeToDeadlock };
});

// %%
const logTime = { yScale: "log", yTitle: "Mean time to deadlock" } as const;
await figure(lineChart(deadlocks, { x: "r12", y: ["exact", "simulated"], ...logTime, titles }), {
  id: "two-nodes",
  caption: tex`The two-node network of Palmer, Harper and Knight: their chain, and 1,000 simulated runs with 95\% intervals. $\Lambda = (4, 5)$, $\mu = (10, 8)$, $n = (3, 2)$ and $r_{21} = 0.15$.`,
  alt: "The mean time to deadlock falls steeply as the routing probability rises, and the simulated points lie on the curve.",
});

// %% [markdown]
// The more the nodes feed each other, the sooner they lock. Our hospital can lock too. We leave its
// chain to the library, and vary its beds.

// %%
const locked = sweep({ rehabBeds: [1, 2, 3] }, (change) => ({
  Years: networkChain(hospital({ ...model, ...change }, [2, 0, 0])).meanTimeToDeadlock() / 365,
}));
const lasting = `The hospital's mean time to deadlock, with ${except("rehabBeds")}.`;
table(locked, { titles, digits: 2, caption: lasting });

// %% [markdown]
// Each bed makes deadlock many times rarer, because every bed of both units must be blocked at
// once. With three beds it takes decades, so we may ignore it.

// %% [markdown]
// ## When the patients are few
//
// Finally, let the hospital serve only the $N$ residents of some care homes. Each lives at home for
// 30 days on average, goes through the hospital, and returns. Nobody enters or leaves this network,
// so it is *closed*. Home is one more node, with unlimited servers. Patients may wait between units
// again.

// %%
function careHomes(p: Model, initialCustomers: number) {
  const home = { service: exponential({ mean: 30 }), servers: Infinity, initialCustomers };
  const nodes = stays.map((mean, i) => ({ service: exponential({ mean }), servers: beds(p)[i] }));
  const goingHome = routing(p).map((row) => [...row, 1 - sum(row)]);
  return { nodes: [...nodes, home], routing: [...goingHome, [1, 0, 0, 0]] };
}

// %% [markdown]
// The units can no longer be independent, since their numbers must add up to $N$. But the
// distribution is still a product, cut down to the states with the right total. A *round* is one
// stay at home and one passage through the hospital. Let $v_i$ be the mean number of visits to node
// $i$ in a round, which the traffic equations give if we put in a single arrival, and let $s_i$ be
// the mean stay. A node with $c_i$ servers and $n$ present has the weight
//
// $$g_i(n) = \prod_{k=1}^{n} \frac{v_i s_i}{\min(k, c_i)}.$$
//
// The probability of a state is the product of its nodes' weights, divided by the sum $G(N)$ of
// such products over all the states. There are very many states, but we can add one node at a time.
// With no nodes, $G(0) = 1$ and every other $G(n)$ is 0. If the new node holds $k$ patients, the
// earlier ones hold $n - k$, so
//
// $$G_{\text{new}}(n) = \sum_{k=0}^{n} g_i(k)\,G_{\text{old}}(n - k).$$
//
// This is called *convolution*. Its reward is a simple result, which we quote: patients start their
// rounds at the rate $G(N-1)/G(N)$.

// %%
function admissionsPerDay(p: Model, N: number): number {
  const work = [...traffic([1, 0, 0], routing(p)).map((visits, i) => visits * stays[i]), 30];
  let G: number[] = range(0, N).map((n) => (n === 0 ? 1 : 0));
  [...beds(p), Infinity].forEach((servers, i) => {
    const g = [1];
    for (let k = 1; k <= N; k++) g[k] = (g[k - 1] * work[i]) / Math.min(k, servers);
    G = G.map((_, n) => sum(range(0, n), (k) => g[k] * G[n - k]));
  });
  return G[N - 1] / G[N];
}

// %% [markdown]
// Two straight lines bound this rate. With few residents nobody waits, so each makes one round in a
// fixed mean time, and the rate grows in proportion to $N$. With many, the bottleneck is always
// full.

// %%
const round = 30 + sum(traffic([1, 0, 0], routing(model)).map((visits, i) => visits * stays[i]));
const byResidents = sweep({ residents: range(5, 200, 5) }, ({ residents }) => ({
  Exact: admissionsPerDay(model, residents),
  "If nobody waited": residents / round <= 1.15 * ceiling ? residents / round : null,
}));

// %%
const bound = [{ y: ceiling, label: "Bottleneck full" }];
const admissions = { y: ["Exact", "If nobody waited"], yTitle: "Patients a day" };
await figure(lineChart(byResidents, { x: "residents", ...admissions, rules: bound, titles }), {
  id: "closed-population",
  caption: `The rate of arrivals at the hospital from a closed population, whose members stay at home for 30 days on average. ${except("arrivalRate")}.`,
  alt: "The exact curve follows a rising straight line for small populations and bends over to the level of the bottleneck for large ones.",
});

// %% [markdown]
// An open network has no steady state beyond its ceiling. A closed one regulates itself, since a
// patient who is waiting cannot arrive again. That is small comfort: past the bend, each further
// resident simply joins the queue for the bottleneck. Here is where 200 residents would be.

// %%
const crowded = solve(careHomes(model, 200)).nodes;
const whereabouts = [...units, "Home"].map((unit, i) => ({ unit, Mean: crowded[i].length }));
table(whereabouts, { titles, decimals: 1, caption: "The mean number in each place, out of 200." });

// %% [markdown]
// Most of them are at rehabilitation, waiting for one of its few beds.

// %% [markdown]
// ## The answer
//
// The traffic equations find the bottleneck, and take only a line to solve. With blocking, the
// bottleneck's queue forms in the beds *before* it, so a ward can be crowded by a shortage in the
// unit after it. To place the next bed, solve the network with its blocking, and try the bed in
// each unit.

// %% [markdown]
// ## Appendix: what we checked
//
// We read [1] in the manuscript that its authors keep in their public repository. It gives its
// results as figures and not as numbers, so we test its chain and the trends that it describes, at
// its base parameters. It describes them for one node that feeds itself, and says that two nodes
// behave similarly.

// %% jupyter={"source_hidden":true}
const varied = (change: Record<string, number>): Paper => ({
  ...paper,
  r12: change.r12 ?? paper.r12,
  arrivals: [change.Λ1 ?? 4, 5],
  service: [change.μ1 ?? 10, 8],
  places: [change.n1 ?? 3, 2],
});
const twoChains = {
  where: "[1], two nodes without self-loops",
  computed: (change: Record<string, number>) => theirChain(varied(change)).meanTimeToAbsorption(),
  secondMethod: (change: Record<string, number>) =>
    networkChain(theirNetwork(varied(change))).meanTimeToDeadlock(),
  methods: ["their chain", "networkChain"],
};
claim({
  id: "two-nodes",
  where: twoChains.where,
  statement: "The chain's mean times to deadlock agree with simulation.",
  stated: deadlocks.map((row) => row.exact),
  impliedBy: "their chain",
  computed: deadlocks.map((row) => row.simulated),
  methods: ["simulation"],
});
claimTrend({
  ...twoChains,
  id: "sooner-with-arrivals",
  statement: "As with one node, more arrivals bring deadlock sooner.",
  falls: { Λ1: range(1, 10) },
});
claimTrend({
  ...twoChains,
  id: "sooner-with-routing",
  statement: "As with one node, a higher routing probability brings deadlock sooner.",
  falls: { r12: range(0.1, 0.9, 0.1) },
});
claimTrend({
  ...twoChains,
  id: "later-with-room",
  statement: "As with one node, more waiting places put deadlock off.",
  rises: { n1: range(0, 6) },
});
claimTrend({
  ...twoChains,
  id: "worst-speed",
  kind: "observation",
  where: "Our check of [1]",
  statement: "With two nodes, as with one, there is a worst service rate.",
  dips: { μ1: [0.1, 0.3, 1, 3, 10] },
});

// %% [markdown]
// For published numbers we turn to a textbook example of an open network with four single servers,
// which we know from the tests of Octave's queueing package [2].

// %% jupyter={"source_hidden":true}
const example = {
  stays: [0.04, 0.03, 0.06, 0.05],
  routing: [
    [0, 0.5, 0.5, 0],
    [1, 0, 0, 0],
    [0.6, 0, 0, 0],
    [1, 0, 0, 0],
  ],
};
const exampleLoads = traffic([0, 0, 0, 4], example.routing).map(
  (rate, i) => rate * example.stays[i],
);
const exampleNodes = example.stays.map((mean, i) => ({
  service: exponential({ mean }),
  arrivals: { rate: i === 3 ? 4 : 0 },
}));
claim({
  id: "textbook-network",
  where: "[2], after Bolch et al., example 7.4",
  statement: "The mean numbers present at the four nodes.",
  stated: ["4.000", "0.429", "1.500", "0.250"],
  computed: exampleLoads.map((load) => load / (1 - load)),
  secondMethod: solve({ nodes: exampleNodes, routing: example.routing }).nodes.map(
    (node) => node.length,
  ),
  methods: ["our traffic equations", "solve"],
});

// %% [markdown]
// The hospital is ours, and so are the remaining claims. They use the parameters at the top of the
// notebook.

// %% jupyter={"source_hidden":true}
const observation = { kind: "observation", where: "Our hospital" } as const;
claim({
  ...observation,
  id: "jackson",
  statement: "Solving the units one at a time gives the mean time in hospital.",
  stated: timeInHospital(model),
  computed: solve(hospital(model)).responseTime,
  secondMethod: simulate(hospital(model), runs).responseTime,
  methods: ["solve", "simulation"],
});
const [door, ward] = simulate(tight({}), runs).nodes;
claim({
  ...observation,
  id: "blocking",
  statement: "The chain gives the number of blocked ward beds and the share turned away.",
  stated: [solve(tight({})).nodes[1].blocked, turnedAway({}) / 100],
  computed: [ward.blocked, door.lossProbability],
  methods: ["simulation"],
});
claim({
  ...observation,
  id: "convolution",
  statement: "Convolution gives the rate of arrivals from 80 residents.",
  stated: admissionsPerDay(model, 80),
  computed: solve(careHomes(model, 80)).nodes[0].throughput,
  secondMethod: simulate(careHomes(model, 80), runs).nodes[0].throughput,
  methods: ["solve", "simulation"],
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// An open network has Poisson arrivals, exponential service times and unlimited waiting room,
// unless we say otherwise. The total rate into each node is its rate from outside plus the shares
// sent on by the other nodes, and in the long run each node behaves as a queue of its own with that
// rate. A single server with arrival rate $\lambda$ and service rate $\mu$ then has $n$ present
// with probability $(1 - \rho)\rho^n$, where $\rho = \lambda/\mu$, and holds
// $\lambda/(\mu - \lambda)$ on average.
//
// Your values are in `given`. Give numbers to four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  arrivalRate: { value: 3, between: [2, 4], step: 0.01 },
  retest: { value: 0.3, between: [0.2, 0.45], step: 0.005 },
  budget: { value: 14, between: [13, 18], step: 0.1 },
});

// %% [markdown]
// **Exercise 1** (3 points). Patients come to a doctor at rate `given.arrivalRate`. After each
// consultation a share `given.retest` go for a test and then see the doctor again; the others go
// home. Doctor and laboratory are single servers, and you may divide a total service rate of
// `given.budget` between them as you like. What rate for the doctor makes the mean time in the
// clinic least?

// %% nbgrader={"grade":false,"grade_id":"best-split","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const atDoctor = given.arrivalRate / (1 - given.retest);
const atLaboratory = given.retest * atDoctor;
const spare = given.budget - atDoctor - atLaboratory;
const doctorRate = atDoctor + spare / (1 + Math.sqrt(given.retest));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"best-split-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  doctorRate,
  (rate) => rate > given.arrivalRate && rate < given.budget,
  "Solve the traffic equations first, and then use Little's law.",
);
// BEGIN HIDDEN TESTS
function timeWith(rate: number): number {
  const doctor = { arrivals: { rate: given.arrivalRate }, service: exponential({ rate }) };
  const laboratory = { service: exponential({ rate: given.budget - rate }) };
  return solve({
    nodes: [doctor, laboratory],
    routing: [
      [0, given.retest],
      [1, 0],
    ],
  }).responseTime;
}
const least = (1.01 * given.arrivalRate) / (1 - given.retest);
markValue(doctorRate, minimise(timeWith, least, given.budget - given.retest * least).x, {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* With $p$ the share who go for a test, the traffic equations give
// $\lambda_1 = \gamma/(1 - p)$ and $\lambda_2 = p\lambda_1$. By Little's law we must minimise
// $\sum \lambda_i/(\mu_i - \lambda_i)$. Setting the two derivatives equal shows that the spare
// capacity $\mu_i - \lambda_i$ should be shared in proportion to $\sqrt{\lambda_i}$.

// %% [markdown]
// **Exercise 2** (3 points). Two single servers of rates $\mu_1$ and $\mu_2$ work one after the
// other, with no waiting place between them. The first always has a new customer to start, but
// keeps a finished one while the second is busy. Write a function for the long-run rate at which
// customers leave.

// %% nbgrader={"grade":false,"grade_id":"two-in-line","locked":false,"schema_version":3,"solution":true}
function lineThroughput(first: number, second: number): number {
  // BEGIN SOLUTION
  const ratio = first / second;
  return second * (1 - 1 / (1 + ratio + ratio ** 2));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"two-in-line-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => lineThroughput(1, 1),
  2 / 3,
  "There are three states: the second is idle, both work, or the first is blocked.",
);
// BEGIN HIDDEN TESTS
// A customer moves on once both servers have finished: the mean of the longer of two exponentials.
const byLonger = (first: number, second: number) =>
  1 / (1 / first + 1 / second - 1 / (first + second));
markFunction(lineThroughput, byLonger, [
  [given.arrivalRate, 2],
  [1, 7],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The three states form a ladder, which the chain climbs at rate $\mu_1$ and descends
// at rate $\mu_2$. Their probabilities are in the ratio $1 : \rho : \rho^2$, with
// $\rho = \mu_1/\mu_2$. Customers leave at rate $\mu_2$ in all but the first.

// %% [markdown]
// **Exercise 3** (3 points). In a closed network of single servers, a customer who arrives at a
// node finds there, on average, what the node would hold if the network had one customer fewer.
// This is the *arrival theorem*. Customers go round a ring of single servers with mean service
// times `means`. Given the mean numbers `before` at the nodes when there are $N - 1$ customers,
// return the mean numbers when there are $N$.

// %% nbgrader={"grade":false,"grade_id":"one-more-customer","locked":false,"schema_version":3,"solution":true}
function oneMore(before: number[], means: number[]): number[] {
  // BEGIN SOLUTION
  const times = means.map((mean, i) => mean * (1 + before[i]));
  const customers = 1 + before.reduce((a, b) => a + b);
  return times.map((time) => (customers * time) / times.reduce((a, b) => a + b));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"one-more-customer-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => oneMore([0, 0], [1, 3]),
  [0.25, 0.75],
  "Find the mean time at each node. Then use Little's law for the ring, and again for each node.",
);
// BEGIN HIDDEN TESTS
function ring(means: number[], customers: number): number[] {
  const nodes = means.map((mean, i) => ({
    service: exponential({ mean }),
    initialCustomers: i === 0 ? customers : 0,
  }));
  const next = means.map((_, i) => means.map((_, j) => Number(j === (i + 1) % means.length)));
  return solve({ nodes, routing: next }).nodes.map((node) => node.length);
}
const ringMeans = [1, given.arrivalRate, 0.5];
markFunction(
  oneMore,
  (before, means) => ring(means, Math.round(1 + before.reduce((a, b) => a + b))),
  [
    [ring(ringMeans, 4), ringMeans],
    [ring([2, 5], 1), [2, 5]],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A newcomer waits for those it finds and is then served, so its mean time at node $i$
// is $s_i(1 + L_i)$. Little's law for the ring gives the throughput as $N$ over the sum of these
// times, and for each node it gives the new $L_i$. Repeating this from $N = 1$ is called *mean
// value analysis*.

// %% [markdown]
// **Exercise 4** (2 points). In the clinic of Exercise 1, the doctor works at rate 10 and the
// laboratory at rate 5. What is the long-run probability that exactly two patients are in the clinic?

// %% nbgrader={"grade":false,"grade_id":"two-in-clinic","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const visits = given.arrivalRate / (1 - given.retest);
const [busy, testing] = [visits / 10, (given.retest * visits) / 5];
const twoPresent = (1 - busy) * (1 - testing) * (busy ** 2 + busy * testing + testing ** 2);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"two-in-clinic-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(twoPresent, (p) => p > 0 && p < 0.25, "The two can be placed in three ways.");
// BEGIN HIDDEN TESTS
const clinic = ctmc<number[]>({
  start: [0, 0],
  transitions: ([m, n]) => [
    [[m + 1, n], m + n < 40 ? given.arrivalRate : 0],
    [[m - 1, n], m > 0 ? 10 * (1 - given.retest) : 0],
    [[m - 1, n + 1], m > 0 ? 10 * given.retest : 0],
    [[m + 1, n - 1], n > 0 ? 5 : 0],
  ],
}).stationary();
markValue(
  twoPresent,
  clinic.probabilityOf(([m, n]) => m + n === 2),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* By Jackson's theorem the two nodes are independent M/M/1 queues, each with $n$ present
// with probability $(1 - \rho)\rho^n$. Add the products for $(2, 0)$, $(1, 1)$ and $(0, 2)$.

// %% [markdown]
// **Exercise 5** (2 points). A manager measures how long patients occupy a ward bed, finds that
// this has grown by a day, and concludes that the ward's treatment has become slower. Give another
// explanation, and say what to measure to tell the two apart.

// %% [markdown] nbgrader={"grade":true,"grade_id":"longer-stays","locked":false,"points":2,"schema_version":3,"solution":true}
// The time in a bed is treatment plus any time spent blocked, waiting for a place in the next unit.
// If that unit has become busier, stays on the ward grow although treatment is as quick as ever (1
// point). Record when each patient is ready to move as well as when they do move. The gap between
// the two is the blocked time (1 point).

// %% [markdown]
// ## References
//
// 1. G. I. Palmer, P. R. Harper and V. A. Knight. Modelling deadlock in open restricted queueing
//    networks. *European Journal of Operational Research* 266(2), 609–621, 2018. Manuscript at
//    <https://github.com/geraintpalmer/DetectingDeadlockInQingNetworkSimulation>.
// 2. M. Marzolla. The queueing package for GNU Octave, whose tests give these values as example 7.4
//    of Bolch and others. <https://github.com/mmarzolla/queueing>
