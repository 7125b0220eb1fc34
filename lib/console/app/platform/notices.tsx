import type { ReactNode } from 'react'
import type { UnsentNotice } from '../../../api/schemas/notices.js'
import { change, useApi } from '../data/api.js'
import { ActionButton } from '../ui/button.js'
import { Badge, Empty, Loaded } from '../ui/feedback.js'
import { plural, Time } from '../ui/format.js'
import { Card, Facts, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { type Column, Detailed } from '../ui/table.js'

const CHANNELS = { hook: 'Hook', webhook: 'Webhook' }

const COLUMNS: Column<UnsentNotice>[] = [
  { label: 'Notice', cell: ({ type, tenant }) => <Detailed detail={tenant}>{type}</Detailed> },
  { label: 'Channel', kind: 'short', cell: ({ channel }) => CHANNELS[channel] },
  {
    label: 'Last failure',
    cell: ({ error, attempts }) => error && <Detailed detail={plural(attempts, 'attempt')}>{error}</Detailed>,
  },
  {
    label: 'Next attempt',
    kind: 'short',
    cell({ dueAt, error }) {
      if (!dueAt) return <Badge tone="bad">Given up</Badge>
      return error && Date.parse(dueAt) > Date.now() + 5000 ? <Time at={dueAt} /> : 'Now'
    },
  },
]

function Channel({ isSetUp, children }: { isSetUp: boolean; children: ReactNode }): ReactNode {
  return (
    <div className="row">
      {isSetUp ? <Badge tone="good">Set up</Badge> : <Badge>Not set up</Badge>}
      <span className="muted">{children}</span>
    </div>
  )
}

export function NoticesScreen(): ReactNode {
  const empty = (
    <Empty icon="check" title="Nothing is waiting">
      A notice stays here until the host has taken it.
    </Empty>
  )
  const test = (
    <ActionButton action={() => change('POST /notices/test')} done="A test is on its way.">
      Send a test
    </ActionButton>
  )
  const retry = (
    <ActionButton action={() => change('POST /notices/retry')} done="They are being sent again.">
      Try again now
    </ActionButton>
  )
  return (
    <Page
      title="Notices"
      lead="The host is told of suspensions, stopped rollouts, versions that wait for approval and invitations, so that it can send its own mail."
    >
      <Loaded query={useApi('GET /notices', { query: { limit: 1 } }, { live: true })}>
        {({ channels, items }) => (
          <>
            <Card title="Channels" actions={channels.length > 0 && test}>
              <Facts
                facts={{
                  Hook: (
                    <Channel isSetUp={channels.includes('hook')}>
                      <code>onNotice</code> in the host's configuration
                    </Channel>
                  ),
                  Webhook: (
                    <Channel isSetUp={channels.includes('webhook')}>
                      <code>STANDIN_WEBHOOK_URL</code> and <code>STANDIN_WEBHOOK_SECRET</code>
                    </Channel>
                  ),
                }}
              />
            </Card>
            <Card title="Not yet sent" actions={items.length > 0 && retry}>
              <PagedTable
                label="Not yet sent"
                route="GET /notices"
                input={{}}
                columns={COLUMNS}
                rowKey={({ id, channel }) => `${id} ${channel}`}
                empty={empty}
                live
              />
            </Card>
          </>
        )}
      </Loaded>
    </Page>
  )
}
