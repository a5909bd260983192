// Runs a notebook up to its exercises with faults planted, and prints its verdicts by id as JSON.
import { readFileSync } from "node:fs";
import { receiveOutputs } from "queuebook/notebook";
import { parseTwin } from "../../dist/cli/notebooks/twin.js";
import { CellScope, compileCell } from "../../dist/lib/notebook/cells/index.js";
import { CLAIM_MIME } from "../../dist/lib/notebook/records.js";

const [name, faults] = process.argv.slice(2);
let text = readFileSync(`src/${name}.ts`, "utf8");
for (const [right, wrong] of JSON.parse(faults)) {
  if (text.split(right).length !== 2) throw new Error(`"${right}" is not in ${name} exactly once.`);
  text = text.replace(right, () => wrong);
}

const verdicts = {};
const scope = new CellScope((specifier) => import(specifier));
for (const cell of parseTwin(text, name)) {
  if (cell.metadata.tags?.includes("assignment")) break;
  if (cell.cell_type !== "code") continue;
  receiveOutputs(
    ({ data: { [CLAIM_MIME]: claim } }) => claim && (verdicts[claim.id] = claim.verdict),
    { images: false },
  );
  // A fault may also break a figure. A claim that is never reached counts as unnoticed.
  await scope
    .run(compileCell(cell.source), name)
    .catch((error) => process.stderr.write(`${error}\n`));
}
process.stdout.write(`\n${JSON.stringify(verdicts)}\n`);
