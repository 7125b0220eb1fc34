import { sha256 } from '../../common/hash.js'
import type { Files } from '../bundle.js'
import type { Prepared } from '../prepare.js'
import { isClientFile } from './directive.js'

/** The shared libraries that start with 'use client'. Each is sent to browsers whole. */
export function clientLibraries([, ...libraries]: Files): Prepared[] {
  return libraries.filter(({ module }) => isClientFile(module))
}

/** Statements that import them, and an object that has each as a namespace. Its keys reach visitors, so they are hashes. */
export function importClientLibraries(files: Files): { imports: string; object: string; names: string[] } {
  const found = clientLibraries(files).map(({ id }) => ({ id, name: `library_${sha256(id).slice(0, 8)}` }))
  const names = found.map(({ name }) => name)
  return {
    imports: found.map(({ id, name }) => `import * as $${name} from ${JSON.stringify(id)};`).join(''),
    object: `{ ${names.map((name) => `${name}: $${name}`).join(', ')} }`,
    names,
  }
}
