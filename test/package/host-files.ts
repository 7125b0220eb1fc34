/** What a host has written before it meets Standin, on top of the output of `create-next-app`. */

export const PAGES = {
  'admin/page.tsx': 'export default function Admin() {\n  return <h1>The secrets</h1>\n}\n',
  'links/page.tsx': `import Link from 'next/link'

export default function Links() {
  return <Link href="/counter">To the counter</Link>
}
`,
  'counter/page.tsx': `'use client'
import { useState } from 'react'

export default function Counter() {
  const [count, setCount] = useState(0)
  return <button type="button" onClick={() => setCount(count + 1)}>{'Counted ' + count}</button>
}
`,
  'items/[id]/layout.tsx': `import { Suspense } from 'react'

export default function Layout({ children }: LayoutProps<'/items/[id]'>) {
  return <Suspense>{children}</Suspense>
}
`,
  'items/[id]/page.tsx': `'use client'
import { use } from 'react'

export default function Item({ params }: PageProps<'/items/[id]'>) {
  return <h1>{'Item ' + use(params).id}</h1>
}
`,
  'api/upload/route.ts': `export async function POST(request: Request) {
  return Response.json((await request.arrayBuffer()).byteLength)
}
`,
}

export const CACHED_PAGE = {
  'cached/page.tsx': `'use cache'

export async function generateMetadata() {
  return { title: 'Cached' }
}

export default async function Cached() {
  return <h1>{'Drawn ' + crypto.randomUUID()}</h1>
}
`,
}

/** It blocks `/admin`, and marks each response that it has seen. */
export const ownProxy = (name: string) => `import { type NextRequest, NextResponse } from 'next/server'

export function ${name}(request: NextRequest) {
  if (request.nextUrl.pathname.startsWith('/admin')) return new Response('Keep out', { status: 403 })
  return NextResponse.next({ headers: { 'x-own-proxy': 'ran' } })
}

export const config = {
  matcher: ['/admin/:path*', { source: '/(counter|links)', missing: [{ type: 'header', key: 'next-router-prefetch' }] }],
}
`

export const OWN_INSTRUMENTATION = `export async function register() {
  if (process.env.NEXT_RUNTIME !== 'nodejs') return
  console.log('The host has set up its tracing')
}
`

/** Next asks this module in place of Google for the fonts of the template. */
export const FONT_MOCK = `module.exports = Object.fromEntries(
  ['Geist', 'Geist+Mono'].map((family) => [
    'https://fonts.googleapis.com/css2?family=' + family + ':wght@100..900&display=swap',
    "@font-face { font-family: '" + family.replace('+', ' ') + "'; src: local('Arial'); }",
  ]),
)
`
