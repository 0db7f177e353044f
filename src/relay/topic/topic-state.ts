// The state and rules of the `Topic` Durable Object. It ties together the mailbox, each client's receipts,
// the streams to connected sockets, and the notices owed to offline subscribers.

import { DAY } from '../../runtime/clock.ts'
import { sha256Hex } from '../../runtime/crypto.ts'
import { describeError, log } from '../../runtime/log.ts'
import { MAX_FETCH_BYTES, MAX_FETCH_MESSAGES, MAX_SUBSCRIBERS_PER_TOPIC } from '../limits.ts'
import type {
  Listener,
  Message,
  Publication,
  PublishResult,
  TopicCalls,
  TopicLinkCalls,
} from '../protocol.ts'
import { listens } from '../reach.ts'
import { Listeners } from './listeners.ts'
import { type Claims, type Entry, Mailbox } from './mailbox.ts'
import { Notices } from './notices.ts'
import { Receipts } from './receipts.ts'
import { Streams } from './streams.ts'

/** If notices have not reached the outbox after this long, the alarm tries again. */
const HAND_OVER_NET_MS = 5000

/** While a mailbox holds messages, it is swept this often. A long-lived one would else keep expired ones stored. */
const SWEEP_MS = (DAY / 2) * 1000

/** The rules of one topic. Every call runs without an `await`, so its writes commit together. */
export class TopicState implements TopicCalls {
  readonly #state: DurableObjectState
  readonly #env: Env
  readonly #mailbox: Mailbox
  readonly #receipts: Receipts
  readonly #streams: Streams
  readonly #listeners: Listeners
  readonly #notices: Notices
  readonly #claims: Claims = {
    pinned: () => this.#notices.pinned(),
    isSettled: (entry) => this.#isSettled(entry),
  }
  readonly #linkCalls = new WeakMap<WebSocket, TopicLinkCalls>()

  constructor(state: DurableObjectState, env: Env) {
    const { kv, sql } = state.storage
    this.#state = state
    this.#env = env
    this.#mailbox = new Mailbox(sql)
    this.#receipts = new Receipts(kv, this.#mailbox)
    const sockets = state.getWebSockets().filter((socket) => socket.readyState === WebSocket.OPEN)
    this.#streams = new Streams(sockets, this.#mailbox, this.#receipts)
    this.#listeners = new Listeners(kv)
    this.#notices = new Notices(kv, this.#mailbox)
  }

  publish(publication: Publication): PublishResult {
    const { publisher } = publication
    const recipients = this.#listeners.all().filter(({ clientId }) => clientId !== publisher)
    const accepted: PublishResult = { ok: true, sessions: recipients.flatMap(({ session }) => session ?? []) }
    const messageId = sha256Hex(publication.message)
    if (this.#mailbox.find(messageId)) return accepted

    const wasEmpty = this.#mailbox.isEmpty
    const entry = this.#notices.isFull ? undefined : this.#mailbox.add(publication, messageId, this.#claims)
    if (entry === undefined) return { ok: false, error: 'MailboxLimitExceeded' }
    this.#streams.pumpAll()
    if (wasEmpty) this.#arm()
    this.#notify(() => {
      if (publication.watches) this.#notices.watch(entry, publisher, publication.watches, 'accepted')
      for (const listener of recipients) this.#announce(entry, listener)
    })
    return accepted
  }

  peek(clientId: string): { messages: Message[]; hasMore: boolean } {
    const messages: Message[] = []
    let bytes = 0
    for (const entry of this.#receipts.awaitedBy(clientId)) {
      bytes += entry.size
      if (messages.length === MAX_FETCH_MESSAGES || bytes > MAX_FETCH_BYTES)
        return { messages, hasMore: true }
      messages.push(this.#mailbox.read(entry))
    }
    return { messages, hasMore: false }
  }

  acknowledge(clientId: string, seqs: number[]): void {
    this.#markDelivered(clientId, seqs)
    this.#receipts.save(clientId)
  }

  receive(clientId: string, messageIds: string[]): void {
    const later = messageIds.flatMap((messageId) => this.#mailbox.find(messageId)?.seq ?? [])
    if (later.length > 0) this.#receipts.merge(clientId, { cursor: 0, later })
    this.#receipts.save(clientId)
  }

  listen(listener: Listener): boolean {
    const { clientId } = listener
    if (listens(listener) && !this.#admits(clientId)) return false
    const isNew = this.#listeners.get(clientId) === undefined
    this.#listeners.set(listener)
    if (!isNew || !listens(listener)) return true
    this.#arm()
    // A peer subscribes to a pairing topic only after the proposal was published, so a new listener is told
    // of the backlog.
    this.#notify(() => {
      const backlog = [...this.#receipts.awaitedBy(clientId)].slice(0, MAX_FETCH_MESSAGES)
      for (const entry of backlog) this.#announce(entry, { ...listener, hasDevice: false })
    })
    return true
  }

  leave(clientId: string): void {
    if (this.#listeners.get(clientId) === undefined) return
    this.#listeners.delete(clientId)
    this.#arm()
  }

  /** The calls that a gateway can make on one link. */
  callsOn(socket: WebSocket): TopicLinkCalls {
    const known = this.#linkCalls.get(socket)
    if (known !== undefined) return known
    const { clientId } = this.#streams.of(socket)
    const calls: TopicLinkCalls = {
      publish: (publication) => this.publish(publication),
      peek: (reader) => this.peek(reader),
      acknowledge: (reader, seqs) => this.acknowledge(reader, seqs),
      receive: (reader, messageIds) => this.receive(reader, messageIds),
      listen: (listener) => this.listen(listener),
      leave: (reader) => this.leave(reader),
      subscribe: (since) => {
        if (!this.#admits(clientId)) return false
        this.#streams.subscribe(socket, since)
        return true
      },
      resume: (epoch, after) => this.#streams.resume(socket, epoch, after),
      delivered: (...seqs) => {
        this.#markDelivered(clientId, seqs)
        this.#streams.delivered(socket, seqs)
      },
    }
    this.#linkCalls.set(socket, calls)
    return calls
  }

  linkClosed(socket: WebSocket): void {
    const { clientId, subscribed } = this.#streams.of(socket)
    this.#streams.remove(socket)
    this.#receipts.save(clientId)
    const listener = this.#listeners.get(clientId)
    if (!subscribed || listener === undefined || this.#streams.subscribers().has(clientId)) return
    // A sleeping phone's socket looks alive for a while. Messages sent to it and never acknowledged now need
    // a push.
    this.#notify(() => {
      for (const entry of this.#receipts.awaitedBy(clientId)) this.#notices.push(entry, listener)
    })
  }

  /** Hands over what is owed, and erases the mailbox once its last message has expired. */
  async alarm(): Promise<void> {
    await this.#notices.flush(this.#env)
    this.#listeners.dropExpired()
    const spent = this.#notices.count === 0 && this.#mailbox.lastExpiry <= Date.now()
    if (spent) {
      this.#mailbox.clear()
      this.#receipts.clear()
    } else {
      this.#mailbox.dropExpired(this.#notices.pinned(), SWEEP_MS)
    }
    if (spent && this.#listeners.all().length === 0) await this.#state.storage.deleteAll()
    else this.#arm()
  }

  #isSettled(entry: Entry): boolean {
    return (
      this.#receipts.isSettled(entry) &&
      !this.#streams.isAwaited(entry) &&
      !this.#listeners.all().some(({ clientId }) => this.#receipts.awaits(clientId, entry))
    )
  }

  #announce(entry: Entry, listener: Listener): void {
    this.#notices.watch(entry, listener.clientId, listener.watches, 'accepted')
    if (this.#streams.subscribers().has(listener.clientId)) return
    this.#notices.watch(entry, listener.clientId, listener.watches, 'queued')
    this.#notices.push(entry, listener)
  }

  #markDelivered(clientId: string, seqs: number[]): void {
    const entries = seqs
      .flatMap((seq) => this.#mailbox.at(seq) ?? [])
      .filter((entry) => this.#receipts.awaits(clientId, entry))
    if (entries.length === 0) return
    this.#receipts.merge(clientId, { cursor: 0, later: entries.map(({ seq }) => seq) })
    const watches = this.#listeners.get(clientId)?.watches ?? []
    this.#notify(() => {
      for (const entry of entries) this.#notices.watch(entry, clientId, watches, 'delivered')
    })
  }

  #subscribers(): Set<string> {
    return new Set([...this.#streams.subscribers(), ...this.#listeners.all().map(({ clientId }) => clientId)])
  }

  #admits(clientId: string): boolean {
    const subscribers = this.#subscribers()
    return subscribers.has(clientId) || subscribers.size < MAX_SUBSCRIBERS_PER_TOPIC
  }

  /** Runs `record`, and starts the hand-over of any notices that it recorded. */
  #notify(record: () => void): void {
    const before = this.#notices.count
    record()
    // If some were owed already, the alarm is set and a hand-over is under way or due.
    if (before > 0 || this.#notices.count === 0) return
    this.#arm()
    this.#notices
      .flush(this.#env)
      .catch((error) => log.warn('relay_hand_over_failed', { error: describeError(error) }))
  }

  /**
   * Sets the object's one alarm for the next thing that is due. Most publishes skip this, because setting an
   * alarm is billed as a write.
   */
  #arm(): void {
    const listenersEnd = Math.max(0, ...this.#listeners.all().map(({ expiresAt }) => expiresAt * 1000))
    const mailboxDue = Math.min(this.#mailbox.lastExpiry, Date.now() + SWEEP_MS)
    const time = this.#notices.count > 0 ? Date.now() + HAND_OVER_NET_MS : mailboxDue || listenersEnd
    void this.#state.storage.setAlarm(Math.max(time, Date.now()))
  }
}
