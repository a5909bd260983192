/** Runs compiled cells, one at a time, for the page at the other end of a port. */
import * as matrices from "ml-matrix";
import { inspect } from "node-inspect-extracted";
import * as library from "../../lib/index.js";
import { CellScope } from "../../lib/notebook/cells/scope.js";
import { display } from "../../lib/notebook/display.js";
import type { PAGE_MODULES } from "../../lib/notebook/document/live.js";
import * as notebook from "../../lib/notebook/index.js";
import { outputOf } from "../../lib/notebook/show/index.js";
import * as plot from "../../lib/plot/index.js";
import { areAlike, fingerprint } from "./fingerprint.js";
import { resembleNode } from "./like-node.js";
import type { Ending, Failure, Reply, Request, Shown } from "./messages.js";

/** For one run of a cell. A loop that prints without end must not swamp the page. */
const MOST_OUTPUTS = 2000;
const MOST_CHARACTERS = 200_000;

/** The page draws each output itself, and would freeze over a larger one. */
const LARGEST_OUTPUT = 5e6;

const MODULES: Record<(typeof PAGE_MODULES)[number], object> = {
  queuebook: library,
  "queuebook/plot": plot,
  "queuebook/notebook": notebook,
  "ml-matrix": matrices,
};

const scope = new CellScope((specifier) => {
  if (Object.hasOwn(MODULES, specifier)) return MODULES[specifier as keyof typeof MODULES];
  throw new Error(`Importing "${specifier}" needs Node.js.`);
});

let send: (reply: Reply) => void;
let room = { outputs: 0, characters: 0 };
/** Fails the running cell, or reports an error that comes when none is running. */
let fail: (thrown: unknown) => void;

function show(shown: Shown): void {
  if (room.outputs < 0) return;
  if ("data" in shown && JSON.stringify(shown.data).length > LARGEST_OUTPUT) {
    return console.error(`An output of over ${LARGEST_OUTPUT / 1e6} MB is left out.`);
  }
  const text = "text" in shown ? shown.text.slice(0, room.characters) : undefined;
  send({ shown: text === undefined ? shown : { ...shown, text } });
  room.characters -= text?.length ?? 0;
  if (--room.outputs > 0 && room.characters > 0) return;
  room.outputs = -1;
  send({ shown: { stream: "stderr", text: "This is too much output; the rest is left out.\n" } });
}

function describe(thrown: unknown): Failure {
  const places = scope.placesOf(thrown);
  if (thrown instanceof Error) return { name: thrown.name, message: thrown.message, places };
  return { name: "Error", message: typeof thrown === "string" ? thrown : inspect(thrown), places };
}

async function evaluate({ cell, label }: Request): Promise<void> {
  const value = await scope.run(cell, label);
  const output = await outputOf(value);
  if (output) display(output);
  else if (value !== undefined && value !== null) console.log(value);
  // A promise that the cell left to fail is reported only once this task has ended.
  for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
}

async function run(request: Request): Promise<Ending> {
  const before = request.watched.map((name) => fingerprint(scope.get(name)));
  room = { outputs: MOST_OUTPUTS, characters: MOST_CHARACTERS };
  notebook.receiveOutputs(show, { images: false });
  const failure = await new Promise<void>((resolve, reject) => {
    fail = reject;
    evaluate(request).then(resolve, reject);
  }).catch(describe);
  if (failure) scope.stop();
  fail = (thrown) => console.error(`After the cell had ended: ${describe(thrown).message}`);
  const changed = request.watched.filter(
    (name, index) => !areAlike(before[index], fingerprint(scope.get(name))),
  );
  return { failure: failure ?? undefined, defined: [...scope.defined], changed };
}

function serve({ ports: [port] }: MessageEvent): void {
  send = (reply) => port.postMessage(reply);
  port.onmessage = async ({ data }) => send({ ending: await run(data) });
}

resembleNode((stream, text) => show({ stream, text }));
addEventListener("message", serve, { once: true });
addEventListener("error", (event) => (event.preventDefault(), fail(event.error)));
addEventListener("unhandledrejection", (event) => (event.preventDefault(), fail(event.reason)));
