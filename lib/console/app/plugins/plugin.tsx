import type { ReactNode } from 'react'
import { useLocation, useParams, useSearchParams } from 'wouter'
import type { Plugin, Version } from '../../../api/schemas/plugins.js'
import { api, change, urlOf, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { OffNotice, SwitchOffButton, useSwitch } from '../platform/off.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { DownloadButton, LinkButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Loaded } from '../ui/feedback.js'
import { bytes } from '../ui/format.js'
import { Card, Facts, Page } from '../ui/page.js'
import { CapabilityList } from './capabilities.js'
import { Findings } from './findings.js'
import { Source } from './source.js'
import { VersionPoints } from './version-points.js'
import { VersionsCard } from './versions.js'

function DeleteVersion({ name, version }: Version): ReactNode {
  const { tenant, to } = useTenant()
  const [, navigate] = useLocation()
  async function remove(): Promise<void> {
    await change('DELETE /tenants/{tenant}/plugins/{name}/versions/{version}', { tenant, name, version })
    navigate(to(`/plugins/${name}`), { replace: true })
  }
  return (
    <DialogButton
      label="Delete version"
      variant="quiet"
      title={`Delete version ${version} of ${name}?`}
      submit="Delete version"
      danger
      done="The version is deleted."
      onSubmit={remove}
    >
      <p>This cannot be undone. A version that is in use cannot be deleted.</p>
    </DialogButton>
  )
}

function DeletePlugin({ name }: Plugin): ReactNode {
  const { tenant, to } = useTenant()
  const [, navigate] = useLocation()
  async function remove(): Promise<void> {
    await api('DELETE /tenants/{tenant}/plugins/{name}', { tenant, name })
    navigate(to('/plugins'))
  }
  return (
    <DialogButton
      label="Delete plugin"
      title={`Delete ${name}?`}
      submit="Delete plugin"
      danger
      done="The plugin is deleted."
      onSubmit={remove}
    >
      <p>All its versions are deleted. This cannot be undone. A plugin that is in use cannot be deleted.</p>
    </DialogButton>
  )
}

function VersionCards({ version, isOnly }: { version: Version; isOnly: boolean }): ReactNode {
  const { tenant, can, to } = useTenant()
  const [params] = useSearchParams()
  const { name, version: number, manifest } = version
  const input = { tenant, name, version: number }
  const source = useApi('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', input)
  const filter = { plugin: name, version: number }
  const actions = (
    <>
      <LinkButton variant="quiet" href={to('/health', filter)}>
        Health
      </LinkButton>
      <LinkButton variant="quiet" href={to('/logs', filter)}>
        Logs
      </LinkButton>
      {can('release') && !isOnly && <DeleteVersion {...version} />}
    </>
  )
  const facts = {
    Capabilities: manifest.capabilities.length ? <CapabilityList capabilities={manifest.capabilities} /> : 'None',
    Settings: Object.keys(manifest.settings).join(', '),
    Libraries: manifest.libraries.map((library) => `${library.name} ${library.version}`).join(', '),
  }
  const download = (
    <DownloadButton href={urlOf('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', input)}>
      Download
    </DownloadButton>
  )
  return (
    <div className="stack loose">
      <Card title={`Version ${number}`} actions={actions}>
        <VersionPoints version={version} />
        <div className="card-footer">
          <Facts facts={facts} />
        </div>
        <Findings {...version} source={source.data ?? ''} />
      </Card>
      <Card title="Source" lead={`${version.filename}, ${bytes(version.bytes)}`} actions={download}>
        <Loaded query={source}>{(text) => <Source source={text} line={Number(params.get('line'))} />}</Loaded>
      </Card>
    </div>
  )
}

function PluginPage({ plugin }: { plugin: Plugin }): ReactNode {
  const { tenant, can, to } = useTenant()
  const [params] = useSearchParams()
  const { name, latest, versions } = plugin
  const version = Number(params.get('version')) || latest.version
  const query = useApi('GET /tenants/{tenant}/plugins/{name}/versions/{version}', { tenant, name, version })
  const target = { kind: 'plugin', name, tenant } as const
  const off = useSwitch(target).data?.off
  const actions = (
    <>
      {can('platform') && !off && <SwitchOffButton target={target} />}
      {can('release') && <DeletePlugin {...plugin} />}
      <LinkButton variant="primary" icon="code" href={to('/editor', { plugin: name, version })}>
        Edit
      </LinkButton>
    </>
  )
  return (
    <Page title={name} lead={latest.manifest.description} back={[to('/plugins'), 'Plugins']} actions={actions}>
      {off && <OffNotice off={off} tenant={tenant} />}
      <div className="with-aside">
        <Loaded query={query}>
          {(loaded) => <VersionCards key={version} version={loaded} isOnly={versions.length === 1} />}
        </Loaded>
        <VersionsCard plugin={plugin} shown={version} />
      </div>
    </Page>
  )
}

export function PluginScreen(): ReactNode {
  const { tenant } = useTenant()
  const { name } = useParams<{ name: string }>()
  const query = useApi('GET /tenants/{tenant}/plugins/{name}', { tenant, name })
  return <LoadedScreen query={query}>{(plugin) => <PluginPage plugin={plugin} />}</LoadedScreen>
}
