import { parseTwin } from "../../cli/notebooks/twin.js";
import { createNotebook } from "../../cli/notebooks/format.js";

export const answer = (id) =>
  `// %% nbgrader={"grade":false,"grade_id":"${id}","locked":false,"schema_version":3,"solution":true}`;
export const testOf = (id, points) =>
  `// %% nbgrader={"grade":true,"grade_id":"${id}-test","locked":true,"points":${points},"schema_version":3,"solution":false}`;
export const notebookOf = (twin) => createNotebook(parseTwin(twin, "homework"));

/** A teacher's own notebook. Every line that must not reach a student has SECRET in it. */
export const HOMEWORK = `// %% [markdown]
// # One server
// SECRET lecture notes.

// %%
import { mmc } from "queuebook";
import { checkAnswer, claim, markFunction, markValue, personalise } from "queuebook/notebook";
const SECRET = 1;

// %% [markdown] tags=["assignment"]
// ## Exercises

// %% tags=["personal"]
const given = personalise(
  {
    arrivalRate: { value: 3, between: [1, 6], step: 0.01 },
    serviceRate: { value: 5, between: [3, 6], step: 0.01 },
  },
  { valid: (p) => p.arrivalRate < 0.9 * p.serviceRate },
);

// %% [markdown]
// Find the mean wait, $W_q$.

${answer("wait")}
// BEGIN SOLUTION
const SECRET_LOAD = given.arrivalRate / given.serviceRate;
const wait = SECRET_LOAD / (given.serviceRate - given.arrivalRate);
// END SOLUTION

${testOf("wait", 2)}
checkAnswer(wait, (value) => value > 0, "A wait is positive.");
// BEGIN HIDDEN TESTS
markValue(wait, mmc({ ...given, servers: 1 }).meanWait(), { tolerance: 1e-4 }); // SECRET
// END HIDDEN TESTS

// %% [markdown] tags=["solution"]
// SECRET worked solution.

// %% [markdown]
// Write the load and the mean number present.

${answer("formulas")}
function load(arrivalRate: number, serviceRate: number): number {
  // BEGIN SOLUTION
  return arrivalRate / serviceRate; // SECRET
  // END SOLUTION
}
// BEGIN SOLUTION
const present = (rho: number): number => rho / (1 - rho); // SECRET
// END SOLUTION

${testOf("formulas", 4)}
checkAnswer(() => load(1, 2), "1/2", "Divide the rate in by the rate out.");
// BEGIN HIDDEN TESTS
const SECRET_INPUTS = [[1, 3], [given.arrivalRate, given.serviceRate]];
markFunction(load, (a, s) => mmc({ arrivalRate: a, serviceRate: s, servers: 1 }).utilisation(), SECRET_INPUTS);
markFunction(present, (rho) => 1 / (1 - rho) - 1, [[0], [0.75], [1]]);
// END HIDDEN TESTS

// %% [markdown]
// Why does the wait grow so fast?

// %% [markdown] nbgrader={"grade":true,"grade_id":"why","locked":false,"points":3,"schema_version":3,"solution":true}
// BEGIN SOLUTION
// SECRET: the spare capacity shrinks.
// END SOLUTION

// %%
claim({ id: "SECRET", where: "here", statement: "One is one.", stated: 1, computed: SECRET });
`;
