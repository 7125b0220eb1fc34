/** A long list of names reads better as text than as an array of strings. */
export function words(list: string): string[] {
  return list.trim().split(/\s+/)
}
