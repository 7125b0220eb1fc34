/** What the host's code meets while the server has not joined its store. Requests have no tenant then, only a claim. */
import type { ServerResponse } from 'node:http'
import { headers } from 'next/headers'
import { notJoined } from '../common/outage.js'
import { openRequest } from '../server/open-requests.js'
import { standin } from './standin.js'

/** Next answers 500 for an error that the host does not catch, and a host that catches it may answer 404. */
const MISLEADING = [404, 500]

function answerWith503(response: ServerResponse): void {
  const { writeHead } = response
  response.writeHead = function (this: ServerResponse, status: number, ...rest: unknown[]) {
    if (!MISLEADING.includes(status)) return Reflect.apply(writeHead, this, [status, ...rest])
    this.setHeader('retry-after', '5').setHeader('cache-control', 'no-store')
    return Reflect.apply(writeHead, this, [503, 'Service Unavailable', rest.find((each) => typeof each === 'object')])
  }
}

/** Throws `store-unavailable`. If the current request then fails, its status is 503, which Next has no way to ask for. */
export async function refuseForOutage(): Promise<never> {
  // Reading the request would make Next refuse to cache the page, with an error that hides ours.
  const given = standin().isBeingCached() ? undefined : await (async () => headers())().catch(() => undefined)
  const response = given && openRequest(given)?.response
  if (response) answerWith503(response)
  throw notJoined()
}
