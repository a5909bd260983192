/** The type checker's thread. Each question brings all its cells, so it can be ended at any time. */
import { parentPort } from "node:worker_threads";
import { tagsOf } from "../../../lib/notebook/cells/tags.js";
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
  const { folder } = question;
  const last = question.cells.length - 1;
  const tags = question.cells.map(({ source }) => tagsOf(source));
  // A cell that does not run shares no names, though it gets help while it is being typed.
  const cells = question.cells.map((cell, index) =>
    tags[index].runs || (index === last && question.kind !== "check")
      ? cell
      : { ...cell, source: "" },
  );
  const headers = headersOf(cells, question.kind === "complete" ? cells.at(-1) : undefined);
  const paths = cells.map(({ id }) => filePath(folder, moduleName(id)));
  const texts = cells.map(({ source }, index) => headers[index] + source);
  const first = question.kind === "check" ? question.first : last;
  const roots = paths.filter((_, index) => index >= first || DECLARES_GLOBALLY.test(texts[index]));
  /** Takes the `@module` cells before `end` as files, which are checked where they are imported. */
  function update(end: number): void {
    const modules = new Map<string, string>();
    for (const [index, { module }] of tags.slice(0, end).entries())
      if (module)
        modules.set(filePath(folder, module), `${question.cells[index].source}\nexport {};`);
    const files = paths.map((path, index) => [path, texts[index]] as const);
    project.update(new Map([...files, ...modules]), [...roots, ...modules.keys()]);
  }
  update(first);
  if (question.kind === "check") {
    for (let index = first; index <= last; index++) {
      if (tags[index].module) update(index + 1);
      yield diagnose(project, paths[index], folder);
    }
    return;
  }
  const position = headers[last].length + question.position;
  if (question.kind === "describe") yield describe(project.service, paths[last], position);
  else yield complete(project.service, paths[last], texts[last], position);
}

parentPort?.on("message", (question: Question) => {
  for (const reply of answer(question)) parentPort?.postMessage(reply);
});
