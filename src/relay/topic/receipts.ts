import type { Entry, Mailbox } from './mailbox.ts'

const PREFIX = 'receipt:'
/** A socket attachment holds 16 KB. An acknowledgement beyond these is forgotten, and its message comes again. */
const MAX_OUT_OF_ORDER = 1000
const MAX_STORED = 1000

/** What a client has acknowledged: everything up to `cursor`, and `later`. */
export interface Receipt {
  cursor: number
  later: number[]
}

/**
 * Tracks which messages each client has acknowledged. While a client is connected, its receipt is kept in the
 * link's WebSocket attachment, which survives hibernation and costs no write. It goes to storage when the
 * link closes.
 */
export class Receipts {
  readonly #kv: SyncKvStorage
  readonly #mailbox: Mailbox
  readonly #receipts = new Map<string, Receipt>()
  readonly #unsaved = new Set<string>()

  constructor(kv: SyncKvStorage, mailbox: Mailbox) {
    this.#kv = kv
    this.#mailbox = mailbox
    for (const [key, receipt] of kv.list<Receipt>({ prefix: PREFIX }))
      this.#receipts.set(key.slice(PREFIX.length), receipt)
  }

  of(clientId: string): Receipt {
    return this.#receipts.get(clientId) ?? { cursor: 0, later: [] }
  }

  /** Whether the client should still receive the entry: it has neither published nor acknowledged it. */
  awaits(clientId: string, entry: Entry): boolean {
    return entry.publisher !== clientId && !covers(this.of(clientId), entry)
  }

  *awaitedBy(clientId: string): Generator<Entry> {
    for (const entry of this.#mailbox.after(this.of(clientId).cursor))
      if (this.awaits(clientId, entry)) yield entry
  }

  /** Whether someone has acknowledged the entry, and no client that has a receipt still awaits it. */
  isSettled(entry: Entry): boolean {
    let acknowledged = false
    for (const [clientId, receipt] of this.#receipts) {
      if (clientId === entry.publisher) continue
      if (!covers(receipt, entry)) return false
      acknowledged = true
    }
    return acknowledged
  }

  /** Adds acknowledgements, or those that a link's attachment carried through hibernation. */
  merge(clientId: string, other: Receipt): void {
    const known = this.of(clientId)
    let cursor = Math.max(known.cursor, other.cursor)
    const later = new Set([...known.later, ...other.later])
    // Advance the cursor up to the first message that is still unacknowledged.
    for (const entry of this.#mailbox.after(cursor)) {
      if (entry.publisher !== clientId && !later.has(entry.seq)) break
      cursor = entry.seq
    }
    const merged = { cursor, later: [...later].filter((seq) => seq > cursor).slice(-MAX_OUT_OF_ORDER) }
    if (merged.cursor === known.cursor && merged.later.at(-1) === known.later.at(-1)) return
    this.#receipts.set(clientId, merged)
    this.#unsaved.add(clientId)
  }

  save(clientId: string): void {
    if (!this.#unsaved.delete(clientId)) return
    if (this.#mailbox.isEmpty || this.#receipts.size > MAX_STORED) this.#receipts.delete(clientId)
    else this.#kv.put(PREFIX + clientId, this.of(clientId))
  }

  clear(): void {
    for (const [key] of [...this.#kv.list({ prefix: PREFIX })]) this.#kv.delete(key)
    this.#receipts.clear()
    this.#unsaved.clear()
  }
}

function covers(receipt: Receipt, entry: Entry): boolean {
  return entry.seq <= receipt.cursor || receipt.later.includes(entry.seq)
}
