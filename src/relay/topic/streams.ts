import { MIB } from '../limits.ts'
import { sendNews } from '../link.ts'
import type { TopicNews } from '../protocol.ts'
import type { Entry, Mailbox } from './mailbox.ts'
import type { Receipt, Receipts } from './receipts.ts'

/** The most that is sent down one link without an acknowledgement. */
const WINDOW_MESSAGES = 1000
const WINDOW_BYTES = 4 * MIB

/** A link's attachment: all that is needed to carry on after hibernation. */
export interface Stream {
  clientId: string
  subscribed: boolean
  /** 0 until the gateway has answered the subscribe request and asks for messages. */
  epoch: number
  /** The last `seq` that was considered for sending. */
  sent: number
  /** Messages after this `seq` go to this socket even if another socket of the client acknowledged them. */
  live: number
  /**
   * Whether each new message is sent as soon as it is stored. Then `sent` is the mailbox's last, whatever the
   * attachment says, so a delivery need not write the attachment.
   */
  keepsUp?: boolean
  receipt?: Receipt
}

interface OpenStream {
  stream: Stream
  /** Sizes of the messages that were sent and are not yet acknowledged, by `seq`. */
  window: Map<number, number>
  windowBytes: number
}

/** Sends the mailbox, in order, down the link of each subscribed socket. */
export class Streams {
  readonly #mailbox: Mailbox
  readonly #receipts: Receipts
  readonly #open = new Map<WebSocket, OpenStream>()

  constructor(sockets: WebSocket[], mailbox: Mailbox, receipts: Receipts) {
    this.#mailbox = mailbox
    this.#receipts = receipts
    for (const socket of sockets) this.of(socket)
  }

  /** Returns the link's stream, rebuilding it from the attachment if the object has hibernated. */
  of(socket: WebSocket): Stream {
    return this.#state(socket).stream
  }

  subscribers(): Set<string> {
    const clientIds = new Set<string>()
    for (const { stream } of this.#open.values()) if (stream.subscribed) clientIds.add(stream.clientId)
    return clientIds
  }

  /** Whether the client of some subscribed socket has yet to acknowledge the entry. */
  isAwaited(entry: Entry): boolean {
    for (const { stream } of this.#open.values())
      if (stream.subscribed && this.#receipts.awaits(stream.clientId, entry)) return true
    return false
  }

  subscribe(socket: WebSocket, since: number | null): void {
    const stream = this.of(socket)
    if (stream.subscribed) return
    const recent =
      since === null ? undefined : [...this.#mailbox.after(0)].find((entry) => entry.publishedAt >= since)
    stream.subscribed = true
    stream.live = recent ? recent.seq - 1 : this.#mailbox.lastSeq
    this.#keep(socket, stream)
  }

  resume(socket: WebSocket, epoch: number, after: number | null): void {
    const state = this.#state(socket)
    const { stream } = state
    if (after === 0) stream.live = this.#mailbox.lastSeq
    stream.epoch = epoch
    stream.sent = after || Math.min(stream.live, this.#receipts.of(stream.clientId).cursor)
    for (const seq of state.window.keys()) if (seq > stream.sent) release(state, seq)
    this.#pump(socket, state)
    this.#keep(socket, stream)
  }

  delivered(socket: WebSocket, seqs: number[]): void {
    const state = this.#state(socket)
    for (const seq of seqs) release(state, seq)
    this.#pump(socket, state)
    this.#keep(socket, state.stream)
  }

  /** Sends a new message to everyone who has room for it. */
  pumpAll(): void {
    for (const [socket, state] of this.#open) {
      const { stream } = state
      const keptUp = stream.keepsUp
      const sentAny = this.#pump(socket, state)
      if (keptUp ? !stream.keepsUp : sentAny) this.#keep(socket, stream)
    }
  }

  remove(socket: WebSocket): void {
    this.#open.delete(socket)
  }

  #pump(socket: WebSocket, state: OpenStream): boolean {
    const { stream, window } = state
    let sentAny = false
    if (stream.epoch === 0) return false
    stream.keepsUp = false
    for (const entry of this.#mailbox.after(stream.sent)) {
      if (window.size >= WINDOW_MESSAGES || state.windowBytes >= WINDOW_BYTES) return sentAny
      stream.sent = entry.seq
      if (!this.#isFor(stream, entry)) continue
      hold(state, entry)
      sendNews(socket, { epoch: stream.epoch, message: this.#mailbox.read(entry) } satisfies TopicNews)
      sentAny = true
    }
    stream.keepsUp = true
    return sentAny
  }

  #isFor({ clientId, live }: Stream, entry: Entry): boolean {
    return entry.seq > live ? entry.publisher !== clientId : this.#receipts.awaits(clientId, entry)
  }

  #keep(socket: WebSocket, stream: Stream): void {
    socket.serializeAttachment({ ...stream, receipt: this.#receipts.of(stream.clientId) })
  }

  #state(socket: WebSocket): OpenStream {
    const known = this.#open.get(socket)
    if (known !== undefined) return known
    const { receipt, ...stream }: Stream = socket.deserializeAttachment()
    if (receipt?.cursor || receipt?.later.length) this.#receipts.merge(stream.clientId, receipt)
    if (stream.keepsUp) stream.sent = Math.max(stream.sent, this.#mailbox.lastSeq)
    const state: OpenStream = { stream, window: new Map(), windowBytes: 0 }
    for (const entry of this.#receipts.awaitedBy(stream.clientId)) {
      if (entry.seq > stream.sent) break
      hold(state, entry)
    }
    this.#open.set(socket, state)
    return state
  }
}

function hold(state: OpenStream, entry: Entry): void {
  state.window.set(entry.seq, entry.size)
  state.windowBytes += entry.size
}

function release(state: OpenStream, seq: number): void {
  state.windowBytes -= state.window.get(seq) ?? 0
  state.window.delete(seq)
}
