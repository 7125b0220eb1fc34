import Link from 'next/link'
import { notFound } from 'next/navigation'
import { currentTenant, extensible } from 'standin/next'
import { homePoint } from '../../points'

export const dynamicParams = false
export const generateStaticParams = () => [{ locale: 'en' }, { locale: 'de' }]

async function Home() {
  return (
    <>
      <h1>Original home of {((await currentTenant()) ?? notFound()).slug}</h1>
      <Link href="/de/docs/">Docs</Link>
    </>
  )
}

export default extensible(homePoint, Home)
