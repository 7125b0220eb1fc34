import type { ReactNode } from 'react'
import type { Plugin } from '../../../api/schemas/plugins.js'
import type { Point } from '../../../api/schemas/points.js'
import { useAll } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { Button } from '../ui/button.js'
import { Loaded } from '../ui/feedback.js'
import { type Option, SelectField } from '../ui/fields.js'
import { type Entry, entryFor } from './choices.js'
import { EntryFields } from './entry-fields.js'
import { KINDS } from './kinds.js'

interface EntriesProps {
  point: Point
  entries: Entry[]
  onChange(entries: Entry[]): void
  grants: boolean
}

interface PickerProps extends EntriesProps {
  /** The plugins that can be chosen here, by name. */
  plugins: Map<string, Plugin>
}

function newEntry({ point, plugins }: PickerProps, name: string): Entry {
  return entryFor(point, name, plugins.get(name)?.latest.version ?? 'latest')
}

/** A page has one plugin or none. */
function OnePlugin(props: PickerProps): ReactNode {
  const { point, plugins, entries, grants, onChange } = props
  const [entry] = entries
  const plugin = entry && plugins.get(entry.name)
  return (
    <>
      <SelectField
        label="Plugin"
        hint={plugins.size ? plugin?.latest.manifest.description : 'No plugin extends this page yet.'}
        options={[['', 'None: the original page'], ...[...plugins.keys()].map((name): Option => [name, name])]}
        value={entry?.name ?? ''}
        onChange={({ target }) => onChange(target.value ? [newEntry(props, target.value)] : [])}
      />
      {entry && (
        <EntryFields
          key={entry.name}
          {...{ point, grants, entry }}
          versions={plugin?.versions ?? []}
          onChange={(next) => onChange([next])}
        />
      )}
    </>
  )
}

function PluginList(props: PickerProps): ReactNode {
  const { point, plugins, entries, grants, onChange } = props
  const others = [...plugins.keys()].filter((name) => !entries.some((entry) => entry.name === name))
  const { order, original } = KINDS[point.kind]

  function moveButton(entry: Entry, index: number, direction: 'up' | 'down'): ReactNode {
    const target = direction === 'up' ? index - 1 : index + 1
    const canMove = target >= 0 && target < entries.length
    const move = (): void => onChange(entries.toSpliced(index, 1).toSpliced(target, 0, entry))
    return (
      <Button
        variant="quiet"
        icon={direction}
        aria-label={`Move ${entry.name} ${direction}`}
        aria-disabled={!canMove}
        onClick={canMove ? move : undefined}
      />
    )
  }

  return (
    <>
      <p className="muted">{entries.length ? order : `No plugin is chosen. ${original}.`}</p>
      {entries.map((entry, index) => (
        <section key={entry.name} className="entry stack" aria-label={entry.name}>
          <div className="row apart">
            <h3>
              {index + 1}. {entry.name}
            </h3>
            <div className="row">
              {entries.length > 1 && moveButton(entry, index, 'up')}
              {entries.length > 1 && moveButton(entry, index, 'down')}
              <Button
                variant="quiet"
                aria-label={`Remove ${entry.name}`}
                onClick={() => onChange(entries.toSpliced(index, 1))}
              >
                Remove
              </Button>
            </div>
          </div>
          <EntryFields
            {...{ point, grants, entry }}
            versions={plugins.get(entry.name)?.versions ?? []}
            onChange={(next) => onChange(entries.with(index, next))}
          />
        </section>
      ))}
      {others.length > 0 && (
        <div className="row">
          {others.map((name) => (
            <Button key={name} icon="plus" onClick={() => onChange([...entries, newEntry(props, name)])}>
              Add {name}
            </Button>
          ))}
        </div>
      )}
    </>
  )
}

/** Chooses the plugins of an activation or a preview. */
export function Entries(props: EntriesProps): ReactNode {
  const { tenant } = useTenant()
  const { point, entries } = props
  const Picker = point.kind === 'page' ? OnePlugin : PluginList
  // A plugin whose newest version has left this point can still be live in an older one.
  const fits = ({ name, latest }: Plugin): boolean =>
    Object.hasOwn(latest.manifest.points, point.id) ||
    [...entries, ...point.plugins].some((chosen) => chosen.name === name)
  return (
    <Loaded query={useAll('GET /tenants/{tenant}/plugins', { tenant }, { fresh: true })}>
      {(all) => <Picker {...props} plugins={new Map(all.filter(fits).map((plugin) => [plugin.name, plugin]))} />}
    </Loaded>
  )
}
