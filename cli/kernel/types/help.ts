/** Completions and help at a place in a cell. */
import type TypeScript from "@tslab/typescript-for-tslab";
import { compiler, printQuickInfo } from "../tslab.js";

export interface Completions {
  matches: string[];
  /** How many characters the matches replace, before the cursor and after it. */
  before: number;
  after: number;
}

/** Names that start with what has been typed, then in any case, then those that hold it. */
export function complete(
  service: TypeScript.LanguageService,
  path: string,
  text: string,
  position: number,
): Completions {
  const typed = /[\p{ID_Continue}$]*$/u.exec(text.slice(0, position).slice(-200))?.[0] ?? "";
  const after = /^[\p{ID_Continue}$]*/u.exec(text.slice(position))?.[0].length ?? 0;
  const rankOf = (name: string): number => {
    const at = name.toLowerCase().indexOf(typed.toLowerCase());
    return name.startsWith(typed) ? 0 : at < 0 ? Infinity : at === 0 ? 1 : 2;
  };
  const matches = (service.getCompletionsAtPosition(path, position, {})?.entries ?? [])
    .map(({ name, sortText }) => ({ name, sortText, rank: rankOf(name) }))
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank || a.sortText.localeCompare(b.sortText))
    .map(({ name }) => name);
  return { matches: [...new Set(matches)], before: typed.length, after };
}

/** What the name at the cursor is; or, within a call's brackets, what the function takes. */
export function describe(
  service: TypeScript.LanguageService,
  path: string,
  position: number,
): string | undefined {
  const info = service.getQuickInfoAtPosition(path, position);
  const help = service.getSignatureHelpItems(path, position, undefined);
  const call = help?.items[help.selectedItemIndex];
  const isOnName = info?.displayParts?.length && info.kind !== compiler().ScriptElementKind.unknown;
  if (isOnName || !call) return info && (printQuickInfo(info) || undefined);
  const parameters = call.parameters.flatMap(({ displayParts }, index) => [
    ...(index > 0 ? call.separatorDisplayParts : []),
    ...displayParts,
  ]);
  const displayParts = [...call.prefixDisplayParts, ...parameters, ...call.suffixDisplayParts];
  return printQuickInfo({ ...call, displayParts });
}
