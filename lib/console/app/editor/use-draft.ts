import { useRef } from 'react'
import type { Draft } from '../../../api/schemas/plugins.js'
import { api } from '../data/api.js'
import { useTenant } from '../data/tenant.js'
import { useLatest } from '../preview/use-latest.js'
import type { View } from '../preview/view.js'

/** A draft counts as an upload. Typing must leave enough of the tenant's uploads for saving. */
const MOST_UNASKED = 50
const WINDOW_MS = 10 * 60_000

export interface Drafted {
  /** The last text that the server accepted, and what it made of it. */
  accepted?: { draft: Draft; source: string }
  /** Set when it refused a later one. */
  refused?: { error: unknown; source: string }
  /** Set when the preview has stopped following the text, until the admin refreshes it. */
  isPaused?: boolean
}

const NOTHING_YET: Drafted = {}

/** Keeps a draft of the text on the server, for the preview. */
export function useDraft(filename: string, source: string, { data, path, reloads }: View, isWanted: boolean): Drafted {
  const { tenant } = useTenant()
  const sent = useRef({ times: [] as number[], reloads })

  async function save({ accepted }: Drafted = {}): Promise<Drafted> {
    const times = sent.current.times.filter((at) => at > Date.now() - WINDOW_MS)
    if (times.length >= MOST_UNASKED && reloads === sent.current.reloads) return { accepted, isPaused: true }
    sent.current = { times: [...times, Date.now()], reloads }
    try {
      const draft = await api('POST /tenants/{tenant}/drafts', {
        tenant,
        query: { filename, data, path, editing: 'true' },
        body: source,
      })
      const name = accepted?.draft.name ?? draft.name
      // Drafts are stored by name, so typing a new name would leave one behind at each pause. Delete the last one,
      // which may be gone already.
      if (name !== draft.name) await api('DELETE /tenants/{tenant}/drafts/{name}', { tenant, name }).catch(() => {})
      return { accepted: { draft, source } }
    } catch (error) {
      return { accepted, refused: { error, source } }
    }
  }

  const key = isWanted ? JSON.stringify([source, data, path, reloads]) : undefined
  return useLatest<Drafted>(key, save, { pauseMs: 500, longestMs: Infinity }).value ?? NOTHING_YET
}
