// %% [markdown]
// # Bernoulli queues: a car wash and a help desk
//
// **How long will you wait at the car wash, and what should its owner do about it?** If we cut time
// into short frames, in each of which at most one car arrives and at most one leaves, the queue
// becomes a Markov chain simple enough to solve by hand.
//
// The model and its two examples come from lectures by Yulia R. Gel [1]. The lectures also pose
// five questions about performance and four about management, and list the ways in which real
// queues differ. We answer all nine questions, and then measure what each of those differences does
// to waiting. You will learn to solve balance equations, to use Little's law, and to see why
// variability makes queues.

// %% tags=["parameters"]
// The car wash that we study after the worked examples, which keep the lectures' numbers.
const meanInterarrivalTime = 10; // minutes
const meanServiceTime = 6;
const frame = 2;
const longWait = 15; // minutes that a customer would resent
const longLine = 3; // waiting customers that would put others off
const minutesPerRun = 20000;
const seed = 1;

// %%
import { bernoulliQueue, ctmc, dtmc, mmc, range, simulate, sweep } from "queuebook";
import { constant, estimate, exponential, geometric, type NetworkNode } from "queuebook";
import { barChart, lineChart, networkDiagram, panels, stateDiagram, tex } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";

// %% jupyter={"source_hidden":true}
const titles = {
  n: "Customers present, n",
  minutes: "Time (minutes)",
  business: "Business",
  now: "At that time",
  later: "In the long run",
  exact: "Exact",
  simulated: "Simulated",
  wait: "Mean wait (minutes)",
  loss: "Turned away",
  frame: "Frame length, Δ (minutes)",
  cut: "Cut in the mean service time",
  capacity: "Capacity, C",
  servers: "Servers, c",
  price: "Price of waiting, w",
  cost: "Total cost (wages)",
  scheme: "Priority",
  who: "Customers",
};
const times = (gap: number, service: number) => `mean gap ${gap} minutes, mean service ${service}`;
const carText = `Car wash: ${times(meanInterarrivalTime, meanServiceTime)}`;
const washText = `${carText}, frame ${frame}`;
const deskText = `Help desk: ${times(10, 15)}`;
const bothText = `${washText}. ${deskText}, frame 3, C = 2`;

// %% [markdown]
// ## What a queue is
//
// A queueing system has *servers*, which do some task, and *jobs* or customers, which wait for
// them. The usual picture of one is a row of waiting places in front of a circle. Larger systems
// are built by joining such pieces, as when a car pays at a kiosk and then goes to one of two bays.
//
// The library draws such pictures from a plain description of the system. It lists the pieces,
// called *nodes*, and gives a *routing* matrix, whose entry in row $i$ and column $j$ is the
// probability that a job goes from node $i$ to node $j$. The rates play no part in a drawing, so we
// put in any.

// %%
const kiosk = { arrivals: { rate: 0.5 }, service: exponential({ mean: 1 }) };
const bays = { service: exponential({ mean: 1 }), servers: 2 };
const routing = [
  [0, 1],
  [0, 0],
];

// %%
const ends = [{ arrivals: "Arrivals", server: "", exit: "Departures" }];
const names = ["Kiosk", "Bays"].map((name) => ({ name, arrivals: "", server: "" }));
const alone = networkDiagram({ nodes: [kiosk] }, { nodes: ends });
const joined = networkDiagram({ nodes: [kiosk, bays], routing }, { nodes: names });
await figure(panels([alone, joined]), {
  id: "schematics",
  caption: "One queue and its server, and a system of two such pieces.",
  alt: "Above, arrivals enter a waiting room that feeds one server. Below, that server feeds a second waiting room with two servers.",
});

// %% [markdown]
// The lectures show two schematics at this point, one of them credited to Becker and Parker (2011).
// The drawings above are ours.
//
// Let $A(t)$ be the number of jobs that have arrived by time $t$. It is called a *counting
// process*. If demand does not change over time, $A(t)$ grows on average at a constant *arrival
// rate* $\lambda_A = E[A(t)]/t$. Arrivals may be perfectly regular. More often they come at random,
// as a *Poisson stream*, in which the gaps between them are independent and exponential. The rest
// of the lectures' notation is:
//
// | Symbol | Meaning |
// |---|---|
// | $\lambda_A$, $\mu_A = 1/\lambda_A$ | the arrival rate, and the mean time between arrivals |
// | $\lambda_S$, $\mu_S = 1/\lambda_S$ | the service rate, and the mean service time |
// | $r = \lambda_A/\lambda_S$ | the *utilisation*, or arrival-to-service ratio; we also say *load* |
// | $X = X_w + X_s$ | the number of jobs present: those waiting and those in service |
// | $R = W + S$ | a job's *response time*: its wait and its service time |
//
// Note that $\mu$ is a mean *time* here. Most books, and our other notebooks, use it for a rate.
// The lectures name two ways to study a queue, by analysis and by simulation, and we will use each
// to check the other.

// %% [markdown]
// ## The Bernoulli queue
//
// Cut time into frames of length $\Delta$. In each frame one job arrives with probability
// $p_A = \lambda_A\Delta$, and otherwise none does. The frames are independent, so they are
// *Bernoulli trials*. The number of arrivals in $k$ frames has a binomial distribution, and for
// that reason $A(t)$ is called a *Binomial counting process*. The number of frames from one arrival
// to the next is *geometric*, with mean $1/p_A$.
//
// Service works in the same way. If the server is busy when a frame begins, its job ends in that
// frame with probability $p_S = \lambda_S\Delta$, whether or not another job arrives. So every
// service takes at least one frame. A system may have a *capacity* $C$; then an arrival that would
// make $C + 1$ present is turned away. Two trials have four outcomes, and that is the whole model.

// %%
type Shop = { pA: number; pS: number; frame: number; capacity: number };
function moves({ pA, pS, capacity }: Shop, n: number): [next: number, probability: number][] {
  const ends = n > 0 ? pS : 0;
  return [
    [n - 1, (1 - pA) * ends], // a departure alone
    [n, pA * ends + (1 - pA) * (1 - ends)], // both, or neither
    [Math.min(n + 1, capacity), pA * (1 - ends)], // an arrival alone
  ];
}

