// %% [markdown]
// # Deadlock when customers baulk
//
// A single server has a small waiting room, and some of the customers it serves must queue again.
// One day such a customer finds the room full. It stays at the server until a place comes free; but
// a place can come free only when the server does. Nothing will ever move again. **How long does
// the system last before this deadlock, and how much longer if customers are put off by a long
// queue?**
//
// The question and the model come from section 2 of a chapter by Huang, Knight and Palmer [1],
// whose Figures 1 to 9 we reconstruct from its text. You will learn how to turn a queue into a
// Markov chain, how to find the mean time until a chain is trapped, why there is a *worst* speed
// for the server, and why a standard linear solver can get every digit of such an answer wrong.

// %% tags=["parameters"]
const arrivalRate = 3; // Λ
const serviceRate = 3; // μ
const queueCapacity = 2; // n, the number of waiting places
const rejoinProbability = 0.6; // r₁₁; above 0, or there is no deadlock to plot
const willingness = 0.5; // β, wherever a figure does not vary it
const replications = 10000;
const seed = 1;

// %% [markdown]
// The first four values are those of the chapter's Figure 4. Its text gives none for the other
// figures, so there we keep these and choose the ranges ourselves. The figures follow the
// parameters if you change them. Our comments describe the values above. After the imports, a
// folded cell holds the `titles` of our charts, and `except`, which lists for a caption the
// parameters that stay fixed.

// %%
import { Matrix, solve as solveLinear } from "ml-matrix";
import { ctmc, deadlockNode, exponential, integrate, minimise } from "queuebook";
import { range, simulate, sweep } from "queuebook";
import { layer, lineChart, listParameters, networkDiagram, pointChart } from "queuebook/plot";
import { stateDiagram, tex } from "queuebook/plot";
import { claim, claimsTable, claimTrend, figure, table } from "queuebook/notebook";

const model = { arrivalRate, serviceRate, queueCapacity, rejoinProbability, willingness };
type Model = typeof model;

// %% jupyter={"source_hidden":true}
const titles = {
  arrivalRate: "Arrival rate, Λ",
  serviceRate: "Service rate, μ",
  queueCapacity: "Waiting places, n",
  rejoinProbability: tex`Rejoin probability, $r_{11}$`,
  willingness: "Willingness, β",
  present: "Customers already present, m",
  baulk: "Probability of baulking, b(m)",
  omega: "Mean time to deadlock, ω",
  threshold: tex`Worst service rate, $\hat\mu$`,
  exact: "Exact",
  simulated: "Simulated",
};
const except = (...varied: string[]) => listParameters(model, titles, { except: varied });

// %% [markdown]
// ## Who joins the queue
//
// A customer who arrives, sees the queue and walks away is said to *baulk*. The chapter takes its
// rule from Ancker and Gafarian [2]. A customer who finds $m$ others present baulks with
// probability
//
// $$b(m) = \begin{cases} 0 & m = 0, \\ 1 - \beta/m & m > 0. \end{cases} \tag{1}$$
//
// The number $\beta$, between 0 and 1, is the *willingness* to queue. It is the probability of
// joining behind exactly one other customer. Even at $\beta = 1$, some customers baulk.

// %%
const joining = (beta: number, m: number) => (m === 0 ? 1 : beta / m);
const betas = [0.25, 0.5, 0.75, 1];

// %% [markdown]
// `sweep` calls a function for every combination of the values that it is given, and makes a row of
// each result. Charts are drawn from such rows.

// %%
const baulking = sweep({ willingness: betas, present: range(0, 9) }, (p) => ({
  baulk: 1 - joining(p.willingness, p.present),
}));

// %%
const curves = { series: "willingness", titles };
await figure(lineChart(baulking, { ...curves, x: "present", y: "baulk", points: true }), {
  id: "fig-01",
  caption: "Figure 1. The probability of baulking, b(m) = 1 − β/m, for four values of β.",
  alt: "Four curves rise from 0 towards 1 as more customers are present; the most willing customers have the lowest curve.",
});

// %% [markdown]
// Nobody baulks at an empty system, and after that the curves climb quickly. Even the most willing
// customers walk away three times in four when four are present.

// %% [markdown]
// ## The model
//
// Customers arrive as a Poisson process of rate $\Lambda$. Those who do not baulk take one of $n$
// waiting places, or are lost if there is none. They are served one at a time, for an exponential
// time of rate $\mu$. After service a customer rejoins the queue with probability $r_{11}$ and
// otherwise leaves. (The subscript means "from node 1 to node 1".) Here is that description as
// data, which the library can draw and simulate.

// %%
function network(p: Model) {
  const node = {
    arrivals: { rate: p.arrivalRate },
    baulking: (m: number) => 1 - joining(p.willingness, m),
    service: exponential({ rate: p.serviceRate }),
    queueCapacity: p.queueCapacity,
  };
  return { nodes: [node], routing: [[p.rejoinProbability]] };
}

// %%
const labels = { arrivals: "Λ", baulking: "b(m)", queue: "n", server: "μ", exit: tex`$1-r_{11}$` };
await figure(networkDiagram(network(model), { nodes: [labels], routeLabel: () => tex`$r_{11}$` }), {
  id: "fig-02",
  caption:
    "Figure 2. One node with baulking: n waiting places, one server, and a route from the server back to the queue.",
  alt: "Arrivals either baulk or enter a waiting room that feeds one server; served customers leave or loop back to the waiting room.",
});

