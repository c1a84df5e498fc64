/** Stores a CSV file as a table. */
import type { Database, Sqlite3 } from "sqlite-combinatorics/wasm";
import { readCsv } from "../csv/table.ts";
import type { FileTable } from "../protocol.ts";

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A name that needs no quotes, and that hides none of the extension's tables. */
function tableName({ capi }: Sqlite3, db: Database, fileName: string): string {
  const stem = fileName
    .replace(/\.[^.]*$/, "")
    .normalize("NFC")
    .toLowerCase();
  const name = stem.replace(/[^\p{L}\p{M}\p{N}]+/gu, "_").replace(/^_|_$/g, "");
  const isTaken =
    capi.sqlite3_keyword_check(name, name.length) ||
    db.selectValue("SELECT 1 FROM pragma_module_list WHERE name = ?", [name]);
  return isTaken || /^(\d|sqlite_|$)/.test(name) ? `csv_${name}` : name;
}

/** Replaces any table of the same name. */
export async function importFile(sqlite3: Sqlite3, db: Database, file: File): Promise<FileTable> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { columns, rows, notes } = readCsv(bytes, navigator.language);
  const name = tableName(sqlite3, db, file.name);
  const definitions = columns.map((column) => `${quoted(column.name)} ${column.type}`);
  db.exec(`BEGIN; DROP TABLE IF EXISTS ${name}; CREATE TABLE ${name}(${definitions.join()})`);
  const insert = db.prepare(`INSERT INTO ${name} VALUES (${columns.map(() => "?").join()})`);
  for (const row of rows) insert.bind(row).stepReset();
  insert.finalize();
  db.exec("COMMIT");
  return { name, columns: columns.map((column) => column.name), rowCount: rows.length, notes };
}
