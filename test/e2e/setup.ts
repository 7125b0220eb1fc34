import buildDemo from '../support/build-demo.js'
import { startHost } from '../support/host.js'

/** Builds the demo, and starts the server of `sharedDemo`. */
export default async function setup({ provide }) {
  buildDemo()
  const demo = await startHost({ examples: true })
  provide('demoSettings', demo.settings)
  return demo.remove
}
