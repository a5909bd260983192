/**
 * All that the kernel takes from tslab, and every way in which it reaches past tslab's public API.
 * tslab's version is pinned; to raise it, check each numbered point against its source.
 *
 * tslab gives the sockets, the wire format, the heartbeat, `is_complete`, the `display` that cells
 * can import, and its TypeScript. Its converter and executor are not used: lib/notebook/cells runs
 * a cell, so that it means the same here as on a web page.
 */
import Module, { createRequire } from "node:module";
import type TypeScript from "@tslab/typescript-for-tslab";
import type { Socket } from "zeromq";

const requireAsTslab = createRequire(createRequire(import.meta.url).resolve("tslab"));
const COMPILER = "@tslab/typescript-for-tslab";

/** The compiler that cells are checked with. It is large, so it loads on first use. */
export const compiler = (): typeof TypeScript => requireAsTslab(COMPILER);
export const compilerVersion = (): string => requireAsTslab(`${COMPILER}/package.json`).version;
export const tslabVersion = (): string => requireAsTslab("../package.json").version;

export const printQuickInfo = (info: Partial<TypeScript.QuickInfo>): string =>
  requireAsTslab("./inspect.js").printQuickInfo(info);

export interface Request {
  header: { msg_type: string };
  metadata: Record<string, unknown>;
  content: Record<string, unknown>;
}

/** 1. The members of tslab's classes that are used here. Its own typings mark them private. */
interface Message extends Request {
  createReply(): { header: Request["header"]; content: object; signAndSend: Sender };
}
type Sender = (key: string, socket: Socket) => void;
export type Channel = "shell" | "iopub" | "stdin" | "control" | "hb";
interface ZmqServer extends Record<Channel, Socket> {
  connInfo: { key: string; transport: string; ip: string };
  init(): Promise<void>;
  close(): void;
  bindSocket(socket: Socket, port: number): void;
  handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void> | void;
}
interface Handler {
  handleKernel(): { language_info: object };
  handleIsComplete(request: object): object;
}
type DisplayWriter = (content: object, update: boolean) => void;
interface JupyterModule {
  ZmqServer: new (handler: object, connectionFile: string) => ZmqServer;
  JupyterHandlerImpl: new () => Handler;
  lastWriteDisplayData: DisplayWriter | null;
}

let loaded: JupyterModule | undefined;

/** 2. jupyter.js loads the converter, and so TypeScript, for one function. That waits for its use. */
function jupyter(): JupyterModule {
  if (loaded) return loaded;
  const path = requireAsTslab.resolve("./converter.js");
  const isCompleteCode = (code: string): object => requireAsTslab(path).isCompleteCode(code);
  const standIn = { exports: { isCompleteCode }, loaded: true };
  requireAsTslab.cache[path] = Object.assign(new Module(path), standIn);
  loaded = requireAsTslab("./jupyter.js") as JupyterModule;
  Reflect.deleteProperty(requireAsTslab.cache, path);
  return loaded;
}

/** 3. tslab's `display`, and `kernelCell` in lib/node/platform.ts, send outputs through this. */
export function sendDisplaysTo(write: DisplayWriter): void {
  jupyter().lastWriteDisplayData = write;
}

/** 4. tslab states the versions that it was first written for. */
export function kernelInfo(): object {
  const info = new (jupyter().JupyterHandlerImpl)().handleKernel();
  return {
    ...info,
    status: "ok",
    implementation_version: tslabVersion(),
    language_info: { ...info.language_info, version: compilerVersion() },
    banner: `TypeScript ${compilerVersion()} on Node ${process.versions.node}, with queuebook`,
    help_links: [],
  };
}

export function isComplete(request: Request): object {
  return new (jupyter().JupyterHandlerImpl)().handleIsComplete(request.content);
}

export interface Channels {
  /** Sends a message whose parent is `request`. */
  send(channel: Channel, request: Request, type: string, content: object): void;
  /** The request in `frames`, or undefined if it is malformed or wrongly signed. */
  read(frames: readonly Uint8Array[]): Request | undefined;
  address(channel: Channel): string | null;
  close(): void;
}

/** Starts tslab's server on some of the channels, so that each thread can serve its own. */
export async function openChannels(
  connectionFile: string,
  channels: readonly Channel[],
  onRequest: (request: Request, frames: Buffer[]) => void,
): Promise<Channels> {
  const server = new (jupyter().ZmqServer)({ close: () => {} }, connectionFile);
  const dispatch = server.handleShellMessage;

  // 5. Its class of messages is not exported, but dispatching one starts by publishing a status.
  function read(frames: readonly Uint8Array[]): Request | undefined {
    let request: Request | undefined;
    const publishStatus = (_: string, message: Request): never => {
      request = message;
      throw new Error("The request has been read.");
    };
    const reader = { connInfo: server.connInfo, publishStatus };
    const buffers = frames.map((frame) => Buffer.from(frame));
    Promise.resolve(dispatch.call(reader, server.shell, ...buffers)).catch(() => {});
    return request?.header && request.content ? request : undefined;
  }

  // 6. Its own dispatch answers requests out of turn, and prints a warning for those it lacks.
  server.handleShellMessage = (_, ...frames) => {
    const request = read(frames);
    if (request) onRequest(request, frames);
  };

  // 7. It binds while it is already listening, which can fail with EBUSY; this cannot.
  server.bindSocket = (socket, port) => {
    if (!channels.some((channel) => server[channel] === socket)) return;
    // With no timeout a send completes at once, so the next one never finds the socket busy.
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0, linger: 200 });
    const { transport, ip } = server.connInfo;
    socket.bindSync(transport === "ipc" ? `ipc://${ip}-${port}` : `tcp://${ip}:${port || "*"}`);
  };

  await server.init();
  return {
    read,
    send(channel, request, type, content) {
      const message = (request as Message).createReply();
      message.header.msg_type = type;
      message.content = content;
      message.signAndSend(server.connInfo.key, server[channel]);
    },
    address: (channel) => server[channel].lastEndpoint,
    close: () => server.close(),
  };
}