// %% [markdown]
// Exponential times have no memory, so the future depends only on the number present,
// $i = 0, \dots, n + 1$. That number is a Markov chain. We add one more state, written $-1$, for
// deadlock. The *rate* $q_{ij}$ means that in a short time $h$ the chain moves from $i$ to $j$ with
// probability about $q_{ij}h$. The rates are
//
// $$q_{i,i+1} = \Lambda\,(1 - b(i)) \quad (i \le n), \qquad q_{i,i-1} = (1 - r_{11})\mu \quad (i > 0), \tag{2}$$
//
// $$q_{n+1,-1} = r_{11}\mu, \tag{3}$$
//
// $$q_{-1,i} = 0. \tag{4}$$
//
// A customer who rejoins leaves the number present as it was, so rejoining appears only in Equation
// 3, where the node is full. Equation 4 says that deadlock is *absorbing*: once there, the chain
// stays. It helps to picture a ladder with deadlock as its top rung. Then each state has one rate
// up and one rate down.

// %%
const DEADLOCK = -1;
const above = (p: Model, i: number) => (i <= p.queueCapacity ? i + 1 : DEADLOCK);
const up = (p: Model, i: number) =>
  i <= p.queueCapacity
    ? p.arrivalRate * joining(p.willingness, i)
    : p.rejoinProbability * p.serviceRate;
const down = (p: Model, i: number) => (i > 0 ? (1 - p.rejoinProbability) * p.serviceRate : 0);

// %% [markdown]
// `ctmc` builds a continuous-time Markov chain from a starting state and a function that lists the
// moves out of any state, each as a next state and a rate. A move of rate 0 is ignored.

// %%
function ladder(p: Model) {
  const moves = (i: number): [number, number][] => [
    [above(p, i), up(p, i)],
    [i - 1, down(p, i)],
  ];
  return ctmc({ start: 0, transitions: (i) => (i === DEADLOCK ? [] : moves(i)) });
}

// %% [markdown]
// A diagram drawn from the chain lets us compare the code with the equations. Baulking shows in the
// arrows to the right, whose rates fall as the room fills.

// %% jupyter={"source_hidden":true}
const rising = ["Λ", "Λβ", "Λβ/2", tex`$r_{11}\mu$`];
const diagram = stateDiagram(ladder({ ...model, queueCapacity: 2 }), {
  label: (i) => (i === DEADLOCK ? "−1" : `${i}`),
  edgeLabel: ({ from, to }) => (to === from - 1 ? tex`$(1 - r_{11})\mu$` : rising[from]),
});
await figure(diagram, {
  id: "fig-03",
  caption: "Figure 3. The chain with n = 2 waiting places. State −1 is deadlock.",
  alt: "States 0 to 3 in a row, with arrows up at falling rates and down at a constant rate; one arrow leads from state 3 to deadlock and none leads back.",
});

// %% [markdown]
// ## The mean time to deadlock
//
// We want $\omega$, the mean time from an empty system to deadlock. The chain must climb the ladder
// one rung at a time, so let $T_i$ be the mean time to get from rung $i$ to the rung above. Write
// $a_i$ for the rate up from $i$ and $d_i$ for the rate down.
//
// On each rung two exponential times race. The first to end is exponential too, with the sum of
// their rates, and each wins with a probability in proportion to its rate. So the chain stays on
// rung $i$ for a mean time $1/(a_i + d_i)$. With probability $d_i/(a_i + d_i)$ it then slips down,
// and must climb back to $i$ and start again. So $(a_i + d_i)\,T_i = 1 + d_i\,(T_{i-1} + T_i)$,
// which simplifies to
//
// $$T_i = \frac{1 + d_i\,T_{i-1}}{a_i}, \qquad \omega = T_0 + T_1 + \dots + T_{n+1}.$$
//
// An empty system cannot slip, so $d_0 = 0$ and the recursion starts by itself.

// %%
function omega(p: Model): number {
  let [climb, total] = [0, 0];
  for (const i of range(0, p.queueCapacity + 1)) {
    climb = (1 + down(p, i) * climb) / up(p, i);
    total += climb;
  }
  return total;
}

// %% [markdown]
// The library can find the mean time to absorption of any chain, ladder or not, and it has this
// model ready-made as `deadlockNode`. All three should agree.

// %%
const threeWays = [
  { Method: "Our recursion", omega: omega(model) },
  { Method: "Our chain, solved by the library", omega: ladder(model).meanTimeToAbsorption() },
  { Method: "deadlockNode", omega: deadlockNode(model).meanTimeToDeadlock() },
];
table(threeWays, { titles, digits: 10, caption: except() });

// %% [markdown]
// They all rest on Equations 2 to 4, though. For a check on the equations themselves we use the
// simulator, which moves single customers through `network` until it finds a server that can never
// move again. A run takes time in proportion to $\omega$, which can be enormous, so we simulate
// only where the exact answer says that the runs will end soon.

// %%
const simulated = (p: Model, runs = replications) =>
  simulate(network(p), { until: "deadlock", replications: runs, seed }).timeToDeadlock;
const withinReach = (p: Model) => omega(p) * (p.arrivalRate + p.serviceRate) < 1000;

// %% [markdown]
// Now we vary $\beta$. The exact means will be drawn as a line and the simulated ones as points.

// %%
const compared = sweep({ willingness: range(0.1, 1, 0.05) }, (change) => {
  const p = { ...model, ...change };
  return { exact: omega(p), simulated: withinReach(p) ? simulated(p) : null };
});

