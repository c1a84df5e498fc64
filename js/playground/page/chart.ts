/** Draws a distribution as a bar chart. */
import type { Bar, Bars } from "./bars.ts";
import { element, svg } from "./dom.ts";

const HEIGHT = 200;
const MARGIN = { top: 10, right: 16, bottom: 24, left: 60 };
const PIXELS_PER_BAR = 4;
const PIXELS_PER_LABEL = 70;
/** Counts are shortened to this many digits for drawing, since they may exceed any double. */
const DRAWN_DIGITS = 15;

const plotWidth = (width: number): number => Math.max(100, width - MARGIN.left - MARGIN.right);
export const barsThatFit = (width: number): number => Math.floor(plotWidth(width) / PIXELS_PER_BAR);

/** Round numbers within a range, at most about `count` of them. */
function ticks(least: number, most: number, count: number): number[] {
  const rough = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step);
  const length = Math.floor(most / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

/** Spells value × 10^shift briefly. */
function label(value: number, shift: number): string {
  if (value === 0 || (value >= 1e-4 && value < 1e6))
    return value.toLocaleString("en", { maximumSignificantDigits: 3 });
  const [digits = "", exponent] = value.toExponential().split("e");
  return `${digits}e${Number(exponent) + shift}`;
}

function describe({ least, most, amount }: Bar, unit: string): string {
  const totals = least === most ? `total ${least}` : `totals ${least} to ${most}`;
  return `${totals}: ${unit} = ${typeof amount === "bigint" ? amount.toLocaleString("en") : amount}`;
}

/** Fills the figure. Its caption tells of the bar under the pointer. */
export function drawChart(
  figure: HTMLElement,
  { bars, slots, place }: Bars,
  unit: string,
  remark: string,
): void {
  const tallest = bars.reduce<Bar["amount"]>(
    (most, { amount }) => (amount > most ? amount : most),
    0,
  );
  const shift =
    typeof tallest === "bigint" ? Math.max(0, String(tallest).length - DRAWN_DIGITS) : 0;
  const scale = 10n ** BigInt(shift);
  const drawn = (amount: Bar["amount"]): number =>
    typeof amount === "bigint" ? Number(amount / scale) : amount / 10 ** shift;

  const width = figure.clientWidth;
  const slotWidth = plotWidth(width) / slots;
  const floor = HEIGHT - MARGIN.bottom;
  const top = drawn(tallest) || 1;
  const xOf = (slot: number): number => MARGIN.left + slot * slotWidth;
  const yOf = (value: number): number => floor - (value / top) * (floor - MARGIN.top);

  const shared = bars.some((bar) => bar.least !== bar.most)
    ? ", with neighbours added together"
    : "";
  const title = `${unit} by total${shared}${remark}`;
  const caption = element("figcaption", "", title);
  const chart = svg("svg", { width, height: HEIGHT, role: "img", "aria-label": title });

  for (const value of ticks(0, top, 4)) {
    const y = yOf(value);
    chart.append(
      svg("line", { x1: xOf(0), x2: xOf(slots), y1: y, y2: y }),
      svg("text", { x: xOf(0) - 8, y: y + 4, "text-anchor": "end" }, label(value, shift)),
    );
  }
  const labels = Math.min(slots - 1, Math.floor(plotWidth(width) / PIXELS_PER_LABEL)) || 1;
  for (const total of ticks(bars[0]?.least ?? 0, bars.at(-1)?.most ?? 0, labels)) {
    const at = { x: xOf(place(total)), y: floor + 17, "text-anchor": "middle" };
    chart.append(svg("text", at, String(total)));
  }
  for (const bar of bars) {
    const height = Math.max(bar.amount > 0 ? 1 : 0, floor - yOf(drawn(bar.amount)));
    const shape = { x: xOf(bar.slot + 0.1), y: floor - height, width: 0.8 * slotWidth, height };
    const target = { x: xOf(bar.slot), y: 0, width: slotWidth, height: floor, class: "target" };
    const group = svg("g", {}, svg("rect", target), svg("rect", { ...shape, class: "bar" }));
    group.addEventListener("pointerenter", () => caption.replaceChildren(describe(bar, unit)));
    chart.append(group);
  }
  figure.onmouseleave = () => caption.replaceChildren(title);
  figure.replaceChildren(caption, chart);
}
