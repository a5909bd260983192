/**
 * The library names an option in backticks, as `time` or `durationUnit: "s"`. Someone who typed a
 * command is told the flag instead: --time or --duration-unit s.
 */

/** It stands as a word by itself, which a quoted column name with backticks in it does not. */
const OPTION = /(?<=^| )`([a-z][A-Za-z]*)(?:: "([\w-]+)")?`(?=[ ,.]|$)/g;

function namingFlags(message: string): string {
  return message.replace(OPTION, (_, option: string, value: string | undefined) => {
    // Each order of dates has a flag of its own.
    if (option === "dateOrder" && value) return `--${value}`;
    const flag = `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    return value ? `${flag} ${value}` : flag;
  });
}

/** Calls the library, and rewords what it throws and the `warnings` in what it returns. */
export function withFlags<Result extends object>(call: () => Result): Result {
  try {
    const result = call();
    if (!("warnings" in result && Array.isArray(result.warnings))) return result;
    return { ...result, warnings: result.warnings.map(namingFlags) };
  } catch (error) {
    if (error instanceof Error) error.message = namingFlags(error.message);
    throw error;
  }
}
