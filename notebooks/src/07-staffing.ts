// %% [markdown]
// # From a file of arrivals to a staffing plan
//
// You have a log of calls, visits or orders. **How many people should be on duty, and when, so that
// most customers hardly wait?**
//
// The other notebooks start from made-up rates. This one starts from real data: every trip taken
// with Bay Area Bike Share in September 2014 [1]. Imagine each trip as a ride that needs a driver.
// You will learn to estimate demand, to test the usual assumptions against the data, and to see
// where the standard staffing formula fails. Then we make a better plan, try it on days that it has
// never seen, and turn it into shifts.
//
// To study your own data, change `file`. The figures and numbers will follow it, though our remarks
// stay with the bicycles. For the plan without the essay, run `queuebook staff FILE`. This notebook
// needs Node, because it reads a file and uses the table library polars. Times are in minutes
// unless we say otherwise.

// %% tags=["parameters"]
const file = "../data/inputs/bike-trips.csv"; // a relative path starts from this notebook's folder
const reading = {}; // for an unclear file, such as { time: "Arrived", dateOrder: "day-first" }
const serviceTime = 0; // the mean; 0 takes it from the file
const patience = 0; // the mean time before one who waits gives up; 0 if nobody does
const target = 0.8; // the share to be served in time
const withinSeconds = 20; // the longest wait that is in time
const interval = 30; // how often the staffing may change
const seed = 1;

// %%
import pl from "nodejs-polars";
import { estimateDemand, fitServiceTimes, holdOut, readArrivals, staffingDays } from "queuebook";
import { erlangPlan, erlangStaff, evaluatePlan, timeVaryingPlan } from "queuebook";
import { missRisk, planShifts, reliablePlan, replayPlan, simulatePlan } from "queuebook";
import { mmc, range, scaleDemand, sum, sweep } from "queuebook";
import { layer, lineChart, panels, pointChart } from "queuebook/plot";
import { claim, claimsTable, figure, markdown, table } from "queuebook/notebook";

// %% jupyter={"source_hidden":true}
const titles = {
  start: "Time of day",
  minute: "Time of day",
  arrivalRate: "Arrivals a minute",
  name: "",
  servers: "Servers on duty",
  serviceLevel: "Served in time",
  mean: "Mean count, m",
  variance: "Variance of the count",
  share: "Share of days that do worse",
  hours: "Staff hours",
  plan: "Plan",
};
const percent = (share: number) => `${(100 * share).toFixed(0)}%`;
const promise = `${percent(target)} within ${withinSeconds} s`;

// %% [markdown]
// ## The demand
//
// `readArrivals` takes a row for each arrival or a count for each interval, as a spreadsheet or a
// telephone system saves them. It finds the columns itself. So the first thing to check is which it
// chose, and whether it had to leave out any row.

// %%
const log = readArrivals(file, reading);
const used = Object.entries(log.columns).map(([role, name]) => `${role} from "${name}"`);
console.log(`${log.times.length} rows read and ${log.problems.length} bad; ${used.join(", ")}.`);
for (const remark of log.warnings) console.log(remark);

// %% [markdown]
// We take arrivals to be a Poisson process whose rate is constant within each interval of the day.
// If an interval was watched for $E$ minutes in all and $N$ customers came, the estimate of its
// rate is $N/E$. All the care goes into $E$. A day that is missing from the file, or an hour when
// the door was shut, must add nothing to it, because it was not a time of no demand. Nor should a
// holiday stand for an ordinary day. `estimateDemand` sees to this, and says what it left out.

// %%
const demand = estimateDemand(log, { interval, by: log.calendar === "none" ? "all" : "workweek" });
markdown(demand.notes.join(" ") || "No day was missing or left out.");

// %% [markdown]
// Rates and plans have one value for each interval, so we will draw many staircases over the day.
// `stairs` gives the corners of one, under a name for the legend, and `overDay` draws any number of
// them.

// %%
function stairs(name: string, rows: readonly { start: number; end: number }[]) {
  const last = rows[rows.length - 1];
  return [...rows, { ...last, start: last.end }].map((row) => ({ ...row, name }));
}
function overDay(y: string, staircases: object[][], more = {}) {
  const clock = { x: "start", xFormat: "clockMinutes", step: true } as const;
  return lineChart(staircases.flat(), { ...clock, y, series: "name", titles, ...more });
}

