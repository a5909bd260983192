// %% [markdown]
// # One server

// %%
import { mmc } from "queuebook";
import { lineChart } from "queuebook/plot";
import { claim, figure, markFunction, markValue, personalise } from "queuebook/notebook";

// %% tags=["parameters"]
const serviceRate = 5;

// %%
const waitAt = (arrivalRate: number, servers = 1) =>
  mmc({ arrivalRate, serviceRate, servers }).meanWait();
const rows = [1, 2].flatMap((servers) =>
  [1, 2, 4].map((rate) => ({ servers, rate, wait: waitAt(rate, servers) })),
);
const slider = { field: "servers", title: "Servers", value: 1 };
await figure(lineChart(rows, { x: "rate", y: "wait", yTitle: "Mean wait", slider }), {
  id: "fig-01",
  caption: "The wait grows with the arrival rate.",
  alt: "A rising line.",
});

// %%
claim({ id: "wait", where: "Page 1", statement: "The wait is 0.8.", stated: "0.8", computed: waitAt(4) });

// %% [markdown] tags=["assignment"]
// ## Exercises

// %% tags=["personal"]
const given = personalise({ arrivalRate: { value: 3, between: [1, 4], step: 0.01 } });

// %% [markdown]
// Find the mean wait at a service rate of 5, and write a function for the load.

// %% nbgrader={"grade":false,"grade_id":"wait","locked":false,"schema_version":3,"solution":true}
// BEGIN SOLUTION
const load = (arrivals: number, services: number): number => arrivals / services;
const wait = load(given.arrivalRate, 5) / (5 - given.arrivalRate);
// END SOLUTION

// %% nbgrader={"grade":true,"grade_id":"wait-test","locked":true,"points":4,"schema_version":3,"solution":false}
// BEGIN HIDDEN TESTS
markValue(wait, mmc({ ...given, serviceRate: 5, servers: 1 }).meanWait());
markFunction(load, (a, s) => a / s, [[1, 4]]);
// END HIDDEN TESTS

// %% [markdown]
// Why does the wait grow so fast?

// %% [markdown] nbgrader={"grade":true,"grade_id":"why","locked":false,"points":3,"schema_version":3,"solution":true}
// BEGIN SOLUTION
// Little capacity is left to clear a queue.
// END SOLUTION
