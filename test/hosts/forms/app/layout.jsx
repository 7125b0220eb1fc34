import { cookies } from 'next/headers'
import Link from 'next/link'
import { Slot } from 'standin/next'
import { bannerPoint } from '../points'

export const metadata = { icons: 'data:,' }

export default async function Layout({ children }) {
  const user = (await cookies()).get('user')?.value
  return (
    <html lang="en">
      <body>
        <Slot point={bannerPoint} />
        <header>
          <b>{user ?? 'Stranger'}</b>
          {['page', 'other', 'members', 'plain', 'frozen'].map((name) => (
            <Link key={name} href={`/${name}`}>{`To ${name}`}</Link>
          ))}
        </header>
        <main>{children}</main>
      </body>
    </html>
  )
}
