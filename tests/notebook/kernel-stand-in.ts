import { createRequire } from "node:module";

const jupyter = createRequire(import.meta.url)("tslab/dist/jupyter.js");

/** Starts a cell as tslab does, with a new function to send its outputs, and returns their list. */
export function startCell() {
  const outputs: any[] = [];
  jupyter.lastWriteDisplayData = (message: object, update: boolean) =>
    outputs.push(JSON.parse(JSON.stringify({ ...message, update })));
  return outputs;
}
