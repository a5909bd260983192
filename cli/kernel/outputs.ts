import { PROGRESS_MIME, type ProgressRecord } from "../../lib/notebook/records.js";
import type { DisplayOutput, Output } from "../notebooks/format.js";
import type { CellError, Message } from "./messages.js";

/** Turns a kernel's messages into outputs as a notebook stores them. */
export class OutputCollector {
  /** A later cell may update a display of an earlier one. */
  private readonly displays = new Map<string, DisplayOutput>();

  add(message: Message, outputs: Output[], onProgress?: (progress: ProgressRecord) => void): void {
    const { type, content } = message;
    if (type === "stream") addText(outputs, content.name, String(content.text));
    if (type === "error") outputs.push({ output_type: "error", ...errorIn(message) });
    if (type !== "display_data" && type !== "update_display_data") return;

    const data = (content.data ?? {}) as DisplayOutput["data"];
    if (data[PROGRESS_MIME]) return onProgress?.(data[PROGRESS_MIME] as ProgressRecord);
    const metadata = (content.metadata ?? {}) as DisplayOutput["metadata"];
    const output: DisplayOutput = { output_type: "display_data", data, metadata };
    const id = (content.transient as { display_id?: string } | undefined)?.display_id;
    if (type === "display_data") {
      outputs.push(output);
      if (id) this.displays.set(id, output);
    } else if (id) Object.assign(this.displays.get(id) ?? {}, output);
  }
}

export function errorIn({ content }: Message): CellError {
  const traceback = Array.isArray(content.traceback) ? content.traceback.map(String) : [];
  return { ename: String(content.ename), evalue: String(content.evalue), traceback };
}

/** Joins text to the output before it, so that the result does not depend on how it was sent. */
function addText(outputs: Output[], stream: unknown, text: string): void {
  const name = stream === "stderr" ? "stderr" : "stdout";
  const last = outputs.at(-1);
  if (last?.output_type === "stream" && last.name === name) last.text += text;
  else outputs.push({ output_type: "stream", name, text });
}
