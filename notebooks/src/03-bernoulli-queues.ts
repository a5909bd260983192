// %% [markdown]
// # Bernoulli queues: a car wash and a help desk
//
// How long will you wait at the car wash, and what should its owner do about it? Chop time into
// short frames, toss two coins in each, and the queue becomes a Markov chain simple enough to solve
// by hand.
//
// The source is *Lectures 19 and 20: Discrete-time queuing systems* (Yulia R. Gel, CS/SE/STAT 3341,
// 2014). We build its model and work its two examples in exact fractions and by simulation. The
// lectures also pose five questions about performance and four about management, and list the many
// ways in which real queues differ, but leave these open. We answer all nine for the two businesses
// in the examples, and then measure what each of those differences does to waiting.

// %%
import { bernoulliQueue, ctmc, dtmc, mmc, simulate } from "queuebook";
import { constant, estimate, exponential, randomStream } from "queuebook";
import type { BernoulliQueue, NetworkNode, RandomStream } from "queuebook";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";
import { barChart, layer, lineChart, panels, pointChart, stateDiagram } from "queuebook/plot";

// %% tags=["parameters"]
// The car wash that we study from Section 4 on; the worked examples keep the lectures' numbers.
const meanInterarrivalTime = 10; // minutes
const meanServiceTime = 6;
const frame = 2;
const longWait = 15; // minutes that a customer would resent
const longLine = 3; // customers that would put others off
const minutesPerRun = 20000;
const seed = 1;

// %% [markdown]
// ## 1. The model
//
// Jobs arrive, wait if they must, are served and leave. The lectures' notation is:
//
// | symbol | meaning |
// |---|---|
// | $\lambda_A$, $\mu_A = 1/\lambda_A$ | the arrival rate, and the mean time between arrivals |
// | $\lambda_S$, $\mu_S = 1/\lambda_S$ | the service rate, and the mean service time |
// | $r = \lambda_A/\lambda_S = \mu_S/\mu_A$ | the arrival-to-service ratio, or load |
// | $X = X_w + X_s$ | the number of jobs present: those waiting and those in service |
// | $R = W + S$ | a job's response time: its wait and its service time |
//
// Note that $\mu$ is a mean *time* here, where most books use it for a rate.
//
// Now cut time into frames of length $\Delta$, so short that at most one job arrives and at most
// one leaves in each. A job arrives with probability $p_A = \lambda_A \Delta$. Independently, if
// the server was busy when the frame began, its job ends with probability $p_S = \lambda_S \Delta$.
// With room for only $C$ jobs, an arrival that would make $C + 1$ is turned away. Two coins have
// four outcomes, and that is the whole model.

// %%
function frameMoves(pA: number, pS: number, capacity: number) {
  return (n: number): [number, number][] => {
    const ends = n > 0 ? pS : 0;
    return [
      [n - 1, (1 - pA) * ends], // a departure alone
      [n, pA * ends], // one in and one out
      [n, (1 - pA) * (1 - ends)], // nothing happens
      [Math.min(n + 1, capacity), pA * (1 - ends)], // an arrival alone
    ];
  };
}
const frameChain = (pA: number, pS: number, capacity: number) =>
  dtmc({ start: 0, transitions: frameMoves(pA, pS, capacity) });

// %% [markdown]
// A busy queue steps up with probability $u = p_A(1-p_S)$ and down with probability
// $d = (1-p_A)p_S$. An empty one has nobody to send away, so it steps up with the full $p_A$. With
// unlimited room the transition matrix is infinite and has three diagonals; with capacity $C$ it is
// cut off, and the last row keeps what would have stepped up.
//
// $$P_\infty = \begin{pmatrix} 1-p_A & p_A & 0 & \cdots \\ d & 1-u-d & u & \cdots \\ 0 & d & 1-u-d & \ddots \\ \vdots & \vdots & \ddots & \ddots \end{pmatrix},$$
//
// $$P_{C=3} = \begin{pmatrix} 1-p_A & p_A & 0 & 0 \\ d & 1-u-d & u & 0 \\ 0 & d & 1-u-d & u \\ 0 & 0 & d & 1-d \end{pmatrix}.$$
//
// The diagrams say the same. They are drawn from the chain that we have just defined.

// %%
function drawFrames(capacity: number, title: string) {
  const edgeLabel = ({ from, to }: { from: number; to: number }) => {
    if (from === 0) return to === 0 ? "1 − pᴀ" : "pᴀ";
    if (from === to) return from === capacity ? "1 − d" : "1 − u − d";
    return to > from ? "u" : "d";
  };
  return stateDiagram(frameChain(0.2, 1 / 3, capacity), {
    include: (n) => n <= 3,
    edgeLabel,
    title,
  });
}
await figure(panels([drawFrames(9, "Unlimited capacity"), drawFrames(3, "Capacity 3")]), {
  id: "frame-chains",
  caption:
    "The number present from one frame to the next. A busy queue steps up with probability u and down with probability d.",
  alt: "Two rows of states 0, 1, 2, 3 with arrows to each neighbour and loops. The upper row goes on for ever; the lower stops at 3.",
});

// %% [markdown]
// We check the lectures' formulas for these entries against the four outcomes, over a grid of
// probabilities. They also argue that a limited queue is *regular*: in $C$ steps it can get from
// any state to any other, so it settles to one steady state.

// %% jupyter={"source_hidden":true}
const upTo = (last: number) => Array.from({ length: last + 1 }, (_, n) => n);
const grid = [0.1, 0.3, 0.8].flatMap((pA) => [0.2, 0.5, 0.9].map((pS) => [pA, pS]));
claim({
  id: "transition-probabilities",
  where: "Markov chain; limited capacity",
  statement: "The formulas for the transition probabilities from an empty, a busy and a full queue",
  stated: grid.flatMap(([pA, pS]) => [
    ...[1 - pA, pA, 0],
    ...[(1 - pA) * pS, (1 - pA) * (1 - pS) + pA * pS, pA * (1 - pS)],
    ...[0, (1 - pA) * pS, 1 - (1 - pA) * pS],
  ]),
  computed: grid.flatMap(([pA, pS]) => frameChain(pA, pS, 2).toMatrix().flat()),
});
claim({
  id: "regular",
  where: "Limited capacity",
  statement: "In C steps every state can be reached from every other (tried with C = 4)",
  stated: true,
  computed: grid.map(([pA, pS]) =>
    upTo(4).every((from) =>
      frameChain(pA, pS, 4)
        .transient(4, from)
        .probabilities.every((p) => p > 0),
    ),
  ),
});

// %% [markdown]
// ## 2. The car wash
//
// Cars come every 10 minutes on average, a wash takes 6, and a frame is 2 minutes. The library's
// `bernoulliQueue` turns mean times into probabilities. It refuses a frame so long that one of them
// would pass 1.

// %%
const lectureWash = bernoulliQueue({ meanInterarrivalTime: 10, meanServiceTime: 6, frame: 2 });
try {
  bernoulliQueue({ meanInterarrivalTime: 10, meanServiceTime: 6, frame: 8 });
} catch (error) {
  markdown(`> ${(error as Error).message}`);
}

