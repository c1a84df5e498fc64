// usage: node slt.js FILE...
// Runs sqllogictest scripts on the WebAssembly build. The dialect is that of tests/runner/script.h,
// whose runner also rejects malformed scripts.
import { readFileSync } from "node:fs";
import init from "sqlite-combinatorics/wasm";

const MAX_ROWS = 2000;
const TYPE_LETTERS = { bigint: "I", number: "R", string: "T", object: "B" };

const { capi, config, oo1 } = await init();
config.warn = () => {}; // the binding would log each expected error

/** Yields a statement's rows, with a bigint for each INTEGER. */
function* run(db, sql) {
  const statement = db.prepare(sql);
  const isInteger = (i) => capi.sqlite3_column_type(statement, i) === capi.SQLITE_INTEGER;
  try {
    while (statement.step()) {
      yield statement.get([]).map((value, i) => (isInteger(i) ? BigInt(value) : value));
    }
  } finally {
    statement.finalize();
  }
}

const squeeze = (text) => text.replace(/[ \t\r\f\n]+/g, " ").replace(/^ | $/g, "");

function hasLabel(label) {
  const [, minor] = /^sqlite-before-3\.(\d+)$/.exec(label) ?? [];
  return minor ? capi.sqlite3_libversion_number() < 3_000_000 + 1000 * minor : label === "sqlite";
}

function skips(line) {
  const [keyword, label] = squeeze(line).split(" ");
  return keyword === "skipif" ? hasLabel(label) : keyword === "onlyif" && !hasLabel(label);
}

function* records(path) {
  for (const block of readFileSync(path, "utf8").split(/\n\n+/)) {
    const lines = block.replace(/\n$/, "").split("\n");
    const start = lines.findIndex((line) => /^(statement|query) /.test(line));
    if (start < 0 || lines.slice(0, start).some(skips)) continue;
    const divider = lines.includes("----") ? lines.indexOf("----") : lines.length;
    yield {
      header: squeeze(lines[start]),
      sql: lines.slice(start + 1, divider).join("\n"),
      expected: lines.slice(divider + 1).map(squeeze),
    };
  }
}

function render(db, value) {
  if (value === null) return "NULL";
  if (typeof value === "number") return db.selectValue("SELECT format('%.3f', ?)", [value]);
  return (typeof value === "object" ? Buffer.from(value) : value).toString() || "(empty)";
}

const fits = (row, types) =>
  row.length === types.length &&
  row.every((value, i) => value === null || ["?", TYPE_LETTERS[typeof value]].includes(types[i]));

/** Why the record fails, or undefined if it passes. */
function complaint(db, { header, sql, expected }) {
  const [keyword, types, order] = header.split(" ");
  const rows = [];
  try {
    for (const row of run(db, sql)) if (rows.push(row) > MAX_ROWS) return "too many rows";
  } catch (error) {
    if (!error.resultCode) throw error;
    const message = capi.sqlite3_errmsg(db);
    const pattern = new RegExp(header.replace(/^\w+ error ?/, ""), "s");
    return types === "error" && pattern.test(message) ? undefined : `error: ${message}`;
  }
  if (types === "error") return "missing error";
  if (keyword === "statement") return undefined;
  if (!rows.every((row) => fits(row, types))) return "wrong types";

  const texts = rows.map((row) => Buffer.from(row.map((value) => render(db, value)).join("\x01")));
  if (order === "rowsort") texts.sort(Buffer.compare);
  const actual = texts.map((text) => squeeze(text.toString().replaceAll("\x01", " "))).join("\n");
  return actual === expected.join("\n") ? undefined : `wrong rows:\n${actual}`;
}

let passed = 0;
let failed = 0;
for (const path of process.argv.slice(2)) {
  const db = new oo1.DB();
  for (const record of records(path)) {
    const reason = complaint(db, record);
    if (reason) console.log(`FAIL ${path}: ${record.header}\n${record.sql}\n${reason}`);
    if (reason) failed++;
    else passed++;
  }
}
console.log(`slt: ${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