// %% [markdown]
// The next number present depends only on the current one, so this is a Markov chain in discrete
// time, which is what `dtmc` builds. Its probabilities are the same in every frame, so it is called
// *homogeneous*. A busy queue steps up with probability $u = p_A(1-p_S)$ and down with probability
// $d = (1-p_A)p_S$. An empty one has nobody to send away, so it steps up with probability $p_A$.
// The *transition matrix* has the probability of going from $i$ to $j$ in row $i$ and column $j$.
// For $C = 3$ it is
//
// $$P = \begin{pmatrix} 1-p_A & p_A & 0 & 0 \\ d & 1-u-d & u & 0 \\ 0 & d & 1-u-d & u \\ 0 & 0 & d & 1-d \end{pmatrix}.$$
//
// With unlimited capacity the middle rows repeat for ever. A computer must stop somewhere, so for
// "unlimited" we take a capacity that the queue will practically never reach.

// %%
const chain = (shop: Shop) => dtmc<number>({ start: 0, transitions: (n) => moves(shop, n) });
function shop(gap: number, service: number, frame: number, capacity = 400): Shop {
  return { pA: frame / gap, pS: frame / service, frame, capacity };
}

// %% [markdown]
// The lectures have two examples, a car wash and a help desk. Each is given by its mean gap, its
// mean service time and its frame, and the desk also by its capacity. The diagram shows the shape
// of both kinds of chain. Only the last state differs: a full system cannot step up, so it stays
// where it is instead.

// %%
const lectureWash = shop(10, 6, 2);
const desk = shop(10, 15, 3, 2);

// %% jupyter={"source_hidden":true}
const drawn = [400, 3].map((capacity) =>
  stateDiagram(chain({ ...lectureWash, capacity }), {
    title: capacity > 3 ? "Unlimited capacity" : "Capacity 3",
    include: (n) => n <= 3,
    edgeLabel: ({ from, to }) => {
      if (from === 0) return to === 0 ? tex`$1 - p_A$` : tex`$p_A$`;
      if (from === to) return from === capacity ? tex`$1 - d$` : tex`$1 - u - d$`;
      return to > from ? tex`$u$` : tex`$d$`;
    },
  }),
);
await figure(panels(drawn), {
  id: "frame-chains",
  caption:
    "The number present from one frame to the next. A busy queue steps up with probability u and down with probability d.",
  alt: "Two rows of states 0, 1, 2, 3 with arrows to each neighbour and loops. The upper row goes on for ever; the lower stops at 3.",
});

// %% [markdown]
// ## Two worked examples
//
// ### The car wash
//
// Cars come every 10 minutes on average, a wash takes 6, and a frame is 2 minutes. So $p_A = 1/5$
// and $p_S = 1/3$. The wash is empty at 10:00. What is the probability that at 10:04 one car is
// being washed and another is waiting?
//
// Two frames must bring two cars, and the first car must not finish in the second frame. The
// probability is
//
// $$p_A \cdot p_A(1 - p_S) = \frac15 \cdot \frac15 \cdot \frac23 = \frac{2}{75} \approx 0.0267.$$
//
// In general the distribution after $k$ frames is a row of the matrix power $P^k$, which
// `transient` computes.

// %%
chain(lectureWash).transient(2).at(2);

// %% [markdown]
// ### The help desk
//
// An agent can talk to one customer and keep one more on hold, so $C = 2$. Customers come every 10
// minutes and need 15, and a frame is 3 minutes, so $p_A = 0.3$ and $p_S = 0.2$. More work arrives
// than can be done, but the small room keeps the queue finite. A small chain shows itself as its
// transition matrix, which you can check against $P$ above.

// %%
chain(desk);

// %% [markdown]
// From any state this chain can reach any other in exactly two frames. Such a chain is called
// *regular*, and it settles to one *steady state*: a distribution $\pi$ that a further frame leaves
// unchanged, $\pi P = \pi$. Written out column by column, these are the *balance equations*:
//
// $$0.7\pi_0 + 0.14\pi_1 = \pi_0, \qquad 0.3\pi_0 + 0.62\pi_1 + 0.14\pi_2 = \pi_1, \qquad 0.24\pi_1 + 0.86\pi_2 = \pi_2.$$
//
// The first gives $\pi_0 = \frac{7}{15}\pi_1$, and the third gives $\pi_2 = \frac{12}{7}\pi_1$. The
// second then holds by itself: one balance equation always follows from the others. In its place we
// use the fact that probabilities add up to 1. Taking $\pi_1 = 105$ for a moment makes the three
// numbers 49, 105 and 180, so each must be divided by 334. The library can do the same in exact
// fractions.

// %%
const fractions = chain(desk).exactStationary();
const shares = fractions.map((Fraction, n) => ({ n, Fraction, Decimal: Number(Fraction) }));
table(shares, { titles, decimals: 4 });

// %% [markdown]
// The desk is full more than half of the time, and the agent is free for only about a seventh of
// it. These are shares of a long run. They do not depend on how the day began.

// %% [markdown]
// ## The steady state of an unlimited queue
//
// The car wash has infinitely many balance equations, but there is a short cut. Draw a line between
// the states $n$ and $n + 1$. The queue must cross it downwards as often as upwards, so
// $\pi_0 p_A = \pi_1 d$, and $\pi_n u = \pi_{n+1} d$ for $n \ge 1$. From $\pi_2$ on, each
// probability is thus $\sigma = u/d$ times the one before. If $p_A < p_S$ they have a finite sum,
// $\pi_0 + \pi_1/(1 - \sigma)$. Since $\pi_1 = \pi_0 p_A/d$ and $d - u = p_S - p_A$, that sum is
// $\pi_0\,p_S/(p_S - p_A)$. Making it 1, and noting that $p_A/p_S$ is the load $r$, gives
//
// $$\pi_0 = 1 - r, \qquad \pi_n = r\,(1-\sigma)\,\sigma^{n-1} \quad (n \ge 1).$$
//
// If $p_A \ge p_S$ there is no steady state, and the line has no bound. How soon does a wash that
// opens empty come to look like its steady state?

// %%
const wash = shop(meanInterarrivalTime, meanServiceTime, frame);
const steady = chain(wash).stationary();
const opening = sweep({ minutes: [1, 2, 5, 10, 20, 40, 80].map((k) => k * frame) }, (p) => {
  const now = chain(wash).transient(Math.round(p.minutes / frame));
  return range(0, 7).map((n) => ({ n, now: now.at(n), later: steady.at(n) }));
});

