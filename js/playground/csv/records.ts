/** From text to records, finding the separator. */
import Papa from "papaparse";

export interface Line {
  /** Where the record starts, from 1. */
  number: number;
  cells: string[];
}

/** In order of preference: a comma is the likeliest to be part of a value. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE_RECORDS = 200;
/** R's write.table quotes the headings, and separates them by spaces unless told otherwise. */
const SPACED_BY_R = /^"[^"\n]*"( "[^"\n]*")+\n/;

export const isBlank = (cell: string): boolean => cell === "";

/** Papa Parse sees a quote only directly after the separator, but people type `a, "b, c"`. */
function closeUpQuotes(text: string, separator: string): string {
  if (separator === " ") return text;
  const field = new RegExp(`(^|[${separator}]) *("[^"]*(?:""[^"]*)*") *(?=$|[${separator}])`, "gm");
  return text.replace(field, "$1$2");
}

/** The records that are not blank, with their cells trimmed. Throws if quotes do not match. */
function split(text: string, separator: string, preview = 0): Line[] {
  const lines: Line[] = [];
  let number = 1;
  Papa.parse<string[]>(closeUpQuotes(text, separator), {
    delimiter: separator,
    newline: "\n",
    preview,
    step({ data, errors }) {
      if (errors.length > 0) {
        throw new Error(`line ${number} has a quote (") that is not closed, or not doubled.`);
      }
      const cells = data.map((cell) => cell.trim());
      if (!cells.every(isBlank)) lines.push({ number, cells });
      number += data.join("").split("\n").length;
    },
  });
  return lines;
}

/** The commonest of some numbers, and the greater of two that are as common. */
export function commonest(numbers: number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of numbers) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [[value, count] = [0, 0]] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return { value, count };
}

/** How many of the first records a separator splits into the same number of cells, at least two. */
function agreement(text: string, separator: string): number {
  try {
    const widths = split(text, separator, SAMPLE_RECORDS).map((line) => line.cells.length);
    const divided = widths.filter((width) => width > 1);
    return 2 * divided.length < widths.length ? 0 : commonest(divided).count;
  } catch {
    return 0;
  }
}

/** A heading above numbers such as 12,50 is one column, and not a title above two. */
const isListOfNumbers = (text: string): boolean =>
  /^[^,\n]*\p{L}[^,\n]*(\n+-?\d+(,\d+)?)+\n*$/u.test(text.slice(0, 10_000).replace(/\n.*$/, ""));

/** R starts each row with a name that has no heading. It is quoted, or it counts the rows. */
function hasRowNames([header, ...rows]: Line[], text: string, separator: string): boolean {
  if (!header || rows.some((row) => row.cells.length !== header.cells.length + 1)) return false;
  const isQuoted = !/^[^"\n]/m.test(text);
  const isCounted = separator !== "," && rows.every((row, i) => row.cells[0] === `${i + 1}`);
  return (isQuoted || isCounted) && rows.some((row) => row.cells.at(-1));
}

export function recordsOf(text: string): { lines: Line[]; separator: string } {
  // Excel's way to name the separator. The line stays, blank, so that the others keep their numbers.
  const [declaration = "", declared] = /^"?sep=([^\w\s"\\^\]]|\t)"?(?=\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const scores = SEPARATORS.map((separator) => agreement(body, separator));
  const best = Math.max(...scores);
  const agreed = best > 0 ? SEPARATORS[scores.indexOf(best)] : undefined;
  const found = SPACED_BY_R.test(body) ? " " : agreed;
  const separator = declared ?? (isListOfNumbers(body) ? ";" : (found ?? ","));
  const lines = split(body, separator);
  if (hasRowNames(lines, body, separator)) lines[0]?.cells.unshift("");
  return { lines, separator };
}
