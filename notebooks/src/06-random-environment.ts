// %% [markdown]
// # A queue at a vending machine
//
// A vending machine runs out of cans, and its queue stands still until the van comes. **Does a long
// queue make it more likely that the machine is empty?** It seems that it must, one way or the
// other. In fact the two are exactly independent.
//
// This result comes from a talk by Ruslan Krenzler and Hans Daduna [1], which presents their paper
// [2]. You will learn what a *product form* is and how a few lines prove one, how a queue looks
// when it is watched only at departures, and how far the independence reaches.

// %% tags=["parameters"]
const arrivalRate = 1.5; // λ
const serviceRate = 2; // μ, above λ
const replenishmentRate = 0.5; // ν
const maximumStock = 12; // S, in the section on stock
const seed = 2014;

// %% [markdown]
// The talk gives no numbers, so these are ours. Most figures follow them if you change them, but
// the experiments on independence keep these values. Our comments describe the values above.

// %%
import { determinant, inverse, Matrix } from "ml-matrix";
import { ctmc, dtmc, invertibilityConditions, lossSystem, quasiBirthDeath } from "queuebook";
import { breakEnvironment, bufferEnvironment, maintenanceEnvironment } from "queuebook";
import { Distribution, randomStream, range, stockEnvironment, sum, sweep } from "queuebook";
import type { Environment } from "queuebook";
import { barChart, heatMap, layer, lineChart, panels, pointChart } from "queuebook/plot";
import { stateDiagram, tex } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";

// %% jupyter={"source_hidden":true}
const titles = {
  n: "People, n",
  k: "Cans, k",
  row: "From state 4n + k",
  column: "To state 4n + k",
  overTime: tex`Over time, $\theta$`,
  atDepartures: tex`At departures, $\hat\theta$`,
  time: "Time, t",
  rate: "Replenishment rate, ν",
  environment: "Environment",
  loss: "Lost",
  probability: "Probability, π(n, k)",
  f: "Factor on the arrival rate from three people on, f",
  variance: "Variance of service relative to the exponential, 1/m",
  takenAt: "Can taken at server",
  r: "Reorder point, r",
  penalty: "Cost of a lost customer",
  cost: "Cost per unit of time",
  distance: "Distance from independence",
};
const setting = `λ = ${arrivalRate}, μ = ${serviceRate} and ν = ${replenishmentRate}`;

// %% [markdown]
// ## The machine
//
// Customers arrive as a Poisson process of rate $\lambda$. They are served one at a time, for an
// exponential time of rate $\mu$, and each takes a can. The machine holds three. When only one is
// left an order goes out, and after an exponential time of rate $\nu$ a delivery fills the machine.
// While it is empty, those in the queue wait and newcomers go elsewhere.
//
// A state is a pair $(n, k)$: $n$ people and $k$ cans. Three things can happen to it. `ctmc` builds
// a continuous-time Markov chain from such a list of moves, each given as the next state and its
// rate. A computer needs finitely many states, so we also set a limit, `room`, on the number of
// people. At 99 it is almost never reached.

// %%
type Pair = [number, number];
const room = 99;
const vending = (lambda: number, mu: number, nu: number) =>
  ctmc<Pair>({
    start: [room, 0], // every other state can be reached from this one
    transitions: ([n, k]) => [
      [[n + 1, k], k > 0 && n < room ? lambda : 0], // an arrival
      [[n - 1, k - 1], k > 0 && n > 0 ? mu : 0], // a sale
      [[n, 3], k <= 1 ? nu : 0], // a delivery
    ],
  });

// %% [markdown]
// We build the chain for our parameters and draw its left-hand end. Try to find the three kinds of
// move in the picture.

// %%
const machine = vending(arrivalRate, serviceRate, replenishmentRate);

// %% jupyter={"source_hidden":true}
const symbol = ({ from, to }: { from: Pair; to: Pair }) =>
  to[0] > from[0] ? "λ" : to[0] < from[0] ? "μ" : "ν";
const grid = {
  label: ([n, k]: Pair) => `${n}, ${k}`,
  position: ([n, k]: Pair): Pair => [1.6 * n, 3 - k],
  edgeLabel: symbol,
};
await figure(stateDiagram(machine, { ...grid, include: ([n]) => n <= 3 }), {
  id: "vending-machine",
  caption: "The vending machine's states (people, cans) and transition rates.",
  alt: "A grid with people increasing to the right and cans upwards. Arrivals move right, sales move down and left, and deliveries jump from the two lowest rows to the top.",
});

// %% [markdown]
// The bottom row has no horizontal arrows: with no cans the queue is frozen. Every column but the
// first looks the same.
//
// The *generator* $Q$ of a chain is the matrix with the rate from state $i$ to state $j$ in row $i$
// and column $j$, and a diagonal that makes each row sum to zero. The long-run distribution $\pi$
// solves $\pi Q = 0$, which says that probability flows into each state as fast as it flows out. If
// we list our states column by column, $Q$ falls into $4 \times 4$ blocks that repeat along three
// diagonals:
//
// $$Q = \begin{pmatrix} B_0 & B_1 \\ A_{-1} & A_0 & A_1 \\ & A_{-1} & A_0 & A_1 \\ & & \ddots & \ddots & \ddots \end{pmatrix}.$$
//
// Sales are in $A_{-1}$, deliveries in $A_0$ and arrivals in $A_1$. Here are the first rows.

// %% jupyter={"source_hidden":true}
const index = ([n, k]: Pair) => 4 * n + k;
const events = { λ: "Arrival", μ: "Sale", ν: "Delivery" };
const diagonal = range(0, 15).map((row) => ({ row, column: row, Entry: "Diagonal", text: "•" }));
const moves = machine.transitions().filter(({ from, to }) => from[0] <= 3 && to[0] <= 3);
const entries = moves.map((move) => {
  const text = symbol(move);
  return { row: index(move.from), column: index(move.to), Entry: events[text], text };
});
const rules = [3.5, 7.5, 11.5].flatMap((edge) => [{ x: edge }, { y: edge }]);
const ruled = { x: "column", y: "row", xDomain: [-0.5, 15.5], matrix: true, rules, titles };
await figure(heatMap([...diagonal, ...entries], { ...ruled, value: "Entry", labels: "text" }), {
  id: "generator-blocks",
  caption: "The non-zero entries of Q for up to three people, in blocks by the number of people.",
  alt: "A sixteen by sixteen matrix in which one pattern of four by four blocks repeats down the diagonal, just above it and just below it.",
});

// %% [markdown]
// With room for 99 people $Q$ has 400 rows, too many to solve by hand. The talk's point is that
// with *unlimited* room the problem becomes easier.

// %% [markdown]
// ## The product form
//
// Let us look at the computer's answer first. If people and cans are independent, then $\pi(n, k)$
// is a function of $n$ times a function of $k$. On a logarithmic scale, the curves for different
// $k$ must then be parallel.

