// Debian's Chromium, and the playground as a user meets it: opened from disk, with no network.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const DESKTOP = { width: 1280, height: 760 };
export const PHONE = { width: 375, height: 720 };

export function launch() {
  const onPath = () => execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath(),
    args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
}

export class Playground {
  /** Opens the page, at a link that holds `sql` if that is given. */
  static async open(browser, { sql, address, ...options } = {}) {
    const context = await browser.newContext({ viewport: DESKTOP, offline: true, ...options });
    const playground = new Playground(await context.newPage());
    const fragment = sql === undefined ? "" : `#sql=${encodeURIComponent(sql)}`;
    await playground.page.goto(address ?? pathToFileURL(process.env.PLAYGROUND) + fragment);
    await playground.rest();
    return playground;
  }

  constructor(page) {
    this.page = page;
    this.mishaps = [];
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => this.mishaps.push(error.message));
    page.on("dialog", (dialog) => this.mishaps.push(dialog.message()) && dialog.dismiss());
    page.on("console", (line) => line.type() === "error" && this.mishaps.push(line.text()));
    page.on("request", (request) => {
      if (!/^(file|blob|data):/.test(request.url())) this.mishaps.push(request.url());
    });
  }

  /** Fails if the page has thrown, logged an error, opened a dialog or asked for the network. */
  async close() {
    await this.page.context().close();
    assert.deepEqual(this.mishaps, []);
  }

  rest() {
    return this.page.waitForSelector("#result[data-state]:not([data-state=running])");
  }

  async start(sql) {
    await this.page.getByRole("textbox", { name: "SQL" }).focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(sql);
    await this.page.keyboard.press("Control+Enter");
  }

  async run(sql) {
    await this.start(sql);
    await this.rest();
    return this.rows();
  }

  async choose(label) {
    await this.page.selectOption("#jobs", { label });
    await this.rest();
    return this.rows();
  }

  /** Drops a file on the editor, and waits until it has been read or refused. */
  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
    await this.page.waitForSelector("#files li:last-child:is(.failure, :has(button))");
    await this.rest();
  }

  /** The text of every cell. */
  rows() {
    return this.page.$$eval("#rows tbody tr", (rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  /** The SQL of the last run, from the address. */
  sql() {
    return this.page.evaluate(() => new URLSearchParams(location.hash.slice(1)).get("sql"));
  }
}
