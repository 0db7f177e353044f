// How many deposit addresses a project's links hand out. Money may be on its way to any of them, so none is taken
// back to make room. Instead the last ones go only to networks that have hardly any, and are renewed every day.

import { and, eq, type SQL, sql } from 'drizzle-orm'
import type { BatchItem } from 'drizzle-orm/batch'
import type { Database } from '../../db/database.ts'
import { linkCheckouts } from '../../db/payment-links.ts'
import { DAY, unixNow } from '../../runtime/clock.ts'
import { ApiError } from '../../runtime/errors.ts'
import { HELD_BY_RESTORE } from '../../runtime/restore.ts'
import { hasAddress } from '../deposits/standing.ts'
import { type Payment, WATCH_SECONDS } from '../payment/payment.ts'

export const MAX_ADDRESSES_OF_VISITOR = 100
/** Beyond this many unpaid addresses, a project has only its reserve. */
export const ADDRESSES_BEFORE_RESERVE = 2000
export const RESERVE_OF_VISITOR = 2
export const RESERVE_VISITORS_A_DAY = 200

export function getsAddress(before: Payment, after: Payment): boolean {
  return hasAddress(after) && !hasAddress(before)
}

/** Whether one more address can be handed out. The arguments are values, or columns of an outer query. */
function hasRoom(projectId: string | SQL, visitor: string | SQL): SQL {
  // A checkout is dropped a day after its watch ends, so these expired less than a day ago.
  const isRecent = sql`given.drop_at > ${unixNow() + WATCH_SECONDS}`
  const own = sql`total(given.visitor = ${visitor})`
  const othersToday = sql`count(distinct iif(${isRecent} and given.visitor <> ${visitor}, given.visitor, null))`
  return sql`(select iif(count(*) < ${ADDRESSES_BEFORE_RESERVE}, ${own} < ${MAX_ADDRESSES_OF_VISITOR},
      ${own} < ${RESERVE_OF_VISITOR} and ${othersToday} < ${RESERVE_VISITORS_A_DAY})
    from link_checkouts given where given.project_id = ${projectId} and given.has_address = 1)`
}

const checkoutHasRoom = (): SQL => hasRoom(sql`link_checkouts.project_id`, sql`link_checkouts.visitor`)

/** Decides whether a new checkout offers an address. It takes none until the buyer asks for it. */
export async function hasRoomForAddress(db: Database, projectId: string, visitor: string): Promise<boolean> {
  const [answer] = await db.all<{ room: number }>(sql`select ${hasRoom(projectId, visitor)} as room`)
  return Boolean(answer?.room)
}

/** Keeps the checkout for as long as its address is watched. With no room it writes a null, which aborts the batch. */
export function planAddress(db: Database, before: Payment): BatchItem<'sqlite'> {
  // The address may have been shown in the time that a restore lost.
  const isGiven = before.dueAt === HELD_BY_RESTORE ? true : sql`case when ${checkoutHasRoom()} then 1 end`
  return db
    .update(linkCheckouts)
    .set({ hasAddress: isGiven, dropAt: before.expiresAt + WATCH_SECONDS + DAY })
    .where(eq(linkCheckouts.paymentId, before.id))
}

/** Why a checkout that was started with room for an address cannot have one now. */
export async function findAddressObstacle(db: Database, payment: Payment): Promise<ApiError | undefined> {
  if (payment.linkId === null) return undefined
  const refused = await db.$count(
    linkCheckouts,
    and(
      eq(linkCheckouts.paymentId, payment.id),
      eq(linkCheckouts.hasAddress, false),
      sql`not ${checkoutHasRoom()}`,
    ),
  )
  const message =
    'Too many addresses were asked for here and never paid. Pay with a wallet instead. You have not been charged.'
  return refused > 0 ? new ApiError(409, 'invalid_state', message) : undefined
}
