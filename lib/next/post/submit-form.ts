'use server'

import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { StandinError } from '../../common/errors.js'
import { isCrossOrigin } from '../../common/origin.js'
import { type FormAnswer, TICKET_FIELD } from '../../protocol/forms.js'
import type { TenantRequest } from '../../server/open-requests.js'
import { hostConfig } from '../host-config.js'
import { mayHaveSlots } from '../routing/tenant-features.js'
import { standin } from '../standin.js'
import { currentRequest, requestHeaders } from '../visit.js'
import { runPost } from './run-post.js'
import { cookiesAfter } from './take-post.js'

/**
 * Makes Next render the page into this response, by changing a cookie. That leaves the server's caches alone.
 * `refresh()` would not do: Next 15 lacks it, and after it the router prefers a layout that it has prefetched without
 * its slots.
 */
async function renderAgain(): Promise<void> {
  const jar = await cookies()
  jar.delete('standin-refresh')
}

function noteCookies(open: TenantRequest, before: string | null): void {
  const set = [open.response?.getHeader('set-cookie') ?? []].flat().map(String)
  open.cookieAfterPost = cookiesAfter(before ?? undefined, set)
}

/** Skips the `$` of the field's name, which is escaped in a URL-encoded body and not in a multipart one. */
const hasTicket = async (body: Blob): Promise<boolean> => (await body.text()).includes(TICKET_FIELD.slice(1))

async function submit(contentType: string, body: Blob): Promise<FormAnswer> {
  const [open, config, headers] = await Promise.all([currentRequest(), hostConfig(), requestHeaders()])
  // Next's own check of the origin admits whatever the host has allowed for its own actions.
  if (!open?.url || isCrossOrigin(headers, standin().server.client(headers))) {
    throw new StandinError('cross-origin', "A plugin's form can be sent only from a page of its tenant's site.")
  }
  // The form has outlived its plugin. Next will render the page as the host wrote it, which has no place for a notice.
  if (!open.page?.plugin && !(mayHaveSlots(open) && (await hasTicket(body)))) return 'post-plainly'

  const here = open.url.path + (open.url.search && `?${open.url.search}`)
  Object.assign(open, { postedTo: here, postedType: contentType })
  await renderAgain()
  const request = new Request('http://localhost', { method: 'POST', headers: { 'content-type': contentType }, body })
  const ending = await runPost(request, config, open)
  noteCookies(open, headers.get('cookie'))

  if ('redirect' in ending && ending.redirect !== here) redirect(ending.redirect)
  if ('redirect' in ending || 'reload' in ending) {
    Object.assign(open, { postedTo: undefined, postedType: undefined })
    return null
  }
  // The new render gives the form a new ticket. A message for no field is shown at the top of the form.
  if (ending.failure?.code === 'link-expired') return { fieldErrors: { '': ending.failure.message } }
  // The browser still has what was typed, and puts the messages at the fields itself.
  const { refused } = ending
  open.posted = { ...ending, isScripted: true }
  return refused || ending.failure ? { error: refused?.error, fieldErrors: refused?.fieldErrors ?? {} } : null
}

/**
 * Takes a plugin's form from a browser that runs our script. `body` is what a plain POST would have had. Anyone can call
 * a server action, so the page and its plugins are those of the request's own URL, as for a plain POST.
 */
export async function submitForm(contentType: string, body: Blob): Promise<FormAnswer> {
  return standin().withRequestVisible(() => submit(String(contentType), body))
}
