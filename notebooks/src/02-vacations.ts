// %% [markdown]
// # Deadlock when the server takes vacations
//
// A server deadlocks if a customer it has just served must queue again and finds no room. Now give
// that server a timetable: on duty for a while, then away while customers go on arriving. Nothing
// can deadlock while it is away, but the room fills. **Do vacations put deadlock off, or bring it
// on?**
//
// The question and the model come from section 3 of a chapter by Huang, Knight and Palmer [1],
// whose Figures 10 to 20 we reconstruct from its text. [01-baulking](01-baulking.ipynb) covers its
// section 2 and is a good first step. Here you will learn how to follow a Markov chain whose rates
// change with time, both exactly and in small steps, and how to read the whole distribution of a
// lifetime and not only its mean.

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
// These are the values of the chapter's Figure 13. Its text gives none for Figures 15 to 20, so
// there we start from these and choose the ranges ourselves. The figures follow the parameters if
// you change them. Our comments describe the values above. Figures and equations keep the chapter's
// numbers, so the equations come out of order. As before, the folded cell holds `titles` and
// `except`, which word our charts and captions.

// %%
import { Matrix } from "ml-matrix";
import { ctmc, cyclicChain, deadlockNode, exponential, findRoot, minimise } from "queuebook";
import { networkChain, range, simulate, sweep, type NetworkNode } from "queuebook";
import { layer, lineChart, listParameters, networkDiagram, panels } from "queuebook/plot";
import { pointChart, stateDiagram, tex, violinChart } from "queuebook/plot";
import { claim, claimsTable, claimTrend, figure, markdown, table } from "queuebook/notebook";

const model = { arrivalRate, serviceRate, queueCapacity, rejoinProbability, onDuty, vacation };
type Model = typeof model;

// %% jupyter={"source_hidden":true}
const titles = {
  arrivalRate: "Arrival rate, Λ",
  serviceRate: "Service rate, μ",
  queueCapacity: "Waiting places, n",
  rejoinProbability: tex`Rejoin probability, $r_{11}$`,
  onDuty: "Time on duty, s",
  vacation: tex`Length of vacation, $s_v$`,
  time: "Time, t",
  cdf: "Probability of deadlock by t",
  density: "Density of the time to deadlock",
  omega: "Mean time to deadlock, ω",
};
const except = (...varied: string[]) => listParameters(model, titles, { except: varied });

// %% [markdown]
// ## A server with a timetable
//
// The server is on duty for a time $s$, takes a *vacation* for a time $s_v$, and repeats. The
// chapter's example is an online shop, where orders come in day and night but are dealt with only
// from nine to five.

// %% jupyter={"source_hidden":true}
const day = [0, 9, 17, 33, 41, 48].map((hour, i) => ({ hour, servers: i % 2 && i < 5 ? 1 : 0 }));
const phases = [
  { from: 0, to: 9, label: "Vacation" },
  { from: 17, to: 33, label: "Vacation" },
  { from: 41, to: 48, label: "Vacation" },
];
const clock = { xFormat: "clock", xTicks: [9, 17, 33, 41], xTitle: "Time of day" } as const;
const staff = { y: "servers", yTitle: "Servers", yTicks: [0, 1], yDomain: [0, 1.4], height: 90 };
await figure(lineChart(day, { x: "hour", step: true, regions: phases, ...clock, ...staff }), {
  id: "fig-10",
  caption: tex`Figure 10. Two days at the shop: $s = 8$ hours on duty from 09:00, then $s_v = 16$ hours of vacation, which are shaded.`,
  alt: "A square wave over two days: one server from 09:00 to 17:00 and none overnight.",
});

// %% [markdown]
// Customers arrive as a Poisson process of rate $\Lambda$, and take one of $n$ waiting places or
// are lost. Service is exponential with rate $\mu$. A served customer rejoins the queue with
// probability $r_{11}$, and deadlocks the node if it finds no place. A vacation interrupts any
// service under way, which resumes when the server returns. In the description below, the number of
// servers is a *step table*: 1 from time 0, then 0 from time $s$, repeating.

// %%
function network(p: Model, more: NetworkNode = {}) {
  const timetable = { times: [0, p.onDuty], values: [1, 0], period: p.onDuty + p.vacation };
  const arrivals = { rate: p.arrivalRate };
  const service = exponential({ rate: p.serviceRate });
  const servers = p.vacation > 0 ? timetable : 1;
  const node = { arrivals, service, servers, queueCapacity: p.queueCapacity, ...more };
  return { nodes: [node], routing: [[p.rejoinProbability]] };
}

// %%
const nodes = [{ arrivals: "Λ", queue: "n", server: "μ or 0", exit: tex`$1 - r_{11}$` }];
await figure(networkDiagram(network(model), { nodes, routeLabel: () => tex`$r_{11}$` }), {
  id: "fig-11",
  caption: tex`Figure 11. One node whose service rate is $\mu$ for a time $s$ and then 0 for a time $s_v$.`,
  alt: "Arrivals enter a waiting room that feeds one server; served customers leave or loop back to the waiting room.",
});

// %% [markdown]
// ## Two generators
//
// The state is the number present, $i = 0, \dots, n + 1$, or $-1$ for deadlock. While the server is
// on duty the rates between states are
//
// $$q_{i,i+1} = \Lambda \quad (i \le n), \qquad q_{i,i-1} = (1 - r_{11})\mu \quad (i > 0), \qquad q_{n+1,-1} = r_{11}\mu. \tag{8, 9}$$
//
// On vacation only the arrivals remain:
//
// $$q_{i,i+1} = \Lambda \quad (i \le n). \tag{11}$$
//
// Deadlock is never left (Equations 10 and 12 of the chapter). A chain whose rates change with time
// like this is called *time-inhomogeneous*.
//
// We collect each set of rates in a matrix, with $q_{ij}$ in row $i$ and column $j$. On the
// diagonal goes minus the total rate out of the state, so that every row sums to zero. Such a
// matrix is called a *generator*. We have two: $Q$ on duty, and $Q_v$ on vacation, which is $Q$
// with $\mu = 0$. Deadlock takes the last row and column.

// %%
function generator(p: Model, mu: number, lastArrival = p.queueCapacity): Matrix {
  const [n, r] = [p.queueCapacity, p.rejoinProbability];
  const Q = Matrix.zeros(n + 3, n + 3);
  for (let i = 0; i <= lastArrival; i++) Q.set(i, i + 1, p.arrivalRate);
  for (let i = 1; i <= n + 1; i++) Q.set(i, i - 1, (1 - r) * mu);
  Q.set(n + 1, n + 2, r * mu);
  return Q.sub(Matrix.diag(Q.sum("row")));
}
const generators = (p: Model) => [generator(p, p.serviceRate), generator(p, 0)];