// %% [markdown]
// The wash is empty at 10:00. What is the chance that at 10:04 one car is being washed and another
// is waiting? Two frames must bring two cars, and the first must not finish, so it is
// $p_A \cdot p_A(1 - p_S)$. With $p_A = 1/5$ and $p_S = 1/3$ every entry of the matrix is a whole
// number of fifteenths, so we can find the entire law at 10:04 exactly, in whole numbers.

// %%
const sum = (values: number[]) => values.reduce((total, x) => total + x, 0);
const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
const typeset = (a: number, b: number) =>
  String.raw`\frac{${a / divisor(a, b)}}{${b / divisor(a, b)}}`;

// Two frames cannot bring more than two cars, so a room for two is as good as unlimited.
const fifteenths = frameChain(1 / 5, 1 / 3, 2)
  .toMatrix()
  .map((row) => row.map((p) => Math.round(15 * p)));
const twoFrames = upTo(2).map((to) =>
  sum(upTo(2).map((via) => fifteenths[0][via] * fifteenths[via][to])),
);
markdown(
  `$$${twoFrames.map((count, n) => `P(X_2 = ${n}) = ${typeset(count, 225)}`).join(String.raw`, \qquad `)}.$$`,
);

// %% [markdown]
// For a check that uses no matrix, we toss the coins. This simulation keeps the line of jobs, each
// marked with the frame in which it came, so that it can time their waits as well as count them.

// %%
function runFrames(queue: BernoulliQueue, frames: number, stream: RandomStream) {
  const line: number[] = [];
  const seen = { lengths: [0], waits: [] as number[], responses: [] as number[] };
  for (let now = 1; now <= frames; now++) {
    if (line.length > 0 && stream.next() < queue.serviceProbability) {
      seen.responses.push(now - line[0]);
      line.shift();
      if (line.length > 0) seen.waits.push(now - line[0]);
    }
    if (stream.next() < queue.arrivalProbability && line.length < queue.capacity) {
      if (line.length === 0) seen.waits.push(0);
      line.push(now);
    }
    seen.lengths.push(line.length);
  }
  return seen;
}

// %% jupyter={"source_hidden":true}
const mornings = randomStream(seed, 1000);
const twoCars = upTo(99_999).map(() =>
  Number(runFrames(lectureWash, 2, mornings).lengths[2] === 2),
);
claim({
  id: "car-wash-probabilities",
  where: "Car wash",
  statement: "The arrival and service probabilities are 1/5 and 1/3",
  stated: ["1/5", "1/3"],
  computed: [lectureWash.arrivalProbability, lectureWash.serviceProbability],
});
claim({
  id: "car-wash",
  where: "Car wash",
  statement: "From empty at 10:00, two cars are present at 10:04 with probability 2/75",
  stated: "2/75",
  computed: lectureWash.transient(2, 0).at(2),
  secondMethod: estimate(twoCars),
  methods: ["bernoulliQueue", "100,000 simulated mornings"],
});

// %% [markdown]
// ## 3. The help desk
//
// In the second example a customer service agent can talk to one person and keep one more on hold,
// so $C = 2$. Customers come every 10 minutes and need 15, and a frame is 3 minutes. More work
// arrives than can be done, $r = 1.5$, but the small room keeps the queue finite. In the steady
// state $\pi$, one more frame changes nothing: $\pi P = \pi$.

// %%
const desk = bernoulliQueue({
  meanInterarrivalTime: 10,
  meanServiceTime: 15,
  frame: 3,
  capacity: 2,
});
const deskChain = frameChain(desk.arrivalProbability, desk.serviceProbability, 2);
const deskMatrix = deskChain.toMatrix();
const deskLaw = deskChain.exactStationary();
const denominator = Math.max(...deskLaw.map((p) => Number(p.d)));
markdown(String.raw`$$P = \begin{pmatrix}
${deskMatrix.map((row) => row.map((p) => Number(p.toFixed(2))).join(" & ")).join(String.raw` \\ `)}
\end{pmatrix}, \qquad
\pi = \left(${deskLaw.map((p) => String.raw`\frac{${p.mul(denominator).n}}{${denominator}}`).join(String.raw`,\ `)}\right).$$`);

// %% [markdown]
// The desk is full more than half of the time. To confirm it we make 100 long, independent runs;
// the spread between them gives each simulated value its interval.

// %%
const mean = (values: number[]) => sum(values) / values.length;
const share = (values: number[], holds: (x: number) => boolean) =>
  values.filter(holds).length / values.length;
/** An estimate of each number that `measure` takes from a run. */
function overRuns(queue: BernoulliQueue, measure: (run: ReturnType<typeof runFrames>) => number[]) {
  const runs = upTo(99).map((k) =>
    measure(runFrames(queue, minutesPerRun / queue.frame, randomStream(seed, k))),
  );
  return runs[0].map((_, i) => estimate(runs.map((run) => run[i])));
}
const deskShares = overRuns(desk, ({ lengths }) =>
  upTo(2).map((n) => share(lengths, (x) => x === n)),
);
table(
  upTo(2).map((n) => ({
    n,
    exact: deskLaw[n],
    library: desk.stationary().at(n),
    simulated: deskShares[n],
  })),
  {
    columns: {
      n: "Customers",
      exact: "Exact",
      library: "bernoulliQueue",
      simulated: "Simulated (95%)",
    },
    digits: 4,
  },
);

// %% [markdown]
// The slides have one misprint on the way to this answer. Their second balance equation reads
// $0.\pi_0 + 0.62\pi_1 + 0.14\pi_2 = \pi_1$, where the matrix calls for $0.3\pi_0$. The ratio that
// they draw from it is the right one.

// %% jupyter={"source_hidden":true}
claim({
  id: "desk-matrix",
  where: "Customer service",
  statement: "The probabilities are 0.3 and 0.2, and give this transition matrix",
  stated: [0.3, 0.2, 0.7, 0.3, 0, 0.14, 0.62, 0.24, 0, 0.14, 0.86],
  computed: [desk.arrivalProbability, desk.serviceProbability, ...deskMatrix.flat()],
});
claim({
  id: "desk-balance",
  where: "Customer service",
  statement: "The coefficient of π₀ in the second balance equation",
  stated: 0,
  computed: deskMatrix[0][1],
  secondMethod: ((1 - 0.62) * 105 - 0.14 * 180) / 49,
  methods: ["the matrix", "the slides' own solution"],
  correction: "The term printed as 0.π₀ is 0.3π₀.",
});
claim({
  id: "desk-ratios",
  where: "Customer service",
  statement: "π₀ = (7/15)π₁ and π₂ = (12/7)π₁",
  stated: ["7/15", "12/7"],
  computed: [deskLaw[0].div(deskLaw[1]), deskLaw[2].div(deskLaw[1])],
});
claim({
  id: "desk-law",
  where: "Customer service",
  statement: "The steady state, as fractions",
  stated: ["49/334", "105/334", "180/334"],
  computed: deskLaw,
  secondMethod: deskShares,
  methods: ["exact elimination", "simulation"],
});
claim({
  id: "desk-decimals",
  where: "Customer service",
  statement: "The steady state, as decimals",
  stated: ["0.1467", "0.3144", "0.5389"],
  computed: desk.stationary().probabilities,
});