// %%
const logOmega = { yScale: "log", yTitle: titles.omega, titles } as const;
await figure(lineChart(compared, { ...logOmega, x: "willingness", y: ["exact", "simulated"] }), {
  id: "fig-04",
  caption: tex`Figure 4. Mean time to deadlock against β: exact, and from ${replications} simulated runs for each point. The 95\% intervals are smaller than the markers. ${except("willingness")}.`,
  alt: "The exact curve falls steeply and then flattens as willingness rises; the simulated points lie on it.",
});

// %% [markdown]
// The points lie on the curve. Reluctant customers protect the system, and the protection is
// strongest where they are most reluctant. At $\beta = 0$ nobody ever waits, so a waiting room
// never fills and $\omega$ is infinite.

// %% [markdown]
// ## What hastens deadlock
//
// Figures 5 to 8 each pair $\beta$ with one other parameter. Panel (a) puts that parameter on the
// axis, with a curve for each $\beta$, and panel (b) exchanges the two. One function draws them
// all. It takes values for two parameters, and makes a curve for each value of the first, with the
// second on the axis. The vertical scale is logarithmic, so a constant gap between two curves means
// a constant *factor*.

// %%
function omegaChart(grid: Record<string, number[]>, more = {}) {
  const [series, x] = Object.keys(grid);
  const rows = sweep(grid, (change) => ({ omega: omega({ ...model, ...change }) }));
  return lineChart(rows, { ...logOmega, x, y: "omega", series, ...more });
}
const anyBeta = range(0.1, 1, 0.025);

// %% [markdown]
// ### More arrivals
//
// Look for the likeness between the two panels of Figure 5.

// %%
await figure(omegaChart({ willingness: betas, arrivalRate: range(1, 10, 0.25) }), {
  id: "fig-05a",
  caption: tex`Figure 5a. Mean time to deadlock against Λ. ${except("willingness", "arrivalRate")}.`,
  alt: "Four curves fall and draw together as the arrival rate rises.",
});

// %%
await figure(omegaChart({ arrivalRate: [1, 2, 4, 8], willingness: anyBeta }), {
  id: "fig-05b",
  caption: tex`Figure 5b. Mean time to deadlock against β. ${except("willingness", "arrivalRate")}.`,
  alt: "Four curves fall and draw together as willingness rises.",
});

// %% [markdown]
// The likeness is no accident. Except at an empty node, $\Lambda$ and $\beta$ enter the rates only
// through their product, so halving either does nearly the same thing. The curves fan out to the
// left: each change matters more when the other has already made the room hard to fill.

// %% [markdown]
// ### More rejoining
//
// A larger $r_{11}$ works in two ways. It slows the flow of customers out of the system, and it
// makes a full node more dangerous.

// %%
await figure(omegaChart({ willingness: betas, rejoinProbability: range(0.1, 1, 0.025) }), {
  id: "fig-06a",
  caption: tex`Figure 6a. Mean time to deadlock against $r_{11}$. ${except("willingness", "rejoinProbability")}.`,
  alt: "Four curves fall as the rejoin probability rises; lower willingness lies higher.",
});

// %% [markdown]
// Panel (b) shows the same surface from the other side. The curves are closest on the right, where
// the room is easiest to fill.

// %%
await figure(omegaChart({ rejoinProbability: [0.2, 0.4, 0.6, 0.8], willingness: anyBeta }), {
  id: "fig-06b",
  caption: tex`Figure 6b. Mean time to deadlock against β. ${except("willingness", "rejoinProbability")}.`,
  alt: "Four curves fall as willingness rises; lower rejoin probabilities lie higher.",
});

// %% [markdown]
// At $r_{11} = 1$ nobody leaves. The chain never slips, and $\omega$ is just the time to fill the
// room and finish one more service.

// %% [markdown]
// ### The size of the room
//
// Without baulking, each extra place is as easy to fill as the one before. With baulking each is
// harder, because the rate of joining falls as $1/m$ while the rate of leaving stays the same.

// %%
await figure(omegaChart({ willingness: betas, queueCapacity: range(0, 5) }, { points: true }), {
  id: "fig-07a",
  caption: tex`Figure 7a. Mean time to deadlock against n. ${except("willingness", "queueCapacity")}.`,
  alt: "Four curves start from one point and fan out upwards; lower willingness rises faster.",
});

// %% [markdown]
// In panel (b), each added place makes the curve steeper. The larger the room, the more it matters
// whether customers are willing.

// %%
await figure(omegaChart({ queueCapacity: range(0, 3), willingness: anyBeta }), {
  id: "fig-07b",
  caption: tex`Figure 7b. Mean time to deadlock against β. ${except("willingness", "queueCapacity")}.`,
  alt: "With no waiting places the curve is flat; with more, the curves lie higher and fall more steeply.",
});

// %% [markdown]
// With $n = 0$ willingness does not matter, since no customer is ever asked to wait. From there the
// curves of panel (a) bend upwards even on a logarithmic scale, which means faster than exponential
// growth. The recursion shows why. When slips are common, $T_i$ is about $T_{i-1}$ multiplied by
// $d_i/a_i$, and that ratio is proportional to $i$. So $\omega$ grows like $n!$ times the $n$th
// power of $(1 - r_{11})\mu/(\Lambda\beta)$.
//
// How much of this is due to baulking? Leaving out the willingness gives the node in which everyone
// joins. The table sets it beside ours.

// %%
const protection = sweep({ queueCapacity: [1, 2, 5, 10] }, (change) => {
  const p = { ...model, ...change };
  const everyone = deadlockNode({ ...p, willingness: undefined }).meanTimeToDeadlock();
  return { "Nobody baulks": everyone, "With baulking": omega(p), Factor: omega(p) / everyone };
});
const lifetimes = tex`The mean time to deadlock, with ${except("queueCapacity")}.`;
table(protection, { titles, digits: 3, caption: lifetimes });

