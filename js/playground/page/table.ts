/** The result table, which takes on more rows as its end scrolls into view. */
import type { Value } from "../protocol.ts";
import { element } from "./dom.ts";

const PAGE_ROWS = 100;
const NEAR_END_PIXELS = 600;
const NARROWEST_CHARACTERS = 20;
const LONGEST_NEATLY_BROKEN = 400;
/** Ranks and counts above 2^63-1 are text, but should line up with the smaller ones. */
const BIG_INTEGER = /^\d{19,}$/;

/** Text that keeps some width, and breaks after a comma where it can, since JSON has no spaces. */
function wrapped(text: string): HTMLElement {
  const pieces = text.length > LONGEST_NEATLY_BROKEN ? [text] : text.split(/(?<=,)/);
  const box = element("div", "", ...pieces.flatMap((piece) => [piece, element("wbr", "")]));
  box.style.minWidth = `${Math.min(text.length, NARROWEST_CHARACTERS)}ch`;
  return box;
}

function cellOf(value: Value): HTMLElement {
  if (value === null) return element("td", "null", "NULL");
  if (typeof value === "bigint") return element("td", "number", String(value));
  if (typeof value === "number") {
    return element("td", "number", String(value).replace(/^-?\d+$/, "$&.0"));
  }
  if (typeof value === "string") {
    return element("td", BIG_INTEGER.test(value) ? "big" : "", wrapped(value));
  }
  const hex = Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return element("td", "blob", wrapped(`x'${hex}'`));
}

export class ResultTable {
  /** All that have arrived, of which the first `wanted` are shown. */
  readonly rows: Value[][] = [];
  wanted = PAGE_ROWS;

  private readonly body = element("tbody", "");
  private readonly headings: HTMLElement[];
  private readonly pane: HTMLElement;
  private readonly onWanted: () => void;

  /** Replaces the contents of `pane`, which scrolls. Calls `onWanted` when `wanted` has grown. */
  constructor(pane: HTMLElement, names: string[], onWanted: () => void) {
    this.pane = pane;
    this.onWanted = onWanted;
    this.headings = names.map((name) => element("th", "", name));
    const head = element("thead", "", element("tr", "", ...this.headings));
    pane.replaceChildren(element("table", "", head, this.body));
    pane.scrollTo(0, 0);
  }

  /** Catches up with the rows that have arrived, and with the reader's scrolling. */
  update(): void {
    this.showRows();
    const { scrollHeight, scrollTop, clientHeight } = this.pane;
    const isNearEnd = scrollHeight - scrollTop - clientHeight < NEAR_END_PIXELS;
    if (isNearEnd && this.rows.length >= this.wanted) {
      this.wanted += PAGE_ROWS;
      this.showRows();
      this.onWanted();
    }
  }

  private showRows(): void {
    for (const row of this.rows.slice(this.body.childElementCount, this.wanted)) {
      const cells = row.map(cellOf);
      if (!this.body.firstChild) {
        this.headings.forEach((th, i) =>
          th.classList.toggle("number", cells[i]?.className === "number"),
        );
      }
      this.body.append(element("tr", "", ...cells));
    }
  }
}