// %%
const longRun = machine.stationary();
const joint = sweep({ k: [0, 1, 2], n: range(0, 11) }, ({ n, k }) => ({
  probability: longRun.at([n, k]),
}));

// %%
const byCans = { x: "n", y: "probability", series: "k", points: true, titles };
await figure(lineChart(joint, { ...byCans, yScale: "log" }), {
  id: "product-form",
  caption: `The long-run distribution of the chain with room for 99 people, for ${setting}. The line for three cans is the same as that for two.`,
  alt: "Three parallel straight lines fall with the number of people.",
});

// %% [markdown]
// They are parallel, and straight as well. The talk's result is that
//
// $$\pi(n, k) = \xi(n)\,\theta(k), \qquad \xi(n) = \Big(1 - \frac\lambda\mu\Big)\Big(\frac\lambda\mu\Big)^n, \qquad \theta \propto \Big(\frac\lambda\nu,\ 1,\ \frac{\lambda+\nu}\lambda,\ \frac{\lambda+\nu}\lambda\Big).$$
//
// Such a distribution is said to have *product form*. (The sign $\propto$ means that the four
// numbers are to be divided by their sum.) Look at what is missing from each factor. The queue's
// factor $\xi$ is that of a plain single-server queue and has no $\nu$ in it, as if the van were
// never late. The stock's factor $\theta$ has no $\mu$, as if service took no time.

// %% [markdown]
// ### Why it holds
//
// The reason has nothing to do with cans. Call whatever the server depends on its *environment*,
// and describe it by three things:
//
// - a set of *blocked* states, in which service stops and arrivals are lost. $I_W$ is the identity
//   matrix with zeros in their places, so it keeps only the *working* states;
// - a matrix $R$ of probabilities, by which the environment jumps whenever a service ends;
// - a generator $V$, by which the environment moves of its own accord.
//
// The talk calls such a queue a *loss system*, and also lets the service rate $\mu(n)$ depend on
// the number present. For the vending machine, state 0 is blocked, $R$ takes one can away, and $V$
// delivers. In both matrices the row is the number of cans before and the column is the number
// after. Nobody is served in state 0, so the first row of $R$ is never used.

// %%
const takeOne = [
  [1, 0, 0, 0],
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
];

// %%
function cans(nu: number): Environment {
  const deliver = [
    [-nu, 0, 0, nu],
    [0, -nu, 0, nu],
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ];
  return { blockedStates: [0], afterService: takeOne, environment: deliver };
}

// %% [markdown]
// That is the form in which the library takes an environment. To compute with the three matrices of
// the theory, we hand them to ml-matrix. Its method `mmul` multiplies two matrices, and `mul`
// multiplies a matrix by a number.

// %%
const matrices = ({ blockedStates, afterService, environment }: Environment) => ({
  IW: Matrix.diag(environment.map((_, k) => (blockedStates.includes(k) ? 0 : 1))),
  R: new Matrix(afterService),
  V: new Matrix(environment),
});

// %% [markdown]
// Write $\pi_n$ for the row of probabilities with $n \ge 1$ people. The equation $\pi Q = 0$
// balances what comes in from the levels below and above against what goes out:
//
// $$\lambda\,\pi_{n-1} I_W + \mu(n+1)\,\pi_{n+1} I_W R + \pi_n V = (\lambda + \mu(n))\,\pi_n I_W.$$
//
// On the left are an arrival, a departure, and the environment's own moves, in less out. Remember
// that $\mu(n)$ is the service rate with $n$ present.
//
// Try $\pi_n = \xi(n)\,\theta$, with $\xi$ chosen so that $\xi(n)\,\mu(n) = \xi(n-1)\,\lambda$. The
// first term on the left then cancels the $\mu(n)$ on the right. The second term becomes
// $\lambda\,\xi(n)\,\theta I_W R$. Dividing by $\xi(n)$ leaves an equation in which $n$ no longer
// appears:
//
// $$\theta\,\big(\lambda I_W (R - I) + V\big) = 0.$$
//
// Here $I$ is the identity matrix. At $n = 0$ the two cancelled terms are simply absent. So one
// small equation does the work of infinitely many. It describes the environment alone, with
// services that happen at rate $\lambda$.

// %%
function theta(lambda: number, environment: Environment) {
  const { IW, R, V } = matrices(environment);
  const services = IW.mmul(Matrix.sub(R, Matrix.eye(R.rows)));
  return ctmc(services.mul(lambda).add(V)).stationary();
}

// %% [markdown]
// That matrix is itself a generator, so solving the equation means finding the long-run
// distribution of a small chain. For the vending machine the talk does it by hand. Sales take the
// stock down across each level at rate $\lambda$, and deliveries must take it up across that level
// just as often:
//
// $$\lambda\,\theta(1) = \nu\,\theta(0), \qquad \lambda\,\theta(2) = \lambda\,\theta(3) = \nu\,\big(\theta(0) + \theta(1)\big).$$
//
// Putting $\theta(1) = 1$ gives the four numbers above. They should agree with the large chain.

// %%
const stock = theta(arrivalRate, cans(replenishmentRate));
const compared = sweep({ k: range(0, 3) }, ({ k }) => ({
  "The small equation": stock.at(k),
  "The 400 states": longRun.probabilityOf((state) => state[1] === k),
}));
table(compared, { titles, decimals: 8, caption: `The distribution of the stock, for ${setting}.` });

// %% [markdown]
// They do. The van is slow, so this machine stands empty for 45% of the time and loses that share
// of its customers.
//
// The proof never used the size of the environment, so it holds for any *countable* one, such as a
// stock with no upper limit. It does assume that a long-run distribution exists. For that the
// $\xi(n)$ must have a finite sum, which here means $\lambda < \mu$. Losing customers cannot rescue
// an overloaded server, since the server rests exactly when they are lost.

// %% [markdown]
// ## Putting it to work
//
// The talk opens with three more pictures of environments, and leaves their details to us.
//
// | Example | The environment counts | A service | By itself it | Blocked when |
// |---|---|---|---|---|
// | Breaks | present or away | changes nothing | leaves and returns | away |
// | Finite buffer | packets waiting to be sent on | adds one | sends one | full |
// | Maintenance | services since the last overhaul | adds one | fails, and is mended | being maintained or repaired |
//
// The packets are messages, which the server prepares and a link then sends. An overhaul is a
// planned stop, after a set number of services. Before that the machine may fail, more often as it
// wears, and a repair takes much longer than an overhaul.
//
// The product form turns each question of design into a small one about $\theta$. The share of
// customers lost is simply the probability of a blocked state. The library has these environments
// ready-made, and `lossSystem` solves any of them.

