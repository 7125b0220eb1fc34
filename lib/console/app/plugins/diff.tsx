import { type StructuredPatchHunk, structuredPatch } from 'diff'
import { type ReactNode, useMemo } from 'react'
import { useParams, useSearchParams } from 'wouter'
import type { Plugin } from '../../../api/schemas/plugins.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { Empty, Loaded } from '../ui/feedback.js'
import { type Option, SelectField } from '../ui/fields.js'
import { plural } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { clip } from './source.js'

/** The comparison runs in the admin's tab, and its time grows with the square of this. */
const MOST_CHANGES = 3000

function Hunk({ oldStart, newStart, lines }: StructuredPatchHunk): ReactNode {
  let [before, after] = [oldStart - 1, newStart - 1]
  const rows = lines
    .filter((line) => !line.startsWith('\\'))
    .map((line) => {
      const sign = line.charAt(0)
      if (sign !== '+') before++
      if (sign !== '-') after++
      const Text = sign === '+' ? 'ins' : sign === '-' ? 'del' : 'span'
      return (
        <div key={`${before} ${after}`} className="listing-line" data-tone={{ '+': 'good', '-': 'bad' }[sign]}>
          <span className="listing-number">
            {sign === '-' ? before : after} {sign}
          </span>
          <code>
            <Text>{clip(line.slice(1))}</Text>
          </code>
        </div>
      )
    })
  return <div className="listing">{rows}</div>
}

export function SourceChanges({ before, after }: { before: string; after: string }): ReactNode {
  const hunks = useMemo(() => {
    const options = { context: 3, stripTrailingCr: true, maxEditLength: MOST_CHANGES }
    return structuredPatch('', '', before, after, '', '', options)?.hunks
  }, [before, after])
  if (!hunks) {
    return (
      <Empty icon="code" title="Too different to compare here">
        Download both versions to compare them with a tool of your own.
      </Empty>
    )
  }
  const changed = (sign: string): number =>
    hunks.flatMap(({ lines }) => lines).filter((line) => line[0] === sign).length
  return (
    <>
      <p className="muted">
        {hunks.length
          ? `${plural(changed('+'), 'line')} added, ${changed('-')} removed.`
          : 'These two have the same lines.'}
      </p>
      {hunks.map((hunk) => (
        <Hunk key={hunk.newStart} {...hunk} />
      ))}
    </>
  )
}

function Comparison({ plugin: { name, latest, versions } }: { plugin: Plugin }): ReactNode {
  const { tenant, to: address } = useTenant()
  const [params, setParams] = useSearchParams()
  const numbers = versions.map(({ version }) => version)
  const to = Number(params.get('to')) || latest.version
  const from = Number(params.get('from')) || (numbers.find((version) => version < to) ?? latest.version)
  const route = 'GET /tenants/{tenant}/plugins/{name}/versions/{version}/source'
  const before = useApi(route, { tenant, name, version: from })
  const after = useApi(route, { tenant, name, version: to })
  const options = numbers.map((version): Option => [version, `Version ${version}`])
  const choose = (side: string, value: string): void =>
    setParams({ from: String(from), to: String(to), [side]: value }, { replace: true })
  return (
    <Page title="Compare versions" back={[address(`/plugins/${name}`), name]}>
      <Card>
        <div className="toolbar">
          <SelectField
            label="From"
            options={options}
            value={from}
            onChange={(event) => choose('from', event.target.value)}
          />
          <SelectField label="To" options={options} value={to} onChange={(event) => choose('to', event.target.value)} />
        </div>
        <Loaded query={before}>
          {(old) => <Loaded query={after}>{(next) => <SourceChanges before={old} after={next} />}</Loaded>}
        </Loaded>
      </Card>
    </Page>
  )
}

export function DiffScreen(): ReactNode {
  const { tenant } = useTenant()
  const { name } = useParams<{ name: string }>()
  const query = useApi('GET /tenants/{tenant}/plugins/{name}', { tenant, name })
  return <LoadedScreen query={query}>{(plugin) => <Comparison plugin={plugin} />}</LoadedScreen>
}
