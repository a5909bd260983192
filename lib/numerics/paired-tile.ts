/**
 * The tile product of tiles.ts in WebAssembly, which unlike JavaScript can multiply two doubles in
 * one instruction and checks no bounds. It does the same operations in the same order, so the
 * results are the same to the bit. The function is short enough to spell out here, in the binary
 * format of the WebAssembly specification (chapter 5), which spares the package a compiled file.
 */

/** Takes byte addresses: the tile, its row stride, both strips, and the end of the left strip. */
type Kernel = (at: number, stride: number, left: number, right: number, end: number) => void;

/** TypeScript declares this only for browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { tile: Kernel } };
};

type Code = number[];

const PAGE_BYTES = 65_536;
const [I32, V128, END] = [0x7f, 0x7b, 0x0b];

// The five parameters, then locals that each hold a pair of doubles.
const [AT, STRIDE, LEFT, RIGHT, LEFT_END, FACTOR] = [0, 1, 2, 3, 4, 5];
const rightPair = (half: number): number => 6 + half;
const sumPair = (row: number, half: number): number => 8 + 2 * row + half;
const PAIR_LOCALS = 11;

const get = (local: number): Code => [0x20, local];
const set = (local: number, value: Code): Code => [...value, 0x21, local];
const increase = (local: number, by: Code): Code => set(local, [...get(local), ...by, 0x6a]);
const constant = (below64: number): Code => [0x41, below64];
const loadPair = (address: number, offset: number): Code => [...get(address), 0xfd, 0, 3, offset];
const loadTwice = (address: number, offset: number): Code => [...get(address), 0xfd, 10, 3, offset];
const storePair = (address: number, offset: number, value: Code): Code => [
  ...get(address),
  ...value,
  0xfd,
  11,
  3,
  offset,
];
const plus = (a: Code, b: Code): Code => [...a, ...b, 0xfd, 0xf0, 1];
const times = (a: Code, b: Code): Code => [...a, ...b, 0xfd, 0xf2, 1];
const repeatWhileBelow = (local: number, end: number, body: Code): Code => [
  0x03,
  0x40,
  ...body,
  ...get(local),
  ...get(end),
  0x49,
  0x0d,
  0,
  END,
];

const eachRow = (code: (row: number) => Code): Code => [0, 1, 2, 3].flatMap(code);
const eachHalf = (code: (half: number) => Code): Code => [0, 1].flatMap(code);

function instructions(): Code {
  const level = [
    ...eachHalf((half) => set(rightPair(half), loadPair(RIGHT, 16 * half))),
    ...eachRow((row) => [
      ...set(FACTOR, loadTwice(LEFT, 8 * row)),
      ...eachHalf((half) =>
        set(
          sumPair(row, half),
          plus(get(sumPair(row, half)), times(get(FACTOR), get(rightPair(half)))),
        ),
      ),
    ]),
    ...increase(LEFT, constant(32)),
    ...increase(RIGHT, constant(32)),
  ];
  const addToTile = eachRow((row) => [
    ...eachHalf((half) =>
      storePair(AT, 16 * half, plus(loadPair(AT, 16 * half), get(sumPair(row, half)))),
    ),
    ...increase(AT, get(STRIDE)),
  ]);
  return [...repeatWhileBelow(LEFT, LEFT_END, level), ...addToTile, END];
}

/** A module that imports `host.memory` and exports the one function, `tile`. */
function moduleBytes(): Uint8Array {
  const sized = (bytes: Code): Code => [0x80 | (bytes.length & 0x7f), bytes.length >> 7, ...bytes];
  const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
  const section = (id: number, onlyEntry: Code): Code => [id, ...sized([1, ...onlyEntry])];
  const [TYPE, IMPORT, FUNCTION, EXPORT, CODE] = [1, 2, 3, 7, 10];
  return Uint8Array.from([
    ...new TextEncoder().encode("\0asm\x01\0\0\0"),
    ...section(TYPE, [0x60, 5, I32, I32, I32, I32, I32, 0]),
    ...section(IMPORT, [...name("host"), ...name("memory"), 2, 0, 0]),
    ...section(FUNCTION, [0]),
    ...section(EXPORT, [...name("tile"), 0, 0]),
    ...section(CODE, sized([1, PAIR_LOCALS, V128, ...instructions()])),
  ]);
}

let compiled: object | undefined;
let refused = false;

/** Memory for `length` doubles and a kernel that works in it, or undefined where that is not to be had. */
export function pairedKernel(length: number): { buffer: ArrayBuffer; kernel: Kernel } | undefined {
  if (refused) return undefined;
  try {
    compiled ??= new WebAssembly.Module(moduleBytes());
    const memory = new WebAssembly.Memory({ initial: Math.ceil((8 * length) / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { host: { memory } });
    return { buffer: memory.buffer, kernel: exports.tile };
  } catch {
    // Node may run without WebAssembly, or under a cap on address space, as on many clusters.
    refused = true;
    return undefined;
  }
}
