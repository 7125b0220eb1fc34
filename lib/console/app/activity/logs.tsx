import { type ReactNode, useState } from 'react'
import { Link } from 'wouter'
import type { LogEntry } from '../../../api/schemas/activity.js'
import { labelOf, pluginPath } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { Badge, Empty, type Tone } from '../ui/feedback.js'
import { type Option, SelectField } from '../ui/fields.js'
import { humanize, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { Paged } from '../ui/paged.js'
import { PluginFilters, useFilters } from './filters.js'

type Level = LogEntry['level']

const TONES: Record<Level, Tone> = { debug: 'neutral', info: 'info', warn: 'warn', error: 'bad' }

const LEVELS: Option[] = [
  ['debug', 'Everything'],
  ['info', 'Info and above'],
  ['warn', 'Warnings and errors'],
  ['error', 'Errors only'],
]

function Entry({ at, level, message, plugin: name, shared, version, point, side, code, line }: LogEntry): ReactNode {
  const { to } = useTenant()
  const place = `${labelOf({ name, shared })} ${version ? `v${version}` : 'draft'}${line ? `, line ${line}` : ''}`
  return (
    <li className="log-entry">
      <Badge tone={TONES[level]}>{humanize(level)}</Badge>
      <pre>{message}</pre>
      <p className="dotted muted small">
        <Time at={at} exact />
        <span>
          {version ? (
            <Link href={to(pluginPath({ name, shared }), { version, ...(line && { line }) })}>{place}</Link>
          ) : (
            place
          )}
        </span>
        <span>{side === 'stable' ? point : `${point} (${side})`}</span>
        {code && <span>{code}</span>}
      </p>
    </li>
  )
}

export function LogsScreen(): ReactNode {
  const { tenant } = useTenant()
  const [level, setLevel] = useState<Level>('debug')
  const query = { ...useFilters(), level }
  const filters = (
    <>
      <SelectField
        label="Level"
        value={level}
        options={LEVELS}
        onChange={(event) => setLevel(event.target.value as Level)}
      />
      <PluginFilters />
    </>
  )
  const empty = (
    <Empty icon="list" title="Nothing is logged">
      A plugin's errors show up here within seconds, and so does what it writes with log() or console.log().
    </Empty>
  )
  return (
    <Page
      title="Logs"
      lead="What your plugins wrote and where they failed, newest first. Visitors never see any of this."
    >
      <Card>
        <Paged
          route="GET /tenants/{tenant}/logs"
          input={{ tenant, query }}
          search="Search logs"
          filters={filters}
          empty={empty}
          pageSize={50}
          live
        >
          {(entries) => (
            <ol className="divided" aria-label="Log entries">
              {entries.map((entry) => (
                <Entry key={entry.id} {...entry} />
              ))}
            </ol>
          )}
        </Paged>
      </Card>
    </Page>
  )
}
