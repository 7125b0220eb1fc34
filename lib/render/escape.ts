const SPECIAL = /["&'<>]/
const EACH_SPECIAL = /["&'<>]/g
const ENTITIES: Record<string, string> = { '"': '&quot;', '&': '&amp;', "'": '&#x27;', '<': '&lt;', '>': '&gt;' }

/** For text and for attributes alike, spelled as React spells it. */
export function escapeHtml(text: string): string {
  return SPECIAL.test(text) ? text.replace(EACH_SPECIAL, (character) => ENTITIES[character] as string) : text
}
