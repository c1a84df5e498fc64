/** SQLite's own JavaScript binding, which release/wasm/binding.sh assembles. */
import type { Sqlite3Static } from "#sqlite-types";

export function bootstrap(config: {
  exports: WebAssembly.Exports;
  memory: WebAssembly.Memory;
}): Sqlite3Static;
