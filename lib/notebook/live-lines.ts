import { terminalOf } from "#platform";

/** Lines at the foot of a terminal that are redrawn in place, as every progress bar is. */
export interface LiveLines {
  /** Replaces the lines last drawn. Each is cut to the terminal's width, so that none wraps. */
  draw(lines: readonly string[]): void;
  /** Call it before anything else is printed. */
  erase(): void;
  /** Leaves the lines standing, and moves below them. */
  keep(): void;
}

/** A name or an error's text must not be able to send the terminal a command. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, " ");
}

/** Undefined where nothing can be redrawn: in a log, a pipe or a browser. */
export function liveLines(stream: "stdout" | "stderr"): LiveLines | undefined {
  const terminal = terminalOf(stream);
  if (!terminal) return undefined;
  let drawn = 0;
  const erase = (): void => {
    if (drawn > 0) terminal.write(`\r${"\x1b[A".repeat(drawn - 1)}\x1b[J`);
    drawn = 0;
  };
  return {
    erase,
    draw(lines) {
      erase();
      const width = (terminal.columns || 80) - 1;
      terminal.write(lines.map((line) => printable(line).slice(0, width)).join("\n"));
      drawn = lines.length;
    },
    keep() {
      if (drawn > 0) terminal.write("\n");
      drawn = 0;
    },
  };
}