// %% [markdown]
// ## 4. The long run of an unlimited queue
//
// The lectures stop short of the car wash's own steady state, but it takes only one more idea. The
// queue must cross from $n$ up to $n+1$ as often as it crosses back, so $\pi_0 p_A = \pi_1 d$, and
// $\pi_n u = \pi_{n+1} d$ after that. If $p_A < p_S$ the terms have a finite sum, and
//
// $$\pi_0 = 1 - r, \qquad \pi_n = r\,(1-\sigma)\,\sigma^{n-1} \quad (n \ge 1), \qquad \sigma = \frac{u}{d}.$$
//
// If $p_A \ge p_S$ there is no steady state, and the line grows without bound. How soon does a wash
// that opens empty come to look like this? The bars show the law some minutes after opening, and
// the slider moves the clock.

// %%
const wash = bernoulliQueue({ meanInterarrivalTime, meanServiceTime, frame });
function steadyLaw({ arrivalProbability: pA, serviceProbability: pS }: BernoulliQueue, n: number) {
  const [r, sigma] = [pA / pS, (pA * (1 - pS)) / ((1 - pA) * pS)];
  return n === 0 ? 1 - r : r * (1 - sigma) * sigma ** (n - 1);
}
const washText = `arrivals every ${meanInterarrivalTime} min, service ${meanServiceTime} min, frames of ${frame} min`;
const steady = wash.stationary();
const opening = [1, 2, 5, 10, 20, 40, 80].flatMap((frames) => {
  const law = wash.transient(frames, 0);
  return upTo(7).flatMap((cars) => [
    { minutes: frames * frame, cars, when: "At that time", chance: law.at(cars) },
    { minutes: frames * frame, cars, when: "In the long run", chance: steady.at(cars) },
  ]);
});
await figure(
  barChart(opening, {
    x: "cars",
    y: "chance",
    series: "when",
    xTitle: "Cars present, X",
    yTitle: "Probability",
    slider: { field: "minutes", title: "Minutes since opening", value: 5 * frame },
  }),
  {
    id: "approach-to-steady-state",
    caption: `The number of cars after opening empty, at first after ${5 * frame} minutes, beside the steady state (${washText}).`,
    alt: "Pairs of bars that fall with the number of cars. Soon after opening, small numbers are more likely than in the long run.",
  },
);

// %% [markdown]
// Long lines take time to build, so the tail is the last part of the law to fill in. A wash that
// opens to a backlog heads for the same place from above, as the mean shows.

// %%
const horizon = 30 * meanServiceTime;
const drift = [0, 3, 6].flatMap((start) =>
  upTo(30).map((i) => {
    const frames = Math.round((i * horizon) / 30 / frame);
    return {
      start: `${start} cars`,
      minutes: frames * frame,
      cars: wash.transient(frames, start).mean(),
    };
  }),
);
await figure(
  lineChart(drift, {
    x: "minutes",
    y: "cars",
    series: "start",
    seriesTitle: "Opens with",
    xTitle: "Time since opening (min)",
    yTitle: "Mean number of cars, E[X]",
    rules: [{ y: wash.meanLength() }],
  }),
  {
    id: "mean-over-time",
    caption: `The mean number of cars from three starts; the level line is the steady state (${washText}).`,
    alt: "Three curves, from zero, three and six cars, draw towards one level.",
  },
);

// %% [markdown]
// ### Does the frame matter?
//
// The frame is our invention, so it had better matter little. From the law above and Little's law,
// the mean wait is
//
// $$E[W] = \frac{r\,(\mu_S - \Delta)}{1 - r}.$$
//
// It does matter, in proportion to $\Delta/\mu_S$. Long frames make service times more regular than
// exponential ones, and regularity shortens queues. As $\Delta \to 0$ the geometric times become
// exponential, $\sigma \to r$, and we reach the continuous-time $M/M/1$ queue, which the library
// calls `mmc` with one server.

// %% jupyter={"source_hidden":true}
const rates = { arrivalRate: 1 / meanInterarrivalTime, serviceRate: 1 / meanServiceTime };
const continuous = mmc({ ...rates, servers: 1 });
const byFrame = [0.02, 0.1, 0.2, 1 / 3, 0.5, 0.75, 1].map((part) => {
  const length = part * meanServiceTime;
  return {
    length,
    wait: bernoulliQueue({ meanInterarrivalTime, meanServiceTime, frame: length }).meanWait(),
  };
});
await figure(
  lineChart(byFrame, {
    x: "length",
    y: "wait",
    points: true,
    xTitle: "Frame length, Δ (min)",
    yTitle: "Mean wait, E[W] (min)",
    yDomain: [0, 1.15 * continuous.meanWait()],
    rules: [{ y: continuous.meanWait(), label: "M/M/1" }],
  }),
  {
    id: "shrinking-frames",
    caption: `The mean wait at the car wash against the frame length, with arrivals every ${meanInterarrivalTime} min and service ${meanServiceTime} min.`,
    alt: "A straight line falls from the M/M/1 wait at a frame of zero to no wait at a frame as long as a service.",
  },
);

// %% jupyter={"source_hidden":true}
const fineFrames = bernoulliQueue({ meanInterarrivalTime: 10, meanServiceTime: 6, frame: 1e-7 });
claim({
  id: "steady-law",
  where: "Car wash (extended)",
  statement: "The geometric formula gives the steady state, for 0 to 5 cars",
  stated: upTo(5).map((n) => steadyLaw(lectureWash, n)),
  computed: lectureWash.transient(5000, 0).probabilities.slice(0, 6),
  secondMethod: overRuns(lectureWash, ({ lengths }) =>
    upTo(5).map((n) => share(lengths, (x) => x === n)),
  ),
  methods: ["5,000 frames of the chain", "simulation"],
});
claim({
  id: "limit-mm1",
  where: "Car wash (extended)",
  statement: "As frames shrink the law tends to that of M/M/1 (tried at Δ = 10⁻⁷ min)",
  stated: mmc({ arrivalRate: 1 / 10, serviceRate: 1 / 6, servers: 1 })
    .stationary()
    .probabilities.slice(0, 6),
  computed: fineFrames.stationary().probabilities.slice(0, 6),
  tolerance: 1e-6,
});

// %% [markdown]
// ## 5. Five questions about performance
//
// The lectures ask:
//
// 1. How long does a customer wait, and how long until the service is over?
// 2. How likely is a wait longer than a given time?
// 3. How long is the queue on average?
// 4. How likely is it to exceed a given length?
// 5. How much of the time is the server busy, and for how long at a stretch?
//
// The steady state answers 3 and 4 directly. For 1, Little's law turns numbers into times: the mean
// number waiting is the rate of admission times the mean wait. For 5, the server is busy for a
// share $1 - \pi_0$ of frames, and a busy period begins in a share $\pi_0 p_A$ of them, so the one
// over the other is its mean length.
//
// Only 2 needs work. A newcomer has $j$ jobs ahead of her if she found $j$ and none left in that
// frame, or $j+1$ and one did. From then on, each frame removes one of them with probability $p_S$.

