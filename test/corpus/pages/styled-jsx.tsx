'use client'
// styled by the server: section
// click: text=Switch

import { useState } from 'react'
import Style from 'styled-jsx/style'

/** Written as styled-jsx's Babel plugin compiles it, which is how packages ship it. */
export default function Page() {
  const [color, setColor] = useState('teal')
  return (
    <section className={`jsx-${color}`}>
      <h1 className={`jsx-${color}`}>Only this heading has a colour</h1>
      <button type="button" onClick={() => setColor('tomato')}>
        Switch
      </button>
      <Style id={color}>{`section.jsx-${color}{padding:2rem}h1.jsx-${color}{color:${color}}`}</Style>
    </section>
  )
}
