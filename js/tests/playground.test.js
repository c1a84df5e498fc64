import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, PHONE, Playground } from "./browser.js";

const ENDLESS = "SELECT max(value) FROM permutations(30)";
const MARKUP = `<img src=x onerror="alert(1)"></td><b>&amp;`;

const browser = await launch();
after(() => browser.close());

function scenario(name, steps, options = { sql: "SELECT 1" }) {
  test(name, async () => {
    const playground = await Playground.open(browser, options);
    await steps(playground, playground.page);
    await playground.close();
  });
}

scenario("values are shown exactly", async (playground) => {
  const sql = `SELECT 9007199254740993, factorial(25), 2.0, 0.1 + 0.2, NULL, '', x'00ff',
    'é😀' || char(0) || 'z'`;
  const row = ["9007199254740993", "15511210043330985984000000", "2.0", "0.30000000000000004"];
  assert.deepEqual(await playground.run(sql), [[...row, "NULL", "", "x'00ff'", "é😀\0z"]]);
});

scenario("a script shows its last result, and each run starts afresh", async (playground, page) => {
  const sql = "CREATE TABLE t(a); INSERT INTO t VALUES ('é;'); SELECT 0; SELECT a FROM t; -- end;";
  assert.deepEqual(await playground.run(sql), [["é;"]]);
  await page.getByRole("button", { name: "Run" }).click();
  await playground.rest();
  assert.match(await playground.text("#status"), /^1 row in .* Only the last statement/);
  await playground.run("/* nothing */");
  assert.match(await playground.text("#status"), /has no result/);
});

scenario("rows of an endless table arrive as one scrolls, in order", async (playground, page) => {
  let rows = await playground.run("SELECT rank FROM permutations(30)");
  assert.ok(rows.length > 20 && rows.length <= 200, `${rows.length} rows`);
  for (let scrolls = 0; scrolls < 3; scrolls++) {
    await page.$eval("#rows", (pane) => pane.scrollTo(0, pane.scrollHeight));
    await page.waitForSelector(`#rows tbody tr:nth-child(${rows.length + 1})`);
    await playground.rest();
    rows = await playground.rows();
  }
  assert.deepEqual(rows.flat(), [...rows.keys()].map(String));
  assert.match(await playground.text("#status"), /Scroll for more/);
});

scenario(
  "Stop ends the worker, and keeps the rows found and the files",
  async (playground, page) => {
    await playground.drop("kept.csv", "n\n7\n");
    await playground.start(`SELECT 'early' UNION ALL ${ENDLESS}`);
    await page.getByRole("cell", { name: "early" }).waitFor();
    const ended = page.workers().at(-1).waitForEvent("close");
    await page.getByRole("button", { name: "Stop" }).click();
    await ended;
    assert.match(await playground.text("#status"), /^Stopped after .* with 1 row/);
    assert.ok(await page.isDisabled("#stop"));

    await playground.start(ENDLESS);
    assert.deepEqual(await playground.run("SELECT n FROM kept"), [["7"]]);
  },
);

scenario("an error is marked where it is, until the next run", async (playground, page) => {
  for (const [sql, message, marked] of [
    ["SELECT 'é😀';\nSELECT 'é😀',\n  nonesuch", /^Line 3: no such column: nonesuch$/, "nonesuch"],
    ["SELECT 1 FORM t", /^Line 1: near "t": syntax error$/, "t"],
    ["-- ksubsets\nSELECT *\nFROM ksubsets('[1,', 2)", /^Line 3: ksubsets: /, "ksubsets"],
    ["SELECT 1;\n\nSELECT * FROM absent", /^Line 3: no such table/, "absent"],
    ["SELECT 1;\n-- why\nSELECT :ids", /^Line 3: .*parameters/, "SELECT"],
  ]) {
    await playground.run(sql);
    assert.match(await playground.text("#error"), message);
    assert.equal(await playground.text(".cm-lintRange-error"), marked);
  }
  await playground.run("SELECT 1");
  assert.ok(await page.isHidden("#error"));
  assert.equal(await page.locator(".cm-lintRange-error").count(), 0);
});

