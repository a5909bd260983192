/** A student's handout with the answers filled in, as the text of a notebook. */
export function answered(handout, code) {
  const notebook = JSON.parse(handout);
  const cell = (id) => notebook.cells.find(({ metadata }) => metadata.nbgrader?.grade_id === id);
  cell("wait").source = code;
  cell("why").source = "The spare capacity shrinks.";
  return JSON.stringify(notebook);
}

const LOAD = "const load = (a: number, s: number) => a / s;";
export const RIGHT = `${LOAD} const wait = load(given.arrivalRate, 5) / (5 - given.arrivalRate);`;
export const WRONG_WAIT = `${LOAD} const wait = 1000;`;