// %%
const bars = { x: "n", y: ["now", "later"], yTitle: "Probability", titles };
await figure(barChart(opening, { ...bars, slider: { field: "minutes", value: 5 * frame } }), {
  id: "approach-to-steady-state",
  caption: `The number of cars ${5 * frame} minutes after opening empty, and in the steady state. ${washText}.`,
  alt: "Pairs of bars that fall with the number of cars. Soon after opening, small numbers are more likely than in the long run.",
});

// %% [markdown]
// Long lines take time to build, so the right-hand tail is the last part of the distribution to
// fill in. If the figure has a slider, move it on: after 160 minutes the two sets of bars are hard
// to tell apart.

// %% [markdown]
// ## Five questions about performance
//
// The lectures ask:
//
// 1. How long does a customer wait, and how long until the service is over?
// 2. How likely is a wait longer than a given time?
// 3. How long is the queue on average?
// 4. How likely is it to exceed a given length?
// 5. How much of the time is the server busy, and for how long at a stretch?
//
// The steady state answers 3 and 4 directly, and the server is busy for a share $1 - \pi_0$ of the
// frames. A stretch of work, or *busy period*, begins in a share $\pi_0 p_A$ of the frames.
// Dividing the one share by the other gives its mean length.
//
// For question 1 we need *Little's law*. Add up the minutes of waiting over a long time. Counted
// frame by frame, the total grows at a rate equal to the mean number waiting. Counted customer by
// customer, it grows at the rate of customers multiplied by their mean wait. The two must be equal.
// Customers get in as fast as they are served, which is $(1 - \pi_0)p_S$ per frame.

// %%
function meanWait(shop: Shop): number {
  const pi = chain(shop).stationary();
  const waiting = pi.mean((n) => Math.max(n - 1, 0));
  const throughput = ((1 - pi.at(0)) * shop.pS) / shop.frame;
  return waiting / throughput;
}

// %% [markdown]
// For question 2, follow one newcomer. It waits until the jobs ahead of it have left, which they do
// one by one, with probability $p_S$ in each frame. So their number is a chain that only falls: our
// own chain, with no arrivals. (We give it the start $C$, from which it reaches every state.) A
// second argument of `transient` says which distribution to start from, and we use that in three
// stages.
//
// 1. The newcomer's frame begins in the steady state. One job may leave in that frame, which gives
//    the number that it *finds* ahead.
// 2. It is *admitted* only if that number is below $C$, so we drop $C$ and scale the rest up.
// 3. It is still waiting at a *later* time if anyone is still ahead.

// %%
function waitsOver(shop: Shop, minutes: number): number {
  const C = shop.capacity;
  const ahead = dtmc<number>({ start: C, transitions: (n) => moves({ ...shop, pA: 0 }, n) });
  const found = ahead.transient(1, chain(shop).stationary());
  const admitted = ahead.states.map((n) => (n < C ? found.at(n) / (1 - found.at(C)) : 0));
  const later = ahead.transient(Math.floor(minutes / shop.frame + 1e-9), admitted);
  return later.probabilityOf((n) => n > 0);
}

// %% [markdown]
// To check these answers we use the library's simulator, which knows nothing of chains. We tell it
// only that the gaps between arrivals and the service times are geometric numbers of frames. Its
// unit of time is one frame. `observe` makes 40 independent runs of one node, and leaves out the
// start of each, when the queue is still unusually short. Every measure then comes with a 95%
// confidence interval.

// %%
function observe(node: NetworkNode, time = minutesPerRun, more = {}) {
  const runs = { until: { time }, warmUp: time / 10, replications: 40, seed, ...more };
  return simulate({ nodes: [node] }, runs).nodes[0];
}

// %%
function run({ pA, pS, frame, capacity }: Shop, minutes = longWait, length = minutesPerRun) {
  const arrivals = geometric({ mean: 1 / pA });
  const service = geometric({ mean: 1 / pS });
  const wanted = { within: minutes / frame, lengthDistribution: true };
  return observe({ arrivals, service, capacity }, length / frame, wanted);
}

// %% [markdown]
// Now we can collect all five answers. The response time is the wait plus one mean service.

// %%
function answers(shop: Shop): Record<string, number> {
  const pi = chain(shop).stationary();
  return {
    "1. Mean wait (minutes)": meanWait(shop),
    "1. Mean response time (minutes)": meanWait(shop) + shop.frame / shop.pS,
    [`2. Probability of waiting over ${longWait} minutes`]: waitsOver(shop, longWait),
    "3. Mean number waiting": pi.mean((n) => Math.max(n - 1, 0)),
    [`4. Probability of more than ${longLine} waiting`]: pi.probabilityOf((n) => n - 1 > longLine),
    "5. Share of time busy": 1 - pi.at(0),
    "5. Mean busy period (minutes)": (shop.frame * (1 - pi.at(0))) / (pi.at(0) * shop.pA),
  };
}

// %% [markdown]
// Here are the answers for both businesses. The desk has only one waiting place, so its answer to
// question 4 is 0. The appendix checks the answers by a second method.

// %%
const [atWash, atDesk] = [wash, desk].map(answers);
const questions = Object.keys(atWash).map((Question) => ({
  Question,
  "Car wash": atWash[Question],
  "Help desk": atDesk[Question],
}));
const answered = `Five questions answered. ${bothText}.`;
table(questions, { id: "five-questions", decimals: 3, caption: answered });

// %% [markdown]
// A mean wait hides a good deal. Many customers do not wait at all, and a few wait several times
// the mean. The next figure shows the whole *tail*: the probability of a wait longer than $t$. On
// its logarithmic scale a straight line means that each extra minute multiplies that probability by
// the same factor. The simulator's `serviceLevel` is the share who wait *at most* that long, so we
// subtract it from 1.

// %%
const shops: Record<string, Shop> = { "Car wash": wash, "Help desk": desk };
const business = Object.keys(shops);
const tails = sweep({ business, minutes: range(0, 42, 6) }, (p) => {
  const inTime = run(shops[p.business], p.minutes).serviceLevel;
  return {
    exact: waitsOver(shops[p.business], p.minutes),
    simulated: { ...inTime, mean: 1 - inTime.mean },
  };
});

