import { existsSync } from 'node:fs'
import { StandinError } from '../../../common/errors.js'
import { POINT_ID } from '../../../points/config.js'
import { usageError } from '../../failure.js'
import type { Declared } from './find.js'

/** `/[locale]/products/[id]` gives `products.id`: a param counts only at the end. */
function idFor(route: string): string {
  const segments = route
    .split('/')
    .filter((segment, index, all) => !segment.startsWith('[') || index === all.length - 1)
  const words = segments.map((segment) =>
    segment
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-'),
  )
  const id = words.filter(Boolean).join('.') || (route === '/' ? 'home' : 'page')
  return /^\d/.test(id) ? `page-${id}` : id
}

export function newPoint(
  route: string,
  given: string | undefined,
  place: { folder: string; extension: string },
  others: Declared[],
): Declared {
  const id = given ?? idFor(route)
  if (!POINT_ID.test(id)) throw usageError(`"${id}" cannot name a point. Write it like "login" or "account.orders".`)
  const file = `${place.folder}/${id.replaceAll('.', '-')}.${place.extension}`
  const rival = others.find((other) => other.id === id)?.file ?? (existsSync(file) ? file : undefined)
  if (rival) throw new StandinError('already-exists', `The id "${id}" is taken by ${rival}. Give another with --id.`)
  const variable = `${id.replace(/[.-](.)/g, (_match, letter: string) => letter.toUpperCase())}Point`
  return { file, variable, id, route }
}

export function pointSource({ variable, id, route = '' }: Declared): string {
  const escaped = route.replace(/['\\]/g, '\\$&')
  return `import { definePage } from 'standin'

export const ${variable} = definePage({
  id: '${id}',
  route: '${escaped}',
  description: 'The page at ${escaped}',
  // To give plugins data, add \`data\` (a zod schema), \`sample\` and \`load\`.
  // If the page is not for everyone, add \`access\`: a check inside the page does not guard what replaces it.
})
`
}
