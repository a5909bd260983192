import type * as Typings from "xss";
import xss from "xss";

// The package is CommonJS, and its typings do not put these on the default export.
const { FilterXSS, getDefaultWhiteList, safeAttrValue } = xss as unknown as typeof Typings;

const COMMON_ATTRIBUTES = ["class", "style", "title"];
const NO_MEDIA = new Set(["audio", "video", "area"]);

const allowList = Object.fromEntries(
  Object.entries({
    ...getDefaultWhiteList(),
    ol: ["start"],
    span: ["data-tex"],
    th: ["scope", "colspan", "rowspan"],
  })
    .filter(([tag]) => !NO_MEDIA.has(tag))
    .map(([tag, attributes = []]) => [tag, [...attributes, ...COMMON_ATTRIBUTES]]),
);

const filter = new FilterXSS({
  allowList,
  stripIgnoreTagBody: ["style"],
  safeAttrValue(tag, name, value, cssFilter) {
    // An image must be part of the page, which makes no outside request.
    if (name === "src" && !value.startsWith("data:image/")) return "";
    if (name === "style" && /url|image|\\/i.test(value)) return "";
    // The filter would drop a relative link that does not start with a dot or a slash.
    const link = name === "href" && /^[\w-][^:]*$/.test(value) ? `./${value}` : value;
    return safeAttrValue(tag, name, link, cssFilter);
  },
});

/** The elements that have no end tag, or need none. */
const SELF_ENDING = /^(br|hr|img|col|colgroup|caption|p|li|d[td]|t[rdh]|thead|tbody|tfoot)$/;

/** Closes what is left open and drops stray end tags, so that a cell cannot spill into the next. */
function balanced(html: string): string {
  const open: string[] = [];
  const closedFrom = (depth: number): string =>
    open.splice(depth).reduceRight((tags, name) => `${tags}</${name}>`, "");
  const inner = html.replace(/<(\/?)(\w+)[^>]*>/g, (tag, isEnd: string, name: string) => {
    if (SELF_ENDING.test(name)) return tag;
    if (isEnd) return open.includes(name) ? closedFrom(open.lastIndexOf(name)) : "";
    open.push(name);
    return tag;
  });
  return inner + closedFrom(0);
}

/** Keeps plain formatting and tables. Scripts, handlers and outside resources do not survive. */
export function sanitise(html: string): string {
  return balanced(filter.process(html));
}