// %% jupyter={"source_hidden":true}
const diagrams = generators({ ...model, queueCapacity: 2 }).map((Q, k) =>
  stateDiagram(ctmc(Q), {
    title: [tex`On duty, $Q$`, tex`On vacation, $Q_v$`][k],
    position: (i) => [i, 0],
    absorbing: (i) => i === 4,
    label: (i) => (i === 4 ? "−1" : `${i}`),
    edgeLabel: ({ from, to }) =>
      to === 4 ? tex`$r_{11}\mu$` : to > from ? "Λ" : tex`$(1 - r_{11})\mu$`,
  }),
);
await figure(panels(diagrams), {
  id: "fig-12",
  caption:
    "Figure 12. The two chains with n = 2 waiting places. State −1, with the double ring, is deadlock.",
  alt: "On duty, arrows run up and down between states 0 to 3 and from 3 to deadlock. On vacation only the arrows up remain, and deadlock is cut off.",
});

// %% [markdown]
// The chapter prints Equation 11 with $i < n$, which would stop vacation arrivals one short of a
// full node. Its text says that arrivals go on as usual, and we follow the text. That last place
// matters, because deadlock can strike only from a full node. The appendix compares the two
// versions, using the argument `lastArrival`.

// %% [markdown]
// ## From a generator to a distribution
//
// Write the probabilities of the states at time $t$ as a row vector $\pi(t)$. In a short time $h$,
// a share $q_{ij}h$ of the probability in state $i$ moves to state $j$. In matrix form,
// $\pi(t + h) \approx \pi(t)(I + Qh)$. To cover a time $s$, take $k$ such steps of length $s/k$ and
// let $k$ grow:
//
// $$\pi(t + s) = \pi(t) \lim_{k \to \infty} \Big(I + \frac{Qs}{k}\Big)^k = \pi(t)\,e^{Qs}.$$
//
// The limit is called the *matrix exponential*, since for a single number it is the usual one. Its
// entry in row $i$ and column $j$ is the probability of being in state $j$ a time $s$ after being
// in state $i$. One whole cycle, a shift and then a vacation, therefore multiplies the distribution
// by
//
// $$M = e^{Qs}\,e^{Q_v s_v}.$$
//
// The distribution at any time is a power of $M$ followed by part of a cycle. The mean time to
// deadlock needs one more idea. Let $\tau_i$ be the mean time spent free of deadlock during a cycle
// that starts in state $i$. It is the integral, over the cycle, of the probability of not yet being
// in deadlock. After that cycle the system starts afresh from wherever it has got to, so the mean
// lifetimes $\omega_i$ solve the small linear system
//
// $$\omega_i = \tau_i + \sum_{j \ne -1} M_{ij}\,\omega_j.$$
//
// `cyclicChain` does all of this for a list of phases. We want $\omega = \omega_0$, since the node
// starts empty.

// %%
const cycle = (p: Model, [Q, Qv] = generators(p)) =>
  cyclicChain({
    phases: [
      { duration: p.onDuty, generator: Q },
      { duration: p.vacation, generator: Qv },
    ],
  });
const omega = (p: Model) => cycle(p).meanTimeToAbsorption();

// %% [markdown]
// The library has the same model ready-made as `deadlockNode`. The simulator gives an independent
// check, since it follows single customers and uses no matrix. A run takes time in proportion to
// $\omega$, so we simulate only when the runs will end soon.

// %%
const simulated = (p: Model, runs = replications, more: NetworkNode = {}) =>
  simulate(network(p, more), { until: "deadlock", replications: runs, seed });
const ready = ({ onDuty, vacation, ...rates }: Model, willingness?: number) =>
  deadlockNode({ ...rates, willingness, schedule: { onDuty, vacation } });

// %%
const withinReach = omega(model) * (arrivalRate + serviceRate) < 2000;
const threeWays = [
  { Method: "Our generators", omega: omega(model) },
  { Method: "deadlockNode", omega: ready(model).meanTimeToDeadlock() },
  { Method: "Simulation", omega: withinReach ? simulated(model).timeToDeadlock : null },
];
table(threeWays, { titles, caption: except() });

// %% [markdown]
// The two exact values come from the same solver, so their agreement checks only our generators.
// The simulation's 95% interval should contain them or come close. For scale, one cycle of duty and
// vacation lasts 15, so this node survives only two or three cycles on average.

// %% [markdown]
// ## When deadlock comes
//
// A mean says little about a lifetime as uneven as this one. Two curves say more. The *cumulative
// distribution function*, or CDF, is the probability of deadlock by time $t$. Its slope is the
// *density*. The folded cell chooses times at which to draw them, and `curve` computes both.

// %% jupyter={"source_hidden":true}
/** Times that crowd together after each return to duty, where the curves change fastest. */
function drawingTimes(p: Model, until: number): number[] {
  const length = p.onDuty + p.vacation;
  // The density jumps when a phase ends, so we take a point just before each end too.
  const justBefore = (time: number) => 0.99999 * time;
  const shift = range(0, 12).map((k) => justBefore(p.onDuty * (k / 12) ** 2));
  const within = [...shift, p.onDuty, justBefore(length)];
  const all = range(0, Math.min(until / length, 40)).flatMap((k) =>
    within.map((t) => k * length + t),
  );
  return [...all.filter((time) => time < until), justBefore(until)];
}

// %%
function curve(p: Model, until = 4 * (onDuty + vacation)) {
  const chain = cycle(p);
  return drawingTimes(p, until).map((time) => ({
    time,
    cdf: chain.absorptionCdf(time),
    density: chain.absorptionDensity(time),
  }));
}

// %% [markdown]
// In Figure 13a the vacations are shaded, and the scale is logarithmic. Look at what happens at the
// right-hand edge of each shaded strip.

// %%
const period = onDuty + vacation;
const returns = range(1, 4).map((k) => k * period);
const away = returns.map((time) => ({ from: time - vacation, to: time, label: "Vacation" }));
const rows = curve(model);

// %%
const peak = Math.max(...rows.map((row) => row.density));
const logDensity = { y: "density", yScale: "log", yDomain: [peak / 2000, 2 * peak] } as const;
await figure(lineChart(rows, { x: "time", ...logDensity, regions: away, titles }), {
  id: "fig-13a",
  caption: tex`Figure 13a. The density of the time to deadlock, which is zero during vacations. ${except()}.`,
  alt: "The density leaps each time the server returns, then decays to a low level above zero; each leap is lower than the last.",
});

// %% [markdown]
// Nothing deadlocks during a vacation, but the room fills. The returning server meets a full node,
// and the density leaps to many times its earlier level. As the backlog clears it falls again,
// though not to zero.
//
// The chapter names three periods in each cycle: the *vacation*, the *catch-up* while the backlog
// is cleared, and the *steady* period after that. To measure them we need definitions of our own.
// The *jump* is how far the CDF climbs in the two time units after the server's first return.

// %%
function jump(p: Model): number {
  const [chain, back] = [cycle(p), p.onDuty + p.vacation];
  return chain.absorptionCdf(back + 2) - chain.absorptionCdf(back);
}

