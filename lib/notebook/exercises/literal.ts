import { quote } from "../../support/checks.js";

/** TypeScript source for plain data. Text is always quoted, so it can never become code. */
export function toLiteral(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value === null || ["number", "boolean", "undefined"].includes(typeof value)) {
    return String(value);
  }
  if (Array.isArray(value) || value instanceof Float64Array) {
    return `[${Array.from(value, toLiteral).join(", ")}]`;
  }
  if (typeof value === "object" && Object.getPrototypeOf(value) === Object.prototype) {
    const entries = Object.entries(value).map(([key, part]) => {
      const name = /^[A-Za-z]\w*$/.test(key) ? key : `[${JSON.stringify(key)}]`;
      return `${name}: ${toLiteral(part)}`;
    });
    return `{ ${entries.join(", ")} }`;
  }
  throw new TypeError(
    `A hidden input is ${quote(value)}; use numbers, text, and lists or records of them.`,
  );
}
