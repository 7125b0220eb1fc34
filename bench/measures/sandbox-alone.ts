import { DEFAULT_LIMITS } from '../../dist/common/limits.js'
import { startingProducts } from '../../shop/range.js'
import { type Figure, figure, type Options } from '../figures.js'
import { openPipeline } from '../in-process.js'
import { CATALOG } from '../setup.js'

/** The CPU time of a call on all threads, without Next and without reuse. */
export async function sandboxAlone({ rounds }: Options): Promise<Figure[]> {
  const pipeline = openPipeline('catalog', DEFAULT_LIMITS)
  const render = await pipeline.upload(CATALOG.replace('data.products', 'data.products ?? []'))
  let tenants = 0

  async function measure(name: string, products: number, calls: number, tenantOf: () => string): Promise<Figure> {
    const data = { products: startingProducts(products).map(({ description: _description, ...summary }) => summary) }
    const times: number[] = []
    for (let round = 0; round <= rounds; round++) {
      const before = process.cpuUsage()
      for (let call = 0; call < calls; call++) await render(data, tenantOf())
      const { user, system } = process.cpuUsage(before)
      times.push((user + system) / 1000 / calls)
    }
    return figure(`the sandbox alone, ${name}, ${products} products: ms of CPU`, times.slice(1))
  }

  const figures = [
    await measure('warm', 0, 400, () => 'warm'),
    await measure('warm', 50, 400, () => 'warm'),
    await measure('warm', 500, 50, () => 'warm'),
    await measure('first call', 50, 200, () => `cold-${tenants++}`),
  ]
  await pipeline.close()
  return figures
}
