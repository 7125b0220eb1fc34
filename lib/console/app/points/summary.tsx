import type { ReactNode } from 'react'
import { Link } from 'wouter'
import type { ActivePlugin, ChosenPlugin, Point } from '../../../api/schemas/points.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { pluginPath, useVersion } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { CapabilityList } from '../plugins/capabilities.js'
import { settingLabel, settingWords } from '../settings/words.js'
import { SharedNews } from '../shared/news.js'
import { Badge } from '../ui/feedback.js'
import { Facts } from '../ui/page.js'
import { KINDS } from './kinds.js'
import { ReuseNote } from './reuse.js'
import { HealthBadge } from './status.js'

function PluginSummary({ point, plugin }: { point: Point; plugin: ChosenPlugin | ActivePlugin }): ReactNode {
  const { to } = useTenant()
  const { name, version, followsLatest, settings, secrets, grant } = plugin
  const manifest = useVersion(plugin, version).data?.manifest
  const facts = Object.entries(manifest?.settings ?? {}).map(([setting, schema]) => {
    const secret = secrets.includes(setting) ? 'Set, and kept secret' : 'Not set'
    return [
      settingLabel(setting, schema),
      schema.secret ? secret : settingWords(schema, settings[setting] ?? schema.default),
    ]
  })
  const granted = grant.length > 0 && <CapabilityList capabilities={grant} />
  return (
    <li className="stack tight">
      <div className="row">
        <Link className="name-link" href={to(pluginPath(plugin), { version })}>
          {name} v{version}
        </Link>
        {plugin.shared && <Badge>Shared</Badge>}
        {followsLatest && <Badge>Follows the latest</Badge>}
        {'health' in plugin && <HealthBadge plugins={[plugin]} />}
      </div>
      {manifest?.description && <p className="muted">{manifest.description}</p>}
      <Facts facts={{ ...Object.fromEntries(facts), 'Allowed to': granted }} />
      {'health' in plugin && (point.kind === 'page' || point.kind === 'slot') && (
        <ReuseNote point={point} plugin={plugin} />
      )}
      {plugin.shared && 'health' in plugin && <SharedNews plugin={plugin} />}
    </li>
  )
}

/** The plugins of an activation, with their settings and what they were granted. */
export function Summary({ point, plugins }: { point: Point; plugins: ChosenPlugin[] }): ReactNode {
  if (!plugins.length) return <p>{KINDS[point.kind].original}.</p>
  return (
    <ol className="divided">
      {plugins.map((plugin) => (
        <PluginSummary key={pluginKey(plugin)} point={point} plugin={plugin} />
      ))}
    </ol>
  )
}
