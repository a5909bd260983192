const DECIMAL = /^[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|Infinity)$/i;

/** Whether text is a decimal number and nothing else. `Number` would also take "", " " and "0x1". */
export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}
