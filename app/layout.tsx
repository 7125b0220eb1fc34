import type { Metadata } from 'next'
import { cache, type ReactNode } from 'react'
import { slotProps } from 'standin/next'
import { siteThemePoint } from '@/extension-points/site-theme'
import { ThemeProvider } from '@/shop/components/brand'
import { type Theme, themeComponent, themeCss } from '@/shop/theme'
import './shop.css'

const UNBRANDED: Theme = { name: 'Corner Shop' }

const tenantsTheme = cache(() => slotProps(siteThemePoint, themeComponent) as Promise<Theme | undefined>)

export async function generateMetadata(): Promise<Metadata> {
  const theme = await tenantsTheme()
  return { title: theme ? { default: theme.name, template: `%s · ${theme.name}` } : UNBRANDED.name }
}

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const theme = await tenantsTheme()
  return (
    <html lang="en">
      <head>
        <link rel="icon" href={theme?.favicon || theme?.logo || '/img/1.svg'} />
        {theme && <style>{themeCss(theme)}</style>}
      </head>
      <body>
        <ThemeProvider theme={theme ?? UNBRANDED}>{children}</ThemeProvider>
      </body>
    </html>
  )
}