// %%
const byBusiness = { series: "business", titles };
const tailAxes = { x: "minutes", yScale: "log", yTitle: "Probability of a longer wait" } as const;
await figure(lineChart(tails, { ...byBusiness, ...tailAxes, y: ["exact", "simulated"] }), {
  id: "tails",
  caption: `The probability of waiting longer than a given time: exact, and simulated with 95% intervals. ${bothText}.`,
  alt: "Simulated points lie on two falling straight lines. The line of the help desk is the higher and falls more slowly.",
});

// %% [markdown]
// The desk never has more than one customer ahead of you, but that one is slow. Averages hide the
// rhythm of the day, too. `path` draws one history of a chain, and here is a working day at each
// business.

// %%
const days = business.map((title) => {
  const { frame } = shops[title];
  const history = chain(shops[title]).path(Math.round(480 / frame), { seed });
  const rows = history.map((n, k) => ({ hour: 9 + (k * frame) / 60, n }));
  const clock = { x: "hour", xTitle: "Time of day", xFormat: "clock" } as const;
  return lineChart(rows, { ...clock, y: "n", yTitle: "Present", step: true, title, height: 80 });
});

// %%
await figure(panels(days, { shareX: true }), {
  id: "busy-periods",
  caption: `One simulated day at each business. ${bothText}.`,
  alt: "Two step plots of the number present from nine to five. The car wash has many short busy periods; the desk has a few long ones.",
});

// %% [markdown]
// At the wash most busy periods serve one or two cars, and now and then one runs on and on. The
// agent at the desk hardly gets a break.

// %% [markdown]
// ### Does the frame matter?
//
// A real car wash has no frames, so we should know how much it affects the answer. In the steady
// state of the unlimited queue, the mean number waiting is $\sum (n-1)\pi_n = r\sigma/(1-\sigma)$.
// Little's law divides this by $\lambda_A$. Since $\sigma/(1 - \sigma) = u/(d - u)$ and
// $d - u = p_S - p_A$, the result is
//
// $$E[W] = \frac{r\,(\mu_S - \Delta)}{1 - r}.$$
//
// So the wait should fall in a straight line as the frame grows. We let our chain find it for ten
// frame lengths, and mark the wait of a queue that has no frames at all.

// %%
const rates = { arrivalRate: 1 / meanInterarrivalTime, serviceRate: 1 / meanServiceTime };
const continuous = mmc({ ...rates, servers: 1 }).measures().wait;
const byFrame = sweep({ frame: range(0.1, 1, 0.1).map((part) => part * meanServiceTime) }, (p) => ({
  wait: meanWait(shop(meanInterarrivalTime, meanServiceTime, p.frame)),
}));

// %%
const limit = { rules: [{ y: continuous, label: "M/M/1" }], xDomain: [0, meanServiceTime] };
await figure(lineChart(byFrame, { x: "frame", y: "wait", points: true, ...limit, titles }), {
  id: "shrinking-frames",
  caption: `The mean wait against the frame length. ${carText}.`,
  alt: "A straight line falls from the M/M/1 wait at a frame of zero to no wait at a frame as long as a service.",
});

// %% [markdown]
// The frame does matter. Long frames make both the services and the arrivals more regular, and
// regularity shortens queues. As $\Delta \to 0$ the geometric times become exponential and the
// Binomial process becomes a Poisson stream. The limit is called the *M/M/1 queue*: the two M's
// stand for memoryless arrivals and services, and the 1 for one server. The library calls it `mmc`,
// for any number $c$ of servers.

// %% [markdown]
// ## Four questions for the manager
//
// So far we have measured the queue as it is. A manager can change it, by making service faster,
// the room larger, the staff more numerous, or some customers more important than others.
//
// ### Is faster service worth it?
//
// Cutting the service time helps twice: each customer ahead of you is quicker, and there are fewer
// of them. From here on we use the library's ready-made `bernoulliQueue`, which is the same chain
// as ours, and its record of *measures*.

// %%
function outcome({ pA, pS, frame, capacity }: Shop) {
  const queue = bernoulliQueue({ arrivalProbability: pA, serviceProbability: pS, frame, capacity });
  return { wait: queue.measures().wait, loss: queue.measures().lossProbability };
}
const faster = sweep({ business, cut: range(0, 0.5, 0.05) }, (p) =>
  outcome({ ...shops[p.business], pS: Math.min(1, shops[p.business].pS / (1 - p.cut)) }),
);

// %% [markdown]
// A queue can harm its customers in two ways, by delaying them or by turning them away, and a
// change may trade one harm for the other. So we draw both, one above the other.

// %%
function waitAndLoss(rows: object[], x: string, more = {}) {
  const style = { ...byBusiness, ...more, x, points: true, height: 130 };
  const loss = lineChart(rows, { ...style, y: "loss", yFormat: "percent" });
  return panels([lineChart(rows, { ...style, y: "wait" }), loss], { shareX: true });
}

// %%
await figure(waitAndLoss(faster, "cut", { xFormat: "percent" }), {
  id: "faster-service",
  caption: `What faster service buys. ${bothText}.`,
  alt: "The mean wait falls at both businesses as service is cut by up to half. The share turned away falls at the desk and is zero at the car wash.",
});

// %%
const saved = 1 - faster[2].wait / faster[0].wait;
markdown(
  `At the car wash, service that is 10% shorter cuts the wait by **${(100 * saved).toFixed(0)}%**.`,
);

// %% [markdown]
// The mean wait has $1 - r$ in its denominator, so the gain is greatest where the queue is worst.
// At the desk the small room already keeps the line short, and much of the gain goes to customers
// who would have been turned away. (Fewer are turned away than the 54% that you might expect from
// the share of time that the desk is full. Exercise 5 asks why.)

// %% [markdown]
// ### Is the waiting area large enough?
//
// A larger room turns fewer customers away, but those whom it lets in are the ones who wait
// longest. We give each business room for one to eight. Watch whether the curves level off.

// %%
const rooms = sweep({ business, capacity: range(1, 8) }, (p) =>
  outcome({ ...shops[p.business], capacity: p.capacity }),
);
await figure(waitAndLoss(rooms, "capacity"), {
  id: "room-size",
  caption: `The effect of the capacity. ${washText}. ${deskText}, frame 3.`,
  alt: "At the car wash the wait levels off and the loss falls to nothing. At the desk the wait climbs in a straight line and the loss levels off at a third.",
});

