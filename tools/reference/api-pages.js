// Lays out the entries of api.js as Markdown, with a page for each folder of lib/.
import { escaped, prose } from "./markdown.js";

/** The title of each page, and the folders or files of lib/ whose exports it lists. */
const PAGES = {
  chains: ["Markov chains", "chains"],
  models: ["Queues and exact solvers", "models"],
  network: ["The description of a network", "network"],
  random: ["Random variables and streams", "random"],
  simulation: ["Simulation", "simulation"],
  staffing: ["Staffing", "staffing", "node/arrivals", "node/table"],
  numbers: ["Ranges, sweeps and numerical tools", "support", "numerics"],
  plot: ["Charts and diagrams", "plot"],
  notebook: ["What a cell shows", "notebook", "node/export"],
};

function pageOf({ from, file, name }) {
  if (from?.includes("/")) return from.split("/")[1];
  const holds = ([, ...folders]) => folders.some((folder) => file.startsWith(`lib/${folder}/`));
  const page = Object.keys(PAGES).find((key) => holds(PAGES[key]));
  if (!page) throw new Error(`No page of the reference takes ${name}, from ${file}.`);
  return page;
}

/** Gives each entry its heading and anchor. `mmc` and a type `Mmc` would otherwise share one. */
function place(entries) {
  const taken = new Map();
  return entries.map((entry) => {
    const heading = entry.isValue ? entry.name : `type ${entry.name}`;
    const slug = heading.toLowerCase().replace(" ", "-");
    const count = taken.get(slug) ?? 0;
    taken.set(slug, count + 1);
    return [entry, { heading, anchor: count ? `${slug}-${count}` : slug }];
  });
}

/** A line for each type that `entry` extends, however remotely, with the names of its members. */
function inherited(entry, link) {
  return entry.bases.flatMap((base) => {
    const names = new Set(base.members.flatMap(({ name }) => (name ? `\`${name}\`` : [])));
    const line = `- From ${link(base)}: ${[...names].join(", ")}.`;
    return [...inherited(base, link), ...(names.size > 0 ? [line] : [])];
  });
}

function section(entry, heading, link) {
  const members = entry.members.map(({ signature, comment }) => {
    const code = signature.includes("`") ? `\`\` ${signature} \`\`` : `\`${signature}\``;
    return `- ${code}${comment && `\\\n${prose(comment)}`}`.replaceAll("\n", "\n  ");
  });
  // A bare "interface Name {}" says nothing that the heading does not.
  const signatures = entry.signatures.filter((text) => !/^(interface|class) \w+ \{\}$/.test(text));
  return [
    `## ${escaped(heading)}`,
    signatures.length > 0 && `\`\`\`typescript\n${signatures.join("\n")}\n\`\`\``,
    prose(entry.comment),
    [...inherited(entry, link), ...members].join("\n"),
    entry.uses.length > 0 && `Types: ${entry.uses.map(link).join(", ")}.`,
    !entry.from && "_This type cannot be imported by name._",
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The text of each page, by its file name. */
export function apiPages(entries) {
  const order = (a, b) => !a.isValue - !b.isValue || a.name.localeCompare(b.name, "en");
  const pages = Object.entries(PAGES).map(([key, [title]]) => {
    const own = entries.filter((entry) => pageOf(entry) === key).sort(order);
    return { key, title, own, from: own[0].from };
  });
  const places = new Map(pages.flatMap(({ own }) => place(own)));
  const linkFrom = (key) => (entry) => {
    const page = pageOf(entry) === key ? "" : `${pageOf(entry)}.md`;
    return `[\`${entry.name}\`](${page}#${places.get(entry).anchor})`;
  };
  const values = (own, key) =>
    own
      .filter((entry) => entry.isValue)
      .map(linkFrom(key))
      .join(", ");

  const index = pages.map(
    ({ key, title, own, from }) =>
      `## [${title}](${key}.md)\n\nFrom \`"${from}"\`${values(own) ? `: ${values(own)}` : ", as types"}.`,
  );
  const texts = pages.map(({ key, title, own, from }) => [
    `${key}.md`,
    [
      `# ${title}`,
      `Import these from \`"${from}"\`. ${values(own, key)}`,
      ...own.map((entry) => section(entry, places.get(entry).heading, linkFrom(key))),
    ].join("\n\n"),
  ]);
  const preface =
    "Every export, with its signature. [Conventions](../conventions.md) hold for all.";
  return new Map([["README.md", ["# API reference", preface, ...index].join("\n\n")], ...texts]);
}
