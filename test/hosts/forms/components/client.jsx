'use client'

import { Component, createContext, forwardRef, memo, use, useEffect, useId, useState } from 'react'

const Word = createContext('')

export class Frame extends Component {
  render() {
    return <Word value="Clicks">{this.props.children}</Word>
  }
}

const Button = memo(
  forwardRef(function Button({ breaks }, ref) {
    const [clicks, setClicks] = useState(0)
    const id = useId()
    useEffect(() => {
      if (breaks === 'effect') throw new Error('Broken in an effect.')
    }, [breaks])
    if (breaks === 'client' || (breaks === 'browser' && typeof window !== 'undefined')) throw new Error('Broken.')
    return (
      <button type="button" ref={ref} id={id} data-id={clicks ? id : undefined} onClick={() => setClicks(clicks + 1)}>
        {breaks === 'object' ? { clicks } : `${use(Word)} ${clicks}`}
      </button>
    )
  }),
)

export const Counter = (props) => <Button {...props} />
