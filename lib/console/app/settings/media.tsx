import { type ReactNode, useLayoutEffect, useRef, useState } from 'react'
import { FONT_FAMILIES } from '../../../protocol/setting-formats.js'
import { useAll } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { type MediaKind, Thumbnail, UploadButton, useUpload } from '../media/files.js'
import { Button } from '../ui/button.js'
import { DialogButton } from '../ui/dialog.js'
import { ErrorNotice, Loaded } from '../ui/feedback.js'
import { type ControlProps, textOf } from './control.js'
import { settingWords } from './words.js'

function Choices({ kind, chosen }: { kind: MediaKind; chosen: string }): ReactNode {
  const { tenant } = useTenant()
  const query = useAll('GET /tenants/{tenant}/media', { tenant, query: { kind } })
  const families = kind === 'font' ? Object.entries(FONT_FAMILIES) : []
  return (
    <Loaded query={query}>
      {(files) => (
        <div className="media-grid">
          {[...files.map(({ url, filename }) => [url, filename]), ...families].map(([value = '', name]) => (
            <label key={value} className="media-card">
              <Thumbnail kind={kind} value={value} />
              <span>
                <input type="radio" name="file" value={value} defaultChecked={value === chosen} required /> {name}
              </span>
            </label>
          ))}
          {files.length + families.length === 0 && <p className="muted">No image has been uploaded yet.</p>}
        </div>
      )}
    </Loaded>
  )
}

/** An image or a font: a new upload, or one that the tenant has. */
export function MediaControl({ label, hint, schema, shown, required, onChange }: ControlProps): ReactNode {
  const kind = schema.format === 'font' ? 'font' : 'image'
  const chosen = textOf(shown)
  const [isMissed, setMissed] = useState(false)
  // Other settings may change while a file is on its way, and `onChange` carries their values.
  const latestOnChange = useRef(onChange)
  useLayoutEffect(() => {
    latestOnChange.current = onChange
  })
  const { upload, busy, refusals } = useUpload(({ url, contentType }) => {
    if (!contentType.startsWith(kind)) throw new Error(`Choose ${kind === 'font' ? 'a font' : 'an image'} here.`)
    latestOnChange.current(url)
  })
  const fault = !chosen && (required || schema.minLength) ? 'This is needed.' : ''
  return (
    <fieldset className="stack tight" onInvalid={() => setMissed(true)}>
      <legend>{label}</legend>
      <div className="media-setting">
        <Thumbnail kind={kind} value={chosen} />
        <div className="stack tight">
          <p className="small" aria-live="polite">
            {busy ? 'Uploading…' : chosen ? settingWords(schema, chosen) : `No ${kind}`}
          </p>
          <div className="row">
            <UploadButton
              kind={kind}
              about={label}
              fault={busy ? 'Wait for the upload to end.' : fault}
              onFiles={upload}
            />
            <DialogButton
              label="Choose"
              about={label}
              title={`Choose ${label}`}
              submit={`Use this ${kind}`}
              onSubmit={async (value) => value('file') && onChange(value('file'))}
            >
              <Choices kind={kind} chosen={chosen} />
            </DialogButton>
            {chosen && (
              <Button variant="quiet" onClick={() => onChange('')}>
                Remove<span className="unseen"> {label}</span>
              </Button>
            )}
          </div>
        </div>
      </div>
      {hint && <p className="muted small">{hint}</p>}
      {isMissed && fault && <p className="field-error">{fault}</p>}
      {refusals.map(({ title, error }) => (
        <ErrorNotice key={title} title={title} error={error} />
      ))}
    </fieldset>
  )
}