// %% [markdown]
// Where the server can keep up, each extra place cuts the loss by a nearly constant factor, so a
// few places are enough. Where it cannot, no room is large enough. The desk is offered 1.5 times
// the work that it can do, so it must turn away a third of its customers, and each extra place only
// adds nearly a whole service to the wait. The desk needs more agents.

// %% [markdown]
// ### How many servers?
//
// The Bernoulli queue has one server, so we move to the M/M/c queue. Servers cost money and save
// waiting, so we need a price for each. Take a server's hourly wage as the unit. Let an hour of a
// customer's waiting cost $w$, and let a customer who is turned away cost as much as half an hour
// of waiting. With $c$ servers, a mean of $L_q$ waiting, and $\ell$ customers lost each minute, an
// hour then costs $c + w\,(L_q + 30\ell)$. The desk keeps its one place on hold.

// %%
const deskRates = { arrivalRate: 1 / 10, serviceRate: 1 / 15, queueCapacity: 1 };
const staffing = sweep({ price: [0.5, 1, 2, 5, 10, 20], business, servers: range(1, 6) }, (p) => {
  const queue = p.business === "Car wash" ? rates : deskRates;
  const { queueLength, lossProbability } = mmc({ ...queue, servers: p.servers }).measures();
  return { cost: p.servers + p.price * (queueLength + 30 * queue.arrivalRate * lossProbability) };
});

// %%
const priced = { x: "servers", y: "cost", points: true, slider: { field: "price", value: 5 } };
await figure(lineChart(staffing, { ...byBusiness, ...priced }), {
  id: "how-many-servers",
  caption: `Wages plus the cost of waiting and of lost customers, in the M/M/c queue with w = 5. ${carText}. ${deskText}, one waiting place.`,
  alt: "Two curves fall steeply from one server to a minimum and then rise slowly.",
});

// %% [markdown]
// The answer is the lowest point of each curve: at this price, two bays and three agents. The
// curves are lopsided: one server too many costs at most one wage, while one too few can cost many.
// When in doubt, a manager should round up.

// %% [markdown]
// ### Should some customers have priority?
//
// Suppose that a quarter of the cars belong to members, who go to the front of the line. Priority
// is *non-pre-emptive* if the wash under way is finished first, and *pre-emptive* if it is
// interrupted. We simulate both, in continuous time, where the mean wait with no priority is the
// M/M/1 queue's 9 minutes. In the simulator, customers can belong to *classes*, each with its own
// arrivals and priority. A lower number is served first.

// %%
function withMembers(scheme: string, gap = meanInterarrivalTime, mean = meanServiceTime) {
  const Members = { arrivals: { rate: 0.25 / gap }, priority: 0 };
  const Others = { arrivals: { rate: 0.75 / gap }, priority: scheme === "None" ? 0 : 1 };
  const node = { service: exponential({ mean }), classes: { Members, Others } };
  const { classes } = observe({ ...node, preemptive: scheme === "Pre-emptive" });
  return Object.entries(classes).map(([who, { wait }]) => ({ who, wait }));
}

// %%
const schemes = { scheme: ["None", "Non-pre-emptive", "Pre-emptive"] };
const priorities = sweep(schemes, (p) => withMembers(p.scheme));
await figure(barChart(priorities, { x: "scheme", y: "wait", series: "who", titles }), {
  id: "priorities",
  caption: `Simulated waits, with 95% intervals, when a quarter of cars belong to members, in continuous time. ${carText}. Time spent interrupted counts as waiting.`,
  alt: "Priority shortens the members' bar a great deal and lengthens the others' a little.",
});

// %% [markdown]
// The members gain much. The others, being three times as many, lose a little each. The mean over
// everybody does not move: when all need the same service, priority only passes the waiting around.
// It is worth having if the members' time is worth more. At the desk, with one place on hold, there
// is nobody to overtake, and only pre-emption would change anything.

// %% [markdown]
// ## What else makes a queue
//
// The lectures list the ways in which queues differ: in how customers arrive, in how they are
// served, and in how they behave in line. To see what each is worth we take a busier wash, with two
// bays, a car every 4 minutes and washes of 6, and change one thing at a time. Each change keeps
// the work offered about the same.
//
// A *finite population* is here a fleet of twelve cars, each of which returns 38 minutes after a
// wash on average. The bays may share one line or have a line each. (The lectures call these
// arrangements "in series" and "in parallel"; elsewhere "in series" usually means one server after
// another.) To *baulk* is to refuse to join, to *renege* is to give up waiting, and to *jockey* is
// to move to a shorter line.

// %%
const arrivalsVary: Record<string, NetworkNode> = {
  "Regular arrivals": { arrivals: constant(4) },
  "A finite population": { arrivals: { population: 12, timeAway: exponential({ mean: 38 }) } },
  "Arrivals in pairs": { arrivals: { rate: 1 / 8 }, batchSize: 2 },
};

// %% [markdown]
// Next come changes to the service. A bay's speed divides its service times.

// %%
const serviceVaries: Record<string, NetworkNode> = {
  "Constant service time": { service: constant(6) },
  "A fast and a slow bay": { speeds: [1.5, 0.5] },
  "Two lines, join the shorter": { queuePerServer: { join: "shortest" } },
  "Two lines, join at random": { queuePerServer: { join: "random" } },
};

// %% [markdown]
// And last, changes to how the line behaves. In the first three, some cars go unwashed.

// %%
const linesVary: Record<string, NetworkNode> = {
  "Room for only five": { capacity: 5 },
  "Half baulk at four present": { baulking: (n) => (n >= 4 ? 0.5 : 0) },
  "Renege, mean 20 minutes": { patience: exponential({ mean: 20 }) },
  "Shortest job first": { discipline: "shortest-job" },
  "Last in, first out": { discipline: "lifo" },
  "Random order": { discipline: "random" },
  "Two lines, with jockeying": { queuePerServer: { jockeying: true } },
};

// %% [markdown]
// Each change is applied to the same plain wash, whose exact wait we know from `mmc`. That wait is
// the vertical line in the figure, so a bar that ends to its left is a change for the better.

