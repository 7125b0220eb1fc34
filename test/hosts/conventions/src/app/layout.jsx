import { Counter } from '@/parts/counter'
import { HooksLayout } from '@/parts/views'

export const metadata = {
  metadataBase: new URL('https://host.example'),
  title: { template: '%s | The host', default: 'The host' },
  alternates: { languages: { es: '/es' } },
  robots: 'noarchive, nofollow',
  twitter: { site: '@host' },
}

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <header>
          <Counter label="Layout" />
        </header>
        <HooksLayout>{children}</HooksLayout>
      </body>
    </html>
  )
}
