/** Reads each file that was handed in. */

import { digest } from "../../../lib/node/files.js";
import { decodeText } from "../../../lib/notebook/document/format.js";
import { toLiteral } from "../../../lib/notebook/exercises/literal.js";
import { isRecord, messageOf, quote } from "../../../lib/support/checks.js";
import { LimitError } from "../../../lib/support/limit-error.js";
import { parseNotebook, type Cell } from "../../notebooks/format.js";
import type { Key } from "../key.js";
import {
  hasWriting,
  isReceipt,
  senderOnReceipt,
  sendersIn,
  type Sender,
} from "../platforms/naming.js";
import { isZip, listFiles, mayBeNotebook, type Listed } from "./files.js";

const MOST_CELLS = 2000;

/** A file below submitted/. It has either cells or a problem. */
export interface Received {
  file: string;
  modified: number;
  cells?: Cell[];
  problem?: Error;
  /** The student whose copy the notebook says it is. */
  carries?: string;
  /** The same for files with the same work in them. */
  content: string;
  /** The ways in which a platform may have named it. */
  readings: Sender[];
}

export const isWorkbook = (file: string): boolean => /workbook[^/]*\.html?$/i.test(file);

/** Whether it was meant for marking, unlike a PDF or a picture sent beside a notebook. */
export function isAttempt({ cells, file }: Received): boolean {
  return cells !== undefined || isZip(file) || /\.ipynb\b/i.test(file);
}

/** An editor may have dropped the metadata, but the numbers still show whose handout it was. */
function whoseNumbers(cells: readonly Cell[], key: Key): string | undefined {
  const code = cells.map(({ source }) => source).join("\n");
  const found = key.students.filter(
    ({ given }) => given.length > 0 && given.every((values) => code.includes(toLiteral(values))),
  );
  return found.length === 1 ? found[0].id : undefined;
}

function receive({ file, modified, read }: Listed, key: Key): Received {
  const received: Received = { file, modified, content: file, readings: sendersIn(file) };
  try {
    if (isWorkbook(file)) {
      throw new Error(`${file} is the workbook itself. Ask for the notebook that it downloads.`);
    }
    if (!mayBeNotebook(file) && !isZip(file))
      throw new Error(`${file} is not a notebook (.ipynb).`);
    const text = decodeText(read(), file);
    // Even a file cut short may still say whose it is.
    const stamp = /"student": *("(?:[^"\\\n]|\\["\\])*")/.exec(text.slice(-4000));
    if (stamp) received.carries = JSON.parse(stamp[1]) as string;
    const { cells, metadata } = parseNotebook(text, file);
    const own = isRecord(metadata.queuebook) ? metadata.queuebook.assignment : undefined;
    received.carries =
      isRecord(own) && typeof own.student === "string" ? own.student : whoseNumbers(cells, key);
    if (isRecord(own) && own.name !== key.name) {
      throw new Error(`${file} belongs to another assignment, ${quote(own.name)}.`);
    }
    if (cells.length > MOST_CELLS) throw new LimitError(`${file} has over ${MOST_CELLS} cells.`);
    // Outputs play no part in marking.
    received.cells = cells.map(({ cell_type, id, metadata, source }) => ({
      cell_type,
      id,
      metadata,
      source,
    }));
    const sources = cells.map(({ cell_type, source }) => [cell_type, source.trim()]);
    received.content = JSON.stringify([received.carries, sources.filter(([, source]) => source)]);
  } catch (error) {
    received.problem = error instanceof Error ? error : new Error(messageOf(error));
  }
  return { ...received, content: digest(received.content).slice(0, 12) };
}

function readReceipt({ file, read }: Listed): string {
  try {
    return decodeText(read(), file);
  } catch {
    // The file's name says who sent it too.
    return "";
  }
}

export function receiveAll(folder: string, key: Key): Received[] {
  const files: Received[] = [];
  const receipts = new Map<string, ReturnType<typeof senderOnReceipt>>();
  for (const listed of listFiles(folder)) {
    const { file, modified } = listed;
    if (!isReceipt(file)) {
      files.push(receive(listed, key));
      continue;
    }
    const text = readReceipt(listed);
    receipts.set(file, senderOnReceipt(text));
    if (!hasWriting(text)) continue;
    const problem = new Error(`${file} holds text that was typed into Blackboard.`);
    const content = digest(text.slice(text.indexOf("Submission Field:"))).slice(0, 12);
    files.push({ file, modified, problem, content, readings: sendersIn(file) });
  }
  const withReceipt = (sender: Sender): Sender => {
    const path = [sender.download, `${sender.prefix}.txt`].filter(Boolean).join("/");
    const said = receipts.get(path);
    return said && sender.accounts.includes(said.accounts[0]) ? { ...sender, ...said } : sender;
  };
  return files.map((each) => ({ ...each, readings: each.readings.map(withReceipt) }));
}
