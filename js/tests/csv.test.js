import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { importSource } from "./source.js";

const { readCsv } = await importSource("csv/table.ts");
const read = (file, language = "en-GB") => readCsv(new Uint8Array(Buffer.from(file)), language);

const PLAIN = 'name,cost,count\n"Zoë, Jr",1204.5,3\nBo,-0.25,1500\n';
const COLUMNS = ["name TEXT", "cost REAL", "count INTEGER"];
const ROWS = [
  ["Zoë, Jr", 1204.5, 3n],
  ["Bo", -0.25, 1500n],
];

function assertNotes(notes, pattern) {
  if (pattern) assert.match(notes.join("\n"), pattern);
  else assert.deepEqual(notes, []);
}

for (const [form, file, note] of [
  ["plain", PLAIN],
  ["a byte-order mark and Windows' line ends", `\ufeff${PLAIN.replaceAll("\n", "\r\n")}\x1a`],
  ["old Macintosh line ends, and none at the end", PLAIN.trim().replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
  ["unmarked big-endian UTF-16", Buffer.from(PLAIN, "utf16le").swap16()],
  ["Windows-1252", Buffer.from(PLAIN, "latin1"), /windows-1252.*"Zoë"/],
  ["semicolons and decimal commas", "name;cost;count\nZoë, Jr;1.204,5;3\nBo;-0,25;1.500"],
  ["tabs", "name\tcost\tcount\nZoë, Jr\t1 204.5\t3\nBo\t−.25\t１５００"],
  ["a declared separator", "sep=:\nname:cost:count\nZoë, Jr:1204.5:3\nBo:-0.25:1500"],
  ["accounting", 'name,cost,count\n"Zoë, Jr","$1,204.50",+3\nBo,($0.25),"1,500"'],
  ["spaces", 'name , cost, count\n "Zoë, Jr" , 1204.5, 3\nBo ,-0.25,\u00a01500 '],
  ["blank lines and columns", `\n,,,\n${PLAIN.replaceAll("\n", ",\n\n")},,,\n`],
  ["Markdown's fence", `\`\`\`csv\n${PLAIN}\`\`\`\n`],
  ["a title", `Costs\nMade on,Monday\n\n${PLAIN}`, /Line 1 \("Costs"\) and 1 more: .*title/],
  ["grouped headings", `Who,What,\n${PLAIN}`, /Line 1 .*title/],
  ["units", PLAIN.replace("\n", "\n,$,\n"), /Line 2 .*units/],
  ["a repeated header", PLAIN.replace("Bo", "name,cost,count\nBo"), /Line 3 .*repeat/],
  ["totals", `${PLAIN}Total,1204.25,1503`, /Line 4 .*totals/],
]) {
  test(`the same table: ${form}`, () => {
    const { columns, rows, notes } = read(file);
    assert.deepEqual(
      columns.map(({ name, type }) => `${name} ${type}`),
      COLUMNS,
    );
    assert.deepEqual(rows, ROWS);
    assertNotes(notes, note);
  });
}

for (const [file, values, note] of [
  ["n\n9223372036854775807\n-1", [9223372036854775807n, -1n]],
  ["n\n9223372036854775808\n1", ["9223372036854775808", "1"], /cannot hold/],
  ["n\n0.1234567890123456789", ["0.1234567890123456789"], /cannot hold/],
  ["n\n007\n12", ["007", "12"], /line 2 has "007"/],
  ["n\n1.250\n2e3", [1.25, 2000]],
  ["n\n12,5\n3,25\n", [12.5, 3.25]],
  ['n\n"1,200"\n7', ["1,200", "7"], /"1,200" may mean 1200 or 1.2/],
  ["n\n1\nN/A", [1n, null], /"N\/A" was read as NULL/],
  ["country\nNA\nFR", ["NA", "FR"]],
  ["n\n1\n2\n#DIV/0!", ["1", "2", "#DIV/0!"], /line 4 has "#DIV\/0!"/],
  ["n\n5%\n7%", ["5%", "7%"], /kept as text/],
  ["n\n$5\n€7", ["$5", "€7"], /several currencies/],
  ["day\n01/02/2024\n2024-02-01", ["01/02/2024", "2024-02-01"]],
  ['say\n"a ""b""\nc"\n5" nail', ['a "b"\nc', '5" nail']],
  ['say,n\n"a, ""b"" , c",1\n"x, "" y",2', ['a, "b" , c', 'x, " y']],
  ["1,2\n3,4", [1n, 3n], /taken for a row/],
  ["Report\n\nn\n1\n2", [1n, 2n], /title/],
  ["n,m\nAna,unknown\nBo,1\nCy,2", ["Ana", "Bo", "Cy"], /line 2 has "unknown"/],
  ["n,m\n1,2\n3\n4,5", [1n, 3n, 4n], /Line 3 .*too few/],
  ["n,N\n1,2", [1n], /this one is N_2/],
  ["n,m\n", []],
]) {
  test(`the first column of ${JSON.stringify(file)}`, () => {
    const { rows, notes } = read(file);
    assert.deepEqual(
      rows.map(([first]) => first),
      values,
    );
    assertNotes(notes, note);
  });
}

// The command's reader is tested on the same files. Where it refuses a number, this one keeps text.
const SHARED = new URL("../../tests/recipes/files/readers.json", import.meta.url);
for (const { file, encoding, rows, objection } of JSON.parse(readFileSync(SHARED))) {
  test(`as the command reads ${JSON.stringify(file)}`, () => {
    const bytes = Buffer.from(file.replaceAll("<long>", "x".repeat(140_000)), encoding);
    let table;
    try {
      table = read(bytes);
    } catch (error) {
      assert.ok(objection && error.message.includes(objection), error);
      return;
    }
    const [name, cost] = ["name", "cost"].map((wanted) =>
      table.columns.findIndex((column) => column.name === wanted),
    );
    assert.equal(table.columns[cost].type === "TEXT", Boolean(objection));
    const found = table.rows.map((row) => [row[name], row[cost] && Number(row[cost])]);
    if (objection) assert.ok(table.notes.join().includes(objection), table.notes.join());
    else assert.deepEqual(found, rows);
  });
}

test("the user's language chooses among the code pages", () => {
  const file = [...Buffer.from("name\n"), 0xc4, 0xe0];
  for (const [language, word] of [
    ["de", "Äà"],
    ["ru-RU", "Да"],
    ["pl", "Äŕ"],
  ]) {
    const { rows, notes } = read(file, language);
    assert.deepEqual(rows, [[word]]);
    assertNotes(notes, new RegExp(`Does "${word}" look wrong`));
  }
});

for (const [file, message] of [
  ["\n \n", /empty/],
  ["PK\x03\x04", /workbook/],
  ['a,b\n"x\ny",1\nBo, Jr,2\nCy,3', /line 4 has 3 values, but the header has 2/],
  ['a,b\n1,2\n"open,3\n4,5', /line 3 has a quote/],
  [`${PLAIN}\0`, /line 4 has a zero byte/],
  [[...Buffer.from("a\nÉlève Zoë\n"), 0xff], /UTF-8, but for a byte in line 3/],
]) {
  test(`refused: ${message}`, () => assert.throws(() => read(file), message));
}
