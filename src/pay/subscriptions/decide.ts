// Decides what to do about a subscription, from its row and one confirmed block. It reads no clock and no chain.

import { MINUTE } from '../../runtime/clock.ts'
import type { ChainState } from './contract.ts'
import { ending, fallingBehind, retrySeconds } from './outcomes.ts'
import { type AgreedSubscription, isOver, periodStart, type Subscription } from './subscription.ts'

/**
 * How long one try at a charge can be mined. Until then its payment is processing, and a reorg has it sent again.
 * After that it has failed for certain, and the period gets a new payment.
 */
const CHARGE_LIFETIME = 10 * MINUTE

export interface Circumstances {
  now: number
  /** The time of the block that `state` is from. */
  blockTime: number
  state: ChainState
  /** The token or the operator's deny-list bars the payer or the payee. */
  isBlocked: boolean
  /** False while Gangway cannot send a charge, such as with a spent gas budget or a paused token. */
  canCharge: boolean
  /** After a restore no payment is opened at all, until the operator has reviewed what came back. */
  isPaused: boolean
  merchantExists: boolean
  /** The least time in which a charge can be mined. */
  leadSeconds: number
  reviewSeconds: number
}

export interface Decision {
  fields: Partial<Subscription>
  /** A payment to open. `isMined`: somebody has made this charge already, and only its payment is missing. */
  charge?: { period: number; validBefore: number; isMined: boolean }
  /** Whether the relayer is to record a cancellation on chain. */
  cancelOnChain?: boolean
}

export function decide(before: AgreedSubscription, given: Circumstances): Decision {
  const { now, blockTime, state } = given
  const { periods, periodSeconds } = before
  const { startedAt } = state
  const retryAt = now + Math.min(retrySeconds(before), given.reviewSeconds)
  const mayCharge = !state.cancelled && blockTime < lastChanceOf(before, startedAt)
  const cancelOnChain = before.status === 'cancelled' && mayCharge
  // The payment's outcome makes the subscription due again.
  if (before.openPaymentId !== null)
    return { fields: { dueAt: cancelOnChain ? now + MINUTE : null }, cancelOnChain }
  if (startedAt === undefined) {
    // If it had started, this block is from before that or from after a reorg, and its payment's watcher will tell.
    const isClosed = isOver(before) && before.paidPeriods === 0 && !mayCharge
    return {
      fields: isClosed
        ? { closedAt: now, dueAt: null }
        : { dueAt: now + Math.min(retrySeconds(before), MINUTE) },
      cancelOnChain,
    }
  }

  const startOf = (period: number): number => periodStart(startedAt, periodSeconds, period)
  // After a cancellation no period is owed, so those that pass are not missed.
  let period = before.nextPeriod
  while (period <= periods && state.isCharged(period) === false && startOf(period + 1) <= blockTime) period++
  const isMined = period <= periods && state.isCharged(period)
  const fields: Partial<Subscription> = { startedAt }
  const change = (more: Partial<Subscription>): Subscription => ({
    ...before,
    ...Object.assign(fields, more),
  })
  if (period > before.nextPeriod && (isMined !== false || !isOver(before)))
    change({ nextPeriod: period, ...fallingBehind(before, 'period_missed') })
  const lifetimeEnd = Math.max(now, blockTime) + CHARGE_LIFETIME
  // The period's bit is in the next word, which the next review reads.
  if (isMined === undefined) return { fields: { ...fields, dueAt: now }, cancelOnChain }
  if (isMined) {
    // The money has moved, and recording that takes no gas, so `canCharge` has no say here.
    if (given.isPaused) return { fields: { ...fields, dueAt: retryAt }, cancelOnChain }
    return { fields, charge: { period, validBefore: lifetimeEnd, isMined }, cancelOnChain }
  }

  if (period > periods) {
    change({ ...ending(before, 'completed', now), closedAt: before.closedAt ?? now, dueAt: null })
    return { fields }
  }
  // Taking the allowance away is how most wallets let a buyer end it.
  if (state.cancelled || state.allowance < BigInt(before.tokenAmount))
    change(ending(before, 'cancelled_on_chain', now))
  else if (!given.merchantExists) change(ending(before, 'cancelled_by_merchant', now))
  if (isOver(change({}))) {
    change(
      mayCharge ? { dueAt: now + Math.min(retrySeconds(before), MINUTE) } : { closedAt: now, dueAt: null },
    )
    return { fields, cancelOnChain: mayCharge }
  }

  const [start, end] = [startOf(period), startOf(period + 1)]
  if (blockTime < start) return { fields: { ...fields, dueAt: Math.min(start, now + given.reviewSeconds) } }
  const later = { dueAt: Math.min(retryAt, end) }
  if (given.isBlocked) return { fields: { ...fields, ...later, ...fallingBehind(before, 'account_blocked') } }
  if (state.balance < BigInt(before.tokenAmount))
    return { fields: { ...fields, ...later, ...fallingBehind(before, 'insufficient_funds') } }
  if (given.isPaused || !given.canCharge)
    return { fields: { ...fields, dueAt: Math.min(later.dueAt, now + 5 * MINUTE) } }
  if (Math.max(now, blockTime) + given.leadSeconds >= end) return { fields: { ...fields, dueAt: end } }
  return { fields, charge: { period, validBefore: Math.min(end, lifetimeEnd), isMined } }
}

/** From this time on, the contract takes nothing for the subscription even if nobody cancels it. */
function lastChanceOf(
  { startBefore, periodSeconds, periods }: Subscription,
  startedAt: number | undefined,
): number {
  return startedAt === undefined ? startBefore : periodStart(startedAt, periodSeconds, periods + 1)
}
