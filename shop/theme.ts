/** The shop's design tokens. A plugin at `site.theme` sets them by rendering `<Host.Theme>`. */
import { defineComponent } from 'standin'
import { z } from 'zod'

// These values are written into a stylesheet, so none may hold a character that could end a declaration.
const colour = z.string().regex(/^(#?[a-z\d]+|[a-z]+\([\d\s.,%/+-]+\))$/i)
const file = z.string().regex(/^(\/(?!\/)[\w./~%@+=?&-]+)?$/)
const font = z.union([file, z.enum(['system-ui', 'sans-serif', 'serif', 'monospace'])])

const themeSchema = z.object({
  name: z.string().min(1).max(200),
  logo: file.optional(),
  logoHeight: z.number().min(16).max(120).optional(),
  showName: z.boolean().optional(),
  favicon: file.optional(),
  accent: colour.optional(),
  background: colour.optional(),
  text: colour.optional(),
  headingFont: font.optional(),
  bodyFont: font.optional(),
  radius: z.number().min(0).max(32).optional(),
})

export type Theme = z.infer<typeof themeSchema>

export const themeComponent = defineComponent({
  name: 'Theme',
  description: "At site.theme, sets the shop's name, logo, icon, colours and fonts. It draws nothing itself",
  props: themeSchema,
  component: () => null,
  elements: [],
})

function fontCss(token: string, font: string | undefined): string {
  if (!font?.startsWith('/')) return font ? `html:root{--${token}:${font}}` : ''
  const face = `@font-face{font-family:${token};src:url("${font}");font-weight:100 900;font-display:swap}`
  return `${face}html:root{--${token}:${token},system-ui,sans-serif}`
}

/** Overrides the custom properties at the top of `shop.css`. The quieter colours are mixed from the three that are given. */
export function themeCss({ accent, background, text, headingFont, bodyFont, radius }: Theme): string {
  const tokens = {
    accent,
    paper: background,
    surface: background,
    ink: text,
    link: accent && 'color-mix(in srgb, var(--accent) 60%, var(--ink))',
    muted: (text || background) && 'color-mix(in srgb, var(--ink) 74%, var(--paper))',
    line: (text || background) && 'color-mix(in srgb, var(--ink) 14%, var(--paper))',
    radius: radius !== undefined && `${radius}px`,
    'button-radius': radius !== undefined && `${radius * 1.5}px`,
  }
  const declarations = Object.entries(tokens).flatMap(([name, value]) => (value ? `--${name}:${value}` : []))
  return `html:root{${declarations.join(';')}}${fontCss('heading-font', headingFont)}${fontCss('body-font', bodyFont)}`
}
