/** Gives each column a type. A column becomes numbers only if all of it can, without a guess. */
import * as numbers from "./numbers.ts";
import type { DecimalMark } from "./numbers.ts";
import type { Line } from "./records.ts";

export interface Column {
  name: string;
  type: "INTEGER" | "REAL" | "TEXT";
  values: (null | bigint | number | string)[];
}

const MARKS: DecimalMark[] = [".", ","];

const isPresent = (cell: string): boolean => cell !== "" && !numbers.meansMissing(cell);
export const isNumber = (cell: string): boolean => MARKS.some((mark) => numbers.spell(cell, mark));

function marksThatFit(cells: string[]): DecimalMark[] {
  const present = cells.filter(isPresent);
  if (present.length === 0 || present.some(numbers.isCode)) return [];
  return MARKS.filter((mark) => present.every((cell) => numbers.spell(cell, mark)));
}

/** The decimal mark of the columns that can have only one, if they agree. */
function markOfFile(fits: DecimalMark[][]): DecimalMark | undefined {
  const certain = new Set(fits.filter((marks) => marks.length === 1).flat());
  return certain.size === 1 ? [...certain][0] : undefined;
}

/** Says why a column of mostly numbers is not one, or returns undefined. */
function whyNotNumbers(cells: string[], lines: Line[]): string | undefined {
  const present = cells.filter(isPresent);
  const nearly = present.filter((cell) => isNumber(cell.replace(/^'|\s?%$/, "")));
  if (2 * nearly.length < present.length || nearly.length === 0) return undefined;
  const odd = cells.findIndex(
    (cell) => isPresent(cell) && (!isNumber(cell) || numbers.isCode(cell)),
  );
  if (odd < 0) return "it has both decimal points and decimal commas";
  return `line ${lines[odd]?.number ?? 0} has "${cells[odd] ?? ""}"`;
}

/** The column as numbers, or the reason why it must stay text. */
function asNumbers(cells: string[], mark: DecimalMark): Omit<Column, "name"> | string {
  if (new Set(cells.map(numbers.currencyOf).filter(Boolean)).size > 1) {
    return "it has several currencies";
  }
  const spellings = cells.map((cell) => numbers.spell(cell, mark));
  if (spellings.every((spelling) => !spelling || numbers.fitsInteger(spelling))) {
    return { type: "INTEGER", values: spellings.map((s) => (s ? BigInt(s) : null)) };
  }
  const long = spellings.find((spelling) => spelling && !numbers.fitsReal(spelling));
  if (long) return `a number cannot hold ${long} exactly`;
  return { type: "REAL", values: spellings.map((s) => (s ? Number(s) : null)) };
}

export function columnsOf(
  names: string[],
  lines: Line[],
  separator: string,
  notes: string[],
): Column[] {
  const table = names.map((_, i) => lines.map((line) => line.cells[i] ?? ""));
  const fits = table.map(marksThatFit);
  const fileMark = markOfFile(fits);

  /** For cells that both marks fit. Only a plain 1.200 in a file of commas or spaces is clear. */
  function withEitherMark(cells: string[]): Omit<Column, "name"> | string {
    const unclear = cells.find((cell) => numbers.spell(cell, ".") !== numbers.spell(cell, ","));
    const isPlain = ", ".includes(separator) && !cells.some((cell) => /[,\p{Sc}]/u.test(cell));
    if (fileMark || !unclear || isPlain) return asNumbers(cells, fileMark ?? ".");
    const [point, comma] = MARKS.map((mark) => Number(numbers.spell(unclear, mark)));
    return `"${unclear}" may mean ${point} or ${comma}. Write the one that is meant`;
  }

  return names.map((name, i) => {
    const cells = table[i] ?? [];
    const [mark, other] = fits[i] ?? [];
    const withOneMark = () => (mark ? asNumbers(cells, mark) : whyNotNumbers(cells, lines));
    const column = other ? withEitherMark(cells) : withOneMark();
    if (typeof column === "object") {
      const missing = cells.find(numbers.meansMissing);
      if (missing) notes.push(`In ${name}, "${missing}" was read as NULL.`);
      return { name, ...column };
    }
    if (column) notes.push(`${name} was kept as text, because ${column}.`);
    return { name, type: "TEXT", values: cells.map((cell) => cell || null) };
  });
}
