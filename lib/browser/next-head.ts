import { Children, isValidElement, type ReactNode, useEffect } from 'react'

function lastTitle(children: ReactNode): string | undefined {
  const titles = Children.toArray(children).map((child) => {
    if (!isValidElement<{ children?: ReactNode }>(child)) return undefined
    return child.type === 'title' ? Children.toArray(child.props.children).join('') : lastTitle(child.props.children)
  })
  return titles.findLast((title) => title !== undefined)
}

/** `next/head` in browser code. The server has put its children in the page, and only the title follows later renders. */
export function Head({ children }: { children?: ReactNode }): null {
  const title = lastTitle(children)
  useEffect(() => {
    if (title !== undefined && document.title !== title) document.title = title
  }, [title])
  return null
}
