import { type Limits, limitError } from '../common/limits.js'

/** An element that Next has to render costs the main thread far more than one that is already HTML. */
const NODES_PER_REACT_ELEMENT = 10

/** Counts the output as it is made, so that a small tree cannot grow into a large page before it is stopped. */
export class Budget {
  readonly limits: Limits
  private nodes = 0
  private bytes = 0
  private parsed = 0
  private reactElements = 0

  constructor(limits: Limits) {
    this.limits = limits
  }

  get nodesLeft(): number {
    return this.limits.outputNodes - this.nodes
  }

  /**
   * Counts output, and throws once a limit is passed. `bytes` may be a string's length, if that string later goes
   * through `spendExtraUtf8Bytes`.
   */
  spend(nodes: number, bytes: number): void {
    const { outputNodes, outputBytes } = this.limits
    this.nodes += nodes
    this.bytes += bytes
    if (this.nodes > outputNodes) throw limitError('outputNodes', outputNodes, 'The output has too many nodes')
    if (this.bytes > outputBytes) throw limitError('outputBytes', outputBytes, 'The output is too large')
  }

  /** Counts the bytes that `text` has in UTF-8 beyond its length, and returns the text. */
  spendExtraUtf8Bytes(text: string): string {
    this.spend(0, Buffer.byteLength(text) - text.length)
    return text
  }

  /**
   * Counts HTML that is about to be parsed. It has a count of its own, because long input can yield no output at all.
   */
  spendParsing(length: number): void {
    const { outputBytes } = this.limits
    this.parsed += length
    if (this.parsed > outputBytes) throw limitError('outputBytes', outputBytes, 'dangerouslySetInnerHTML is too long')
  }

  spendReactElement(): void {
    const { outputNodes } = this.limits
    const most = Math.ceil(outputNodes / NODES_PER_REACT_ELEMENT)
    if (++this.reactElements <= most) return
    const what = `More than ${most} elements are at the top, or in or beside a Link or its like. Use <a> in long lists`
    throw limitError('outputNodes', outputNodes, what)
  }

  /** Throws if the output is nested more deeply than the limit allows. */
  checkDepth(depth: number): void {
    const { outputDepth } = this.limits
    if (depth > outputDepth) throw limitError('outputDepth', outputDepth, 'The output is nested too deeply')
  }
}
