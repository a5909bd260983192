/** The Jupyter wire format: https://jupyter-client.readthedocs.io/en/latest/messaging.html */
import { createHmac, randomUUID } from "node:crypto";

const DELIMITER = "<IDS|MSG>";

export interface CellError {
  ename: string;
  evalue: string;
  traceback: string[];
}

export interface Message {
  type: string;
  /** The id of the request that this message answers. */
  parent: string | undefined;
  content: Record<string, unknown>;
  bytes: number;
}

function sign(key: string, parts: readonly (string | Buffer)[]): string {
  const hmac = createHmac("sha256", key);
  for (const part of parts) hmac.update(part);
  return hmac.digest("hex");
}

export function encodeRequest(
  key: string,
  type: string,
  content: object,
  metadata: object = {},
): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    msg_type: type,
    session: "queuebook",
    username: "queuebook",
    date: new Date().toISOString(),
    version: "5.3",
  };
  const parts = [header, {}, metadata, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, sign(key, parts), ...parts] };
}

/** The message in `frames`, or undefined if it is malformed or was not signed with `key`. */
export function decodeMessage(key: string, frames: readonly Buffer[]): Message | undefined {
  const start = frames.findIndex((frame) => frame.toString() === DELIMITER);
  const parts = frames.slice(start + 2, start + 6);
  if (start < 0 || frames[start + 1]?.toString() !== sign(key, parts)) return undefined;
  try {
    const [header, parent, , content] = parts.map((part) => JSON.parse(part.toString()));
    return {
      type: header.msg_type,
      parent: parent.msg_id,
      content: content ?? {},
      bytes: parts[3].length,
    };
  } catch {
    return undefined;
  }
}
