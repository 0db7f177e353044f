// The payments that buyers start at a link. Anyone can start one, so the unpaid ones are bounded. A limit that
// refused would let a stranger close the shop. Instead, room is made by dropping a checkout of whoever has the most.

import { and, asc, eq, inArray, lte, sql } from 'drizzle-orm'
import type { BatchItem } from 'drizzle-orm/batch'
import { type Database, database } from '../../db/database.ts'
import { collectedData, paymentQuotes, payments } from '../../db/pay.ts'
import { linkCheckouts } from '../../db/payment-links.ts'
import { prunedDeposits } from '../../db/pruned-deposits.ts'
import { commit } from '../../outbox/commit.ts'
import { findProject } from '../../projects/projects.ts'
import { HOUR, MINUTE, unixNow } from '../../runtime/clock.ts'
import { ApiError, invalidInput } from '../../runtime/errors.ts'
import { HELD_BY_RESTORE } from '../../runtime/restore.ts'
import { findMerchant, type Merchant } from '../merchants/merchants.ts'
import { withSymbol } from '../payment/amounts.ts'
import type { Payment } from '../payment/payment.ts'
import { parseUnit, planSale } from '../payment/sales.ts'
import { hasRoomForAddress } from './addresses.ts'
import { boundsOf, type Price } from './links.ts'
import { planSignatureDrops } from './signatures.ts'
import { type PaymentLink, refusalOfLink } from './uses.ts'

export const MAX_CHECKOUTS_OF_VISITOR = 100
export const MAX_CHECKOUTS_OF_PROJECT = 2000

/** Long enough for a withdrawal from an exchange. */
const LIFETIME = HOUR
/** An authorization that is never mined holds a use until its payment expires, so this one is shorter. */
const LIFETIME_WITH_MAX_USES = 10 * MINUTE
/** Until then, a buyer who comes back is told that the payment has expired. */
const KEPT_AFTER_EXPIRY = HOUR
const DROPS_AT_START = 20
const DROPS_IN_SWEEP = 1000

/** The link's merchant, if a buyer can pay at the link now. Otherwise it throws the reason. */
export async function openLink(db: Database, link: PaymentLink): Promise<Merchant> {
  const refusal = refusalOfLink(link)
  if (refusal) throw refusal
  const [project, merchant] = await Promise.all([
    findProject(db, link.projectId),
    findMerchant(db, link.projectId, link.merchantId),
  ])
  if (!project?.active || !merchant) throw merchantClosed()
  return merchant
}

/** Starts a payment. `visitor` is the same for all requests from one network. */
export async function startCheckout(
  env: Env,
  db: Database,
  link: PaymentLink,
  { amount, visitor }: { amount: Price | null | undefined; visitor: string },
): Promise<Payment> {
  const merchant = await openLink(db, link)
  const { payment, change } = await planSale(env, db, merchant, {
    linkId: link.id,
    referenceId: link.id,
    amount: priceAt(env, link, amount),
    description: link.description,
    collectData: link.collectData ?? undefined,
    checkout: link.checkout,
    acceptTransfers:
      merchant.acceptTransfers &&
      link.maxUses === null &&
      (await hasRoomForAddress(db, link.projectId, visitor)),
    expiresAt: unixNow() + (link.maxUses === null ? LIFETIME : LIFETIME_WITH_MAX_USES),
  }).catch((error) => {
    // The advice about a missing payout address is for the merchant.
    throw error instanceof ApiError && error.code === 'invalid_state' ? merchantClosed() : error
  })
  const { projectId } = link
  const checkout = {
    paymentId: payment.id,
    projectId,
    visitor,
    dropAt: payment.expiresAt + KEPT_AFTER_EXPIRY,
  }
  const statements = [
    planEviction(db, projectId, visitor),
    ...planDrops(db, DROPS_AT_START),
    db.insert(linkCheckouts).values(checkout),
  ]
  // Its `payment.created` event is left out, or a stranger could flood the merchant's endpoint and the outbox.
  await commit(env, db, { ...change, events: [] }, { statements })
  return payment
}

/** Deletes the checkouts that nobody paid, and forgets who signed yesterday. */
export async function sweepCheckouts(env: { DB: D1Database }): Promise<void> {
  const db = database(env)
  await db.batch([...planDrops(db, DROPS_IN_SWEEP), planSignatureDrops(db)])
}

function merchantClosed(): ApiError {
  return new ApiError(409, 'link_off', 'The merchant takes no payments at this link now.')
}

function priceAt(env: object, link: PaymentLink, given: Price | null | undefined): Price {
  const { unit } = link
  const { least, most } = boundsOf(env, link)
  if (!given) {
    if (link.value === null) throw invalidInput('amount', 'is required, since the link has no fixed price')
    return { unit, value: least }
  }
  if (parseUnit(env, given.unit).unit !== unit) throw invalidInput('amount.unit', `expected ${unit}`)
  if (given.value >= least && given.value <= most) return { unit, value: given.value }
  const [word, bound] = given.value < least ? ['at least', least] : ['at most', most]
  const shown = withSymbol(env, { unit, value: String(bound) })
  throw invalidInput('amount.value', `must be ${link.value === null ? word : 'exactly'} ${shown}`)
}

/** Leaves out a checkout that is being settled, has a refund, or may have been paid in the time that a restore lost. */
const IS_DROPPABLE = sql`exists (select 1 from payments
  where payments.id = link_checkouts.payment_id and status <> 'processing' and due_at is not ${HELD_BY_RESTORE}
    and not exists (select 1 from payments refund where refund.refund_of = payments.id))`

/** If the visitor or the project has no room for one more checkout, marks one to be dropped at once. */
function planEviction(db: Database, projectId: string, visitor: string): BatchItem<'sqlite'> {
  const ofProject = sql`from link_checkouts where project_id = ${projectId} and has_address = 0`
  const greediest = sql`select visitor ${ofProject} group by visitor order by count(*) desc, min(drop_at) limit 1`
  const loser = sql`case
    when (select count(*) ${ofProject} and visitor = ${visitor}) >= ${MAX_CHECKOUTS_OF_VISITOR} then ${visitor}
    when (select count(*) ${ofProject}) >= ${MAX_CHECKOUTS_OF_PROJECT} then (${greediest}) end`
  const oldest = sql`(select payment_id ${ofProject} and visitor = (select ${loser}) and ${IS_DROPPABLE}
    order by drop_at, rowid limit 1)`
  return db.update(linkCheckouts).set({ dropAt: 0 }).where(eq(linkCheckouts.paymentId, oldest))
}

/** Only the last statement changes which checkouts are due, so all see the same ones. */
function planDrops(db: Database, limit: number): [BatchItem<'sqlite'>, ...BatchItem<'sqlite'>[]] {
  const due = db
    .select({ id: linkCheckouts.paymentId })
    .from(linkCheckouts)
    .where(and(lte(linkCheckouts.dropAt, unixNow()), IS_DROPPABLE))
    .orderBy(asc(linkCheckouts.dropAt))
    .limit(limit)
  // Money can still be sent to an address that was shown, so the values that recover it are kept.
  const shown = sql`select place.value ->> 'address', project_id, payments.id, lower(place.value ->> 'payee')
    from payments, json_each(deposit, '$.places') place where ${inArray(payments.id, due)}`
  return [
    db.insert(prunedDeposits).select(shown).onConflictDoNothing(),
    db.delete(collectedData).where(inArray(collectedData.paymentId, due)),
    db.delete(paymentQuotes).where(inArray(paymentQuotes.paymentId, due)),
    db.delete(payments).where(inArray(payments.id, due)),
  ]
}
