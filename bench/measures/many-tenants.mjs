import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { digits, figure, interleave, median, typical } from '../figures.mjs'
import { load } from '../load.mjs'
import { catalogOf, withHost } from '../setup.mjs'
import { zipf } from '../skew.mjs'

const TENANTS = 10_000
const STEPS = 10
const REQUESTS = 50_000
const DATA = resolve('.bench/many-tenants')
const env = { STANDIN_DATA_DIR: DATA }

/** Every plugin goes through the real upload, which takes minutes. `--reuse` keeps the store of the last run. */
async function populate() {
  rmSync(DATA, { recursive: true, force: true })
  await withHost(env, (host) => {
    let made = 0
    async function work() {
      while (made < TENANTS) {
        const slug = `t${made++}`
        await host.must('POST', '/tenants', { slug, name: slug })
        await host.tenant(slug).install(catalogOf(slug))
      }
    }
    return Promise.all([work(), work(), work()])
  })
  writeFileSync(`${DATA}/complete`, '')
}

export async function manyTenants({ reuse }) {
  if (!reuse || !existsSync(`${DATA}/complete`)) await populate()
  return withHost(env, async (host) => {
    const draw = zipf(TENANTS)
    const hit = (slug, requests) => () => load(host, { slug, path: '/products', requests })
    const sides = { one: hit('t0', 800), many: hit(() => `t${draw()}`, REQUESTS / STEPS) }
    await interleave(1, sides)
    const rounds = await interleave(STEPS, sides)
    const megabytes = rounds.map(({ many }) => many.rssBytes / 1e6)
    const [early, late] = [median(megabytes.slice(0, 3)), median(megabytes.slice(-3))]
    const rate = (name) => typical(rounds, (round) => round[name].perSecond)
    return [
      figure(
        '10,000 tenants ÷ one tenant, throughput',
        rounds.map(({ many, one }) => many.perSecond / one.perSecond),
        { atLeast: 0.8, note: `${rate('many')} and ${rate('one')} requests/s` },
      ),
      figure('10,000 tenants, highest resident memory in MB', [Math.max(...megabytes)], { atMost: 600 }),
      figure('resident memory at the end ÷ at the start of 50,000 requests', [late / early], {
        atMost: 1.1,
        note: `${megabytes.map(digits).join(', ')} MB`,
      }),
    ]
  })
}
