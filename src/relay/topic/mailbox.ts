import { MAX_MAILBOX_BYTES, MAX_MAILBOX_MESSAGES } from '../limits.ts'
import { byteLength, type Message, type Publication } from '../protocol.ts'

/** What is known of a message without reading its body. Times are Unix milliseconds. */
export type Entry = {
  slot: number
  seq: number
  messageId: string
  publisher: string
  tag: number
  prompt: number
  size: number
  publishedAt: number
  expiresAt: number
}

/** What others need of the entries, which decides those that a new message may replace. */
export interface Claims {
  /** The `seq` of each entry that must stay, expired or not. */
  pinned(): ReadonlySet<number>
  /** Whether all of the entry's readers have acknowledged it. */
  isSettled(entry: Entry): boolean
}

/** A larger message is not kept in memory, since many topics share an isolate. */
const MAX_KEPT_BYTES = 8192

// The table has no index, because each index entry is billed as a written row. The large columns come last,
// so that listing entries never reads their overflow pages.
const SCHEMA = `create table if not exists messages (
  slot integer primary key, seq integer not null, messageId text not null, publisher text not null,
  tag integer not null, prompt integer not null, size integer not null, publishedAt integer not null,
  expiresAt integer not null, topic text not null, attestation text, message text not null)`

/**
 * A topic's messages, in order. A new message overwrites the row of one that is no longer needed, so
 * that it costs one written row with its expiry included. There is no table until the first message.
 */
export class Mailbox {
  readonly #sql: SqlStorage
  /** By rising `seq`; expired entries stay until their row is reused. */
  readonly #entries: Entry[] = []
  readonly #byId = new Map<string, Entry>()
  #bytes = 0
  #lastSlot = 0
  /** No entry expires before this. It spares a busy topic the search for one that has. */
  #firstExpiry = Number.POSITIVE_INFINITY
  /**
   * The latest message. Connected subscribers are sent it right after it is stored, so keeping it saves a
   * query.
   */
  #newest: Message | undefined

  constructor(sql: SqlStorage) {
    this.#sql = sql
    if (sql.exec("select 1 from sqlite_master where name = 'messages'").toArray().length === 0) return
    const rows = sql.exec<Entry>(
      'select slot, seq, messageId, publisher, tag, prompt, size, publishedAt, expiresAt from messages order by seq',
    )
    for (const entry of rows) this.#remember(entry)
  }

  get isEmpty(): boolean {
    return this.#entries.length === 0
  }

  get lastSeq(): number {
    return this.#entries.at(-1)?.seq ?? 0
  }

  get lastExpiry(): number {
    return this.#entries.reduce((latest, entry) => Math.max(latest, entry.expiresAt), 0)
  }

  find(messageId: string): Entry | undefined {
    const entry = this.#byId.get(messageId)
    return entry !== undefined && entry.expiresAt > Date.now() ? entry : undefined
  }

  /** The entry with this `seq`, even if it has expired. */
  at(seq: number): Entry | undefined {
    const entry = this.#entries[this.#indexAfter(seq - 1)]
    return entry?.seq === seq ? entry : undefined
  }

  /** The unexpired entries that follow `seq`. */
  *after(seq: number): Generator<Entry> {
    const now = Date.now()
    for (let index = this.#indexAfter(seq); index < this.#entries.length; index++) {
      const entry = this.#entries[index]
      if (entry !== undefined && entry.expiresAt > now) yield entry
    }
  }

