/** Reads a CSV file as a table. Whatever is left out or assumed is told in a note. */
import { type Column, columnsOf, isNumber } from "./columns.ts";
import { commonest, isBlank, type Line, recordsOf } from "./records.ts";
import { textOf } from "./text.ts";

export interface Table {
  columns: Pick<Column, "name" | "type">[];
  rows: Column["values"][];
  notes: string[];
}

const MOST_TITLE_LINES = 20;
const UNIT = /^(\p{Sc}|[%-]|[([]\D+[)\]]|USD|EUR|GBP|[kmc]?[gm]|h|min|s)$/u;
const NOTE = /^((notes?|sources?|remarks?|comments?|legend)\s*:|[*#†]+\s|©)/i;

const filled = (line: Line): string[] => line.cells.filter((cell) => !isBlank(cell));
const usedWidth = (line: Line): number => line.cells.findLastIndex((cell) => !isBlank(cell)) + 1;

function noteLines(notes: string[], lines: Line[], what: string): void {
  const [first] = lines;
  if (!first) return;
  const others = lines.length > 1 ? ` and ${lines.length - 1} more` : "";
  notes.push(`Line ${first.number} ("${filled(first).join(" ").slice(0, 40)}")${others}: ${what}.`);
}

/** A title is narrower than the table, and is a lone cell, a comment, or set off by a blank line. */
function titleLength(lines: Line[]): number {
  const width = commonest(lines.map(usedWidth).filter((used) => used > 1)).value;
  let length = 0;
  for (const [i, line] of lines.slice(0, Math.min(MOST_TITLE_LINES, lines.length - 1)).entries()) {
    const isComment = i === length && /^#\s/.test(line.cells[0] ?? "");
    if (!isComment && usedWidth(line) >= width) break;
    const isSetOff = lines[i + 1]?.number !== line.number + 1;
    if (isComment || (i === length && filled(line).length === 1) || (isSetOff && i > 0))
      length = i + 1;
  }
  return length;
}

/** Whether the first line heads groups of columns, or a lone column, whose names are in the next. */
function hasUpperHeading([upper, names, ...body]: Line[]): boolean {
  if (!upper || !names || names.cells.some((cell) => isBlank(cell) || isNumber(cell))) return false;
  const standsApart =
    names.cells.length === 1
      ? names.number > upper.number + 1
      : upper.cells.slice(1, names.cells.length).some(isBlank);
  const holdsNumbers = (_: string, i: number): boolean =>
    body.every((line) => isNumber(line.cells[i] ?? ""));
  return standsApart && body.length > 0 && names.cells.some(holdsNumbers);
}

/** Notes follow the last number. They open as notes do, or with a sentence that is set apart. */
function notesStart(body: Line[]): number {
  const lastNumber = body.findLastIndex((line) => line.cells.some(isNumber));
  const start = body.findIndex((line, i) => {
    const [text = ""] = filled(line);
    const isSetApart = lastNumber >= 0 && line.number > (body[i - 1]?.number ?? 0) + 1;
    const isNote = NOTE.test(text) || (isSetApart && text.split(" ").length >= 3);
    return i > Math.max(lastNumber, 0) && isNote && (lastNumber >= 0 || i === body.length - 1);
  });
  return start < 0 ? body.length : start;
}

/** Leaves out repeats of the header, as in joined files, and lines of units, totals and notes. */
function bodyOf(lines: Line[], header: Line, notes: string[]): Line[] {
  const heading = filled(header).join("\n");
  const isRepeat = (line: Line): boolean =>
    header.cells.length > 1 && filled(line).join("\n") === heading;
  noteLines(notes, lines.filter(isRepeat), "left out, as a repeat of the header");
  const body = lines.filter((line) => !isRepeat(line));

  const [units, next] = body;
  const isUnit = (cell: string, i: number): boolean =>
    isBlank(cell) || (UNIT.test(cell) && isNumber(next?.cells[i] ?? ""));
  if (units?.cells.every(isUnit))
    noteLines(notes, body.splice(0, 1), "left out, as a line of units");

  noteLines(notes, body.splice(notesStart(body)), "left out, as notes");
  const last = body.at(-1);
  const [label = "", ...sums] = last ? filled(last) : [];
  if (/^(grand )?(totals?|sum):?$/i.test(label) && sums.length > 0 && sums.every(isNumber)) {
    noteLines(notes, body.splice(-1), "left out, as a line of totals");
  }
  return body;
}

function checkWidths(body: Line[], width: number, separator: string, notes: string[]): void {
  const wide = body.find((line) => usedWidth(line) > width);
  if (wide) {
    throw new Error(
      `line ${wide.number} has ${usedWidth(wide)} values, but the header has ${width}. ` +
        `Put quotes around any value that contains ${JSON.stringify(separator)}.`,
    );
  }
  const usual = Math.min(width, commonest(body.map((line) => line.cells.length)).value);
  const short = body.filter((line) => line.cells.length < usual);
  noteLines(notes, short, "too few values, so the rest are NULL");
}

/** SQL ignores case in names, and they must differ. */
function uniqueNames(headings: string[], notes: string[]): string[] {
  const taken = new Set<string>();
  return headings.map((heading, i) => {
    const wanted = heading.replace(/\s+/g, " ") || `column${i + 1}`;
    let name = wanted;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${wanted}_${copy}`;
    if (name !== wanted) notes.push(`Another column is named ${wanted}, so this one is ${name}.`);
    taken.add(name.toLowerCase());
    return name;
  });
}

/** `language` is the user's, such as en-GB. Throws an Error that gives the cause of a refusal. */
export function readCsv(bytes: Uint8Array, language: string): Table {
  const notes: string[] = [];
  const { lines, separator } = recordsOf(textOf(bytes, language, notes));
  noteLines(notes, lines.splice(0, titleLength(lines)), "left out, as a title");
  if (hasUpperHeading(lines)) noteLines(notes, lines.splice(0, 1), "left out, as a title");
  const [first] = lines;
  if (!first) throw new Error("it is empty.");

  const hasHeader = !filled(first).every(isNumber);
  if (!hasHeader) noteLines(notes, [first], "all numbers, so taken for a row and not a header");
  else if (first.cells.some(isNumber)) noteLines(notes, [first], "taken for the header");
  const body = hasHeader ? bodyOf(lines.slice(1), first, notes) : lines;
  checkWidths(body, first.cells.length, separator, notes);

  const headings = first.cells.map((cell) => (hasHeader ? cell : ""));
  const columns = columnsOf(uniqueNames(headings, notes), body, separator, notes).filter(
    (column, i) => headings[i] !== "" || column.values.some((value) => value !== null),
  );
  return {
    columns: columns.map(({ name, type }) => ({ name, type })),
    rows: body.map((_, i) => columns.map((column) => column.values[i] ?? null)),
    notes,
  };
}
