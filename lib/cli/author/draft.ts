import type { LogEntry } from '../../api/schemas/activity.js'
import type { Report } from '../terminal.js'
import type { Connection } from './connection.js'
import { locateAll, warningLines, withPlaces } from './diagnostics.js'
import { logLines } from './follow.js'
import type { PluginFile } from './plugin-file.js'

/** The draft of one run of `standin dev`. */
export class DraftSession {
  readonly #connection: Connection
  readonly #path: string | undefined
  #last: { name: string; page: string; file: PluginFile } | undefined

  constructor(connection: Connection, path: string | undefined) {
    this.#connection = connection
    this.#path = path
  }

  async save(file: PluginFile): Promise<Report> {
    const { api, tenant } = this.#connection
    const input = { tenant, query: { filename: file.filename, path: this.#path }, body: new Blob([file.bytes]) }
    const draft = await withPlaces(file, api('POST /tenants/{tenant}/drafts', input))
    const { name, preview } = draft
    // The first link shows every later save, unless the plugin is renamed or moves to another page.
    const hasLink = this.#last?.name === name && this.#last.page === preview.liveUrl
    if (this.#last?.name !== name) await this.discard()
    this.#last = { name, page: preview.liveUrl, file }

    const warnings = locateAll(file, draft.warnings)
    const link = [`Previewing ${name}. Only this link shows it, and the page reloads at each save:`, `  ${preview.url}`]
    return {
      json: { name, url: preview.url, warnings },
      lines: hasLink ? [`Saved ${name} at ${new Date().toLocaleTimeString()}.`] : link,
      faults: warningLines(warnings),
    }
  }

  /** Shows on the page why a save was refused. The terminal has it too, so a failure to send it loses nothing. */
  async showRefusal(lines: string[]): Promise<void> {
    if (!this.#last) return
    const { api, tenant } = this.#connection
    const body = { message: lines.join('\n').slice(0, 20_000) }
    await api('PUT /tenants/{tenant}/drafts/{name}/refusal', { tenant, name: this.#last.name, body }).catch(() => {})
  }

  /** Undefined for an entry of another plugin's draft. */
  describe(entry: LogEntry): Report | undefined {
    if (entry.plugin !== this.#last?.name) return undefined
    const place =
      entry.line === null ? undefined : this.#last.file.locate({ line: entry.line, column: entry.column ?? 1 })
    const located = { ...entry, ...place }
    return { json: located, lines: logLines(located, place?.file) }
  }

  /** A draft that cannot be discarded now expires by itself. */
  async discard(): Promise<void> {
    if (!this.#last) return
    const { api, tenant } = this.#connection
    await api('DELETE /tenants/{tenant}/drafts/{name}', { tenant, name: this.#last.name }).catch(() => {})
  }
}
