/** Renames a list's `q` to `search`, as the functions behind the API call it. */
export function withSearch<Query extends { q?: string }>(query: Query): Query & { search?: string } {
  return { ...query, search: query.q }
}
