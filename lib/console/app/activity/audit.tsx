import type { ReactNode } from 'react'
import type { AuditEntry } from '../../../api/schemas/tenants.js'
import { isObject } from '../../../common/json.js'
import { useTenant } from '../data/tenant.js'
import { Empty } from '../ui/feedback.js'
import { humanize, plainText, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import type { Column } from '../ui/table.js'
import { AUDIT_WORDS, gist } from './audit-words.js'

/**
 * Describes a changed setting, as in "Heading: Hello → Hi". The audit entry leaves out a value that is the default, and
 * both values when the setting is secret or long.
 */
function settingChange(changed: unknown): string {
  if (!isObject(changed)) return ''
  const { setting, from, to } = changed
  const name = humanize(String(setting))
  if (from === undefined && to === undefined) return `${name} changed`
  return `${name}: ${[from, to].map((value) => (value === undefined ? 'the default' : plainText(value))).join(' → ')}`
}

function Change({ action, subject, details }: AuditEntry): ReactNode {
  const { changed, reason } = details
  const notes = [...(Array.isArray(changed) ? changed.map(settingChange) : []), plainText(reason ?? '')].filter(Boolean)
  return (
    <details className="audit-entry">
      <summary>
        {AUDIT_WORDS[action] ?? humanize(action)} <strong>{subject}</strong>{' '}
        <span className="muted">{gist(details)}</span>
        {notes.length > 0 && <span className="audit-notes muted small">{notes.join('; ')}</span>}
      </summary>
      <pre className="json">{JSON.stringify({ action, ...details }, null, 2)}</pre>
    </details>
  )
}

const COLUMNS: Column<AuditEntry>[] = [
  { label: 'Change', cell: (entry) => <Change {...entry} /> },
  { label: 'Who', cell: ({ actor }) => actor },
  { label: 'When', kind: 'short', cell: ({ at }) => <Time at={at} exact /> },
]

const LIST = {
  label: 'Audit',
  search: 'Search by person or name',
  rowKey: ({ id }: AuditEntry) => id,
  empty: (
    <Empty icon="clock" title="No changes yet">
      Every upload, activation and invitation is recorded here.
    </Empty>
  ),
}

export function TenantAuditScreen(): ReactNode {
  const { tenant } = useTenant()
  return (
    <Page title="Audit" lead="Who changed what, and when. The newest change comes first.">
      <Card>
        <PagedTable {...LIST} route="GET /tenants/{tenant}/audit" input={{ tenant }} columns={COLUMNS} />
      </Card>
    </Page>
  )
}

export function PlatformAuditScreen(): ReactNode {
  const columns = COLUMNS.toSpliced(1, 0, { label: 'Tenant', cell: ({ tenant }) => tenant })
  return (
    <Page title="Audit" lead="Who changed what, and when, in all tenants. The newest change comes first.">
      <Card>
        <PagedTable {...LIST} route="GET /audit" input={{}} columns={columns} />
      </Card>
    </Page>
  )
}
