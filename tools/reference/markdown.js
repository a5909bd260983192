// Turns the plain text of comments and of --help into Markdown.

/** Keeps signs such as * and < as text. Code between backticks, and **bold**, are left alone. */
export function escaped(text) {
  return text.replace(/(`+)[^]*?\1|\*\*\w[\w .]*\*\*|([\\*_<$~[])/g, (match, _, sign) =>
    sign ? `\\${sign}` : match,
  );
}

/** A doc comment: paragraphs, lists, fenced or indented code, and the tags that we use. */
export function prose(comment) {
  const tagged = comment
    .replace(/\{@link ([^}]+)\}/g, "`$1`")
    .replace(/\s*^@example\s([^]*?)(?=\n@|$(?![^]))/gm, "\n\n```typescript\n$1\n```");
  return tagged
    .split(/(^```[^]*?^```|(?<=\n\n)(?: {4}.*\n?)+)/m)
    .map((part, index) =>
      index % 2 === 1
        ? part.replace(/^```ts$/m, "```typescript")
        : escaped(part)
            .replace(/\s*@deprecated\s*/, "\n\n**Deprecated.** ")
            .replace(/^@param (\w+)/gm, "\n`$1`:"),
    )
    .join("")
    .trim();
}
