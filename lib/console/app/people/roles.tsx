import type { ReactNode } from 'react'
import { ROLES, type Role } from '../../../auth/permissions.js'
import { CheckField } from '../ui/fields.js'

export const ROLE_NAMES: Record<Role, string> = { admin: 'Admin', developer: 'Developer' }

const ROLE_HINTS: Record<Role, string> = {
  admin: 'Chooses what is live, grants capabilities and invites people.',
  developer: 'Uploads and previews plugins, and reads their logs. Cannot activate them.',
}

export function RoleField({ current }: { current: Role }): ReactNode {
  return (
    <fieldset className="stack tight">
      <legend>Role</legend>
      {ROLES.map((role) => (
        <CheckField
          key={role}
          type="radio"
          name="role"
          value={role}
          label={ROLE_NAMES[role]}
          hint={ROLE_HINTS[role]}
          defaultChecked={role === current}
        />
      ))}
    </fieldset>
  )
}
