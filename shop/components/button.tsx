'use client'

import type { ReactNode } from 'react'
import { useFormStatus } from 'react-dom'

export function Button({ label, quiet }: { label: string; quiet?: boolean }): ReactNode {
  return (
    <button type="submit" className={quiet ? 'button quiet' : 'button'} disabled={useFormStatus().pending}>
      {label}
    </button>
  )
}
