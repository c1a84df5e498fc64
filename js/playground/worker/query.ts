/** Runs a script: every statement but the last to its end, and the last as its rows are wanted. */
import type { Database, Sqlite3 } from "sqlite-combinatorics/wasm";
import type { Reply, Span, Value } from "../protocol.ts";

/** Spaces, semicolons and comments. */
const FILLER = /^(?:[\s;]+|--.*|\/\*[^]*?(?:\*\/|$))*/;
const TOKEN = /^(?:[\p{L}\p{N}_]+|'[^']*'?|"[^"]*"?|\S)?/u;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const fillerLength = (sql: string): number => FILLER.exec(sql)?.[0].length ?? 0;

export class SqlError extends Error {
  readonly span: Span;
  constructor(message: string, span: Span) {
    super(message);
    this.span = span;
  }
}

/** Where in a statement to point, when SQLite does not say: at a name that its message gives. */
function guessOffset(statement: string, message: string): number {
  const start = fillerLength(statement);
  const name = /^(\w+):|^no such table: (\w+)$/.exec(message)?.slice(1).join("");
  const code = statement.replace(/--.*|'[^']*'/g, (text) => " ".repeat(text.length));
  return Math.max(start, name ? code.search(new RegExp(`\\b${name}\\b`, "i")) : 0);
}

function valueAt({ capi, wasm }: Sqlite3, statement: number, column: number): Value {
  const bytes = (getter: "sqlite3_column_text" | "sqlite3_column_blob"): Uint8Array => {
    // The binding's own getter would cut a text short at a zero byte.
    const start = wasm.xCall(getter, statement, column) as number;
    const end = start + capi.sqlite3_column_bytes(statement, column);
    return wasm.heap8u().slice(start, end);
  };
  switch (capi.sqlite3_column_type(statement, column)) {
    case capi.SQLITE_INTEGER:
      return capi.sqlite3_column_int64(statement, column);
    case capi.SQLITE_FLOAT:
      return capi.sqlite3_column_double(statement, column);
    case capi.SQLITE_TEXT:
      return decoder.decode(bytes("sqlite3_column_text"));
    case capi.SQLITE_BLOB:
      return bytes("sqlite3_column_blob");
    default:
      return null;
  }
}

/** Yields the last statement's columns, if it has any, and then its rows. Throws SqlError. */
export function* runScript(sqlite3: Sqlite3, db: Database, sql: string): Generator<Reply, void> {
  const { capi, wasm } = sqlite3;
  // The worker ends with the script, so these are never freed.
  const outputs = wasm.alloc(8);
  let unread = wasm.allocCString(sql, false);
  let unshownResults = 0;

  for (let from = 0; from + fillerLength(sql.slice(from)) < sql.length;) {
    const start = unread;
    const unitsUpTo = (address: number): number =>
      decoder.decode(wasm.heap8u().subarray(start, address)).length;
    const fail = (message = capi.sqlite3_errmsg(db)): never => {
      const offset = capi.sqlite3_error_offset(db);
      const at =
        from + (offset < 0 ? guessOffset(sql.slice(from), message) : unitsUpTo(start + offset));
      throw new SqlError(message, {
        from: at,
        to: at + (TOKEN.exec(sql.slice(at))?.[0].length ?? 0),
      });
    };

    if (capi.sqlite3_prepare_v3(db, start, -1, 0, outputs, outputs + 4)) fail();
    const statement = wasm.peekPtr(outputs);
    unread = wasm.peekPtr(outputs + 4);
    if (!statement) fail("the SQL holds a zero byte");
    if (capi.sqlite3_bind_parameter_count(statement)) {
      fail(
        "the playground has no values for parameters such as ? and :name; write them in the SQL",
      );
    }
    const to = from + unitsUpTo(unread);
    const columns = Array.from({ length: capi.sqlite3_column_count(statement) }, (_, i) => i);
    const isShown = columns.length > 0 && to + fillerLength(sql.slice(to)) === sql.length;
    if (isShown) {
      const names = columns.map((column) => capi.sqlite3_column_name(statement, column));
      yield { kind: "columns", names, unshownResults };
    } else if (columns.length > 0) {
      unshownResults++;
    }

    let code;
    while ((code = capi.sqlite3_step(statement)) === capi.SQLITE_ROW) {
      if (isShown)
        yield { kind: "row", values: columns.map((i) => valueAt(sqlite3, statement, i)) };
    }
    if (code !== capi.SQLITE_DONE) fail();
    capi.sqlite3_finalize(statement);
    from = to;
  }
}
