/**
 * Where cells run: a worker, made by a frame that has no origin. The frame's content policy, which
 * the worker inherits, forbids every request, and without an origin neither can reach the page or
 * what it stores.
 */
import { FRAME_SCRIPT } from "../../lib/notebook/document/live.js";
import { messageOf } from "../../lib/support/checks.js";
import { create } from "../dom.js";
import { katexForWorker } from "../katex.js";
import { part } from "../parts.js";
import type { Ending, Reply, Request, Shown } from "../worker/messages.js";

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";
const FRAME = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${FRAME_SCRIPT}</script>`;

export class Sandbox {
  /** Why it could not be started, if so. */
  fault: string | undefined;
  private readonly frame = create("iframe", { hidden: true, srcdoc: FRAME });
  private readonly port: MessagePort;
  private readonly closed = new AbortController();
  private show: (shown: Shown) => void = () => {};
  private end: (ending?: Ending) => void = () => {};

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    port1.onmessage = ({ data }: MessageEvent<Reply>) =>
      "shown" in data ? this.show(data.shown) : this.end(data.ending);
    const giveUp = (fault: unknown): void => {
      this.fault = messageOf(fault);
      this.close();
    };
    addEventListener(
      "message",
      ({ source, data }) => source === this.frame.contentWindow && giveUp(data),
      { signal: this.closed.signal },
    );
    const loaded = new Promise((resolve) => (this.frame.onload = resolve));
    this.frame.setAttribute("sandbox", "allow-scripts");
    document.body.append(this.frame);
    Promise.all([part("worker", "worker.js"), loaded]).then(
      ([source]) => this.frame.contentWindow?.postMessage(katexForWorker() + source, "*", [port2]),
      giveUp,
    );
  }

  /** Resolves to nothing if the sandbox is closed first. */
  run(request: Request, show: (shown: Shown) => void): Promise<Ending | undefined> {
    if (this.closed.signal.aborted) return Promise.resolve(undefined);
    this.show = show;
    this.port.postMessage(request);
    return new Promise((resolve) => (this.end = resolve));
  }

  /** Ends the worker, whatever it is doing. */
  close(): void {
    this.closed.abort();
    this.port.onmessage = null;
    this.port.close();
    this.frame.remove();
    this.end();
  }
}