// %%
const breaks = (breakRate: number) => breakEnvironment({ breakRate, returnRate: 0.5 });
const buffer = (size: number) => bufferEnvironment({ size, drainRate: 2 });
const upkeep = { maintenanceRate: 1, repairRate: 0.1, failureRate: (wear: number) => 0.002 * wear };
const wearing = (interval: number) => maintenanceEnvironment({ interval, ...upkeep });

// %% [markdown]
// Each has one number that a manager might choose. `losses` draws the share of customers lost
// against that number.

// %%
function losses(xTitle: string, values: number[], environment: (x: number) => Environment) {
  const rows = sweep({ x: values }, ({ x }) => ({
    loss: lossSystem({ arrivalRate, serviceRate, ...environment(x) }).lossProbability(),
  }));
  const look = { yFormat: "percent", points: true, height: 90, titles } as const;
  return lineChart(rows, { x: "x", y: "loss", xTitle, ...look });
}

// %%
const designs = [
  losses("Rate of taking breaks", range(0, 0.5, 0.05), breaks),
  losses("Size of the buffer", range(1, 12), buffer),
  losses("Services between overhauls", range(2, 30, 2), wearing),
];

// %%
await figure(panels(designs), {
  id: "other-environments",
  caption: `The share of customers lost, with λ = ${arrivalRate}. Breaks end at rate 0.5. The buffer drains at rate 2. Maintenance ends at rate 1 and repair at rate 0.1, and after w services the machine fails at rate 0.002w.`,
  alt: "Three panels. Loss rises with the rate of breaks, falls with the size of the buffer, and has a minimum at a middling interval between overhauls.",
});

// %% [markdown]
// Maintenance is the one with a real choice. Too often, and the machine is always being overhauled;
// too seldom, and it breaks. The best interval is about 14 services, and the floor of the valley is
// flat.
//
// Stock offers a similar choice. The vending machine is the case $r = 1$, $S = 3$ of the $(r, S)$
// *policy*: order when the stock falls to $r$, and fill up to $S$. Say that an item costs 1 to hold
// for a unit of time, that a delivery costs 10, and that a lost customer costs a penalty. An early
// order loses fewer customers, but means more stock and more deliveries.
//
// All three costs come from $\theta$. Deliveries come at rate $\nu$ whenever the stock is at or
// below $r$, and customers are lost at rate $\lambda$ whenever it is 0.

// %%
function cost(penalty: number, r: number): number {
  const policy = stockEnvironment({ reorderPoint: r, maximum: maximumStock, replenishmentRate });
  const held = theta(arrivalRate, policy);
  const deliveries = replenishmentRate * held.probabilityOf((k) => k <= r);
  const lost = arrivalRate * held.at(0);
  return held.mean() + 10 * deliveries + penalty * lost;
}

// %% [markdown]
// We try every reorder point under four penalties, and mark the cheapest for each.

// %%
const policies = { penalty: [10, 20, 30, 40], r: range(0, maximumStock - 1) };
const costs = sweep(policies, ({ penalty, r }) => ({ cost: cost(penalty, r) }));
const cheapest = costs.filter((row) =>
  costs.every((other) => other.penalty !== row.penalty || other.cost >= row.cost),
);

// %%
const byPenalty = { x: "r", y: "cost", series: "penalty", titles };
await figure(layer(lineChart(costs, byPenalty), pointChart(cheapest, byPenalty)), {
  id: "reorder-point",
  caption: `The cost of the (r, S) policy, with each minimum marked. S = ${maximumStock}, λ = ${arrivalRate} and ν = ${replenishmentRate}; holding costs 1 and a delivery 10.`,
  alt: "Four shallow curves. The marked minimum moves to a higher reorder point as a lost customer costs more.",
});

// %% [markdown]
// The dearer a lost customer, the earlier we should order. The queue played no part in this
// decision, and the product form is what allows us to ignore it.

// %% [markdown]
// ## The view at departures
//
// A classical method for queues with general service times is to look only just after each
// departure. What we then see is a chain in discrete time, the *embedded chain*. In a plain queue
// it has the same long-run distribution as the queue itself. Does it here?
//
// The talk names three sequences of moments in a history of the system: $\zeta_1, \zeta_2, \dots$
// when the state changes at all, $\sigma_1, \sigma_2, \dots$ when a customer is admitted, and
// $\tau_1, \tau_2, \dots$ when one departs. These are *stopping times*: when one of them comes, we
// know it without looking into the future. The embedded chain is the state at the $\tau$'s. Here is
// one history, with every $\zeta$ as a step in one of the lines.

// %% jupyter={"source_hidden":true}
const path = machine.path(16, { seed, from: [4, 3] });
const history = path.map(([n, k], i) => ({ time: path.times?.[i], People: n, Cans: k }));
const marked = (sign: number) =>
  history.filter((now, i) => i > 0 && now.People - history[i - 1].People === sign);
const people = layer(
  lineChart(history, { x: "time", y: "People", step: true, height: 110, titles }),
  pointChart(marked(1), { x: "time", y: "People", label: "Admission, σ" }),
  pointChart(marked(-1), { x: "time", y: "People", label: "Departure, τ" }),
);
const held = lineChart(history, {
  x: "time",
  y: "Cans",
  step: true,
  height: 80,
  yTicks: range(0, 3),
  titles,
});
await figure(panels([people, held], { shareX: true }), {
  id: "stopping-times",
  caption: `A history of the vending machine, with admissions and departures marked. ${setting}.`,
  alt: "Two step plots. The number of people moves up at admissions and down at departures. The cans fall at each departure and jump to three at deliveries; while there are none, the people stay level.",
});

// %% [markdown]
// Wherever the lower line is at 0, the upper line stands still.
//
// One step of the embedded chain may hide many events. The diagrams show one way from $(2, 1)$ to
// $(3, 2)$, and one from $(0, 1)$ to $(3, 2)$, which are the two steps that the talk illustrates.

// %% jupyter={"source_hidden":true}
function route(title: string, people: number[], stocks: number[]) {
  const states = people.map((n, i): Pair => [n, stocks[i]]);
  const transitions = () => states.slice(1).map((to, i) => ({ from: states[i], to, rate: 1 }));
  const position = (state: Pair): Pair => [states.map(index).indexOf(index(state)), 0];
  const drawing = { ...grid, title, position, absorbing: () => false };
  return stateDiagram({ states, transitions }, drawing);
}
const routes = [
  route("Two arrivals during a service", [2, 3, 3, 4, 3], [1, 1, 3, 3, 2]),
  route("A first arrival, then three more", [0, 0, 1, 2, 3, 4, 3], [1, 3, 3, 3, 3, 3, 2]),
];
await figure(panels(routes), {
  id: "embedded-steps",
  caption:
    "Two single steps of the embedded chain, each shown as one of the sequences of events that can make it. States are (people, cans).",
  alt: "Two rows of states joined by arrows for arrivals and a delivery, each ending with one sale.",
});

