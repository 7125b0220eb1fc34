/** What a plugin imports. This module gives editors the types; the sandbox and the browser supply the behaviour. */
import type { ComponentProps, ComponentType, ReactNode } from 'react'
import type { Json } from '../common/json.js'
import type { Plugin, Setting, SitePart, Untyped } from './types.js'

export type { Context, PageProps, Site } from './types.js'

function outsideSandbox(): never {
  throw new Error('standin/plugin works only inside the sandbox. To run a plugin in a test, use standin/testing.')
}

export function definePlugin<const Schemas extends Record<string, Setting> = Record<never, never>>(
  plugin: Plugin<Schemas>,
): Plugin<Schemas> {
  return plugin
}

/** What the host renders without this plugin. In a slot: the default and the plugins before this one. */
export const Original: () => ReactNode = outsideSandbox

/** A link that navigates without a page load. */
export const Link: (
  props: ComponentProps<'a'> & { href: string; prefetch?: boolean; replace?: boolean; scroll?: boolean },
) => ReactNode = outsideSandbox

/** Posts to the plugin's `action`, or with `action` to the host action of that name, whose refusal it shows. */
export const Form: (props: Omit<ComponentProps<'form'>, 'action' | 'method'> & { action?: string }) => ReactNode =
  outsideSandbox

/** Shows the value of a setting whose format is `rich-text`, as paragraphs, headings and lists. */
export const RichText: (props: { value: string | undefined }) => ReactNode = outsideSandbox

/** The components that the host exports: `<Host.ProductCard />`. */
export const Host = new Proxy({}, { get: () => outsideSandbox }) as string extends keyof SitePart<'components'>
  ? Untyped
  : { [Name in keyof SitePart<'components'>]: ComponentType<SitePart<'components'>[Name]> }

/** Another origin needs the capability `redirect:<host>`. */
export const redirect: (path: string) => never = outsideSandbox

export const notFound: () => never = outsideSandbox

/** Marks a component, in a top-level `const`, to be hydrated in the browser. Its props are JSON. Needs `browser`. */
export const island: <Props>(component: ComponentType<Props>) => ComponentType<Props> = outsideSandbox

/** In an island: runs the plugin's `action` with this value as `request.json`, and gives its result. */
export const callAction: <Result = Untyped>(json?: Json) => Promise<Result> = outsideSandbox
