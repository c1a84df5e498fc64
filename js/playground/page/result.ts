/** One run of a query, and all that it shows: its status, an error, a chart and a table. */
import type { Reply, Span } from "../protocol.ts";
import { barsOf, chartColumns } from "./bars.ts";
import { barsThatFit, drawChart } from "./chart.ts";
import { byId, counted } from "./dom.ts";
import { ResultTable } from "./table.ts";
import { type Running, start } from "./workers.ts";

/** A chart needs its rows at once, and not as they are scrolled to. */
const MOST_CHARTED_ROWS = 50_000;

const section = byId("result", HTMLElement);
const status = byId("status", HTMLElement);
const error = byId("error", HTMLElement);
const figure = byId("chart", HTMLElement);
const pane = byId("rows", HTMLElement);
const stopButton = byId("stop", HTMLButtonElement);

type State = "running" | "paused" | "done" | "stopped" | "failed";

export interface Query {
  sql: string;
  database: Uint8Array | undefined;
  /** Goes before the status, to say what is shown if it is not the editor's result. */
  label?: string;
  /** Marks an error in the editor, and returns the number of its line. */
  markError?: (span: Span, message: string) => number | undefined;
}

export class Result {
  private state: State = "running";
  private names: string[] = [];
  private table: ResultTable | undefined;
  private unshownResults = 0;
  private frame = 0;
  private busyMilliseconds = 0;
  private busySince = performance.now();
  private readonly query: Query;
  private readonly worker: Running;
  private readonly listeners = new AbortController();

  /** Starts the query, and takes over the display. */
  constructor(query: Query) {
    this.query = query;
    this.worker = start({ kind: "query", sql: query.sql }, query.database, (r) => this.receive(r));
    const { signal } = this.listeners;
    pane.addEventListener("scroll", () => this.showSoon(), { signal });
    addEventListener("resize", () => this.showChart(), { signal });
    stopButton.addEventListener("click", () => this.stop(), { signal });
    error.hidden = figure.hidden = true;
    pane.replaceChildren();
    this.show();
  }

  /** Ends the query, and gives up the display. */
  discard(): void {
    this.worker.stop();
    this.listeners.abort();
    cancelAnimationFrame(this.frame);
  }

  private stop(): void {
    this.worker.stop();
    this.rest("stopped");
  }

  private receive(reply: Reply): void {
    if (reply.kind === "columns") {
      this.names = reply.names;
      this.unshownResults = reply.unshownResults;
      this.table = new ResultTable(pane, reply.names, () => this.resume());
      this.worker.fetch(chartColumns(reply.names) ? MOST_CHARTED_ROWS : this.table.wanted);
    } else if (reply.kind === "row") {
      this.table?.rows.push(reply.values);
      this.showSoon();
    } else if (reply.kind === "error") {
      const line = reply.span && this.query.markError?.(reply.span, reply.message);
      error.textContent = line ? `Line ${line}: ${reply.message}` : reply.message;
      error.hidden = false;
      this.rest("failed");
    } else {
      this.rest(reply.kind === "paused" ? "paused" : "done");
      this.resume();
    }
  }

  private rest(state: State): void {
    this.busyMilliseconds += performance.now() - this.busySince;
    this.state = state;
    this.showChart();
    this.show();
  }

  /** Asks for any rows that the table wants and lacks. */
  private resume(): void {
    const lacking = this.table ? this.table.wanted - this.table.rows.length : 0;
    if (this.state !== "paused" || lacking <= 0) return;
    this.state = "running";
    this.busySince = performance.now();
    this.worker.fetch(lacking);
  }

  private statusText(): string {
    const rows = counted(this.table?.rows.length ?? 0, "row");
    const time = `${(this.busyMilliseconds / 1000).toFixed(2)} s`;
    const hasRows = Boolean(this.table?.rows.length);
    const texts: Record<State, string> = {
      running: hasRows ? `Running: ${rows} so far…` : "Running…",
      paused: `${rows} so far. Scroll for more.`,
      done: this.table
        ? `${rows} in ${time}.`
        : `Done in ${time}. The last statement has no result.`,
      stopped: `Stopped after ${time}, with ${rows}.`,
      failed: hasRows ? `Failed after ${rows}.` : "Failed.",
    };
    const unshown = this.unshownResults ? " Only the last statement's rows are shown." : "";
    return `${this.query.label ?? ""}${texts[this.state]}${unshown}`;
  }

  private showSoon(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.show();
    });
  }

  private show(): void {
    this.table?.update();
    status.textContent = this.statusText();
    section.dataset.state = this.state;
    stopButton.disabled = this.state !== "running";
  }

  private showChart(): void {
    const columns = chartColumns(this.names);
    if (!columns || !this.table) return;
    const { rows } = this.table;
    const bars = barsOf(rows, columns, barsThatFit(section.clientWidth));
    figure.hidden = !bars;
    const remark =
      this.state === "done" ? "" : `, of the first ${counted(rows.length, "row")} only`;
    if (bars) drawChart(figure, bars, this.names[columns[1]] ?? "", remark);
  }
}
