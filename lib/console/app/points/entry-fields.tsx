import type { ReactNode } from 'react'
import type { Plugin, Version } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { useApi } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { useCapabilityWords } from '../plugins/capabilities.js'
import { SettingsFields } from '../settings/settings-fields.js'
import { Loaded, Notice } from '../ui/feedback.js'
import { CheckField, type Option, SelectField } from '../ui/fields.js'
import { dateTime } from '../ui/format.js'
import type { Entry } from './choices.js'

interface EntryProps {
  entry: Entry
  onChange(entry: Entry): void
}

type ManifestProps = EntryProps & Pick<Version, 'manifest'>

function Settings({ entry, manifest, onChange }: ManifestProps): ReactNode {
  if (!Object.keys(manifest.settings).length) return null
  return (
    <fieldset className="group stack">
      <legend>Settings</legend>
      <SettingsFields
        schemas={manifest.settings}
        values={entry.settings}
        secrets={entry.secrets}
        onChange={(settings) => onChange({ ...entry, settings })}
      />
    </fieldset>
  )
}

function Grants({ entry, manifest, onChange }: ManifestProps): ReactNode {
  const wordsFor = useCapabilityWords()
  function set(capability: string, isGranted: boolean): void {
    const others = entry.grant.filter((granted) => granted !== capability)
    onChange({ ...entry, grant: isGranted ? [...others, capability] : others })
  }
  if (!manifest.capabilities.length) return null
  return (
    <fieldset className="group stack">
      <legend>Capabilities</legend>
      <p className="muted">The plugin asks for these. It goes live only if you allow them all.</p>
      {manifest.capabilities.map((capability) => (
        <CheckField
          key={capability}
          label={wordsFor(capability).name}
          hint={wordsFor(capability).meaning}
          checked={entry.grant.includes(capability)}
          onChange={(event) => set(capability, event.target.checked)}
          required
        />
      ))}
    </fieldset>
  )
}

interface EntryFieldsProps extends EntryProps {
  point: Point
  versions: Plugin['versions']
  /** False for a preview, where nothing is granted. */
  grants: boolean
}

/** The version, settings and grants of one chosen plugin. */
export function EntryFields({ point, versions, grants, entry, onChange }: EntryFieldsProps): ReactNode {
  const { tenant } = useTenant()
  const { name, version } = entry
  const query = useApi(
    'GET /tenants/{tenant}/plugins/{name}/versions/{version}',
    { tenant, name, version },
    { fresh: true },
  )
  const options = versions.map(
    ({ version: number, createdAt }): Option => [number, `Version ${number} (${dateTime(createdAt)})`],
  )
  return (
    <>
      <SelectField
        label="Version"
        hint={
          grants &&
          version === 'latest' &&
          'Each new upload goes live at once, unless it asks for more than you allow here.'
        }
        options={[['latest', `Always the latest (now version ${versions[0]?.version})`], ...options]}
        value={version}
        onChange={(event) => onChange({ ...entry, version: Number(event.target.value) || 'latest' })}
      />
      <Loaded query={query}>
        {({ manifest, version: number }) =>
          Object.hasOwn(manifest.points, point.id) ? (
            <div key={number} className="stack">
              <Settings entry={entry} manifest={manifest} onChange={onChange} />
              {grants && <Grants entry={entry} manifest={manifest} onChange={onChange} />}
            </div>
          ) : (
            <Notice tone="warn">
              <p>
                Version {number} does not extend {point.id}. Choose another one.
              </p>
            </Notice>
          )
        }
      </Loaded>
    </>
  )
}
