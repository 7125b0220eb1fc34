'use client'

import { unstable_rethrow } from 'next/navigation'
import { Component, type ReactNode } from 'react'
import { guardOnServer } from './server-guard.js'

interface State {
  failed: boolean
  /**
   * The children that were rendered last. When the server sends new ones, they are tried again even after a failure.
   */
  children?: ReactNode
}

/** Leaves out a host component that throws on a plugin's props, however deep inside, so that the page still works. */
export class HostBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = { failed: false }

  static getDerivedStateFromProps({ children }: { children: ReactNode }, state: State): State {
    return children === state.children || !('children' in state) ? { ...state, children } : { failed: false, children }
  }

  static getDerivedStateFromError(error: unknown): State {
    unstable_rethrow(error)
    return { failed: true }
  }

  override render(): ReactNode {
    if (this.state.failed) return null
    return typeof window === 'undefined' ? guardOnServer(this.props.children) : this.props.children
  }
}
