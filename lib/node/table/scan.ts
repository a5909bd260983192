/**
 * One pass over delimited text, for what polars cannot do: number the lines, notice ragged rows,
 * and survive stray quotes and mixed line ends. The text is rewritten in place with its fields
 * unquoted and trimmed, between ASCII's own unit and record separators, which polars then splits.
 */

export const FIELD_END = 0x1f;
export const ROW_END = 0x1e;

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE] = [9, 10, 13, 32, 34];

/** The row just scanned. One object is reused for every row. */
export interface ScannedRow {
  /** The line it starts on, from 1. */
  line: number;
  /** The line it ends on, which is later if a quoted field holds a line break. */
  lastLine: number;
  /** Where its rewritten text lies in the buffer. */
  start: number;
  end: number;
  fields: number;
  /** The number of fields up to the last that is not empty. */
  width: number;
}

/** The fields of a row, while it is being visited. */
export function fieldsOf(bytes: Buffer, row: ScannedRow): string[] {
  return bytes.toString("utf8", row.start, row.end).split(String.fromCharCode(FIELD_END));
}

/** The length in bytes of the blank at `at`: a space, control character or no-break space. */
function blankAt(bytes: Buffer, at: number, separator: number): number {
  const byte = bytes[at];
  if (byte === 0xc2) return bytes[at + 1] === 0xa0 ? 2 : 0;
  return byte <= SPACE && byte !== separator && byte !== LINE_FEED && byte !== RETURN ? 1 : 0;
}

function skipBlanks(bytes: Buffer, from: number, separator: number): number {
  let at = from;
  while (at < bytes.length) {
    const blank = blankAt(bytes, at, separator);
    if (blank === 0) break;
    at += blank;
  }
  return at;
}

/** Where the field quoted at `open` closes, or −1 if that quote is only part of the text. */
function closingQuote(bytes: Buffer, open: number, separator: number): number {
  for (let at = open + 1; at < bytes.length; at++) {
    if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
    const after = skipBlanks(bytes, at, separator);
    if (after >= bytes.length) return at - 1;
    const next = bytes[after];
    return next === separator || next === LINE_FEED || next === RETURN ? at - 1 : -1;
  }
  return -1;
}

/** Copies the inside of a quoted field down to `to`, and returns where the copy ends. */
function unquote(bytes: Buffer, open: number, close: number, to: number, row: ScannedRow): number {
  let out = to;
  for (let at = skipBlanks(bytes, open + 1, -1); at < close; at++) {
    let byte = bytes[at];
    if (byte === QUOTE) at++;
    else if (byte === RETURN || byte === LINE_FEED) {
      if (byte === RETURN && bytes[at + 1] === LINE_FEED) at++;
      byte = LINE_FEED;
      row.lastLine++;
    } else if (byte < SPACE && byte !== TAB) byte = SPACE;
    bytes[out++] = byte;
  }
  return out;
}

function trimEnd(bytes: Buffer, start: number, end: number): number {
  let at = end;
  while (at > start) {
    if (bytes[at - 1] <= SPACE) at--;
    else if (bytes[at - 1] === 0xa0 && bytes[at - 2] === 0xc2) at -= 2;
    else break;
  }
  return at;
}

/**
 * Visits each row that is not empty, and keeps those for which `keep` returns true. Returns the
 * kept rows, which overwrite the start of `bytes`. A separator of −1 means one column.
 */
export function scanRows(
  bytes: Buffer,
  separator: number,
  keep: (row: ScannedRow) => boolean,
): Buffer {
  const size = bytes.length;
  const row: ScannedRow = { line: 1, lastLine: 0, start: 0, end: 0, fields: 0, width: 0 };
  let at = 0;
  let out = 0;
  while (at < size) {
    row.line = ++row.lastLine;
    row.start = out;
    row.fields = row.width = 0;
    for (;;) {
      const fieldStart = out;
      at = skipBlanks(bytes, at, separator);
      const close = at < size && bytes[at] === QUOTE ? closingQuote(bytes, at, separator) : -1;
      if (close >= 0) {
        out = unquote(bytes, at, close, out, row);
        at = close + 1;
      }
      for (; at < size; at++) {
        const byte = bytes[at];
        if (byte === separator || byte === LINE_FEED || byte === RETURN) break;
        bytes[out++] = byte < SPACE && byte !== TAB ? SPACE : byte;
      }
      out = trimEnd(bytes, fieldStart, out);
      row.fields++;
      if (out > fieldStart) row.width = row.fields;
      if (at >= size || bytes[at] !== separator) break;
      bytes[out++] = FIELD_END;
      at++;
    }
    at += bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1;
    row.end = out;
    if (row.width === 0 || !keep(row)) out = row.start;
    else if (out < size) bytes[out++] = ROW_END;
  }
  return bytes.subarray(0, out);
}
