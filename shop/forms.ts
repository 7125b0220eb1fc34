import type { z } from 'zod'

export interface Refusal {
  error: string
}

/** A field that the form lacks counts as empty, since a plugin may leave some out. */
export function readForm<Schema extends z.ZodObject>(form: FormData, schema: Schema): z.infer<Schema> | Refusal {
  const fields = Object.keys(schema.shape).map((name) => [name, form.get(name) ?? ''])
  const parsed = schema.safeParse(Object.fromEntries(fields))
  return parsed.success ? parsed.data : { error: parsed.error.issues.map(({ message }) => message).join(' ') }
}
