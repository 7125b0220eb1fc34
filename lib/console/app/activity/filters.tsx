import type { ReactNode } from 'react'
import { useSearchParams } from 'wouter'
import { pluginKey } from '../../../common/plugin-key.js'
import { useAll } from '../data/api.js'
import { labelOf } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { type Option, SelectField } from '../ui/fields.js'
import { setParam } from '../ui/search.js'

interface Filters {
  plugin: string | undefined
  version: number | undefined
}

/** The plugin and version that a screen is narrowed to. They are in the address, so that links can name them. */
export function useFilters(): Filters {
  const [params] = useSearchParams()
  return { plugin: params.get('plugin') || undefined, version: Number(params.get('version')) || undefined }
}

export function PluginFilters(): ReactNode {
  const { tenant } = useTenant()
  const { plugin = '', version = '' } = useFilters()
  const { data: own = [] } = useAll('GET /tenants/{tenant}/plugins', { tenant })
  const { data: offered = [] } = useAll('GET /tenants/{tenant}/shared/plugins', { tenant })
  const plugins = [...own, ...offered.map((each) => ({ ...each, shared: true }))]
  const versions = plugins.find((each) => pluginKey(each) === plugin)?.versions ?? []
  return (
    <>
      <SelectField
        label="Plugin"
        value={plugin}
        options={[['', 'All plugins'], ...plugins.map((each): Option => [pluginKey(each), labelOf(each)])]}
        onChange={(event) => {
          setParam('version', '')
          setParam('plugin', event.target.value)
        }}
      />
      {plugin && (
        <SelectField
          label="Version"
          value={version}
          options={[
            ['', 'All versions'],
            ...versions.map(({ version: number }): Option => [number, `Version ${number}`]),
          ]}
          onChange={(event) => setParam('version', event.target.value)}
        />
      )}
    </>
  )
}
