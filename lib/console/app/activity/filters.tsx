import type { ReactNode } from 'react'
import { useSearchParams } from 'wouter'
import { useAll } from '../data/api.js'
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
  const { data: plugins = [] } = useAll('GET /tenants/{tenant}/plugins', { tenant })
  const versions = plugins.find(({ name }) => name === plugin)?.versions ?? []
  return (
    <>
      <SelectField
        label="Plugin"
        value={plugin}
        options={[['', 'All plugins'], ...plugins.map(({ name }): Option => [name, name])]}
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
