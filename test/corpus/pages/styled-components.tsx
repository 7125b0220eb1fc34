'use client'
// styled by the server: section
// click: text=Subscribe

import { useState } from 'react'
import styled, { createGlobalStyle, css, keyframes, ThemeProvider } from 'styled-components'

const Global = createGlobalStyle`
  body { font-family: Verdana, sans-serif; color: #222; }
`
const appear = keyframes`
  from { opacity: 0; }
  to { opacity: 0.8; }
`
const Wrapper = styled.section`
  padding: 4em;
  background: papayawhip;
  h1 { color: ${({ theme }) => theme.main}; }
`
const Button = styled.button<{ $primary?: boolean }>`
  margin: 0 1em 0 0;
  padding: 0.25em 1em;
  border: 2px solid ${({ theme }) => theme.main};
  background: transparent;
  ${({ $primary }) => $primary && css`background: ${({ theme }) => theme.main}; color: white;`}
`
const Thanks = styled(Button)`
  border-color: tomato;
  animation: ${appear} 0.1s forwards;
`

export default function Page() {
  const [isDone, setDone] = useState(false)
  return (
    <ThemeProvider theme={{ main: '#bf4f74' }}>
      <Global />
      <Wrapper>
        <h1>The newsletter</h1>
        <Button $primary={isDone} onClick={() => setDone(true)}>
          Subscribe
        </Button>
        {isDone && <Thanks>Thank you</Thanks>}
      </Wrapper>
    </ThemeProvider>
  )
}
