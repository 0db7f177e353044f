// A session that waits on the outside relay holds a socket there, which spends the operator's quota. So it
// needs one of its project's slots. A slot is a lease, and frees itself if its session stops renewing it.

import { and, eq, gt, ne, type SQL, sql } from 'drizzle-orm'
import { database } from '../../../db/database.ts'
import { insertIf } from '../../../db/insert-if.ts'
import { outsideRelaySlots as slots } from '../../../db/sessions.ts'
import { MINUTE, unixNow } from '../../../runtime/clock.ts'
import { ApiError } from '../../../runtime/errors.ts'
import { describeError, log } from '../../../runtime/log.ts'
import type { SessionState } from '../model/state.ts'
import { sessionSettings } from './settings.ts'

const LEASE = 2 * MINUTE
/** Anyone with a payment's link can ask for its code, so one payment must not fill its project's slots. */
const MAX_PER_PAYMENT = 4

/** One session's slot. Its writes reach D1 in the order of the calls. */
export class Slot {
  readonly #env: Env
  readonly #holder: Omit<typeof slots.$inferSelect, 'expiresAt'>
  /** 0 while the slot is known to be free. At first it is unknown, since a lease can be from before a restart. */
  #expiresAt: number | undefined
  #writes: Promise<unknown> = Promise.resolve()

  constructor(env: Env, { id, projectId, trusted, scan }: SessionState) {
    this.#env = env
    this.#holder = { sessionId: id, projectId, trusted, paymentId: scan?.paymentId ?? null }
  }

  /** Takes the slot for a new wait, or throws a 429 if none is free. */
  take(): Promise<void> {
    return this.#inTurn(async () => {
      if (await this.#lease(this.#hasRoom())) return
      const message =
        'Too many sessions are waiting on the outside relay for this project or payment. Try again shortly.'
      throw new ApiError(429, 'too_many_waiting_sessions', message, { retryAfterSeconds: 10 })
    })
  }

  /** Keeps or frees the slot, and never throws. A wait that has begun is not cut short by the cap. */
  update(isWaiting: boolean): Promise<void> {
    return this.#inTurn(async () => {
      if (isWaiting) return void (await this.#lease(sql`true`))
      if (this.#expiresAt === 0) return
      this.#expiresAt = 0
      await database(this.#env).delete(slots).where(eq(slots.sessionId, this.#holder.sessionId))
    }).catch((error) => log.warn('outside_relay_slot_failed', { error: describeError(error) }))
  }

  async #lease(condition: SQL): Promise<boolean> {
    if ((this.#expiresAt ?? 0) - unixNow() > LEASE / 2) return true
    const expiresAt = unixNow() + LEASE
    const written = await insertIf(database(this.#env), slots, { ...this.#holder, expiresAt }, condition)
      .onConflictDoUpdate({ target: slots.sessionId, set: { expiresAt } })
      .returning({ sessionId: slots.sessionId })
    if (written.length > 0) this.#expiresAt = expiresAt
    return written.length > 0
  }

  /** A project id is public, so sessions made with it alone leave half of the slots to the secret key's. */
  #hasRoom(): SQL {
    const { sessionId, projectId, trusted, paymentId } = this.#holder
    const max = sessionSettings(this.#env).outsideRelay?.maxWaiting ?? 0
    const others = and(
      eq(slots.projectId, projectId),
      gt(slots.expiresAt, unixNow()),
      ne(slots.sessionId, sessionId),
    )
    const limits = [
      sql`count(*) < ${max}`,
      trusted ? undefined : sql`total(not ${slots.trusted}) < ${Math.ceil(max / 2)}`,
      paymentId === null ? undefined : sql`total(${slots.paymentId} = ${paymentId}) < ${MAX_PER_PAYMENT}`,
    ]
    return sql`(select ${and(...limits)} from ${slots} where ${others})`
  }

  #inTurn(write: () => Promise<void>): Promise<void> {
    const done = this.#writes.then(write)
    this.#writes = done.catch(() => undefined)
    return done
  }
}
