/** The browser does the editing. Whatever markup it makes is reduced to rich text before it becomes the value. */
import { type ReactNode, useId, useLayoutEffect, useRef, useState } from 'react'
import { escapeRichText, isLink, LINK_ADVICE, tidyRichText } from '../../../protocol/rich-text.js'
import { Button } from '../ui/button.js'
import { TextField } from '../ui/fields.js'
import type { IconName } from '../ui/icon.js'
import { completeLink } from './links.js'
import { IconButton } from './parts.js'
import type { OneText } from './translations.js'

const KEPT_TAGS = /^(p|h2|h3|ul|ol|li|strong|b|em|i|br)$/

const TOOLS: [name: string, icon: IconName, command: string][] = [
  ['Bold', 'bold', 'bold'],
  ['Italic', 'italic', 'italic'],
  ['Subheading', 'heading', 'formatBlock'],
  ['Bulleted list', 'list', 'insertUnorderedList'],
  ['Numbered list', 'numbers', 'insertOrderedList'],
]

function markupOf(node: Node): string {
  // The browser types a no-break space wherever a plain one would collapse.
  if (!(node instanceof Element)) return escapeRichText((node.textContent ?? '').replaceAll('\u00a0', ' '))
  const inner = [...node.childNodes].map(markupOf).join('')
  const tag = node.localName === 'div' ? 'p' : node.localName
  if (tag === 'a') return `<a href="${escapeRichText(node.getAttribute('href') ?? '')}">${inner}</a>`
  if (tag === 'br') return '<br>'
  return KEPT_TAGS.test(tag) ? `<${tag}>${inner}</${tag}>` : inner
}

function isOn(command: string): boolean {
  return command === 'formatBlock'
    ? /^h[23]$/.test(document.queryCommandValue(command))
    : document.queryCommandState(command)
}

function LinkForm({ href, onDone }: { href: string; onDone(href?: string): void }): ReactNode {
  const [typed, setTyped] = useState(href)
  const address = completeLink(typed)
  const fits = !address || isLink(address)
  return (
    <div className="stack tight">
      <TextField
        label="Link to"
        hint={fits ? 'Leave it empty to take the link away.' : LINK_ADVICE}
        value={typed}
        autoFocus
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== 'Escape') return
          event.preventDefault()
          if (event.key === 'Escape') onDone()
          else if (fits) onDone(address)
        }}
      />
      <div className="row">
        <Button aria-disabled={!fits} onClick={() => fits && onDone(address)}>
          Set the link
        </Button>
        <Button onClick={() => onDone()}>Cancel</Button>
      </div>
    </div>
  )
}

export function RichTextField({ label, hint, text, lang, onChange }: OneText): ReactNode {
  const id = useId()
  const box = useRef<HTMLDivElement>(null)
  const written = useRef<string>(undefined)
  const [pressed, setPressed] = useState<string[]>([])
  const [linking, setLinking] = useState<{ range?: Range; href: string }>()

  // Writing what was just typed would move the caret, so only a value from elsewhere is written.
  useLayoutEffect(() => {
    if (box.current && text !== written.current) box.current.innerHTML = tidyRichText(text) || '<p><br></p>'
    written.current = text
  }, [text])

  const notePressed = (): void => setPressed(TOOLS.map(([, , command]) => command).filter(isOn))

  function run(command: string, argument?: string): void {
    box.current?.focus()
    document.execCommand(command, false, command === 'formatBlock' ? (isOn(command) ? 'p' : 'h3') : argument)
    notePressed()
  }

  function startLink(): void {
    box.current?.focus()
    const selection = getSelection()
    const anchor = selection?.anchorNode?.parentElement?.closest('a')
    if (anchor) selection?.selectAllChildren(anchor)
    setLinking({ range: selection?.getRangeAt(0).cloneRange(), href: anchor?.getAttribute('href') ?? '' })
  }

  function endLink(href?: string): void {
    box.current?.focus()
    getSelection()?.removeAllRanges()
    if (linking?.range) getSelection()?.addRange(linking.range)
    if (href !== undefined) run(href ? 'createLink' : 'unlink', href)
    setLinking(undefined)
  }

  return (
    <div className="field">
      <span id={id} className="field-label">
        {label}
      </span>
      <div className="rich-text">
        {/* biome-ignore lint/a11y/noStaticElementInteractions: a click on a tool must leave the selection as it is */}
        <div className="rich-text-tools" onMouseDown={(event) => event.preventDefault()}>
          {TOOLS.map(([name, icon, command]) => (
            <IconButton key={name} icon={icon} aria-pressed={pressed.includes(command)} onClick={() => run(command)}>
              {name}
            </IconButton>
          ))}
          <IconButton icon="link" onClick={startLink}>
            Link
          </IconButton>
        </div>
        {/* biome-ignore lint/a11y/useSemanticElements: no form control holds formatted text */}
        <div
          ref={box}
          role="textbox"
          tabIndex={0}
          contentEditable
          lang={lang}
          aria-multiline
          aria-labelledby={id}
          aria-describedby={hint ? `${id}-hint` : undefined}
          onSelect={notePressed}
          onBlur={() => setPressed([])}
          onInput={({ currentTarget }) => {
            written.current = tidyRichText(markupOf(currentTarget))
            onChange(written.current)
          }}
          onPaste={(event) => {
            // Pasted markup would bring the fonts and colours of wherever it came from.
            event.preventDefault()
            run('insertText', event.clipboardData.getData('text/plain'))
          }}
          onDrop={(event) => event.preventDefault()}
        />
      </div>
      {linking && <LinkForm href={linking.href} onDone={endLink} />}
      {hint && (
        <p id={`${id}-hint`} className="muted small">
          {hint}
        </p>
      )}
    </div>
  )
}