scenario("a dropped or chosen CSV file becomes a table", async (playground, page) => {
  await playground.drop("Open invoices.csv", "Export\nid;amount\n007;1.019,99\n008;45,50\n009;3\n");
  assert.deepEqual((await playground.rows())[0], ["007", "1019.99"]);
  assert.match(await playground.text("#files"), /open_invoices 3 rows: id, amount.*"Export"/);
  assert.equal(await playground.text(".cm-content"), "SELECT 1");

  const file = { name: "subsets.csv", mimeType: "text/csv", buffer: Buffer.from("paid\n1065.49") };
  const choosing = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Open CSV" }).click();
  await (await choosing).setFiles(file);
  await page.getByRole("button", { name: "csv_subsets" }).waitFor();
  const sql = `WITH i AS (SELECT json_group_array(id) a, json_group_array(amount) b FROM open_invoices)
    SELECT value FROM i, csv_subsets, subsets(a, b) WHERE total = paid`;
  assert.deepEqual(await playground.run(sql), [['["007","008"]']]);

  await playground.drop("bad.csv", "a,b\n1,2\n1,2,3\n");
  assert.match(await playground.text(".failure"), /bad.csv: line 3 has 3 values/);
  await playground.drop("open-invoices.csv", "id\nnew\n");
  assert.deepEqual(await playground.rows(), [["new"]]);
  assert.match(await playground.text("#files"), /replaces the earlier table/);
});

scenario(
  "the link holds the query",
  async (playground, page) => {
    const text = "a+b & 100% #é😀=\n?";
    await playground.run(`SELECT '${text}'`);
    await page.getByRole("button", { name: "Copy link" }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    const address = await page.evaluate(() => navigator.clipboard.readText());
    const other = await Playground.open(browser, { address });
    assert.deepEqual(await other.rows(), [[text]]);
    await other.close();

    await page.evaluate(() => (location.hash = "sql=SELECT+'100%'"));
    await page.getByRole("cell", { name: "100%", exact: true }).waitFor();
  },
  { sql: "SELECT 1", permissions: ["clipboard-read", "clipboard-write"] },
);

scenario("users' text stays text", async (playground, page) => {
  const isPlain = async () =>
    assert.equal(await page.locator("body :is(img[src=x], b)").count(), 0);
  const field = `"${MARKUP.replaceAll('"', '""')}"`;
  await playground.drop(`${MARKUP}.csv`, `${field},${field}\n${field},'); DROP TABLE t; --\n`);
  assert.deepEqual(await playground.rows(), [[MARKUP, "'); DROP TABLE t; --"]]);
  assert.equal(await playground.text("#rows th"), MARKUP);
  await isPlain();
  await playground.drop(`${MARKUP}.csv`, "");
  await playground.run(`SELECT [${MARKUP}]`);
  assert.ok((await playground.text("#error")).endsWith(MARKUP));
  assert.ok((await playground.text(".failure")).includes(MARKUP));
  await isPlain();
});

const heights = (page) =>
  page.$$eval("#chart .bar", (bars) => bars.map((bar) => bar.height.baseVal.value));

scenario("a distribution gets a chart, and nothing else does", async (playground, page) => {
  for (const columns of ["*", "total, p"]) {
    await playground.run(`SELECT ${columns} FROM ktuple_totals(6, 2)`);
    const bars = await heights(page);
    const twoDice = [1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1];
    assert.deepEqual(
      bars.map((height) => Math.round((600 * height) / bars[5]) / 100),
      twoDice,
    );
  }
  await playground.run("SELECT * FROM ktuple_totals(6, 2)");
  await page.hover("#chart g:nth-of-type(6)");
  assert.equal(await playground.text("figcaption"), "total 7: ways = 6");

  await playground.run("SELECT total, value FROM ktuples(6, 2)");
  assert.ok(await page.isHidden("#chart"));
});

scenario("a chart holds all its rows, and counts beyond any double", async (playground, page) => {
  await playground.run("SELECT total, ways FROM ktuple_totals(2, 1100)");
  const bars = await heights(page);
  assert.ok(bars.every((height) => height > 0));
  assert.ok(Math.abs(bars.indexOf(Math.max(...bars)) - bars.length / 2) <= 1);
  assert.match(await playground.text("#chart"), /neighbours added together.*e330/);

  await playground.run("SELECT rank AS total, 1 AS ways FROM permutations(30)");
  assert.match(await playground.text("figcaption"), /first 50,000 rows only/);
});

scenario(
  "it fits a phone",
  async (playground, page) => {
    await playground.drop("wide.csv", `${"long_name_".repeat(20)},b\n${"x".repeat(300)},2\n`);
    await playground.run("SELECT *, factorial(200) FROM ktuple_totals(6, 10)");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
    for (const selector of ["#jobs", "#open", "#link", "#run", "#stop", "#chart svg"]) {
      const { x, width } = await page.locator(selector).boundingBox();
      assert.ok(x >= 0 && width > 40 && x + width <= PHONE.width, selector);
    }
  },
  { sql: "SELECT 1", viewport: PHONE },
);