  read({ slot, seq, messageId, tag, publishedAt }: Entry): Message {
    if (this.#newest?.seq === seq) return this.#newest
    const { topic, message, attestation } = this.#sql
      .exec<{ topic: string; message: string; attestation: string | null }>(
        'select topic, message, attestation from messages where slot = ?',
        slot,
      )
      .one()
    return { seq, messageId, topic, message, tag, publishedAt, attestation: attestation ?? undefined }
  }

  /**
   * Stores a message, or returns undefined if the mailbox is full. To make room it evicts expired entries,
   * then settled ones, but never pinned ones.
   */
  add(publication: Publication, messageId: string, claims: Claims): Entry | undefined {
    const { topic, message, ttl, tag, prompt, publisher, attestation } = publication
    const size = byteLength(message) + (attestation?.length ?? 0)
    const now = Date.now()
    const freed = this.#makeRoom(size, claims, now)
    if (freed === undefined) return undefined
    const entry: Entry = {
      slot: freed[0]?.slot ?? this.#lastSlot + 1,
      // The clock is a floor for `seq`, so that it keeps rising even after the mailbox has been erased.
      seq: Math.max(this.lastSeq + 1, now * 1000),
      messageId,
      publisher,
      tag,
      prompt: Number(prompt),
      size,
      publishedAt: now,
      expiresAt: now + ttl * 1000,
    }
    if (this.isEmpty) this.#sql.exec(SCHEMA)
    this.#sql.exec(
      'insert or replace into messages values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
      entry.slot,
      entry.seq,
      messageId,
      publisher,
      tag,
      entry.prompt,
      size,
      now,
      entry.expiresAt,
      topic,
      attestation ?? null,
      message,
    )
    for (const old of freed) {
      if (old.slot !== entry.slot) this.#sql.exec('delete from messages where slot = ?', old.slot)
      this.#forget(old)
    }
    this.#remember(entry)
    const kept = { seq: entry.seq, messageId, topic, message, tag, publishedAt: now, attestation }
    this.#newest = size > MAX_KEPT_BYTES ? undefined : kept
    return entry
  }

  /** Deletes the entries that expired `ageMs` ago. Later ones may yet be overwritten, which costs nothing. */
  dropExpired(pinned: ReadonlySet<number>, ageMs: number): void {
    const cutoff = Date.now() - ageMs
    for (const entry of [...this.#entries]) {
      if (entry.expiresAt > cutoff || pinned.has(entry.seq)) continue
      this.#sql.exec('delete from messages where slot = ?', entry.slot)
      this.#forget(entry)
    }
  }

  clear(): void {
    this.#sql.exec('drop table if exists messages')
    this.#entries.length = 0
    this.#byId.clear()
    this.#bytes = 0
    this.#newest = undefined
  }

  /** The entries to give up for a message of `size` bytes: expired ones first, then settled ones. */
  #makeRoom(size: number, claims: Claims, now: number): Entry[] | undefined {
    const freed: Entry[] = []
    let bytes = this.#bytes + size
    if (now < this.#firstExpiry && this.#fits(bytes, 0)) return freed
    const pinned = claims.pinned()
    if (now >= this.#firstExpiry) {
      for (const entry of this.#entries) {
        if (entry.expiresAt > now || pinned.has(entry.seq)) continue
        bytes -= entry.size
        freed.push(entry)
        if (this.#fits(bytes, freed.length)) return freed
      }
      this.#firstExpiry = Math.min(...this.#entries.map((entry) => entry.expiresAt))
      if (this.#fits(bytes, freed.length)) return freed
    }
    for (const entry of this.#entries) {
      if (entry.expiresAt <= now || pinned.has(entry.seq) || !claims.isSettled(entry)) continue
      bytes -= entry.size
      freed.push(entry)
      if (this.#fits(bytes, freed.length)) return freed
    }
    return undefined
  }

  /** Whether a new message fits once `freed` entries are gone, if the mailbox would then hold `bytes`. */
  #fits(bytes: number, freed: number): boolean {
    return bytes <= MAX_MAILBOX_BYTES && this.#entries.length - freed < MAX_MAILBOX_MESSAGES
  }

  #remember(entry: Entry): void {
    this.#entries.push(entry)
    this.#byId.set(entry.messageId, entry)
    this.#bytes += entry.size
    this.#firstExpiry = Math.min(this.#firstExpiry, entry.expiresAt)
    this.#lastSlot = Math.max(this.#lastSlot, entry.slot)
  }

  #forget(entry: Entry): void {
    // It is nearly always the oldest, which `shift` removes without moving the others.
    if (entry === this.#entries[0]) this.#entries.shift()
    else this.#entries.splice(this.#indexAfter(entry.seq - 1), 1)
    if (this.#byId.get(entry.messageId) === entry) this.#byId.delete(entry.messageId)
    this.#bytes -= entry.size
  }

  #indexAfter(seq: number): number {
    let [low, high] = [0, this.#entries.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if ((this.#entries[middle]?.seq ?? 0) > seq) high = middle
      else low = middle + 1
    }
    return low
  }
}
