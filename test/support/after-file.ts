/**
 * One process runs many test files and loads each helper once, so an `afterAll` at a helper's top level would run
 * after the first file alone. Helpers note their cleanups here, and `each-file.ts` runs them.
 */
const cleanups: (() => unknown)[] = []

/** Runs `cleanup` after the current test file, before those that were noted earlier. */
export function afterFile(cleanup: () => unknown) {
  cleanups.unshift(cleanup)
}

export async function cleanUp() {
  const errors: unknown[] = []
  for (const cleanup of cleanups.splice(0)) {
    try {
      await cleanup()
    } catch (error) {
      errors.push(error)
    }
  }
  if (errors.length) throw new AggregateError(errors, 'A cleanup after the test file failed.')
}
