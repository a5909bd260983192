import ts from "@tslab/typescript-for-tslab";
import { findRegions, replaceRegions } from "./regions.js";
import { callsTo, namesDeclared, namesUsed, parse } from "./syntax.js";

export const MARKERS = ["markValue", "markFunction"];

/** A test cell, taken apart. */
export interface TestCell {
  /** The cell as students get it. */
  visible: string;
  /** The visible declarations, which a probe may need. */
  setup: string;
  /** The first argument of each hidden test: all of it that enters a student's kernel. */
  probes: string[];
}

/** An assertion in a hidden test would be ignored in marking, so it is refused. */
function isAssertion(statement: ts.Statement): boolean {
  const text = statement.getText();
  if (ts.isExpressionStatement(statement)) return /^(console\.)?(assert|expect)\b/.test(text);
  return !namesDeclared(statement).length && /\bthrow\b/.test(text);
}

function withoutBraces(statement: ts.Statement): ts.Statement[] {
  return ts.isBlock(statement) ? statement.statements.flatMap(withoutBraces) : [statement];
}

export function readTestCell(source: string): TestCell {
  const file = parse(source);
  const regions = findRegions(source, "HIDDEN TESTS");
  const isHidden = (node: ts.Node): boolean =>
    regions.some(({ start, end }) => node.getStart() >= start && node.end <= end);
  const hidden = file.statements.filter(isHidden).flatMap(withoutBraces);
  const calls = callsTo(file, MARKERS);

  if (calls.length === 0 || hidden.some(isAssertion)) {
    throw new Error(
      "Marks come from markValue(answer, expected) and markFunction(answer, reference, inputs), " +
        "between BEGIN HIDDEN TESTS and END HIDDEN TESTS. An assertion cannot be marked, " +
        "because it would carry the expected value into the student's kernel.",
    );
  }
  const secrets = hidden.flatMap(namesDeclared);
  const probes = calls.map((call) => {
    const name = call.expression.getText();
    if (!hidden.some((statement) => statement === call.parent)) {
      throw new Error(
        `${name} must be a statement of its own between BEGIN HIDDEN TESTS and END HIDDEN TESTS, outside any loop.`,
      );
    }
    const probe = call.arguments[0]?.getText() ?? "undefined";
    const leaked = secrets.find((secret) => namesUsed(`(${probe})`).has(secret));
    if (leaked !== undefined) {
      throw new Error(
        `The first argument of ${name} runs in the student's kernel, so it cannot use the hidden ` +
          `${leaked}. Pass hidden data through markFunction's inputs.`,
      );
    }
    return probe;
  });

  const setup = file.statements.filter((s) => !isHidden(s) && namesDeclared(s).length > 0);
  return {
    visible: replaceRegions(source, "HIDDEN TESTS", () => ""),
    setup: setup.map((statement) => statement.getText()).join("\n"),
    probes,
  };
}
