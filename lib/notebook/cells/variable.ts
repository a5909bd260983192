/**
 * One name that all cells share. Its value is the property of that name, which until a cell defines
 * it is the global of that name, or else throws. The other properties are keywords, so none clashes.
 */
export interface Variable {
  [name: string]: unknown;
  /** The value for `typeof`, which never throws. */
  readonly typeof: unknown;
  /** The value that a cell gave it, if any. */
  readonly var: unknown;
  /** Assigning to one of these defines the variable anew. */
  const: unknown;
  let: unknown;
}

const globals = globalThis as Record<string, unknown>;

/**
 * Each variable is an object with a shape of its own. The engine then learns the type of each, and
 * whether it ever changes, so a hot loop reads it about as fast as a local one.
 */
export function createVariable(name: string, onDefine: () => void): Variable {
  const checkGlobal = (): void => {
    if (!(name in globals)) throw new ReferenceError(`${name} is not defined`);
  };
  const define = (value: unknown, writable: boolean): void => {
    Object.defineProperty(variable, name, { value, writable, configurable: true });
    onDefine();
  };
  const prototype: Variable = {
    get [name]() {
      checkGlobal();
      return globals[name];
    },
    set [name](value: unknown) {
      checkGlobal();
      globals[name] = value;
    },
    get typeof() {
      return Object.hasOwn(variable, name) ? variable[name] : globals[name];
    },
    get var() {
      return Object.hasOwn(variable, name) ? variable[name] : undefined;
    },
    set const(value: unknown) {
      define(value, false);
    },
    set let(value: unknown) {
      define(value, true);
    },
  };
  // The language's own globals, such as Math, stay as they are, so they need no look-up each time.
  const global = Object.getOwnPropertyDescriptor(globals, name);
  if (global && "value" in global && !global.enumerable) {
    Object.defineProperty(prototype, name, { value: global.value, writable: true });
  }
  const variable = Object.create(prototype) as Variable;
  return variable;
}
