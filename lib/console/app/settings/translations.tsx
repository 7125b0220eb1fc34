import { type ComponentType, createContext, type ReactNode, use, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import type { JsonSchema } from '../../../common/json.js'
import { isTranslatable, isTranslated, type Translations } from '../../../protocol/settings.js'
import { Button } from '../ui/button.js'
import { type Option, SelectField } from '../ui/fields.js'
import { type ControlProps, textOf } from './control.js'
import { focusField, IconButton } from './parts.js'
import { languageName } from './words.js'

/** The API takes any language tag. These are the ones that the console offers. */
const LANGUAGES =
  `af am ar bg bn bs ca cs cy da de de-AT de-CH el en en-AU en-GB en-US es es-MX et eu fa fi fil fr fr-CA ga gl gu
  he hi hr hu hy id is it ja ka kk km kn ko lt lv mk ml mn mr ms mt my nb ne nl pa pl pt pt-BR ro ru si sk sl sq sr sv sw ta te
  th tr uk ur uz vi zh zh-HK zh-TW zu`.split(/\s+/)

export const MayTranslate = createContext(true)

/** The props of a control for one text in one language. */
export interface OneText {
  label: string
  hint?: string
  schema: JsonSchema
  text: string
  required?: boolean
  placeholder?: string
  lang?: string
  onChange(text: string): void
}

function LanguageChooser({ taken, onAdd }: { taken: string[]; onAdd(tag: string): void }): ReactNode {
  const [tag, setTag] = useState('')
  const options = LANGUAGES.filter((each) => !taken.includes(each)).map((each): Option => [each, languageName(each)])
  return (
    <div className="joined">
      <SelectField
        label="Language"
        options={[['', 'Choose…'], ...options.sort((a, b) => a[1].localeCompare(b[1]))]}
        value={tag}
        autoFocus
        onChange={({ target }) => setTag(target.value)}
      />
      <Button aria-disabled={!tag} onClick={() => tag && onAdd(tag)}>
        Add
      </Button>
    </div>
  )
}

/** A text, and below it the same text in other languages. */
export function Translated({ Text, ...props }: ControlProps & { Text: ComponentType<OneText> }): ReactNode {
  const { label, hint, schema, shown, required, onChange } = props
  const [isAdding, setAdding] = useState(false)
  const root = useRef<HTMLDivElement>(null)
  const canTranslate = use(MayTranslate) && isTranslatable(schema)
  const texts: Translations = isTranslated(schema, shown) ? shown : { default: textOf(shown) }
  const tags = Object.keys(texts).filter((tag) => tag !== 'default')

  function set(tag: string, text: string | undefined): void {
    const kept = Object.entries({ ...texts, [tag]: text }).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    )
    // A field that has no default and may be left out is left out when it is empty.
    const empty = schema.default === undefined && !required ? undefined : ''
    onChange(kept.length > 1 ? Object.fromEntries(kept) : kept[0]?.[1] || empty)
  }

  function add(tag: string): void {
    flushSync(() => {
      set(tag, '')
      setAdding(false)
    })
    focusField(root.current?.querySelector('.translation:last-of-type'))
  }

  return (
    <div ref={root} className="stack tight translatable">
      <Text
        {...{ label, hint, schema }}
        required={required || Boolean(schema.minLength)}
        text={texts.default}
        onChange={(text) => set('default', text)}
      />
      {canTranslate && (
        <IconButton icon="globe" className="translate" aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
          Translate {label}
        </IconButton>
      )}
      {tags.map((tag) => (
        <div key={tag} className="translation">
          <Text
            label={`${label} in ${languageName(tag)}`}
            schema={schema}
            lang={tag}
            placeholder={texts.default}
            text={texts[tag] ?? ''}
            onChange={(text) => set(tag, text)}
          />
          <IconButton
            icon="close"
            className="translate"
            onClick={() => {
              set(tag, undefined)
              focusField(root.current)
            }}
          >
            Remove {label} in {languageName(tag)}
          </IconButton>
        </div>
      ))}
      {isAdding && <LanguageChooser taken={tags} onAdd={add} />}
    </div>
  )
}
