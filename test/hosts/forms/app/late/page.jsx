import { redirect } from 'next/navigation'

/** It redirects when the status has been sent. */
export default async function Late() {
  await new Promise((resolve) => setTimeout(resolve, 50))
  redirect('/page')
}
