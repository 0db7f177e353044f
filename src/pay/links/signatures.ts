// Whose signature a link accepts. An accepted one holds a use and leaves a payment in the books, and its signer can
// still stop it by moving the money away. So each needs money of its own, and a network can do that only so often.

import { lte, type SQL, sql } from 'drizzle-orm'
import type { BatchItem } from 'drizzle-orm/batch'
import type { Database } from '../../db/database.ts'
import { linkSignatures } from '../../db/payment-links.ts'
import type { Change } from '../../outbox/commit.ts'
import { DAY, unixNow } from '../../runtime/clock.ts'
import { ApiError } from '../../runtime/errors.ts'
import type { Payment } from '../payment/payment.ts'

/** Of one network's signatures at one link in a day: those that failed, if the link has `maxUses`. */
export const MAX_LAPSES = 3
/** The same at any link, counting those that are being settled too. */
export const MAX_UNPAID_SIGNATURES = 100

/** The failures that a signer can bring about. An empty relayer or a node that is down is held against nobody. */
const IS_LAPSE = sql`(status = 'failed' and failure_reason in ('simulation_failed', 'gas_limit_exceeded',
  'transaction_reverted', 'authorization_cancelled', 'authorization_diverted'))`

const REFUSALS = {
  funds: 'This account is still paying here. Try again when its earlier payments have ended.',
  network:
    'Too many payments from your internet connection have not gone through here today. Use another connection, or try tomorrow.',
}

export interface Signer {
  /** The network that the signature came from. Default: the one that started the checkout. */
  visitor: string | undefined
  /** How many such payments the account's balance covers. */
  affords: bigint
}

/**
 * Throws if the link refuses the signature that makes `claimed` processing. Otherwise it plans the signature's record,
 * which goes before the claim in its batch, and aborts that with a null if another claim has changed the answer.
 */
export async function planSignature(db: Database, claimed: Payment, signer: Signer): Promise<Change> {
  const { id: paymentId, linkId } = claimed
  if (linkId === null) return {}
  const visitor = sql`coalesce(${signer.visitor ?? null},
    (select visitor from link_checkouts where payment_id = ${paymentId}), '')`
  const refusal = refusalOf(claimed, visitor, signer.affords)
  const [found] = await db.all<{ reason: keyof typeof REFUSALS | null }>(sql`select ${refusal} as reason`)
  if (found?.reason)
    throw new ApiError(409, 'invalid_state', `${REFUSALS[found.reason]} You have not been charged.`)
  const dropAt = sql`case when ${refusal} is null then ${unixNow() + DAY} end`
  return { statements: [db.insert(linkSignatures).values({ paymentId, linkId, visitor, dropAt })] }
}

export function planSignatureDrops(db: Database): BatchItem<'sqlite'> {
  return db.delete(linkSignatures).where(lte(linkSignatures.dropAt, unixNow()))
}

/** A key of `REFUSALS`, or null. */
function refusalOf(
  { id, projectId, linkId, chainId, token, payer }: Payment,
  visitor: SQL,
  affords: bigint,
): SQL {
  const ofAccount = sql`(select count(*) from payments indexed by payments_by_status
    where project_id = ${projectId} and status = 'processing' and link_id = ${linkId} and id <> ${id}
      and chain_id = ${chainId} and token = ${token} and payer = ${payer})`
  const isLimited = sql`(select max_uses is not null from payment_links where id = ${linkId})`
  const networkIsBarred = sql`(select (${isLimited} and total(${IS_LAPSE}) >= ${MAX_LAPSES})
      or total(${IS_LAPSE} or status = 'processing') >= ${MAX_UNPAID_SIGNATURES}
    from link_signatures signed cross join payments on payments.id = signed.payment_id
    where signed.link_id = ${linkId} and signed.visitor = ${visitor} and signed.drop_at > ${unixNow()})`
  return sql`(case when ${ofAccount} >= ${Number(affords)} then 'funds' when ${networkIsBarred} then 'network' end)`
}