// %% [markdown]
// The *backlog* is the mean number present among the systems that have not deadlocked. Their share
// is the *survival function*, which is 1 minus the CDF. We say that the catch-up lasts until the
// server has halved the backlog that it found, or until the shift ends. `findRoot` finds the time
// at which a function crosses zero.

// %%
function catchUp(p: Model): number {
  const [chain, back] = [cycle(p), p.onDuty + p.vacation];
  const present = (i: number) => (i <= p.queueCapacity + 1 ? i : 0);
  const backlog = (time: number) =>
    chain.transient(back + time).mean(present) / chain.survival(back + time);
  const excess = (time: number) => backlog(time) - backlog(0) / 2;
  return excess(p.onDuty) > 0 ? p.onDuty : findRoot(excess, 0, p.onDuty);
}

// %% [markdown]
// On the CDF the three periods are easy to tell apart. It is flat on vacation, steep while catching
// up, and gentle in between.

// %%
const length = Number(catchUp(model).toPrecision(3));
const catching = returns.map((from) => ({ from, to: from + length, label: "Catch-up" }));
const cdfAxes = { x: "time", y: "cdf", titles };
await figure(lineChart(rows, { ...cdfAxes, regions: [...away, ...catching.slice(0, -1)] }), {
  id: "fig-13b",
  caption: tex`Figure 13b. The CDF of the time to deadlock. Vacations are shaded grey, and the catch-up after each is shaded blue. ${except()}.`,
  alt: "A staircase: flat on vacation, steep in a short catch-up period, and rising slowly in between.",
});

// %%
markdown(`The whole first shift brings a ${(100 * cycle(model).absorptionCdf(onDuty)).toFixed(0)}% chance of deadlock.
The jump after it adds **${(100 * jump(model)).toFixed(0)}%**, and the catch-up lasts ${length.toFixed(1)}.`);

// %% [markdown]
// A short time after a vacation does several times the damage of a long shift with no vacation
// before it. That is a first hint of the answer to our question.

// %% [markdown]
// ## The same in small steps
//
// The chapter reaches these curves by another road, which needs nothing but matrix products. It
// fixes a small step $\Delta t$ and treats $P = I + Q\,\Delta t$ as the transition matrix of a
// chain in discrete time. The rows of $P$ sum to 1. Its entries are probabilities as long as the
// diagonal is not negative, that is, when
//
// $$\Delta t \le \frac{1}{\max_i |q_{ii}|}, \tag{5}$$
//
// a condition that the chapter takes from Stewart [2]. The distribution then moves on by
// $\pi_{k+1} = \pi_k P$ in each step on duty and by $\pi_{k+1} = \pi_k P_v$ in each step of
// vacation (its Equations 13 and 14). One step must serve for both. The chapter's Theorem 1 says
// which, and we give it in our own words and with our own proof.
//
// **Theorem 1.** Let generators $Q_j$ hold in turn for whole numbers $s_j$ of time units. Let $g$
// be the greatest common divisor of the $s_j$, and $q$ the greatest rate out of any state in any
// $Q_j$. The longest step that satisfies Equation 5 for every $Q_j$, and that fits a whole number
// of times into every $s_j$, is
//
// $$\Delta t = g / \lceil gq \rceil.$$
//
// Here $\lceil x \rceil$ is $x$ rounded up.
//
// *Proof.* A greatest common divisor is a sum of whole multiples, positive or negative, of the
// $s_j$. So if $\Delta t$ fits a whole number of times into each $s_j$, it fits a whole number of
// times $k$ into $g$. Conversely every $g/k$ fits into every $s_j$. The possible steps are
// therefore exactly $g/k$ for $k = 1, 2, \dots$ Equation 5 holds for all the generators when
// $g/k \le 1/q$, that is, when $k \ge gq$. The longest step has the least such $k$. ∎
//
// The chapter's Theorem 2 works out $q$ for our node. A state in the middle is left at rate
// $\Lambda + (1 - r_{11})\mu$, and the full node at rate $\mu$, so for $n \ge 1$, $q$ is the
// greater of these two. (The chapter's proof considers only the first, which is enough for its
// Figures 13 and 14.) Our node has $q = 5.2$ and $g = 5$, which gives $\Delta t = 5/26$. A shift is
// then 52 steps and a vacation 26, so a cycle is a product of two matrix powers. The library's
// `discretise` finds that step for us.

// %%
const exact = cycle(model);
const longest = Number(exact.discretise().timeStep);
const stepMatrix = (Q: Matrix, step: number) => Matrix.eye(Q.rows).add(Matrix.mul(Q, step));
const [P, Pv] = generators(model).map((Q) => stepMatrix(Q, longest));
const M = P.mpow(Math.round(onDuty / longest)).mmul(Pv.mpow(Math.round(vacation / longest)));
const inTwo = M.mpow(2).get(0, queueCapacity + 2); // from empty to deadlock
markdown(`The chance of deadlock within two cycles is ${inTwo.toFixed(4)} in steps,
and ${exact.absorptionCdf(2 * period).toFixed(4)} exactly.`);

// %% [markdown]
// That is close. For a harder test we look at the density just after the first vacation, where it
// changes fastest, with Theorem 1's step and with a quarter of it.

// %%
const [coarse, fine] = [1, 4].map((parts) => exact.discretise(longest / parts));
const betweenSteps = range(0.5, 128).map((k) => period + (k * longest) / 16);
const closeUp = sweep({ time: betweenSteps }, ({ time }) => ({
  Exact: exact.absorptionDensity(time),
  "Step Δt": coarse.absorptionDensity(time),
  "Step Δt/4": fine.absorptionDensity(time),
}));

// %%
const three = ["Exact", "Step Δt", "Step Δt/4"];
await figure(lineChart(closeUp, { x: "time", y: three, yTitle: titles.density, titles }), {
  id: "steps-close-up",
  caption: tex`The density just after the first vacation: exact, and in steps, with $\Delta t = ${longest.toPrecision(3)}$. ${except()}.`,
  alt: "A smooth falling curve and two staircases; the staircase with shorter steps follows it more closely.",
});

// %% [markdown]
// The longest step zigzags about the exact curve, because at that length a chain in a middle state
// must move at every step. A quarter of it follows the curve closely. Steps are only an
// approximation, because a step allows at most one event, and the error shrinks in proportion to
// $\Delta t$. Each tenfold cut in the step should gain one more digit of the mean.

// %%
const errors = sweep({ parts: [1, 10, 100, 1000] }, ({ parts }) => {
  const stepped = exact.discretise(longest / parts).meanTimeToAbsorption();
  return { omega: stepped, error: 100 * (stepped / omega(model) - 1) };
});
const headings = { ...titles, parts: "Step divided by", error: "Error (%)" };
table(errors, { titles: headings, decimals: 3 });

