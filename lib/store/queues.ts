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

/** Lends each resource to one task at a time. Tasks wait for the first that is free, in the order of their arrival. */
export function createPool<Resource>(
  resources: Resource[],
): <Result>(task: (lent: Resource) => Promise<Result>) => Promise<Result> {
  const idle = [...resources]
  const waiting: ((lent: Resource) => void)[] = []
  return async (task) => {
    const lent = idle.pop() ?? (await new Promise<Resource>((lend) => waiting.push(lend)))
    try {
      return await task(lent)
    } finally {
      const next = waiting.shift()
      if (next) next(lent)
      else idle.push(lent)
    }
  }
}
