/** The rules that undo the host's styles inside a plugin that is `isolated`. They stand in its `@scope`. */
import { RESET_WEIGHT } from './cascade.js'
import { eachItem, type Item } from './tokens.js'

const PSEUDO_ELEMENTS = 'before after marker placeholder selection backdrop file-selector-button'.split(' ')

/**
 * Icon fonts are left alone. Their rules come from the font host's sheet, and cannot be undone separately from the
 * site's.
 */
const ICON_FONTS = '[class*=material-icons],[class*=material-symbols]'

/**
 * An isolated plugin still inherits these properties, because they are the page's state and language rather than its
 * look.
 */
const STILL_INHERITED = 'pointer-events:inherit;visibility:inherit;interactivity:inherit;-webkit-locale:inherit'

const MEDIA = 'svg,img,video,canvas,iframe'
/**
 * `revert` would also undo what attributes such as `width` and `fill` mean. `revert-layer` keeps that, but also the
 * host's layered rules, of which the common ones are then undone by name.
 */
const STYLED_BY_ATTRIBUTES = `${MEDIA},svg :not(foreignObject *),font,[width],[height],[align],[valign],[bgcolor],[border],\
[cellspacing],[cellpadding],:is([border],[cellpadding])>*>tr>*,:is(ol,ul,li)[type],[contenteditable],[draggable],[wrap],[hidden]`

const reverted = (properties: string): string => properties.replace(/(\S+) ?/g, '$1:revert;')
const rule = (selectors: string, declarations: string): string => `:where(${selectors})${RESET_WEIGHT}{${declarations}}`

/** `limit` selects the element around the original and around a host component. */
export function isolationRules(limit: string): string {
  return [
    rule(`:not(${ICON_FONTS})`, 'all:revert'),
    ...PSEUDO_ELEMENTS.map((name) => `${RESET_WEIGHT}::${name}{all:revert}`),
    rule(STYLED_BY_ATTRIBUTES, `all:revert-layer;${reverted('box-sizing border-radius max-width outline')}`),
    rule(
      `${MEDIA},svg *,ol,ul,li,font,[contenteditable],[draggable],[wrap],[hidden]`,
      reverted('margin padding border'),
    ),
    rule(`:is(${MEDIA}):not([hidden],[display],[align])`, reverted('display vertical-align')),
    rule(':is(img,video)[height]', 'height:attr(height px,auto)'),
    rule('[lang]', '-webkit-locale:revert-layer'),
    rule('[hidden]:not([hidden=until-found])', 'display:none'),
    // The host's own parts inherit through the scope, so with one of them inside, the scope has to inherit too.
    rule(':scope', 'all:revert;display:block'),
    rule(`:scope:not(:has(${limit}))`, `all:initial;display:block;${STILL_INHERITED}`),
    rule(`${limit} :scope`, 'display:contents!important'),
  ].join('')
}

/**
 * `all` leaves custom properties alone. One that the plugin reads with a fallback, as libraries read `--button-radius`,
 * is usually meant to be unset, so it must not be inherited from the host.
 */
export function variableResets(items: Item[], limit: string): string {
  const names = new Set<string>()
  for (const [{ tokens }] of eachItem(items)) {
    for (const [index, token] of tokens.entries()) {
      const name = token === 'var' && tokens[index + 1] === '(' && tokens[index + 3] === ',' && tokens[index + 2]
      if (name && /^--[\w-]+$/.test(name)) names.add(`${name}:initial`)
    }
  }
  return names.size ? rule(`:scope:not(:has(${limit}))`, [...names].join(';')) : ''
}
