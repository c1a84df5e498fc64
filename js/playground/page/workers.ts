/** Each task gets a worker of its own. Ending it stops any query at once, and frees its memory. */
import { wasmBase64, workerSource } from "embedded";
import type { Reply, Request, Task } from "../protocol.ts";

export interface Running {
  fetch(rows: number): void;
  stop(): void;
}

const address = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(wasmBase64);
  return WebAssembly.compile(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)));
}

/** `onReply` is not called again after the task's last reply, or after stop(). */
export function start(
  task: Task,
  database: Uint8Array | undefined,
  onReply: (reply: Reply) => void,
): Running {
  const worker = new Worker(address);
  let isStopped = false;

  function send(request: Request): void {
    worker.postMessage(request);
  }
  function stop(): void {
    isStopped = true;
    worker.terminate();
  }
  function receive(reply: Reply): void {
    if (isStopped) return;
    if (["done", "imported", "error"].includes(reply.kind)) stop();
    onReply(reply);
  }
  function fail(cause: unknown): void {
    receive({ kind: "error", message: `SQLite cannot run in this browser: ${String(cause)}` });
  }

  worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => receive(data));
  worker.addEventListener("error", ({ message }) => fail(message));
  compiled ??= compile();
  compiled.then((wasm) => send({ kind: "start", task, wasm, database })).catch(fail);
  return { fetch: (rows) => send({ kind: "fetch", rows }), stop };
}