// %%
/** The chance that an admitted job waits more than k frames, for each k up to `last`. */
function waitTail(queue: BernoulliQueue, last: number): number[] {
  const [law, pS] = [queue.stationary(), queue.serviceProbability];
  const thin = (p: number[]) => p.map((x, j) => x * (j === 0 ? 1 : 1 - pS) + (p[j + 1] ?? 0) * pS);
  let ahead = thin(law.probabilities).slice(0, queue.capacity);
  const admitted = sum(ahead);
  return upTo(last).map(() => {
    const waiting = sum(ahead.slice(1)) / admitted;
    ahead = thin(ahead);
    return waiting;
  });
}

// %% [markdown]
// Now we can answer all five exactly, and measure the same things on simulated customers.

// %%
function answerQuestions(queue: BernoulliQueue, minutes: number, line: number) {
  const [law, step] = [queue.stationary(), queue.frame];
  const frames = Math.floor(minutes / step + 1e-9);
  const busy = 1 - law.at(0);
  const exact = {
    "1. Mean wait (min)": queue.meanWait(),
    "1. Mean response time (min)": queue.meanWait() + step / queue.serviceProbability,
    [`2. Chance of waiting over ${minutes} min`]: waitTail(queue, frames)[frames],
    "3. Mean number waiting": queue.meanLength() - busy,
    "3. Mean number present": queue.meanLength(),
    [`4. Chance of more than ${line} present`]: law.probabilityOf((n) => n > line),
    "5. Utilisation": busy,
    "5. Mean busy period (min)": (step * busy) / (law.at(0) * queue.arrivalProbability),
  };
  const simulated = overRuns(queue, ({ lengths, waits, responses }) => {
    const busyFrames = lengths.filter((n) => n > 0).length;
    const busyPeriods = lengths.filter((n, t) => n > 0 && lengths[t - 1] === 0).length;
    return [
      step * mean(waits),
      step * mean(responses),
      share(waits, (wait) => wait > frames),
      mean(lengths) - busyFrames / lengths.length,
      mean(lengths),
      share(lengths, (n) => n > line),
      busyFrames / lengths.length,
      (step * busyFrames) / busyPeriods,
    ];
  });
  return Object.entries(exact).map(([question, value], i) => ({
    question,
    value,
    simulated: simulated[i],
  }));
}

// %%
const [atWash, atDesk] = [wash, desk].map((queue) => answerQuestions(queue, longWait, longLine));
table(
  atWash.map((row, i) => ({ ...row, desk: atDesk[i].value, deskSimulated: atDesk[i].simulated })),
  {
    columns: {
      question: "Question",
      value: "Car wash",
      simulated: "simulated",
      desk: "Help desk",
      deskSimulated: "simulated",
    },
    digits: 4,
    caption:
      "Exact values, and simulated ones with 95% intervals. Times are those of customers who are admitted.",
  },
);

// %% [markdown]
// A mean wait hides a good deal. Many customers do not wait at all, and a few wait several times
// the mean. At the car wash each further frame of waiting, and each further car, is rarer by a
// fixed factor, so both tails are straight on a logarithmic scale. The desk never has more than one
// person ahead, but that person is slow.

// %%
const businesses = [
  { name: "Car wash", queue: wash },
  { name: "Help desk", queue: desk },
];
const tailRows = businesses.flatMap(({ name, queue }) => {
  const frames = [...new Set(upTo(10).map((i) => Math.round((6 * i) / queue.frame)))];
  const [exact, law] = [waitTail(queue, frames[frames.length - 1]), queue.stationary()];
  const points = [
    ...frames.map((k) => ({ of: "wait", x: k * queue.frame, exact: exact[k] })),
    ...upTo(7).map((x) => ({ of: "length", x, exact: law.probabilityOf((n) => n > x) })),
  ];
  const simulated = overRuns(queue, ({ waits, lengths }) => [
    ...frames.map((k) => share(waits, (wait) => wait > k)),
    ...upTo(7).map((x) => share(lengths, (n) => n > x)),
  ]);
  return points.map((point, i) => {
    const { mean: seen, halfWidth } = simulated[i];
    return { name, ...point, seen, low: seen - halfWidth, high: seen + halfWidth };
  });
});
function tailChart(of: string, xTitle: string, yTitle: string) {
  const rows = tailRows.filter((row) => row.of === of && row.low > 0);
  const axes = { x: "x", series: "name", xTitle, yTitle, yScale: "log", height: 170 } as const;
  return layer(
    lineChart(rows, { ...axes, y: "exact" }),
    pointChart(rows, { ...axes, y: "seen", errorBars: ["low", "high"] }),
  );
}
await figure(
  panels([
    tailChart("wait", "Time, t (min)", "Chance of a longer wait"),
    tailChart("length", "Number present, n", "Chance of more present"),
  ]),
  {
    id: "tails",
    caption: `The chance of waiting longer than t, and of more than n present, at the car wash (${washText}) and the help desk (10, 15 and 3 min; capacity 2). Lines are exact; points are simulated, with 95% intervals.`,
    alt: "Two panels with logarithmic vertical axes, in which simulated points lie on falling straight lines. The desk's line for the number present stops at one.",
  },
);

// %% [markdown]
// Averages hide the rhythm of the day, too. In this working day the shaded stretches are the busy
// periods. At a wash with time to spare most of them serve one or two cars, and now and then one
// runs on and on. The agent at the desk hardly gets a break.

// %%
const days = businesses.map(({ name, queue }) => {
  const { lengths } = runFrames(queue, 480 / queue.frame, randomStream(seed, 2000));
  const hour = (frames: number) => 9 + (frames * queue.frame) / 60;
  const regions = lengths.flatMap((n, t) => {
    if (n === 0 || lengths[t - 1] > 0) return [];
    const end = lengths.indexOf(0, t);
    return [{ from: hour(t), to: hour(end < 0 ? lengths.length : end) }];
  });
  return lineChart(
    lengths.map((present, t) => ({ hour: hour(t), present })),
    {
      x: "hour",
      y: "present",
      step: true,
      thin: false,
      regions,
      title: name,
      height: 90,
      xFormat: "clock",
      xDomain: [9, 17],
      yDomain: [0, Math.max(...lengths) + 1],
      xTitle: "Time of day",
      yTitle: "Present, X",
    },
  );
});
await figure(panels(days, { shareX: true }), {
  id: "busy-periods",
  caption: `One simulated day at the car wash (${washText}) and at the help desk, with busy periods shaded.`,
  alt: "Two step plots of the number present from nine to five. The car wash has many short busy periods; the desk has a few long ones.",
});

// %% [markdown]
// The lectures call $r$ the utilisation. That is so with unlimited room. At the desk $r$ is 1.5,
// and the agent's utilisation is $r$ times the share of customers who get in. We check that, the
// table, and the lectures' remarks on geometric times.

