/**
 * Stands for "katex", which the page and the worker both need. So that it is fetched once, the build
 * puts its source in live.js as a string, and the page hands that on. It is evaluated on first use.
 */
import type Katex from "katex";

const holder = globalThis as unknown as { katexSource: string };
let loaded: typeof Katex | undefined;

function load(): typeof Katex {
  const module = { exports: {} };
  new Function("module", "exports", holder.katexSource)(module, module.exports);
  return module.exports as typeof Katex;
}

/** A script that gives a worker the source. */
export const katexForWorker = (): string =>
  `globalThis.katexSource = ${JSON.stringify(holder.katexSource)};\n`;

export default new Proxy({}, { get: (_, name) => Reflect.get((loaded ??= load()), name) });
