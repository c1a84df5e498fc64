/** The worker's entry point. */
import init, { type Database, type Sqlite3 } from "sqlite-combinatorics/wasm";
import type { Reply, Request } from "../protocol.ts";
import { importFile } from "./import.ts";
import { runScript, SqlError } from "./query.ts";

let script: Generator<Reply, void> | undefined;

function send(reply: Reply): void {
  postMessage(reply);
}

function open({ capi, oo1, wasm }: Sqlite3, image: Uint8Array | undefined): Database {
  const db = new oo1.DB();
  if (image) {
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
    const copy = wasm.allocFromTypedArray(image);
    db.checkRc(capi.sqlite3_deserialize(db, "main", copy, image.length, image.length, flags));
  }
  return db;
}

/** Each goes out as it is found, because a search may never find the next. */
function sendReplies(count: number): void {
  for (let sent = 0; script && sent < count; sent++) {
    const { done, value } = script.next();
    send(done ? { kind: "done" } : value);
    if (done) script = undefined;
  }
}

async function serve(request: Request): Promise<void> {
  if (request.kind === "fetch") {
    sendReplies(request.rows);
    if (script) send({ kind: "paused" });
    return;
  }
  const sqlite3 = await init({ wasm: request.wasm });
  const db = open(sqlite3, request.database);
  if (request.task.kind === "query") {
    script = runScript(sqlite3, db, request.task.sql);
    sendReplies(1);
  } else {
    const table = await importFile(sqlite3, db, request.task.file);
    send({ kind: "imported", table, database: sqlite3.capi.sqlite3_js_db_export(db) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  serve(data).catch((error: unknown) => {
    const message = error instanceof Error ? error.message : String(error);
    send({ kind: "error", message, span: error instanceof SqlError ? error.span : undefined });
  });
});
