// Compiled, never run: the installed package's types accept right uses and refuse wrong ones.
import { getLoadablePath, load } from "sqlite-combinatorics";
import init, { type Database, type SqlValue } from "sqlite-combinatorics/wasm";

load({ loadExtension: (file: string, entryPoint?: string) => [file, entryPoint] });
// @ts-expect-error: this is no connection
load({});
// @ts-expect-error: a path is a string
export const path: number = getLoadablePath();

const sqlite3 = await init({ wasm: "sqlite3.wasm" });
const db: Database = new sqlite3.oo1.DB();
export const rows: SqlValue[][] = db.selectArrays("SELECT value FROM subsets(?)", [3]);
// @ts-expect-error: there is no such method
db.selectEverything();
// @ts-expect-error: this build has no storage
new sqlite3.oo1.OpfsDb("data.db");