// %%
const rates = demand.groups.map((group) => stairs(group.name, group.intervals));
await figure(overDay("arrivalRate", rates, { band: ["low", "high"] }), {
  id: "demand-by-weekday",
  caption: `The arrival rate in intervals of ${interval} minutes, with 95% confidence bands.`,
  alt: "Two staircases with bands around them: two sharp peaks on working days, and one low hump at the weekend.",
});

// %% [markdown]
// The bicycles carry commuters, with two sharp peaks on a working day. From here on we plan for
// Monday to Friday.

// %% [markdown]
// ## Do the usual assumptions hold?
//
// The standard staffing formula assumes Poisson arrivals, and exponential service times with one
// mean all day. Both can be tested.
//
// A Poisson count has a variance equal to its mean $m$. If the rate itself differs from day to day,
// say with the weather, by a typical fraction $c$, then the variance is instead $m + (cm)^2$. Such
// counts are called *overdispersed*. To check, we put the count of every interval on every day into
// a polars frame, *group* the rows by interval, and take each group's mean and variance.

// %%
const [workdays] = demand.groups;
const daily = workdays.intervals.flatMap(({ start, counts }) =>
  counts.map((count) => ({ start, count })),
);
const count = pl.col("count");
const byInterval = pl.readRecords(daily).groupBy("start");
const grouped = byInterval.agg(count.mean().alias("mean"), count.var().alias("variance"));
const moments = grouped.filter(pl.col("variance").gt(0)).sort("start");

// %% [markdown]
// Each interval is now a point, with a mean and a variance. We set two curves against them: the
// Poisson line, and the curve whose $c$ accounts for the extra variance in all the intervals
// together.

// %%
const means = moments.toRecords().map((row) => Number(row.mean));
const extra = sum(moments.toRecords(), (row) => Number(row.variance) - Number(row.mean));
const c = Math.sqrt(Math.max(extra, 0) / sum(means, (m) => m * m));
const laws = sweep({ mean: means }, ({ mean }) => ({
  Poisson: mean,
  "A rate that varies": mean + (c * mean) ** 2,
}));

// %%
if (means.length > 0) {
  const logLog = { x: "mean", xScale: "log", yScale: "log", yTitle: titles.variance } as const;
  const curves = lineChart(laws, { ...logLog, y: ["Poisson", "A rate that varies"], titles });
  const points = pointChart(moments, { ...logLog, y: "variance", label: "An interval", titles });
  await figure(layer(curves, points), {
    id: "overdispersion",
    caption: `How each ${interval}-minute count varies between days (${workdays.name}). The upper curve has c = ${c.toFixed(2)}.`,
    alt: "Points on logarithmic axes follow the Poisson line for small counts. For large ones most lie above it, scattered about the upper curve.",
  });
}

// %% [markdown]
// The extra variance hides while the counts are small. Among the larger counts most points lie
// above the Poisson line, so demand varies somewhat more than chance alone would make it.
//
// Now the service times. We group the rides of working days by the hour at which they began. The
// *median* is the time that half of them exceed. For an exponential time it is about 0.7 of the
// mean.

// %%
const durations = log.serviceTimes ?? log.times.map(() => 0);
const rides = pl.DataFrame({ time: [...log.times], service: [...durations] });
const [time, service] = [pl.col("time"), pl.col("service")];
const dayNumber = time.div(1440).floor();
const midHour = time.modulo(1440).div(60).floor().mul(60).add(30);

// %% [markdown]
// A time in the log is a number of minutes, and a day has 1,440 of them. `dayNumber` and `midHour`
// are *expressions*: recipes for a column, which polars works out only when a query uses them. Each
// step of a polars query takes a frame and gives a new one, so a query reads from top to bottom:
// keep the rides that count, give each its hour, group, summarise and sort.

// %%
const byHour = rides
  .filter(dayNumber.isIn(workdays.days.map((day) => day.number)).and(service.gt(0)))
  .withColumns(midHour.alias("minute"))
  .groupBy("minute")
  .agg(service.mean().alias("Mean"), service.median().alias("Median"), pl.len().alias("rides"))
  .filter(pl.col("rides").gtEq(200))
  .sort("minute");

