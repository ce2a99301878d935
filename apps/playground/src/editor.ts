import { autocompletion, completionStatus, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { part, setText } from "./dom.js";
import type { Fault } from "./setup.js";
import type { Completions } from "./worker/completion.js";

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: "#00598c", fontWeight: "600" },
  { tag: tags.comment, color: "#636e7b" },
  { tag: tags.string, color: "#006b4e" },
  { tag: [tags.separator, tags.bracket], color: "#636e7b" },
]);

/** What may stand at a position of the text. */
type Completer = (position: number) => Promise<Completions | undefined>;

/** The list opens after a letter, after a key that was just completed, and on Ctrl-Space. */
function completionSource(complete: Completer): CompletionSource {
  return async (context) => {
    if (!context.explicit && !context.matchBefore(/(\p{L}[\p{L}\p{N}_-]*|: )$/u)) return null;
    const found = await complete(context.pos).catch(() => undefined);
    if (!found) return null;
    // After a whole word, Enter must start a new line.
    const typed = context.state.sliceDoc(found.from, context.pos);
    return found.options.some(({ apply }) => apply === typed) ? null : found;
  };
}

/** The text of the problem, with its fault marked in place and spelt out below. */
export class Editor {
  private readonly view: EditorView;
  private readonly message = part("fault");
  /** The fault of a word that is being completed. It shows only if the list closes with the text unchanged. */
  private waiting?: Fault;

  constructor(onEdit: () => void, complete: Completer) {
    this.view = new EditorView({
      parent: part("editor"),
      extensions: [
        [lineNumbers(), lintGutter(), highlightSpecialChars(), history(), bracketMatching(), EditorView.lineWrapping],
        [yaml(), syntaxHighlighting(colours)],
        autocompletion({
          override: [completionSource(complete)],
          activateOnCompletion: ({ type }) => type === "property",
          icons: false,
        }),
        // Tab is left to move the focus, and Mod-Enter to start a run.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "Problem file", "aria-describedby": this.message.id }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) {
            this.waiting = undefined;
            onEdit();
          } else if (this.waiting && completionStatus(state) !== "active") this.showFault(this.waiting);
        }),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set text(insert: string) {
    if (insert === this.text) return;
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    const annotations = isolateHistory.of("full");
    this.view.dispatch({ changes, annotations, selection: { anchor: 0 }, scrollIntoView: true });
  }

  showFault(fault: Fault | undefined): void {
    const { state } = this.view;
    this.waiting = completionStatus(state) === "active" ? fault : undefined;
    if (this.waiting) return;
    const diagnostics: Diagnostic[] = [];
    if (fault?.line) {
      const line = state.doc.line(Math.min(fault.line, state.doc.lines));
      const start = Math.min(line.from + (fault.column ?? 1) - 1, Math.max(line.from, line.to - 1));
      const to = Math.max(state.wordAt(start)?.to ?? 0, Math.min(start + 1, line.to));
      diagnostics.push({ from: start, to, severity: "error", message: fault.message });
    }
    this.view.dispatch(setDiagnostics(state, diagnostics));
    setText(this.message, fault ? (fault.line ? `Line ${fault.line}, ` : "") + fault.message : "");
  }
}
