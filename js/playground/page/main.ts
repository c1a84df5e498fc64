/** The page's entry point. It joins the editor, the menu, the link, the files and the result. */
import { jobs } from "embedded";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Files } from "./files.ts";
import { type Query, Result } from "./result.ts";
import { start } from "./workers.ts";

const menu = byId("jobs", HTMLSelectElement);
const linkButton = byId("link", HTMLButtonElement);
const editor = new Editor(byId("editor", HTMLElement), run);
const ourNames: string[] = [];
let result: Result | undefined;

const files = new Files((table) => {
  offerCompletions();
  show({ sql: `SELECT * FROM ${table.name}`, label: `Table ${table.name}: ` });
});

function show(query: Omit<Query, "database">): void {
  result?.discard();
  result = new Result({ ...query, database: files.database });
}

/** The SQL follows the #, a part of the address that browsers send to no server. */
function saveLink(): void {
  const fragment = new URLSearchParams({ sql: editor.text });
  history.replaceState(null, "", `#${fragment.toString()}`);
}

function run(): void {
  const sql = editor.text;
  menu.selectedIndex = 1 + jobs.findIndex((job) => job.sql === sql);
  saveLink();
  editor.clearError();
  show({
    sql,
    markError: (span, message) =>
      editor.text === sql ? editor.markError(span, message) : undefined,
  });
}

function open(sql: string | undefined): void {
  editor.text = sql ?? "";
  run();
}

function openLink(): void {
  open(new URLSearchParams(location.hash.slice(1)).get("sql") ?? jobs[0]?.sql);
}

async function copyLink(): Promise<void> {
  saveLink();
  try {
    await navigator.clipboard.writeText(location.href);
    linkButton.textContent = "Copied";
    setTimeout(() => (linkButton.textContent = "Copy link"), 2000);
  } catch {
    prompt("Copy this link:", location.href);
  }
}

function fillMenu(): void {
  for (const label of new Set(jobs.map((job) => job.group))) {
    const group = Object.assign(document.createElement("optgroup"), { label });
    group.append(...jobs.filter((job) => job.group === label).map((job) => new Option(job.title)));
    menu.append(group);
  }
}

function offerCompletions(): void {
  const schema = new Map<string, string[]>(ourNames.map((name) => [name, []]));
  for (const { name, columns } of files.tables.values()) schema.set(name, columns);
  editor.complete(Object.fromEntries(schema));
}

function learnOurNames(): void {
  const sql = "SELECT DISTINCT name FROM combinatorics_help";
  const help = start({ kind: "query", sql }, undefined, (reply) => {
    if (reply.kind === "columns") help.fetch(Infinity);
    else if (reply.kind === "row") ourNames.push(String(reply.values[0]));
    else offerCompletions();
  });
}

fillMenu();
menu.addEventListener("change", () => open(jobs[menu.selectedIndex - 1]?.sql));
byId("run", HTMLButtonElement).addEventListener("click", run);
linkButton.addEventListener("click", () => void copyLink());
addEventListener("hashchange", openLink);
openLink();
learnOurNames();
