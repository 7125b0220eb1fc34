import type { ReactNode } from 'react'
import type { Library } from '../../../api/schemas/plugins.js'
import { change, urlOf } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { DownloadButton } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { Empty } from '../ui/feedback.js'
import { TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { bytes, Time } from '../ui/format.js'
import { Card, Page } from '../ui/page.js'
import { PagedTable } from '../ui/paged.js'
import { type Column, Detailed } from '../ui/table.js'
import { CODE_TYPES } from './file-text.js'

function UploadLibrary(): ReactNode {
  const { tenant } = useTenant()
  function upload(value: Values, form: HTMLFormElement): Promise<unknown> {
    const file = new FormData(form).get('file') as File
    const query = { filename: file.name, name: value('name'), version: value('version') }
    return change('POST /tenants/{tenant}/libraries', { tenant, query, body: file })
  }
  return (
    <DialogButton
      label="Upload a library"
      icon="upload"
      variant="primary"
      title="Upload a library"
      submit="Upload"
      done="The library is saved."
      onSubmit={upload}
    >
      <TextField label="File" name="file" type="file" accept={CODE_TYPES.join()} required />
      <TextField
        label="Name"
        hint="Plugins import it by this name."
        name="name"
        placeholder="money"
        autoCapitalize="none"
        required
      />
      <TextField
        label="Version"
        hint="Three numbers. A version cannot be changed once it is uploaded."
        name="version"
        placeholder="1.0.0"
        required
      />
    </DialogButton>
  )
}

function Actions({ name, version }: Library): ReactNode {
  const { tenant, can } = useTenant()
  const input = { tenant, name, version }
  return (
    <>
      <DownloadButton
        variant="quiet"
        aria-label={`Download ${name} ${version}`}
        href={urlOf('GET /tenants/{tenant}/libraries/{name}/versions/{version}/source', input)}
      >
        Download
      </DownloadButton>
      {can('release') && (
        <DialogButton
          label="Delete"
          about={`${name} ${version}`}
          variant="quiet"
          title={`Delete ${name} ${version}?`}
          submit="Delete library"
          danger
          done="The library is deleted."
          onSubmit={() => change('DELETE /tenants/{tenant}/libraries/{name}/versions/{version}', input)}
        >
          <p>This cannot be undone. A version that something imports cannot be deleted.</p>
        </DialogButton>
      )}
    </>
  )
}

const COLUMNS: Column<Library>[] = [
  {
    label: 'Library',
    cell: (library) => (
      <Detailed detail={bytes(library.bytes)}>
        <strong>{library.name}</strong> {library.version}
      </Detailed>
    ),
  },
  { label: 'Import from', cell: ({ name, version }) => <code>{`'lib:${name}@^${version}'`}</code> },
  {
    label: 'Uploaded',
    cell: ({ createdAt, createdBy }) => (
      <Detailed detail={createdBy}>
        <Time at={createdAt} />
      </Detailed>
    ),
  },
  { label: 'Actions', kind: 'actions', cell: (library) => <Actions {...library} /> },
]

export function LibrariesScreen(): ReactNode {
  const { tenant } = useTenant()
  const empty = (
    <Empty icon="book" title="No libraries yet">
      You need one only when several plugins share code. Upload it once, and import it as <code>lib:name@^1.0.0</code>.
    </Empty>
  )
  return (
    <Page
      title="Libraries"
      lead="Code that your plugins share. A plugin's version keeps the library version that it was uploaded with."
      actions={<UploadLibrary />}
    >
      <Card>
        <PagedTable
          label="Libraries"
          route="GET /tenants/{tenant}/libraries"
          input={{ tenant }}
          search="Search libraries"
          columns={COLUMNS}
          rowKey={({ name, version }) => `${name}@${version}`}
          empty={empty}
        />
      </Card>
    </Page>
  )
}
