// Cancelling: first in D1, which stops Gangway's own charges, and then on chain, which stops anyone's.

import type { Database } from '../../db/database.ts'
import { inList } from '../../db/in-list.ts'
import { payments } from '../../db/pay.ts'
import { commit, isConstraintViolation } from '../../outbox/commit.ts'
import { relayerName } from '../../relayers/evm/keys.ts'
import { HOUR, unixNow } from '../../runtime/clock.ts'
import { ApiError, unavailable } from '../../runtime/errors.ts'
import { callObject } from '../../runtime/stubs.ts'
import { findAsset } from '../asset.ts'
import { anyRelayer, type Funds, readFunds } from '../checkout/funds.ts'
import { getPayment, planCancellation } from '../payment/payments.ts'
import { haltSettlement } from '../settlement/submission.ts'
import { planChange } from './changes.ts'
import { cancelCall } from './contract.ts'
import { ending } from './outcomes.ts'
import {
  type AgreedSubscription,
  cancelKeyOf,
  isAgreed,
  isOver,
  type Subscription,
  termsOf,
} from './subscription.ts'
import { findSubscription } from './subscriptions.ts'

const ATTEMPTS = 4

/**
 * Cancels a subscription, and returns it. A repeat changes nothing. A charge that has been broadcast already cannot
 * be called back, and counts if it is mined.
 */
export async function cancelSubscription(
  env: Env,
  db: Database,
  { id }: Pick<Subscription, 'id'>,
  by: 'merchant' | 'buyer',
): Promise<Subscription> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const subscription = (await findSubscription(db, id)) as Subscription
    if (subscription.status === 'cancelled') return subscription
    if (isOver(subscription))
      throw new ApiError(409, 'invalid_state', 'The subscription has ended, so there is nothing to cancel.')
    try {
      if (isAgreed(subscription)) return await cancelAgreed(env, db, subscription, by)
      // The first payment's cancellation cancels the subscription, unless that has just been paid or has expired.
      const first = await getPayment(env, db, subscription.firstPaymentId)
      if (first.status === 'requires_action')
        await commit(env, db, (await planCancellation(env, db, first)).change)
    } catch (error) {
      if (!isConstraintViolation(error)) throw error
    }
  }
  throw unavailable('The subscription is changing, and may not be cancelled yet. Try again.')
}

async function cancelAgreed(
  env: Env,
  db: Database,
  before: AgreedSubscription,
  by: 'merchant' | 'buyer',
): Promise<Subscription> {
  const now = unixNow()
  const fields = { ...ending(before, `cancelled_by_${by}`, now), dueAt: now }
  const { subscription, change } = planChange(db, before, fields, now)
  const record = async (): Promise<void> => {
    await haltOpenCharges(env, db, [before])
    const asset = findAsset(env, before)
    if (asset) await sendCancellation(env, before, await readFunds(env, asset, []), now)
  }
  // If this fails, the review that is now due makes up for it.
  await commit(env, db, change, { afterCommit: [record] })
  return subscription
}

/** Keeps the relayer from signing charges that are still waiting for their turn. */
export async function haltOpenCharges(env: Env, db: Database, cancelled: Subscription[]): Promise<void> {
  const ids = cancelled.flatMap(({ openPaymentId }) => openPaymentId ?? [])
  if (ids.length === 0) return
  for (const payment of await db.select().from(payments).where(inList(payments.id, ids)))
    await haltSettlement(env, payment)
}

/**
 * Has a relayer cancel on chain, at the project's expense. Repeats within an hour are one call. Reviews go on
 * sending it until a confirmed block shows it, so a key without gas or a spent budget only delays it.
 */
export async function sendCancellation(
  env: Env,
  subscription: AgreedSubscription,
  funds: Funds,
  now: number,
): Promise<void> {
  const { id, projectId, chainId } = subscription
  const hour = Math.floor(now / HOUR)
  const call = {
    id: `cancel:${id}:${hour}`,
    projectId,
    ...cancelCall(termsOf(subscription), cancelKeyOf(subscription)),
    expiresAt: (hour + 1) * HOUR,
  }
  const relayer = { chainId, address: anyRelayer(funds, id) }
  await callObject(env.RELAYER, relayerName(relayer), (object) => object.send(relayer, call))
}