// %% [markdown]
// Without baulking this node fills faster than it empties, so each extra place adds only about the
// same short time. With baulking, a few more places make deadlock practically impossible.

// %% [markdown]
// ## The worst speed for a server
//
// Service is the one parameter that acts in both directions. A fast server keeps the room from
// filling. But deadlock happens only *at the end of a service*, so a very slow server rarely gets
// the chance, although its room is nearly always full. Some speed in between should be the worst.
//
// We find it with `minimise`, which searches an interval for the lowest value of a function.
// Searching over $\log\mu$ covers a wide range of speeds evenly. A curve is very flat at its lowest
// point, so a search can place that point only roughly, and we keep four digits.

// %%
function threshold(change: Partial<Model>) {
  const atLog = (log: number) => omega({ ...model, ...change, serviceRate: Math.exp(log) });
  const { x, value } = minimise(atLog, -12, 8);
  return { threshold: Number(Math.exp(x).toPrecision(4)), omega: value };
}
const minima = sweep({ willingness: betas }, threshold);

// %%
const bowls = omegaChart({ willingness: betas, serviceRate: range(0.1, 5, 0.05) });
const inView = minima.filter((row) => row.threshold >= 0.1 && row.threshold <= 5);
const marks =
  inView.length > 0 ? [pointChart(inView, { ...curves, x: "threshold", y: "omega" })] : [];
await figure(layer(bowls, ...marks), {
  id: "fig-08a",
  caption: tex`Figure 8a. Mean time to deadlock against μ, with each minimum marked. ${except("willingness", "serviceRate")}.`,
  alt: "Four bowl-shaped curves are close together at slow service and separate at fast service.",
});

// %% [markdown]
// Each curve is a bowl. To see why, go back to the recursion. Below the top rung $a_i$ has no $\mu$
// in it and $d_i$ is proportional to $\mu$, so $T_0, \dots, T_n$ are polynomials in $\mu$ with
// positive coefficients. The last climb takes $1/(r_{11}\mu) + T_n(1 - r_{11})/r_{11}$. So $\omega$
// is the sum of $1/(r_{11}\mu)$, which falls with $\mu$, and a polynomial, which rises. Both are
// convex, so there is exactly one *threshold* $\hat\mu$ at which deadlock comes soonest, provided
// that $n \ge 1$ and $r_{11} < 1$.
//
// Is a slow server safer than a fast one, then? That depends on the customers. The next panel
// compares two servers. A reference line, which a chart calls a *rule*, marks the willingness at
// which they change places.

// %%
const atSpeed = (willingness: number, serviceRate: number) =>
  omega({ ...model, willingness, serviceRate });
const slowIsSafer = range(0.1, 1, 0.005).filter((beta) => atSpeed(beta, 0.5) > atSpeed(beta, 2));
const rules = slowIsSafer.slice(0, 1).map((x) => ({ x, label: "Slow is safer from here" }));

// %%
await figure(omegaChart({ serviceRate: [0.5, 2], willingness: anyBeta }, { rules }), {
  id: "fig-08b",
  caption: tex`Figure 8b. Mean time to deadlock against β, for a slow server and a fast one. The vertical line marks where they cross. ${except("willingness", "serviceRate")}.`,
  alt: "Two falling curves cross: the faster server is higher at low willingness and lower at high willingness.",
});

// %% [markdown]
// When customers are reluctant, filling the room is the hard part, and a fast server makes it
// harder still. When they are willing, the room fills anyway, and a fast server only brings the
// fatal service sooner. So the threshold should rise with $\beta$. Figure 9 follows it, for four
// sizes of room.

// %%
const worst = sweep({ queueCapacity: range(1, 4), willingness: range(0.025, 1, 0.025) }, threshold);

// %%
const byRoom = { series: "queueCapacity", titles };
await figure(lineChart(worst, { ...byRoom, x: "willingness", y: "threshold" }), {
  id: "fig-09",
  caption: tex`Figure 9. The service rate at which deadlock comes soonest, with ${except("serviceRate", "willingness", "queueCapacity")}.`,
  alt: "Four rising curves. The one for a single waiting place is highest and most bent; those for more places are lower and nearly straight.",
});

// %% [markdown]
// More willing customers can keep a faster server's room full, so the threshold rises, though ever
// more slowly. A larger room stays full only if the server is slower, so its threshold is lower.
//
// It is tempting to conclude that willingness has no effect below the threshold, where the room is
// mostly full, and the chapter argues so. Its *relative* effect does vanish as $\mu \to 0$. At any
// positive speed the room must still fill, and fill again after each departure, so the curves of
// Figure 8a stay apart to the left of their lowest points.

// %% [markdown]
// ## Where ordinary linear algebra fails
//
// Most chains are not ladders, so it is worth knowing the general method. Collect the rates in a
// matrix $Q$, with $q_{ij}$ in row $i$ and column $j$, and fill the diagonal so that each row sums
// to zero. This matrix is called the *generator*. Delete the row and the column of deadlock, and
// call what is left $Q_T$. The mean times to absorption from all states then form the vector
// $\mathbf t$ that solves
//
// $$-Q_T\,\mathbf t = \mathbf 1.$$
//
// Divided by the rate out of state $i$, row $i$ says what we said of the ladder: the mean time from
// $i$ is the mean stay there, plus the mean time from wherever the chain goes next.
//
// The usual way to solve such a system is Gaussian elimination, which ml-matrix provides. Let us
// try it on reluctant customers, $\beta = 0.1$, as the room grows.

