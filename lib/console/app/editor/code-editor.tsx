import { indentWithTab } from '@codemirror/commands'
import { javascript } from '@codemirror/lang-javascript'
import { syntaxHighlighting } from '@codemirror/language'
import { lintGutter, type Diagnostic as Mark, setDiagnostics } from '@codemirror/lint'
import { Compartment, type Text } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { classHighlighter } from '@lezer/highlight'
import { basicSetup } from 'codemirror'
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import type { Diagnostic } from '../../../common/errors.js'
import { plural } from '../ui/format.js'
import { type Ask, isScript, useLanguage } from './language/connect.js'
import { hints } from './language/hints.js'

/** What the server has found in the text that the editor shows. */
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

/** The type errors of one text. Null when the language service has failed. */
type Checked = { doc: Text; problems: Mark[] } | null

const CHECK_AFTER_MS = 250
const MOST_LISTED = 20

const languageHints = new Compartment()

function toMark(text: Text, { line, column, message }: Diagnostic, severity: Marks['severity']): Mark {
  const { from: start, to: end } = text.line(Math.min(Math.max(line, 1), text.lines))
  const from = Math.min(start + Math.max(column - 1, 0), end)
  return { from, to: end, severity, message }
}

function useTypeCheck(ask: Ask | undefined, doc: Text | undefined): Checked | undefined {
  const [checked, setChecked] = useState<Checked>()
  useEffect(() => {
    if (!ask || !doc) return
    const timer = setTimeout(async () => {
      const found = await ask('problems', doc.toString()).catch(() => null)
      setChecked(found && { doc, problems: found.map((problem) => ({ ...problem, severity: 'error' })) })
    }, CHECK_AFTER_MS)
    return () => clearTimeout(timer)
  }, [ask, doc])
  return checked
}

function Problems({ checked, onPick }: { checked: Checked | undefined; onPick(at: number): void }): ReactNode {
  const count = checked?.problems.length
  const waiting = checked === null ? 'Types cannot be checked. Reload to try again.' : 'Checking types…'
  return (
    <div className="editor-problems small">
      <p role="status" className="muted">
        {checked ? (count ? plural(count, 'problem') : 'No problems') : waiting}
      </p>
      {checked?.problems.slice(0, MOST_LISTED).map(({ from, message }) => (
        <button key={`${from} ${message}`} type="button" onClick={() => onPick(from)}>
          <strong>Line {checked.doc.lineAt(from).number}:</strong> {message}
        </button>
      ))}
    </div>
  )
}

export function CodeEditor({ filename, initial, marks, onChange, onSave }: CodeEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null)
  const [view, setView] = useState<EditorView>()
  const [doc, setDoc] = useState<Text>()
  const ask = useLanguage(filename)
  const checked = useTypeCheck(ask, doc)
  const changed = useEffectEvent((text: Text) => {
    setDoc(text)
    onChange(text.toString())
  })
  const save = useEffectEvent(({ state }: EditorView) => {
    onSave(state.doc.toString())
    return true
  })

  useEffect(() => {
    const syntax = javascript({ jsx: !/\.ts$/i.test(filename), typescript: /\.tsx?$/i.test(filename) })
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: initial,
      extensions: [
        basicSetup,
        keymap.of([indentWithTab, { key: 'Mod-s', run: save }]),
        isScript(filename) ? syntax : [],
        syntaxHighlighting(classHighlighter),
        languageHints.of([]),
        lintGutter(),
        EditorView.lineWrapping,
        EditorView.cspNonce.of(document.querySelector<HTMLElement>('[nonce]')?.nonce ?? ''),
        EditorView.contentAttributes.of({ 'aria-label': 'Source', 'aria-describedby': 'editor-keys', tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc)),
      ],
    })
    setView(editor)
    setDoc(editor.state.doc)
    return () => editor.destroy()
  }, [filename, initial])

  useEffect(() => {
    if (ask) view?.dispatch({ effects: languageHints.reconfigure(hints(ask)) })
  }, [view, ask])

  useEffect(() => {
    // The marks of an earlier text move along with the edits until this one is checked.
    if (!view || (checked && checked.doc !== view.state.doc)) return
    const placed = marks.diagnostics.map((diagnostic) => toMark(view.state.doc, diagnostic, marks.severity))
    view.dispatch(setDiagnostics(view.state, [...placed, ...(checked?.problems ?? [])]))
  }, [view, marks, checked])

  function goTo(at: number): void {
    view?.dispatch({ selection: { anchor: Math.min(at, view.state.doc.length) }, scrollIntoView: true })
    view?.focus()
  }

  return (
    <div className="editor">
      <p className="editor-bar row apart small">
        <strong>{filename}</strong>
        <span id="editor-keys" className="muted">
          {isScript(filename) && 'Ctrl+Space completes. '}Ctrl+S or Cmd+S saves. Esc, then Tab, leaves.
        </span>
      </p>
      <div ref={parent} className="editor-text" />
      {isScript(filename) && <Problems checked={checked} onPick={goTo} />}
    </div>
  )
}
