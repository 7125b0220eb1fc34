const SPECIAL = /["&'<>]/
const EACH_SPECIAL = /["&'<>]/g
const ENTITIES: Record<string, string> = { '"': '&quot;', '&': '&amp;', "'": '&#x27;', '<': '&lt;', '>': '&gt;' }

/** Escapes text or an attribute's value, with the same entities as React. */
export function escapeHtml(text: string): string {
  return SPECIAL.test(text) ? text.replace(EACH_SPECIAL, (character) => ENTITIES[character] as string) : text
}
