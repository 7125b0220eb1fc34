import { Counter, Frame } from './client'

function Nested({ breaks }) {
  if (breaks === 'server') throw new Error('Broken on the server.')
  return <span>{'Sturdy. '.repeat(300)}</span>
}

async function Slow({ breaks }) {
  await new Promise((resolve) => setTimeout(resolve, 20))
  if (breaks === 'async') throw new Error('Broken after a while.')
  return <Counter breaks={breaks} />
}

export function Fragile({ breaks }) {
  return (
    <div data-breaks={breaks}>
      <Frame>
        <Nested breaks={breaks} />
        <Slow breaks={breaks} />
      </Frame>
    </div>
  )
}