// %%
function byElimination(p: Model): number {
  const live = range(0, p.queueCapacity + 1);
  const QT = new Matrix(ladder(p).toMatrix()).selection(live, live);
  try {
    return solveLinear(QT.neg(), Matrix.ones(live.length, 1)).get(0, 0);
  } catch {
    return Infinity; // rounding has made the matrix singular
  }
}

// %% [markdown]
// We count the digits that agree with our recursion, which has no subtraction in it and so can be
// trusted. A relative error of $10^{-k}$ means $k$ correct digits, and we stop counting at 13. For
// comparison we count them for the library's solver too.

// %%
const correct = (value: number, truth: number) =>
  Math.floor(Math.max(0, Math.min(13, -Math.log10(Math.abs(value / truth - 1)))));
const digits = sweep({ queueCapacity: range(0, 20) }, (change) => {
  const p = { ...model, ...change, willingness: 0.1 };
  const [plain, careful] = [byElimination(p), ladder(p).meanTimeToAbsorption()];
  return { Gaussian: correct(plain, omega(p)), "Without subtraction": correct(careful, omega(p)) };
});

// %%
const solvers = { y: ["Gaussian", "Without subtraction"], yTitle: "Correct digits of ω" };
await figure(lineChart(digits, { ...solvers, x: "queueCapacity", points: true, titles }), {
  id: "digits-kept",
  caption: tex`Digits of ω that agree with the recursion, counted up to 13, for two kinds of elimination. β = 0.1, ${except("willingness", "queueCapacity")}.`,
  alt: "Elimination without subtraction keeps all 13 digits for every n; Gaussian elimination falls to none by about twelve waiting places.",
});

// %% [markdown]
// With only a dozen waiting places Gaussian elimination has no correct digit left, and it usually
// gives no warning. The cause is the diagonal. Call a state's rate into deadlock its *leak*. At
// first only the full state leaks. Each time that elimination removes the unknown of one state, it
// passes a part of that state's leak to a neighbour, so the leaks become tiny. But the matrix holds
// a leak only as part of a diagonal entry. If a state moves on at rate 1 and leaks at rate
// $10^{-17}$, that entry is $-(1 + 10^{-17})$, which a computer stores as $-1$. The mean time is
// roughly 1 divided by the last leak, so to lose the leak is to lose the answer.
//
// The cure, known as the GTH algorithm after Grassmann, Taksar and Heyman [3], is never to
// subtract. Carry the leak as a number of its own, and get each diagonal entry by *adding* the
// rates that remain. Sums, products and quotients of positive numbers keep their relative accuracy
// however small they become. Our recursion has the same virtue, and the library finds every mean
// time and stationary distribution in this way.

// %% [markdown]
// ## The answer
//
// Our small node lasts for six or seven units of time, which is three times as long as it would if
// nobody baulked. In a larger room the gain is enormous, because baulking makes $\omega$ grow like
// a factorial. Whatever helps to fill the room hastens deadlock. The speed of the server is the
// exception, with a worst value in between slow and fast.
//
// [02-vacations](02-vacations.ipynb) gives this server a timetable, and
// [08-networks](08-networks.ipynb) lets two nodes block each other.

// %% [markdown]
// ## Appendix: the source, claim by claim
//
// Here we test what section 2 of the chapter states, always at the parameters of its Figure 4. We
// worked from text extracted from a PDF, without the pictures. In that text Equation 2 has no rate
// for departures, but its layout suggests that a row was lost in extraction, so we count that as no
// fault of the authors. Section 2 calls $b$ a probability density function; we read that as
// "probability".

// %% jupyter={"source_hidden":true}
const published = {
  arrivalRate: 3,
  serviceRate: 3,
  queueCapacity: 2,
  rejoinProbability: 0.6,
  willingness: 0.5,
};
type Change = Partial<Model>;
const ours = (change: Change) => omega({ ...published, ...change });
const library = (change: Change) => deadlockNode({ ...published, ...change }).meanTimeToDeadlock();
const methods = ["our recursion", "deadlockNode"];
/** A quantity made from ω, computed in both ways. */
const both = (quantity: (mean: typeof ours, change: Change) => number) => ({
  computed: (change: Change) => quantity(ours, change),
  secondMethod: (change: Change) => quantity(library, change),
  methods,
});
const mean = both((of, change) => of(change));

// %% [markdown]
// ### The model
//
// One sentence of §2.1 exchanges the probabilities of joining and of baulking. Equations 1 and 2
// have them the right way round, and no result is affected.

// %% jupyter={"source_hidden":true}
claim({
  id: "joining-probability",
  kind: "misprint",
  where: "§2.1",
  statement: "Customers join with probability b(m), which is 0 at an empty node.",
  stated: 0,
  impliedBy: "that sentence",
  computed: up(published, 0) / published.arrivalRate,
  secondMethod: deadlockNode(published).transient(1e-9).at(1) / (1e-9 * published.arrivalRate),
  tolerance: 1e-6,
  methods: ["Equation 2", "deadlockNode"],
  correction: "They join with probability 1 − b(m).",
});
claim({
  id: "three-quarters-baulk",
  where: "§2.1",
  statement: "With β = 1 and four present, three quarters of arrivals baulk.",
  stated: "3/4",
  computed: 1 - joining(1, 4),
  methods: ["Equation 1"],
});
claimTrend({
  id: "baulking-rises-with-crowd",
  where: "§2, Figure 1",
  statement: "The more customers are present, the likelier an arrival is to baulk.",
  rises: { m: range(1, 9) },
  at: { β: betas },
  computed: (p) => 1 - joining(p.β, p.m),
  methods: ["Equation 1"],
});
claimTrend({
  id: "baulking-falls-with-willingness",
  where: "§2, Figure 1",
  statement: "The higher β is, the less likely an arrival is to baulk.",
  falls: { β: betas },
  at: { m: range(1, 9) },
  computed: (p) => 1 - joining(p.β, p.m),
  methods: ["Equation 1"],
});