// %% [markdown]
// The chapter also compares its chain with simulations, made with the Python library Ciw [3], on a
// much busier node. We do the same. Each *violin* shows the spread of the simulated times, with a
// box around their middle half. The exact means should pass through the simulated ones. Both lie a
// little above the middles of the boxes, because the times have a long upper tail.

// %%
const busy = { arrivalRate: 5, serviceRate: 2, rejoinProbability: 0.5, onDuty: 10, vacation: 5 };
const rooms = { queueCapacity: range(1, 6) };
const trials = sweep(rooms, (room) => {
  const { timesToDeadlock, timeToDeadlock } = simulated({ ...busy, ...room });
  return { timesToDeadlock, Simulated: timeToDeadlock, Exact: omega({ ...busy, ...room }) };
});
const lifetimes = trials.flatMap(({ queueCapacity, timesToDeadlock }) =>
  timesToDeadlock.map((time) => ({ queueCapacity, time })),
);

// %%
const byRoom = { x: "queueCapacity", y: "time", yTitle: "Time to deadlock", yDomain: [0, 10] };
const violins = violinChart(lifetimes, { ...byRoom, label: "Simulated times", titles });
const exactMeans = lineChart(trials, { ...byRoom, y: "Exact", label: "Exact mean" });
const simulatedMeans = pointChart(trials, { ...byRoom, y: "Simulated", label: "Simulated mean" });
await figure(layer(violins, exactMeans, simulatedMeans), {
  id: "fig-14",
  caption: tex`Figure 14. Times to deadlock in ${replications} runs for each n, with their means and the exact means. The few runs that outlast the first shift are not drawn. ${listParameters(busy, titles)}.`,
  alt: "Six violins that move gently upwards with the number of waiting places; a nearly straight line of exact means passes just above their medians.",
});

// %% [markdown]
// This node nearly always deadlocks within its first shift, so the figure tests $Q$ and hardly
// touches $Q_v$. The simulation in our first table is the test of the vacations.

// %% [markdown]
// ## What each parameter does
//
// Figures 15 to 20 vary one parameter at a time. Panel (a) shows the CDF for a few values, and
// panel (b) the mean over a range. Two functions draw them all, and you can call either with a
// parameter and values of your own.

// %%
function cdfChart(grid: Record<string, number[]>) {
  const curves = sweep(grid, (change) => curve({ ...model, ...change }));
  return lineChart(curves, { ...cdfAxes, series: Object.keys(grid)[0] });
}
function meanChart(grid: Record<string, number[]>, more = {}) {
  const omegas = sweep(grid, (change) => ({ omega: omega({ ...model, ...change }) }));
  return lineChart(omegas, { x: Object.keys(grid)[0], y: "omega", titles, ...more });
}

// %% [markdown]
// ### The length of a shift
//
// A longer shift means fewer returns from vacation in a given time, and it is the returns that are
// dangerous.

// %%
await figure(cdfChart({ onDuty: [2, 5, 10, 20] }), {
  id: "fig-15a",
  caption: tex`Figure 15a. The CDF of the time to deadlock, by length of shift. ${except("onDuty")}.`,
  alt: "Four staircases; shorter shifts have more frequent steps and climb faster.",
});

// %% [markdown]
// In panel (a) every jump is a return from vacation, and short shifts have more of them. Panel (b)
// shows what that does to the mean.

// %%
await figure(meanChart({ onDuty: [...range(0.1, 1.9, 0.1), ...range(2, 20)] }), {
  id: "fig-15b",
  caption: tex`Figure 15b. Mean time to deadlock against the length of a shift. ${except("onDuty")}.`,
  alt: "The mean falls steeply for the shortest shifts, is least near 1.5, and then rises almost in a straight line.",
});

// %% [markdown]
// From about $s = 2$ the mean rises nearly in a straight line, as the chapter describes. We have
// added the very short shifts on the left, where the trend reverses. The room is then full nearly
// all the time anyway, and a server that is seldom there is slow to finish the fatal service.

// %% [markdown]
// ### The length of a vacation
//
// This is the question that we began with. Compare the heights of the jumps in panel (a).

// %%
await figure(cdfChart({ vacation: [0, 1, 5, 15] }), {
  id: "fig-16a",
  caption: tex`Figure 16a. The CDF of the time to deadlock, by length of vacation. ${except("vacation")}.`,
  alt: "With no vacation the CDF is a low smooth curve. Vacations of 1 and 5 raise it in steps, and a vacation of 15 has equally tall but rarer steps.",
});

// %% [markdown]
// A vacation of 1 gives a small jump, and one of 5 a large one. A vacation of 15 gives a jump
// hardly larger than that, and gives it later. So some length in between should be the worst.
// `minimise` searches for it, and panel (b) marks it.

// %%
const worst = minimise((vacation) => omega({ ...model, vacation }), 0, 20);
const rules = [{ x: Number(worst.x.toFixed(2)), label: "Worst vacation" }];
await figure(meanChart({ vacation: [...range(0, 5.75, 0.25), ...range(6, 20)] }, { rules }), {
  id: "fig-16b",
  caption: tex`Figure 16b. Mean time to deadlock against the length of a vacation. ${except("vacation")}.`,
  alt: "The mean falls steeply from no vacation to a minimum near 4.5, then rises in a straight line.",
});

// %%
markdown(`With no vacation the node lasts **${omega({ ...model, vacation: 0 }).toFixed(1)}** on average.
With the worst vacation, of length ${worst.x.toFixed(1)}, it lasts **${worst.value.toFixed(1)}**.`);

// %% [markdown]
// The right-hand part of the curve is the behaviour that the chapter describes. Once a vacation is
// long enough to fill the room, a longer one can do no more harm, and each cycle simply takes
// longer. The same holds from the very start for a busy node such as that of Figure 14, whose room
// is full anyway.
//
// The left-hand part is a finding of ours. This server keeps up comfortably when it is there, and
// left alone it would seldom see a full room. **A vacation creates the very state that deadlock
// needs.**

// %% [markdown]
// ### The size of the room
//
// A larger room is harder to fill, on duty or off.

// %%
await figure(cdfChart({ queueCapacity: [2, 4, 8, 12] }), {
  id: "fig-17a",
  caption: tex`Figure 17a. The CDF of the time to deadlock, by size of room. ${except("queueCapacity")}.`,
  alt: "Four staircases; smaller rooms climb sooner, and more steeply between their steps.",
});

// %% [markdown]
// With a small room the CDF climbs steeply even between the jumps, because the room can fill
// without any help from a vacation. The jump shrinks as the room grows beyond what a vacation can
// fill. It is small for the smallest room too, but only because so many of those nodes have
// deadlocked already.

// %%
await figure(meanChart({ queueCapacity: range(0, 14) }, { points: true }), {
  id: "fig-17b",
  caption: tex`Figure 17b. Mean time to deadlock against the size of the room. ${except("queueCapacity")}.`,
  alt: "The mean rises with the number of waiting places: quickly, then slowly, then quickly again.",
});

