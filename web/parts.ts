/** The scripts that a page loads when it first needs them. The workbook has them all inline. */

import type { EditorView } from "@codemirror/view";
import type { Action } from "./page/actions.js";

export interface EditorOptions {
  source: string;
  isCode: boolean;
  onChange(source: string): void;
  onRun(): void;
  onLeave(): void;
}

/** What each script leaves on the global `queuebook`. */
export interface Parts {
  /** Brings a site's page to life, and gives what carries out the reader's actions. */
  open(notebook: Parts["notebook"]): (action: Action) => void;
  editor(options: EditorOptions): EditorView;
  /** The worker's source. */
  worker: string;
  /** The page's notebook, and the names of all those on the site. */
  notebook: { name: string; text: string; names: string[] };
}

const holder = globalThis as { queuebook?: Partial<Parts> & { loading?: Map<string, unknown> } };
export const parts = (holder.queuebook ??= {});
const loading = (parts.loading ??= new Map()) as Map<string, Promise<void>>;
const assets = (document.currentScript as HTMLScriptElement).src;

/** `path` is from the site's assets. Scripts that are asked for together run in that order. */
export function loadScript(path: string): Promise<void> {
  const loaded =
    loading.get(path) ??
    new Promise<void>((resolve, reject) => {
      const script = document.createElement("script");
      Object.assign(script, { src: new URL(path, assets).href, async: false });
      script.onload = () => resolve();
      script.onerror = () => {
        loading.delete(path);
        reject(new Error(`${path} could not be loaded. Check your connection, and try again.`));
      };
      document.head.append(script);
    });
  loading.set(path, loaded);
  return loaded;
}

export async function part<Name extends keyof Parts>(
  name: Name,
  path: string,
): Promise<Parts[Name]> {
  if (parts[name] === undefined) await loadScript(path);
  return parts[name] as Parts[Name];
}

/** Where a page's edits are stored. */
export const storageKey = (name: string): string => `queuebook:${name}`;
