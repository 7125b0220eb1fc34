import { createQueues, type Queues } from './queues.js'

/**
 * Queues a read that may go through many rows, under the id of its tenant. Each tenant runs one at a time, which leaves
 * the database room for the others. A scan must not wait for another scan, or both would hang.
 */
export const scan: Queues = createQueues()