// %%
const [washAnswers, deskAnswers] = [lectureWash, desk].map((queue) =>
  answerQuestions(queue, 15, 1),
);
for (const [id, answers] of [
  ["car wash", washAnswers],
  ["help desk", deskAnswers],
] as const) {
  claim({
    id: `performance-${id.replace(" ", "-")}`,
    where: "Questions (answered)",
    statement: `The exact answers to the five questions hold at the ${id}`,
    stated: answers.map((row) => row.value),
    computed: answers.map((row) => row.simulated),
  });
}
claim({
  id: "utilisation",
  where: "Notation",
  statement: "The utilisation is r at the car wash, and r × (1 − loss) at the desk",
  stated: [6 / 10, (15 / 10) * (1 - desk.lossProbability())],
  computed: [washAnswers[6].value, deskAnswers[6].value],
});
claim({
  id: "geometric-times",
  where: "Bernoulli process",
  statement:
    "Gaps and services last a geometric number of frames, at least one: the chances of 0 to 3 frames for each at the car wash",
  stated: [1 / 5, 1 / 3].flatMap((p) => upTo(3).map((k) => (k === 0 ? 0 : p * (1 - p) ** (k - 1)))),
  computed: overRuns(lectureWash, ({ lengths, waits, responses }) => {
    const services = responses.map((response, k) => response - waits[k]);
    // While the wash is empty, the next rise is the next arrival.
    const gaps = lengths.flatMap((n, t) => {
      if (n > 0 || lengths[t - 1] === 0) return [];
      const next = lengths.indexOf(1, t);
      return next < 0 ? [] : [next - t];
    });
    return [gaps, services].flatMap((times) =>
      upTo(3).map((k) => share(times, (time) => time === k)),
    );
  }),
});

// %% [markdown]
// ## 6. Four questions for the manager
//
// ### Is faster service worth it?
//
// Cutting the service time helps twice: each customer ahead of you is quicker, and there are fewer
// of them. The mean wait has $1 - r$ in its denominator, so the gain is greatest where the queue is
// worst. At the desk the small room already keeps the line short, so part of the gain goes to
// customers who would have been turned away.

// %%
const atSpeed = (queue: BernoulliQueue, factor: number) =>
  bernoulliQueue({
    arrivalProbability: queue.arrivalProbability,
    serviceProbability: Math.min(1, queue.serviceProbability / factor),
    frame: queue.frame,
    capacity: queue.capacity,
  });
const speedRows = businesses.flatMap(({ name, queue }) =>
  upTo(10).map((i) => {
    const faster = atSpeed(queue, 1 - i / 20);
    return { name, cut: i / 20, wait: faster.meanWait(), loss: faster.lossProbability() };
  }),
);
function waitAndLoss(rows: object[], axis: { x: string; xTitle: string; xFormat?: "percent" }) {
  const style = { ...axis, series: "name", points: true, height: 130 };
  const wait = lineChart(rows, { ...style, y: "wait", yTitle: "Mean wait (min)" });
  const loss = lineChart(rows, { ...style, y: "loss", yTitle: "Turned away", yFormat: "percent" });
  return panels([wait, loss], { shareX: true });
}
await figure(
  waitAndLoss(speedRows, { x: "cut", xTitle: "Cut in the mean service time", xFormat: "percent" }),
  {
    id: "faster-service",
    caption: `What faster service buys at the car wash (${washText}) and at the help desk (10, 15 and 3 min; capacity 2).`,
    alt: "The mean wait falls at both businesses as service is cut by up to half. The share turned away falls at the desk and is zero at the car wash.",
  },
);

// %%
const percent = (x: number) => `${(100 * x).toFixed(0)}%`;
const saved = wash.meanWait() - atSpeed(wash, 0.9).meanWait();
markdown(`Service that is 10% shorter cuts the wait at the car wash by ${percent(saved / (wash.meanWait() || 1))}. It saves
customers ${((60 * (saved + meanServiceTime / 10)) / meanInterarrivalTime).toFixed(0)} minutes in all, waiting and in service, for each hour of trade, and is
worth having if it costs less than that. At the desk it lowers the share turned away from ${percent(desk.lossProbability())} to
${percent(atSpeed(desk, 0.9).lossProbability())}.`);

// %% [markdown]
// ### How many servers?
//
// The frame model has one server, so from here we use its continuous-time limit, the $M/M/c$ queue.
// More servers cost more and save waiting, so we need a price for each. Take a server's hourly wage
// as the unit. Let an hour of a customer's waiting cost $w$, and let a customer who is turned away
// cost as much as half an hour of waiting. The desk keeps its one place on hold.

// %%
const staffed = (servers: number) => [
  { name: "Car wash", arrivalRate: rates.arrivalRate, queue: mmc({ ...rates, servers }) },
  {
    name: "Help desk",
    arrivalRate: 1 / 10,
    queue: mmc({ arrivalRate: 1 / 10, serviceRate: 1 / 15, servers, capacity: servers + 1 }),
  },
];
const staffRows = [0.5, 1, 2, 5, 10, 20].flatMap((price) =>
  [1, 2, 3, 4, 5, 6].flatMap((servers) =>
    staffed(servers).map(({ name, arrivalRate, queue }) => {
      const harm = queue.meanQueueLength() + 30 * arrivalRate * queue.lossProbability();
      return { price, servers, name, cost: servers + price * harm };
    }),
  ),
);
await figure(
  lineChart(staffRows, {
    x: "servers",
    y: "cost",
    series: "name",
    points: true,
    yScale: "log",
    xTitle: "Servers, c",
    yTitle: "Total cost (wages)",
    slider: { field: "price", title: "Price of waiting, w", value: 5 },
  }),
  {
    id: "how-many-servers",
    caption: `Wages plus the cost of waiting and of lost customers, at first with w = 5. The car wash has arrivals every ${meanInterarrivalTime} min and service ${meanServiceTime} min; the desk 10 and 15 min, and one waiting place.`,
    alt: "Two curves fall steeply from one server to a minimum and then rise slowly.",
  },
);

// %% [markdown]
// The answer is the lowest point of each curve.

// %%
const bestStaff = (name: string, price: number) =>
  staffRows
    .filter((row) => row.name === name && row.price === price)
    .reduce((a, b) => (b.cost < a.cost ? b : a)).servers;
table(
  [0.5, 1, 2, 5, 10, 20].map((price) => ({
    "Price of waiting, w": price,
    "Best at the car wash": bestStaff("Car wash", price),
    "Best at the desk": bestStaff("Help desk", price),
  })),
);

// %% [markdown]
// The best number moves slowly with the price. The curves are lopsided: a server too many costs at
// most one wage, while a server too few can cost many.
//
// Size itself helps as well. The next table keeps the load at 90% while the business grows, under
// Erlang's three models: customers who find every server busy leave at once (B), wait for ever (C),
// or wait with a mean patience of one service time (A). A large system can run nearly full and
// still keep hardly anyone waiting.

