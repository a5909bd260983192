import { execFile, type ExecFileOptions } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { packageRoot } from "../../lib/node/package.js";

/** Debian's by default, which is the one that sees Debian's Jupyter. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
export const BIN = join(packageRoot(), "bin", "queuebook.js");

/** Resolves to what the program printed, and rejects if it fails. */
export async function execute(program: string, args: string[], options: ExecFileOptions = {}) {
  const { stdout } = await promisify(execFile)(program, args, { maxBuffer: 1e8, ...options }).catch(
    (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
  );
  return String(stdout);
}

export const queuebook = (args: string[], options: ExecFileOptions) =>
  execute(process.execPath, [BIN, ...args], options);

export const launchChromium = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
  });
