/** A one-host Slurm that lives in a folder of its own, with its own key, ports and daemons. It needs root. */
import { spawn, type ChildProcess } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { availableParallelism, hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { execute } from "./tools.js";

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function configuration(folder: string, [controller, worker]: number[]) {
  const host = hostname().split(".")[0];
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controller}
SlurmdPort=${worker}
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
MailProg=/bin/true
# A container gives no control groups to manage.
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=${host} NodeAddr=127.0.0.1 CPUs=${Math.min(4, availableParallelism())}
PartitionName=all Nodes=${host} Default=YES
`;
}

export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), "slurm-"));
  // munged insists that everyone can reach its socket.
  chmodSync(folder, 0o755);
  for (const name of ["state", "spool"]) mkdirSync(join(folder, name));
  writeFileSync(join(folder, "munge.key"), randomBytes(128), { mode: 0o600 });
  writeFileSync(join(folder, "slurm.conf"), configuration(folder, await freePorts(2)));
  const env = { ...process.env, SLURM_CONF: join(folder, "slurm.conf") };
  const daemons: ChildProcess[] = [];
  let log = "";

  function launch(name: string, args: string[]) {
    const daemon = spawn(`/usr/sbin/${name}`, args, { env, stdio: ["ignore", "ignore", "pipe"] });
    daemon.on("error", (error) => (log += `${error.message}\n`));
    daemon.stderr.on("data", (text) => (log += text));
    daemons.unshift(daemon);
  }

  async function waitFor(what: string, seconds: number, isDone: () => boolean | Promise<boolean>) {
    const end = Date.now() + 1000 * seconds;
    while (!(await isDone())) {
      const hasDied = daemons.some(({ exitCode }) => exitCode !== null);
      if (hasDied || Date.now() > end)
        throw new Error(`Slurm failed while waiting for ${what}.\n${log}`);
      await setTimeout(250);
    }
  }

  const ask = (program: string, ...args: string[]) =>
    execute(program, ["--noheader", ...args], { env });

  async function stop() {
    await execute("scancel", ["--partition=all"], { env, timeout: 5000 }).catch(() => {});
    for (const daemon of daemons) if (daemon.kill()) await once(daemon, "exit");
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const files = { socket: "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed" };
    const paths = Object.entries(files).map(([flag, end]) => `--${flag}=${folder}/munge.${end}`);
    launch("munged", ["--foreground", ...paths]);
    await waitFor("munged", 30, () => existsSync(join(folder, "munge.socket")));
    launch("slurmctld", ["-D"]);
    launch("slurmd", ["-D"]);
    const state = () => ask("sinfo", "--format=%t").catch(() => "");
    await waitFor("the node", 60, async () => (await state()).trim() === "idle");
  } catch (error) {
    await stop();
    throw error;
  }

  /** Waits until no job can run any more, and gives the states of those left in the queue. */
  async function settle() {
    const queue = async () => (await ask("squeue", "--format=%r")).split("\n").filter(Boolean);
    const isStuck = (reason: string) => reason === "DependencyNeverSatisfied";
    await waitFor("the jobs", 600, async () => (await queue()).every(isStuck));
    return queue();
  }

  return { env, settle, stop };
}
