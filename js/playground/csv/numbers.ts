/** Numbers as people and spreadsheets write them. */

export type DecimalMark = "." | ",";

const CURRENCY = /^\p{Sc}\s?|\s?\p{Sc}$/u;
const PLAIN_INTEGER = /^-?\d+$/;
const FULL_WIDTH = /[＋-９]/g;
const MISSING = /^(-|–|—|na|n\/a|#n\/a|nan|null|none|\\n)$/i;

/** Thousands may be set off by spaces, apostrophes, or whichever mark is not the decimal one. */
const UNSIGNED: Record<DecimalMark, RegExp> = {
  ".": /^(\d*|[1-9]\d{0,2}(?:[\s'’,]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(e[-+]?\d+)?$/i,
  ",": /^(\d*|[1-9]\d{0,2}(?:[\s'’.]\d{3})+)(?:,(\d+))?(e[-+]?\d+)?$/i,
};

/** Whether a cell, if it stands among numbers, means that there is none. */
export const meansMissing = (cell: string): boolean => MISSING.test(cell);

export const currencyOf = (cell: string): string | undefined => /\p{Sc}/u.exec(cell)?.[0];

/** The cell as SQL would spell it, or undefined if it is no number with this decimal mark. */
export function spell(cell: string, mark: DecimalMark): string | undefined {
  if (PLAIN_INTEGER.test(cell)) return cell;
  const bare = cell
    .replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"))
    .replace(CURRENCY, "")
    .replace(/[−–]/g, "-");
  const negative = /^-(.*)$|^\((.*)\)$|^(.*)-$/.exec(bare)?.slice(1).join("");
  const unsigned = (negative ?? bare.replace(/^\+/, "")).replace(CURRENCY, "");
  const [, whole = "", fraction, exponent = ""] = UNSIGNED[mark].exec(unsigned) ?? [];
  if (!whole && !fraction) return undefined;
  const digits = whole.replace(/\D/g, "") || "0";
  return `${negative ? "-" : ""}${digits}${fraction ? `.${fraction}` : ""}${exponent}`;
}

/** Whether a cell is a code, such as 007 or a telephone's number, that a number would change. */
export const isCode = (cell: string): boolean => /^0\d|^\+\d{8,}$/.test(cell);

export const isWhole = (spelling: string): boolean => PLAIN_INTEGER.test(spelling);

export const fitsInteger = (spelling: string): boolean =>
  isWhole(spelling) && BigInt.asIntN(64, BigInt(spelling)) === BigInt(spelling);

/** A program that prints a double gives up to 17 digits. More than that would be lost. */
export function fitsReal(spelling: string): boolean {
  const value = Number(spelling);
  if (isWhole(spelling)) return Number.isSafeInteger(value);
  const digits = spelling.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  return digits.length <= 17 && Number.isFinite(value) && (value !== 0 || digits === "");
}
