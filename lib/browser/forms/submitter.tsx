'use client'

import { type TransitionStartFunction, useEffect, useLayoutEffect, useTransition } from 'react'
import type { FormAnswer } from '../../protocol/forms.js'
import { carryOver } from './carry-over.js'
import { encode, postsToThisPage } from './encode.js'
import { clearMessages, showAtTop, showFieldErrors } from './messages.js'
import { keepPasswordsOutOfUrls } from './passwords.js'

interface Props {
  /** The server action that runs a form's action and has the page rendered again. */
  submit(contentType: string, body: Blob): Promise<FormAnswer>
  /** The largest body that the host lets a server action take. A larger form is left to the browser. */
  maxBytes: number
}

const NOT_SENT = 'The site did not answer. Check your connection, and try again.'

/** The forms that are being submitted, each with the step that is left for when the answering page is on the screen. */
const underWay = new Map<HTMLFormElement, (() => void) | undefined>()
let leftToBrowser: HTMLFormElement | undefined
/** The second click of a double click may come after the answer to the first, and on a new button. */
let clicks = { repeats: false, submitted: false }

function noteClick({ detail }: MouseEvent): void {
  clicks = { repeats: detail > 1, submitted: detail > 1 && clicks.submitted }
}

function finish(form: HTMLFormElement): void {
  const lastStep = underWay.get(form)
  if (!lastStep) return
  underWay.delete(form)
  form.removeAttribute('aria-busy')
  lastStep()
}

function submitNatively(form: HTMLFormElement, submitter: HTMLElement | null): void {
  leftToBrowser = form
  HTMLFormElement.prototype.requestSubmit.call(form, submitter)
  leftToBrowser = undefined
}

/** Submits the form, and returns the step to run once the answer has been rendered. */
async function send(
  form: HTMLFormElement,
  submitter: HTMLElement | null,
  body: BodyInit,
  { submit }: Props,
): Promise<() => void> {
  const encoded = new Response(body)
  try {
    const reasons = await submit(encoded.headers.get('content-type') as string, await encoded.blob())
    if (reasons === 'post-plainly') return () => submitNatively(form, submitter)
    clearMessages(form)
    const restore = carryOver(form, reasons !== null)
    return () => {
      const successor = restore()
      if (successor && reasons) showFieldErrors(successor, reasons)
    }
  } catch (error) {
    const { name, digest } = error as Error & { digest?: string }
    clearMessages(form)
    // Next's router is already following the redirect. A form in a layout stays on the screen.
    if (digest?.startsWith('NEXT_REDIRECT')) return carryOver(form, false)
    // Our action throws nothing once it has begun, so Next has turned it away: the tab is from an earlier deployment, or a
    // reverse proxy has hidden the host's name.
    if (digest || name === 'UnrecognizedActionError') return () => submitNatively(form, submitter)
    console.error(error)
    return () => showAtTop(form, NOT_SENT)
  }
}

function takeOver(event: SubmitEvent, props: Props, startTransition: TransitionStartFunction): void {
  const form = event.target as HTMLFormElement
  const { submitter } = event
  if (event.defaultPrevented || form === leftToBrowser || !postsToThisPage(form, submitter)) return
  if (underWay.has(form) || (clicks.repeats && clicks.submitted)) {
    clicks.repeats = false
    event.preventDefault()
    return
  }
  clicks.submitted = true
  const { body, bytes } = encode(form, submitter)
  if (bytes > props.maxBytes) return
  event.preventDefault()
  underWay.set(form, undefined)
  form.setAttribute('aria-busy', 'true')
  startTransition(async () => void underWay.set(form, await send(form, submitter, body, props)))
}

/**
 * Submits plugins' forms without a page load. It stands beside each output that may have one, and the first on the page
 * serves them all. It listens on `window`, so that any other handler can prevent a submission first.
 */
export function FormSubmitter({ submit, maxBytes }: Props): null {
  const [isPending, startTransition] = useTransition()

  useEffect(() => {
    const listener = (event: SubmitEvent): void => takeOver(event, { submit, maxBytes }, startTransition)
    // Every submitter adds this same function, which counts once, and none removes it.
    addEventListener('click', noteClick, true)
    keepPasswordsOutOfUrls()
    addEventListener('submit', listener)
    return () => removeEventListener('submit', listener)
  }, [submit, maxBytes])

  // React commits the new page and the end of the transition together. That commit may also remove this component.
  useLayoutEffect(() => {
    if (isPending) return () => queueMicrotask(() => [...underWay.keys()].forEach(finish))
  }, [isPending])

  return null
}
