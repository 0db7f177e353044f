// How a link's uses are counted. Starting a payment takes none. One is held while a buyer's authorization is being
// settled, and is given back if that fails, so only money uses a link up.

import { eq, sql } from 'drizzle-orm'
import type { BatchItem } from 'drizzle-orm/batch'
import type { Database } from '../../db/database.ts'
import { paymentLinks } from '../../db/payment-links.ts'
import { ApiError } from '../../runtime/errors.ts'
import { HELD_BY_RESTORE } from '../../runtime/restore.ts'
import type { Payment, PaymentStatus } from '../payment/payment.ts'
import { getsAddress } from './addresses.ts'

export type PaymentLink = Omit<typeof paymentLinks.$inferSelect, 'seq'>

export const LINK_STATUSES = ['active', 'reserved', 'used_up', 'off'] as const
export type LinkStatus = (typeof LINK_STATUSES)[number]

const REFUSALS: Record<Exclude<LinkStatus, 'active'>, string> = {
  off: 'The merchant has switched this link off.',
  used_up: 'This link has been paid as often as the merchant allows.',
  reserved: 'Others are paying for the last uses of this link. If one of them fails, it opens again.',
}

export function statusOfLink({ active, maxUses, uses, pendingUses }: PaymentLink): LinkStatus {
  if (!active) return 'off'
  if (maxUses === null || uses + pendingUses < maxUses) return 'active'
  return uses < maxUses ? 'reserved' : 'used_up'
}

/** Why the link takes no payment now, if it takes none. */
export function refusalOfLink(link: PaymentLink): ApiError | undefined {
  const status = statusOfLink(link)
  return status === 'active' ? undefined : new ApiError(409, `link_${status}`, REFUSALS[status])
}

/** Why an open payment's link would refuse its claim. Wallets know only a fixed list of codes. */
export async function findLinkObstacle(db: Database, { linkId }: Payment): Promise<ApiError | undefined> {
  if (linkId === null) return undefined
  const link = await db.select().from(paymentLinks).where(eq(paymentLinks.id, linkId)).get()
  const refusal = link && refusalOfLink(link)
  return refusal && new ApiError(409, 'invalid_state', `${refusal.message} You have not been charged.`)
}

/** Such a payment sends no event. Anyone can start one, and so could flood the merchant's endpoint and the outbox. */
export function isAbandonedAtLink({ linkId, status, deposit }: Payment): boolean {
  return linkId !== null && status === 'expired' && !deposit?.holdings.length
}

/**
 * The writes to the link that go with a change of its payment. A claim that the link has no room for writes a null,
 * which aborts the batch. So does a claim, or a deposit address, for a checkout that was dropped since it was read.
 */
export function planLinkUse(db: Database, before: Payment, after: Payment): BatchItem<'sqlite'>[] {
  if (after.linkId === null) return []
  const change = (status: PaymentStatus): number =>
    Number(after.status === status) - Number(before.status === status)
  const [used, held] = [change('succeeded'), change('processing')]
  const isPaid =
    after.processingAt !== null || used !== 0 || held !== 0 || Boolean(after.deposit?.holdings.length)
  if (!isPaid && !getsAddress(before, after)) return []
  // Money that has moved already is counted whatever the link says: a plain transfer, or one found after a restore.
  const needsRoom = held > 0 && after.nonce !== null && before.dueAt !== HELD_BY_RESTORE
  const hasRoom = needsRoom ? sql`active and (max_uses is null or uses + pending_uses < max_uses)` : sql`true`
  const isStored = sql`exists (select 1 from payments where payments.id = ${after.id})`
  return [
    db
      .update(paymentLinks)
      .set({
        uses: sql`uses + ${used}`,
        pendingUses: sql`case when ${isStored} and ${hasRoom} then pending_uses + ${held} end`,
      })
      .where(eq(paymentLinks.id, after.linkId)),
  ]
}
