// Which of a link's payments stay in the books. Anyone can start one, sign it and move the funds away, or send it dust,
// so only a payment that has brought the merchant money stays for good.

import { eq, sql } from 'drizzle-orm'
import type { BatchItem } from 'drizzle-orm/batch'
import type { Database } from '../../db/database.ts'
import { linkCheckouts, linkFailures } from '../../db/payment-links.ts'
import { hasAddress, isDust } from '../deposits/standing.ts'
import type { Payment } from '../payment/payment.ts'
import { getsAddress, planAddress } from './addresses.ts'

export const MAX_FAILURES_OF_PROJECT = 10_000

/** The writes that go with a payment's change. It is dropped in time for as long as it has a row in `link_checkouts`. */
export function planRetention(
  env: object,
  db: Database,
  before: Payment,
  after: Payment,
): BatchItem<'sqlite'>[] {
  if (after.linkId === null) return []
  const keep = db.delete(linkCheckouts).where(eq(linkCheckouts.paymentId, after.id))
  const holdsMoney = after.deposit?.holdings.some((held) => !isDust(env, held, BigInt(held.received)))
  if (after.status === 'succeeded' || holdsMoney) return [keep]
  if (getsAddress(before, after)) return [planAddress(db, before)]
  // A signature does not end the watch of an address, so the payment still counts against the limits on addresses.
  if (hasAddress(after)) return []
  if (after.status === 'processing') return [keep]
  return before.status === 'processing' && after.status === 'failed' ? planFailure(db, after) : []
}

/** Lists a failed payment, and has the one that it pushes past the project's limit dropped at once. */
function planFailure(db: Database, { id: paymentId, projectId }: Payment): BatchItem<'sqlite'>[] {
  const displaced = sql`select payment_id, project_id, '', 0, false from link_failures where project_id = ${projectId}
    order by seq desc limit 1 offset ${MAX_FAILURES_OF_PROJECT}`
  return [
    db.insert(linkFailures).values({ paymentId, projectId }).onConflictDoNothing(),
    db.insert(linkCheckouts).select(displaced).onConflictDoNothing(),
  ]
}
