/** The editor, which is loaded when a cell is first edited. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { parts, type EditorOptions } from "./parts.js";

/** The classes of the code that the editor replaces. */
const colours = tagHighlighter([
  { tag: [tags.keyword, tags.bool, tags.null], class: "hljs-keyword" },
  { tag: [tags.string, tags.regexp], class: "hljs-string" },
  { tag: tags.number, class: "hljs-number" },
  { tag: tags.comment, class: "hljs-comment" },
  {
    tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName],
    class: "hljs-title",
  },
]);

/** Tab is left to the browser, so that a keyboard can always leave the editor. */
function createEditor(options: EditorOptions): EditorView {
  const { source, isCode, onChange, onRun, onLeave } = options;
  const binding = (key: string, act: () => void): { key: string; run(): boolean } => ({
    key,
    run: () => (act(), true),
  });
  const code = [
    typescriptLanguage,
    syntaxHighlighting(colours),
    lineNumbers(),
    bracketMatching(),
    indentOnInput(),
  ];
  return new EditorView({
    doc: source,
    extensions: [
      keymap.of([
        binding("Shift-Enter", onRun),
        binding("Mod-Enter", onRun),
        binding("Escape", onLeave),
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      history(),
      isCode ? code : [],
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": isCode ? "Code" : "Text" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (docChanged) onChange(state.doc.toString());
      }),
    ],
  });
}

parts.editor = createEditor;
