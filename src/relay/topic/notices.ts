import { database } from '../../db/database.ts'
import { type SharedBody, storeBody } from '../../outbox/bodies.ts'
import { commit } from '../../outbox/commit.ts'
import {
  DELIVERY_BYTES,
  HISTORY_PERIOD,
  MAX_PAYLOAD_BYTES,
  type Owed,
  RETRY_PERIOD,
  recordDelivery,
} from '../../outbox/ledger.ts'
import { allowanceOf } from '../../projects/storage/allowance.ts'
import { unixNow } from '../../runtime/clock.ts'
import { log } from '../../runtime/log.ts'
import { MIB } from '../limits.ts'
import { byteLength, type Listener, type Message, type Watch, type WatchStatus } from '../protocol.ts'
import { pushDelivery } from '../push/content.ts'
import { watchEvent, watchedBody } from '../watch-event.ts'
import type { Entry, Mailbox } from './mailbox.ts'

const PREFIX = 'notice:'
const BATCH = 25
const BATCH_BYTES = 2 * MIB
/** If D1 is down, notices pile up. At this many, the topic refuses new messages. */
const MAX_OWED = 5000
const NONE: ReadonlySet<number> = new Set()

/**
 * A push or watch event about a message. The message stays in the mailbox until the outbox has the notice.
 */
type Notice = { seq: number; clientId: string; at: number } & (
  | { kind: 'push'; projectId: string }
  | { kind: 'watch'; watch: Watch; status: WatchStatus }
)

/** Pushes and watch events: recorded with the write that causes them, then handed to the outbox. */
export class Notices {
  readonly #kv: SyncKvStorage
  readonly #mailbox: Mailbox
  readonly #owed = new Map<string, Notice>()
  #handing: Promise<void> | undefined

  constructor(kv: SyncKvStorage, mailbox: Mailbox) {
    this.#kv = kv
    this.#mailbox = mailbox
    for (const [key, notice] of kv.list<Notice>({ prefix: PREFIX })) this.#owed.set(key, notice)
  }

  get count(): number {
    return this.#owed.size
  }

  get isFull(): boolean {
    return this.#owed.size >= MAX_OWED
  }

  /** The messages that must stay, expired or not. */
  pinned(): ReadonlySet<number> {
    if (this.#owed.size === 0) return NONE
    return new Set(Array.from(this.#owed.values(), ({ seq }) => seq))
  }

  push(entry: Entry, { clientId, projectId, hasDevice }: Listener): void {
    if (hasDevice && entry.prompt)
      this.#add({ kind: 'push', seq: entry.seq, clientId, at: unixNow(), projectId })
  }

  watch(entry: Entry, clientId: string, watches: Watch[], status: WatchStatus): void {
    const at = unixNow()
    for (const watch of watches) {
      if (watch.expiresAt <= at || !watch.tags.includes(entry.tag) || !watch.statuses.includes(status))
        continue
      this.#add({ kind: 'watch', seq: entry.seq, clientId, at, watch, status })
    }
  }

  /** Hands over all that is owed. Calls that overlap share one run. */
  flush(env: Env): Promise<void> {
    this.#handing ??= this.#handOver(env).finally(() => {
      this.#handing = undefined
    })
    return this.#handing
  }

  #add(notice: Notice): void {
    const key = `${PREFIX}${notice.seq}:${crypto.randomUUID()}`
    this.#kv.put(key, notice)
    this.#owed.set(key, notice)
  }

  async #handOver(env: Env): Promise<void> {
    // The bodies that were counted in this run, with the project that they were counted for.
    const counted = new Set<string>()
    while (this.#owed.size > 0) {
      const batch = this.#nextBatch()
      const bodies = new Map<string, SharedBody>()
      const deliveries: Owed[] = []
      for (const { notice, entry, message } of batch.notices) {
        const owed = toDelivery(notice, entry, message)
        const allowance = allowanceOf(env, owed.projectId, notice.kind === 'watch' ? 'watchEvents' : 'pushes')
        await allowance.sync()
        if (allowance.isUsedUp) {
          log.warn('relay_notice_dropped', { projectId: owed.projectId, reason: allowance.refusal })
          continue
        }
        allowance.add(DELIVERY_BYTES + 2 * owed.target.length, HISTORY_PERIOD + RETRY_PERIOD)
        allowance.add(byteLength(owed.payload), (owed.expiresAt ?? 0) - unixNow())
        deliveries.push(owed)
        if (owed.bodyId === undefined) continue
        const body = bodies.get(owed.bodyId) ?? watchedBody(message)
        bodies.set(body.id, body)
        if (!counted.has(`${owed.projectId} ${body.id}`)) allowance.add(byteLength(body.text), RETRY_PERIOD)
        counted.add(`${owed.projectId} ${body.id}`)
      }
      const db = database(env)
      await commit(env, db, {
        statements: [...bodies.values()]
          .filter(({ text }) => byteLength(text) <= MAX_PAYLOAD_BYTES)
          .map((body) => storeBody(db, body)),
        events: deliveries.map((owed) => recordDelivery(db, owed)),
      })
      for (const key of batch.keys) {
        this.#kv.delete(key)
        this.#owed.delete(key)
      }
    }
  }

  /** The oldest notices. Each message is read once, however many of them are about it. */
  #nextBatch(): { keys: string[]; notices: { notice: Notice; entry: Entry; message: Message }[] } {
    const keys: string[] = []
    const notices = []
    const messages = new Map<number, Message>()
    let bytes = 0
    for (const [key, notice] of this.#owed) {
      if (keys.length === BATCH || bytes >= BATCH_BYTES) break
      keys.push(key)
      const entry = this.#mailbox.at(notice.seq)
      if (entry === undefined) continue
      if (!messages.has(entry.seq)) bytes += entry.size
      const message = messages.get(entry.seq) ?? this.#mailbox.read(entry)
      messages.set(entry.seq, message)
      notices.push({ notice, entry, message })
    }
    return { keys, notices }
  }
}

function toDelivery(notice: Notice, entry: Entry, message: Message): Owed {
  const expiresAt = Math.ceil(entry.expiresAt / 1000)
  if (notice.kind === 'watch') return watchEvent(notice, message, expiresAt)
  const { clientId, projectId } = notice
  return pushDelivery({ ...message, key: `${entry.seq}`, projectId, clientId, expiresAt })
}
