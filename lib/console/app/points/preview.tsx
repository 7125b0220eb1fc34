import { type ReactNode, useState } from 'react'
import { useParams, useSearchParams } from 'wouter'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { useApi, useRead } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { LinkButton } from '../ui/button.js'
import { ErrorNotice, Loading } from '../ui/feedback.js'
import { type Option, SelectField, TextField } from '../ui/fields.js'
import { Form, type Values } from '../ui/form.js'
import { Page } from '../ui/page.js'
import { firstEntries } from './choices.js'
import { Entries } from './entries.js'
import { createPreview, SideBySide } from './side-by-side.js'

const DURATIONS: Option[] = [
  [60, '1 hour'],
  [24 * 60, '1 day'],
  [7 * 24 * 60, '7 days'],
]

function Preview({ point }: { point: Point }): ReactNode {
  const { tenant, can, to } = useTenant()
  const [params] = useSearchParams()
  const [entries, setEntries] = useState(() => firstEntries(point, params))
  const first = useRead(['preview'], () => createPreview(tenant, point, entries), { fresh: true, once: true })
  const [updated, setUpdated] = useState<PreviewLink>()

  async function update(value: Values): Promise<void> {
    const options = { path: value('path').trim() || undefined, minutes: Number(value('minutes')) }
    setUpdated(await createPreview(tenant, point, entries, options))
  }

  const link = updated ?? first.data
  const error = link ? undefined : first.error
  const subject = point.kind === 'page' ? entries[0] : entries.find(({ name }) => name === params.get('plugin'))
  const actions = can('release') && subject && (
    <LinkButton
      variant="primary"
      href={to(`/points/${point.id}/change`, { plugin: subject.name, version: subject.version })}
    >
      Activate
    </LinkButton>
  )
  const names = entries.map(({ name, version }) => (version === 'latest' ? name : `${name} v${version}`)).join(', ')
  return (
    <Page
      title={`Preview ${point.id}`}
      lead={`${names || 'The original'} on your real site. Nothing changes for visitors.`}
      back={[to(`/points/${point.id}`), point.id]}
      actions={actions}
    >
      {error !== undefined && <ErrorNotice title="The preview could not be made" error={error} />}
      <details className="card" open={error !== undefined || undefined}>
        <summary>Change the version, the settings or the page</summary>
        <div className="narrow">
          <Form submit="Update the preview" onSubmit={update}>
            <Entries point={point} entries={entries} onChange={setEntries} grants={false} />
            <TextField
              label="Page to show"
              hint="A path on your site."
              name="path"
              placeholder={point.samplePath ?? '/'}
            />
            <SelectField label="The link works for" name="minutes" options={DURATIONS} />
          </Form>
        </div>
      </details>
      {link ? <SideBySide link={link} /> : error === undefined && <Loading />}
    </Page>
  )
}

export function PreviewScreen(): ReactNode {
  const { tenant } = useTenant()
  const { point } = useParams<{ point: string }>()
  const query = useApi('GET /tenants/{tenant}/points/{point}', { tenant, point }, { fresh: true })
  return <LoadedScreen query={query}>{(loaded) => <Preview point={loaded} />}</LoadedScreen>
}
