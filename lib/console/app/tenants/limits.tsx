import type { ReactNode } from 'react'
import type { TenantLimits as Current } from '../../../api/schemas/tenants.js'
import type { LimitName } from '../../../common/limits.js'
import { api, change, useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { DialogButton } from '../ui/dialog.js'
import { Badge, Loaded } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { bytes, count, humanize, milliseconds } from '../ui/format.js'
import { Card } from '../ui/page.js'
import { type Column, Table } from '../ui/table.js'

const WORDS: Partial<Record<LimitName, string>> = {
  fileBytes: 'Size of a plugin file',
  mediaFileBytes: 'Size of an image or a font',
  compileMs: 'Time to compile a file',
  initCpuMs: 'CPU time for a plugin to start',
  cpuMs: 'CPU time of a call',
  wallMs: 'Total time of a call',
  memoryBytes: 'Memory of a call',
  outputBytes: 'Size of the output',
  outputNodes: 'Elements in the output',
  outputDepth: 'Nesting of the output',
  bodyBytes: 'Size of a posted form',
  hostCalls: 'Calls to the host in one call',
  logLines: 'Log lines of a call',
  logLineBytes: 'Size of a log line',
  fetches: 'Fetches in one call',
  fetchMs: 'Time of a fetch',
  fetchBytes: 'Size of a fetched answer',
  documentBytes: 'Size of a stored document',
  eventBytes: 'Size of an event',
  eventDepth: 'Events that cause one another',
  eventAttempts: 'Attempts to deliver an event',
  queuedCalls: 'Calls waiting to run',
  uploadsPerHour: 'Uploads in an hour',
  changesPerDay: 'Changes in a day',
  versions: 'Stored versions',
  sourceBytes: 'Size of all versions',
  mediaFiles: 'Images and fonts',
  mediaBytes: 'Size of all images and fonts',
  liveBytes: 'Size of what is live',
  storageDocuments: 'Stored documents',
  storageBytes: 'Size of all documents',
  queuedEvents: 'Events waiting for delivery',
  storedLogs: 'Log lines kept',
}

function wordsFor(name: LimitName): string {
  return WORDS[name] ?? humanize(name)
}

function unitOf(name: LimitName): { label: string; show(value: number): string } {
  if (name.endsWith('Bytes')) return { label: 'Limit in bytes', show: bytes }
  return name.endsWith('Ms') ? { label: 'Limit in milliseconds', show: milliseconds } : { label: 'Limit', show: count }
}

function ChangeLimit({ name, limits }: { name: LimitName; limits: Current }): ReactNode {
  const { tenant } = useTenant()
  async function save(value: Values): Promise<void> {
    // The API replaces all limits at once, so start from what they are now.
    const { overrides } = await api('GET /tenants/{tenant}/limits', { tenant })
    const own = value('limit') ? Number(value('limit')) : undefined
    await change('PUT /tenants/{tenant}/limits', { tenant, body: { overrides: { ...overrides, [name]: own } } })
  }
  return (
    <DialogButton
      label="Change"
      about={name}
      variant="quiet"
      title={wordsFor(name)}
      submit="Save limit"
      done="The limit is saved."
      onSubmit={save}
    >
      <TextField
        label={unitOf(name).label}
        hint={`Leave it empty for the host's default, ${count(limits.defaults[name])}.`}
        name="limit"
        type="number"
        min={1}
        defaultValue={limits.overrides[name]}
      />
    </DialogButton>
  )
}

function LimitsTable({ limits }: { limits: Current }): ReactNode {
  const columns: Column<LimitName>[] = [
    { label: 'Limit', cell: wordsFor },
    { label: 'Name', kind: 'short', cell: (name) => <code className="muted">{name}</code> },
    {
      label: 'Value',
      kind: 'number',
      cell: (name) => (
        <>
          {name in limits.overrides && <Badge tone="info">Changed</Badge>} {unitOf(name).show(limits.effective[name])}
        </>
      ),
    },
  ]
  if (useTenant().can('platform')) {
    columns.push({ label: 'Actions', kind: 'actions', cell: (name) => <ChangeLimit name={name} limits={limits} /> })
  }
  return <Table label="Limits" columns={columns} rows={Object.keys(limits.effective) as LimitName[]} rowKey={String} />
}

export function TenantLimits(): ReactNode {
  const { tenant } = useTenant()
  return (
    <Card title="Limits" lead="How much this tenant's plugins may use. An error names the limit that was passed.">
      <Loaded query={useApi('GET /tenants/{tenant}/limits', { tenant })}>
        {(limits) => (
          <details>
            <summary>Show the limits ({Object.keys(limits.overrides).length} changed for this tenant)</summary>
            <LimitsTable limits={limits} />
          </details>
        )}
      </Loaded>
    </Card>
  )
}
