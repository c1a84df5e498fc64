// The npm package's WebAssembly module in a page of the user's own, without a bundler.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { launch } from "./browser.js";

test("a page imports wasm.mjs, which finds sqlite3.wasm beside it", async (t) => {
  const browser = await launch();
  t.after(() => browser.close());
  const page = await browser.newPage();
  // Every request is answered here, from the project's folder.
  await page.route("**", (route) => {
    const { pathname } = new URL(route.request().url());
    if (pathname === "/") return route.fulfill({ contentType: "text/html", body: "" });
    if (!pathname.startsWith("/node_modules/")) return route.fulfill({ status: 404 });
    const body = readFileSync(join(process.env.USER_PROJECT, pathname));
    return route.fulfill({ contentType: "text/javascript", body });
  });
  await page.goto("http://127.0.0.1/");

  const [count, failure] = await page.evaluate(async () => {
    const { default: init } = await import("/node_modules/sqlite-combinatorics/wasm.mjs");
    const db = new (await init()).oo1.DB();
    return [db.selectValue("SELECT binomial(49, 6)"), await init({ wasm: "/gone" }).catch(String)];
  });
  assert.equal(count, 13983816);
  assert.match(failure, /cannot fetch \/gone: status 404/);
});
