import { setTimeout as sleep } from 'node:timers/promises'
import { after } from 'next/server'
import { emit, runChain, runRules } from 'standin/next'
import { check, placed, price } from '../../../points'

const { exit } = process

const CALLS = {
  check: (options) => runRules(check, {}, options),
  price: (options) => runChain(price, { cents: 100 }, options),
  emit: (options) => emit(placed, {}, options),
  /** Leaves work that runs only once the shutdown has begun. */
  'check-at-shutdown'(options) {
    const signalled = new Promise((resolve) => process.once('SIGTERM', resolve))
    after(async () => {
      await signalled
      await sleep(200)
      await runRules(check, {}, options)
      console.log(`process.exit is ${process.exit === exit ? 'untouched' : 'replaced'}`)
    })
    return 'later'
  },
}

export async function GET({ nextUrl }, { params }) {
  return Response.json(await CALLS[(await params).what](Object.fromEntries(nextUrl.searchParams)))
}