// %% [markdown]
// Each step has the same parts. If the system is empty, we wait for an admission. Then some number
// of customers arrive during a service. Then the departure moves the environment by $R$. We need a
// matrix for each part.
//
// Suppose that an event happens at rate $a$, but only while the environment is working. Starting
// from state $k$, let $T_{km}$ be the mean time spent in state $m$ before the event. Every stay in
// $m$ begins once and ends once, and a mean time multiplied by a rate is a mean number of jumps. A
// stay ends with the event, or with a move, whose total rate is $-V_{mm}$. It begins with a move
// from another state or, if $m = k$, with the start itself; $I_{km}$ is 1 in that case and
// otherwise 0. For a working state $m$, equating the endings and the beginnings gives
//
// $$T_{km}\,(a - V_{mm}) = \sum_{j \ne m} T_{kj}V_{jm} + I_{km},$$
//
// and for a blocked state the same holds without $a$. In matrix form this is $T(aI_W - V) = I$. The
// event then finds the environment in state $m$ with the probability in row $k$ of $a\,T I_W$. For
// the first admission $a = \lambda$. The talk calls that matrix $W$, not to be confused with the
// subscript for "working":
//
// $$W = \lambda\,(\lambda I_W - V)^{-1} I_W.$$

// %%
/** T I_W, for an event of this rate. */
function until(rate: number, environment: Environment): Matrix {
  const { IW, V } = matrices(environment);
  return inverse(Matrix.mul(IW, rate).sub(V)).mmul(IW);
}
const W = (lambda: number, environment: Environment) => until(lambda, environment).mul(lambda);

// %% [markdown]
// Here is $W$ for the vending machine. Its row is the number of cans when the last customer left,
// and its column is the number when the next one joins.

// %%
W(arrivalRate, cans(replenishmentRate));

// %% [markdown]
// The first row says that an empty machine is full again by the time anyone joins. The second says
// that a last can is usually still the last, unless the van wins the race. With two cans or three,
// nothing can change while nobody is there.
//
// The same idea covers a service. We need this part only to draw the whole chain, so you may pass
// quickly over it. With $i$ people present, the next event is an arrival or the departure, so
// $a = \lambda + \mu(i)$. Let $N_i = \big((\lambda + \mu(i)) I_W - V\big)^{-1} I_W$. Then
// $\lambda N_i$ is the matrix for "an arrival comes first", and $\mu(i) N_i$ for "the departure
// comes first". Exactly $j$ arrivals and then the departure is their product:
//
// $$U^{(i,j)} = \lambda N_i \cdot \lambda N_{i+1} \cdots \lambda N_{i+j-1} \cdot \mu(i+j) N_{i+j}.$$
//
// A step from $i \ge 1$ people uses the blocks $U^{(i,j)}R$, and a step from none uses
// $W U^{(1,j)} R$. The library puts them together into the transition matrix $P$. It can go down by
// at most one person, and up by any number.

// %%
const system = lossSystem({ arrivalRate, serviceRate, ...cans(replenishmentRate) });
const P = system.embeddedChain().transitionMatrix(30);
const corner = sweep({ row: range(0, 15), column: range(0, 15) }, (p) => ({
  Probability: P[p.row][p.column],
}));

// %%
const possible = corner.filter((cell) => cell.Probability > 0);
await figure(heatMap(possible, { ...ruled, value: "Probability", valueScale: "log" }), {
  id: "embedded-matrix",
  caption: `The first blocks of the embedded chain's matrix P, for ${setting}. Blank entries are 0.`,
  alt: "A matrix of four by four blocks, empty below the first subdiagonal of blocks, with entries that shrink to the right. Every fourth column is blank.",
});

// %% [markdown]
// Compare this with the picture of $Q$. There, only neighbouring blocks were filled. Here each row
// goes on to the right, with ever smaller probabilities, since a long service can let in any number
// of people. Every fourth column is blank, because a departure never leaves three cans.
//
// The talk's second result is that this chain has a product form too,
// $\hat\pi(n, k) = \xi(n)\,\hat\theta(k)$. The queue's factor is the same as before. The
// environment's factor is new, and solves $\hat\theta\,WR = \hat\theta$. We quote this, but it is
// what we should expect. The environment behaves as if each service took no time, and then a step
// is an admission, $W$, followed at once by a departure, $R$. So $WR$ is the transition matrix of a
// small chain in discrete time, which `dtmc` solves.

// %%
function thetaHat(lambda: number, environment: Environment) {
  const step = W(lambda, environment).mmul(matrices(environment).R);
  return dtmc(step.abs()).stationary(); // the inverse can round a 0 to just below it
}

// %% [markdown]
// We set the two distributions of the stock side by side. Where the figure has a slider, use it to
// speed up the van.

// %%
const views = sweep({ rate: [0.1, 0.2, 0.5, 1, 2, 5, 10], k: range(0, 3) }, ({ rate, k }) => ({
  overTime: theta(arrivalRate, cans(rate)).at(k),
  atDepartures: thetaHat(arrivalRate, cans(rate)).at(k),
}));

// %%
const bars = { x: "k", y: ["overTime", "atDepartures"], yTitle: "Probability", titles };
await figure(barChart(views, { ...bars, slider: { field: "rate", value: 0.5 } }), {
  id: "two-views",
  caption: `The stock over time and just after departures, with λ = ${arrivalRate} and ν = 0.5. Neither depends on μ.`,
  alt: "Paired bars for 0 to 3 cans. The bar at departures is absent for 3 cans, and for the others has the shape of the time distribution shifted down by one.",
});

// %% [markdown]
// The two views differ, for two reasons. Nobody departs while the machine is empty, so a long wait
// for the van counts only once at departures. And everyone who departs has just taken a can, so
// nobody leaves three behind. Delete the blocked states and apply $R$, and one distribution becomes
// the other. To go back, start from each departure and add up the mean times $T$ in each state
// until the next admission:
//
// $$\hat\theta \propto \theta\,I_W R, \qquad \theta \propto \hat\theta\,\Big(I_W - \frac1\lambda V\Big)^{-1}.$$

// %% [markdown]
// ### Does the inverse exist?
//
// All of this inverts $M = I_W - V/\lambda$. A standard test says that a matrix is invertible if in
// every row the diagonal entry outweighs all the others together. That is true of the working rows
// of $M$, but in a blocked row the two are only equal. A second standard test allows equal rows,
// provided that the matrix is *irreducible*: every state leads to every other. But $V$ need not do
// that, since it never takes a can away. The talk combines the two tests and extends them.
//
// **Theorem.** Let the rows of a finite matrix $M$ split into a non-empty set $K_W$, where
// $|M_{kk}| > \sum_{m \ne k} |M_{km}|$, and a set $K_B$, where the two sides are equal. Suppose
// that every non-empty subset of $K_B$ has a non-zero entry leading out of it. Then $M$ is
// invertible.
//
// An entry *leads out* of a set if its row is in the set and its column is not. For a queue this
// *flow condition* says that no set of blocked states is a trap, which makes sense: in a trap the
// mean time $T$ would be infinite. `invertibilityConditions` applies the theorem, and explains its
// verdict. First comes the vending machine.

