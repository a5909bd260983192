/** Prints a page to PDF with a browser that is already installed. */
import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { quote } from "../../lib/support/checks.js";

const COMMANDS = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
];
const SECONDS = 180;
const BY_HAND =
  "Or give --out a name that ends in .html, open that file in any browser, and print it to PDF.";

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();
const onPath = (command: string): string[] =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => (folder ? join(folder, command) : []));

/** Where the installers for macOS and Windows put them. */
function usualPlaces(): string[] {
  const { PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": older } = process.env;
  const onMac = ["/Applications", join(homedir(), "Applications")].flatMap((folder) =>
    ["Google Chrome", "Chromium", "Microsoft Edge"].map((name) =>
      join(folder, `${name}.app`, "Contents", "MacOS", name),
    ),
  );
  const onWindows = [PROGRAMFILES, older, LOCALAPPDATA].flatMap((folder) =>
    [
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ].flatMap((path) => (folder ? join(folder, path) : [])),
  );
  return [...onMac, ...onWindows];
}

export function findBrowser(named: string | undefined): string {
  const places =
    named === undefined
      ? [...COMMANDS.flatMap(onPath), ...usualPlaces()]
      : [resolve(named), ...onPath(named)];
  const found = places.find(isFile);
  if (found) return found;
  throw new Error(
    named === undefined
      ? `A PDF needs Chrome, Chromium or Edge, and none was found. Install one, or name it with --browser. ${BY_HAND}`
      : `--browser is ${quote(named)}, but there is no such program. Give the path of Chrome, Chromium or Edge. ${BY_HAND}`,
  );
}

/** The browser works in a folder beside `out`, since one installed as a snap has a /tmp of its own. */
export async function printPage(page: string, browser: string, out: string): Promise<Buffer> {
  mkdirSync(dirname(out), { recursive: true });
  const folder = mkdtempSync(resolve(dirname(out), "queuebook-printing-"));
  const [html, pdf] = [join(folder, "report.html"), join(folder, "report.pdf")];
  try {
    writeFileSync(html, page);
    const flags = [
      "--headless",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--no-pdf-header-footer",
      // Chrome refuses to start as root, as in a container, with its sandbox. The page has no script.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      `--user-data-dir=${join(folder, "profile")}`,
      `--print-to-pdf=${pdf}`,
    ];
    const reason = await promisify(execFile)(browser, [...flags, pathToFileURL(html).href], {
      timeout: SECONDS * 1000,
    }).then(
      () => (existsSync(pdf) ? undefined : "it wrote no file"),
      ({ killed, stderr, code }: { killed?: boolean; stderr?: string; code?: unknown }) =>
        killed
          ? `it took more than ${SECONDS} s`
          : stderr?.trim().split("\n").at(-1) || `it failed with the code ${code}`,
    );
    if (reason)
      throw new Error(
        `${browser} could not print the report: ${reason}. Name another with --browser. ${BY_HAND}`,
      );
    return readFileSync(pdf);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