// %%
const twoBays = { arrivals: { rate: 1 / 4 }, service: exponential({ mean: 6 }), servers: 2 };
const usual = mmc({ arrivalRate: 1 / 4, serviceRate: 1 / 6, servers: 2 }).measures().wait;
const groups = { Arrivals: arrivalsVary, Service: serviceVaries, "The line": linesVary };

// %%
const effects = Object.entries(groups).map(([title, changes]) => {
  const rows = sweep({ change: Object.keys(changes) }, (p) => ({
    wait: observe({ ...twoBays, ...changes[p.change] }).wait,
  }));
  const scale = { xDomain: [0, 20], rules: [{ x: usual }], height: 17 * rows.length };
  return barChart(rows, { x: "wait", y: "change", yTitle: "", title, ...scale, titles });
});

// %%
await figure(panels(effects, { shareX: true }), {
  id: "mechanisms",
  caption:
    "The mean wait at a two-bay wash (mean gap 4 minutes, mean service 6) with one thing changed at a time. The finite population is 12 cars, and the unequal bays have speeds 1.5 and 0.5. Simulated, with 95% intervals; the vertical line is the unchanged wait.",
  alt: "Three groups of horizontal bars. Choosing a line at random and arriving in pairs lengthen the wait most. Regularity, shortest job first and customers who leave shorten it.",
});

// %% [markdown]
// Three lessons stand out.
//
// - **Variability makes queues.** Regular arrivals or constant service each remove about half of
//   the wait or more, at the same load. Arriving in pairs adds two thirds. A small fleet steadies
//   itself, since a car in the line cannot arrive again.
// - **An idle server beside a waiting customer is waste.** Separate lines chosen at random more
//   than double the wait. Joining the shorter line wins back most of that, and jockeying wins back
//   all of it.
// - **Customers who leave make the waits look better.** Baulking, reneging and a small room all
//   shorten the wait, by shedding the customers who come at the worst times.
//
// Among the orders of service, or *disciplines*, only shortest job first changes the mean, because
// only it looks at the work. The others are still not alike. The simulator can keep a record of
// every car, and the table library polars can then group the records and find *quantiles*: the 0.99
// quantile is the wait that only one car in a hundred exceeds. (This cell needs Node.)

// %%
import pl from "nodejs-polars";

const records = (["fifo", "lifo", "random", "shortest-job"] as const).map((discipline) => {
  const runs = { until: { customers: 50_000 }, records: true, seed };
  const cars = simulate({ nodes: [{ ...twoBays, discipline }] }, runs).records();
  return cars.withColumns(pl.lit(discipline).alias("discipline"));
});

// %% [markdown]
// That gives four tables with a row for each car. We stack them, group the rows by discipline, and
// summarise the waits in each group.

// %%
const wait = pl.col("wait");
const quantiles = [0.5, 0.9, 0.99].map((p) => wait.quantile(p).alias(`${p} quantile`));
const byOrder = pl.concat(records).groupBy("discipline");
const spread = byOrder.agg(wait.mean().alias("mean"), ...quantiles).sort("discipline");
table(spread, { decimals: 1, caption: "Waits in minutes, from 50,000 cars for each discipline." });

// %% [markdown]
// Last in, first out (`lifo`) serves most cars sooner and a few very much later. Of the three
// orders that ignore the work, first in, first out (`fifo`) is the kindest to the unlucky, which is
// why it feels fair. (Their true means are all 7.7. The table shows how far one run can stray from
// that.)

// %% [markdown]
// ## The answer
//
// At the lectures' car wash you wait six minutes on average, or nine if time is not cut into
// frames, although the bay stands idle for two fifths of the day. The wait comes from variability
// and not from a lack of capacity. So the owner has more choices than buying a second bay: make the
// washes more alike or slightly quicker, take bookings, and keep one shared line.

// %% [markdown]
// ## Appendix: the source, claim by claim
//
// Both of the lectures' examples are right. We worked from text extracted from the slides, without
// the pictures. In it the second balance equation begins "0.π₀" where the matrix has 0.3; the ratio
// that the lectures draw from it is the right one.

// %% jupyter={"source_hidden":true}
const grid = sweep({ pA: [0.1, 0.3, 0.8], pS: [0.2, 0.5, 0.9] }, () => ({ frame: 1, capacity: 2 }));
claim({
  id: "transition-probabilities",
  where: "Markov chain; limited capacity",
  statement:
    "The formulas for the transition probabilities from an empty, a busy and a full queue.",
  stated: grid.flatMap(({ pA, pS }) => [
    [1 - pA, pA, 0],
    [(1 - pA) * pS, (1 - pA) * (1 - pS) + pA * pS, pA * (1 - pS)],
    [0, (1 - pA) * pS, 1 - (1 - pA) * pS],
  ]),
  impliedBy: "those formulas",
  computed: grid.flatMap((each) => chain(each).toMatrix()),
  methods: ["our four outcomes"],
});
const reachesAll = (each: Shop, from: number) =>
  Math.min(...chain(each).transient(each.capacity, from).probabilities) > 0;
claim({
  id: "regular",
  where: "Limited capacity",
  statement: "Any state can be reached in C steps.",
  stated: true,
  computed: grid.map((each) => range(0, 4).every((n) => reachesAll({ ...each, capacity: 4 }, n))),
  methods: ["our chain, with C = 4"],
});

// %% jupyter={"source_hidden":true}
const mornings = simulate(
  { nodes: [{ arrivals: geometric({ mean: 5 }), service: geometric({ mean: 3 }) }] },
  { until: { time: 2 }, sampleTimes: [2], replications: 20_000, seed, onWarning: () => {} },
).nodes[0].samples[0].lengths;
claim({
  id: "car-wash",
  where: "Car wash",
  statement: "From empty at 10:00, two cars are present at 10:04 with probability 2/75.",
  stated: "2/75",
  computed: chain(lectureWash).transient(2).at(2),
  secondMethod: estimate(mornings.map((n) => Number(n === 2))),
  methods: ["our chain", "simulation"],
});
const [washRun, deskRun] = [lectureWash, desk].map((each) => run(each, 15, 20_000));
claim({
  id: "utilisation",
  where: "Notation",
  statement: "The ratio r is the utilisation.",
  stated: 6 / 10,
  impliedBy: "its definition",
  computed: 1 - chain(lectureWash).stationary().at(0),
  secondMethod: washRun.utilisation,
  methods: ["our chain", "simulation"],
  evidence: "This is at the car wash, where nobody is turned away.",
});

