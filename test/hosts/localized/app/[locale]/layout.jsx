export const metadata = { icons: 'data:,' }

export default async function Layout({ children, params }) {
  return (
    <html lang={(await params).locale}>
      <body>{children}</body>
    </html>
  )
}
