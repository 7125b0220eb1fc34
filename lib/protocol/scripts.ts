/**
 * A plugin's `<script>` reaches the page as an inert element that describes it, and the browser runs it from there.
 * A real one would run before React has hydrated, without the host's nonce, and not at all after a navigation.
 */

/** Marks the inert element. The value is a `ScriptDescription` as JSON. A plugin cannot write this name. */
export const SCRIPT_MARK = 'data-standin-script'

/** Present on a script that runs anew with its markup. Any other runs once for each document. */
export const REPEAT_MARK = 'data-standin-repeats'

/** Next's own mark on what `next/script` loads. The value is the strategy. */
export const NEXT_SCRIPT_MARK = 'data-nscript'

export interface ScriptDescription {
  /** The script's attributes, by their names in HTML. */
  attributes: Record<string, string>
  code: string
}

type Props = Record<string, unknown>

const NOT_ATTRIBUTES = ['children', 'dangerouslySetInnerHTML', 'onLoad', 'onReady', 'onError', 'stylesheets', 'nonce']

/** What the props of `next/script` ask for. */
export function describeNextScript({ strategy = 'afterInteractive', ...props }: Props): ScriptDescription {
  const given = Object.entries(props).filter(([name, value]) => {
    return !NOT_ATTRIBUTES.includes(name) && value != null && value !== false && typeof value !== 'function'
  })
  const attributes = given.map(([name, value]) => [attributeName(name), value === true ? '' : `${value}`])
  const html = (props.dangerouslySetInnerHTML as { __html?: unknown } | undefined)?.__html
  return {
    attributes: { ...Object.fromEntries(attributes), [NEXT_SCRIPT_MARK]: `${strategy}` },
    code: [html ?? props.children ?? ''].flat().join(''),
  }
}

export function attributeName(prop: string): string {
  return prop === 'className' ? 'class' : prop.toLowerCase()
}