// %%
const lengths = { y: ["Mean", "Median"], yTitle: "Service time (minutes)", points: true };
if (byHour.height > 0)
  await figure(lineChart(byHour, { x: "minute", xFormat: "clockMinutes", ...lengths, titles }), {
    id: "service-by-hour",
    caption: `Service times by hour of arrival (${workdays.name}), for hours with 200 services or more.`,
    alt: "The median is level all day. The mean is near it in the rush hours and far above it in between.",
  });

// %% [markdown]
// A mean far above the median points to a few very long services. `fitServiceTimes` describes the
// whole distribution, including how much of the work those few bring.

// %%
const fit = fitServiceTimes(log);
markdown(
  fit
    ? `The longest 1% of services bring **${percent(fit.longestShare)}** of all the work. If times were exponential they would bring 6%.`
    : "This file does not time single services.",
);

// %% [markdown]
// The typical ride is the same all day, but a few bicycles are kept for hours, and those mostly set
// out between the rush hours. So both assumptions fail. Even so, we start with both, and then drop
// them one at a time.

// %% [markdown]
// ## What the calculators do
//
// Take one interval, and pretend that it lasts for ever. With arrival rate $\lambda$ and service
// rate $\mu$, the *offered load* is $a = \lambda/\mu$ servers' worth of work. With $s$ servers this
// is the M/M/s queue. The *service level* is the share of customers whose service starts within a
// time $\tau$, and the *Erlang C formula* gives it as
//
// $$1 - C\,e^{-(s\mu - \lambda)\tau}, \qquad C = \frac{s B_s}{s - a(1 - B_s)}, \qquad B_k = \frac{a B_{k-1}}{k + a B_{k-1}}, \quad B_0 = 1.$$
//
// We quote the formula, which holds for $s > a$. Here $C$ is the probability of having to wait, and
// $B_k$ is the share that $k$ servers would turn away if nobody could wait. A staffing calculator
// is this formula and a search for the least $s$ that reaches the target.

// %%
function erlangC(lambda: number, mu: number, servers: number, tau: number): number {
  const a = lambda / mu;
  let B = 1;
  for (let k = 1; k <= servers; k++) B = (a * B) / (k + a * B);
  const C = (servers * B) / (servers - a * (1 - B));
  return 1 - C * Math.exp(-(servers * mu - lambda) * tau);
}

// %% [markdown]
// Here is a small call centre. Notice how much the first few servers above the load of 10 are
// worth, and how little the later ones are.

// %%
const centre = sweep({ servers: range(11, 15) }, ({ servers }) => ({
  serviceLevel: erlangC(100 / 30, 1 / 3, servers, 0.33),
}));
const calls = "100 calls of 3 minutes in half an hour, with τ = 0.33 minutes.";
table(centre, { titles, decimals: 3, caption: calls });

// %% [markdown]
// A plan must be judged on days that it was not made from. So before we make any, we *hold out* the
// last quarter of the days. From the earlier ones `staffingDays` builds the day to plan for. At
// first we hide what it knows about the services, and keep only their mean. `erlangPlan` then
// applies the calculator to each interval.

// %%
const { earlier, heldOut } = holdOut(demand);
const told = { serviceTime: serviceTime || undefined, patience: patience || undefined };
const [day] = staffingDays(log, earlier, told);
const simple = { ...day, services: undefined };
const within = withinSeconds / 60;
const goal = { target, within };
const usual = erlangPlan(simple, goal);

// %% [markdown]
// ## Where that plan breaks
//
// The calculator promises the target in every interval. But no interval lasts for ever: it inherits
// the customers of the one before. The library finds what a plan really delivers by solving the
// forward equations of [05-time-varying-queues](05-time-varying-queues.ipynb) around the clock.
// Here are the promise and the delivery, still with Poisson arrivals and exponential services.

// %%
const { serviceRate, patienceRate } = simple;
const promised = usual.intervals.map(({ start, end, arrivalRate, servers }) => {
  const steady = mmc({ arrivalRate, serviceRate, patienceRate, servers });
  return { start, end, serviceLevel: steady.measures({ within }).serviceLevel };
});

