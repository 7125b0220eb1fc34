import type { z } from 'zod'

export interface Refusal {
  error: string
  fieldErrors?: Record<string, string>
}

/** All messages are summed up above the form, and one that names a field is shown there too. */
export function refusalOf(faults: { message: string; field?: string }[]): Refusal {
  const fieldErrors = Object.fromEntries(faults.flatMap(({ field, message }) => (field ? [[field, message]] : [])))
  return { error: faults.map(({ message }) => message).join(' '), fieldErrors }
}

/** A field that the form lacks counts as empty, since a plugin may leave some out. */
export function readForm<Schema extends z.ZodObject>(form: FormData, schema: Schema): z.infer<Schema> | Refusal {
  const fields = Object.keys(schema.shape).map((name) => [name, form.get(name) ?? ''])
  const parsed = schema.safeParse(Object.fromEntries(fields))
  if (parsed.success) return parsed.data
  return refusalOf(parsed.error.issues.map(({ message, path }) => ({ message, field: String(path[0]) })))
}
