/** The controls for values that have named or numbered parts. */
import { type ReactNode, useState } from 'react'
import type { Json, JsonObject } from '../../../common/json.js'
import { asSchema, blockTypesOf, isJsonObject, ownField, propertiesOf } from '../../../protocol/settings.js'
import { Button } from '../ui/button.js'
import { type Option, SelectField, TextField } from '../ui/fields.js'
import { type ContainerProps, textOf, useDraft, withFault } from './control.js'
import { startingValue } from './kinds.js'
import { Fold, IconButton } from './parts.js'
import { settingLabel } from './words.js'

/** A copy of `fields` in which `name` has the new value and keeps its position. Undefined removes the field. */
export function withField(fields: JsonObject, name: string, value: Json | undefined): JsonObject {
  const { [name]: _old, ...others } = fields
  return value === undefined ? others : { ...fields, [name]: value }
}

function Frame({ label, hint, bare, children }: ContainerProps & { children: ReactNode }): ReactNode {
  const [isOpen, setOpen] = useState(true)
  const content = (
    <>
      {hint && <p className="muted small">{hint}</p>}
      {children}
    </>
  )
  return bare ? (
    content
  ) : (
    <Fold title={label} isOpen={isOpen} onToggle={setOpen}>
      {content}
    </Fold>
  )
}

export function GroupControl(props: ContainerProps): ReactNode {
  const { schema, shown, onChange, Field } = props
  const fields = isJsonObject(shown) ? shown : asSchema(startingValue(schema))
  return (
    <Frame {...props}>
      {propertiesOf(schema)
        .filter(([, field]) => field.const === undefined)
        .map(([name, field]) => (
          <Field
            key={name}
            label={settingLabel(name, field)}
            schema={field}
            value={ownField(fields, name)}
            required={[schema.required].flat().includes(name)}
            onChange={(value) => onChange(withField(fields, name, value))}
          />
        ))}
    </Frame>
  )
}

/** One block. In a list it keeps the type that it was added as, and anywhere else the type is a choice. */
export function BlockControl(props: ContainerProps): ReactNode {
  const { label, schema, shown, required, bare, onChange, Field } = props
  const types = blockTypesOf(schema) ?? new Map()
  const type = textOf(ownField(shown, 'type'))
  const options = [...types].map(([name, each]): Option => [name, settingLabel(name, each)])
  return (
    <Frame {...props}>
      {!(bare && types.has(type)) && (
        <SelectField
          label={`Type of ${label}`}
          options={types.has(type) ? options : [['', 'Choose…'], ...options]}
          value={types.has(type) ? type : ''}
          required={required}
          onChange={({ target }) => onChange(startingValue(types.get(target.value)))}
        />
      )}
      {types.has(type) && (
        <Field key={type} {...{ label, required, onChange }} schema={types.get(type)} value={shown} bare />
      )}
    </Frame>
  )
}

export function TupleControl(props: ContainerProps): ReactNode {
  const { label, schema, shown, onChange, Field } = props
  const parts = [schema.prefixItems].flat().map(asSchema)
  const values = parts.map((part, index) => (Array.isArray(shown) ? shown[index] : undefined) ?? part.default ?? null)
  return (
    <Frame {...props}>
      {parts.map((part, index) => (
        <Field
          key={index}
          label={textOf(part.title) || `${label} ${index + 1}`}
          schema={part}
          value={values[index]}
          required
          onChange={(value) => onChange(values.with(index, value ?? null))}
        />
      ))}
    </Frame>
  )
}

function NameField({
  label,
  name,
  taken,
  onChange,
}: {
  label: string
  name: string
  taken: string[]
  onChange(name: string): void
}): ReactNode {
  const [draft, keep] = useDraft(name)
  const isFree = (text: string): boolean => text === name || !taken.includes(text)
  const fault = isFree(draft ?? name) ? '' : 'Another entry has this name.'
  return (
    <TextField
      label={label}
      hint={fault}
      ref={withFault(fault)}
      value={draft ?? name}
      required
      onChange={({ target: { value: text } }) => {
        keep(text, isFree(text) ? text : name)
        if (isFree(text)) onChange(text)
      }}
    />
  )
}

/** Values under names that the admin chooses. */
export function PairsControl(props: ContainerProps): ReactNode {
  const { label, schema, shown, onChange, Field } = props
  const fields = asSchema(shown)
  const inner = asSchema(schema.additionalProperties)
  // An object puts names that are numbers first, which would move a row while its name is typed.
  const [order, setOrder] = useState<string[]>([])
  const names = [...new Set([...order.filter((name) => Object.hasOwn(fields, name)), ...Object.keys(fields)])]
  function rename(index: number, name: string): void {
    const old = names[index] as string
    setOrder(names.with(index, name))
    onChange({ ...withField(fields, old, undefined), [name]: fields[old] ?? null })
  }
  return (
    <Frame {...props}>
      {names.map((name, index) => (
        <div key={index} className="list-row">
          <div className="stack tight">
            <NameField label={`Name ${index + 1}`} name={name} taken={names} onChange={(text) => rename(index, text)} />
            <Field
              label={`Value ${index + 1}`}
              schema={inner}
              value={fields[name]}
              required
              onChange={(value) => onChange(withField(fields, name, value ?? null))}
            />
          </div>
          <IconButton icon="close" onClick={() => onChange(withField(fields, name, undefined))}>
            Remove {name || 'the new entry'}
          </IconButton>
        </div>
      ))}
      <div className="row">
        <Button icon="plus" onClick={() => names.includes('') || onChange({ ...fields, '': startingValue(inner) })}>
          Add to {label}
        </Button>
      </div>
    </Frame>
  )
}
