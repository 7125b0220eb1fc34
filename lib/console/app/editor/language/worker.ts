/** Runs the language service away from the page. Its first message is the project, and each later one a question. */
import type TypeScript from 'typescript-js'
import { createLanguage, type Language, type Project } from './service.js'

// The build fills these in.
declare const COMPILER_FILE: string
declare const PLUGIN_TYPES: Record<string, string>

export interface Question {
  id: number
  method: keyof Language
  args: unknown[]
}

export type Reply = { id: number } & ({ answer: unknown } | { failure: string })

async function start(project: Project): Promise<Language> {
  const compiler: { ts: typeof TypeScript; files: Record<string, string> } = await import(
    new URL(COMPILER_FILE, import.meta.url).href
  )
  return createLanguage(compiler.ts, { ...compiler.files, ...PLUGIN_TYPES }, project)
}

async function reply(language: Promise<Language>, { id, method, args }: Question): Promise<Reply> {
  try {
    return { id, answer: Reflect.apply((await language)[method], undefined, args) }
  } catch (error) {
    return { id, failure: String(error) }
  }
}

let language: Promise<Language> | undefined

addEventListener('message', async ({ data }) => {
  if (language) postMessage(await reply(language, data))
  else language = start(data)
})
