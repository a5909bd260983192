import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { kernelScript } from "../../cli/kernel/child.js";
import { decodeMessage, encodeRequest, type Message } from "../../cli/kernel/messages.js";
import { scratchStudy } from "./study.js";

const KEY = "key";

async function freePorts(names: string[]) {
  const servers = names.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return Object.fromEntries(names.map((name, index) => [`${name}_port`, ports[index]]));
}

/** A kernel started and spoken to as Jupyter does it. */
export async function startFrontEnd(env: object = {}, ...flags: string[]) {
  const ports = await freePorts(["shell", "iopub", "stdin", "control", "hb"]);
  const connection = { transport: "tcp", ip: "127.0.0.1", key: KEY, ...ports };
  const study = scratchStudy({ "connection.json": JSON.stringify(connection) });
  const child = spawn(process.execPath, [kernelScript(), "connection.json", ...flags], {
    cwd: study.root,
    env: { ...env },
    detached: true,
  });
  const exited = once(child, "exit");
  const sockets = {
    shell: new Dealer({ linger: 0, sendTimeout: 0 }),
    control: new Dealer({ linger: 0, sendTimeout: 0 }),
    iopub: new Subscriber({ linger: 0 }),
  };
  sockets.iopub.subscribe();
  const heard: (Message & { content: any })[] = [];
  for (const [name, socket] of Object.entries(sockets)) {
    socket.connect(`tcp://127.0.0.1:${ports[`${name}_port`]}`);
    void (async () => {
      for await (const frames of socket) heard.push(decodeMessage(KEY, frames)!);
    })();
  }

  function send(type: string, content: object = {}, channel: "shell" | "control" = "shell") {
    const { id, frames } = encodeRequest(KEY, type, content);
    void sockets[channel].send(frames);
    const messages = () => heard.filter(({ parent }) => parent === id);
    const first = async (matches: (message: (typeof heard)[0]) => boolean) => {
      while (!messages().some(matches)) await sleep(5);
      return messages().find(matches)!.content;
    };
    const idle = () => first(({ content }) => content.execution_state === "idle");
    const reply = () => first(({ type }) => type.endsWith("_reply"));
    return { messages, first, idle, reply };
  }

  async function ask(type: string, content?: object) {
    const request = send(type, content);
    const reply = await request.reply();
    await request.idle();
    const published = request.messages().filter(({ type }) => !/status|_reply/.test(type));
    return { ...reply, published, text: published.map((m) => m.content.text ?? "").join("") };
  }

  // A subscriber misses what is published before it has joined.
  while (!heard.some(({ type }) => type === "status")) await send("kernel_info_request").reply();
  await send("kernel_info_request", {}, "control").reply();
  return {
    ...{ study, child, exited, sockets, send, ask },
    run: (code: string, options?: object) => ask("execute_request", { code, ...options }),
    close() {
      child.kill("SIGKILL");
      Object.values(sockets).forEach((socket) => socket.close());
    },
  };
}
