import Markdown from 'react-markdown'
import gfm from 'remark-gfm'

const SECTION = `## Delivery

We ship *worldwide* and **fast**. See the [terms](/terms) for the details about your order.

- one
- two

| a | b |
|-|-|
| 1 | 2 |

`

/** A little over 10 KB. */
const text = SECTION.repeat(70)

export default {
  name: 'long-markdown',
  points: { home: { component: () => <Markdown remarkPlugins={[gfm]}>{text}</Markdown> } },
}
