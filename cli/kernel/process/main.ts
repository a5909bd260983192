/** Installed kernelspecs hold this file's path. The kernel itself, start.ts, is bundled. */
await import(new URL("../../../bundle/kernel.js", import.meta.url).href);
