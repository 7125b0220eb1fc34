import type { ReactNode } from 'react'
import type { FailedDelivery } from '../../../api/schemas/activity.js'
import { change, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { ActionButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Empty } from '../ui/feedback.js'
import { plural, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { type Column, Detailed } from '../ui/table.js'
import { LostEventsNotice } from './lost-events.js'

function Actions({ id, point, plugin }: FailedDelivery): ReactNode {
  const { tenant } = useTenant()
  const about = `${point} for ${plugin}`
  return (
    <>
      <ActionButton
        variant="quiet"
        aria-label={`Replay ${about}`}
        done="The event is queued again."
        action={() => change('POST /tenants/{tenant}/failed-deliveries/{id}/replay', { tenant, id })}
      >
        Replay
      </ActionButton>
      <DialogButton
        label="Discard"
        about={about}
        variant="quiet"
        title="Discard this event?"
        submit="Discard event"
        danger
        done="The event is discarded."
        onSubmit={() => change('DELETE /tenants/{tenant}/failed-deliveries/{id}', { tenant, id })}
      >
        <p>{plugin} will never get it. This cannot be undone.</p>
      </DialogButton>
    </>
  )
}

const COLUMNS: Column<FailedDelivery>[] = [
  {
    label: 'Event',
    cell: ({ point, plugin }) => (
      <Detailed detail={`for ${plugin}`}>
        <strong>{point}</strong>
      </Detailed>
    ),
  },
  {
    label: 'Last error',
    cell: ({ error, eventId, data }) => (
      <>
        <p>{error}</p>
        <details className="small">
          <summary>The event's data</summary>
          <pre className="json">{JSON.stringify({ id: eventId, data }, null, 2)}</pre>
        </details>
      </>
    ),
  },
  {
    label: 'Emitted',
    kind: 'short',
    cell: ({ createdAt, attempts }) => (
      <Detailed detail={plural(attempts, 'attempt')}>
        <Time at={createdAt} />
      </Detailed>
    ),
  },
  { label: 'Actions', kind: 'actions', cell: (delivery) => <Actions {...delivery} /> },
]

export function FailedEventsScreen(): ReactNode {
  const { tenant } = useTenant()
  const { data: failed } = useApi(
    'GET /tenants/{tenant}/failed-deliveries',
    { tenant, query: { limit: 1 } },
    { live: true },
  )
  const replayAll = (
    <DialogButton
      label="Replay all"
      icon="undo"
      title="Replay all failed events?"
      submit="Replay all"
      done="The events are queued again."
      onSubmit={() => change('POST /tenants/{tenant}/failed-deliveries/replay', { tenant })}
    >
      <p>Each is delivered again, to the version of its plugin that is live now.</p>
    </DialogButton>
  )
  const empty = (
    <Empty icon="check" title="No failed events">
      Every stored event has been delivered, or is still being tried.
    </Empty>
  )
  return (
    <Page
      title="Failed events"
      actions={failed?.items[0] && replayAll}
      lead="Events that a plugin could not handle after several attempts. Fix the plugin, then replay them."
    >
      <LostEventsNotice />
      <Card>
        <PagedTable
          label="Failed events"
          route="GET /tenants/{tenant}/failed-deliveries"
          input={{ tenant }}
          live
          columns={COLUMNS}
          rowKey={({ id }) => id}
          empty={empty}
        />
      </Card>
    </Page>
  )
}
