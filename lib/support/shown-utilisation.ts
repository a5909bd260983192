/** Unlimited servers have a utilisation of 0, which reads as idle. A summary shows a dash for it. */
import { isEstimate } from "./estimate-text.js";

/** Whether the record of a node has customers in service and yet a utilisation of 0. */
export function lacksUtilisation(node: object): boolean {
  const [utilisation, length, waiting, blocked] = [
    "utilisation",
    "length",
    "queueLength",
    "blocked",
  ].map((name) => {
    const value = (node as Record<string, unknown>)[name];
    return isEstimate(value) ? value.mean : Number(value ?? 0);
  });
  return utilisation === 0 && length - waiting - blocked > 1e-9 * Math.abs(length);
}

/** The record of a node as it is to be shown. A row of dashes alone is left out of the table. */
export function shownNode(node: object, lacks = lacksUtilisation(node)): object {
  return lacks ? { ...node, utilisation: "–" } : node;
}
