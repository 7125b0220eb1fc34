import { buildRichText } from '../../protocol/rich-text.js'
import { jsx, type Props } from './element.js'

export function RichText({ value }: Props): unknown {
  return buildRichText<unknown>(typeof value === 'string' ? value : '', (tag, href, children) =>
    jsx(tag, tag === 'br' ? {} : { href, children }),
  )
}
