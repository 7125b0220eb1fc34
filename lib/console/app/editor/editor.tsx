import { type ReactNode, useState } from 'react'
import { useSearchParams } from 'wouter'
import type { Version } from '../../../api/schemas/plugins.js'
import { pluginTemplate } from '../../../points/template.js'
import { api, useRead } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import type { Saved } from '../plugins/upload.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { type Start, Workbench } from './workbench.js'

function startFrom({ name, filename, version, manifest }: Version, source: string): Start {
  return { name, filename, version, source, pointIds: Object.keys(manifest.points) }
}

/**
 * Reads the text that the editor starts with. The address names either a stored `plugin` and its `version`, or a
 * `point` and the `name` of a new plugin.
 */
async function readStart(tenant: string, params: URLSearchParams): Promise<Start> {
  const plugin = params.get('plugin')
  if (!plugin) {
    const point = await api('GET /tenants/{tenant}/points/{point}', { tenant, point: params.get('point') ?? 'none' })
    const name = params.get('name') ?? 'my-plugin'
    return { name, filename: `${name}.tsx`, version: null, source: pluginTemplate(point, name), pointIds: [point.id] }
  }
  const input = { tenant, name: plugin, version: params.get('version') ?? 'latest' }
  const version = await api('GET /tenants/{tenant}/plugins/{name}/versions/{version}', input)
  const exact = { ...input, version: version.version }
  return startFrom(version, await api('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', exact))
}

export function EditorScreen(): ReactNode {
  const { tenant } = useTenant()
  const [params, setParams] = useSearchParams()
  // A save changes the address so that a reload opens the new version. The editor goes on with the first address, and
  // so keeps its undo history.
  const [opened] = useState(params)
  const [saved, setSaved] = useState<Start>()
  const query = useRead(['editor', tenant], () => readStart(tenant, opened), { fresh: true, once: true })

  function onSaved({ version, source }: Saved): void {
    setSaved(startFrom(version, source))
    setParams({ plugin: version.name, version: String(version.version) }, { replace: true })
  }

  return <LoadedScreen query={query}>{(start) => <Workbench start={saved ?? start} onSaved={onSaved} />}</LoadedScreen>
}