// %%
table(
  [1, 10, 100, 1000, 10_000].map((servers) => {
    const centre = { arrivalRate: 0.9 * servers, serviceRate: 1, servers };
    return {
      Servers: servers,
      "B: turned away": mmc({ ...centre, capacity: servers }).lossProbability(),
      "C: must wait": mmc(centre).waitProbability(),
      "C: served within 0.1": mmc(centre).serviceLevel(0.1),
      "A: must wait": mmc({ ...centre, patienceRate: 1 }).waitProbability(),
      "A: give up": mmc({ ...centre, patienceRate: 1 }).abandonProbability(),
    };
  }),
  { digits: 3, caption: "Shares of customers at 90% load. The unit of time is one mean service." },
);

// %% [markdown]
// ### Should some customers have priority?
//
// Suppose that a quarter of the customers are members, who go first. Priority may be polite, and
// let the current service finish, or *pre-emptive*, and interrupt it. For the polite kind with
// unlimited room, Cobham's formula gives the members a mean wait of $r\mu_S/(1 - r_1)$, where $r_1$
// is their own load, and the others that divided by $1 - r$. With pre-emption the members have an
// $M/M/1$ queue to themselves. We turn to the library's event simulator, which takes a plain
// description of the queue.

// %%
const runNode = (node: NetworkNode, within = longWait) =>
  simulate(
    { nodes: [node] },
    { until: { time: minutesPerRun }, warmUp: 2000, replications: 40, within, seed },
  ).nodes[0];
const schemes = {
  None: { rank: 0, preemptive: false },
  Polite: { rank: 1, preemptive: false },
  "Pre-emptive": { rank: 1, preemptive: true },
};
const withMembers = (gap: number, service: number, capacity: number) =>
  Object.entries(schemes).flatMap(([scheme, { rank, preemptive }]) => {
    const { classes } = runNode({
      service: exponential({ mean: service }),
      capacity,
      preemptive,
      classes: {
        Members: { arrivals: { rate: 0.25 / gap }, priority: 0 },
        Others: { arrivals: { rate: 0.75 / gap }, priority: rank },
      },
    });
    return Object.entries(classes).map(([who, { wait }]) => {
      return {
        scheme,
        who,
        wait,
        mean: wait.mean,
        low: wait.mean - wait.halfWidth,
        high: wait.mean + wait.halfWidth,
      };
    });
  });

// %% [markdown]
// Each pair of bars sets the members beside everyone else.

// %%
const priorityChart = (title: string, rows: ReturnType<typeof withMembers>) =>
  barChart(
    rows.map(({ scheme, who, mean: minutes, low, high }) => ({ scheme, who, minutes, low, high })),
    {
      x: "scheme",
      y: "minutes",
      series: "who",
      errorBars: ["low", "high"],
      title,
      height: 130,
      xTitle: "Priority",
      yTitle: "Mean wait (min)",
    },
  );
await figure(
  panels([
    priorityChart("Car wash", withMembers(meanInterarrivalTime, meanServiceTime, Infinity)),
    priorityChart("Help desk", withMembers(10, 15, 2)),
  ]),
  {
    id: "priorities",
    caption: `Simulated waits, with 95% intervals, when a quarter of customers are members. The car wash has arrivals every ${meanInterarrivalTime} min and service ${meanServiceTime} min; the desk 10 and 15 min, and capacity 2. Time spent interrupted counts as waiting.`,
    alt: "At the car wash, priority shortens the members' bar a great deal and lengthens the others' a little. At the desk only pre-emption changes anything.",
  },
);

// %% [markdown]
// The members gain much and the others, being three times as many, lose a little each. The mean
// over everybody does not move: when all need the same service, priority only passes the waiting
// around. It is worth having if the members' time is worth more. At the desk polite priority does
// nothing whatever, since with one place on hold there is nobody to overtake.

// %% jupyter={"source_hidden":true}
const polite = (0.6 * 6) / (1 - 0.15);
const [ordinary, alone] = [1 / 10, 0.25 / 10].map((arrivalRate) =>
  mmc({ arrivalRate, serviceRate: 1 / 6, servers: 1 }).meanWait(),
);
claim({
  id: "priorities",
  where: "Management questions (answered)",
  statement:
    "The waits of members and others at the car wash, with no, polite and pre-emptive priority",
  // Under pre-emption the others' wait is what keeps the overall mean unchanged.
  stated: [ordinary, ordinary, polite, polite / (1 - 0.6), alone, (ordinary - 0.25 * alone) / 0.75],
  computed: withMembers(10, 6, Infinity).map((row) => row.wait),
});

// %% [markdown]
// ### Is the waiting area large enough?
//
// Back in the frame model, we give both businesses rooms of every size. Where the server can keep
// up, each extra place cuts the loss by a nearly constant factor, so a few places are enough. Where
// it cannot, no room is: the desk must turn away a share $1 - 1/r$, a third, however many it puts
// on hold, and each extra place just adds nearly a whole service to the wait.

// %%
const roomRows = businesses.flatMap(
  ({ name, queue: { arrivalProbability, serviceProbability, frame: step } }) =>
    upTo(7).map((places) => {
      const room = bernoulliQueue({
        arrivalProbability,
        serviceProbability,
        frame: step,
        capacity: places + 1,
      });
      return { name, capacity: places + 1, wait: room.meanWait(), loss: room.lossProbability() };
    }),
);
await figure(waitAndLoss(roomRows, { x: "capacity", xTitle: "Capacity, C" }), {
  id: "room-size",
  caption: `The effect of the room at the car wash (${washText}) and at the help desk (10, 15 and 3 min).`,
  alt: "At the car wash the wait levels off and the loss falls to nothing. At the desk the wait climbs in a straight line and the loss levels off at a third.",
});
const enough = roomRows.find((row) => row.name === "Car wash" && row.loss < 0.01);
markdown(
  `To turn away under 1% of cars, the wash needs room for ${enough?.capacity ?? "more than 8"}. The desk needs another agent.`,
);

// %% [markdown]
// ## 7. What else makes a queue
//
// The lectures list the ways in which queues differ: in how customers arrive, how they are served,
// and how they behave in line. To see what each is worth we take a busier wash, with two bays, a
// car every 4 minutes and washes of 6, and change one thing at a time. Where the number present is
// still a simple Markov chain, a few lines give the exact wait too, by Little's law.

// %%
/** The mean wait at two bays, when groups of `size` join at `rate(n)` with n present. */
function exactWait(rate: (n: number) => number, size = 1): number {
  const law = ctmc({
    start: 0,
    transitions: (n: number) => [
      [n + size, n < 300 ? rate(n) : 0],
      [n - 1, Math.min(n, 2) / 6],
    ],
  }).stationary();
  return law.mean((n) => Math.max(n - 2, 0)) / (size * law.mean(rate));
}
const twoBays = { arrivalRate: 1 / 4, serviceRate: 1 / 6, servers: 2 };
const plainWait = mmc(twoBays).meanWait();
const plain: NetworkNode = {
  arrivals: exponential({ mean: 4 }),
  service: exponential({ mean: 6 }),
  servers: 2,
};

// %% [markdown]
// Each change keeps the work offered about the same. The fleet is a finite population: twelve cars
// that return 42 minutes after each wash, on average. A bay's speed divides its service times. With
// "own lines" each bay has a queue, which the lectures call servers in parallel. In the last three
// rows some cars go unwashed: half of those who find four or more drive on, or each gives up after
// an exponential time, or the yard is full.

