export const warnings = new Set<string>()
