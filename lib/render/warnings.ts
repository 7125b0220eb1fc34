/** What a render left out. Rendering is synchronous, so one collection serves every render in turn. */
export const MOST_WARNINGS = 20

const warnings = new Map<string, string>()

/** `explain` is called once for each `subject`, since finding a suggestion is slow. */
export function warn(subject: string, explain: () => string): void {
  if (warnings.size < MOST_WARNINGS && !warnings.has(subject)) warnings.set(subject, explain())
}

export function withWarnings<Result>(render: () => Result): [result: Result, warnings: string[]] {
  warnings.clear()
  return [render(), [...warnings.values()]]
}
