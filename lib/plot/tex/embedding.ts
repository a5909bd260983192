/**
 * Formulas within a spec. While we build or draw one, a formula is a run of characters within its
 * string, so it goes wherever text does. A spec that we hand out has Unicode in its place, for
 * front ends that draw it themselves, and the MathML of each such string in `usermeta`.
 */
import { isRecord } from "../../support/checks.js";
import type { Spec } from "../spec.js";
import { isTex } from "./label.js";
import type { Label, Piece } from "./label.js";
import { formulaText } from "./linear.js";
import { escapeXml, unescapeXml } from "./mathml.js";

/** Unicode keeps these two for a program's own use. Between them is no space, quote or backslash. */
const RUN = /\ufdd0((?:[0-9a-z]+\.)*)\ufdd1/g;
/** What is left of one when Vega cuts a text short. */
const CUT_RUN = /\ufdd0[0-9a-z.]*|[0-9a-z.]*\ufdd1/g;
/** Takes no room, and keeps apart two texts that would otherwise read alike. */
const JOINER = "\u2060";
/** Properties that name a column or a kind, and are never shown. */
const NAMING = new Set(["field", "as", "groupby", "stack", "type", "axis"]);

const runOf = (mathml: string): string =>
  `\ufdd0${mathml.replace(/./gs, (unit) => `${unit.charCodeAt(0).toString(36)}.`)}\ufdd1`;
const mathmlIn = (codes: string): string =>
  codes.replace(/(\w+)\./g, (_, code: string) => String.fromCharCode(parseInt(code, 36)));

export const hasFormula = (text: string): boolean => text.includes("\ufdd0");

/** Plain text and MathML in turn, starting and ending with text. */
export function splitFormulas(text: string): string[] {
  return text
    .split(RUN)
    .map((part, index) => (index % 2 ? mathmlIn(part) : part.replace(CUT_RUN, "")));
}

function embedded({ text, mathml, italic, bold }: Piece): string {
  if (mathml !== undefined) return runOf(mathml);
  if (!italic && !bold) return text;
  const variant = [bold && "bold", italic && "italic"].filter(Boolean).join("-");
  return text.replace(/\S+/g, (word) =>
    runOf(`<mtext mathvariant="${variant}">${escapeXml(word)}</mtext>`),
  );
}

/** A label as a string for a spec that is being built. */
export function embed(label: Label): string {
  return isTex(label) ? label.pieces.map(embedded).join("") : label;
}

/** It may stand within the quotes of an expression, so it has none, and no backslash. */
const fallbackOf = (mathml: string): string =>
  formulaText(mathml).replaceAll('"', "″").replaceAll("'", "’").replaceAll("\\", "∖");

/** A string of a spec as Unicode. */
export function withoutFormulas(text: string): string {
  return text
    .replace(RUN, (_, codes: string) => fallbackOf(mathmlIn(codes)))
    .replaceAll(JOINER, "");
}

/** A copy with each string that may be shown changed. */
function mapText(value: unknown, change: (text: string) => string, inData = false): unknown {
  if (typeof value === "string") return change(value);
  if (Array.isArray(value)) return value.map((item) => mapText(item, change, inData));
  if (!isRecord(value) || "toJSON" in value) return value;
  const entries = Object.entries(value).map(([name, inner]) => [
    name,
    !inData && NAMING.has(name) && !isRecord(inner)
      ? inner
      : mapText(inner, change, inData || name === "values"),
  ]);
  return Object.fromEntries(entries);
}

/** The spec as others get it. */
export function extractFormulas(spec: Spec): Spec {
  const [taken, formulaic] = [new Set<string>(), new Set<string>()];
  mapText(spec, (text) => ((hasFormula(text) ? formulaic : taken).add(text), text));
  if (formulaic.size === 0) return spec;
  // A formula reads the same wherever it stands, since a series is matched by its name.
  const fallbacks = new Map<string, string>();
  for (const [run] of [...formulaic].flatMap((text) => [...text.matchAll(RUN)])) {
    if (fallbacks.has(run)) continue;
    const holders = [...formulaic].filter((text) => text.includes(run));
    let fallback = withoutFormulas(run);
    const clashes = (): boolean =>
      [...fallbacks.values()].includes(fallback) ||
      holders.some((text) =>
        taken.has(
          text.replace(RUN, (other) => (other === run ? fallback : withoutFormulas(other))),
        ),
      );
    while (clashes()) fallback += JOINER;
    fallbacks.set(run, fallback);
  }
  const readable = (text: string): string => text.replace(RUN, (run) => fallbacks.get(run) ?? "");
  const markup = (text: string): string =>
    splitFormulas(text)
      .map((part, index) => (index % 2 ? `<math>${part}</math>` : escapeXml(part)))
      .join("");
  const mathml = Object.fromEntries([...formulaic].map((text) => [readable(text), markup(text)]));
  return { ...(mapText(spec, readable) as Spec), usermeta: { ...(spec.usermeta as Spec), mathml } };
}

const fromMarkup = (markup: unknown): string =>
  String(markup)
    .split(/<math>(.*?)<\/math>/s)
    .map((part, index) => (index % 2 ? runOf(part) : unescapeXml(part)))
    .join("");

/** Undoes `extractFormulas`, in a spec and in any chart that was put into it by hand. */
export function restoreFormulas(spec: Spec): Spec {
  const { usermeta, ...view } = spec;
  for (const name of ["layer", "vconcat", "hconcat", "concat", "spec"]) {
    const inner = view[name];
    if (Array.isArray(inner))
      view[name] = inner.map((one) => (isRecord(one) ? restoreFormulas(one) : one));
    else if (isRecord(inner)) view[name] = restoreFormulas(inner);
  }
  const { mathml, ...others } = isRecord(usermeta) ? usermeta : ({} as Spec);
  if (!isRecord(mathml)) return usermeta === undefined ? view : { ...view, usermeta };
  const restored = (text: string): string =>
    Object.hasOwn(mathml, text) ? fromMarkup(mathml[text]) : text;
  return {
    ...(mapText(view, restored) as Spec),
    ...(Object.keys(others).length > 0 && { usermeta: others }),
  };
}

/**
 * Gives back its formulas to a line of text that Vega has drawn from a spec that we handed out.
 * Undefined if the spec has none.
 */
export function lineRestorer({
  usermeta,
}: {
  usermeta?: unknown;
}): ((line: string) => string) | undefined {
  if (!isRecord(usermeta) || !isRecord(usermeta.mathml)) return undefined;
  const quoted = (text: string): string[] =>
    [...text.matchAll(/"((?:[^"\\]|\\.)*)"/g)].map(([, inner]) => inner);
  const lines = new Map<string, string>();
  for (const [readable, markup] of Object.entries(usermeta.mathml)) {
    // It is text of one or more lines, or an expression that quotes some.
    const [plain, working] = [readable, fromMarkup(markup)].map((text) => [
      ...text.split("\n"),
      ...quoted(text),
    ]);
    plain.forEach(
      (line, index) => hasFormula(working[index] ?? "") && lines.set(line, working[index]),
    );
  }
  // A slider's title is followed by its value.
  const leads = [...lines].filter(([line]) => /[=:] $/.test(line));
  return (line) =>
    lines.get(line) ??
    leads.reduce((text, [lead, working]) => text.replace(lead, () => working), line);
}
