// A feed carries one topic's messages from its `Topic` object to one client socket, with flow control.

import { messageData } from '../fetch.ts'
import { deliveryId, subscriptionId } from '../ids.ts'
import { MIB } from '../limits.ts'
import { Link, openLink, storageError } from '../link.ts'
import type { Remote, TopicLinkCalls, TopicNews } from '../protocol.ts'
import { Acknowledgements } from './acknowledgements.ts'
import type { SocketAllowance } from './allowance.ts'

/** The most that is buffered for a client that stops reading, give or take one message. */
const MAX_UNACKNOWLEDGED_BYTES = 8 * MIB
const MAX_UNACKNOWLEDGED_MESSAGES = 4000
/**
 * An unacknowledged message is not resent sooner than this. The first copy may still be in transit, and the
 * JS SDK would handle both.
 */
const RESEND_AFTER_MS = 3000

interface Feed {
  link: Link<TopicLinkCalls, TopicNews>
  acknowledgements: Acknowledgements
  /** `attached`: subscribed, waiting for the reply to go out. `stalled`: waiting for acknowledgements. */
  state: 'unsubscribed' | 'attached' | 'flowing' | 'stalled'
  subscriptionId: string
  /**
   * Rises each time that the flow restarts. Messages that carry an earlier epoch were already in transit, and
   * are ignored.
   */
  epoch: number
  /** Where to resume: the last `seq` sent, null before the first, or 0 to repeat what is unacknowledged. */
  last: number | null
  usedSinceTick: boolean
}

interface Delivery {
  feed: Feed
  seq: number
  length: number
  sentAt: number
}

interface Outlet {
  env: Env
  settings: { forwardAttestations: boolean }
  clientId: string
  allowance: SocketAllowance
  send(text: string): void
  /** Called when the link to a subscribed topic has failed. */
  lost(): void
}

/** One socket's links to its topics, and the deliveries on them that the client has yet to acknowledge. */
export class Feeds {
  readonly #outlet: Outlet
  readonly #feeds = new Map<string, Feed>()
  readonly #stalled = new Set<Feed>()
  /** By JSON-RPC id, oldest first. */
  readonly #unacknowledged = new Map<number, Delivery>()
  #bytes = 0
  #lastAcknowledgedAt = 0
  #closed = false

  constructor(outlet: Outlet) {
    this.#outlet = outlet
  }