// %%
const variations: [name: string, change: NetworkNode, exact?: number][] = [
  ["As it is", {}, plainWait],
  ["Regular arrivals", { arrivals: constant(4) }],
  [
    "Arrivals in pairs",
    { arrivals: exponential({ mean: 8 }), batchSize: 2 },
    exactWait(() => 1 / 8, 2),
  ],
  [
    "A fleet of 12 cars",
    { arrivals: { population: 12, timeAway: exponential({ mean: 42 }) } },
    exactWait((n) => (12 - n) / 42),
  ],
  ["Constant service", { service: constant(6) }],
  ["Speeds 1.5 and 0.5", { speeds: [1.5, 0.5] }],
  [
    "Own lines, any",
    { queuePerServer: { join: "random" } },
    mmc({ ...twoBays, arrivalRate: 1 / 8, servers: 1 }).meanWait(),
  ],
  ["Own lines, shortest", { queuePerServer: { join: "shortest" } }],
  ["Own lines, jockeying", { queuePerServer: { jockeying: true } }, plainWait],
  ["Last in, first out", { discipline: "lifo" }, plainWait],
  ["Random order", { discipline: "random" }, plainWait],
  ["Shortest job first", { discipline: "shortest-job" }],
  [
    "Half baulk from 4",
    { baulking: (n) => (n >= 4 ? 0.5 : 0) },
    exactWait((n) => (n >= 4 ? 1 / 8 : 1 / 4)),
  ],
  [
    "Patience of 20 min",
    { patience: exponential({ mean: 20 }) },
    mmc({ ...twoBays, patienceRate: 1 / 20 }).meanWait(),
  ],
  ["Room for 5", { capacity: 5 }, mmc({ ...twoBays, capacity: 5 }).meanWait()],
];

// %%
const effects = variations.map(([name, change, exact]) => {
  const { wait, counts } = runNode({ ...plain, ...change });
  return {
    name,
    exact,
    wait,
    unserved: (counts.lost + counts.baulked + counts.reneged) / counts.arrived,
  };
});
table(effects, {
  columns: {
    name: "Change",
    wait: "Mean wait (min), simulated",
    exact: "exact",
    unserved: "Share never served",
  },
  digits: 3,
});

// %% jupyter={"source_hidden":true}
await figure(
  barChart(
    effects.map(({ name, wait }) => ({
      name,
      wait: wait.mean,
      low: wait.mean - wait.halfWidth,
      high: wait.mean + wait.halfWidth,
    })),
    {
      y: "name",
      x: "wait",
      errorBars: ["low", "high"],
      xTitle: "Mean wait (min)",
      yTitle: "Change",
      rules: [{ x: plainWait }],
      height: 280,
    },
  ),
  {
    id: "mechanisms",
    caption:
      "The mean wait at a two-bay wash (a car every 4 min, service 6 min) with one thing changed at a time. Simulated, with 95% intervals; the line is the unchanged wait.",
    alt: "Horizontal bars. Choosing a line at random and arriving in pairs lengthen the wait most. Regularity, shortest job first and customers who leave shorten it.",
  },
);

// %% [markdown]
// Three lessons stand out.
//
// - **Variability makes queues.** Regular arrivals or constant service each remove about half of
//   the wait or more, at the same load, and arriving in pairs adds two thirds. A finite fleet is
//   self-limiting, since a car in the line cannot arrive again. Unequal speeds matter little, so
//   long as the total is the same.
// - **An idle server beside a waiting customer is waste.** Separate lines chosen blindly more than
//   double the wait. Joining the shorter line wins back most of that, and jockeying, where the last
//   in a long line moves across, wins back all of it.
// - **Customers who leave flatter the figures.** Baulking (refusing to join), reneging (giving up)
//   and a small room all shorten the wait, by shedding the few customers who come at the worst
//   times.
//
// Among the orders of service, only shortest job first changes the mean, because only it looks at
// the work. The others are not alike, though. The simulator's records, a polars frame with a row
// for each car, show what happens to the unlucky.

// %%
const orders = {
  "First in, first out": "fifo",
  "Last in, first out": "lifo",
  Random: "random",
  "Shortest job": "shortest-job",
} as const;
const delays = Object.entries(orders).flatMap(([order, discipline]) => {
  const run = simulate(
    { nodes: [{ ...plain, discipline }] },
    { until: { customers: 50_000 }, records: true, seed },
  );
  const waits = run.records().getColumn("wait").dropNulls();
  return upTo(24).map((i) => ({
    order,
    minutes: 5 * i,
    longer: waits.filter(waits.gt(5 * i)).length / waits.length,
  }));
});
await figure(
  lineChart(
    delays.filter((row) => row.longer >= 1e-3),
    {
      x: "minutes",
      y: "longer",
      series: "order",
      yScale: "log",
      xTitle: "Time, t (min)",
      yTitle: "Share who wait longer than t",
    },
  ),
  {
    id: "delay-by-discipline",
    caption:
      "The tail of the wait at the two-bay wash under four orders of service, from 50,000 simulated cars each. Shares below one in a thousand are left out.",
    alt: "Four falling curves on a logarithmic scale. First in, first out falls straight and ends lowest; last in, first out has the longest tail.",
  },
);

// %% [markdown]
// Last in, first out serves most cars sooner and a few very much later. First in, first out is the
// kindest to the unlucky, which is why it feels fair.

// %% jupyter={"source_hidden":true}
const waitWith = (name: string) => effects.filter((row) => row.name === name)[0].wait.mean;
const solved = effects.flatMap(({ exact, wait }) => (exact === undefined ? [] : [{ exact, wait }]));
claim({
  id: "mechanisms",
  where: "Mechanisms (measured)",
  statement: "The simulated wait is the exact one, for each change that has an exact result",
  stated: solved.map((row) => row.exact),
  computed: solved.map((row) => row.wait),
});
claim({
  id: "shortest-job",
  where: "Queue characteristics",
  statement: "Serving the shortest job first gives the least mean wait of the four orders",
  stated: true,
  computed: ["As it is", "Last in, first out", "Random order"].map(
    (name) => waitWith("Shortest job first") < waitWith(name),
  ),
});
claim({
  id: "uncertainty",
  where: "Queue characteristics",
  statement:
    "Uncertainty is the key: regular arrivals or constant service shorten the wait, and both together end it",
  stated: true,
  computed: [
    waitWith("Regular arrivals") < plainWait,
    waitWith("Constant service") < plainWait,
    runNode({ ...plain, arrivals: constant(4), service: constant(6) }).wait.mean === 0,
  ],
});

// %% [markdown]
// ## What we checked
//
// Both of the lectures' examples are right, and the one correction is a misprint. The claims marked
// "extended", "answered" or "measured" are our own results, each held against a second method.

// %%
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A print shop has one printer, and is modelled as a Bernoulli queue with frames of `given.frame`
// minutes. Jobs come every `given.gap` minutes on average, and take `given.service` minutes on
// average. In each frame a job arrives with probability $p_A$, the frame length over the mean gap.
// Independently, a job that was being printed when the frame began ends with probability $p_S$, the
// frame length over the mean service time. If the shop has a capacity, which counts the job being
// printed, an arrival is turned away only when the shop is full and no job ends in that frame.
//
// Give numbers as fractions, or to at least four significant digits.

