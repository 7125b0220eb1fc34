import { readFileSync } from 'node:fs'

/** The text under a second-level heading of a page of the manual. */
export function sectionOf(page: string, heading: string) {
  const section = readFileSync(page, 'utf8')
    .split(/^## /m)
    .find((text) => text.startsWith(`${heading}\n`))
  if (!section) throw new Error(`${page} has no section "${heading}".`)
  return section
}

/** The code blocks of a page of the manual that begin with a comment naming a file, by that name. */
export function filesOf(page: string) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```\w+\n(\/\/ (\S+\.\w+)\n.*?)^```/gms)
  return Object.fromEntries([...blocks].map(([, code, name]) => [name, code]))
}
