import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { packageRoot } from "../../lib/node/package.js";

/** The folder of a dependency. Its "exports" would hide the files that a browser needs. */
function folderOf(name: string): string {
  const candidates = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const folder = candidates.map((modules) => join(modules, name)).find(existsSync);
  if (!folder) throw new Error(`The package ${name} is missing. Install queuebook again.`);
  return folder;
}

/** The styles, scripts and fonts of the site, with their licences, by their path within it. */
export function assets(): [string, Buffer][] {
  const own = join(packageRoot(), "assets", "site");
  const built = join(packageRoot(), "dist", "web");
  const katex = folderOf("katex");
  const dejaVu = folderOf("dejavu-fonts-ttf");
  const fonts = readdirSync(join(katex, "dist", "fonts")).filter((font) => font.endsWith(".woff2"));
  const sources = [
    ...[own, built].flatMap((folder) =>
      readdirSync(folder).map((file) => [file, join(folder, file)]),
    ),
    ["katex/katex.min.css", join(katex, "dist", "katex.min.css")],
    ["katex/LICENSE.txt", join(katex, "LICENSE")],
    ...fonts.map((font) => [`katex/fonts/${font}`, join(katex, "dist", "fonts", font)]),
    ["dejavu/DejaVuSans.ttf", join(dejaVu, "ttf", "DejaVuSans.ttf")],
    ["dejavu/LICENSE.txt", join(dejaVu, "LICENSE")],
    ...["vega", "vega-lite", "vega-embed"].flatMap((name) => [
      [`vega/${name}.min.js`, join(folderOf(name), "build", `${name}.min.js`)],
      [`vega/${name}.LICENSE.txt`, join(folderOf(name), "LICENSE")],
    ]),
  ];
  return sources.map(([path, source]) => [`assets/${path}`, readFileSync(source)]);
}

/** KaTeX's style sheet with its fonts in it, for a page that stands alone. */
export function mathematicsStyle(): string {
  const read = (path: string): Buffer => readFileSync(join(folderOf("katex"), "dist", path));
  return String(read("katex.min.css")).replace(
    /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
    (_, path: string) => `src:url(data:font/woff2;base64,${read(path).toString("base64")})`,
  );
}
