import type { ReactNode } from 'react'
import type { Point } from '../../../api/schemas/points.js'
import type { OfferedPlugin } from '../../../api/schemas/shared.js'
import { isSamePlugin, type PluginRef, pluginKey } from '../../../common/plugin-key.js'
import { useAll } from '../data/api.js'
import { labelOf } from '../data/plugins.js'
import { useTenant } from '../data/tenant.js'
import { KINDS } from '../points/kinds.js'
import { Button } from '../ui/button.js'
import { Loaded } from '../ui/feedback.js'
import { type Option, SelectField } from '../ui/fields.js'
import { type Entry, entryFor } from './choices.js'
import { EntryFields } from './entry-fields.js'
import type { Edits } from './use-edits.js'

/** A plugin that can be chosen: the tenant's own, or a shared one. */
type Candidate = PluginRef & Pick<OfferedPlugin, 'latest'> & { versions: { version: number; createdAt: string }[] }

interface EntriesProps {
  point: Point
  edits: Edits
}

interface PickerProps extends EntriesProps {
  /** The plugins that can be chosen, by `pluginKey`. */
  candidates: Map<string, Candidate>
}

function newEntry({ point, edits }: EntriesProps, plugin: Candidate): Entry {
  const earlier = edits.aside.find((entry) => isSamePlugin(entry, plugin))
  return earlier ?? entryFor(point, plugin, plugin.shared ? 'latest' : plugin.latest.version)
}

/** A page has one plugin or none. */
function OnePlugin(props: PickerProps): ReactNode {
  const { point, candidates, edits } = props
  const [entry] = edits.entries
  const chosen = entry && candidates.get(pluginKey(entry))
  function choose(key: string): void {
    const plugin = candidates.get(key)
    edits.change(plugin ? [newEntry(props, plugin)] : [])
  }
  return (
    <>
      <SelectField
        label="Plugin"
        hint={candidates.size ? chosen?.latest.manifest.description : 'No plugin extends this page yet.'}
        options={[
          ['', 'None: the original page'],
          ...[...candidates].map(([key, plugin]): Option => [key, labelOf(plugin)]),
        ]}
        value={entry ? pluginKey(entry) : ''}
        onChange={({ target }) => choose(target.value)}
      />
      {entry && (
        <EntryFields
          key={pluginKey(entry)}
          {...{ point, entry }}
          versions={chosen?.versions ?? []}
          onChange={(next) => edits.change([next])}
        />
      )}
    </>
  )
}

function PluginList(props: PickerProps): ReactNode {
  const { point, candidates, edits } = props
  const { entries, change } = edits
  const others = [...candidates.values()].filter((plugin) => !entries.some((entry) => isSamePlugin(entry, plugin)))
  const { order, original } = KINDS[point.kind]

  function moveButton(entry: Entry, index: number, direction: 'up' | 'down'): ReactNode {
    const target = direction === 'up' ? index - 1 : index + 1
    const canMove = target >= 0 && target < entries.length
    const move = (): void => change(entries.toSpliced(index, 1).toSpliced(target, 0, entry))
    return (
      <Button
        variant="quiet"
        icon={direction}
        aria-label={`Move ${labelOf(entry)} ${direction}`}
        aria-disabled={!canMove}
        onClick={canMove ? move : undefined}
      />
    )
  }

  return (
    <>
      <p className="muted">{entries.length ? order : `No plugin is chosen. ${original}.`}</p>
      {entries.map((entry, index) => (
        <section key={pluginKey(entry)} className="chosen stack" aria-label={labelOf(entry)}>
          <div className="row apart">
            <h2>
              {index + 1}. {labelOf(entry)}
            </h2>
            <div className="row">
              {entries.length > 1 && moveButton(entry, index, 'up')}
              {entries.length > 1 && moveButton(entry, index, 'down')}
              <Button
                variant="quiet"
                aria-label={`Remove ${labelOf(entry)}`}
                onClick={() => change(entries.toSpliced(index, 1))}
              >
                Remove
              </Button>
            </div>
          </div>
          <EntryFields
            {...{ point, entry }}
            versions={candidates.get(pluginKey(entry))?.versions ?? []}
            onChange={(next) => change(entries.with(index, next))}
          />
        </section>
      ))}
      {others.length > 0 && (
        <div className="row">
          {others.map((plugin) => (
            <Button key={pluginKey(plugin)} icon="plus" onClick={() => change([...entries, newEntry(props, plugin)])}>
              Add {labelOf(plugin)}
            </Button>
          ))}
        </div>
      )}
    </>
  )
}

/** Chooses the plugins of a point, and their settings. */
export function Entries(props: EntriesProps): ReactNode {
  const { tenant } = useTenant()
  const { point, edits } = props
  const own = useAll('GET /tenants/{tenant}/plugins', { tenant }, { fresh: true })
  const offered = useAll('GET /tenants/{tenant}/shared/plugins', { tenant }, { fresh: true })
  const Picker = point.kind === 'page' ? OnePlugin : PluginList
  // A plugin whose newest version has left this point can still be live in an older one.
  const fits = (plugin: Candidate): boolean =>
    Object.hasOwn(plugin.latest.manifest.points, point.id) ||
    [...edits.entries, ...point.plugins].some((chosen) => isSamePlugin(chosen, plugin))
  const byKey = (all: Candidate[]): PickerProps['candidates'] =>
    new Map(all.filter(fits).map((plugin) => [pluginKey(plugin), plugin]))
  return (
    <Loaded query={own}>
      {(plugins) => (
        <Loaded query={offered}>
          {(shared) => (
            <Picker {...props} candidates={byKey([...plugins, ...shared.map((each) => ({ ...each, shared: true }))])} />
          )}
        </Loaded>
      )}
    </Loaded>
  )
}
