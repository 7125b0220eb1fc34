import type { OffSwitch } from '../../api/schemas/switches.js'
import { connectToSite, type OnlineOptions } from '../author/connection.js'
import type { Report } from '../terminal.js'
import { readTarget } from './switch-target.js'

export async function run(kind: OffSwitch['kind'], name: string, options: OnlineOptions): Promise<Report> {
  const { path, input, scope } = readTarget(kind, name, options.tenant)
  await connectToSite(options).api(`DELETE ${path}`, input)
  return { json: { off: null }, lines: [`${name} is switched on ${scope}.`] }
}
