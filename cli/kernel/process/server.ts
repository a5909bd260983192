/** tslab's message server, made to lose no output and to report errors as the protocol asks. */
import type { Publisher, Socket } from "zeromq";
import type { CellError } from "../messages.js";
import { requireAsTslab } from "../typescript.js";
import type { Cells } from "./cells.js";

/** The parts of tslab's classes that are used here. Its own typings mark them private. */
interface Message {
  header: { msg_type: string };
  content: object;
  createReply(): Message;
  signAndSend(key: string, socket: Socket): void;
}
interface Handler {
  execQueue: { reset(delay?: number): void };
  handleKernel(): object;
  handleExecute(
    request: object,
    writeStream: (name: string, text: string) => void,
    writeDisplay: (content: object, update: boolean) => void,
  ): Promise<{ status: string }>;
}
interface BaseServer {
  handler: Handler;
  connInfo: { key: string; transport: string; ip: string };
  iopub: Publisher;
  shell: Socket;
  init(): Promise<void>;
  close(): void;
}

const { JupyterHandlerImpl, ZmqServer } = requireAsTslab("./jupyter.js") as {
  JupyterHandlerImpl: new (executor: object, isJavaScript: boolean) => Handler;
  ZmqServer: new (handler: Handler, connectionFile: string) => BaseServer;
};

export class Server extends ZmqServer {
  private latestRequest: Message | undefined;

  constructor(
    private readonly cells: Cells,
    connectionFile: string,
  ) {
    super(new JupyterHandlerImpl(cells.executor, false), connectionFile);
  }

  /** Shows an error that came after its cell had ended. */
  publishLate(error: CellError): void {
    if (this.latestRequest) this.send(this.iopub, this.latestRequest, "error", error);
  }

  /** tslab binds while it is already listening, which can fail with EBUSY; this cannot. */
  protected bindSocket(socket: Socket, port: number): void {
    // With no timeout a send completes at once, so the next one never finds the socket busy.
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0, linger: 200 });
    const { transport, ip } = this.connInfo;
    socket.bindSync(transport === "ipc" ? `ipc://${ip}-${port}` : `tcp://${ip}:${port || "*"}`);
  }

  protected handleKernelInfo(socket: Socket, request: Message): void {
    const content = { ...this.handler.handleKernel(), status: "ok" };
    this.send(socket, request, "kernel_info_reply", content);
  }

  protected handleCommInfoRequest(socket: Socket, request: Message): void {
    this.send(socket, request, "comm_info_reply", { status: "ok", comms: {} });
  }

  protected async handleExecute(socket: Socket, request: Message): Promise<void> {
    const publish = (type: string, content: object): void =>
      this.send(this.iopub, request, type, content);
    this.latestRequest = request;
    const reply = await this.handler.handleExecute(
      request.content,
      (name, text) => publish("stream", { name, text }),
      (content, update) => publish(update ? "update_display_data" : "display_data", content),
    );
    const failure = reply.status === "error" ? this.cells.failure : undefined;
    if (failure) publish("error", failure);
    // After an error tslab aborts every request for 200 ms, even for a client that means to go on.
    const { stop_on_error: stopOnError } = request.content as { stop_on_error?: boolean };
    if (failure && stopOnError === false) this.handler.execQueue.reset();
    this.send(socket, request, "execute_reply", { ...reply, ...failure });
  }

  /** A timer left by a cell must not keep the kernel alive after a shutdown request. */
  override close(): void {
    super.close();
    setTimeout(() => process.exit(), 200).unref();
  }

  private send(socket: Socket, request: Message, type: string, content: object): void {
    const message = request.createReply();
    message.header.msg_type = type;
    message.content = content;
    message.signAndSend(this.connInfo.key, socket);
  }
}
