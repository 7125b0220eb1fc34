'use client'

import { useEffect } from 'react'

const load = (): Promise<typeof import('./run-page.js')> => import('./run-page.js')

/** Stands beside each output that has scripts, and runs them once React has put them in the page. */
export function ScriptRunner(): null {
  useEffect(() => {
    void load().then(({ runPageScripts }) => runPageScripts())
    return () => void load().then(({ removeLeftScripts }) => removeLeftScripts())
  })
  return null
}