// %%
const { IW, V } = matrices(cans(replenishmentRate));
markdown(invertibilityConditions(Matrix.div(V, -arrivalRate).add(IW)).explanation);

// %% [markdown]
// Now take the matrix $M$ of a machine whose order goes astray. States 0 and 1 work, and state 1
// leads to state 2. States 2 and 3 are blocked: they are two offices that pass the order to each
// other for ever. The theorem should find that trap.

// %%
const lostOrder = [
  [1, 0, 0, 0],
  [0, 2, -1, 0],
  [0, 0, 2, -2],
  [0, 0, -3, 3],
];
markdown(invertibilityConditions(lostOrder).explanation);

// %% [markdown]
// ## How far does independence reach?
//
// The talk ends with open questions. Why is there no product form if the arrival rate varies? Must
// service be exponential? What about networks, boundaries and starting points? The authors' paper
// [2] goes further than the talk. Its abstract announces a necessary and sufficient condition for
// the product form, a study of finite waiting rooms, and a counterexample with constant service
// times. What follows are our own experiments, and we claim no novelty for them.
//
// We need a way to measure dependence. Take a joint distribution, and also the product of the
// distributions of its parts. Their *total variation distance* is the most by which they disagree
// on the probability of any event. It is zero exactly when the parts are independent. To compute
// it, add up the amounts by which the joint probabilities exceed the products.

// %%
function dependence(joint: Distribution<number[]>): number {
  const parts = joint.states[0].map((_, i) => joint.marginal((state) => state[i]));
  const product = (state: number[]) => parts.reduce((p, part, i) => p * part.at(state[i]), 1);
  const excess = sum(joint.states, (state) => Math.max(0, joint.at(state) - product(state)));
  return Number(excess.toFixed(8));
}

// %% [markdown]
// We also need the chain of a queue in any environment, with two extras. The arrival rate may
// depend on $n$. And a service may consist of several exponential *stages*, one after another,
// which makes its length more regular. A state is now the number of people, the environment, and
// the number of stages done. The moves are the environment's own and, unless it is blocked, an
// arrival, the end of a stage, or the end of the last stage.

// %%
type Move = [number[], number];
type Queue = { arrive: (n: number) => number; serve: (n: number) => number; stages: number };
const usual: Queue = { arrive: () => 1.5, serve: () => 2, stages: 1 };

// %%
function movesFrom([n, k, done]: number[], around: Environment, queue: Queue): Move[] {
  const own = around.environment[k].map((v, m): Move => [[n, m, done], m === k ? 0 : v]);
  if (around.blockedStates.includes(k)) return own;
  const arrival: Move = [[n + 1, k, done], n < room ? queue.arrive(n) : 0];
  const pace = n > 0 ? queue.stages * queue.serve(n) : 0;
  if (done + 1 < queue.stages) return [...own, arrival, [[n, k, done + 1], pace]];
  return [
    ...own,
    arrival,
    ...around.afterService[k].map((p, m): Move => [[n - 1, m, 0], p * pace]),
  ];
}

// %% [markdown]
// `jointIn` solves that chain, with any change to the usual queue, and keeps the part that we care
// about: the people and the environment. We try it on the vending machine, and on the server who
// takes breaks.

// %%
function jointIn(around: Environment, change: Partial<Queue>) {
  const transitions = (state: number[]) => movesFrom(state, around, { ...usual, ...change });
  const all = ctmc({ start: [0, 0, 0], transitions }).stationary();
  return all.marginal(([n, k]) => [n, k]);
}

// %%
const places: Record<string, Environment> = {
  "Vending machine": cans(0.5),
  "Server with breaks": breaks(0.1),
};
const fixed = "λ = 1.5, μ = 2 and ν = 0.5; breaks start at rate 0.1 and end at rate 0.5";

// %% [markdown]
// ### An arrival rate that depends on the queue
//
// Let the arrival rate be multiplied by $f$ once three people are present. Below 1 the queue puts
// people off, and above 1 it attracts them. At $f = 0$ the waiting room is simply finite, which is
// a *boundary*.

// %%
const byFactor = sweep({ environment: Object.keys(places), f: range(0, 1.2, 0.1) }, (p) => {
  const arrive = (n: number) => (n < 3 ? 1.5 : 1.5 * p.f);
  return { distance: dependence(jointIn(places[p.environment], { arrive })) };
});

// %%
const distances = { y: "distance", series: "environment", points: true, titles };
await figure(lineChart(byFactor, { ...distances, x: "f" }), {
  id: "dependent-arrivals",
  caption: `Total variation distance from independence when the arrival rate depends on the queue. ${fixed}.`,
  alt: "For the vending machine the distance falls to zero at f = 1 and rises again. For the server with breaks it is zero throughout.",
});

// %% [markdown]
// For the vending machine only $f = 1$ gives a product, yet the server with breaks does not care.
// The proof explains both. With a varying rate, the small equation becomes
// $\theta\,\big(\lambda(n)\,I_W(R - I) + V\big) = 0$, and one $\theta$ must solve it for every $n$.
// If $\lambda(n)$ takes two values, subtracting shows that $\theta I_W(R - I) = 0$ and
// $\theta V = 0$ separately. So one distribution must be left unchanged both by services and by the
// environment's own moves. With breaks, services change nothing and this is easy. With cans,
// deliveries alone would fill the machine and sales alone would empty it.

// %% [markdown]
// ### Service that is not exponential
//
// With $m$ stages the variance of a service is $1/m$ of the exponential one. Read the next picture
// from right to left: exponential service is at 1, and constant service would be at 0.

// %%
const byStages = sweep({ environment: Object.keys(places), stages: [1, 2, 3, 5, 8, 16] }, (p) => ({
  variance: 1 / p.stages,
  distance: dependence(jointIn(places[p.environment], { stages: p.stages })),
}));

// %%
await figure(lineChart(byStages, { ...distances, x: "variance" }), {
  id: "erlang-service",
  caption: `Distance from independence with service in m = 1 to 16 stages. ${fixed}.`,
  alt: "For the vending machine the distance grows steadily from zero as service becomes more regular. For the server with breaks it is zero throughout.",
});

// %% [markdown]
// For the vending machine exponential service does matter, though the dependence stays small.
// Breaks are again immune. If we count time only while the server is present, the queue is an
// ordinary one, and breaks strike at random moments that are independent of it. A break therefore
// freezes a typical state, whatever the distribution of service.

// %% [markdown]
// ### Starting points, and networks
//
// The talk only names "starting points" as a related problem. One reading is to ask what happens
// before the long run. The machine that opens full, with nobody waiting, is not in product form:
// early on, a missing can tells us that somebody has come. We compare it with a full machine whose
// queue already has the distribution $\xi$.