// %% tags=["personal"]
const given = personalise(
  {
    gap: { value: 8, between: [6, 12], step: 0.1 },
    service: { value: 5, between: [3, 9], step: 0.1 },
    frame: { value: 1, between: [0.5, 2], step: 0.25 },
  },
  { valid: (p) => p.service > 0.45 * p.gap && p.service < 0.85 * p.gap },
);
const shop = {
  meanInterarrivalTime: given.gap,
  meanServiceTime: given.service,
  frame: given.frame,
};

// %% [markdown]
// **Exercise 1** (2 points). The shop has unlimited room and is empty now. What is the probability
// that it holds exactly one job two frames from now?

// %% nbgrader={"grade":false,"grade_id":"one-job","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const [arrives, ends] = [given.frame / given.gap, given.frame / given.service];
const oneJob = (1 - arrives) * arrives + arrives * ((1 - arrives) * (1 - ends) + arrives * ends);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"one-job-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(oneJob, (p) => p > 0 && p < 1, "A probability lies between 0 and 1.");
// BEGIN HIDDEN TESTS
markValue(oneJob, bernoulliQueue(shop).transient(2, 0).at(1), { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* There are two paths. On $0 \to 0 \to 1$ the job comes in the second frame. On
// $0 \to 1 \to 1$ it comes in the first, and then either nothing happens, or it leaves just as
// another arrives.

// %% [markdown]
// **Exercise 2** (3 points). Write a function that returns the transition matrix of a Bernoulli
// queue with a capacity of 1 or more, as a list of rows.

// %% nbgrader={"grade":false,"grade_id":"matrix","locked":false,"schema_version":3,"solution":true}
function transitionMatrix(pA: number, pS: number, capacity: number): number[][] {
  // BEGIN SOLUTION
  return Array.from({ length: capacity + 1 }, (_, n) => {
    const up = n === capacity ? 0 : n === 0 ? pA : pA * (1 - pS);
    const down = n === 0 ? 0 : (1 - pA) * pS;
    return Array.from(
      { length: capacity + 1 },
      (_, m) => [down, 1 - up - down, up][m - n + 1] ?? 0,
    );
  });
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"matrix-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => transitionMatrix(0.5, 0.5, 1),
  [
    [0.5, 0.5],
    [0.25, 0.75],
  ],
  "A full shop empties only if a job ends and none arrives.",
);
// BEGIN HIDDEN TESTS
markFunction(
  transitionMatrix,
  (arrivalProbability, serviceProbability, capacity) => {
    const queue = bernoulliQueue({ arrivalProbability, serviceProbability, capacity });
    return Array.from({ length: capacity + 1 }, (_, n) => queue.transient(1, n).probabilities);
  },
  [
    [given.frame / given.gap, given.frame / given.service, 4],
    [0.7, 0.1, 2],
    [0.2, 0.9, 1],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Each row has a step down, a step up, and the rest on the diagonal. The first row has
// no step down and the last no step up. Only the first row's step up lacks the factor $1 - p_S$.

// %% [markdown]
// **Exercise 3** (3 points). The shop has a capacity of 3. In the long run, what share of arriving
// jobs is turned away?

// %% nbgrader={"grade":false,"grade_id":"turned-away","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const [comes, finishes] = [given.frame / given.gap, given.frame / given.service];
const [rise, fall] = [comes * (1 - finishes), (1 - comes) * finishes];
const weights = [1, comes / fall, (comes * rise) / fall ** 2, (comes * rise ** 2) / fall ** 3];
const turnedAway = (weights[3] / weights.reduce((a, b) => a + b)) * (1 - finishes);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"turned-away-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  turnedAway,
  (p) => p > 0 && p < 0.25,
  "The shop is full less than a quarter of the time.",
);
// BEGIN HIDDEN TESTS
markValue(turnedAway, bernoulliQueue({ ...shop, capacity: 3 }).lossProbability(), {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Balancing the crossings between neighbouring states gives weights in proportion to
// $\pi$. The answer is not $\pi_3$ itself but $\pi_3(1 - p_S)$, because a job that finds the shop
// full still gets in if another ends in that frame.

// %% [markdown]
// **Exercise 4** (3 points). Write a function for the mean number of frames in a busy period of an
// unlimited queue with $p_A < p_S$: the time from having one job to having none. Condition on the
// first frame.

// %% nbgrader={"grade":false,"grade_id":"busy-period","locked":false,"schema_version":3,"solution":true}
function busyFrames(pA: number, pS: number): number {
  // BEGIN SOLUTION
  return 1 / (pS - pA);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"busy-period-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(() => busyFrames(0, 0.25), 4, "With no arrivals a busy period is one service.");
// BEGIN HIDDEN TESTS
markFunction(
  busyFrames,
  (arrivalProbability, serviceProbability) => {
    const empty = bernoulliQueue({ arrivalProbability, serviceProbability, capacity: 400 })
      .stationary()
      .at(0);
    return (1 - empty) / (empty * arrivalProbability);
  },
  [
    [given.frame / given.gap, given.frame / given.service],
    [0.1, 0.9],
    [0.45, 0.5],
  ],
);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Call the mean $b$. Coming down from two jobs to none takes $2b$, so with $u$ and $d$
// the chances of a step up and down, $b = 1 + u \cdot 2b + (1 - u - d)\,b$. Hence
// $b = 1/(d - u) = 1/(p_S - p_A)$.

// %% [markdown]
// **Exercise 5** (2 points). With unlimited room, what is the mean response time of a job, waiting
// and printing, in minutes?

// %% nbgrader={"grade":false,"grade_id":"response-time","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const load = given.service / given.gap;
const responseTime = (load * (given.service - given.frame)) / (1 - load) + given.service;
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"response-time-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  responseTime,
  (minutes) => minutes > given.service,
  "Count the printing too, and give minutes.",
);
// BEGIN HIDDEN TESTS
markValue(responseTime, bernoulliQueue({ ...shop, capacity: 400 }).meanLength() * given.gap, {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The steady state has mean $r(1 - p_A)/(1 - r)$, and by Little's law the mean response
// time is that times the mean gap. This is the mean wait $r(\mu_S - \Delta)/(1 - r)$ plus one mean
// service.

// %% [markdown]
// **Exercise 6** (2 points). The owner proposes to print the newest waiting job first, "to cut the
// average wait". Will it? What will customers notice, and what change of order would really help?

// %% [markdown] nbgrader={"grade":true,"grade_id":"newest-first","locked":false,"points":2,"schema_version":3,"solution":true}
// *Solution.* It will not. Choosing among waiting jobs without regard to their length leaves the
// number present unchanged in law, and so, by Little's law, the mean wait too. What changes is the
// spread: most jobs wait less, and a few are overtaken again and again and wait far longer. To
// lower the mean, the order must use the jobs' lengths, and printing the shortest first lowers it
// most.
