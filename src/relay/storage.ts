// What the relay stores in its objects for a public project id, counted against that project's allowances.

import { type Allowance, allowanceOf } from '../projects/storage/allowance.ts'
import type { Connection } from './connection.ts'
import { SUBSCRIPTION_TTL } from './limits.ts'

/** A message's or a subscription's row, beside its content. */
export const ROW_BYTES = 400
/** A subscription is counted again in each period in which it is renewed, and lasts for one period more. */
export const SUBSCRIPTION_COUNTED_FOR = 2 * SUBSCRIPTION_TTL

/** Kept for a connection's life, since a socket asks with every message. */
const HELD = {
  relayMessages: new WeakMap<Connection, Allowance>(),
  relayClients: new WeakMap<Connection, Allowance>(),
}

/** It is brought up to date in the background, since the relay never waits for D1. */
export function relayAllowance(connection: Connection, name: keyof typeof HELD): Allowance {
  let allowance = HELD[name].get(connection)
  if (allowance === undefined) {
    allowance = allowanceOf(connection.env, connection.projectId, name)
    HELD[name].set(connection, allowance)
  }
  const syncing = allowance.sync()
  if (syncing) connection.waitUntil(syncing)
  return allowance
}
