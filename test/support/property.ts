/** Options for `fc.assert`: seeded and quick. `npm run fuzz` sets more runs and a fresh seed. */
export function propertyRuns(numRuns = 200) {
  return { seed: Number(process.env.FUZZ_SEED ?? 20261220), numRuns: Number(process.env.FUZZ_RUNS ?? numRuns) }
}
