import { type DragEvent, type ReactNode, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import type { Json, JsonSchema } from '../../../common/json.js'
import { asSchema, blockTypesOf, ownField, propertiesOf, schemaFor } from '../../../protocol/settings.js'
import { Button } from '../ui/button.js'
import { plural } from '../ui/format.js'
import { type ContainerProps, numeric, textOf } from './control.js'
import { drawable, kindOf, startingValue } from './kinds.js'
import { Fold, focusField, IconButton } from './parts.js'
import { blockLabel, settingLabel, settingWords } from './words.js'

let lastKey = 0

function moved<Item>(items: Item[], from: number, to: number): Item[] {
  return items.toSpliced(from, 1).toSpliced(to, 0, items[from] as Item)
}

/** The first text of a block, which tells it from others of its type. */
function gistOf(schema: JsonSchema, item: Json): string | undefined {
  const texts = propertiesOf(schemaFor(schema, item)).filter(([, field]) => kindOf(field) === 'text')
  const found = texts
    .map(([name, field]) => [field, ownField(item, name) ?? field.default] as const)
    .find(([, text]) => text)
  return found && settingWords(...found)
}

/** Items that can be added, removed and put in order: with buttons, and blocks also by dragging. */
export function ListControl({ label, hint, schema, shown, onChange, Field }: ContainerProps): ReactNode {
  const items = Array.isArray(shown) ? shown : []
  const inner = asSchema(schema.items)
  const isFolded = ['block', 'group'].includes(kindOf(drawable(inner)))
  const [least, most] = [numeric(schema.minItems) ?? 0, numeric(schema.maxItems) ?? Infinity]
  const root = useRef<HTMLFieldSetElement>(null)
  const dragged = useRef<number>(undefined)
  const [opened, setOpened] = useState<number[]>([])
  const [news, setNews] = useState<{ text: string; removed?: [index: number, item: Json] }>({ text: '' })
  // Items have no ids of their own. These follow them as they move, so that an item keeps its state and the focus.
  const [keys, setKeys] = useState<number[]>([])
  if (keys.length !== items.length) {
    setKeys(items.map((_, index) => keys[index] ?? ++lastKey))
    return null
  }

  const nameOf = (item: Json, index: number): string =>
    blockLabel(inner, item) ?? `${textOf(inner.title) || label} ${index + 1}`

  function apply(nextItems: Json[], nextKeys: number[], said: typeof news): void {
    flushSync(() => {
      onChange(nextItems)
      setKeys(nextKeys)
      setNews(said)
    })
  }

  function insert(index: number, item: Json): void {
    if (items.length >= most) return
    const key = ++lastKey
    setOpened([key])
    apply(items.toSpliced(index, 0, item), keys.toSpliced(index, 0, key), { text: `Added ${nameOf(item, index)}.` })
    focusField(root.current?.querySelector(`[data-key="${key}"]`))
  }

  function move(from: number, to: number): void {
    if (to < 0 || to >= items.length) return
    const text = `Moved ${nameOf(items[from] ?? null, from)} to place ${to + 1} of ${items.length}.`
    apply(moved(items, from, to), moved(keys, from, to), { text })
  }

  function remove(index: number, item: Json): void {
    if (items.length <= least) return
    apply(items.toSpliced(index, 1), keys.toSpliced(index, 1), {
      text: `Removed ${nameOf(item, index)}.`,
      removed: [index, item],
    })
    root.current?.querySelector<HTMLElement>(':scope > .list-news button')?.focus()
  }

  function dropOn(index: number, event: DragEvent): void {
    if (dragged.current === undefined) return
    event.preventDefault()
    if (event.type === 'drop') move(dragged.current, index)
  }

  function row(item: Json, index: number): ReactNode {
    const key = keys[index] as number
    const name = nameOf(item, index)
    const actions = (
      <div className="list-actions">
        <IconButton icon="up" aria-disabled={index === 0} onClick={() => move(index, index - 1)}>
          Move {name} up
        </IconButton>
        <IconButton icon="down" aria-disabled={index === items.length - 1} onClick={() => move(index, index + 1)}>
          Move {name} down
        </IconButton>
        <IconButton icon="close" aria-disabled={items.length <= least} onClick={() => remove(index, item)}>
          Remove {name}
        </IconButton>
      </div>
    )
    const field = (
      <Field
        label={name}
        schema={inner}
        value={item}
        required
        bare={isFolded}
        onChange={(value) => onChange(items.with(index, value ?? null))}
      />
    )
    if (!isFolded) {
      return (
        <li key={key} data-key={key} className="list-row">
          {field}
          {actions}
        </li>
      )
    }
    return (
      <li
        key={key}
        data-key={key}
        onDragOver={(event) => dropOn(index, event)}
        onDrop={(event) => dropOn(index, event)}
        onDragEnd={() => {
          dragged.current = undefined
        }}
      >
        <Fold
          title={name}
          detail={gistOf(inner, item)}
          actions={actions}
          isOpen={opened.includes(key)}
          onToggle={(isOpen) => setOpened((all) => (isOpen ? [...all, key] : all.filter((each) => each !== key)))}
          onDragStart={() => {
            dragged.current = index
          }}
        >
          {field}
        </Fold>
      </li>
    )
  }

  const types = blockTypesOf(inner)
  const offers = types
    ? [...types].map(([type, each]) => [settingLabel(type, each), each] as const)
    : [[textOf(inner.title) || `to ${label}`, inner] as const]
  const { removed } = news
  return (
    <fieldset ref={root} className="stack tight">
      <legend>{label}</legend>
      {hint && <p className="muted small">{hint}</p>}
      <ol className="stack tight">{items.map(row)}</ol>
      {items.length >= most && <p className="muted small">This list holds at most {plural(most, 'item')}.</p>}
      <div className="row list-offers" hidden={items.length >= most}>
        {offers.map(([name, each]) => (
          <Button key={name} icon="plus" onClick={() => insert(items.length, startingValue(each))}>
            Add {name}
          </Button>
        ))}
      </div>
      <div className={removed ? 'list-news row small' : 'list-news unseen'}>
        <p aria-live="polite">{news.text}</p>
        {removed && (
          <Button variant="quiet" icon="undo" onClick={() => insert(...removed)}>
            Put it back
          </Button>
        )}
      </div>
    </fieldset>
  )
}
