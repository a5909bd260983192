import { createRequire } from "node:module";

/** One output in several forms, by MIME type. A front end shows the richest that it can. */
export type Bundle = Record<string, unknown>;

export interface DisplayOptions {
  /** The output's metadata, by MIME type. */
  metadata?: Record<string, unknown>;
  /** Names the output, so that a later call with `update` can replace it in place. */
  displayId?: string;
  update?: boolean;
}

type Writer = (
  message: { data: Bundle; metadata: object; transient: object },
  update: boolean,
) => void;

const KERNEL_MODULE = /[\\/]tslab[\\/]dist[\\/]jupyter\.js$/;
let kernel: { lastWriteDisplayData?: Writer | null } | undefined;

/**
 * tslab's public `display` sends one MIME type at a time, so this uses the function behind it.
 * The module is looked for among those already loaded: the running kernel may be another copy of
 * tslab than ours, and a plain script should not pay for loading one.
 */
function kernelWriter(): Writer | undefined {
  if (kernel === undefined) {
    const { cache } = createRequire(import.meta.url);
    kernel = Object.keys(cache)
      .filter((path) => KERNEL_MODULE.test(path))
      .map((path) => cache[path]?.exports as typeof kernel)
      .find((module) => module?.lastWriteDisplayData);
  }
  return kernel?.lastWriteDisplayData ?? undefined;
}

/** Whether this code is running in a notebook's cell. */
export function inKernel(): boolean {
  return kernelWriter() !== undefined;
}

/** A value that is the same throughout one run of one cell, and differs for the next. */
export function currentExecution(): unknown {
  return kernelWriter();
}

/** Shows one output below the running cell. Outside a kernel, prints its `text/plain` form. */
export function display(bundle: Bundle, options: DisplayOptions = {}): void {
  const { metadata = {}, displayId, update = false } = options;
  const write = kernelWriter();
  if (write) {
    const transient = displayId === undefined ? {} : { display_id: displayId };
    write({ data: bundle, metadata, transient }, update);
  } else if (typeof bundle["text/plain"] === "string") {
    console.log(bundle["text/plain"]);
  }
}
