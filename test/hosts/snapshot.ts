import { parse, serialize } from 'parse5'

const attribute = (node, name) => node.attrs?.find((each) => each.name === name)?.value
const childOf = (node, name) => node.childNodes.find(({ nodeName }) => nodeName === name)
const WRAPPERS = ['standin-scope', 'standin-host']
const MACHINERY = ['script', 'template', '#comment', 'next-route-announcer']

const isHeadTag = ({ nodeName }) => ['title', 'meta', 'link'].includes(nodeName)
const isPreload = (node) => /preload/.test(attribute(node, 'rel') ?? '')
const isPluginSheet = (node) => attribute(node, 'href')?.includes('/api/standin/assets/')

/** Leaves what a visitor is shown, without the plugin's own paragraph and the elements that scope its CSS. */
function visible(node) {
  if (MACHINERY.includes(node.nodeName) || isHeadTag(node) || attribute(node, 'id') === 'plugin') return []
  if (attribute(node, 'hidden') !== undefined || /display: none/.test(attribute(node, 'style') ?? '')) return []
  const childNodes = node.childNodes?.flatMap(visible)
  return WRAPPERS.includes(node.nodeName) ? childNodes : [{ ...node, childNodes }]
}

function headTags(node) {
  if (!isHeadTag(node)) return node.childNodes?.flatMap(headTags) ?? []
  return isPreload(node) || isPluginSheet(node)
    ? []
    : [serialize({ nodeName: '#document-fragment', childNodes: [node] })]
}

/** A page in a form that can be compared: its head tags, those of them that were streamed into the body, and the body. */
export function snapshot(html: string) {
  const root = childOf(parse(html), 'html')
  const body = childOf(root, 'body')
  return { tags: headTags(root).sort(), strayed: headTags(body).sort(), body: serialize(visible(body)[0]) }
}
