import type { ReactNode } from 'react'
import type { Json, JsonObject, JsonSchema } from '../../../common/json.js'
import { ownField } from '../../../protocol/settings.js'
import { withField } from './groups.js'
import { SettingField } from './setting-field.js'
import { SecretField } from './simple.js'
import { settingLabel } from './words.js'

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
  const fields = Object.entries(schemas).map(([name, schema]) => {
    const field = {
      label: settingLabel(name, schema),
      schema,
      value: ownField(values, name),
      required: true,
      onChange: (value: Json | undefined) => onChange(withField(values, name, value)),
    }
    return schema.secret ? (
      <SecretField key={name} {...field} isKept={secrets.includes(name)} />
    ) : (
      <SettingField key={name} {...field} />
    )
  })
  return <div className="stack settings">{fields}</div>
}
