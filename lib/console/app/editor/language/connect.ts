import { useEffect, useState } from 'react'
import { siteDeclarations } from '../../../../points/declarations.js'
import type { SiteDescription } from '../../../../points/description.js'
import { useApi } from '../../data/api.js'
import { useTenant } from '../../data/tenant.js'
import type { Language, Project } from './service.js'
import type { Question, Reply } from './worker.js'

// The build fills this in.
declare const WORKER_FILE: string

/** Puts a question to the language service. Rejects when that has failed. */
export type Ask = <Method extends keyof Language>(
  method: Method,
  ...args: Parameters<Language[Method]>
) => Promise<ReturnType<Language[Method]>>

export const isScript = (filename: string): boolean => /\.m?[jt]sx?$/i.test(filename)

function connect(project: Project): { ask: Ask; close(): void } {
  const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { type: 'module' })
  const waiting = new Map<number, (reply: Reply) => void>()
  const failed = new Promise<Reply>((resolve) =>
    worker.addEventListener('error', () => resolve({ id: 0, failure: 'The language service did not start.' })),
  )
  let lastId = 0
  worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
    waiting.get(data.id)?.(data)
    waiting.delete(data.id)
  })
  worker.postMessage(project)

  async function ask(method: keyof Language, ...args: unknown[]): Promise<unknown> {
    const id = ++lastId
    worker.postMessage({ id, method, args } satisfies Question)
    const reply = await Promise.race([failed, new Promise<Reply>((resolve) => waiting.set(id, resolve))])
    if ('failure' in reply) throw new Error(reply.failure)
    return reply.answer
  }
  return { ask: ask as Ask, close: () => worker.terminate() }
}

/** The language service for a file of this tenant. Undefined until the site is known, and for a file that is no script. */
export function useLanguage(filename: string): Ask | undefined {
  const { tenant } = useTenant()
  const { data: site } = useApi('GET /tenants/{tenant}/site', { tenant })
  const declarations = site && isScript(filename) ? siteDeclarations(site as SiteDescription) : undefined
  const [connection, setConnection] = useState<{ ask: Ask }>()
  useEffect(() => {
    if (!declarations) return
    const opened = connect({ filename, declarations })
    setConnection(opened)
    return opened.close
  }, [filename, declarations])
  return connection?.ask
}
