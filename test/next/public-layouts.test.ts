import { expect, test } from 'vitest'
import { withPublicLayouts } from '../../lib/next/internals/public-layouts.js'

const standIns = { layout: { name: 'bare' }, rootLayout: { name: 'bare root' }, defaultPage: { name: 'empty' } }
const file = (name) => [() => ({ name }), `${name}.tsx`]
const PAGE = ['__PAGE__', {}, {}]

/** The modules that would run, from the outside in. */
function shown(tree, ...publicPages) {
  const names = ([, children, { metadata, ...modules }]) => [
    ...Object.values(modules).map(([load]) => load().name),
    ...(metadata ? [metadata] : []),
    ...Object.values(children).flatMap(names),
  ]
  return names(withPublicLayouts(tree, { publicPages, standIns }))
}

test('of the layouts around a guarded page, only those stay that a public page has too', () => {
  const account = [
    'account',
    { children: PAGE },
    { layout: file('account'), template: file('frame'), metadata: 'card' },
  ]
  const aside = [
    'account',
    { children: ['__DEFAULT__', {}, { defaultPage: file('orders') }] },
    { layout: file('aside') },
  ]
  const tree = [
    '',
    { children: ['(site)', { children: account, aside }, { layout: file('site') }] },
    { layout: file('root') },
  ]
  expect(shown(tree, '/(site)/login/page', '/(site)/accounts/page')).toEqual([
    'root',
    'site',
    'bare',
    'bare',
    'bare',
    'empty',
  ])
  expect(shown(tree, '/(other)/login/page')).toEqual(['root', 'bare', 'bare', 'bare', 'bare', 'empty'])
  expect(shown(tree, '/(site)/account/help/page')).toEqual([
    'root',
    'site',
    'account',
    'frame',
    'card',
    'bare',
    'empty',
  ])
})

test("a group's own root layout gives way to a bare document", () => {
  const tree = ['', { children: ['(admin)', { children: PAGE }, { layout: file('admin') }] }, {}]
  expect(shown(tree, '/(site)/page')).toEqual(['bare root'])
})
