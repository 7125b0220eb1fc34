import { type ReactNode, useState } from 'react'
import { useLocation, useParams, useSearchParams } from 'wouter'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { isStandinError } from '../../../common/errors.js'
import { api, change, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { LoadedScreen } from '../shell/dead-ends.js'
import { ActionButton, LinkButton } from '../ui/button.js'
import { Notice } from '../ui/feedback.js'
import { Form, type Values } from '../ui/form.js'
import { Card, Page } from '../ui/page.js'
import { firstEntries, toChoices } from './choices.js'
import { Entries } from './entries.js'
import { createPreview, SideBySide } from './side-by-side.js'
import { namesOf } from './status.js'
import { Summary } from './summary.js'
import { TIMINGS, type Timing, TimingFields } from './timing.js'

function Conflict({ point }: { point: Point }): ReactNode {
  return (
    <Notice tone="warn" title="This is live now">
      <Summary point={point} plugins={point.plugins} />
      {point.rollout && (
        <p>
          Rolling out to {point.rollout.percent}%: {namesOf(point, point.rollout.plugins)}.
        </p>
      )}
    </Notice>
  )
}

function ChangeForm({ point }: { point: Point }): ReactNode {
  const { tenant, to } = useTenant()
  const [params] = useSearchParams()
  const [, navigate] = useLocation()
  const [entries, setEntries] = useState(() => firstEntries(point, params))
  const [timing, setTiming] = useState<Timing>('now')
  const [preview, setPreview] = useState<PreviewLink>()
  // `point` is read again in the background. A change builds only on a state that the admin has been shown.
  const [base, setBase] = useState({ point, isConflict: false })
  const back = to(`/points/${point.id}`)

  async function release(value: Values): Promise<unknown> {
    const input = { tenant, point: point.id }
    const body = { plugins: await toChoices(tenant, entries), revision: base.point.revision }
    if (timing === 'now') return change('PUT /tenants/{tenant}/points/{point}', { ...input, body })
    if (timing === 'rollout') {
      return change('PUT /tenants/{tenant}/points/{point}/rollout', {
        ...input,
        body: { ...body, percent: Number(value('percent')) },
      })
    }
    const at = new Date(value('at')).toISOString()
    return change('POST /tenants/{tenant}/points/{point}/schedules', { ...input, body: { ...body, at } })
  }

  async function submit(value: Values): Promise<void> {
    try {
      await release(value)
    } catch (error) {
      if (!isStandinError(error, 'conflict')) throw error
      const current = await api('GET /tenants/{tenant}/points/{point}', { tenant, point: point.id })
      if (current.revision === base.point.revision) throw error
      setBase({ point: current, isConflict: true })
      throw new Error(
        'Someone changed this point while you were editing, so nothing was saved. Your choices are still here: go ahead with them, or cancel to keep what is live now.',
      )
    }
    navigate(back)
  }

  const actions = (
    <>
      {point.kind !== 'event' && (
        <ActionButton icon="eye" action={async () => setPreview(await createPreview(tenant, point, entries))}>
          Preview first
        </ActionButton>
      )}
      <LinkButton variant="quiet" href={back}>
        Cancel
      </LinkButton>
    </>
  )
  return (
    <Page title={`Change ${point.id}`} lead={`Live now: ${namesOf(point, point.plugins)}.`} back={[back, point.id]}>
      <div className="narrow">
        <Form
          submit={TIMINGS[timing].submit + (base.isConflict ? ' anyway' : '')}
          done={TIMINGS[timing].done}
          onSubmit={submit}
          actions={actions}
        >
          <Card title={point.kind === 'page' ? 'What visitors get' : 'Plugins'}>
            <Entries point={point} entries={entries} onChange={setEntries} grants />
          </Card>
          <Card title="When">
            <TimingFields point={point} timing={timing} onChange={setTiming} />
          </Card>
          {base.isConflict && <Conflict point={base.point} />}
        </Form>
      </div>
      {preview && <SideBySide link={preview} reveal />}
    </Page>
  )
}

export function ChangeScreen(): ReactNode {
  const { tenant } = useTenant()
  const { point } = useParams<{ point: string }>()
  const query = useApi('GET /tenants/{tenant}/points/{point}', { tenant, point }, { fresh: true })
  return <LoadedScreen query={query}>{(loaded) => <ChangeForm point={loaded} />}</LoadedScreen>
}