// %%
const small = vending(1.5, 2, 0.5);
const chances = small.states.map(([n, k]) => (k === 3 ? 0.25 * 0.75 ** n : 0));
const settled = new Distribution(small.states, chances);
const early = sweep({ time: [0.5, 2, 10, 50, 250] }, ({ time }) => ({
  "From no people": dependence(small.transient(time, [0, 3]) as Distribution<number[]>),
  "From ξ": dependence(small.transient(time, settled) as Distribution<number[]>),
}));
const opening = "The distance from independence, from three cans. λ = 1.5, μ = 2 and ν = 0.5.";
table(early, { titles, decimals: 4, caption: opening });

// %% [markdown]
// The dependence fades as the start is forgotten, and it comes from the start of the *queue*. If
// the queue starts with the distribution $\xi$, the terms in our proof cancel at every moment. The
// two are then independent at all times, whatever the first stock.
//
// Finally, let customers pass through two servers in turn, of rates 3 and 4, and let an empty
// machine stop both. The can may be taken at either server. We measure how far the two queues and
// the stock are from being three independent things.

// %%
const tandem = (takenAt: number) =>
  ctmc<number[]>({
    start: [0, 0, 3],
    transitions: ([first, second, k]) => [
      [[first + 1, second, k], k > 0 && first + second < 32 ? 1.5 : 0],
      [[first - 1, second + 1, takenAt === 1 ? k - 1 : k], k > 0 && first > 0 ? 3 : 0],
      [[first, second - 1, takenAt === 2 ? k - 1 : k], k > 0 && second > 0 ? 4 : 0],
      [[first, second, 3], k <= 1 ? 0.5 : 0],
    ],
  });

// %%
const inTandem = sweep({ takenAt: [1, 2] }, ({ takenAt }) => ({
  distance: dependence(tandem(takenAt).stationary()),
}));
table(inTandem, { titles, decimals: 6 });

// %% [markdown]
// The product form survives if the can is taken on leaving the network. If it is taken at the first
// server, whoever takes the last can is then stuck at the second. So an empty machine tells us that
// the second queue is not empty.

// %% [markdown]
// ## The answer
//
// No: in the long run a long queue says nothing at all about the stock. An empty machine stops
// arrivals and services together, so it only pauses the queue. That independence is exact but
// delicate. It can be lost if the arrival rate depends on the queue, if the room is finite, or if
// service is not exponential.

// %% [markdown]
// ## Appendix: the source, claim by claim
//
// Here we test what the talk states, with $\lambda = 1.5$, $\mu = 2$ and $\nu = 0.5$. We worked
// from text extracted from the slides, without the pictures, so our drawings follow only their
// captions. We take the $\tau$'s to be the departures, and $W$ to start from an empty system. Our
// copy writes both a little differently, but the results need this reading. For the general
// theorems we also use an untidy environment with no story, and a server who speeds up as the queue
// grows.

// %% jupyter={"source_hidden":true}
const untidy: Environment = {
  blockedStates: [2],
  afterService: [
    [0.2, 0.5, 0.3],
    [0.6, 0, 0.4],
    [0, 0, 1],
  ],
  environment: [
    [-1.1, 0.4, 0.7],
    [2, -2.3, 0.3],
    [0.5, 0.9, -1.4],
  ],
};
const hurrying = (n: number) => 0.8 * Math.min(n, 4);
const scaled = (weights: number[]) => weights.map((weight) => weight / sum(weights));
const times = (row: readonly number[], matrix: Matrix) => new Matrix([row]).mmul(matrix).getRow(0);
const closely = { tolerance: { absolute: 1e-10 } };
const brute = small.stationary();
const example = lossSystem({ arrivalRate: 1.5, serviceRate: 2, ...cans(0.5) });
const stated = scaled([1.5 / 0.5, 1, 2 / 1.5, 2 / 1.5]);
const pairs = range(0, 11).flatMap((n) => range(0, 3).map((k): Pair => [n, k]));

// %% [markdown]
// ### Over time
//
// For a check with no limit on the room we use the *matrix-geometric* method, which solves any
// chain with repeating blocks and knows nothing of product forms.

// %% jupyter={"source_hidden":true}
const ordered = range(0, 11).map((i) => small.states.findIndex((state) => index(state) === i));
const Q = new Matrix(small.toMatrix()).selection(ordered, ordered);
const block = (n: number, m: number) => Q.subMatrix(4 * n, 4 * n + 3, 4 * m, 4 * m + 3);
const unlimited = quasiBirthDeath({
  boundary: [{ local: block(0, 0), up: block(0, 1) }],
  repeating: { down: block(1, 0), local: block(1, 1), up: block(1, 2) },
});
claim({
  id: "product-form",
  where: "Product form; θ-solution",
  statement: "For the vending machine π(n, k) = ξ(n)θ(k), with the given ξ and θ.",
  stated: pairs.map(([n, k]) => 0.25 * 0.75 ** n * stated[k]),
  impliedBy: "that formula",
  computed: pairs.map((pair) => brute.at(pair)),
  secondMethod: pairs.map(([n, k]) => unlimited.level(n)[k]),
  methods: ["our 400-state chain", "the matrix-geometric method"],
});
const xi = scaled(
  range(0, 99).map((n) => range(1, n).reduce((p, i) => (p * 1.5) / hurrying(i), 1)),
);
const environments = [untidy, breaks(0.1), buffer(4), wearing(6)];
claim({
  id: "general-product-form",
  where: "Loss system: solution",
  statement: "Every ergodic loss system has the product form, with θ from the corrected equation.",
  stated: environments.flatMap((each) => theta(1.5, each).probabilities.map((p) => xi[3] * p)),
  impliedBy: "that formula",
  computed: environments.flatMap((each) => {
    const both = jointIn(each, { serve: hurrying });
    return each.environment.map((_, k) => both.at([3, k]));
  }),
  methods: ["our general chain"],
  evidence:
    "The values are for three people, in the untidy environment and with breaks, a buffer and maintenance.",
});

// %% [markdown]
// The slides first give the equation for $\theta$ with $\lambda$ outside the bracket. The authors
// correct this themselves on their last slide, and their worked example uses the right equation.

// %% jupyter={"source_hidden":true}
const vend = matrices(cans(0.5));
claim({
  id: "theta-equation",
  kind: "misprint",
  where: "Loss system: solution",
  statement: "θ solves θλ(I_W(R − I) + V) = 0.",
  stated: theta(1, cans(0.5)).probabilities,
  impliedBy: "that equation",
  computed: theta(1.5, cans(0.5)).probabilities,
  secondMethod: range(0, 3).map((k) => sum(range(0, 150).map((n) => unlimited.level(n)[k]))),
  methods: ["the corrected equation", "the matrix-geometric method"],
  correction: "θ(λI_W(R − I) + V) = 0, as the authors' own note says.",
});

