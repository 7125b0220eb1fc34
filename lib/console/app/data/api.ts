import { useState } from 'react'
import useSWR, { mutate, type SWRResponse } from 'swr'
import { type Client, createClient, type Input, pathOf } from '../../../api/client.js'
import { CONSOLE_PATH } from '../../../api/paths.js'
import type { Answer, RouteKey } from '../../../api/routes/index.js'
import type { Page } from '../../../api/schemas/common.js'
import { isStandinError } from '../../../common/errors.js'

/** The host's base path. It is read from where this script was served. */
const HOST_PATH = new URL(import.meta.url).pathname.replace(/\/standin\/files\/[^/]+$/, '')

export const BASE_PATH = HOST_PATH + CONSOLE_PATH
export const SESSION_KEY = 'session'

const REFRESH_MS = 5000
const LARGEST_PAGE = 200

async function send(url: string, init: RequestInit): Promise<Response> {
  try {
    return await fetch(url, init)
  } catch (cause) {
    throw new Error('The server cannot be reached. Check your connection and try again.', { cause })
  }
}

const client = createClient({ url: HOST_PATH, fetch: send })

export const api: Client = async (key, ...input) => {
  try {
    return await client(key, ...input)
  } catch (error) {
    if (isStandinError(error, 'unauthenticated') && key !== 'GET /session') void mutate(SESSION_KEY)
    throw error
  }
}

/**
 * Sends a write, and then reads all data on the screen again. It does so after a refusal too, since the cause may be a
 * change that the screen does not show yet.
 */
export const change: Client = (key, ...input) => api(key, ...input).finally(() => mutate(() => true))

export const urlOf: typeof pathOf = (key, ...input) => HOST_PATH + pathOf(key, ...input)

interface ReadOptions {
  /** Reads again every few seconds. */
  live?: boolean
  /** Ignores the answer that an earlier screen has cached, so that a form never starts from old values. */
  fresh?: boolean
  /** Keeps the last answer on the screen while the next input is read. */
  smooth?: boolean
  /** Does not read again when the user comes back to the tab. */
  once?: boolean
}

const call = api as (key: RouteKey, input: unknown) => Promise<unknown>

export function useRead<Data>(
  key: unknown[],
  read: () => Promise<Data>,
  { live, fresh, smooth, once }: ReadOptions,
): SWRResponse<Data> {
  const [mount] = useState(Math.random)
  return useSWR([...key, fresh && mount], read, {
    refreshInterval: live ? REFRESH_MS : 0,
    keepPreviousData: smooth,
    revalidateOnFocus: !once,
    revalidateOnReconnect: !once,
    dedupingInterval: 0,
    shouldRetryOnError: false,
  })
}

export function useApi<Key extends RouteKey>(
  key: Key,
  input: Input<Key>,
  options: ReadOptions = {},
): SWRResponse<Answer<Key>> {
  return useRead([key, input], () => call(key, input) as Promise<Answer<Key>>, options)
}

export type ListKey = { [Key in RouteKey]: Answer<Key> extends Page<unknown> ? Key : never }[RouteKey]
export type Item<Key extends ListKey> = Answer<Key> extends Page<infer Row> ? Row : never

function readPage<Key extends ListKey>(key: Key, input: Input<Key>, paging: object): Promise<Page<Item<Key>>> {
  const { query } = input as { query?: object }
  return call(key, { ...input, query: { ...query, ...paging } }) as Promise<Page<Item<Key>>>
}

export function usePage<Key extends ListKey>(
  key: Key,
  input: Input<Key>,
  paging: { q?: string; cursor?: string; limit: number },
  options: ReadOptions,
): SWRResponse<Page<Item<Key>>> {
  return useRead([key, input, paging], () => readPage(key, input, paging), options)
}

export async function readAll<Key extends ListKey>(key: Key, input: Input<Key>, cursor?: string): Promise<Item<Key>[]> {
  const page = await readPage(key, input, { cursor, limit: LARGEST_PAGE })
  return page.cursor ? [...page.items, ...(await readAll(key, input, page.cursor))] : page.items
}

/** Every page of a list that one tenant's quotas keep short. */
export function useAll<Key extends ListKey>(
  key: Key,
  input: Input<Key>,
  options: ReadOptions = {},
): SWRResponse<Item<Key>[]> {
  return useRead([key, input, 'all'], () => readAll(key, input), options)
}