// %%
const levels = { yFormat: "percent", yDomain: [0, 1], rules: [{ y: target, label: "Target" }] };
const kept = [stairs("Delivered", usual.intervals), stairs("Promised", promised)];
await figure(overDay("serviceLevel", kept, levels), {
  id: "erlang-service-level",
  caption: `The service level of the Erlang plan for ${promise}, with exponential services of ${(1 / serviceRate).toFixed(1)} minutes.`,
  alt: "The delivered level is above the promised one while demand rises, and far below it after each rush.",
});

// %% [markdown]
// The number of rides in progress follows the arrival rate about one service time later. We call
// this the *lag*. While demand climbs, the servers come before their work does. When it falls, they
// go home while many rides are still in progress. A queue forms, and the next interval, staffed for
// its own arrivals alone, can hardly clear it.
//
// Is the calculator always so wrong? We change only how long a service takes, and scale the
// arrivals to match, so that the load stays as it is.

// %%
const byLength = [3, 10, 30].map((minutes) => {
  const scaled = scaleDemand(simple, 1 / (minutes * serviceRate));
  const { intervals } = erlangPlan({ ...scaled, serviceRate: 1 / minutes }, goal);
  const panel = { series: undefined, title: `Services of ${minutes} minutes`, height: 70 };
  return overDay("serviceLevel", [stairs("", intervals)], { ...levels, ...panel });
});

// %%
await figure(panels(byLength, { shareX: true }), {
  id: "lag-by-service-time",
  caption: `What the Erlang plan for ${promise} delivers, with the same load and three mean service times.`,
  alt: "Three staircases. With short services the level dips a little after each rush; with long ones it collapses for hours.",
});

// %% [markdown]
// A short telephone call is over before demand has changed much, so the dips are shallower, though
// after a rush as sharp as this they still last an hour or two. For anything as long as a visit to
// a clinic, the dips become collapses.

// %% [markdown]
// ## A better plan
//
// The cure is to staff against the forward equations themselves. `timeVaryingPlan` walks through
// the day and gives each interval the fewest servers that meet the target, given the customers it
// inherits. We make two such plans. One still believes in a single exponential service time. The
// other uses the services that the file has: each interval's own mean, and their real spread.
//
// The forward equations need exponential services, so this second plan rests on an approximation.
// It varies the service rate over the day, so that the chain carries the same load as the real
// services would. The library then simulates the plan, and adds servers wherever it falls short.

// %%
const lagged = timeVaryingPlan(simple, goal);
const plan = timeVaryingPlan(day, goal);

// %%
const staffed = [stairs("Real services", plan.intervals), stairs("Erlang", usual.intervals)];
await figure(overDay("servers", staffed), {
  id: "staff",
  caption: `Two plans (${workdays.name}) for ${promise}: the calculator's, and one made for the services that the file has.`,
  alt: "Two staircases. The plan for real services is lower in both rush hours, and higher between them and at night.",
});

// %% [markdown]
// The new plan has fewer servers in both rush hours, when rides are short. It has more in between
// and at night, when the long rides are still out.
//
// Now for the fair test. We *replay* the days that we held out: the real customers, at the times
// they came and with the services they needed, meet each plan in a simulation. To see whether a
// better result is merely bought with more hours, we also ask the calculator for a higher target.

// %%
const plans = {
  Erlang: usual,
  "Erlang, asked for more": erlangPlan(simple, { within, target: (1 + target) / 2 }),
  "Time-varying, one mean": lagged,
  "Time-varying, real services": plan,
};

// %% [markdown]
// Each plan meets the same customers. (If you gave a `serviceTime`, the file's own times are
// stretched to that mean.) We also replay the earlier days, from which the plans were made. One
// might expect those to flatter every plan.

// %%
const serviceFactor = serviceTime > 0 ? serviceTime / (earlier.groups[0].meanServiceTime ?? 1) : 1;
const replay = (servers: number[], days = workdays.days) =>
  replayPlan(log, day, servers, { days, within, seed, serviceFactor });
const scores = Object.entries(plans).map(([name, { servers, serverHours }]) => ({
  plan: name,
  hours: serverHours,
  "Days held out": replay(servers, heldOut[0]).serviceLevel,
  "Earlier days": replay(servers, earlier.groups[0].days).serviceLevel,
}));

// %%
const inTime = `The share served within ${withinSeconds} s when real days are replayed.`;
table(scores, { id: "replay", titles, decimals: 3, caption: inTime });