// %% [markdown]
// The mean rises throughout, but pauses in the middle. By $n = 4$ the steady periods are fairly
// safe, yet a vacation, with ten arrivals on average, still fills the room. Further places buy
// little until there are enough to outlast a vacation.

// %% [markdown]
// ### The speed of the server
//
// Without vacations, $\omega$ is a bowl in $\mu$ that rises without limit on both sides. A very
// slow server hardly ever finishes a service, and a very fast one hardly ever has a queue.
// Vacations change one of those sides. Panel (a) shows how differently slow and fast servers run
// their risk.

// %%
await figure(cdfChart({ serviceRate: [0.24, 1, 4, 16] }), {
  id: "fig-18a",
  caption: tex`Figure 18a. The CDF of the time to deadlock, by service rate. ${except("serviceRate")}.`,
  alt: "Slow servers give straight ramps through each shift; fast ones give square steps.",
});

// %% [markdown]
// The servers with $\mu = 0.24$ and $\mu = 4$ have nearly the same mean lifetime. The slow one
// never clears its backlog, so its risk is spread evenly over the shift. The fast one runs most of
// its risk in the first moments back. In panel (b), watch the right-hand side.

// %%
const speeds = range(-1.2, 3, 0.1).map((power) => Number((10 ** power).toPrecision(3)));
await figure(meanChart({ serviceRate: speeds }, { xScale: "log" }), {
  id: "fig-18b",
  caption: tex`Figure 18b. Mean time to deadlock against the service rate. ${except("serviceRate")}.`,
  alt: "On a logarithmic axis of service rate, the mean falls to a minimum near 1, rises, and levels off.",
});

// %% [markdown]
// The curve levels off, because no server is fast enough to stop the room filling while it is away.
// It matters here that arrivals during a vacation can take the last waiting place. If they stopped
// one short of a full node, as in the printed Equation 11, the curve would rise for ever, as the
// chapter says that it does.

// %% [markdown]
// ### Arrivals and rejoining
//
// Up to a point the last two parameters both raise the jump, for different reasons. More arrivals
// make it likelier that the node is full when the server returns. More rejoining changes nothing
// during the vacation, but makes a full node likelier to be fatal.

// %%
await figure(cdfChart({ arrivalRate: [1, 1.5, 2, 3] }), {
  id: "fig-19a",
  caption: tex`Figure 19a. The CDF of the time to deadlock, by arrival rate. ${except("arrivalRate")}.`,
  alt: "Four staircases; higher arrival rates have taller first steps and climb sooner.",
});

// %% [markdown]
// Among the nodes that last until the first return, at time 15, that return does more harm the
// faster customers come. The means in panel (b) cover so wide a range that they need a logarithmic
// scale.

// %%
await figure(meanChart({ arrivalRate: range(0.5, 5, 0.125) }, { yScale: "log" }), {
  id: "fig-19b",
  caption: tex`Figure 19b. Mean time to deadlock against the arrival rate. ${except("arrivalRate")}.`,
  alt: "The mean falls steeply and then more gently as the arrival rate rises.",
});

// %% [markdown]
// With few arrivals the room seldom fills even on vacation, which is why the mean climbs so steeply
// on the left. Rejoining has a gentler effect.

// %%
await figure(cdfChart({ rejoinProbability: [0.05, 0.1, 0.2, 0.4] }), {
  id: "fig-20a",
  caption: tex`Figure 20a. The CDF of the time to deadlock, by rejoin probability. ${except("rejoinProbability")}.`,
  alt: "Four staircases; higher rejoin probabilities have taller first steps and climb sooner.",
});

// %% [markdown]
// A server who returns to a full node has a chance $r_{11}$ of deadlock at its very first service.
// So doubling a small $r_{11}$ roughly doubles each jump, and roughly halves the mean.

// %%
await figure(meanChart({ rejoinProbability: range(0.05, 1, 0.025) }, { yScale: "log" }), {
  id: "fig-20b",
  caption: tex`Figure 20b. Mean time to deadlock against the rejoin probability. ${except("rejoinProbability")}.`,
  alt: "The mean falls as the rejoin probability rises.",
});

// %% [markdown]
// ## Does baulking still protect the node?
//
// In the last notebook, customers who were put off by a queue lengthened the node's life
// enormously. There a customer who found $m \ge 1$ present joined with probability $\beta/m$. The
// chapter treats baulking and vacations separately; `deadlockNode` lets us put them together.

// %%
const lengths = [0, 1, 2, 3, 4, 6, 8, 12, 16, ...range(20, 80, 5)];
const together = sweep({ vacation: lengths }, (change) => {
  const mean = (beta?: number) => ready({ ...model, ...change }, beta).meanTimeToDeadlock();
  return { "No baulking": mean(), "β = 1": mean(1), "β = 0.5": mean(0.5), "β = 0.25": mean(0.25) };
});

// %%
const customers = { y: ["No baulking", "β = 1", "β = 0.5", "β = 0.25"], yTitle: titles.omega };
await figure(lineChart(together, { ...customers, x: "vacation", yScale: "log", titles }), {
  id: "baulking-and-vacations",
  caption: tex`The mean time to deadlock with both baulking and vacations. ${except("vacation")}.`,
  alt: "Four curves start orders of magnitude apart with no vacation, and fall and then slowly rise as vacations lengthen; the three with baulking merge at about twice the height of the one without.",
});

// %% [markdown]
// Long vacations take away most of the protection: a factor of thousands shrinks to about two.
// Baulking works by slowing the arrivals until the server can outrun them, and an absent server
// outruns nobody. Reluctant customers take longer to fill the room, but in a long enough vacation
// they do fill it. The factor that remains comes from the catch-up, when they are slow to refill
// each place that the server frees.

// %% [markdown]
// ## The answer
//
// Vacations do both. For a node that is usually full they only stop the clock, and so put deadlock
// off. For a node that usually keeps up, they fill the room and bring deadlock on, and the worst
// vacation is one just long enough to do so. Only a very long vacation, here one of about 50, wins
// that time back.

// %% [markdown]
// ## Appendix: the source, claim by claim
//
// Here we test what section 3 of the chapter states, at the parameters of its Figure 13 unless we
// say otherwise. We worked from text extracted from a PDF, without the pictures.

// %% jupyter={"source_hidden":true}
const published = {
  arrivalRate: 2,
  serviceRate: 4,
  queueCapacity: 6,
  rejoinProbability: 0.2,
  onDuty: 10,
  vacation: 5,
};
type Change = Partial<Model>;
const of = (measure: (p: Model) => number) => ({
  computed: (change: Change) => measure({ ...published, ...change }),
  methods: ["our generators"],
});

