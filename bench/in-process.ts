import type { Limits } from '../dist/common/limits.js'
import { createInspector, guestJob } from '../dist/inspect/inspector.js'
import { renderRules, sampleInput } from '../dist/inspect/samples.js'
import { describeSite, type PointDescription } from '../dist/points/description.js'
import { definePage } from '../dist/points/index.js'
import { createSandbox } from '../dist/sandbox/sandbox.js'

type Render = (data: unknown, tenantId?: string) => Promise<void>

interface Pipeline {
  upload(source: string): Promise<Render>
  close(): Promise<void>
}

/** The way of an upload and of a render, without Next or a store, on a site that has one page point. */
export function openPipeline(pointId: string, limits: Limits): Pipeline {
  const site = describeSite({ points: [definePage({ id: pointId, description: '', route: '/' })] })
  const point = site.points[0] as PointDescription
  const sandbox = createSandbox({ workers: 1 })
  const inspector = createInspector(sandbox)
  const libraries = { versions: async () => [], read: () => Promise.reject(new Error('There are no libraries.')) }
  return {
    async upload(source) {
      const bytes = Buffer.from(source)
      const upload = { tenantId: 'acme', filename: 'a.tsx', site, limits, assetBase: '/assets/', libraries, bytes }
      const { program, manifest } = await inspector.plugin(upload)
      const job = guestJob(upload, program)
      const rules = renderRules(point, site, manifest)
      return async (data, tenantId = upload.tenantId) => {
        const input = { ...sampleInput(point, {}), data }
        const call = { ...job, tenantId, point: pointId, rules, input, hostCall: async () => null }
        const { outcome } = await sandbox.call({ ...call, operation: 'render' })
        if (outcome.type !== 'rendered') throw new Error('The plugin did not render.', { cause: outcome })
      }
    },
    async close() {
      await Promise.all([inspector.close(), sandbox.close()])
    },
  }
}