// %% [markdown]
// ### At departures
//
// An independent way to the distribution at departures is to weight each departure in the chain
// over time by how often it happens.

// %% jupyter={"source_hidden":true}
const sales = small.transitions().filter(({ from, to }) => to[0] < from[0]);
const flows = (holds: (state: Pair) => boolean) =>
  sum(
    sales.filter(({ to }) => holds(to)),
    ({ from, rate }) => brute.at(from) * rate,
  );
const seen = range(0, 3).map((k) => flows((state) => state[1] === k) / flows(() => true));
const embedded = dtmc(example.embeddedChain().transitionMatrix(100)).stationary();
const implied = { impliedBy: "its formulas", ...closely };
const byFlows = { computed: seen, methods: ["flows in our 400-state chain"], ...implied };
claim({
  id: "embedded-product-form",
  where: "Results",
  statement: "The embedded chain has the product form, with θ̂WR = θ̂.",
  stated: pairs.map(([n, k]) => 0.25 * 0.75 ** n * thetaHat(1.5, cans(0.5)).at(k)),
  computed: pairs.map((pair) => flows((state) => index(state) === index(pair)) / flows(() => true)),
  secondMethod: pairs.map((pair) => embedded.at(index(pair))),
  methods: ["flows in our 400-state chain", "the matrix P of lossSystem"],
  ...implied,
});
const dwell = inverse(Matrix.div(vend.V, -1.5).add(vend.IW));
claim({
  ...byFlows,
  id: "to-departures",
  where: "Comparison",
  statement: "θ̂ is θI_W R, normalised.",
  stated: scaled(times(stated, vend.IW.mmul(vend.R))),
});
claim({
  ...byFlows,
  id: "from-departures",
  where: "Comparison",
  statement: "θ is θ̂(I_W − V/λ)⁻¹, normalised.",
  stated,
  computed: scaled(times(seen, dwell)),
});

// %% [markdown]
// Two formulas lack a factor in our copy of the slides. Each factor would stand at the end of a
// long line, so the slip may be the extraction's, and no result depends on either. The slide of
// comparisons repeats the equation for $\hat\theta$ without $I_W R$. And the recursion for $U$
// lacks its last $I_W$, which does no harm for the vending machine, but would for a server who
// takes breaks.

// %% jupyter={"source_hidden":true}
const unchanged = (law: readonly number[]) =>
  scaled(times(law, dwell)).every((p, k) => Math.abs(p - law[k]) < 1e-9);
claim({
  id: "comparison-table",
  kind: "misprint",
  where: "Comparison",
  statement: "θ̂ is proportional to θ̂(I_W − V/λ)⁻¹.",
  stated: true,
  computed: unchanged(seen),
  secondMethod: unchanged(example.environmentAtDepartures().probabilities),
  methods: ["flows in our 400-state chain", "lossSystem"],
  correction: "The equation needs the factor I_W R, as on the slide of results.",
});
const away = matrices(breaks(0.1));
const N = until(1.5 + 2, breaks(0.1));
const firstDeparture = ctmc<number[]>({
  start: [0, 0, 0], // arrivals so far, the environment, and whether the service has ended
  transitions: ([n, k, ended]) =>
    ended || n > 1
      ? []
      : [
          [[n, 1 - k, 0], k ? 0.5 : 0.1],
          [[n + 1, k, 0], k ? 0 : 1.5],
          [[n, k, 1], k ? 0 : 2],
        ],
}).absorptionProbabilities();
claim({
  id: "u-recursion",
  kind: "misprint",
  where: "Embedded chain",
  statement: "Each U is the one before, times λ and the inverse of (λ + μ)I_W − V.",
  stated: Matrix.mul(N, 2 * 1.5)
    .mmul(inverse(Matrix.mul(away.IW, 3.5).sub(away.V)))
    .getRow(0),
  computed: Matrix.mul(N, 1.5).mmul(Matrix.mul(N, 2)).getRow(0),
  secondMethod: [0, 1].map((k) => firstDeparture.at([1, k, 1])),
  methods: ["our product of matrices", "an absorbing chain"],
  evidence: "The values are the first row of U for one arrival, for a server who takes breaks.",
  correction: "The recursion needs a final factor I_W.",
  ...implied,
});

// %% [markdown]
// ### The theorem on inverses
//
// A theorem about all matrices deserves a thousand of them. We draw sparse $5 \times 5$ matrices of
// small whole numbers, make each row balanced or dominant, and compare the theorem's verdict with
// the determinant.

// %% jupyter={"source_hidden":true}
const stream = randomStream(seed);
const pick = (choices: number[]) => choices[Math.floor(stream.next() * choices.length)];
const trials = range(1, 1000).map(() =>
  range(0, 4).map((k) => {
    const row = range(0, 4).map((m) =>
      pick(m === k ? [0, 0, 0, 1] : [0, 0, 0, 0, 0, 1, -1, 2, -2]),
    );
    return row.map((x, m) => (m === k ? pick([1, -1]) * sum(row.map(Math.abs)) : x));
  }),
);
const invertible = (rows: number[][]) => Math.abs(determinant(rows)) > 0.5;
const [meeting, others] = [true, false].map((holds) =>
  trials.filter((rows) => invertibilityConditions(rows).holds === holds),
);
claim({
  id: "invertibility",
  where: "Theorem",
  statement: "Conditions (1) to (3) make a matrix invertible.",
  stated: true,
  computed: meeting.map(invertible),
  methods: ["determinants of random matrices"],
  evidence: `Of the ${others.length} that do not meet them, ${others.filter((rows) => !invertible(rows)).length} are singular.`,
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A kiosk has one server. Customers arrive at rate $\lambda$ and are served at rate $\mu$, and each
// takes one item as the service ends. While the stock is at or below $r$ an order is outstanding,
// and it arrives at rate $\nu$. With no stock, service stops and arrivals are lost.
//
// In the long run the number of people and the stock are independent. The number of people has the
// distribution of the M/M/1 queue, whose mean is $\lambda/(\mu - \lambda)$. The stock has the
// distribution $\theta$ that it would have if every customer took an item at the moment of arrival.
//
// Your $\lambda$, $\mu$ and $\nu$ are `given.arrivalRate`, `given.serviceRate` and
// `given.replenishmentRate`. Give numbers to four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  arrivalRate: { value: 2, between: [1.5, 2.5], step: 0.01 },
  serviceRate: { value: 3.5, between: [3, 4], step: 0.01 },
  replenishmentRate: { value: 0.7, between: [0.4, 1.2], step: 0.01 },
});

// %% [markdown]
// **Exercise 1** (3 points). Let $r = 1$, and let a delivery always bring exactly three items,
// however many are left. Find $\theta$, as a list of the probabilities of 0 to 4 items.

