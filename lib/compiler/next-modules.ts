/** What to write in place of the modules of Next and React that a plugin is not given. */
import { didYouMean } from '../common/suggest.js'
import { GUEST_MODULES } from '../protocol/call.js'

const INSTEAD: [modules: RegExp, fix: string][] = [
  [/^next\/(compat\/)?router$/, 'Use useRouter, usePathname, useSearchParams and useParams from "next/navigation"'],
  [/^next\/(legacy|future)\/image$/, 'Import "next/image", and write fill for layout="fill"'],
  [/^next\/form$/, 'Write <form action="/search">, or <Form> from "standin/plugin" to post to an action'],
  [/^next\/headers$/, 'Read request.headers and user from the props of the component. Cookies stay with the site'],
  [/^next\/server$/, 'Read request from the props of the component, and use redirect() from "standin/plugin"'],
  [/^next\/cache$/, 'Remove it and its calls. A page shows what an action has stored at once'],
  [/^next\/(app|document)$/, 'Put the providers around your component, and the head in <Head> from "next/head"'],
  [/^next\/error$/, 'Call notFound() from "next/navigation"'],
  [
    /^next\/font\/google$/,
    'Use "standin push". Or put @import url("https://fonts.googleapis.com/css2?family=…") and a font-family rule in "css", and add "font:fonts.googleapis.com" to "capabilities"',
  ],
  [/^next\/font\/local$/, 'It needs the font\'s file, so use "standin push" or "standin pack"'],
  [/^react-dom\/(server|static)/, 'Return the elements themselves, and the site renders them'],
]

/** Undefined for a module that is neither Next's nor React's. */
export function insteadOfModule(specifier: string): string | undefined {
  const fix = INSTEAD.find(([modules]) => modules.test(specifier))?.[1]
  if (fix) return `${fix}.`
  if (!/^(next|react|react-dom|standin)(\/|$)/.test(specifier)) return undefined
  return didYouMean(specifier, GUEST_MODULES).trim() || `Remove it. A plugin has ${GUEST_MODULES.join(', ')}.`
}