// %% [markdown]
// ### The time step
//
// Theorem 2 states the greatest rate as $\Lambda + (1 + r_{11}\mu)$, where its own proof has
// $\Lambda + (1 - r_{11})\mu$: a misplaced bracket and a wrong sign. The proof also exchanges the
// names $Q$ and $Q_v$. Equation 14 keeps the server on duty while the time within the cycle is *at
// most* $s$; we use *less than*, so that a shift has exactly $s/\Delta t$ steps.

// %% jupyter={"source_hidden":true}
const fastest = (p: Model) => -Math.min(...generators(p).flatMap((Q) => Q.diag()));
const byNetwork = (p: Model) =>
  -new Matrix(networkChain(network({ ...p, vacation: 0 })).toMatrix()).min();
const greatestRate = (p: Model) => ({
  computed: fastest(p),
  secondMethod: byNetwork(p),
  methods: ["our generators", "networkChain"],
});
const returning = { ...published, arrivalRate: 1, serviceRate: 10, rejoinProbability: 0.8 };
claim({
  id: "theorem-2",
  kind: "misprint",
  where: "Theorem 2",
  statement: "The step is found from the rate Λ + (1 + r₁₁μ).",
  stated: 2 + (1 + 0.2 * 4),
  impliedBy: "that formula",
  ...greatestRate(published),
  correction: "The rate meant is Λ + (1 − r₁₁)μ, as in the proof.",
});
claim({
  id: "theorem-2-proof",
  kind: "error",
  where: "Theorem 2, proof",
  statement: "For any valid parameters, the greatest rate out of a state is Λ + (1 − r₁₁)μ.",
  stated: 1 + (1 - 0.8) * 10,
  impliedBy: "that formula",
  ...greatestRate(returning),
  evidence:
    "We put Λ = 1, μ = 10 and r₁₁ = 0.8 into the formula. Figures 13 and 14 are unaffected.",
  correction: "The full node is left at rate μ, which is greater whenever r₁₁μ > Λ.",
});

// %% jupyter={"source_hidden":true}
const fits = (p: Model, step: number) =>
  generators(p).every((Q) => stepMatrix(Q, step).min() > -1e-12);
const counts = [published, returning].map((p) =>
  Math.round(5 / Number(ready(p).discretise().timeStep)),
);
claim({
  id: "theorem-1",
  where: "Equation 5, Theorem 1",
  statement: "The step of Theorem 1 keeps every matrix stochastic.",
  stated: true,
  computed: [published, returning].map(
    (p, i) => fits(p, 5 / counts[i]) && !fits(p, 5 / (counts[i] - 1)),
  ),
  methods: ["our generators, at deadlockNode's step"],
  evidence: `For two nodes the steps are 5/${counts[0]} and 5/${counts[1]}, and the next longer ones fail.`,
});
const [onShift, onVacation] = generators(published).map((Q) => stepMatrix(Q, 5 / 26_000));
claim({
  id: "equation-13",
  where: "§3.1, Equations 13 and 14",
  statement: "Multiplying by P on duty and by Pᵥ on vacation gives the transient solution.",
  stated: onShift.mpow(52_000).mmul(onVacation.mpow(26_000)).mpow(3).get(0, 8),
  impliedBy: "those equations",
  computed: ready(published).cdf(45),
  tolerance: 1e-4,
  methods: ["deadlockNode"],
  evidence: "The values are the CDF at t = 45, with a thousandth of Theorem 1's step and exactly.",
});

// %% [markdown]
// ### Equation 11
//
// The next two figures follow the chapter's printed method: Equation 11 with $i < n$, and Theorem
// 1's step. They are our reconstruction of its Figure 13, for comparison with the one above.

// %% jupyter={"source_hidden":true}
const printed = (p: Model) =>
  cycle(p, [generator(p, p.serviceRate), generator(p, 0, p.queueCapacity - 1)]);
const stepped = printed(published).discretise();
const inSteps = sweep({ time: range(0.5, 623.5).map((k) => (5 * k) / 26) }, ({ time }) => ({
  cdf: stepped.absorptionCdf(time),
  density: stepped.absorptionDensity(time),
}));
const asText = curve(published, 120);
const setting = tex`$\Delta t = 5/26$, ${listParameters(published, titles)}`;
await figure(lineChart(inSteps, { x: "time", y: "density", titles }), {
  id: "fig-13a-published",
  caption: tex`Figure 13a by the printed method, in our reconstruction: the probability of deadlock in a step, divided by the step. ${setting}.`,
  alt: "A train of sharp spikes, one after each vacation, each lower than the last.",
});
const readings = [
  lineChart(inSteps, { ...cdfAxes, label: "Equation 11 as printed" }),
  lineChart(asText, { ...cdfAxes, label: "As the text describes" }),
];
await figure(layer(...readings), {
  id: "fig-13b-published",
  caption: tex`Figure 13b by the printed method, in our reconstruction, beside the exact CDF of the system that the text describes. ${setting}.`,
  alt: "Two staircases. The one for Equation 11 as printed is the lower.",
});

// %% jupyter={"source_hidden":true}
claim({
  id: "equation-11",
  kind: "error",
  where: "Equation 11",
  statement: "On vacation, customers arrive only while fewer than n are present.",
  stated: printed(published).meanTimeToAbsorption(),
  impliedBy: "the printed equation",
  computed: omega(published),
  secondMethod: simulated(published, 4000).timeToDeadlock,
  methods: ["our generators", "simulation"],
  evidence:
    "The values are mean times to deadlock. Ours are for the system that the text describes.",
  correction:
    "Arrivals go on until n + 1 are present. The mean then has a finite limit as μ grows.",
});
claimTrend({
  id: "fast-limit",
  where: "§3.3, Figure 18b",
  statement:
    "The mean time to deadlock grows without limit as μ does (under Equation 11 as printed).",
  rises: { serviceRate: [1e2, 1e4, 1e6, 1e8] },
  ...of((p) => printed(p).meanTimeToAbsorption() / Math.sqrt(p.serviceRate)),
  evidence: "Even ω divided by √μ rises.",
});
const compared = [
  ...rooms.queueCapacity.map((queueCapacity) => ({ ...busy, queueCapacity })),
  published,
];
claim({
  id: "figure-14",
  where: "§3.2, Figure 14",
  statement: "The Markov chain agrees with simulation.",
  stated: compared.map(omega),
  impliedBy: "the chain",
  computed: compared.map((p) => simulated(p, 4000).timeToDeadlock),
  methods: ["simulation"],
  evidence:
    "Six means are at Figure 14's rates, with n = 1 to 6. The last is at Figure 13's, where most runs meet a vacation.",
});

// %% [markdown]
// ### The trends
//
// The chapter describes its own plots, whose parameters it does not give. So we ask only whether
// each description holds over some range around the node of its Figure 13. Every one does. For the
// jump we keep to $n \ge 6$, $\Lambda \le 2$ and $r_{11} \le 0.4$. Beyond those the trend turns,
// because more nodes deadlock before their first vacation.

