/** The SQL editor. */
import { autocompletion, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { sql, SQLite } from "@codemirror/lang-sql";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Span } from "../protocol.ts";

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName, tags.null], color: "var(--keyword)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.comment, color: "var(--faint)" },
]);

export class Editor {
  private readonly language = new Compartment();
  private readonly view: EditorView;

  constructor(parent: HTMLElement, run: () => void) {
    const runKey = { key: "Mod-Enter", run: () => (run(), true) };
    const extensions: Extension = [
      lineNumbers(),
      EditorView.lineWrapping,
      history(),
      bracketMatching(),
      closeBrackets(),
      autocompletion(),
      syntaxHighlighting(colours),
      keymap.of([runKey, ...defaultKeymap, ...historyKeymap]),
      this.language.of(sql({ dialect: SQLite })),
      EditorView.contentAttributes.of({ "aria-label": "SQL" }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    this.view.scrollDOM.scrollTo(0, 0);
  }

  /** Offers tables, each with its columns, and other names as completions. */
  complete(schema: Record<string, string[]>): void {
    const language = sql({ dialect: SQLite, schema, upperCaseKeywords: true });
    this.view.dispatch({ effects: this.language.reconfigure(language) });
  }

  clearError(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  /** Underlines the span, and returns the number of its line. */
  markError(span: Span, message: string): number {
    const { state } = this.view;
    this.view.dispatch(setDiagnostics(state, [{ ...span, severity: "error", message }]), {
      effects: EditorView.scrollIntoView(span.from),
    });
    return state.doc.lineAt(span.from).number;
  }
}
