/** The native library, for any Node binding of SQLite that loads extensions. */
import * as fs from "node:fs";
import * as path from "node:path";

/** A connection of better-sqlite3, node:sqlite, bun:sqlite or the like. */
export interface Db {
  loadExtension(file: string): unknown;
}

/** A system may have both C libraries, so ask which one this process has mapped. */
function runsOnMusl(): boolean {
  try {
    return fs.readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  } catch {
    return fs.existsSync("/etc/alpine-release");
  }
}

/** The folder under lib/ for this process, and the suffix of the library there. */
function platform(): [folder: string, suffix: string] {
  const arch = process.arch === "x64" ? "x86_64" : process.arch;
  switch (process.platform) {
    case "win32":
      return [`windows-${arch}`, "dll"];
    case "darwin":
      return [`macos-${arch}`, "dylib"];
    case "linux":
      return [`linux-${runsOnMusl() ? "musl-" : ""}${arch.replace("arm64", "aarch64")}`, "so"];
    default:
      return [`${process.platform}-${arch}`, "so"];
  }
}

/** The absolute path of the library. Throws if the package has none for this platform. */
export function getLoadablePath(): string {
  const [folder, suffix] = platform();
  const libraries = path.join(__dirname, "lib");
  const file = path.join(libraries, folder, `combinatorics.${suffix}`);
  if (fs.existsSync(file)) return file;
  const others = fs.existsSync(libraries)
    ? `it has ${fs.readdirSync(libraries).join(", ")}`
    : `${libraries} is missing, so keep this package out of your bundle`;
  throw new Error(
    `sqlite-combinatorics has no library for ${folder}: ${others}. ` +
      'The module "sqlite-combinatorics/wasm" runs anywhere.',
  );
}

/** Adds the extension to one connection. */
export function load(db: Db): void {
  db.loadExtension(getLoadablePath());
}
