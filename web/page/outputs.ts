import { renderOutput } from "../../lib/notebook/document/cells.js";
import type { Cell, DisplayOutput, Output } from "../../lib/notebook/document/format.js";
import type { MarkdownOptions } from "../../lib/notebook/document/markdown.js";
import { CLAIM_MIME, PROGRESS_MIME, VEGA_LITE_MIME } from "../../lib/notebook/records.js";
import type { ClaimRecord, ProgressRecord } from "../../lib/notebook/records.js";
import { messageOf } from "../../lib/support/checks.js";
import { create, fromHtml } from "../dom.js";
import { drawFigure } from "../plots/figure.js";
import type { Failure, Shown } from "../worker/messages.js";

const releases = new WeakMap<Element, () => void>();
const problem = (text: string): HTMLElement => create("pre", { className: "output stderr" }, text);

function tracebackOf({ ename, evalue, traceback }: Output & { output_type: "error" }): string {
  return traceback?.length ? traceback.join("\n") : `${ename}: ${evalue}`;
}

/** The outputs of one cell. Each new one takes an old one's place when it is ready, so none jumps. */
export class Outputs {
  /** Settles when all that has been added is on the page. */
  drawn: Promise<void> = Promise.resolve();
  private readonly original: { outputs: Output[]; nodes: Element[] };
  private previous: Output[] = [];
  private before: Element[] = [];
  private placed: Element[] = [];
  private readonly bars = new Map<string | undefined, HTMLElement>();
  private runs = 0;

  constructor(
    private readonly cell: Cell,
    private readonly element: HTMLElement,
    private readonly options: MarkdownOptions,
  ) {
    const outputs = cell.outputs ?? [];
    this.original = { outputs, nodes: [...element.children] };
    if (this.original.nodes.length > 0 || outputs.length === 0) return;
    // They came in a file, and not with the page.
    this.begin();
    for (const output of outputs) this.show(output);
    this.original.outputs = cell.outputs ?? [];
    this.later(() => void (this.original.nodes = this.placed));
  }

  begin(): void {
    this.runs++;
    this.previous = this.cell.outputs ?? [];
    this.cell.outputs = [];
    this.later(() => {
      [this.before, this.placed] = [[...this.element.children], []];
    });
  }

  add(shown: Shown): void {
    const outputs = this.cell.outputs as Output[];
    const last = outputs.at(-1);
    if ("stream" in shown) {
      const { stream: name, text } = shown;
      if (last?.output_type !== "stream" || last.name !== name) {
        return this.show({ output_type: "stream", name, text });
      }
      outputs[outputs.length - 1] = { ...last, text: last.text + text };
      const run = this.runs;
      return this.later(() => void (run === this.runs && this.placed.at(-1)?.append(text)));
    }
    const progress = shown.data[PROGRESS_MIME] as ProgressRecord | undefined;
    if (progress) return this.showProgress(progress, shown.displayId);
    this.show({ output_type: "display_data", data: shown.data, metadata: shown.metadata });
  }

  fail({ name, message }: Failure, traceback: string[]): void {
    this.show({ output_type: "error", ename: name, evalue: message, traceback });
  }

  end(): void {
    this.finish(() => this.placed);
  }

  /** Puts back what was there before this run. */
  revert(): void {
    this.cell.outputs = this.previous;
    this.finish(() => this.before);
  }

  /** Puts back what the page came with. */
  restore(): void {
    this.runs++;
    this.cell.outputs = this.original.outputs;
    this.finish(() => this.original.nodes);
  }

  setStale(isStale: boolean): void {
    this.later(() => {
      for (const node of this.element.children) node.classList.toggle("stale", isStale);
    });
  }

  private later(step: () => void | Promise<void>): void {
    this.drawn = this.drawn.then(step).catch((error) => console.error(error));
  }

  private finish(chosen: () => Element[]): void {
    for (const bar of this.bars.values()) bar.remove();
    this.bars.clear();
    this.later(() => {
      const nodes = chosen();
      const present = [...this.element.children];
      for (const node of new Set([...this.before, ...present])) {
        if (nodes.includes(node)) continue;
        node.remove();
        releases.get(node)?.();
      }
      if (nodes.some((node) => !present.includes(node))) this.element.replaceChildren(...nodes);
    });
  }

  private show(output: Output): void {
    this.cell.outputs?.push(output);
    const run = this.runs;
    this.later(async () => {
      // While a number is being typed, most figures are out of date before their turn comes.
      if (run !== this.runs) return void this.placed.push(...this.nextOld());
      const node = await this.render(output).catch((error) =>
        problem(`This output cannot be shown: ${messageOf(error)}`),
      );
      if (!node) return;
      const [old] = this.nextOld();
      if (old) old.replaceWith(node);
      else this.element.append(node);
      this.placed.push(node);
    });
  }

  private nextOld(): Element[] {
    return this.before.slice(this.placed.length, this.placed.length + 1);
  }

  /** Gives nothing for a caption, which goes within its figure. */
  private async render(output: Output): Promise<HTMLElement | undefined> {
    if (output.output_type === "error")
      return fromHtml(
        renderOutput({ output_type: "stream", name: "stderr", text: tracebackOf(output) }),
      );
    const { data = {} } = output as Partial<DisplayOutput>;
    if (VEGA_LITE_MIME in data) {
      const { element, release } = await drawFigure(output as DisplayOutput);
      releases.set(element, release);
      return element;
    }
    const node = fromHtml(renderOutput(output, this.options));
    const caption = node.querySelector(".queuebook-caption");
    const place = caption && this.placed.at(-1)?.querySelector("figcaption");
    if (place) return void place.replaceChildren(...caption.childNodes);
    if (CLAIM_MIME in data) node.id = `claim-${(data[CLAIM_MIME] as ClaimRecord).id}`;
    return node;
  }

  private showProgress({ label, done, total }: ProgressRecord, id: string | undefined): void {
    const bar = this.bars.get(id) ?? create("label", { className: "progress" });
    bar.replaceChildren(create("progress", { max: total, value: done }), ` ${label}`);
    if (!this.bars.has(id)) this.element.before(bar);
    this.bars.set(id, bar);
  }
}
