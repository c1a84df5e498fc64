/** SQLite with the extension, as WebAssembly, for browsers, workers and Node. */
import type { Database, Sqlite3Static } from "#sqlite-types";
import { bootstrap } from "./binding.mjs";
import { secondsEastOfUtc, systemCalls } from "./system.mjs";

export type { Database, PreparedStatement, SqlValue } from "#sqlite-types";

/** SQLite's own JavaScript API (https://sqlite.org/wasm), less its workers and storage. */
export interface Sqlite3 extends Pick<
  Sqlite3Static,
  "capi" | "wasm" | "vtab" | "SQLite3Error" | "WasmAllocError"
> {
  oo1: { DB: typeof Database };
}

export interface Options {
  /** sqlite3.wasm: its address, its bytes or its compiled module. By default, the file beside this. */
  wasm?: string | URL | BufferSource | WebAssembly.Module;
}

/** At least as many as the C code takes the address of. */
const C_FUNCTIONS = 4096;

async function download(address: string | URL): Promise<BufferSource> {
  if (String(address).startsWith("file:")) {
    const nodeOnly = "node:fs/promises";
    const files = (await import(/* webpackIgnore: true */ /* @vite-ignore */ nodeOnly)) as {
      readFile(file: URL): Promise<BufferSource>;
    };
    return files.readFile(new URL(address));
  }
  const response = await fetch(address);
  if (!response.ok) {
    throw new Error(`cannot fetch ${String(address)}: status ${String(response.status)}`);
  }
  return response.arrayBuffer();
}

async function compile(wasm: NonNullable<Options["wasm"]>): Promise<WebAssembly.Module> {
  if (typeof wasm === "string" || wasm instanceof URL) {
    return WebAssembly.compile(await download(wasm));
  }
  return wasm instanceof WebAssembly.Module ? wasm : WebAssembly.compile(wasm);
}

/** Starts a SQLite with a memory of its own. Each of its connections has the extension. */
export default async function init(options: Options = {}): Promise<Sqlite3> {
  const module = await compile(options.wasm ?? new URL("./sqlite3.wasm", import.meta.url));
  // The binding adds callbacks to this table, and one that the module owned could not grow.
  const table = {
    __indirect_function_table: new WebAssembly.Table({ element: "anyfunc", initial: C_FUNCTIONS }),
  };
  const { exports }: WebAssembly.Instance = await WebAssembly.instantiate(module, {
    wasi_snapshot_preview1: systemCalls(module, () => memory.buffer),
    env: { ...table, seconds_east_of_utc: secondsEastOfUtc },
  });
  const memory = exports.memory as WebAssembly.Memory;
  (exports._initialize as () => void)();
  return bootstrap({ exports: { ...exports, ...table }, memory });
}
