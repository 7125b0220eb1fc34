/** Marks a POST from `callAction`, which needs a redirect as JSON: `fetch` would follow a real one. */
export const ISLAND_HEADER = 'x-standin-island'
