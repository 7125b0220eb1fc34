import { indentWithTab } from '@codemirror/commands'
import { javascript } from '@codemirror/lang-javascript'
import { syntaxHighlighting } from '@codemirror/language'
import { lintGutter, type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint'
import type { Text } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { classHighlighter } from '@lezer/highlight'
import { basicSetup } from 'codemirror'
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react'
import type { Diagnostic } from '../../../common/errors.js'

export interface Marks {
  severity: 'error' | 'warning'
  diagnostics: Diagnostic[]
}

interface CodeEditorProps {
  filename: string
  /** What the editor starts with. */
  initial: string
  marks: Marks
  onChange(text: string): void
  onSave(text: string): void
}

function toMark(text: Text, { line, column, message }: Diagnostic, severity: Marks['severity']): Mark {
  const { from: start, to: end } = text.line(Math.min(Math.max(line, 1), text.lines))
  const from = Math.min(start + Math.max(column - 1, 0), end)
  return { from, to: end, severity, message }
}

export function CodeEditor({ filename, initial, marks, onChange, onSave }: CodeEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null)
  const view = useRef<EditorView>(null)
  const changed = useEffectEvent(onChange)
  const save = useEffectEvent(({ state }: EditorView) => {
    onSave(state.doc.toString())
    return true
  })

  useEffect(() => {
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: initial,
      extensions: [
        basicSetup,
        keymap.of([indentWithTab, { key: 'Mod-s', run: save }]),
        javascript({ jsx: !/\.ts$/i.test(filename), typescript: /\.tsx?$/i.test(filename) }),
        syntaxHighlighting(classHighlighter),
        lintGutter(),
        EditorView.lineWrapping,
        EditorView.cspNonce.of(document.querySelector<HTMLElement>('[nonce]')?.nonce ?? ''),
        EditorView.contentAttributes.of({ 'aria-label': 'Source', 'aria-describedby': 'editor-keys', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
      ],
    })
    view.current = editor
    return () => editor.destroy()
  }, [filename, initial])

  useEffect(() => {
    const editor = view.current
    if (!editor) return
    const placed = marks.diagnostics.map((diagnostic) => toMark(editor.state.doc, diagnostic, marks.severity))
    editor.dispatch(setDiagnostics(editor.state, placed))
    if (placed[0] && marks.severity === 'error')
      editor.dispatch({ selection: { anchor: placed[0].from }, scrollIntoView: true })
  }, [marks])

  return (
    <div className="editor">
      <p className="editor-bar row apart small">
        <strong>{filename}</strong>
        <span id="editor-keys" className="muted">
          Ctrl+S or ⌘S saves. To leave the editor, press Esc and then Tab.
        </span>
      </p>
      <div ref={parent} />
    </div>
  )
}
