import type { BuiltIn } from '../../protocol/client.js'

/** The components that the browser has without the plugin's script. Their own modules add them. */
export const builtIns = {} as Record<BuiltIn, unknown>

export function builtInName(type: unknown): BuiltIn | undefined {
  if (typeof type === 'string') return undefined
  for (const name in builtIns) if (builtIns[name as BuiltIn] === type) return name as BuiltIn
  return undefined
}
