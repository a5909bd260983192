/** What the toolbar says. */
import { create, find } from "../dom.js";

/** A button that follows a message. */
export interface Offer {
  label: string;
  act(): void;
}

function said(text: string, offer?: Offer): (Node | string)[] {
  return offer ? [`${text} `, create("button", { onclick: offer.act }, offer.label)] : [text];
}

/** What is going on now. */
export function setStatus(text: string, offer?: Offer): void {
  find(".toolbar .status").replaceChildren(...said(text, offer));
}

/** What a reader must not miss. It stays until the next on its `topic`; no text withdraws it. */
export function setNotice(topic: string, text?: string): void {
  const notices = find(".toolbar .notices");
  const old = notices.querySelector(`[data-topic=${topic}]`);
  if (old?.textContent === text) return;
  old?.remove();
  if (text === undefined) return;
  notices.appendChild(create("p", {}, text)).dataset.topic = topic;
}