// %% jupyter={"source_hidden":true}
const deskClaim = { where: "Customer service", methods: ["our chain"] };
claim({
  ...deskClaim,
  id: "desk-matrix",
  statement: "The entries of the transition matrix.",
  stated: [0.7, 0.3, 0, 0.14, 0.62, 0.24, 0, 0.14, 0.86],
  computed: chain(desk).toMatrix(),
});
claim({
  ...deskClaim,
  id: "desk-law",
  statement: "The steady state is 49/334, 105/334 and 180/334.",
  stated: ["49/334", "105/334", "180/334"],
  computed: fractions,
  secondMethod: deskRun.lengthDistribution,
  methods: ["our chain, in fractions", "simulation"],
});
claim({
  ...deskClaim,
  id: "desk-decimals",
  statement: "The steady state, as decimals.",
  stated: ["0.1467", "0.3144", "0.5389"],
  computed: chain(desk).stationary().probabilities,
});

// %% jupyter={"source_hidden":true}
const waitWith = (change: NetworkNode) => observe({ ...twoBays, ...change }, 20_000).wait;
const shortest = waitWith({ discipline: "shortest-job" });
claim({
  id: "shortest-job",
  where: "Queue characteristics",
  statement: "Choosing the shortest job often gives the smallest mean wait.",
  stated: true,
  computed: shortest.mean + shortest.halfWidth < usual,
  methods: ["simulation, at the two-bay wash"],
});

// %% [markdown]
// The lectures leave their nine questions open, so the answers are ours. We check those on
// performance, the losses and one kind of priority against a second method. For priorities that is
// Cobham's formula: without pre-emption the members wait $r\mu_S/(1 - r_1)$, where $r_1$ is their
// own load, and the others wait $1/(1 - r)$ times as long.

// %% jupyter={"source_hidden":true}
const observation = { kind: "observation", where: "Our answers" } as const;
claim({
  ...observation,
  id: "mean-wait",
  statement: "The formula for E[W] gives the mean wait at the car wash, in frames.",
  stated: (0.6 * (6 - 2)) / (1 - 0.6) / 2,
  computed: meanWait(lectureWash) / 2,
  secondMethod: washRun.wait,
  methods: ["our chain", "simulation"],
});
claim({
  ...observation,
  id: "long-waits",
  statement:
    "Following one newcomer gives the share who wait at most 15 minutes, at both businesses.",
  stated: [lectureWash, desk].map((each) => 1 - waitsOver(each, 15)),
  computed: [washRun.serviceLevel, deskRun.serviceLevel],
  methods: ["simulation"],
});
const lengths = washRun.lengthDistribution ?? [];
claim({
  ...observation,
  id: "lengths",
  statement: "The steady state gives the desk's wait, and the chances of 0 to 4 cars at the wash.",
  stated: [meanWait(desk) / 3, ...chain(lectureWash).stationary().probabilities.slice(0, 5)],
  computed: [deskRun.wait, ...lengths.slice(0, 5)],
  methods: ["simulation"],
  evidence: "The wait is in frames.",
});
claim({
  ...observation,
  id: "busy-period",
  statement: "The ratio of two shares gives the mean busy period, at both businesses.",
  stated: [lectureWash, desk].map((each) => answers(each)["5. Mean busy period (minutes)"]),
  computed: [lectureWash, desk].map((each) => each.frame * chain(each).meanFirstPassage(1, 0)),
  methods: ["the mean time from one job to none"],
});
const desks = [desk, { ...desk, pS: 0.4 }, { ...desk, capacity: 6 }];
const deskRuns = desks.map((each) => run(each, 15, 20_000));
claim({
  ...observation,
  id: "losses",
  statement: "The share turned away at the desk: as it is, twice as fast, and with room for six.",
  stated: desks.map((each) => outcome(each).loss),
  computed: desks.map((each) => (1 - each.pS) * chain(each).stationary().at(each.capacity)),
  secondMethod: deskRuns.map((each) => each.lossProbability),
  methods: ["our chain", "simulation"],
});
const members = (0.6 * 6) / (1 - 0.15);
claim({
  ...observation,
  id: "priorities",
  statement: "Cobham's formula gives the waits under non-pre-emptive priority.",
  stated: [members, members / (1 - 0.6)],
  computed: withMembers("Non-pre-emptive", 10, 6).map((row) => row.wait),
  methods: ["simulation"],
});

// %% jupyter={"source_hidden":true}
const inPairs = ctmc<number>({
  start: 0,
  transitions: (n) => [
    [n + 2, n < 300 ? 1 / 8 : 0],
    [n - 1, Math.min(n, 2) / 6],
  ],
}).stationary();
claim({
  ...observation,
  id: "mechanisms",
  statement:
    "Pairs lengthen the wait as their chain predicts; last in, first out, random order and jockeying leave it unchanged.",
  stated: [4 * inPairs.mean((n) => Math.max(n - 2, 0)), usual, usual, usual],
  computed: [arrivalsVary["Arrivals in pairs"], ...Object.values(linesVary).slice(4)].map(waitWith),
  methods: ["simulation"],
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A print shop is modelled as a Bernoulli queue with frames of `given.frame` minutes. Jobs come
// every `given.gap` minutes on average, and take `given.service` minutes on average. In each frame
// a job arrives with probability $p_A$, the frame length over the mean gap. Independently, a job
// that was being printed when the frame began ends with probability $p_S$, the frame length over
// the mean service time. If the shop has a capacity, which counts the jobs being printed, an
// arrival is turned away only when the shop is full and no job ends in that frame. There is one
// printer unless we say otherwise.
//
// Give numbers as fractions, or to at least four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise(
  {
    gap: { value: 8, between: [6, 12], step: 0.1 },
    service: { value: 5, between: [3, 9], step: 0.1 },
    frame: { value: 1, between: [0.5, 2], step: 0.25 },
  },
  { valid: (p) => p.service > 0.45 * p.gap && p.service < 0.85 * p.gap },
);
const [arrives, finishes] = [given.frame / given.gap, given.frame / given.service];

// %% [markdown]
// **Exercise 1** (2 points). The shop has unlimited room and is empty now. What is the probability
// that some job has to wait during the next three frames, so that two are present at the end of at
// least one of them?

// %% nbgrader={"grade":false,"grade_id":"some-wait","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const rises = arrives * (1 - finishes);
const [stays, falls] = [1 - rises - (1 - arrives) * finishes, (1 - arrives) * finishes];
const firstWaitInThird = ((1 - arrives) * arrives + arrives * stays) * rises;
const someWait = arrives * rises + firstWaitInThird;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"some-wait-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  someWait,
  (p) => p > 0 && p < 0.5,
  "List the paths that first reach two jobs in the second frame, and in the third.",
);
// BEGIN HIDDEN TESTS
const row = (capacity: number, from: number) =>
  bernoulliQueue({ arrivalProbability: arrives, serviceProbability: finishes, capacity }).transient(
    1,
    from,
  ).probabilities;
