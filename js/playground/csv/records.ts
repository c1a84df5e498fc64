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

export const isBlank = (cell: string): boolean => cell === "";

/** Papa Parse sees a quote only directly after the separator, but people type `a, "b, c"`. */
function closeUpQuotes(text: string, separator: string): string {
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

export function recordsOf(text: string): { lines: Line[]; separator: string } {
  // Excel's way to name the separator. The line stays, blank, so that the others keep their numbers.
  const [declaration = "", declared] = /^"?sep=([^\w\s"\\^\]]|\t)"?(?=\n)/i.exec(text) ?? [];
  const body = text.slice(declaration.length);
  const scores = SEPARATORS.map((separator) => agreement(body, separator));
  const best = Math.max(...scores);
  const found = best > 0 ? SEPARATORS[scores.indexOf(best)] : undefined;
  const separator = declared ?? (isListOfNumbers(body) ? ";" : (found ?? ","));
  return { lines: split(body, separator), separator };
}
