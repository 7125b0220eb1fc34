import { type ReactNode, useId, useState } from 'react'
import type { PreviewLink } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { useAll } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Button, SiteButton } from '../ui/button.js'
import { CopyField } from '../ui/copy-field.js'
import { Dialog, DialogButton } from '../ui/dialog.js'
import { type Option, SelectField, TextField } from '../ui/fields.js'
import { Form, type Values } from '../ui/form.js'
import { Time } from '../ui/format.js'
import { hasSample, type Sharing, type ViewState } from './view.js'

const DURATIONS: Option[] = [
  [60, '1 hour'],
  [24 * 60, '1 day'],
  [7 * 24 * 60, '7 days'],
]

interface SegmentsProps<Value> {
  label: string
  options: [Value, string][]
  value: Value
  onChange(value: Value): void
}

function Segments<Value extends string>({ label, options, value, onChange }: SegmentsProps<Value>): ReactNode {
  const name = useId()
  return (
    <fieldset className="segments" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </fieldset>
  )
}

function PagePicker({ path, onChange }: { path: string; onChange(path: string): void }): ReactNode {
  const { tenant } = useTenant()
  const { data: points = [] } = useAll('GET /tenants/{tenant}/points', { tenant })
  const [isAsking, setAsking] = useState(false)
  const paths = new Set([...points.flatMap(({ samplePath }) => samplePath ?? []), path])
  const titleOf = (each: string): string | undefined => points.find(({ samplePath }) => samplePath === each)?.title
  async function submit(value: Values): Promise<void> {
    onChange(value('path').trim())
    setAsking(false)
  }
  return (
    <>
      <select
        className="input"
        aria-label="Page to show"
        value={path}
        onChange={({ target }) => (target.value ? onChange(target.value) : setAsking(true))}
      >
        {[...paths].map((each) => (
          <option key={each} value={each}>
            {titleOf(each) ? `${titleOf(each)} (${each})` : each}
          </option>
        ))}
        <option value="">Another page…</option>
      </select>
      {isAsking && (
        <Dialog title="Show another page" onClose={() => setAsking(false)}>
          <Form submit="Show it" onSubmit={submit} actions={<Button onClick={() => setAsking(false)}>Cancel</Button>}>
            <TextField
              label="Path"
              hint="Such as /products/2."
              name="path"
              pattern="\s*/\S*\s*"
              defaultValue={path}
              required
            />
          </Form>
        </Dialog>
      )}
    </>
  )
}

export interface ShareProps {
  share(sharing: Sharing): Promise<PreviewLink>
  /** Set for a draft, whose link has a lifetime that the admin cannot choose. */
  hasFixedLifetime?: boolean
}

export function ShareButton({ share, hasFixedLifetime, data, path }: ShareProps & Omit<Sharing, 'minutes'>): ReactNode {
  async function make(value: Values): Promise<ReactNode> {
    const { url, expiresAt } = await share({ data, path, minutes: Number(value('minutes')) })
    return (
      <>
        <CopyField label="Preview link" value={url} />
        <p className="muted small">
          It expires <Time at={expiresAt} />. What the plugin stores goes to a scratch copy.
        </p>
        <SiteButton href={url}>Open in a new tab</SiteButton>
      </>
    )
  }
  return (
    <DialogButton label="Get a link" title="A link to this preview" submit="Make the link" onSubmit={make} showsOutcome>
      <p>
        Whoever has the link sees this on the real site, on {data} data, and nobody else does. With it you can also sign
        in and send forms.
      </p>
      {!hasFixedLifetime && <SelectField label="The link works for" name="minutes" options={DURATIONS} />}
    </DialogButton>
  )
}

interface ToolbarProps extends ShareProps {
  points: Point[]
  viewState: ViewState
  /** The page that is shown. */
  path: string
}

export function Toolbar({ points, viewState: [view, change], path, ...sharing }: ToolbarProps): ReactNode {
  return (
    <div className="preview-bar row">
      <PagePicker path={path} onChange={(chosen) => change({ path: chosen })} />
      <Segments
        label="Width"
        options={[
          ['desktop', 'Desktop'],
          ['phone', 'Phone'],
        ]}
        value={view.width}
        onChange={(width) => change({ width })}
      />
      {points.some(hasSample) && (
        <Segments
          label="Data"
          options={[
            ['sample', 'Sample data'],
            ['live', 'Live data'],
          ]}
          value={view.data}
          onChange={(data) => change({ data })}
        />
      )}
      <Button onClick={() => change({ reloads: view.reloads + 1 })}>Refresh</Button>
      <ShareButton {...sharing} data={view.data} path={view.path} />
    </div>
  )
}
