import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import './shop.css'

export const metadata: Metadata = { title: 'Corner Shop' }

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="/img/1.svg" />
      </head>
      <body>{children}</body>
    </html>
  )
}