// %% jupyter={"source_hidden":true}
function steady(p: Model): number {
  const [chain, end] = [cycle(p), 2 * p.onDuty + p.vacation];
  return 1 - chain.survival(end) / chain.survival(end - 1);
}
const density = {
  computed: (p: Record<string, number>) => Math.log10(cycle(published).absorptionDensity(p.time)),
  methods: ["our generators"],
};
claimTrend({
  id: "leap-and-decay",
  where: "§3.2, Figure 13",
  statement: "The density leaps when the server returns, and then falls, though not to 0.",
  peaks: { time: [9.9, ...range(15, 24.5, 0.5)] },
  ...density,
  evidence: "The values are logarithms of the density, so it is never 0.",
});
claimTrend({
  id: "catch-up-shortens",
  where: "§3.3",
  statement: "A faster server has a shorter catch-up period.",
  falls: { serviceRate: [3, 4, 6, 8] },
  ...of((p) => catchUp(p)),
});
claim({
  id: "all-catch-up",
  where: "Figure 15a",
  statement: "A short shift is all catch-up, while a long one also has a steady period.",
  stated: true,
  computed: catchUp({ ...published, onDuty: 1 }) === 1 && catchUp(published) < published.onDuty / 2,
  methods: ["our generators, at s = 1 and 10"],
});
claimTrend({
  id: "rises-with-duty",
  where: "Figure 15b",
  statement: "The time to deadlock rises fairly linearly with s.",
  rises: { onDuty: range(2, 20, 2) },
  straightWithin: 0.05,
  ...of(omega),
  evidence: 'The 5% is our reading of "fairly".',
});
claimTrend({
  id: "rises-with-vacation",
  where: "Figure 16b",
  statement: "The time to deadlock rises fairly linearly with sᵥ.",
  rises: { vacation: range(5, 25, 5) },
  straightWithin: 0.05,
  ...of(omega),
  evidence: "The 5% is ours again, and the vacations are long enough to fill the room.",
});
claim({
  id: "jump-and-vacation",
  where: "Figure 16a",
  statement: "A longer vacation does not seem to change the jump.",
  stated: true,
  computed:
    Math.abs(jump({ ...published, vacation: 20 }) / jump({ ...published, vacation: 8 }) - 1) < 0.01,
  methods: ["our generators"],
  evidence: "It changes by under 1% from sᵥ = 8 to 20, where the room has time to fill.",
});

// %% jupyter={"source_hidden":true}
claimTrend({
  id: "jump-falls-with-room",
  where: "Figure 17a",
  statement: "The jump is greater for smaller n.",
  falls: { queueCapacity: range(6, 14, 2) },
  ...of(jump),
});
claimTrend({
  id: "steady-falls-with-room",
  where: "Figure 17a",
  statement: "The steady period is steeper for smaller n.",
  falls: { queueCapacity: [1, 2, 4, 8, 12] },
  ...of(steady),
  evidence: "The values are for the last unit of the second shift, among the nodes that reach it.",
});
claimTrend({
  id: "threshold",
  where: "Figure 18b",
  statement:
    "The time to deadlock is least at a threshold service rate, and grows as μ tends to 0.",
  dips: { serviceRate: [1e-6, 1e-3, ...speeds] },
  ...of(omega),
});
for (const [number, symbol, name, values] of [
  [19, "Λ", "arrivalRate", [0.5, 1, 1.5, 2, 4]],
  [20, "r₁₁", "rejoinProbability", [0.05, 0.1, 0.2, 0.4, 0.8]],
] as const) {
  const where = `Figure ${number}`;
  claimTrend({
    id: `figure-${number}-mean`,
    where,
    statement: `The time to deadlock falls as ${symbol} rises.`,
    falls: { [name]: values },
    ...of(omega),
  });
  claimTrend({
    id: `figure-${number}-jump`,
    where,
    statement: `The jump grows as ${symbol} rises.`,
    rises: { [name]: values.slice(0, -1) }, // the jump has turned by the last value
    ...of(jump),
  });
}
const gap = (serviceRate: number) => omega({ ...published, serviceRate }) - omega(published);
const twin = findRoot(gap, 0.01, 1);
claimTrend({
  id: "slow-twin",
  where: "Figure 18a",
  statement: "Of two servers with the same mean, the faster has the shorter catch-up period.",
  falls: { serviceRate: [Number(twin.toFixed(4)), 4] },
  ...of((p) => catchUp(p)),
});

// %% [markdown]
// ### Our own observations
//
// The shop's server finishes the order in hand before going home, whereas the model, as the chapter
// says, interrupts it. The simulator can do either, and on the shop's timetable the difference is
// small.

// %% jupyter={"source_hidden":true}
const shop = { ...published, onDuty: 8, vacation: 16 };
const observation = { kind: "observation", where: "Our extension" } as const;
claim({
  ...observation,
  id: "shop",
  statement:
    "On the shop's timetable, finishing the job changes the mean time to deadlock very little.",
  stated: omega(shop),
  computed: simulated(shop, 10000, { shiftEnd: "finish" }).timeToDeadlock,
  tolerance: 0.02,
  methods: ["simulation, finishing the job"],
});
claimTrend({
  ...observation,
  id: "worst-vacation",
  statement: "For Figure 13's node, the time to deadlock falls with sᵥ before it rises.",
  dips: { vacation: [0, 2, 5, 10] },
  computed: of(omega).computed,
  secondMethod: (change) => simulated({ ...published, ...change }, 1000).timeToDeadlock,
  methods: ["our generators", "simulation"],
});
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
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  arrivalRate: { value: 1.3, between: [0.8, 1.6], step: 0.01 },
  serviceRate: { value: 2.1, between: [1.8, 3], step: 0.01 },
  queueCapacity: { value: 4, between: [3, 5], step: 1 },
  rejoinProbability: { value: 0.15, between: [0.1, 0.25], step: 0.01 },
  onDuty: { value: 4, between: [2, 5], step: 1 },
  vacation: { value: 3, between: [2, 5], step: 1 },
});

// %% [markdown]
// **Exercise 1** (3 points). A vacation starts with `present` customers in the node. Write a
// function for the mean number of customers who are *lost* during it, with your $\Lambda$ and $n$.

