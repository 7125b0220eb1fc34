import type { Manifest } from '../../inspect/types.js'
import type { PluginFile } from './plugin-file.js'

/** What an author should know of a file before it goes live. */
export function manifestLines({ points, capabilities, libraries, browser }: Manifest, { files }: PluginFile): string[] {
  const declared = browser?.declarations.map(({ name }) => name) ?? []
  const facts = {
    'packed from': files > 1 ? [`${files} files`] : [],
    extends: Object.keys(points),
    'asks for': capabilities,
    imports: libraries.map(({ name, version }) => `lib:${name}@${version}`),
    'sends to browsers': declared.length > 20 ? [...declared.slice(-20), `${declared.length - 20} more`] : declared,
  }
  return Object.entries(facts).flatMap(([label, values]) => (values.length ? `  ${label}: ${values.join(', ')}` : []))
}
