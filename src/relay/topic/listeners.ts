import { unixNow } from '../../runtime/clock.ts'
import type { Listener } from '../protocol.ts'
import { listens } from '../reach.ts'

const PREFIX = 'listener:'

/** The subscribers that a topic stores: those with a watch or a device, and sessions. */
export class Listeners {
  readonly #kv: SyncKvStorage
  readonly #stored = new Map<string, Listener>()

  constructor(kv: SyncKvStorage) {
    this.#kv = kv
    for (const [, listener] of kv.list<Listener>({ prefix: PREFIX }))
      this.#stored.set(listener.clientId, listener)
  }

  all(): Listener[] {
    if (this.#stored.size === 0) return []
    return [...this.#stored.values()].filter(({ expiresAt }) => expiresAt > unixNow())
  }

  get(clientId: string): Listener | undefined {
    const listener = this.#stored.get(clientId)
    return listener !== undefined && listener.expiresAt > unixNow() ? listener : undefined
  }

  /** Stores a listener if it has changed. An update with an older version than the stored one is ignored. */
  set(listener: Listener): void {
    const known = this.#stored.get(listener.clientId)
    if (known !== undefined && known.version > listener.version) return
    if (!listens(listener)) {
      this.delete(listener.clientId)
    } else if (JSON.stringify(known) !== JSON.stringify(listener)) {
      this.#kv.put(PREFIX + listener.clientId, listener)
      this.#stored.set(listener.clientId, listener)
    }
  }

  delete(clientId: string): void {
    if (this.#stored.delete(clientId)) this.#kv.delete(PREFIX + clientId)
  }

  dropExpired(): void {
    for (const clientId of this.#stored.keys()) if (this.get(clientId) === undefined) this.delete(clientId)
  }
}
