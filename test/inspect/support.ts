import { DEFAULT_LIMITS } from '../../lib/common/limits'
import type { Upload } from '../../lib/inspect/types'
import { librariesOf } from '../compiler/support'
import { inspector } from '../support/sandbox'
import { site } from './site'

export const PATIENT = { compileMs: 60_000, initCpuMs: 20_000, cpuMs: 20_000, wallMs: 60_000 }

export function uploadOf(content: string | Uint8Array, changes: Partial<Upload> = {}): Upload {
  return {
    tenantId: 'acme',
    filename: 'a.tsx',
    bytes: Buffer.from(content),
    site,
    libraries: librariesOf(),
    assetBase: '/assets/',
    ...changes,
    limits: { ...DEFAULT_LIMITS, ...PATIENT, ...changes.limits },
  }
}

/** A plugin whose `fields` start at line 3, column 1, and may replace its name and its points. */
export function pluginWith(fields: string, after = '') {
  return `import { definePlugin, Form, Host, island, notFound, Original, redirect } from 'standin/plugin'
export default definePlugin({ name: 'a', points: { login: { component: Original } },
${fields}
})
${after}`
}

export const inspect = (source: string, changes?: Partial<Upload>) => inspector.plugin(uploadOf(source, changes))
