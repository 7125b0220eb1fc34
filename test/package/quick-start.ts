/** The quick start of the manual, read from the manual. */
import { readFileSync } from 'node:fs'

const [, section] = /^## Quick start\n(.*?)^## /ms.exec(readFileSync('docs/hosts.md', 'utf8'))
const [wire, start, ...upload] = [...section.matchAll(/^```sh\n(.*?)^```/gms)].map(([, commands]) => commands)

export const quickStart = {
  install: (manager: string) => new RegExp(`^\\| ${manager} \\| \`(.*)\` \\|$`, 'm').exec(section)[1],
  wire,
  start,
  /** The manual's port may be taken on a machine that runs tests. */
  upload: (port: number) => upload.join('\n').replaceAll(':3000', `:${port}`),
}
