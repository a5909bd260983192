/**
 * A state is plain data: a number, string, boolean or null, or arrays and plain objects of these.
 * Two states are the same when their contents are, whatever the order of an object's keys. A key
 * whose value is undefined counts as absent.
 */
import { quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";

type Fields = Record<string, unknown>;

/** Deeper nesting than this is taken for a state that contains itself. */
const MAX_DEPTH = 100;

const floatBits = new Float64Array(1);
const floatWords = new Int32Array(floatBits.buffer);

/** The finishing step of MurmurHash3 (Appleby): every input bit reaches every output bit. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function hashText(text: string): number {
  let hash = 0x1505;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return scramble(hash);
}

function hashNumber(value: number): number {
  if ((value | 0) === value) return scramble((value + 0x3c6ef372) | 0);
  if (Number.isNaN(value)) throw new RangeError("A state contains NaN.");
  floatBits[0] = value;
  return scramble(floatWords[0] ^ scramble(floatWords[1]));
}

/** A 32-bit hash that equal states share. Throws if `state` is not plain data. */
export function hashState(state: unknown, depth = 0): number {
  if (typeof state === "number") return hashNumber(state);
  if (typeof state === "string") return hashText(state);
  if (typeof state === "boolean") return state ? 0x51ed270b : 0x2545f491;
  if (state === null) return 0x68e31da4;
  if (depth > MAX_DEPTH) {
    throw new LimitError(`A state contains itself, or is nested more than ${MAX_DEPTH} deep.`);
  }
  let hash = 0x7f4a7c15;
  if (Array.isArray(state)) {
    for (let i = 0; i < state.length; i++) {
      hash = (Math.imul(hash, 0x9e3779b1) + hashState(state[i], depth + 1)) | 0;
    }
  } else if (isPlainObject(state)) {
    // A sum, so that the order of the keys does not matter.
    for (const key in state) {
      if (state[key] === undefined) continue;
      hash = (hash + scramble(hashText(key) ^ hashState(state[key], depth + 1))) | 0;
    }
  } else {
    const found = typeof state === "object" ? `a ${state.constructor.name}` : quote(state);
    throw new TypeError(
      `A state is or contains ${found}; make states of numbers, strings, booleans, arrays and plain objects.`,
    );
  }
  return scramble(hash);
}

/** True also of a literal made in another realm, such as a notebook's. */
export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    Object.getPrototypeOf(prototype) === null
  );
}

export function sameState(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (!sameState(a[i], b[i])) return false;
    return true;
  }
  if (Array.isArray(b)) return false;
  const [left, right] = [a as Fields, b as Fields];
  for (const key in left) if (!sameState(left[key], right[key])) return false;
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
  return true;
}

export function copyState<State>(state: State): State {
  if (typeof state !== "object" || state === null) return state;
  if (Array.isArray(state)) {
    const parts = state.slice();
    for (let i = 0; i < parts.length; i++) {
      if (typeof parts[i] === "object") parts[i] = copyState(parts[i]);
    }
    return parts as State;
  }
  const fields = { ...state } as Fields;
  for (const key in fields)
    if (typeof fields[key] === "object") fields[key] = copyState(fields[key]);
  return fields as State;
}

export function freezeState(state: unknown): void {
  if (typeof state !== "object" || state === null) return;
  for (const part of Array.isArray(state) ? state : Object.values(state)) freezeState(part);
  Object.freeze(state);
}

/** Roughly the bytes of memory that `state` takes. */
export function stateBytes(state: unknown): number {
  if (typeof state === "string") return 24 + 2 * state.length;
  if (typeof state !== "object" || state === null) return 8;
  let bytes = 48;
  if (Array.isArray(state)) for (const part of state) bytes += stateBytes(part);
  else for (const key in state) bytes += stateBytes((state as Fields)[key]);
  return bytes;
}
