/** A report has no manifest, so it holds its own digest, in a comment. That tells it from a person's file. */
import { digest } from "../../lib/node/files.js";

const SEAL = /^(?:%|<!--) queuebook-report ([0-9a-f]{64})(?: -->)?\n/m;

/** An HTML page or a PDF with its seal. Latin-1 reads any bytes as text, and gives them back. */
export function sealed(content: Buffer): Buffer {
  const text = content.toString("latin1");
  const words = `queuebook-report ${digest(content)}`;
  // Nothing in a PDF points past its last "startxref", so a comment there moves nothing.
  const [at, comment] = text.startsWith("%PDF")
    ? [text.lastIndexOf("startxref"), `% ${words}\n`]
    : [text.length, `<!-- ${words} -->\n`];
  return Buffer.from(text.slice(0, at) + comment + text.slice(at), "latin1");
}

export function isSealed(content: Buffer): boolean {
  const text = content.toString("latin1");
  // Git may have changed a page's line ends.
  return [text, text.replaceAll("\r\n", "\n")].some(
    (form) => SEAL.exec(form)?.[1] === digest(Buffer.from(form.replace(SEAL, ""), "latin1")),
  );
}