// %% [markdown]
// On the days held out, the plan for real services reaches about the level of the calculator's
// higher target, with fewer hours. Mending the lag alone is not enough: that plan still takes the
// long midday rides to be of average length, and it just misses the target.
//
// But look at the last column. On the earlier days *every* plan misses the target, and ours does no
// better than the calculator's. To see why, we need the days one by one. A *pivot* sets two plans
// side by side, and a *join* matches each of its rows with the same day's row in a second table,
// which adds up the hours of its rides.

// %%
const results = Object.entries({ Erlang: usual, "Real services": plan }).flatMap(([name, each]) =>
  replay(each.servers).days.map((row, i) => ({ ...row, name, day: workdays.days[i].number })),
);
const sideBySide = pl
  .readRecords(results)
  .pivot("serviceLevel", { index: ["day", "label", "arrivals"], on: "name" });
const byDay = rides.withColumns(dayNumber.alias("day")).groupBy("day");
const work = byDay.agg(service.sum().div(60).round(0).alias("work"));

// %%
const joined = sideBySide.join(work, { on: "day" }).sort("day");
const hours = fit && { work: "Hours of service" }; // known only if the file times each service
const described = { label: "Day", arrivals: "Arrivals", ...hours };
const columns = { ...described, Erlang: "Erlang", "Real services": "Real services" };
table(joined, { columns, decimals: 2 });

// %% [markdown]
// The number of rides changes little from day to day, but their hours vary by a factor of two. The
// bad days are those with the most work, and the days just after them. Some bicycles were kept
// overnight and a few for three days or more, and each took a server for all that time. When
// several were out together, no plan could keep up. The days that we held out happened to be light
// ones, so **one week is too short a test** when a few services bring so much of the work. A real
// manager would deal with such long jobs outside the queue.

// %% [markdown]
// ## How often will the plan miss?
//
// A plan with no server to spare is right for the average day, so it will miss its target on nearly
// half of all days. Under a load $a$ the number of busy servers is roughly Poisson, with standard
// deviation $\sqrt a$, so a plan keeps a margin of about that size. A day that is 10% busier adds
// $0.1a$. For a load of 4 that is 0.4, against a margin of 2. For a load of 400 it is 40, against a
// margin of 20. The larger the operation, the less its margin protects it.
//
// `missRisk` simulates many days that vary as the file's do. `reliablePlan` adds servers until a
// chosen share of such days meets the target. We judge it on fresh simulated days, and not on the
// ones that it was made from.

// %%
const cushioned = reliablePlan(day, goal, { shareOfDays: 0.9, seed });
const rivals = { "For the average day": plan, "For nine days in ten": cushioned };
const risks = Object.entries(rivals).map(([name, each]) => ({
  name,
  hours: each.serverHours,
  ...missRisk(day, each.servers, goal, { seed: seed + 1 }),
}));

// %% [markdown]
// For each plan we sort the simulated days by their service level. The height at which a curve
// crosses the target is the share of days that miss it.

// %%
const spread = risks.flatMap(({ name, serviceLevels: sorted }) => {
  const level = (share: number) => sorted[Math.floor(share * sorted.length)];
  return range(0.01, 0.99, 0.01).map((share) => ({ name, share, serviceLevel: level(share) }));
});

// %%
const shares = { x: "serviceLevel", y: "share", xFormat: "percent", yFormat: "percent" } as const;
const line = { rules: [{ x: target, label: "Target" }], xTitle: "Served in time over the day" };
await figure(lineChart(spread, { ...shares, ...line, series: "name", titles }), {
  id: "busy-days",
  caption: `The service level of simulated days (${workdays.name}) that vary as the file's do. The target is ${promise}.`,
  alt: "Two rising curves. That of the plan for the average day crosses the target near one half, and that of the other plan near one tenth.",
});

// %%
const misses = (servers: number[]) =>
  replay(servers).days.filter((row) => (row.serviceLevel ?? 1) < target).length;
markdown(`The plan misses on **${percent(risks[0].missProbability)}** of simulated days. Bringing that down to
**${percent(risks[1].missProbability)}** takes ${percent(risks[1].hours / risks[0].hours - 1)} more staff hours.
Of the ${workdays.days.length} real days, the two plans miss on ${misses(plan.servers)} and ${misses(cushioned.servers)}.`);

