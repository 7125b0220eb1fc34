import { cookies, headers } from 'next/headers'
import { Suspense } from 'react'
import { extensible } from 'standin/next'
import { pointAt } from '../points'
import { Where } from './where'

export const pageAt = (route, Page) => extensible(pointAt(route), Page)

/** Tall enough to keep any scroll position of the page before it. */
export function Tall({ title, children }) {
  return (
    <section style={{ minHeight: 4000 }}>
      <h1>{title}</h1>
      {children}
    </section>
  )
}

/** `cacheComponents` wants whatever depends on the request inside a boundary. Otherwise it may hold up the page. */
export function Later({ children }) {
  return process.env.CACHE_COMPONENTS ? <Suspense fallback={<p>Later</p>}>{children}</Suspense> : children
}

async function ParamsNow({ params }) {
  return <p>{JSON.stringify(await params)}</p>
}

async function RequestNow({ searchParams }) {
  const seen = [await searchParams, (await cookies()).get('user')?.value, (await headers()).get('accept-language')]
  return <p>{JSON.stringify(seen)}</p>
}

const pageOf = (View) => (title) =>
  function Page(props) {
    return (
      <Tall title={title}>
        <Later>
          <View {...props} />
        </Later>
      </Tall>
    )
  }

export const printsParams = pageOf(ParamsNow)
export const printsRequest = pageOf(RequestNow)

export function HooksLayout({ children }) {
  return (
    <div>
      <Later>
        <Where />
      </Later>
      {children}
    </div>
  )
}
