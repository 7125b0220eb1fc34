import { Slot } from 'standin/next'
import { bannerPoint } from '@/points'

export default function Layout({ children }) {
  return (
    <>
      <Slot point={bannerPoint}>
        <p>The usual banner</p>
      </Slot>
      {children}
    </>
  )
}
