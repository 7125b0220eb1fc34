import type { ReactNode } from 'react'
import { Link, useParams } from 'wouter'
import type { Collection, StoredDocument } from '../../../api/schemas/activity.js'
import { pluginKey, splitKey } from '../../../common/plugin-key.js'
import { urlOf } from '../data/api.js'
import { labelOf } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { DownloadButton } from '../ui/button.js'
import { Empty } from '../ui/feedback.js'
import { bytes, count } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import type { Column } from '../ui/table.js'

const SHORT_DOCUMENT = 160

export function StorageScreen(): ReactNode {
  const { tenant, to } = useTenant()
  const columns: Column<Collection>[] = [
    {
      label: 'Collection',
      cell: ({ plugin: name, shared, collection }) => (
        <Link className="name-link" href={to(`/storage/${pluginKey({ name, shared })}/${collection}`)}>
          {collection}
        </Link>
      ),
    },
    { label: 'Plugin', cell: ({ plugin: name, shared }) => labelOf({ name, shared }) },
    { label: 'Documents', kind: 'number', cell: ({ documents }) => count(documents) },
    { label: 'Size', kind: 'number', cell: (collection) => bytes(collection.bytes) },
  ]
  const empty = (
    <Empty icon="database" title="Nothing is stored yet">
      What plugins with the storage capability save, such as reviews, shows up here.
    </Empty>
  )
  const actions = (
    <DownloadButton href={urlOf('GET /tenants/{tenant}/storage/export', { tenant })}>Export all</DownloadButton>
  )
  return (
    <Page
      title="Storage"
      lead="The data that your plugins keep. An export has one JSON document a line."
      actions={actions}
    >
      <Card>
        <PagedTable
          label="Collections"
          route="GET /tenants/{tenant}/storage"
          input={{ tenant }}
          columns={columns}
          rowKey={({ plugin, shared, collection }) => `${plugin}/${shared}/${collection}`}
          empty={empty}
        />
      </Card>
    </Page>
  )
}

function Content({ value }: StoredDocument): ReactNode {
  const text = JSON.stringify(value)
  if (text.length <= SHORT_DOCUMENT) return <code>{text}</code>
  return (
    <details>
      <summary>
        <code>{text.slice(0, SHORT_DOCUMENT)}…</code>
      </summary>
      <pre className="json">{JSON.stringify(value, null, 2)}</pre>
    </details>
  )
}

const DOCUMENT_COLUMNS: Column<StoredDocument>[] = [
  { label: 'Id', cell: ({ id }) => <strong>{id}</strong> },
  { label: 'Content', cell: (document) => <Content {...document} /> },
]

export function DocumentsScreen(): ReactNode {
  const { tenant, to } = useTenant()
  const { name, collection } = useParams<{ name: string; collection: string }>()
  const exportUrl = urlOf('GET /tenants/{tenant}/storage/export', { tenant, query: { plugin: name, collection } })
  const empty = (
    <Empty icon="database" title="No documents">
      The plugin keeps nothing in this collection.
    </Empty>
  )
  return (
    <Page
      title={collection}
      lead={`The documents that ${labelOf(splitKey(name))} keeps in this collection.`}
      back={[to('/storage'), 'Storage']}
      actions={<DownloadButton href={exportUrl}>Export</DownloadButton>}
    >
      <Card>
        <PagedTable
          label="Documents"
          route="GET /tenants/{tenant}/storage/{name}/{collection}"
          input={{ tenant, name, collection }}
          search="Search documents"
          columns={DOCUMENT_COLUMNS}
          rowKey={({ id }) => id}
          empty={empty}
        />
      </Card>
    </Page>
  )
}
