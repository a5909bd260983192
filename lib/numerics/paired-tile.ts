/**
 * Loads paired-tile.wat, the tile product of tiles.ts in WebAssembly, which unlike JavaScript can
 * multiply two doubles in one instruction and checks no bounds. That earns it a place beside the
 * plain loop: docs/background/performance.md gives the measurements.
 *
 * The assembled module is kept in paired-tile-binary.ts, so that installing compiles nothing. A
 * system test holds it to the source. After a change, renew it with WABT's wat2wasm on the path:
 *
 *     npm run test:system -- paired-tile --update
 */
import { PAIRED_TILE_BASE64 } from "./paired-tile-binary.js";

/** Takes byte addresses: the tile, its row stride, both strips, and the end of the left strip. */
type Kernel = (at: number, stride: number, left: number, right: number, end: number) => void;

/** TypeScript declares this only for browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { tile: Kernel } };
};

const PAGE_BYTES = 65_536;

let compiled: object | undefined;
let refused = false;

/** Memory for `length` doubles and a kernel that works in it, or undefined where that is not to be had. */
export function pairedKernel(length: number): { buffer: ArrayBuffer; kernel: Kernel } | undefined {
  if (refused) return undefined;
  try {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(PAIRED_TILE_BASE64), (byte) => byte.charCodeAt(0)),
    );
    const memory = new WebAssembly.Memory({ initial: Math.ceil((8 * length) / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { host: { memory } });
    return { buffer: memory.buffer, kernel: exports.tile };
  } catch {
    // Node may run without WebAssembly, or under a cap on address space, as on many clusters,
    // and a page's security policy may forbid it.
    refused = true;
    return undefined;
  }
}
