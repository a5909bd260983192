const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text made safe for the content or a quoted attribute of an HTML or SVG element. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** Jupyter would read "$3 or $4" as mathematics, and "\(a\)" too, so those signs stand alone. */
export function literalHtml(text: string): string {
  return escapeHtml(text).replace(/[$\\]/g, "<span>$&</span>");
}
