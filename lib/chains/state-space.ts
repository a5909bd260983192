import { quote } from "../support/checks.js";
import { copyState, freezeState, hashState, sameState } from "./state.js";

/**
 * Numbers states 0, 1, … in the order they are first added. It keeps copies, so nothing a
 * caller does later can change it. Look-up is by open addressing on a hash of a state's contents,
 * which is several times faster than a Map keyed by JSON text.
 * @internal
 */
export class StateSpace<State> {
  readonly #states: State[] = [];
  /** Pairs of (index + 1, hash), with 0 for an empty slot. Unused while state i is the number i. */
  #table: Int32Array | undefined;
  #frozen = false;

  /** The states 0, 1, …, size − 1. */
  static range(size: number): StateSpace<number> {
    const space = new StateSpace<number>();
    for (let i = 0; i < size; i++) space.#states.push(i);
    return space;
  }

  /** The given states, which must differ. */
  static of<State>(states: readonly State[]): StateSpace<State> {
    const space = new StateSpace<State>();
    for (let i = 0; i < states.length; i++) {
      if (space.add(states[i]) !== i) {
        throw new RangeError(`The state ${quote(states[i])} is listed twice.`);
      }
    }
    return space;
  }

  get size(): number {
    return this.#states.length;
  }

  /** Every state, frozen so that it is safe to hand out. No more can be added afterwards. */
  get states(): readonly State[] {
    if (!this.#frozen) freezeState(this.#states);
    this.#frozen = true;
    return this.#states;
  }

  at(index: number): State {
    return this.#states[index];
  }

  /** The number of `state`, or −1 if it is not here. */
  indexOf(state: State): number {
    if (this.#table !== undefined) {
      return this.#table[this.#slotOf(this.#table, state, hashState(state))] - 1;
    }
    return typeof state === "number" && this.#states[state] === state ? state + 0 : -1;
  }

  /** The number of `state`, which is added if it is new. */
  add(state: State): number {
    const states = this.#states;
    if (this.#table === undefined) {
      if (state === states.length) return states.push(states.length as State) - 1;
      if (typeof state === "number" && states[state] === state) return state + 0;
      this.#table = this.#firstTable();
    }
    const table = this.#table;
    const hash = hashState(state);
    const slot = this.#slotOf(table, state, hash);
    if (table[slot] !== 0) return table[slot] - 1;
    table[slot] = states.push(copyState(state));
    table[slot + 1] = hash;
    if (4 * states.length > table.length) this.#table = doubled(table);
    return states.length - 1;
  }

  #slotOf(table: Int32Array, state: State, hash: number): number {
    const mask = table.length - 2;
    let slot = (hash << 1) & mask;
    while (table[slot] !== 0) {
      if (table[slot + 1] === hash && sameState(this.#states[table[slot] - 1], state)) break;
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  #firstTable(): Int32Array {
    const table = new Int32Array(2 ** Math.ceil(Math.log2(4 * this.size + 16)));
    for (let i = 0; i < this.size; i++) insert(table, i + 1, hashState(i));
    return table;
  }
}

function insert(table: Int32Array, entry: number, hash: number): void {
  const mask = table.length - 2;
  let slot = (hash << 1) & mask;
  while (table[slot] !== 0) slot = (slot + 2) & mask;
  table[slot] = entry;
  table[slot + 1] = hash;
}

function doubled(table: Int32Array): Int32Array {
  const larger = new Int32Array(2 * table.length);
  for (let slot = 0; slot < table.length; slot += 2) {
    if (table[slot] !== 0) insert(larger, table[slot], table[slot + 1]);
  }
  return larger;
}
