/** The type checker's thread. Each question brings all its cells, so it can be ended at any time. */
import { parentPort } from "node:worker_threads";
import { headersOf, moduleName, type TypedCell } from "./cell-file.js";
import { diagnose } from "./diagnose.js";
import { complete, describe } from "./help.js";
import { filePath, Project } from "./project.js";

/** Each question gets one answer, except "check", which gets one for each cell from `first` on. */
export type Question = { folder: string; cells: TypedCell[] } & (
  { kind: "check"; first: number } | { kind: "complete" | "describe"; position: number }
);

const DECLARES_GLOBALLY = /\bdeclare\s+(global|module)\b/;

const project = new Project();

function* answer(question: Question): Generator {
  const { folder, cells } = question;
  const headers = headersOf(cells, question.kind === "complete" ? cells.at(-1) : undefined);
  const paths = cells.map(({ id }) => filePath(folder, moduleName(id)));
  const texts = cells.map(({ source }, index) => headers[index] + source);
  const last = cells.length - 1;
  const first = question.kind === "check" ? question.first : last;
  const roots = paths.filter((_, index) => index >= first || DECLARES_GLOBALLY.test(texts[index]));
  project.update(new Map(paths.map((path, index) => [path, texts[index]])), roots);
  if (question.kind === "check") {
    for (const path of paths.slice(first)) yield diagnose(project, path, folder);
    return;
  }
  const position = headers[last].length + question.position;
  if (question.kind === "describe") yield describe(project.service, paths[last], position);
  else yield complete(project.service, paths[last], texts[last], position);
}

parentPort?.on("message", (question: Question) => {
  for (const reply of answer(question)) parentPort?.postMessage(reply);
});