// %% jupyter={"source_hidden":true}
claim({
  id: "figure-4-agreement",
  where: "Equations 2 to 4, Figure 4",
  statement: "The chain's mean times agree with 10,000 simulated runs.",
  stated: betas.map((willingness) => ours({ willingness })),
  impliedBy: "its equations",
  computed: betas.map((willingness) => simulated({ ...published, willingness }, 10000)),
  methods: ["simulation, at β = 0.25, 0.5, 0.75 and 1"],
});
const onlyAtZero = (of: typeof ours) =>
  of({ willingness: 1e-9 }) < Infinity && of({ willingness: 0 }) === Infinity;
claim({
  id: "never-when-unwilling",
  where: "§2.1",
  statement: "Deadlock can be reached for any β > 0, and never for β = 0.",
  stated: true,
  computed: onlyAtZero(ours),
  secondMethod: onlyAtZero(library),
  methods,
});

// %% [markdown]
// ### The trends
//
// The chapter says that the effects of the parameters *amplify* each other. We take that to mean
// that halving $\beta$ multiplies $\omega$ by a larger factor when the other parameter already
// makes deadlock rare.

// %% jupyter={"source_hidden":true}
const halving = both((of, p) => of({ ...p, willingness: 0.5 }) / of({ ...p, willingness: 1 }));
claimTrend({
  id: "falls-with-willingness",
  where: "Figure 4",
  statement: "The time to deadlock falls as β rises.",
  falls: { willingness: anyBeta },
  ...mean,
});
for (const [number, symbol, name, values] of [
  [5, "Λ", "arrivalRate", range(1, 10)],
  [6, "r₁₁", "rejoinProbability", range(0.2, 1, 0.1)],
] as const) {
  const along = { where: `Figure ${number}`, falls: { [name]: values } };
  claimTrend({
    id: `figure-${number}-falls`,
    statement: `The time to deadlock falls as ${symbol} rises.`,
    at: { willingness: betas },
    ...along,
    ...mean,
  });
  claimTrend({
    id: `figure-${number}-amplified`,
    statement: `The effects of β and ${symbol} amplify each other.`,
    evidence: "The values are ω at β = 0.5 divided by ω at β = 1.",
    ...along,
    ...halving,
  });
}

// %% jupyter={"source_hidden":true}
const oneMorePlace = both(
  (of, p) => of({ ...p, queueCapacity: (p.queueCapacity ?? 0) + 1 }) / of(p),
);
claimTrend({
  id: "rises-with-room",
  where: "Figure 7",
  statement: "The time to deadlock rises with n.",
  rises: { queueCapacity: range(0, 5) },
  at: { willingness: betas },
  ...mean,
});
claimTrend({
  id: "room-exaggerated",
  where: "Figure 7",
  statement: "The lower β is, the greater the effect of n.",
  falls: { willingness: betas },
  at: { queueCapacity: range(0, 4) },
  ...oneMorePlace,
});
claimTrend({
  id: "bowl",
  where: "Figure 8a",
  statement: "The time to deadlock is a bowl-shaped function of μ.",
  dips: { serviceRate: range(0.1, 5, 0.1) },
  at: { willingness: betas },
  ...mean,
});
claimTrend({
  id: "flip-reluctant",
  where: "Figure 8b",
  statement: "At low β, faster service delays deadlock.",
  rises: { serviceRate: range(0.5, 2, 0.5) },
  at: { willingness: [0.1] },
  ...mean,
});
claimTrend({
  id: "flip-willing",
  where: "Figure 8b",
  statement: "At high β, faster service hastens deadlock.",
  falls: { serviceRate: range(0.5, 2, 0.5) },
  at: { willingness: [1] },
  ...mean,
});

// %% [markdown]
// ### The threshold
//
// The one statement that we cannot confirm is that $\beta$ has no effect below the threshold. The
// authors present it as following from an assumption that the node is then saturated. We test it at
// $\mu = 0.5$, which is below the threshold for both values of $\beta$ that we compare.

// %% jupyter={"source_hidden":true}
const reluctance = both((of, p) => of({ ...p, willingness: 0.25 }) / of({ ...p, willingness: 1 }));
claim({
  id: "saturated",
  kind: "error",
  where: "§2.1, Figure 8a",
  statement: "Below the threshold the node can be taken as saturated, so baulking has no effect.",
  stated: 1,
  impliedBy: "that argument",
  computed: reluctance.computed({ serviceRate: 0.5 }),
  secondMethod: reluctance.secondMethod({ serviceRate: 0.5 }),
  methods,
  evidence: "The values are ω at β = 0.25 divided by ω at β = 1, for μ = 0.5.",
  correction: "The ratio is nearer 1 below the threshold, but reaches 1 only as μ tends to 0.",
});

// %% jupyter={"source_hidden":true}
const lowest = (of: typeof ours, p: Change) =>
  minimise((serviceRate) => of({ ...p, serviceRate }), 0.01, 50).x;
const step = (of: typeof ours, p: Change, from = p.willingness ?? 0) =>
  lowest(of, { ...p, willingness: from + 0.25 }) - lowest(of, { ...p, willingness: from });
