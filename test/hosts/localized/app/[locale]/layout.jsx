export const metadata = { icons: 'data:,' }

export default async function Layout({ children, aside, params }) {
  return (
    <html lang={(await params).locale}>
      <body>
        {children}
        {aside}
      </body>
    </html>
  )
}
