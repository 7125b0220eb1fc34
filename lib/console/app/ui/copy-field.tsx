import { type ReactNode, useRef, useState } from 'react'
import { Button } from './button.js'
import { TextField } from './fields.js'

export function CopyField({
  label,
  value,
  autoFocus,
}: {
  label: string
  value: string
  autoFocus?: boolean
}): ReactNode {
  const ref = useRef<HTMLInputElement>(null)
  const [copied, setCopied] = useState<string>()
  async function copy(): Promise<void> {
    ref.current?.select()
    try {
      await navigator.clipboard.writeText(value)
      setCopied(value)
    } catch {
      // The clipboard is closed to pages without HTTPS. The text is selected, for the user to copy.
    }
  }
  return (
    <div className="joined">
      <TextField
        ref={ref}
        label={label}
        value={value}
        readOnly
        autoFocus={autoFocus}
        onFocus={(event) => event.target.select()}
      />
      <Button icon={copied === value ? 'check' : 'copy'} aria-live="polite" onClick={copy}>
        {copied === value ? 'Copied' : 'Copy'}
      </Button>
    </div>
  )
}
