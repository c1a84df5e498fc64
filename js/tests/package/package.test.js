// These run in an empty project, into which the .tgz has been installed.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { getLoadablePath, load } from "sqlite-combinatorics";
import init from "sqlite-combinatorics/wasm";

const require = createRequire(import.meta.url);
const Database = require("better-sqlite3");
const node = (...args) => spawnSync("node", args, { encoding: "utf8" });

/** better-sqlite3 is found through NODE_PATH, which `import` ignores. */
function outputOf(module) {
  const code = module.replace('"better-sqlite3"', `"${require.resolve("better-sqlite3")}"`);
  const { stdout, stderr } = node("--input-type=module", "-e", code);
  return stdout + stderr;
}

test("load() adds the extension to that connection alone", () => {
  const [loaded, other] = [new Database(":memory:"), new Database(":memory:")];
  load(loaded);
  assert.equal(loaded.prepare("SELECT binomial(49, 6)").pluck().get(), 13983816);
  assert.throws(() => other.prepare("SELECT binomial(49, 6)"), /no such function/);
});

test("better-sqlite3 searches, and keeps big ranks exact", () => {
  const db = new Database(":memory:").defaultSafeIntegers();
  load(db);
  const search = db.prepare("SELECT value FROM subsets(100) WHERE total = ? AND size <= 3").pluck();
  assert.deepEqual(search.all(297), ["[98,99,100]"]);
  const seek = db.prepare("SELECT rank FROM subsets(70) WHERE rank >= ? LIMIT 1").pluck();
  for (const rank of [2n ** 53n + 1n, 2n ** 69n + 1n]) {
    assert.equal(BigInt(seek.get(String(rank))), rank);
  }
});

test("require() gives the same path as import", () => {
  assert.equal(require("sqlite-combinatorics").getLoadablePath(), getLoadablePath());
  assert.match(getLoadablePath(), /^\/.*\/lib\/linux-x86_64\/combinatorics\.so$/);
});

for (const [platform, arch, folder, suffix] of [
  ["win32", "x64", "windows-x86_64", "dll"],
  ["darwin", "arm64", "macos-arm64", "dylib"],
  ["darwin", "x64", "macos-x86_64", "dylib"],
  ["linux", "arm64", "linux-aarch64", "so"],
  ["freebsd", "x64", "freebsd-x86_64", "so"],
]) {
  test(`${platform} on ${arch} gets its own library, or an error that names it`, () => {
    const { stdout, stderr } = node(
      "-p",
      `Object.defineProperties(process, { platform: { value: "${platform}" }, arch: { value: "${arch}" } });
       require("sqlite-combinatorics").getLoadablePath()`,
    );
    if (existsSync(`node_modules/sqlite-combinatorics/lib/${folder}`)) {
      assert.ok(stdout.endsWith(`/lib/${folder}/combinatorics.${suffix}\n`), stdout + stderr);
    } else {
      assert.match(stderr, new RegExp(`no library for ${folder}: it has .*linux-x86_64`));
    }
  });
}

test("the manual's examples print what it shows", () => {
  const manual = readFileSync(process.env.MANUAL, "utf8");
  const examples = [...manual.matchAll(/```mjs\n(.*?)```\n```text\n(.*?)```/gs)];
  assert.ok(examples.length > 0);
  for (const [, code, output] of examples) assert.equal(outputOf(code), output);
});

test("the examples of the package's README run", () => {
  const readme = readFileSync("node_modules/sqlite-combinatorics/README.md", "utf8");
  const examples = [...readme.matchAll(/```js\n(.*?)([^\n]*);\n```/gs)];
  assert.equal(examples.length, 2);
  for (const [, setup, query] of examples) {
    const output = outputOf(`${setup} console.log(${query})`);
    assert.deepEqual(output.match(/\[\d,\d\]/g), ["[1,2]", "[1,3]", "[2,3]"]);
  }
});

test("WebAssembly starts from bytes or a module, and leaves no globals", async () => {
  const globals = Object.keys(globalThis);
  const bytes = readFileSync(require.resolve("sqlite-combinatorics/sqlite3.wasm"));
  for (const wasm of [bytes, await WebAssembly.compile(bytes)]) {
    const db = new (await init({ wasm })).oo1.DB();
    assert.equal(db.selectValue("SELECT factorial(20)"), 2432902008176640000n);
  }
  assert.deepEqual(Object.keys(globalThis), globals);
});

test("WebAssembly calls back into JavaScript, and can be interrupted from there", async () => {
  const { capi, oo1 } = await init();
  const db = new oo1.DB();
  db.createFunction("twice", (_context, x) => 2 * x);
  assert.equal(db.selectValue("SELECT sum(twice(rank)) FROM permutations(3)"), 30);
  let calls = 0;
  capi.sqlite3_progress_handler(db, 1000, () => Number(++calls > 10), 0);
  assert.throws(() => db.selectValue("SELECT max(value) FROM permutations(30)"), /interrupted/);
});

test("WebAssembly has fresh random numbers, the time and the time zone", async () => {
  const ask = async (sql) => new (await init()).oo1.DB().selectValue(sql);
  assert.notEqual(await ask("SELECT random()"), await ask("SELECT random()"));
  assert.ok(Math.abs((await ask("SELECT unixepoch()")) - Date.now() / 1000) < 60);
  process.env.TZ = "Asia/Kolkata";
  assert.equal(await ask("SELECT time('2020-01-01 12:00', 'localtime')"), "17:30:00");
});

test("WebAssembly trades databases with a native SQLite as bytes, and opens no files", async () => {
  const { capi, oo1, wasm } = await init();
  const bytes = new Database(":memory:").exec("CREATE TABLE t AS SELECT 5 AS n").serialize();
  const db = new oo1.DB();
  const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE | capi.SQLITE_DESERIALIZE_RESIZEABLE;
  const copy = wasm.allocFromTypedArray(new Uint8Array(bytes));
  db.checkRc(capi.sqlite3_deserialize(db, "main", copy, bytes.length, bytes.length, flags));
  db.exec("UPDATE t SET n = factorial(n)");
  const back = new Database(Buffer.from(capi.sqlite3_js_db_export(db)));
  assert.equal(back.prepare("SELECT n FROM t").pluck().get(), 120);
  assert.throws(() => new oo1.DB("data.db", "c"), /unable to open/);
});

test("the script runner fails what it should", () => {
  const wrong = [
    "query I\nVALUES (1), (2)\n----\n2\n1",
    "query I\nVALUES (1), (2)\n----\n1",
    "query I\nSELECT '1'\n----\n1",
    "query R\nSELECT 1\n----\n1",
    "query error\nSELECT 1",
    "query error no such table\nSELECT x",
    "statement ok\nSELECT x",
  ];
  writeFileSync("wrong.slt", wrong.join("\n\n"));
  const { status, stdout } = node("slt.js", "wrong.slt");
  assert.ok(stdout.endsWith(`slt: 0 passed, ${wrong.length} failed\n`), stdout);
  assert.equal(status, 1);
});
