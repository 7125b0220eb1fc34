import type { ReactNode } from 'react'
import type { Json, JsonObject, JsonSchema } from '../../../common/json.js'
import { ownField } from '../../../protocol/settings.js'
import { SettingField } from './setting-field.js'

interface SettingsFieldsProps {
  schemas: Record<string, JsonSchema>
  /** What the admin has given. A setting that is not here shows its default. */
  values: JsonObject
  /** The secret settings that the server holds a value for. */
  secrets: string[]
  onChange(values: JsonObject): void
}

/** A plugin's settings, as the fields of a form. */
export function SettingsFields({ schemas, values, secrets, onChange }: SettingsFieldsProps): ReactNode {
  function set(name: string, value: Json | undefined): void {
    const { [name]: _old, ...others } = values
    onChange(value === undefined ? others : { ...others, [name]: value })
  }
  return Object.entries(schemas).map(([name, schema]) => (
    <SettingField
      key={name}
      name={name}
      schema={schema}
      value={ownField(values, name)}
      isKept={secrets.includes(name)}
      onChange={(value) => set(name, value)}
    />
  ))
}
