/** Starting and ending the operating-system process of a kernel. */
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../lib/node/package.js";

export interface KernelOptions {
  /** The folder that cells run in. It needs no node_modules. */
  cwd: string;
  /** The whole environment of the kernel, in place of this process's. */
  env?: NodeJS.ProcessEnv;
  /** Megabytes of resident memory. A kernel that has drawn a figure needs about 400. */
  memoryLimit?: number;
  /** With `false`, cells run without their types being checked, and TypeScript is never loaded. */
  checkTypes?: boolean;
}

export interface Death {
  status: "died" | "memory";
  cause: string;
}

export function kernelScript(): string {
  return join(packageRoot(), "dist", "cli", "kernel", "process", "main.js");
}

const living = new Set<KernelProcess>();
let guarded = false;

/** Kernels are in process groups of their own, so they must be ended when this process ends. */
function guardExit(): void {
  if (guarded) return;
  guarded = true;
  process.on("exit", () => living.forEach((kernel) => kernel.kill()));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}

export class KernelProcess {
  readonly key = randomUUID();
  /** The addresses of its sockets, once they are bound. */
  readonly listening: Promise<{ shell: string; iopub: string }>;
  readonly ended: Promise<Death>;
  private readonly child: ChildProcess;
  private readonly folder = mkdtempSync(join(tmpdir(), "queuebook-kernel-"));
  private lastWords = "";

  constructor({ cwd, env, memoryLimit, checkTypes = true }: KernelOptions) {
    guardExit();
    const connectionFile = join(this.folder, "connection.json");
    const connection = { transport: "tcp", ip: "127.0.0.1", key: this.key };
    writeFileSync(connectionFile, JSON.stringify(connection), { mode: 0o600 });
    const args = [kernelScript(), connectionFile, `--client=${process.pid}`];
    if (memoryLimit) args.push(`--memory-limit=${memoryLimit}`);
    if (!checkTypes) args.push("--unchecked");
    this.child = spawn(process.execPath, args, {
      cwd,
      env,
      stdio: ["ignore", "pipe", "pipe"],
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    living.add(this);
    this.child.stderr?.on(
      "data",
      (text) => (this.lastWords = (this.lastWords + text).slice(-8000)),
    );
    this.listening = new Promise((resolve) => {
      this.child.stdout?.on("data", (text) => {
        const announcement = /^listening (\{"shell":"[\w:/.]+","iopub":"[\w:/.]+"\})$/m.exec(text);
        if (announcement) resolve(JSON.parse(announcement[1]));
      });
    });
    this.ended = new Promise((resolve) => {
      this.child.on("error", (error) => resolve({ status: "died", cause: error.message }));
      this.child.on("exit", (code, signal) => {
        this.kill();
        // Its last words may still be in the pipe, which an escaped child process can hold open.
        const finish = (): void => resolve(this.describeDeath(code, signal));
        const timer = setTimeout(finish, 500);
        this.child.on("close", () => (clearTimeout(timer), finish()));
      });
    });
    void this.ended.then(() => this.child.stdio.forEach((pipe) => pipe?.destroy()));
  }

  /** Ends the kernel and every process that it started. */
  kill(): void {
    if (!living.delete(this)) return;
    rmSync(this.folder, { recursive: true, force: true });
    const { pid } = this.child;
    if (pid === undefined) return;
    if (process.platform === "win32") {
      spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
      return;
    }
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      // The whole group has ended already.
    }
  }

  private describeDeath(code: number | null, signal: string | null): Death {
    if (this.lastWords.includes("out of memory")) {
      return { status: "memory", cause: "The kernel ran out of memory." };
    }
    const how = signal ? `was ended by ${signal}` : `exited with code ${code}`;
    const error = /^\w*Error\b.*$/m.exec(this.lastWords)?.[0];
    return { status: "died", cause: `The kernel ${how}.${error ? ` ${error}` : ""}` };
  }
}
