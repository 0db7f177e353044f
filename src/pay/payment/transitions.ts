// The payment state machine. Every change of status is planned here, so that the new row, its webhook events
// and the writes of its kind are committed together.

import { and, eq, ne, sql } from 'drizzle-orm'
import type { Database } from '../../db/database.ts'
import { collectedData, payments } from '../../db/pay.ts'
import { type Change, combine, commit } from '../../outbox/commit.ts'
import { MINUTE, unixNow } from '../../runtime/clock.ts'
import { describeError, log } from '../../runtime/log.ts'
import { planFlag } from '../deposits/decisions.ts'
import { planRetention } from '../links/retention.ts'
import { isAbandonedAtLink, planLinkUse } from '../links/uses.ts'
import { planUntally } from '../reports/untally.ts'
import { paymentEvents, transferEvents } from './events.ts'
import { loadPaymentKind } from './kinds.ts'
import { isFinal, type Payment, type PaymentStatus } from './payment.ts'

/**
 * The allowed transitions. A processing payment cannot expire or be cancelled, because its authorization may
 * still be mined: only evidence from the chain ends it. A payment that has succeeded changes again only after a
 * reorg: it gets another transaction, or is reverted.
 */
const NEXT: Partial<Record<PaymentStatus, PaymentStatus[]>> = {
  requires_action: ['processing', 'expired', 'cancelled'],
  processing: ['succeeded', 'failed'],
  succeeded: ['succeeded', 'failed'],
}

/**
 * A transfer cannot be refused, so it is recorded in any status, and can pay a payment that has ended unpaid. A pack's
 * stray authorization is recorded likewise, but pays nothing.
 */
function isAllowed({ status, deposit, kind }: Payment, next: PaymentStatus): boolean {
  const takesTransfers = deposit !== null || kind === 'refund'
  if (kind === 'pack') return next === status || Boolean(NEXT[status]?.includes(next))
  return NEXT[status]?.includes(next) || (takesTransfers && (next === status || next === 'succeeded'))
}

/** How often the sweep submits a processing payment to its relayer again, in case the first call was lost. */
export const REMIND_SECONDS = MINUTE / 2

/** Limits the retries after a failed batch. Each takes at most two of the Free plan's 50 D1 queries. */
const MAX_BATCHES = 13

export interface PlannedPayment {
  /** The payment as it will be once `change` is committed. */
  payment: Payment
  change: Change
}

/** A payment as it was read, and the fields that it is to get. */
export interface Transition {
  payment: Payment
  fields: Partial<Payment> & { status: PaymentStatus }
}

/** Plans a change of status. Committing it throws if the payment has changed since it was read. */
export async function planTransition(
  env: object,
  db: Database,
  before: Payment,
  fields: Transition['fields'],
): Promise<PlannedPayment> {
  const { payment, change } = planStep(env, db, { payment: before, fields })
  return { payment, change: combine(change, await planKinds(db, [payment])) }
}

/** Plans many transitions, reading the database only once for each kind of payment. */
async function planTransitions(env: object, db: Database, steps: Transition[]): Promise<Change> {
  const plans = steps.map((step) => planStep(env, db, step))
  const after = plans.map(({ payment }) => payment)
  const moved = after.filter(({ status }, index) => status !== steps[index]?.payment.status)
  const minedAgain = after
    .filter((payment) => !moved.includes(payment))
    .map(async (payment) => (await loadPaymentKind(payment.kind)).onMinedAgain?.(db, payment))
  return combine(
    ...plans.map(({ change }) => change),
    await planKinds(db, moved),
    ...(await Promise.all(minedAgain)),
  )
}

/**
 * Commits many transitions in one batch, and returns the ids of the payments that changed. A batch that fails
 * is split in two and tried again, so that one conflicting payment does not hold up the others. The caller
 * retries what is left in its next run.
 */
export async function commitTransitions(env: Env, db: Database, steps: Transition[]): Promise<string[]> {
  const pending = steps.length > 0 ? [steps] : []
  const applied: string[] = []
  for (let batches = 0; batches < MAX_BATCHES; batches++) {
    const group = pending.shift()
    if (group === undefined) break
    try {
      await commit(env, db, await planTransitions(env, db, group))
      applied.push(...group.map(({ payment }) => payment.id))
    } catch (error) {
      log.warn('payment_transition_failed', { payments: group.length, error: describeError(error) })
      const half = Math.floor(group.length / 2)
      if (half > 0) pending.push(group.slice(0, half), group.slice(half))
    }
  }
  return applied
}

async function planKinds(db: Database, moved: Payment[]): Promise<Change> {
  const byKind = [...Map.groupBy(moved, ({ kind }) => kind)]
  const changes = byKind.map(async ([kind, own]) => (await loadPaymentKind(kind)).onTransitions?.(db, own))
  return combine(...(await Promise.all(changes)))
}

function planStep(env: object, db: Database, { payment: before, fields }: Transition): PlannedPayment {
  if (!isAllowed(before, fields.status)) {
    throw new Error(`A payment cannot go from ${before.status} to ${fields.status}.`)
  }
  const now = unixNow()
  const stays = fields.status === before.status
  const dueAt = stays ? (fields.dueAt ?? before.dueAt) : now + REMIND_SECONDS
  const set = {
    ...fields,
    // For a payment that has ended, this is when it did, and a later transfer must not move that.
    updatedAt: stays && isFinal(before) && fields.deposit ? before.updatedAt : now,
    ...(isFinal(fields) ? { dueAt: null, settlement: null } : { dueAt }),
  }
  // `payment.settled` is sent with the version after the payment's own, which a later transfer's event must not reuse.
  const step = before.status === 'succeeded' && fields.deposit ? 2 : 1
  const payment = { ...before, ...set, version: before.version + step }
  // An optimistic lock. `where version = …` would match no row and let the rest of the batch commit, so a
  // stale version is written as null instead, which violates NOT NULL and aborts the batch.
  const version = sql`case when ${payments.version} = ${before.version} then ${payment.version} end`
  const statements: Change['statements'] = [
    db
      .update(payments)
      .set({ ...set, version })
      .where(eq(payments.id, payment.id)),
    ...planLinkUse(db, before, payment),
    ...planRetention(env, db, before, payment),
    ...planFlag(db, before, payment),
  ]
  if (payment.collectData && before.status === 'requires_action' && !stays) {
    // No other account can pay from now on, so keep only the payer's personal data.
    const others = payment.payer
      ? ne(collectedData.account, `${payment.chainId}:${payment.payer}`)
      : undefined
    statements.push(db.delete(collectedData).where(and(eq(collectedData.paymentId, payment.id), others)))
  }
  const isRevalued = payment.deposit?.worth !== before.deposit?.worth
  if (isFinal(before) && (!stays || isRevalued)) statements.unshift(...planUntally(db, before.id))
  const events = [
    ...(stays || isAbandonedAtLink(payment) ? [] : paymentEvents(env, db, payment, before)),
    ...transferEvents(env, db, payment, before),
  ]
  return { payment, change: { statements, events } }
}
