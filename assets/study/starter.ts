// %% [markdown]
// # A first study
//
// Customers arrive at random, and wait for one of several servers. How does the mean wait $W_q$
// fall as servers are added? Change the question and the cells, and make this notebook your own.

// %%
import { exponential, mmc, range, simulate, sweep } from "queuebook";
import { figure } from "queuebook/notebook";
import { lineChart } from "queuebook/plot";

// %% tags=["parameters"]
const arrivalRate = 7; // customers an hour
const serviceRate = 4; // customers an hour, for one server
const seed = 1;

// %% [markdown]
// A cell shows its last expression. Here is the queue with the fewest servers that can keep up.

// %%
const fewest = Math.floor(arrivalRate / serviceRate) + 1;
mmc({ arrivalRate, serviceRate, servers: fewest });

// %% [markdown]
// A formula gives the mean wait exactly. A simulation estimates it, with a 95% confidence interval.

// %%
const node = {
  arrivals: exponential({ rate: arrivalRate }),
  service: exponential({ rate: serviceRate }),
};
const runs = { until: { time: 1000 }, warmUp: 100, replications: 10, seed };
const rows = sweep({ servers: range(fewest, fewest + 3, 1) }, ({ servers }) => ({
  exact: mmc({ arrivalRate, serviceRate, servers }).meanWait(),
  simulated: simulate({ nodes: [{ ...node, servers }] }, runs).nodes[0].wait,
}));

// %%
const titles = { servers: "Servers", exact: "Exact", simulated: "Simulated" };
const chart = lineChart(rows, {
  x: "servers",
  y: ["exact", "simulated"],
  yTitle: "Mean wait (hours)",
  titles,
});
await figure(chart, {
  id: "waits",
  caption: `Mean wait with ${arrivalRate} arrivals an hour, and ${serviceRate} services an hour by each server.`,
  alt: "The mean wait falls steeply as servers are added.",
});
