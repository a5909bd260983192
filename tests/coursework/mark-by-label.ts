import { vi } from "vitest";

/** Stands in for cli/coursework/marking.ts: a file earns the mark that is written in it. */
export const markSubmission = vi.fn(async (_key, _student, cells) => {
  const [answer, mark = 0] = /worth (\d+)/.exec(JSON.stringify(cells)) ?? [];
  const marks = [{ points: Number(mark), remarks: [], answer, blank: !answer }];
  return { marks, notes: [], failures: [], interrupted: mark === "13" };
});
