import { describeNextScript } from '../../protocol/scripts.js'
import { jsx, type Props } from './element.js'
import { Head } from './next-head.js'
import { scope } from './scope.js'
import { refused, Wired } from './walk.js'

/** `next/script`. In browser code the component loads the script itself, so that it can call the handlers. */
export function Script(props: Props): unknown {
  if (scope.island) return null
  const handler = ['onLoad', 'onReady', 'onError'].find((name) => props[name])
  if (handler) {
    const fix = "Move the <Script> to a module that starts with 'use client', or into an island."
    return new Wired(() => refused('react-unsupported', `The ${handler} of <Script> needs browser code. ${fix}`))
  }
  const { attributes, code } = describeNextScript(props)
  return jsx(Head, { children: jsx('script', { ...attributes, children: code || undefined }) })
}
