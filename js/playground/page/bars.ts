/** Turns the rows of a …_totals table into the bars of a chart. */
import type { Value } from "../protocol.ts";

export interface Bar {
  /** Its place, from 0. */
  slot: number;
  least: number;
  most: number;
  /** A number of ways, or a share. */
  amount: bigint | number;
}

export interface Bars {
  bars: Bar[];
  slots: number;
  /** Where a total lies, in slots from the left edge. */
  place: (total: number) => number;
}

/** Which columns to draw, if these are those of a distribution. */
export function chartColumns(names: string[]): [total: number, amount: number] | undefined {
  const total = names.indexOf("total");
  const amount = names.indexOf(names.includes("ways") ? "ways" : "p");
  return total >= 0 && amount >= 0 ? [total, amount] : undefined;
}

/** A count above 2^63-1 arrives as text. */
function amountOf(value: Value | undefined): Bar["amount"] | undefined {
  if (typeof value === "string") return /^\d+$/.test(value) ? BigInt(value) : undefined;
  const isNumeric = typeof value === "bigint" || Number.isFinite(value);
  return isNumeric && (value as Bar["amount"]) >= 0 ? (value as Bar["amount"]) : undefined;
}

const add = (a: Bar["amount"], b: Bar["amount"]): Bar["amount"] =>
  typeof a === "bigint" && typeof b === "bigint" ? a + b : Number(a) + Number(b);

/** Neighbours share a bar if there would be too many. Undefined if the rows are not all numbers. */
export function barsOf(
  rows: Value[][],
  [x, y]: [number, number],
  mostBars: number,
): Bars | undefined {
  const points: [total: number, amount: Bar["amount"]][] = [];
  for (const row of rows) {
    const total = typeof row[x] === "bigint" || typeof row[x] === "number" ? Number(row[x]) : NaN;
    const amount = amountOf(row[y]);
    if (!Number.isFinite(total) || amount === undefined) return undefined;
    points.push([total, amount]);
  }
  points.sort((a, b) => a[0] - b[0]);
  const least = points[0]?.[0] ?? 0;
  const range = (points.at(-1)?.[0] ?? 0) - least;
  if (range === 0) return undefined;

  // Every bar spans the same whole number of steps, or the chart would show false ripples.
  const gaps = points.map(([total], i) => total - (points[i - 1]?.[0] ?? total));
  const step = gaps.reduce(
    (smallest, gap) => (gap > 0 ? Math.min(smallest, gap) : smallest),
    range,
  );
  const stepsPerBar = Math.ceil((Math.round(range / step) + 1) / mostBars);
  const place = (total: number): number => ((total - least) / step + 0.5) / stepsPerBar;

  const bars: Bar[] = [];
  for (const [total, amount] of points) {
    const slot = Math.floor(place(total));
    const last = bars.at(-1);
    if (last?.slot === slot) Object.assign(last, { most: total, amount: add(last.amount, amount) });
    else bars.push({ slot, least: total, most: total, amount });
  }
  return { bars, slots: Math.floor(place(least + range)) + 1, place };
}
