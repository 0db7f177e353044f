// Finds the nonce that holds up a Starknet relayer, for `/health` and the console.

import { hex } from '../../chains/starknet/felt.ts'
import { MINUTE, unixNow } from '../../runtime/clock.ts'
import { callObject } from '../../runtime/stubs.ts'
import { senderName } from './sender.ts'
import { findRelayer } from './settings.ts'

/** Longer than the minute after which the sender gives up by itself on a transaction that nodes keep failing on. */
const STUCK_AFTER = 2 * MINUTE

/** A sentence if the chain has a relayer whose queue is stuck. It asks no node. */
export async function describeStuckStarknetNonce(env: Env, chainId: string): Promise<string | undefined> {
  const address = findRelayer(env, chainId)?.address
  if (address === undefined) return undefined
  const front = await callObject(env.RELAYER, senderName(chainId, address), (relayer) =>
    relayer.starknetFront(),
  )
  const waited = front ? unixNow() - front.signed_at : 0
  if (front === null || waited < STUCK_AFTER) return undefined
  const cause = front.state === 'signed' ? 'no node has taken it' : 'no node shows it in a block'
  return `Nonce ${front.nonce} of ${hex(address)} has waited ${waited} s: ${cause}.`
}
