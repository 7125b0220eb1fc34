import type { Json, JsonObject, JsonSchema } from '../common/json.js'
import { asSchema, isTranslated, mapSetting, ownField, translate } from '../protocol/settings.js'
import { input, withLazyFields } from './inputs.js'

/** The request's locale is taken only for a text that differs by language, since a render that takes it is not shared. */
function inVisitorsLanguage(hasRequest: boolean): (schema: JsonSchema, value: Json) => Json {
  return (schema, value) => {
    if (!isTranslated(schema, value)) return value
    const differs = Object.values(value).some((text) => text && text !== value.default)
    return differs && hasRequest ? translate(value, input('locale')) : value.default
  }
}

/** The settings as a plugin reads them: texts in one language, and groups and blocks with their defaults. */
export function openSettings(schemas: unknown, settings: JsonObject, hasRequest: boolean): JsonObject {
  const lazy: Record<string, () => Json> = {}
  for (const [name, value] of Object.entries(settings)) {
    if (typeof value !== 'object') continue
    lazy[name] = () => mapSetting(asSchema(ownField(schemas, name)), value, inVisitorsLanguage(hasRequest))
  }
  return withLazyFields(settings, lazy)
}
