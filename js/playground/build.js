// usage: node build.js PACKAGE FOLDER
// Writes the playground into FOLDER, from the built npm package. The page is one file, because a
// browser lets a page opened from disk neither fetch its neighbours nor start a worker from them.
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const [npmPackage = "", folder = ""] = process.argv.slice(2).map((path) => resolve(path));

/** The folders of the packages that have been bundled. @type {Set<string>} */
const dependencies = new Set();

/** @type {(...path: string[]) => string} */
const read = (...path) => readFileSync(join(...path), "utf8");

/** Each file in jobs/ opens with the line "-- Group: Title". */
function readJobs() {
  return readdirSync(join(here, "jobs"))
    .sort()
    .map((name) => {
      const [, group, title, sql] = /^-- (.+?): (.+)\n([^]+)$/.exec(read(here, "jobs", name)) ?? [];
      if (!sql) throw new Error(`jobs/${name} lacks its heading`);
      return { group, title, sql };
    });
}

/**
 * @param {string} entry
 * @param {object} embedded the exports of the module "embedded"
 */
async function bundle(entry, embedded = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2022",
    legalComments: "none",
    alias: { "sqlite-combinatorics/wasm": join(npmPackage, "wasm.mjs") },
    logOverride: { "empty-import-meta": "silent" },
    plugins: [
      {
        name: "embedded",
        setup(plugin) {
          plugin.onResolve({ filter: /^embedded$/ }, ({ path }) => ({ path, namespace: path }));
          plugin.onLoad({ filter: /./, namespace: "embedded" }, () => ({
            contents: JSON.stringify(embedded),
            loader: "json",
          }));
        },
      },
    ],
  });
  for (const input of Object.keys(metafile.inputs)) {
    const dependency = /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (dependency) dependencies.add(join(here, dependency));
  }
  return outputFiles[0]?.text ?? "";
}

function licences() {
  const texts = [...dependencies].sort().map((dependency) => {
    const { name, version } = JSON.parse(read(dependency, "package.json"));
    return `# ${name} ${version}\n\n${read(dependency, "LICENSE")}`;
  });
  const opening = "SQLite is in the public domain. The files named below are in licenses/.\n";
  return [opening, read(npmPackage, "licenses/NOTICE.md"), ...texts].join("\n");
}

const script = await bundle("page/main.ts", {
  jobs: readJobs(),
  workerSource: await bundle("worker/main.ts"),
  wasmBase64: readFileSync(join(npmPackage, "sqlite3.wasm"), "base64"),
});
if (/<!--|<\/script/i.test(script)) throw new Error("the script cannot stand inside a page");

/** @type {Record<string, string>} */
const parts = {
  SCRIPT: `<script>${script}</script>`,
  SCRIPT_HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
  STYLE: `<style>${await bundle("style.css")}</style>`,
  VERSION: JSON.parse(read(npmPackage, "package.json")).version,
};
const page = read(here, "index.html").replace(
  /(?:<!-- )?@([A-Z_]+)@(?: -->)?/g,
  (_, name) => parts[name] ?? "",
);

mkdirSync(folder, { recursive: true });
cpSync(join(npmPackage, "licenses"), join(folder, "licenses"), { recursive: true });
writeFileSync(join(folder, "LICENSES.txt"), licences());
writeFileSync(join(folder, "index.html"), page);