// %% [markdown]
// Whether that is worth the cost is a manager's question. The answer may be to keep a few people on
// call.

// %% [markdown]
// ## From a plan to shifts
//
// People do not work for half an hour at a time. Suppose that a shift lasts eight hours or four. We
// must choose how many people start each kind of shift at each time, so that every interval has at
// least its planned servers, at the least paid hours. This is an *integer program*: a linear
// problem whose unknowns must be whole numbers. `planShifts` hands it to the solver HiGHS.

// %%
const roster = await planShifts(plan, { lengths: [480, 240] });
const rostered = evaluatePlan(day, roster.servers, { within });

// %%
const covered = [stairs("On shift", rostered.intervals), stairs("Needed", plan.intervals)];
await figure(overDay("servers", covered), {
  id: "shifts",
  caption: `The plan (${workdays.name}) for ${promise}, covered by shifts of eight and four hours at the least paid hours.`,
  alt: "The staircase of people on shift lies on or above that of the plan, and is furthest above it beside the two peaks.",
});

// %% [markdown]
// A shift cannot follow every step of the plan, so some hours are paid for without being needed. We
// add up the shifts of each length.

// %%
const [people, paid] = [pl.col("people"), pl.col("paidHours")];
const totals = pl
  .readRecords(roster.shifts)
  .withColumns(paid.div(people).alias("Length (hours)"))
  .groupBy("Length (hours)")
  .agg(people.sum().alias("People"), paid.sum().alias("Paid hours"));
table(totals.sort("Length (hours)"));

// %%
markdown(`The shifts pay for **${roster.paidHours}** hours, where the plan needs ${plan.serverHours}.
On an average day the spare hours raise the service level from ${percent(plan.serviceLevel)} to ${percent(rostered.serviceLevel)}.`);

// %% [markdown]
// Sharp peaks are expensive, because whoever comes for a one-hour rush must be paid for four.

// %% [markdown]
// ## The answer
//
// The calculator is a fair guide when services are short and demand changes slowly. Otherwise,
// staff against the forward equations, and use the service times that you really have. Then decide
// how many bad days you can accept, and only then build shifts. Every model believes what it is
// told, so let a replay of many real days have the last word.

// %% [markdown]
// ## Appendix: what we checked
//
// The first claim compares our formula with a case from the tests of the calculator pyworkforce
// [2]. That case also caps *occupancy*, the share of their time that servers are busy, at 85%, and
// allows 30% *shrinkage*, the paid time lost to breaks and absence. The other claims are our own.

// %% jupyter={"source_hidden":true}
const theirCase = { arrivalRate: 100 / 30, serviceRate: 1 / 3, target: 0.8, within: 0.33 };
const advice = erlangStaff({ ...theirCase, maxOccupancy: 0.85, shrinkage: 0.3 });
const [fewest = 30] = range(Math.ceil(10 / 0.85), 30).filter(
  (servers) => erlangC(100 / 30, 1 / 3, servers, 0.33) >= 0.8,
);
claim({
  id: "calculator",
  where: "[2]",
  statement: "In that case 14 must be serving and 20 rostered, and the service level is 0.888.",
  stated: ["14", "20", "0.888"],
  computed: [fewest, Math.ceil((10 * fewest) / 7), erlangC(100 / 30, 1 / 3, fewest, 0.33)],
  secondMethod: [advice.servers, advice.rostered, advice.serviceLevel],
  methods: ["our formula", "erlangStaff"],
});

// %% jupyter={"source_hidden":true}
const observation = { kind: "observation", where: "This notebook" } as const;
claim({
  ...observation,
  id: "simulation",
  statement: "The forward equations give the day's service level under the time-varying plan.",
  stated: Number(lagged.serviceLevel.toFixed(4)),
  computed: simulatePlan(simple, lagged.servers, { within, days: 1000, seed }).serviceLevel,
  methods: ["simulation"],
});
const meets = (servers: number[]) =>
  evaluatePlan(simple, servers, { within }).intervals.every((row) => row.serviceLevel >= target);