const figure9 = { where: "Figure 9", tolerance: 1e-4, at: { queueCapacity: range(1, 4) } };
claimTrend({
  ...figure9,
  ...both(lowest),
  id: "threshold-rises",
  statement: "The threshold rises with β.",
  rises: { willingness: betas },
});
claimTrend({
  ...figure9,
  ...both(lowest),
  id: "threshold-rises-with-arrivals",
  where: "§2.1",
  statement: "The threshold rises with Λ.",
  rises: { arrivalRate: [1, 2, 4, 8] },
});
claimTrend({
  ...figure9,
  ...both(step),
  id: "threshold-concave",
  statement: "The threshold rises ever more slowly as β grows.",
  falls: { willingness: [0.25, 0.5, 0.75] },
});
claimTrend({
  ...figure9,
  ...both((of, p) => step(of, p, 0.75) / step(of, p, 0.25)),
  id: "threshold-bend",
  statement: "That slowing is stronger for smaller n.",
  rises: { queueCapacity: range(1, 4) },
  at: {},
});

// %% jupyter={"source_hidden":true}
const huge = { willingness: 0.1, queueCapacity: 60 };
claim({
  id: "conditioning",
  kind: "observation",
  where: "Our extension",
  statement: "Elimination without subtraction keeps 12 digits of ω at β = 0.1 and n = 60.",
  stated: ours(huge),
  computed: library(huge),
  tolerance: 1e-12,
  methods: ["deadlockNode, against our recursion"],
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// One server works at rate $\mu$ and has $n$ waiting places. Customers arrive at rate $\Lambda$.
// One who finds the node empty joins; one who finds $m \ge 1$ present joins with probability
// $\beta/m$, if there is room. After service a customer rejoins the queue with probability
// $r_{11}$, and otherwise leaves. If it tries to rejoin while all $n$ places are taken, the node is
// deadlocked. The node starts empty, and $\omega$ is the mean time to deadlock.
//
// Your values of $\Lambda$, $\mu$, $r_{11}$ and $\beta$ are in `given`. Give numbers to four
// significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  arrivalRate: { value: 4, between: [2, 6], step: 0.01 },
  serviceRate: { value: 5, between: [3, 7], step: 0.01 },
  rejoinProbability: { value: 0.3, between: [0.2, 0.5], step: 0.01 },
  willingness: { value: 0.6, between: [0.3, 0.9], step: 0.01 },
});

// %% [markdown]
// **Exercise 1** (2 points). With one waiting place, for how long in all is the node *empty* before
// it deadlocks, on average? Each empty spell lasts $1/\Lambda$ on average, so start by asking how
// many there are.

