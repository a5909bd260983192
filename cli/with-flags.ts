/**
 * The library names an option in backticks, as `time` or `durationUnit: "s"`. Someone who typed a
 * command is told the flag instead: --time or --duration-unit s.
 */

/** It stands as a word by itself, which a quoted column name with backticks in it does not. */
const OPTION = /(?<=^| )`([a-z][A-Za-z]*)(?:: ("(?:[^"\\]|\\.)*"|true))?`(?=[ ,.;:)]|$)/g;

/** Options whose values each have a flag of their own: --day-first. */
const FLAG_BY_VALUE = ["dateOrder"];

/** A value as it is typed in a shell. */
function typed(value: string): string {
  if (/^[\w/:+,.-]+$/.test(value)) return value;
  return /["$`\\!]/.test(value) ? `'${value.replaceAll("'", "'\\''")}'` : `"${value}"`;
}

/** A library's message, for someone who typed a command. */
export function namingFlags(message: string): string {
  return message.replace(OPTION, (_, option: string, json: string | undefined) => {
    const flag = `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    if (json === undefined || json === "true") return flag;
    const value = json.slice(1, -1).replace(/\\(["\\])/g, "$1");
    return FLAG_BY_VALUE.includes(option) ? `--${value}` : `${flag} ${typed(value)}`;
  });
}

function reworded(error: unknown): never {
  if (error instanceof Error) error.message = namingFlags(error.message);
  throw error;
}

/** Calls the library, and rewords what it throws or rejects with, and the `warnings` that it returns. */
export function withFlags<Result extends object>(call: () => Result): Result {
  try {
    const result = call();
    if (result instanceof Promise) return result.catch(reworded) as Result;
    if (!("warnings" in result && Array.isArray(result.warnings))) return result;
    return { ...result, warnings: result.warnings.map(namingFlags) };
  } catch (error) {
    return reworded(error);
  }
}