const withoutOne = (i: number) => lagged.servers.map((servers, j) => servers - Number(i === j));
claim({
  ...observation,
  id: "none-to-spare",
  statement:
    "That plan meets the target in every interval, and would not with one server fewer in any.",
  stated: true,
  computed: [
    meets(lagged.servers),
    ...lagged.servers.map((servers, i) => servers === 1 || !meets(withoutOne(i))),
  ],
  methods: ["the forward equations"],
});
const during = (time: number, from = 0, to = 0) =>
  [time, time + 1440].some((t) => from <= t && t < to);
const onShift = (time: number) =>
  sum(roster.shifts, (shift) => (during(time, shift.start, shift.end) ? shift.people : 0));
claim({
  ...observation,
  id: "shifts-cover",
  statement: "The shifts give every interval at least the servers that it needs.",
  stated: true,
  computed: plan.intervals.map(({ start, servers }) => onShift(start) >= servers),
  methods: ["counting the people on shift"],
});
claimsTable();

// %% [markdown] tags=["assignment"]
// ## Exercises
//
// A help line takes calls as a Poisson process, and each call lasts an exponential time with mean
// `given.callTime` minutes. Callers never give up. The morning brings `given.morningCalls` calls an
// hour, and has lasted long enough to be in steady state. At noon the rate drops at once to
// `given.noonCalls` an hour. Work in minutes, and give numbers to four significant digits.

// %% tags=["personal"]
import { checkAnswer, markFunction, markValue, personalise } from "queuebook/notebook";

const given = personalise({
  callTime: { value: 9, between: [6, 12], step: 0.1 },
  morningCalls: { value: 300, between: [240, 400], step: 1 },
  noonCalls: { value: 120, between: [80, 150], step: 1 },
  variation: { value: 0.1, between: [0.05, 0.15], step: 0.001 },
});

// %% [markdown]
// **Exercise 1** (3 points). A report gives, for each interval, the number of calls and the share
// of them answered in time, or `null` if there were none. Write a function for the share answered
// in time over the whole day.

