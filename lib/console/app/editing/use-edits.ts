import { useState } from 'react'
import { useSearchParams } from 'wouter'
import type { ChosenPlugin, Point } from '../../../api/schemas/points.js'
import { isSameJson } from '../../../common/json.js'
import { isSamePlugin } from '../../../common/plugin-key.js'
import { useSession } from '../data/session.js'
import { useTenant } from '../data/tenant.js'
import { unsaved } from '../data/unsaved.js'
import { type Entry, liveEntries, withAsked } from './choices.js'

/** What was live when the editing began. */
export interface Base {
  plugins: ChosenPlugin[]
  rolloutStartedAt: string | null
}

interface State {
  base: Base
  entries: Entry[]
  /** Plugins that were taken out. Choosing one again brings its settings back. */
  aside: Entry[]
}

export interface Edits extends State {
  isChanged: boolean
  /** Whether the screen began with the edits of an earlier visit. */
  isResumed: boolean
  change(entries: Entry[]): void
  /** Goes back to what is live. */
  discard(): void
}

function untouched(point: Point): State {
  const base = { plugins: point.plugins, rolloutStartedAt: point.rollout?.startedAt ?? null }
  return { base, entries: liveEntries(point), aside: [] }
}

function withoutSecrets(entries: Entry[]): Entry[] {
  return entries.map(({ newSecrets: _newSecrets, ...entry }) => entry)
}

function setAside({ entries, aside }: State, staying: Entry[]): Entry[] {
  return [...entries, ...aside].filter((entry) => !staying.some((each) => isSamePlugin(each, entry)))
}

/** The edits to a point. They are kept, without secrets, until they are published or discarded. */
export function useEdits(point: Point): Edits {
  const { tenant } = useTenant()
  const [params, setParams] = useSearchParams()
  const kept = unsaved(useSession().user?.id, tenant, 'point', point.id)
  const [{ isResumed, ...state }, setState] = useState(() => {
    const earlier: State | null = JSON.parse(kept.read() ?? 'null')
    const start = earlier ?? untouched(point)
    const entries = withAsked(point, start.entries, start.aside, params)
    return { ...start, entries, aside: setAside(start, entries), isResumed: earlier !== null }
  })

  const differs = (entries: Entry[]): boolean =>
    !isSameJson(withoutSecrets(entries), liveEntries(point)) ||
    entries.some(({ newSecrets = {} }) => Object.keys(newSecrets).length > 0)

  function replace(next: State): void {
    const { base, entries, aside } = next
    if (!differs(entries)) kept.drop()
    else kept.keep(JSON.stringify({ base, entries: withoutSecrets(entries), aside: withoutSecrets(aside) }))
    setState({ ...next, isResumed: false })
    // Clear the address's query, or a reload would apply the plugin that it names over these edits.
    if (params.size > 0) setParams({}, { replace: true })
  }

  return {
    ...state,
    isResumed,
    isChanged: differs(state.entries),
    change: (entries) => replace({ base: state.base, entries, aside: setAside(state, entries) }),
    discard: () => replace(untouched(point)),
  }
}