  /** How long the client has had a delivery to acknowledge without acknowledging any. */
  get silentForMs(): number {
    const [oldest] = this.#unacknowledged.values()
    return oldest ? Date.now() - Math.max(oldest.sentAt, this.#lastAcknowledgedAt) : 0
  }

  calls(topic: string): Remote<TopicLinkCalls> {
    const { link, acknowledgements } = this.#feed(topic)
    acknowledgements.flush()
    return link.call
  }

  has(topic: string): boolean {
    return (this.#feeds.get(topic)?.state ?? 'unsubscribed') !== 'unsubscribed'
  }

  /**
   * Subscribes to the topic. Messages flow only after `start`. Subscribing again resends any that are overdue
   * for acknowledgement.
   */
  async attach(topic: string, since: number | null = null): Promise<boolean> {
    const feed = this.#feed(topic)
    if (feed.state === 'unsubscribed') {
      if (!(await feed.link.call('subscribe', since))) return false
      feed.state = 'attached'
    } else if (this.#forgetOverdue(feed)) {
      this.#stalled.delete(feed)
      feed.state = 'attached'
      feed.last = 0
    }
    return true
  }

  /**
   * Starts delivery. Call it only after the subscribe reply is sent, because yttrium (Reown's Rust SDK)
   * discards earlier deliveries.
   */
  start(topics: string[]): void {
    for (const topic of topics) {
      const feed = this.#feeds.get(topic)
      if (feed?.state === 'attached') this.#resume(feed)
    }
  }

  detach(topic: string): void {
    const feed = this.#feeds.get(topic)
    if (feed === undefined) return
    this.#stalled.delete(feed)
    feed.state = 'unsubscribed'
    this.#feeds.delete(topic)
    feed.acknowledgements.flush()
    feed.link.closeWhenAnswered()
  }

  acknowledge(id: number): void {
    const delivery = this.#unacknowledged.get(id)
    if (delivery === undefined) return
    this.#release(id, delivery)
    this.#lastAcknowledgedAt = Date.now()
    delivery.feed.acknowledgements.add(delivery.seq)
    if (
      this.#bytes > MAX_UNACKNOWLEDGED_BYTES / 2 ||
      this.#unacknowledged.size > MAX_UNACKNOWLEDGED_MESSAGES / 2
    )
      return
    for (const feed of this.#stalled) this.#resume(feed)
    this.#stalled.clear()
  }

  /**
   * Closes the links that were opened only to publish or fetch, and have not been used since the last call.
   */
  closeUnused(): void {
    for (const [topic, feed] of this.#feeds) {
      if (feed.state === 'unsubscribed' && !feed.usedSinceTick && !feed.link.busy) this.detach(topic)
      feed.usedSinceTick = false
    }
  }

  close(): void {
    this.#closed = true
    for (const { link, acknowledgements } of this.#feeds.values()) {
      acknowledgements.flush()
      link.close()
    }
  }

  #feed(topic: string): Feed {
    const { env, clientId, allowance } = this.#outlet
    const known = this.#feeds.get(topic)
    if (known !== undefined) {
      known.usedSinceTick = true
      return known
    }
    if (this.#closed) throw storageError()
    allowance.subrequests(1)
    const feed: Feed = {
      link: new Link(openLink(env.TOPIC, topic, clientId), {
        news: (news) => this.#deliver(feed, news),
        lost: () => {
          if (this.#feeds.get(topic) === feed) this.#feeds.delete(topic)
          if (feed.state !== 'unsubscribed') this.#outlet.lost()
        },
      }),
      acknowledgements: new Acknowledgements((seqs) => feed.link.tell('delivered', ...seqs)),
      state: 'unsubscribed',
      subscriptionId: subscriptionId(topic, clientId),
      epoch: 0,
      last: null,
      usedSinceTick: true,
    }
    this.#feeds.set(topic, feed)
    return feed
  }

  #resume(feed: Feed): void {
    feed.state = 'flowing'
    feed.acknowledgements.flush()
    feed.link.tell('resume', ++feed.epoch, feed.last)
  }

  #deliver(feed: Feed, { epoch, message }: TopicNews): void {
    const { settings, allowance, send } = this.#outlet
    allowance.frame(message.message.length)
    if (feed.state !== 'flowing' || epoch !== feed.epoch) return
    if (this.#bytes >= MAX_UNACKNOWLEDGED_BYTES || this.#unacknowledged.size >= MAX_UNACKNOWLEDGED_MESSAGES) {
      // Dropped, not queued: the Topic sends it again when the flow resumes.
      feed.state = 'stalled'
      this.#stalled.add(feed)
      return
    }
    const id = deliveryId(message.topic, message.messageId)
    const params = { id: feed.subscriptionId, data: messageData(settings, message) }
    const text = JSON.stringify({ id, jsonrpc: '2.0', method: 'irn_subscription', params })
    const earlier = this.#unacknowledged.get(id)
    if (earlier !== undefined) this.#forget(id, earlier)
    this.#unacknowledged.set(id, { feed, seq: message.seq, length: text.length, sentAt: Date.now() })
    this.#bytes += text.length
    feed.last = message.seq
    send(text)
  }

  /** If a message of the feed is overdue, forgets all of the feed's deliveries so that they can be repeated. */
  #forgetOverdue(feed: Feed): boolean {
    const ofFeed = [...this.#unacknowledged].filter(([, delivery]) => delivery.feed === feed)
    if (!ofFeed.some(([, { sentAt }]) => sentAt <= Date.now() - RESEND_AFTER_MS)) return false
    for (const [id, delivery] of ofFeed) this.#forget(id, delivery)
    return true
  }

  /**
   * Stops tracking a delivery that will be resent. Its first copy may still be in the socket's buffer, so its
   * size is charged to the allowance.
   */
  #forget(id: number, delivery: Delivery): void {
    this.#release(id, delivery)
    this.#outlet.allowance.unpaced(delivery.length)
  }

  #release(id: number, { length }: Delivery): void {
    this.#unacknowledged.delete(id)
    this.#bytes -= length
  }
}