// %% nbgrader={"grade":false,"grade_id":"whole-day","locked":false,"schema_version":3,"solution":true}
function wholeDay(calls: number[], shares: (number | null)[]): number {
  // BEGIN SOLUTION
  const inTime = calls.reduce((total, count, i) => total + count * (shares[i] ?? 0), 0);
  return inTime / calls.reduce((a, b) => a + b);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"whole-day-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => wholeDay([10, 0, 90], [1, null, 0.5]),
  0.55,
  "A busy interval counts for more than a quiet one.",
);
// BEGIN HIDDEN TESTS
function byRunningMean(calls: number[], shares: (number | null)[]): number {
  let [level, seen] = [0, 0];
  shares.forEach(
    (share, i) => (level += share === null ? 0 : ((share - level) * calls[i]) / (seen += calls[i])),
  );
  return level;
}
const busyDay = [0, given.morningCalls, given.noonCalls];
markFunction(wholeDay, byRunningMean, [
  [busyDay, [null, 0.6, 0.95]],
  [busyDay.slice(1), [0, 1]],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Weight each share by its calls. The plain average of the shares flatters a centre
// that does well at night and badly in the rush.

// %% [markdown]
// **Exercise 2** (3 points). With unlimited agents, the mean number of calls in progress obeys
// $m' = \lambda(t) - \mu m$, where $1/\mu$ is the mean length of a call. How many minutes after
// noon has it fallen to within 10% of the afternoon's load, $\lambda/\mu$?

// %% nbgrader={"grade":false,"grade_id":"carried-load","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const excess = given.morningCalls / given.noonCalls - 1;
const minutesToSettle = given.callTime * Math.log(excess / 0.1);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"carried-load-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  minutesToSettle,
  (minutes) => minutes > given.callTime,
  "The excess over the afternoon's load dies away exponentially.",
);
// BEGIN HIDDEN TESTS
let [inProgress, elapsed] = [(given.morningCalls / 60) * given.callTime, 0];
for (; inProgress > 1.1 * (given.noonCalls / 60) * given.callTime; elapsed += 0.001)
  inProgress += 0.001 * (given.noonCalls / 60 - inProgress / given.callTime);
markValue(minutesToSettle, elapsed, { tolerance: 1e-3 });
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* The load relaxes from the morning's $a_0$ to the afternoon's $a_1$ as
// $m(t) = a_1 + (a_0 - a_1)e^{-\mu t}$. Set the second term equal to $0.1a_1$. A calculator staffs
// for $a_1$ from noon sharp.

// %% [markdown]
// **Exercise 3** (2 points). Suppose that the morning's rate is itself random. It has the mean
// above, and a standard deviation of `given.variation` times that mean, and it is drawn afresh each
// day. The forecast for a two-hour period is its expected number of calls. What is the standard
// deviation of the forecast's error, as a share of the forecast?

// %% nbgrader={"grade":false,"grade_id":"forecast-error","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const forecastError = Math.sqrt(1 / (2 * given.morningCalls) + given.variation ** 2);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"forecast-error-test","locked":true,"points":2,"schema_version":3,"solution":false}
checkAnswer(
  forecastError,
  (share) => share > given.variation && share < 0.2,
  "A random rate adds to the Poisson variance.",
);
// BEGIN HIDDEN TESTS
// Any rate with that mean and deviation will do: take two values, equally likely.
const [low, high] = [-1, 1].map((side) => 2 * given.morningCalls * (1 + side * given.variation));
const meanSquare = (low + low ** 2 + high + high ** 2) / 2;
markValue(forecastError, Math.sqrt(meanSquare / (2 * given.morningCalls) ** 2 - 1), {
  tolerance: 1e-3,
});
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* Given the day's mean $M$, the count is Poisson, so its variance is
// $E[M] + \operatorname{Var} M$. Dividing the standard deviation by the mean $m$ gives
// $\sqrt{1/m + c^2}$. However large the centre, the error never falls below $c$.

// %% [markdown]
// **Exercise 4** (3 points). A day is a row of intervals, and `needed` lists the agents that each
// must have. Every shift lasts `length` intervals, may start at any interval, and may run past the
// end of the day. Write a function for the fewest shifts that cover the day.

// %% nbgrader={"grade":false,"grade_id":"fewest-shifts","locked":false,"schema_version":3,"solution":true}
function fewestShifts(needed: number[], length: number): number {
  // BEGIN SOLUTION
  const starting: number[] = [];
  needed.forEach((agents, i) => {
    const present = starting.slice(Math.max(0, i - length + 1)).reduce((a, b) => a + b, 0);
    starting.push(Math.max(0, agents - present));
  });
  return starting.reduce((a, b) => a + b, 0);
  // END SOLUTION
}

// %% nbgrader={"grade":true,"grade_id":"fewest-shifts-test","locked":true,"points":3,"schema_version":3,"solution":false}
checkAnswer(
  () => fewestShifts([1, 3, 2, 2], 2),
  5,
  "Walk through the day, and start a shift only when you must.",
);
// BEGIN HIDDEN TESTS
// Intervals that are a shift or more apart share nobody; the heaviest such set gives the answer.
function bySpacing(needed: number[], length: number): number {
  if (needed.length === 0) return 0;
  const withFirst = needed[0] + bySpacing(needed.slice(length), length);
  return Math.max(withFirst, bySpacing(needed.slice(1), length));
}
markFunction(fewestShifts, bySpacing, [
  [[2, 5, 9, 4, 4, 8, given.noonCalls % 7, 1, 6], 3],
  [[4, 0, 0, 7], 8],
  [[1, 2, 3], 1],
]);
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// *Solution.* In each interval, start just enough new shifts to make up the shortfall. Starting any
// of them earlier would cover only intervals that are already covered, and would end sooner.

// %% [markdown]
// **Exercise 5** (2 points). A hospital's export has a column "time in department", from arrival to
// leaving. A planner uses it as the service time. What goes wrong with the plan, and how does the
// error depend on the staffing when the data were collected?

// %% [markdown] nbgrader={"grade":true,"grade_id":"time-in-department","locked":false,"points":2,"schema_version":3,"solution":true}
// The column includes waiting, during which a patient needs no server. So the load is overstated,
// and the plan has too many staff (1 point). The worse the staffing was, the longer the waits and
// the larger the overstatement. The planner needs the time from being seen to leaving (1 point).

// %% [markdown]
// ## References
//
// 1. Bay Area Bike Share, trips of September 2014, from the R package bikeshare14 (CC0).
// 2. R. Arenas. pyworkforce. <https://github.com/rodrigo-arenas/pyworkforce>
