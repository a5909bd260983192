/** "#files" outside Node: what lib/node/index.ts exports, each refusing in its own words. */

export function readArrivals(): never {
  throw new Error("readArrivals reads a file, which needs Node.js; it cannot run in a browser.");
}

export async function exportFigure(): Promise<never> {
  throw new Error("exportFigure writes files, which needs Node.js; it cannot run in a browser.");
}
