import { createQueues, type Queues } from './queues.js'

/**
 * Runs, by tenant id, the reads that may go through many rows. One at a time for each tenant leaves the database room
 * for the others. A scan must not wait for another.
 */
export const scan: Queues = createQueues()