// %% nbgrader={"grade":false,"grade_id":"fixed-quantity","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const ratio = given.replenishmentRate / given.arrivalRate;
const weights = [1, ratio, ratio * (1 + ratio), ratio * (1 + ratio), ratio * ratio];
const fixedQuantity = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"fixed-quantity-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  fixedQuantity,
  (list) => list.length === 5 && Math.abs(list.reduce((a, b) => a + b) - 1) < 2e-3,
  "Give five probabilities that sum to 1.",
);
// BEGIN HIDDEN TESTS
const kiosk = (deliver: (k: number) => number, spoil: number) =>
  ctmc<number[]>({
    start: [0, 0],
    transitions: ([n, k]) => [
      [[n + 1, k], k > 0 && n < 120 ? given.arrivalRate : 0],
      [[n - 1, k - 1], k > 0 && n > 0 ? given.serviceRate : 0],
      [[n, k - 1], k * spoil],
      [[n, deliver(k)], k <= 1 ? given.replenishmentRate : 0],
    ],
  }).stationary();
const threeAtATime = kiosk((k) => k + 3, 0);
markValue(
  fixedQuantity,
  [0, 1, 2, 3, 4].map((items) => threeAtATime.probabilityOf(([, k]) => k === items)),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Between the levels $k$ and $k + 1$ the flow down is $\lambda\,\theta(k+1)$. The flow
// up is $\nu$ times the probability of the states whose delivery crosses that line: state 0 for
// $k = 0$, states 0 and 1 for $k = 1$ and 2, and state 1 for $k = 3$. Solve upwards from
// $\theta(0)$, and normalise.

// %% [markdown]
// **Exercise 2** (3 points). Now $r = 1$ and a delivery fills the stock to 3, but items spoil: each
// is thrown away at rate 0.2. Find the mean time that an admitted customer spends at the kiosk,
// including any wait for a delivery.

// %% nbgrader={"grade":false,"grade_id":"spoiling","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const falls = (k: number) => given.arrivalRate + 0.2 * k;
const one = given.replenishmentRate / falls(1);
const upwards = given.replenishmentRate * (1 + one);
const inStock = 1 - 1 / (1 + one + upwards / falls(2) + upwards / falls(3));
const timeSpent = 1 / ((given.serviceRate - given.arrivalRate) * inStock);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"spoiling-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  timeSpent,
  (time) => time > 1 / (given.serviceRate - given.arrivalRate),
  "Find θ, and then use Little's law with the rate of those who get in.",
);
// BEGIN HIDDEN TESTS
const spoiling = kiosk(() => 3, 0.2);
markValue(
  timeSpent,
  spoiling.mean(([n]) => n) / (given.arrivalRate * spoiling.probabilityOf(([, k]) => k > 0)),
  { tolerance: 1e-3 },
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Spoiling is a move of the environment by itself, so the product form holds, with the
// stock falling at rate $\lambda + 0.2k$. The mean number of people is $\lambda/(\mu - \lambda)$,
// but they enter only at rate $\lambda(1 - \theta(0))$. By Little's law each stays for
// $1/[(\mu - \lambda)(1 - \theta(0))]$. The queue is no longer than usual, and yet it is slower.

// %% [markdown]
// **Exercise 3** (2 points). Nothing spoils, and a delivery fills the stock to some level above
// $r$. In the long run, what share of the deliveries find the kiosk out of stock? Write it as a
// function.

// %% nbgrader={"grade":false,"grade_id":"found-empty","locked":false,"schema_version":3,"solution":true}
function foundEmpty(lambda: number, nu: number, r: number): number {
  // BEGIN SOLUTION
  return (lambda / (lambda + nu)) ** r;
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"found-empty-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  () => foundEmpty(1, 1, 2),
  0.25,
  "After the order, demand and the delivery race for each remaining item.",
);
// BEGIN HIDDEN TESTS
function byStock(arrivalRate: number, replenishmentRate: number, reorderPoint: number): number {
  const items = stockEnvironment({ reorderPoint, maximum: reorderPoint + 3, replenishmentRate });
  const shop = lossSystem({ arrivalRate, serviceRate: 2 * arrivalRate, ...items });
  const held = shop.environmentDistribution();
  return held.at(0) / held.probabilityOf((k) => k <= reorderPoint);
}
markFunction(foundEmpty, byStock, [
  [given.arrivalRate, given.replenishmentRate, 3],
  [1, 4, 0],
  [5, 1, 6],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* An order goes out with $r$ items left. The stock is gone at the delivery if demand
// wins $r$ races in a row, each with probability $\lambda/(\lambda + \nu)$.

// %% [markdown]
// **Exercise 4** (2 points). Let $r = 1$, and let a delivery fill the stock to $S \ge 2$. What share
// of the customers who are served take the last item? Write it as a function.

// %% nbgrader={"grade":false,"grade_id":"last-item","locked":false,"schema_version":3,"solution":true}
function takeTheLast(lambda: number, nu: number, S: number): number {
  // BEGIN SOLUTION
  const runsOut = lambda / (lambda + nu);
  return runsOut / (S - 1 + runsOut);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"last-item-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(() => takeTheLast(1, 1, 2), 1 / 3, "Count the sales from one delivery to the next.");
// BEGIN HIDDEN TESTS
function byDepartures(arrivalRate: number, replenishmentRate: number, maximum: number): number {
  const items = stockEnvironment({ reorderPoint: 1, maximum, replenishmentRate });
  return lossSystem({ arrivalRate, serviceRate: 2 * arrivalRate, ...items })
    .environmentAtDepartures()
    .at(0);
}
markFunction(takeTheLast, byDepartures, [
  [given.arrivalRate, given.replenishmentRate, 7],
  [1, 4, 3],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Between two deliveries $S - 1$ items are always sold. The last one is sold too with
// probability $p = \lambda/(\lambda + \nu)$, so the share is $p/(S - 1 + p)$.

// %% [markdown]
// **Exercise 5** (2 points). The owner changes the rules: customers who find no stock now join the
// queue and wait. Would you still expect the queue and the stock to be independent? Explain.

// %% [markdown] nbgrader={"grade":true,"grade_id":"why-independent","locked":false,"points":2,"schema_version":3,"solution":true}
// No. The queue now grows while the kiosk is empty and cannot shrink, so a long queue is evidence
// of no stock or of a recent delivery (1 point). In the balance equations the arrival terms lose
// their factor $I_W$, and no longer cancel against the services. Stability changes too: the kiosk
// must now serve everyone, using only the time in which it has stock (1 point).

// %% [markdown]
// ## References
//
// 1. R. Krenzler and H. Daduna. *Queueing systems in a random environment with applications.* Talk
//    at the 11th German Probability and Statistics Days, with a correction of 23 March 2014.
// 2. R. Krenzler and H. Daduna. *Loss systems in a random environment.* December 2013.
//    <https://arxiv.org/abs/1312.0539>. We have read its abstract only.
