import { Slot } from 'standin/next'
import { itemPoint } from '../../points'

export default function Plain() {
  return ['Mug', 'Bowl'].map((name) => (
    <section key={name} aria-label={name}>
      <Slot point={itemPoint} data={{ name, cost: 'a trade secret' }} />
    </section>
  ))
}
