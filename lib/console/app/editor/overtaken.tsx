import type { ReactNode } from 'react'
import type { Version } from '../../../api/schemas/plugins.js'
import { api } from '../data/api.js'
import { SourceChanges } from '../plugins/diff.js'
import { Button } from '../ui/button.js'
import { Dialog } from '../ui/dialog.js'
import { Form } from '../ui/form.js'
import { Time } from '../ui/format.js'

/** A version that is newer than the one being edited. */
export interface Newer {
  version: Version
  source: string
}

export async function readNewer(tenant: string, name: string): Promise<Newer> {
  const version = await api('GET /tenants/{tenant}/plugins/{name}/versions/{version}', {
    tenant,
    name,
    version: 'latest',
  })
  const exact = { tenant, name, version: version.version }
  return { version, source: await api('GET /tenants/{tenant}/plugins/{name}/versions/{version}/source', exact) }
}

interface OvertakenProps {
  newer: Newer
  /** The text that the editing began with. */
  base: string
  onSave(): Promise<unknown>
  onClose(): void
}

export function OvertakenDialog({ newer: { version, source }, base, onSave, onClose }: OvertakenProps): ReactNode {
  const cancel = (
    <Button data-cancel onClick={onClose}>
      Keep editing
    </Button>
  )
  return (
    <Dialog title={`Version ${version.version} is newer than what you edited`} onClose={onClose}>
      <Form submit="Save anyway" danger onSubmit={onSave} actions={cancel}>
        <p>
          {version.createdBy} uploaded it <Time at={version.createdAt} />. Nothing was saved yet. Your version would
          lack these changes, unless you have made them too:
        </p>
        <SourceChanges before={base} after={source} />
      </Form>
    </Dialog>
  )
}
