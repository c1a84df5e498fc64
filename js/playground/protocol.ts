/** What the page and a worker say to each other. A worker does one task, and is then ended. */

/** An INTEGER is always a bigint, and a REAL a number. */
export type Value = null | bigint | number | string | Uint8Array;

/** A span of the SQL, in UTF-16 units. */
export interface Span {
  from: number;
  to: number;
}

export interface FileTable {
  name: string;
  columns: string[];
  rowCount: number;
  /** Each choice that was made in reading the file. */
  notes: string[];
}

export type Task = { kind: "query"; sql: string } | { kind: "import"; file: File };

export type Request =
  /** `database` is the image of a database that holds the user's files. */
  | { kind: "start"; task: Task; wasm: WebAssembly.Module; database: Uint8Array | undefined }
  /** A query sends no row until it is asked to. */
  | { kind: "fetch"; rows: number };

export type Reply =
  | { kind: "columns"; names: string[]; unshownResults: number }
  | { kind: "row"; values: Value[] }
  | { kind: "paused" }
  | { kind: "done" }
  | { kind: "imported"; table: FileTable; database: Uint8Array }
  | { kind: "error"; message: string; span?: Span };
