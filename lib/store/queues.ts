export type Queues = <Result>(key: string, task: () => Promise<Result>) => Promise<Result>

/** Runs the tasks of each key one after another, in the order of their arrival. */
export function createQueues(): Queues {
  const tails = new Map<string, Promise<unknown>>()
  return (key, task) => {
    const result = (tails.get(key) ?? Promise.resolve()).then(task)
    const leave = (): void => {
      if (tails.get(key) === tail) tails.delete(key)
    }
    const tail = result.then(leave, leave)
    tails.set(key, tail)
    return result
  }
}