// %% nbgrader={"grade":false,"grade_id":"lost-on-vacation","locked":false,"schema_version":3,"solution":true}
function lostOnVacation(present: number, duration: number): number {
  // BEGIN SOLUTION
  const [mean, free] = [given.arrivalRate * duration, given.queueCapacity + 1 - present];
  let [chance, unfilled] = [Math.exp(-mean), 0];
  for (let k = 0; k < free; k++) {
    unfilled += (free - k) * chance;
    chance *= mean / (k + 1);
  }
  return mean - free + unfilled;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"lost-on-vacation-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => lostOnVacation(given.queueCapacity + 1, 2),
  2 * given.arrivalRate,
  "A full node loses everyone who arrives.",
);
// BEGIN HIDDEN TESTS
const byFilling = (start: number, duration: number) => {
  const filling = ctmc<number>({
    start,
    transitions: (i) => [[i + 1, i <= given.queueCapacity ? given.arrivalRate : 0]],
  });
  return given.arrivalRate * duration - (filling.transient(duration).mean() - start);
};
markFunction(
  lostOnVacation,
  byFilling,
  [
    [0, given.vacation],
    [2, 1.5],
    [1, 20],
  ],
  { tolerance: 1e-4 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The number $N$ who arrive is Poisson, and with $f$ free places $\max(N - f, 0)$ are
// lost. That equals $N - f + \max(f - N, 0)$, and the mean of the last term is a finite sum.

// %% [markdown]
// **Exercise 2** (3 points). Let the service rate grow without bound, with your other values fixed.
// How many customers are lost, on average, before the node deadlocks?

// %% nbgrader={"grade":false,"grade_id":"fast-server","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const expected = given.arrivalRate * given.vacation;
let [term, notFull] = [Math.exp(-expected), 0];
for (let k = 0; k <= given.queueCapacity; k++) {
  notFull += term;
  term *= expected / (k + 1);
}
const cycles = 1 / (given.rejoinProbability * (1 - notFull));
const lostInAll = cycles * lostOnVacation(0, given.vacation);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"fast-server-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  lostInAll,
  (mean) => mean > 0 && mean < Infinity,
  "What must happen during a vacation? Count the vacations, and use Exercise 1.",
);
// BEGIN HIDDEN TESTS
const { onDuty: shiftLength, vacation: vacationLength, ...givenRates } = given;
const schedule = { onDuty: shiftLength, vacation: vacationLength };
const veryFast = deadlockNode({ ...givenRates, serviceRate: 1e9, schedule });
const vacations = veryFast.meanTimeToDeadlock() / (shiftLength + vacationLength);
markValue(lostInAll, vacations * byFilling(0, vacationLength), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* An infinitely fast server starts every vacation with an empty node. The vacation ends
// with a full one if more than $n$ customers arrive, and the first service is then fatal with
// probability $r_{11}$; otherwise the node empties at once. The number of vacations up to deadlock
// is geometric, with mean $1/\big(r_{11}\Pr\{\text{Poisson}(\Lambda s_v) > n\}\big)$. Customers are
// lost only during vacations, and whether a vacation takes place does not depend on how many it
// will lose. So we multiply by the mean loss in one vacation.

// %% [markdown]
// **Exercise 3** (3 points). Let the arrival rate grow without bound instead. Write a function for
// the mean number of vacations that the server takes before the node deadlocks, given $\mu$,
// $r_{11}$ and $s$.

// %% nbgrader={"grade":false,"grade_id":"saturated","locked":false,"schema_version":3,"solution":true}
function vacationsTaken(mu: number, r: number, s: number): number {
  // BEGIN SOLUTION
  const survives = Math.exp(-r * mu * s);
  return survives / (1 - survives);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"saturated-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => vacationsTaken(2, 0.5, Math.LN2),
  1,
  "The node is always full. What is its chance of lasting one shift?",
);
// BEGIN HIDDEN TESTS
// Any time that is not spent on duty is spent on vacation.
function byFlooding(serviceRate: number, rejoinProbability: number, onDuty: number): number {
  const flood = { arrivalRate: 1e8, queueCapacity: 1, schedule: { onDuty, vacation: 1 } };
  const lifetime = deadlockNode({ ...flood, serviceRate, rejoinProbability }).meanTimeToDeadlock();
  return lifetime - 1 / (rejoinProbability * serviceRate);
}
const floods = [
  [given.serviceRate, given.rejoinProbability, given.onDuty],
  [1, 0.1, 0.5],
];
markFunction(vacationsTaken, byFlooding, floods, { tolerance: 1e-4 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A node that is always full deadlocks at rate $r_{11}\mu$ whenever the server is on
// duty. So it lasts each shift with probability $p = e^{-r_{11}\mu s}$, and the mean number of
// vacations is $p + p^2 + \dots = p/(1 - p)$.

// %% [markdown]
// **Exercise 4** (2 points). Return to the infinitely fast server of Exercise 2. Now let the length
// of each vacation be exponential, with the same mean $s_v$. Find $\omega$.

// %% nbgrader={"grade":false,"grade_id":"random-vacations","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const arrivalFirst = given.arrivalRate / (given.arrivalRate + 1 / given.vacation);
const fatal = given.rejoinProbability * arrivalFirst ** (given.queueCapacity + 1);
const randomLimit = (given.onDuty + given.vacation) / fatal;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"random-vacations-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  randomLimit,
  (mean) => mean > (given.onDuty + given.vacation) / given.rejoinProbability,
  "Each arrival must win a race against the end of the vacation.",
);
// BEGIN HIDDEN TESTS
// State -2 is a shift, of which only the mean length matters. The others count arrivals on vacation.
const absent = ctmc<number>({
  start: -2,
  transitions: (i): [number, number][] => {
    if (i < 0) return [[0, i === -2 ? 1 / given.onDuty : 0]];
    const risk = i > given.queueCapacity ? given.rejoinProbability : 0;
    return [
      [i + 1, risk ? 0 : given.arrivalRate],
      [-1, risk / given.vacation],
      [-2, (1 - risk) / given.vacation],
    ];
  },
});
markValue(randomLimit, absent.meanTimeToAbsorption(), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The node fills if $n + 1$ arrivals in a row come before the end of the vacation, each
// with probability $a = \Lambda/(\Lambda + 1/s_v)$. The mean number of cycles is
// $1/(r_{11}a^{n+1})$, and a cycle still lasts $s + s_v$ on average.

// %% [markdown]
// **Exercise 5** (3 points). To protect the node, the manager locks the door during vacations, so
// that nobody arrives then. Can a vacation still hasten deadlock? Describe the new CDF in terms of
// the CDF $F$ of the same node with no vacations.

// %% [markdown] nbgrader={"grade":true,"grade_id":"locked-door","locked":false,"points":3,"schema_version":3,"solution":true}
// No. With the door locked nothing at all changes during a vacation, so $Q_v = 0$ (1 point). The
// node lives exactly the life that it would have had without vacations, with pauses put in, so its
// CDF is $F(u)$, where $u$ is the time worked by $t$ (1 point). Since $u \le t$, deadlock can only
// come later: the mean grows by $s_v$ times the mean number of shifts completed (1 point).

// %% [markdown]
// ## References
//
// 1. C. Huang, V. Knight and G. I. Palmer. *Extensions to Markov Models of One Node Deadlocking
//    Queueing Networks: Baulking & Scheduled Vacations*, section 3.
// 2. W. J. Stewart. *Probability, Markov Chains, Queues, and Simulation*. Princeton University
//    Press, 2009. As cited in [1].
// 3. Ciw, a Python library for simulating queueing networks. <https://github.com/CiwPython/Ciw>
