/** The user's CSV files: dropping or choosing them, and the list of the tables that they became. */
import type { FileTable, Reply } from "../protocol.ts";
import { byId, counted, element } from "./dom.ts";
import { start } from "./workers.ts";

const list = byId("files", HTMLElement);
const chooser = byId("chooser", HTMLInputElement);

export class Files {
  /** The image of the database that every run starts from. */
  database: Uint8Array | undefined;
  readonly tables = new Map<string, FileTable>();

  private readonly entries = new Map<string, HTMLElement>();
  private readonly show: (table: FileTable) => void;
  private queue = Promise.resolve();

  /** Calls `show` for each new table, and when the user asks to see one. */
  constructor(show: (table: FileTable) => void) {
    this.show = show;
    byId("open", HTMLButtonElement).addEventListener("click", () => chooser.click());
    chooser.addEventListener("change", () => {
      this.add(chooser.files);
      chooser.value = "";
    });
    // These capture, because the editor would paste a dropped file as text.
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      addEventListener(type, (event) => this.drag(event), { capture: true });
    }
  }

  private drag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    if (event.type === "drop") this.add(event.dataTransfer.files);
  }

  /** One at a time, since each adds to the database that the last one left. */
  private add(files: FileList | null): void {
    for (const failure of list.querySelectorAll(".failure")) failure.remove();
    for (const file of files ?? []) {
      const entry = element("li", "", `Reading ${file.name}…`);
      list.append(entry);
      this.queue = this.queue.then(() => this.read(file, entry));
    }
  }

  private async read(file: File, entry: HTMLElement): Promise<void> {
    const reply = await new Promise<Reply>((resolve) => {
      start({ kind: "import", file }, this.database, resolve);
    });
    if (reply.kind === "error") {
      entry.className = "failure";
      entry.textContent = `Cannot read ${file.name}: ${reply.message}`;
    } else if (reply.kind === "imported") {
      this.database = reply.database;
      this.enter(reply.table, entry);
      this.show(reply.table);
    }
  }

  private enter(table: FileTable, entry: HTMLElement): void {
    const replaced = this.entries.get(table.name);
    replaced?.remove();
    this.entries.set(table.name, entry);
    this.tables.set(table.name, table);

    const button = element("button", "", table.name);
    button.title = "Show its rows";
    button.addEventListener("click", () => this.show(table));
    const notes = replaced
      ? ["It replaces the earlier table of this name.", ...table.notes]
      : table.notes;
    entry.replaceChildren(
      button,
      ` ${counted(table.rowCount, "row")}: ${table.columns.join(", ")}`,
      ...notes.map((note) => element("p", "note", note)),
    );
  }
}
