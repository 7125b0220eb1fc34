import { type ReactNode, useState } from 'react'
import { useLocation } from 'wouter'
import { isStandinError, messageOf } from '../../../common/errors.js'
import { api, useAll } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { KINDS } from '../points/kinds.js'
import type { ButtonLook } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { SelectField, TextField } from '../ui/fields.js'
import type { Values } from '../ui/form.js'
import { slugify } from '../ui/format.js'

function Fields({ point }: { point: string | undefined }): ReactNode {
  const { tenant } = useTenant()
  const [chosen, setChosen] = useState(point)
  const [name, setName] = useState<string>()
  const query = useAll('GET /tenants/{tenant}/points', { tenant })
  const points = query.data ?? []
  const current = points.find(({ id }) => id === chosen) ?? points[0]
  // The point that the dialog was opened from can be submitted before the list has come.
  const id = current?.id ?? point
  const options = points.map(({ id, kind }): [string, string] => [id, `${id} (${KINDS[kind].one.toLowerCase()})`])
  return (
    <>
      <SelectField
        label="Point"
        hint={current?.description ?? (query.error && messageOf(query.error))}
        name="point"
        options={id && !current ? [[id, id]] : options}
        value={id ?? ''}
        onChange={(event) => setChosen(event.target.value)}
        required
      />
      <TextField
        label="Name"
        hint="Lower-case letters, digits and hyphens."
        name="name"
        value={name ?? slugify(`my ${id ?? 'plugin'}`)}
        onChange={(event) => setName(event.target.value)}
        autoCapitalize="none"
        required
      />
    </>
  )
}

async function exists(tenant: string, name: string): Promise<boolean> {
  try {
    await api('GET /tenants/{tenant}/plugins/{name}', { tenant, name })
    return true
  } catch (error) {
    if (isStandinError(error, 'not-found')) return false
    throw error
  }
}

export function NewPluginButton({ point, variant }: { point?: string } & ButtonLook): ReactNode {
  const { tenant, to } = useTenant()
  const [, navigate] = useLocation()
  async function open(value: Values): Promise<void> {
    const name = slugify(value('name')) || 'my-plugin'
    if (await exists(tenant, name)) throw new Error(`You already have a plugin named ${name}. Choose another name.`)
    navigate(to('/editor', { point: value('point'), name }))
  }
  return (
    <DialogButton
      label="Write a plugin"
      icon="plus"
      variant={variant}
      title="Write a plugin"
      submit="Open the editor"
      onSubmit={open}
    >
      <Fields point={point} />
    </DialogButton>
  )
}
