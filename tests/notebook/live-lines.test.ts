import { afterEach, expect, it, vi } from "vitest";
import { liveLines } from "../../lib/notebook/live-lines.js";
import { progress } from "../../lib/notebook/progress.js";

afterEach(() => void vi.unstubAllGlobals());

function terminal({ isTTY = true, columns = 80, TERM = "xterm" } = {}) {
  const written: string[] = [];
  const stderr = { isTTY, columns, write: (text: string) => written.push(text) };
  vi.stubGlobal("process", { ...process, stderr, env: { TERM } });
  return () => written.join("");
}

it("erases as many lines as it drew, each cut to the width and free of commands", () => {
  const written = terminal({ columns: 6 });
  const lines = liveLines("stderr")!;
  lines.draw(["abcdefgh", "a\n\x1bb"]);
  lines.draw(["c"]);
  lines.erase();
  lines.erase();
  expect(written()).toBe("abcde\na b\r\x1b[A\x1b[Jc\r\x1b[J");
});

it("draws a script's bar on a terminal, and leaves it standing when it is full", () => {
  const written = terminal();
  progress("Simulating", 4).finish();
  expect(written()).toBe(
    `${"░".repeat(20)} Simulating: 0%\r\x1b[J${"█".repeat(20)} Simulating: 100%\n`,
  );
});

it.each([{ isTTY: false }, { TERM: "dumb" }])("draws nothing with %o", (settings) => {
  const written = terminal(settings);
  progress("Simulating", 4).finish();
  expect(written()).toBe("");
});
