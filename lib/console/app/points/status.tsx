import type { ReactNode } from 'react'
import type { ActivePlugin, ChosenPlugin, Point } from '../../../api/schemas/points.js'
import { pluginKey } from '../../../common/plugin-key.js'
import { change } from '../data/api.js'
import { labelOf } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { OffNotice } from '../platform/off.js'
import { ActionButton, LinkButton } from '../ui/button.js'
import { Badge, Notice } from '../ui/feedback.js'
import { Time } from '../ui/format.js'
import { KINDS } from './kinds.js'

/** Each version that some visitor gets at this point, once. */
export function runningAt({ plugins, rollout }: Point): ActivePlugin[] {
  const all = [...plugins, ...(rollout?.plugins ?? [])]
  return [...new Map(all.map((plugin) => [`${pluginKey(plugin)} ${plugin.version}`, plugin])).values()]
}

/** "banner v2, notice v1", or the words for the original. */
export function namesOf({ kind }: Point, plugins: ChosenPlugin[]): string {
  return plugins.map((plugin) => `${labelOf(plugin)} v${plugin.version}`).join(', ') || KINDS[kind].original
}

/** The state of the plugin that is worst off. */
export function HealthBadge({ plugins }: { plugins: ActivePlugin[] }): ReactNode {
  const states = plugins.map(({ health, off }) => (off ? 'off' : health.state))
  if (states.includes('suspended')) return <Badge tone="bad">Suspended</Badge>
  if (states.includes('failing')) return <Badge tone="warn">Failing</Badge>
  if (states.includes('off')) return <Badge tone="warn">Switched off</Badge>
  return states.length > 0 && <Badge tone="good">Healthy</Badge>
}

/** A notice for each switch that holds the point or one of its plugins. */
export function OffNotices({ point }: { point: Point }): ReactNode {
  const { tenant } = useTenant()
  const all = [point, ...runningAt(point)].flatMap(({ off }) => off ?? [])
  const switches = new Map(all.map((off) => [`${off.kind} ${off.name}`, off]))
  return [...switches].map(([key, off]) => <OffNotice key={key} off={off} tenant={tenant} />)
}

function whileSuspended({ kind, onFailure }: Point): string {
  if (kind === 'page') return 'Visitors get the original page meanwhile.'
  if (kind === 'event') return 'Its events are kept meanwhile.'
  return onFailure === 'block' ? 'All that this rule checks is refused meanwhile.' : 'It is left out meanwhile.'
}

export function HealthNotice({ point, plugin }: { point: Point; plugin: ActivePlugin }): ReactNode {
  const { tenant, can, to } = useTenant()
  const { name, version, health } = plugin
  if (health.state === 'healthy') return null
  const logs = <LinkButton href={to('/logs', { plugin: pluginKey(plugin), version })}>See the errors</LinkButton>
  if (health.state === 'failing') {
    return (
      <Notice tone="warn" title={`${name} v${version} is failing at ${point.id}`} actions={logs}>
        <p>If it keeps failing for many visitors, it is suspended.</p>
      </Notice>
    )
  }
  const resume = can('release') && (
    <ActionButton
      done={`${name} is resumed.`}
      action={() =>
        change(`POST /tenants/{tenant}/${plugin.shared ? 'shared/' : ''}plugins/{name}/versions/{version}/resume`, {
          tenant,
          name,
          version,
        })
      }
    >
      Resume now
    </ActionButton>
  )
  return (
    <Notice
      tone="bad"
      title={`${name} v${version} is suspended at ${point.id}`}
      actions={
        <>
          {logs}
          {resume}
        </>
      }
    >
      <p>
        It kept failing. {whileSuspended(point)}{' '}
        {health.retryAt && Date.parse(health.retryAt) > Date.now() ? (
          <>
            It is tried again <Time at={health.retryAt} />.
          </>
        ) : (
          'It is tried again at the next request.'
        )}
      </p>
      {health.reason && <pre>{health.reason}</pre>}
    </Notice>
  )
}