const stopped = dtmc([row(2, 0), row(2, 1), [0, 0, 1]]);
markValue(someWait, stopped.transient(3, 0).at(2), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A job first waits in the second frame along $0 \to 1 \to 2$, and in the third along
// $0 \to 0 \to 1 \to 2$ or $0 \to 1 \to 1 \to 2$. Add these three probabilities.

// %% [markdown]
// **Exercise 2** (3 points). The shop buys a second printer. Each busy printer finishes with
// probability $p_S$, independently of the other. With unlimited room and $n \ge 2$ jobs present,
// return the probabilities of $n - 2$, $n - 1$, $n$ and $n + 1$ jobs one frame later.

// %% nbgrader={"grade":false,"grade_id":"two-printers","locked":false,"schema_version":3,"solution":true}
function twoPrinters(pA: number, pS: number): number[] {
  // BEGIN SOLUTION
  const [both, one, none] = [pS ** 2, 2 * pS * (1 - pS), (1 - pS) ** 2];
  return [(1 - pA) * both, pA * both + (1 - pA) * one, pA * one + (1 - pA) * none, pA * none];
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"two-printers-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => twoPrinters(0.5, 0.5),
  [1 / 8, 3 / 8, 3 / 8, 1 / 8],
  "There are now three trials in each frame, and eight outcomes.",
);
// BEGIN HIDDEN TESTS
function byCounting(pA: number, pS: number): number[] {
  const chances = [0, 0, 0, 0];
  for (const a of [0, 1])
    for (const s of [0, 1])
      for (const t of [0, 1])
        chances[2 + a - s - t] += (a ? pA : 1 - pA) * (s ? pS : 1 - pS) * (t ? pS : 1 - pS);
  return chances;
}
markFunction(twoPrinters, byCounting, [
  [arrives, finishes],
  [0.7, 0.1],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The number of jobs that end is binomial, with two trials. An arrival moves each of
// its three outcomes up by one.

// %% [markdown]
// **Exercise 3** (3 points). Back to one printer, with a capacity of 2. The shop is empty now. How
// many minutes pass, on average, until a job is first turned away? Let $T_n$ be the mean number of
// frames to get from $n$ jobs to $n + 1$, and condition on the first frame.

// %% nbgrader={"grade":false,"grade_id":"first-loss","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const upOne = 1 / arrives;
const upTwo = (1 + falls * upOne) / rises;
const firstLoss = given.frame * (upOne + upTwo + (1 + falls * upTwo) / rises);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"first-loss-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  firstLoss,
  (minutes) => minutes > 3 * given.gap,
  "Treat the first loss as a fourth state, and find the mean time to climb each step.",
);
// BEGIN HIDDEN TESTS
const climbing = dtmc([0, 1, 2, 3].map((n) => row(3, n)));
markValue(firstLoss, given.frame * climbing.meanFirstPassage(0, 3), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* A job is turned away just when an unlimited queue would first hold three. Let $T_n$
// be the mean number of frames to get from $n$ to $n + 1$. Then $T_0 = 1/p_A$. For $n \ge 1$,
// conditioning on the first frame gives $T_n = 1 + (1 - u - d)T_n + d(T_{n-1} + T_n)$, so
// $T_n = (1 + dT_{n-1})/u$. The answer is $\Delta(T_0 + T_1 + T_2)$.

// %% [markdown]
// **Exercise 4** (2 points). With unlimited room and $p_A < p_S$, write a function for the
// probability that a busy period prints exactly one job.

// %% nbgrader={"grade":false,"grade_id":"one-job","locked":false,"schema_version":3,"solution":true}
function onlyOneJob(pA: number, pS: number): number {
  // BEGIN SOLUTION
  return ((1 - pA) * pS) / (1 - (1 - pA) * (1 - pS));
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"one-job-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  () => onlyOneJob(0.25, 0.5),
  0.6,
  "The job must end before any other arrives, and an arrival in the same frame keeps the server busy.",
);
// BEGIN HIDDEN TESTS
const byLength = (pA: number, pS: number) =>
  Array.from({ length: 2000 }, (_, k) => pS * (1 - pS) ** k * (1 - pA) ** (k + 1)).reduce(
    (a, b) => a + b,
  );
markFunction(onlyOneJob, byLength, [
  [arrives, finishes],
  [0.1, 0.9],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Ignore the frames in which nothing happens. In the first other frame the job must end
// with no arrival, which has probability $(1 - p_A)p_S$ out of $1 - (1 - p_A)(1 - p_S)$.

// %% [markdown]
// **Exercise 5** (2 points). The owner counts the jobs at the end of every frame, finds the shop
// full in 20% of the frames, and concludes that 20% of jobs are turned away. Explain why the true
// share is lower, and give it in terms of $p_S$. What happens as the frames get shorter?

// %% [markdown] nbgrader={"grade":true,"grade_id":"full-and-lost","locked":false,"points":2,"schema_version":3,"solution":true}
// An arrival is independent of the past, so 20% of arrivals do come in a frame that began full. But
// such a job still gets in if another ends in that frame, so the share turned away is
// $0.2\,(1 - p_S)$ (1 point). As the frames get shorter $p_S$ tends to 0, and the owner's rule
// becomes exact: Poisson arrivals see the system as it is on average (1 point).

// %% [markdown]
// ## References
//
// 1. Y. R. Gel. *Lectures 19 and 20. Discrete-time queuing systems.* CS/SE/STAT 3341, Probability
//    and Statistics in Computer Science and Software Engineering, April 2014.