// %% nbgrader={"grade":false,"grade_id":"time-empty","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const leaving = (1 - given.rejoinProbability) * given.serviceRate;
const timeFull = 1 / (given.rejoinProbability * given.serviceRate);
const timeAlone = (1 + leaving * timeFull) / (given.arrivalRate * given.willingness);
const timeEmpty = (1 + leaving * timeAlone) / given.arrivalRate;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"time-empty-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  timeEmpty,
  (time) => time > 1 / given.arrivalRate,
  "The node may empty more than once.",
);
// BEGIN HIDDEN TESTS
// Starting afresh at each deadlock, the share of time spent empty is the answer divided by ω.
const { arrivalRate: Λ, serviceRate: μ, rejoinProbability: r11, willingness: β } = given;
const restarting = ctmc([
  [-Λ, Λ, 0],
  [(1 - r11) * μ, -(1 - r11) * μ - Λ * β, Λ * β],
  [r11 * μ, (1 - r11) * μ, -μ],
]);
const lifetime = deadlockNode({ ...given, queueCapacity: 1 }).meanTimeToDeadlock();
markValue(timeEmpty, restarting.stationary().at(0) * lifetime, { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Let $\tau_i$ be the mean total time with $i$ present. On its way to deadlock the
// chain steps up from each rung exactly once more than it steps back down to it, so
// $a_i\tau_i = 1 + d\,\tau_{i+1}$, where $d = (1 - r_{11})\mu$. Start at the top, with
// $\tau_2 = 1/(r_{11}\mu)$, and work down to $\tau_0$.

// %% [markdown]
// **Exercise 2** (2 points). With one waiting place, find a formula for the service rate at which
// deadlock comes soonest. Write it as a function of $\Lambda$, $r_{11}$ and $\beta$.

// %% nbgrader={"grade":false,"grade_id":"worst-rate","locked":false,"schema_version":3,"solution":true}
function worstRate(lambda: number, r: number, beta: number): number {
  // BEGIN SOLUTION
  return lambda * Math.sqrt(beta / (1 - r));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"worst-rate-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(() => worstRate(1, 0.5, 0.5), 1, "Write ω as A/μ + B + Cμ, and differentiate.");
// BEGIN HIDDEN TESTS
const bySearch = (arrivalRate: number, rejoinProbability: number, willingness: number) => {
  const node = { arrivalRate, rejoinProbability, willingness, queueCapacity: 1 };
  return minimise(
    (serviceRate) => deadlockNode({ ...node, serviceRate }).meanTimeToDeadlock(),
    0.01,
    500,
  ).x;
};
const nodesToTry: [number, number, number][] = [
  [given.arrivalRate, given.rejoinProbability, given.willingness],
  [40, 0.9, 0.2],
];
markFunction(worstRate, bySearch, nodesToTry, { tolerance: 1e-4 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Adding the three climbs gives
//
// $$\omega = \frac{1}{r_{11}\mu} + \frac{1}{\Lambda} + \frac{1}{r_{11}\Lambda\beta} + \frac{(1 - r_{11})\mu}{r_{11}\Lambda^2\beta}.$$
//
// The derivative is zero where $\mu^2 = \Lambda^2\beta/(1 - r_{11})$. Since $\omega$ is convex,
// that is the minimum.

// %% [markdown]
// **Exercise 3** (3 points). A *busy period* starts when a customer joins the empty node. It ends
// when the node is next empty, or in deadlock. Write a function for the probability that it ends in
// deadlock. As a start, let $h_i$ be that probability from $i$ present, condition on the first
// move, and look at $h_{i+1} - h_i$.

// %% nbgrader={"grade":false,"grade_id":"fatal-busy-period","locked":false,"schema_version":3,"solution":true}
function fatalChance(lambda: number, mu: number, r: number, beta: number, n: number): number {
  // BEGIN SOLUTION
  let [odds, total] = [1, 1];
  for (let i = 1; i <= n + 1; i++) {
    odds *= ((1 - r) * mu) / (i <= n ? (lambda * beta) / i : r * mu);
    total += odds;
  }
  return 1 / total;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"fatal-busy-period-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => fatalChance(1, 2, 0.5, 1, 1),
  1 / 3,
  "With Λ = 1, μ = 2, r₁₁ = 0.5, β = 1 and n = 1, up and down are equally likely at every step.",
);
// BEGIN HIDDEN TESTS
const byChain = (lambda: number, mu: number, r: number, beta: number, n: number) =>
  ctmc<number>({
    start: 1,
    transitions: (i) =>
      i < 1 ? [] : [i <= n ? [i + 1, (lambda * beta) / i] : [-1, r * mu], [i - 1, (1 - r) * mu]],
  })
    .absorptionProbabilities()
    .at(-1);
markFunction(fatalChance, byChain, [
  [3, 4, 0.3, 0.5, 0],
  [2, 1, 0.6, 0.8, 5],
  [given.arrivalRate, given.serviceRate, given.rejoinProbability, given.willingness, 2],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Let $h_i$ be the probability of deadlock before emptying, from $i$ present.
// Conditioning on the first step gives $h_{i+1} - h_i = (d/a_i)(h_i - h_{i-1})$. These differences
// start from $h_1 - h_0 = h_1$ and add up to 1, so
// $1/h_1 = 1 + \sum_{k=1}^{n+1} \prod_{i=1}^{k} d/a_i$.

// %% [markdown]
// **Exercise 4** (3 points). With no waiting places, find the standard deviation of the time to
// deadlock. Think of that time as a random number of rounds, each an idle spell and a service. A
// sum of $N$ independent copies of $X$, with $N$ independent of them, has variance
// $E[N]\operatorname{Var}X + \operatorname{Var}N\,E[X]^2$.

// %% nbgrader={"grade":false,"grade_id":"spread","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const [idle, busy] = [1 / given.arrivalRate, 1 / given.serviceRate];
const rounds = 1 / given.rejoinProbability;
const variance = rounds * (idle ** 2 + busy ** 2) + rounds * (rounds - 1) * (idle + busy) ** 2;
const deviation = Math.sqrt(variance);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"spread-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(deviation, (x) => x > 1 / given.serviceRate, "Both the rounds and their number vary.");
// BEGIN HIDDEN TESTS
const noRoom = deadlockNode({ ...given, queueCapacity: 0 });
const meanSquare = integrate((t) => 2 * t * (1 - noRoom.cdf(t)), 0, 80);
markValue(deviation, Math.sqrt(meanSquare - noRoom.meanTimeToDeadlock() ** 2), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Every service is fatal with probability $r_{11}$, so the number $N$ of rounds is
// geometric, with mean $1/r_{11}$ and variance $(1 - r_{11})/r_{11}^2$. A round $X$ is the sum of
// two independent exponential times. Its mean is $1/\Lambda + 1/\mu$ and its variance is
// $1/\Lambda^2 + 1/\mu^2$.

// %% [markdown]
// **Exercise 5** (3 points). The manager proposes a new rule: a customer who must rejoin keeps the
// server and is served again at once, without going back to the queue. Can the node still deadlock?
// What kind of queue is it now? Up to the moment when the old node would deadlock, do arrivals find
// more customers present than under the old rule, fewer, or the same number?

// %% [markdown] nbgrader={"grade":true,"grade_id":"keep-the-server","locked":false,"points":3,"schema_version":3,"solution":true}
// It cannot deadlock, because a served customer never needs a free place (1 point). Each customer
// now holds the server for a geometric number of exponential services, and such a sum is
// exponential with rate $(1 - r_{11})\mu$. So the node is a single-server queue with that service
// rate, baulking, and room for $n + 1$ (1 point). Its number present moves with the same rates as
// before, less the step to deadlock. Up to the moment when the old node would have deadlocked,
// arrivals see exactly the same numbers; only the order of service has changed (1 point).

// %% [markdown]
// ## References
//
// 1. C. Huang, V. Knight and G. I. Palmer. *Extensions to Markov Models of One Node Deadlocking
//    Queueing Networks: Baulking & Scheduled Vacations*, section 2.
// 2. C. J. Ancker Jr and A. V. Gafarian. Some queuing problems with balking and reneging II.
//    *Operations Research* 11(6), 928–937, 1963. As cited in [1].
// 3. W. K. Grassmann, M. I. Taksar and D. P. Heyman. Regenerative analysis and steady state
//    distributions for Markov chains. *Operations Research*, 1107–1116, 1985. As cited in
//    QuantEcon's `gth_solve`.
