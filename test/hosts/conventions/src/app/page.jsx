import { Tall } from '@/parts/views'
import { LinkTo } from './link-to'

export default function Start() {
  return (
    <>
      <Tall title="Start" />
      <LinkTo />
    </>
  )
}
