import { type ReactNode, useState } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import { isStandinError } from '../../../common/errors.js'
import { comparePlugins } from '../../../releases/compare.js'
import { api, change, useRead } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Changes, comparable } from '../points/changes.js'
import { KINDS } from '../points/kinds.js'
import { namesOf } from '../points/status.js'
import { Button } from '../ui/button.js'
import { Dialog } from '../ui/dialog.js'
import { Loaded, Notice } from '../ui/feedback.js'
import { Form, type Values } from '../ui/form.js'
import { type Entry, type Resolved, resolveEntries, toChoice, toCompared } from './choices.js'
import { Collisions, TIMINGS, type Timing, TimingFields } from './timing.js'
import type { Base } from './use-edits.js'

interface PublishProps {
  base: Base
  onClose(): void
  onPublished(): void
}

/**
 * The point and the versions that the admin has reviewed. The change is sent against these, and not against newer ones.
 */
interface Reviewed {
  point: Point
  resolved: Resolved[]
}

function PublishForm(props: PublishProps & Reviewed & { reread(): Promise<Reviewed> }): ReactNode {
  const { point, resolved, base, reread, onClose, onPublished } = props
  const { tenant } = useTenant()
  const [timing, setTiming] = useState<Timing>('now')
  const live = point.plugins.map(comparable)
  const theirs = comparePlugins(base.plugins.map(comparable), live)
  const newRollout = point.rollout?.startedAt !== base.rolloutStartedAt && point.rollout
  const isOvertaken = theirs.length > 0 || Boolean(newRollout)

  function release(value: Values): Promise<unknown> {
    const input = { tenant, point: point.id }
    const body = { plugins: resolved.map(toChoice), revision: point.revision }
    if (timing === 'now') return change('PUT /tenants/{tenant}/points/{point}', { ...input, body })
    if (timing === 'rollout') {
      const percent = Number(value('percent'))
      return change('PUT /tenants/{tenant}/points/{point}/rollout', { ...input, body: { ...body, percent } })
    }
    const at = new Date(value('at')).toISOString()
    return change('POST /tenants/{tenant}/points/{point}/schedules', { ...input, body: { ...body, at } })
  }

  async function submit(value: Values): Promise<void> {
    try {
      await release(value)
    } catch (error) {
      if (!isStandinError(error, 'conflict') || (await reread()).point.revision === point.revision) throw error
      throw new Error('The point changed just now, so nothing was published. Look at this again.')
    }
    onPublished()
  }

  const cancel = (
    <Button data-cancel onClick={onClose}>
      Keep editing
    </Button>
  )
  return (
    <Form
      submit={TIMINGS[timing].submit + (isOvertaken ? ' anyway' : '')}
      done={TIMINGS[timing].done}
      onSubmit={submit}
      actions={cancel}
    >
      {isOvertaken && (
        <Notice tone="warn" alert title="Someone changed this point while you were editing">
          {theirs.length > 0 && <Changes changes={theirs} none="" />}
          {newRollout && (
            <p>
              Rolling out to {newRollout.percent}%: {namesOf(point, newRollout.plugins)}.
            </p>
          )}
        </Notice>
      )}
      <section className="review stack tight" aria-label="What will change">
        <h3>What will change</h3>
        <Changes changes={comparePlugins(live, resolved.map(toCompared))} none="Nothing: this is what is live now." />
        {live.length > 0 && !resolved.length && <p>{KINDS[point.kind].original}.</p>}
      </section>
      <TimingFields timing={timing} onChange={setTiming} />
      <Collisions point={point} timing={timing} />
    </Form>
  )
}

export function PublishDialog({
  pointId,
  entries,
  ...props
}: PublishProps & { pointId: string; entries: Entry[] }): ReactNode {
  const { tenant } = useTenant()
  const [shown, setShown] = useState<Reviewed>()
  async function read(): Promise<Reviewed> {
    const [point, resolved] = await Promise.all([
      api('GET /tenants/{tenant}/points/{point}', { tenant, point: pointId }),
      resolveEntries(tenant, entries),
    ])
    return { point, resolved }
  }
  async function reread(): Promise<Reviewed> {
    const reviewed = await read()
    setShown(reviewed)
    return reviewed
  }
  const query = useRead(['publish'], read, { fresh: true, once: true })
  // What is read again in the background must not change what the admin is agreeing to.
  if (query.data && !shown) setShown(query.data)
  return (
    <Dialog title="Publish" onClose={props.onClose}>
      <Loaded query={query}>{(loaded) => <PublishForm {...props} {...(shown ?? loaded)} reread={reread} />}</Loaded>
    </Dialog>
  )
}
