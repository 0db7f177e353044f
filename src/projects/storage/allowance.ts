// Bounds what a public project id can make Gangway store. Each write is counted, in bytes, until the time at which
// it is deleted again. An isolate counts in memory and adds its counts to D1 from time to time, so a relayed message
// costs no query.

import { and, eq, gt, sql } from 'drizzle-orm'
import { type Database, database } from '../../db/database.ts'
import { storedBytes } from '../../db/storage.ts'
import { DAY, HOUR, MINUTE, unixNow } from '../../runtime/clock.ts'
import { ApiError } from '../../runtime/errors.ts'
import { describeError, log } from '../../runtime/log.ts'
import { type AllowanceName, storageSettings } from './settings.ts'

/** The lifetime of what no sweep deletes. */
export const FOR_GOOD = Number.POSITIVE_INFINITY
/** Stands for the project of callers who name none. */
export const NO_PROJECT = ''
export const MEGABYTE = 1_000_000

const NEVER = Number.MAX_SAFE_INTEGER
/** An isolate reports its counts this often, or once they reach this part of the allowance. */
const SYNC_SECONDS = MINUTE
const SYNC_SHARE = 1 / 500

/** What this isolate knows of one allowance. It holds values only, since requests share it. */
interface Count {
  /** All isolates' bytes, as of `syncedAt`. */
  stored: number
  syncedAt: number
  /** Bytes that D1 has not been told of, by when they are gone. */
  unreported: Map<number, number>
}

const counts = new Map<string, Count>()

export function allowanceOf(env: { DB: D1Database }, projectId: string, name: AllowanceName): Allowance {
  return new Allowance(env, () => database(env), projectId, name)
}

/** Counts what is about to be stored, or throws a 429 if the project's allowance for it is used up. */
export function spendStorage(
  env: object,
  db: Database,
  use: { projectId: string; allowance: AllowanceName; bytes: number; seconds: number },
): Promise<void> {
  return new Allowance(env, () => db, use.projectId, use.allowance).spend(use.bytes, use.seconds)
}

/** One project's allowance for one kind of data. */
export class Allowance {
  readonly #env: object
  readonly #db: () => Database
  readonly #projectId: string
  readonly #name: AllowanceName
  readonly #count: Count
  #limitBytes: number | undefined

  constructor(env: object, db: () => Database, projectId: string, name: AllowanceName) {
    this.#db = db
    this.#env = env
    this.#projectId = projectId
    this.#name = name
    const key = `${projectId} ${name}`
    this.#count = counts.get(key) ?? { stored: 0, syncedAt: 0, unreported: new Map() }
    counts.set(key, this.#count)
  }

  /** By what this isolate knows. `sync` brings that up to date. */
  get isUsedUp(): boolean {
    return this.#count.stored + this.#unreported >= this.#limit
  }

  get refusal(): string {
    return `The project has stored all that storage.allowances.${this.#name} allows. Its operator can raise that.`
  }

  /** Counts bytes that are kept for `seconds`. A negative number gives back bytes that were kept for good. */
  add(bytes: number, seconds: number): void {
    const until = roundedEnd(seconds)
    const { unreported } = this.#count
    unreported.set(until, (unreported.get(until) ?? 0) + bytes)
  }

  async assertRoom(): Promise<void> {
    await this.sync()
    if (this.isUsedUp) throw new ApiError(429, 'storage_allowance', this.refusal)
  }

  async spend(bytes: number, seconds: number): Promise<void> {
    await this.assertRoom()
    this.add(bytes, seconds)
    await this.sync()
  }

  /** Exchanges counts with D1, or returns undefined if that is not due. It never rejects. */
  sync(): Promise<void> | undefined {
    const { syncedAt, unreported } = this.#count
    const isDue =
      Math.abs(unixNow() - syncedAt) >= SYNC_SECONDS ||
      this.#unreported > this.#limit * SYNC_SHARE ||
      // What is kept for good must not be lost with an isolate, or the error would add up.
      unreported.has(NEVER)
    return isDue ? this.#exchange() : undefined
  }

  get #limit(): number {
    this.#limitBytes ??= storageSettings(this.#env).allowances[this.#name] * MEGABYTE
    return this.#limitBytes
  }

  get #unreported(): number {
    let sum = 0
    for (const bytes of this.#count.unreported.values()) sum += bytes
    return sum
  }

  async #exchange(): Promise<void> {
    const [count, projectId, allowance] = [this.#count, this.#projectId, this.#name]
    const reported = JSON.stringify([...count.unreported])
    count.stored += this.#unreported
    count.unreported.clear()
    count.syncedAt = unixNow()
    const db = this.#db()
    const ofAllowance = and(eq(storedBytes.projectId, projectId), eq(storedBytes.allowance, allowance))
    const before = count.stored
    try {
      const [, [total]] = await db.batch([
        db
          .insert(storedBytes)
          .select(
            sql`select ${projectId}, ${allowance}, value ->> 0, value ->> 1 from json_each(${reported}) where true`,
          )
          .onConflictDoUpdate({
            target: [storedBytes.projectId, storedBytes.allowance, storedBytes.until],
            set: { bytes: sql`bytes + excluded.bytes` },
          }),
        db
          .select({ bytes: sql<number>`total(bytes)` })
          .from(storedBytes)
          .where(and(ofAllowance, gt(storedBytes.until, unixNow()))),
      ])
      // If another exchange has begun meanwhile, this total lacks its bytes, and that one's result will do.
      if (count.stored === before) count.stored = total?.bytes ?? 0
    } catch (error) {
      // The relay must outlive an outage of D1. Until it is back, this isolate goes by its own count.
      log.warn('allowance_sync_failed', { projectId, allowance, error: describeError(error) })
    }
  }
}

/** When something that is kept for `seconds` has surely gone. Later times are coarser, to keep the rows few. */
function roundedEnd(seconds: number): number {
  if (seconds > 1000 * DAY) return NEVER
  const step = seconds <= 2 * DAY ? HOUR : seconds <= 90 * DAY ? DAY : 30 * DAY
  return Math.ceil((unixNow() + seconds) / step) * step
}
