import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import type { OfferedVersion } from '../../../api/schemas/shared.js'
import { useVersion } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { useCapabilityWords } from '../plugins/capabilities.js'
import { SettingsFields } from '../settings/settings-fields.js'
import { Loaded, Notice } from '../ui/feedback.js'
import { CheckField, type Option, SelectField } from '../ui/fields.js'
import { dateTime } from '../ui/format.js'
import { type Entry, withValues } from './choices.js'

interface EntryProps {
  entry: Entry
  onChange(entry: Entry): void
}

type VersionProps = EntryProps & { version: OfferedVersion }

function Settings({ entry, version, onChange }: VersionProps): ReactNode {
  if (!Object.keys(version.manifest.settings).length) return null
  return (
    <fieldset className="group stack">
      <legend>Settings</legend>
      <SettingsFields
        schemas={version.manifest.settings}
        values={{ ...entry.settings, ...entry.newSecrets }}
        secrets={entry.secrets}
        onChange={(values) => onChange(withValues(entry, version, values))}
      />
    </fieldset>
  )
}

function Grants({ entry, version: { manifest }, onChange }: VersionProps): ReactNode {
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
  /** Newest first. */
  versions: { version: number; createdAt: string }[]
}

/** The version, settings and grants of one chosen plugin. */
export function EntryFields({ point, versions, entry, onChange }: EntryFieldsProps): ReactNode {
  const { can } = useTenant()
  const options = versions.map(
    ({ version, createdAt }): Option => [version, `Version ${version} (${dateTime(createdAt)})`],
  )
  return (
    <>
      <SelectField
        label="Version"
        hint={
          entry.version === 'latest' && 'Each new version goes live at once, unless it asks for more than is allowed.'
        }
        options={[['latest', `Always the latest (now version ${versions[0]?.version})`], ...options]}
        value={entry.version}
        onChange={(event) => onChange({ ...entry, version: Number(event.target.value) || 'latest' })}
      />
      <Loaded query={useVersion(entry, entry.version)}>
        {(version) =>
          Object.hasOwn(version.manifest.points, point.id) ? (
            <div key={version.version} className="stack">
              <Settings {...{ entry, version, onChange }} />
              {can('release') && <Grants {...{ entry, version, onChange }} />}
            </div>
          ) : (
            <Notice tone="warn">
              <p>
                Version {version.version} does not extend {point.id}. Choose another one.
              </p>
            </Notice>
          )
        }
      </Loaded>
    </>
  )
}
