/** A list's query as the functions behind the API take it. */
export function searching<Query extends { q?: string }>(query: Query): Query & { search?: string } {
  return { ...query, search: query.q }
}
