/**
 * Thrown for a problem that is well posed, but past a stated limit on time or memory. It is a
 * `RangeError`, in `name` too, so tell it from bad input with `instanceof`.
 */
export class LimitError extends RangeError {}
