import * as z from 'zod'
import { INTERNAL_ERROR, RpcError } from '../../chains/rpc/json-rpc.ts'
import { hex, type StarknetCall } from '../../chains/starknet/felt.ts'
import { requireNode, type StarknetNode } from '../../chains/starknet/node.ts'
import { DAY, MINUTE, unixNow } from '../../runtime/clock.ts'
import { ApiError } from '../../runtime/errors.ts'
import { describeError, log } from '../../runtime/log.ts'
import { type FeeLimits, overBudget, type Spent, today } from '../budget.ts'
import { FairQueue, hasRoom } from './fair-share.ts'
import { signInvoke, simulate } from './invoke.ts'
import { type Entry, type FrontEntry, Journal, type OpenEntry, type ProjectTotal } from './journal.ts'
import { notSent, type Refusal } from './refusal.ts'
import { findRelayer } from './settings.ts'

export interface SendRequest {
  /** Unique to one attempt by a client. A repeat sends nothing new. */
  id: string
  chainId: string
  relayer: bigint
  projectId: string
  /** The sponsored account. */
  account: bigint
  calls: StarknetCall[]
  /**
   * The sponsored account's outside-execution nonces that the calls use, as a bit mask for each channel. A node sees
   * them as used only once the calls have run, so the relayer tracks them until then.
   */
  claims: Record<string, string>
  /** The time from which the calls would revert. */
  deadline: number
  budget: FeeLimits
}

export type SendOutcome =
  | { status: 'accepted'; hash: string }
  /** Stored and broadcast, but no node has confirmed it. It may yet be sent again, and run. */
  | { status: 'unknown'; hash: string }
  | { status: 'refused'; refusal: Refusal }

interface BroadcastError {
  code?: number
  message: string
}

type Submission = 'accepted' | 'unknown' | BroadcastError

const MAX_WAITING = 250
/** Starknet's gateway takes nonces only so far ahead of an account's. */
const MAX_OPEN = 150
/**
 * The most unconfirmed broadcasts that one project may have. Further requests are refused outright, so that during an
 * outage few callers are left not knowing whether their transaction will run.
 */
const MAX_IN_DOUBT = 10
/** How long to keep rebroadcasting a transaction that the nodes neither accept nor clearly refuse. */
const BROADCAST_PATIENCE = MINUTE
const NONCE_ATTEMPTS = 3
const POLL_MS = 2000
const POLLED_AT_ONCE = 12
const MAX_POLL_MS = 60_000
const INVALID_TRANSACTION_NONCE = 52
const DUPLICATE_TX = 59
const UNEXPECTED_ERROR = 63
const REPLACEMENT_UNDERPRICED = 64
/** The project id under which the alarm takes its turn in the queue. */
const FOLLOWER = ''

/** One object for each chain and relayer account, so that one place hands out its nonces. */
export function senderName(chainId: string, relayer: bigint): string {
  return `${chainId}:${hex(relayer)}`
}

function refused(refusal: Refusal): SendOutcome {
  return { status: 'refused', refusal }
}

/** Sends a Starknet account's transactions one at a time: simulate, charge the budget and store, broadcast. */
export class StarknetSender {
  readonly #storage: DurableObjectStorage
  readonly #env: object
  #opened: Journal | undefined
  readonly #queue = new FairQueue()
  /** The search for late receipts goes round the unreceipted entries, and slows down while it finds none. */
  readonly #search = { afterNonce: -1, pauseMs: POLL_MS }

  constructor(storage: DurableObjectStorage, env: object) {
    this.#storage = storage
    this.#env = env
  }

  /** Whether this object is a Starknet relayer. The Durable Object uses it to route its alarm. */
  inUse(): boolean {
    return this.#opened !== undefined || Journal.exists(this.#storage.sql)
  }

  spent(projectId: string, account: bigint): Spent {
    return this.#journal.spent(projectId, hex(account))
  }

  totals(): ProjectTotal[] {
    return this.inUse() ? this.#journal.totals() : []
  }

  front(): FrontEntry | null {
    return this.inUse() ? this.#journal.front() : null
  }

  async send(request: SendRequest): Promise<SendOutcome> {
    if (
      !this.#queue.hasRoomFor(request.projectId, MAX_WAITING) &&
      this.#journal.find(request.id) === undefined
    ) {
      return refused(notSent('unavailable', 'The relayer is busy. Try again shortly.'))
    }
    return this.#queue.run(request.projectId, async () => {
      try {
        return await this.#send(request)
      } catch (error) {
        if (!(error instanceof ApiError)) throw error
        const stored = this.#journal.find(request.id)
        if (stored === undefined || stored.state === 'dropped')
          return refused(notSent('unavailable', error.message))
        return { status: 'unknown', hash: stored.hash }
      }
    })
  }

  /** Records the outcome of executed transactions, and rebroadcasts those that the nodes have lost. */
  async alarm(): Promise<void> {
    const polled = this.#journal.open().slice(0, POLLED_AT_ONCE)
    let stuckAt = Number.POSITIVE_INFINITY
    try {
      for (const entry of polled) {
        // No later nonce can have run.
        if (entry.nonce > stuckAt) break
        await this.#follow(entry)
        stuckAt = this.#journal.open()[0]?.nonce ?? stuckAt
      }
      await this.#findLateReceipts()
    } catch (error) {
      log.warn('starknet_follow_failed', { error: describeError(error) })
    }
    const [oldest] = this.#journal.open()
    if (oldest !== undefined) {
      const isBehind = polled.length === POLLED_AT_ONCE && polled.every(({ id }) => id !== oldest.id)
      const isOverdue = unixNow() > oldest.deadline + BROADCAST_PATIENCE
      await this.#storage.setAlarm(Date.now() + (isBehind ? 200 : isOverdue ? MAX_POLL_MS : POLL_MS))
    } else if (this.#journal.prune()) {
      const isSearching = this.#journal.unreceipted(-1, 1).length > 0
      await this.#storage.setAlarm(Date.now() + (isSearching ? this.#search.pauseMs : DAY * 1000))
    }
  }

  get #journal(): Journal {
    this.#opened ??= new Journal(this.#storage.sql)
    return this.#opened
  }

  async #send(request: SendRequest): Promise<SendOutcome> {
    // Rebroadcast a transaction that a restart or a failing node left unconfirmed, before its nonce is reused.
    const doubtful = inDoubt(this.#journal.open())
    const retried = doubtful.find(({ id }) => id === request.id) ?? doubtful[0]
    if (retried) await this.#broadcast(retried.id)
    const earlier = this.#journal.find(request.id)
    if (earlier && earlier.state !== 'dropped') {
      const isUnknown = earlier.state === 'signed' || earlier.state === 'unreceipted'
      return { status: isUnknown ? 'unknown' : 'accepted', hash: earlier.hash }
    }

    const relayer = findRelayer(this.#env, request.chainId)
    if (relayer?.address !== request.relayer)
      return refused(notSent('unavailable', 'The relayer has changed. Try again.'))
    for (let attempt = 1; ; attempt++) {
      // Read before the node is: an entry that settles meanwhile must not look like a free nonce.
      const open = this.#journal.open()
      const hindrance = hindranceTo(request, open)
      if (hindrance) return refused(hindrance)

      const simulated = await simulate(requireNode(this.#env, request.chainId), relayer, request.calls)
      if ('code' in simulated) return refused(simulated)
      const over = overBudget(
        simulated.maxFee,
        request.budget,
        this.spent(request.projectId, request.account),
      )
      if (over) return refused(over)
      // Take the first free nonce, which fills any gap left by a dropped transaction. An unconfirmed transaction's
      // nonce counts as free until a node refuses it: otherwise it would hold up every later transaction, and only
      // one of the two can execute anyway.
      let nonce = Number(simulated.nonce)
      for (const entry of open)
        if (entry.nonce === nonce && (entry.state === 'accepted' || attempt > 1)) nonce++
      const { hash, transaction } = await signInvoke(
        request.chainId,
        relayer,
        request.calls,
        BigInt(nonce),
        simulated.bounds,
      )

      // Set the alarm first, so that no transaction is ever stored without an alarm to follow it.
      const pollAt = Date.now() + POLL_MS
      if (((await this.#storage.getAlarm()) ?? Number.POSITIVE_INFINITY) > pollAt)
        await this.#storage.setAlarm(pollAt)
      this.#journal.add({
        id: request.id,
        hash,
        chain_id: request.chainId,
        nonce,
        signed: JSON.stringify(transaction),
        state: 'signed',
        project_id: request.projectId,
        account: hex(request.account),
        claims: JSON.stringify(request.claims),
        day: today(),
        fee: String(simulated.maxFee),
        deadline: request.deadline,
      })
      const outcome = await this.#broadcast(request.id, true)
      if (typeof outcome === 'string') return { status: outcome, hash }
      const isTaken = outcome.code === INVALID_TRANSACTION_NONCE || outcome.code === REPLACEMENT_UNDERPRICED
      if (!isTaken || attempt === NONCE_ATTEMPTS) {
        return refused(
          notSent('unavailable', `The node refused the relayer's transaction: ${outcome.message}.`),
        )
      }
    }
  }

  /**
   * Broadcasts an open entry. It becomes accepted, stays in doubt ("unknown"), or is dropped with the node's
   * refusal. Throws if no node can be asked for the transaction's status.
   */
  async #broadcast(id: string, isFirst = false): Promise<Submission> {
    const entry = this.#journal.find(id)
    if (!entry?.signed) return 'unknown'
    const node = requireNode(this.#env, entry.chain_id)
    const answer: Submission =
      unixNow() < entry.deadline ? await submit(node, entry) : { message: 'its time is up' }
    // After a failover or a restart, the failure may be of a copy whose original went through.
    if (answer === 'accepted' || (await node.statusOf(entry.hash))) {
      this.#journal.accept(id)
      return 'accepted'
    }
    // A node whose index is behind knows nothing of a transaction that has run, and refuses a repeat for its nonce.
    const isAboutNonce = answer !== 'unknown' && answer.code === INVALID_TRANSACTION_NONCE
    // With several nodes, even a first broadcast can be a repeat, after a failover.
    const mayBeRepeat = !isFirst || (isAboutNonce && node.chain.upstreams.length > 1)
    const mayHaveRun = answer !== 'unknown' && mayBeRepeat && !this.#journal.hasRival(entry)
    if (mayHaveRun && (await isNonceUsed(node, entry))) {
      this.#journal.markUnreceipted(id)
      this.#search.pauseMs = POLL_MS
      return 'unknown'
    }
    // The node that gave the nonce may itself be behind the one that refused.
    if (answer === 'unknown' || (isAboutNonce && !isFirst)) {
      this.#journal.giveUpAt(id, unixNow() + BROADCAST_PATIENCE)
      return 'unknown'
    }
    this.#journal.settle(id, 'dropped', 0n)
    log.warn('starknet_transaction_dropped', {
      chainId: entry.chain_id,
      nonce: entry.nonce,
      code: answer.code,
    })
    return answer
  }

  async #follow({ id, hash, chain_id }: OpenEntry): Promise<void> {
    const node = requireNode(this.#env, chain_id)
    const receipt = await this.#settleByReceipt(node, id, hash)
    if (receipt === 'final') return
    if (receipt === 'pending' || (await node.statusOf(hash))) return this.#journal.accept(id)
    await this.#queue.run(FOLLOWER, async () => {
      const open = this.#journal.open()
      const entry = open.find((each) => each.id === id)
      if (entry && !isOvertaken(entry, open)) await this.#broadcast(id)
    })
  }

  async #findLateReceipts(): Promise<void> {
    const search = this.#search
    const entries = this.#journal.unreceipted(search.afterNonce, POLLED_AT_ONCE)
    search.afterNonce = entries[POLLED_AT_ONCE - 1]?.nonce ?? -1
    search.pauseMs = Math.min(Math.round(search.pauseMs * 1.2), MAX_POLL_MS)
    for (const { id, hash, chain_id } of entries) {
      if (await this.#settleByReceipt(requireNode(this.#env, chain_id), id, hash)) search.pauseMs = POLL_MS
    }
  }

  /** Records the transaction's outcome if its receipt is final. Undefined if no node has a receipt. */
  async #settleByReceipt(
    node: StarknetNode,
    id: string,
    hash: string,
  ): Promise<'final' | 'pending' | undefined> {
    const receipt = await node.receiptOf(hash)
    if (!receipt?.finality_status.startsWith('ACCEPTED')) return receipt && 'pending'
    const state = receipt.execution_status === 'REVERTED' ? 'reverted' : 'succeeded'
    this.#journal.settle(id, state, receipt.actual_fee.amount)
    return 'final'
  }
}

async function isNonceUsed(node: StarknetNode, { signed, nonce }: Entry): Promise<boolean> {
  const sender = BigInt(JSON.parse(signed).sender_address)
  return ((await node.nonceOf(sender)) ?? 0n) > nonce
}

async function submit(node: StarknetNode, { signed }: Entry): Promise<Submission> {
  try {
    const answer = await node.ask(
      'starknet_addInvokeTransaction',
      { invoke_transaction: JSON.parse(signed) },
      z.object({ transaction_hash: z.string() }),
      (code) => code !== UNEXPECTED_ERROR && code !== INTERNAL_ERROR,
    )
    return answer instanceof RpcError && answer.code !== DUPLICATE_TX ? answer : 'accepted'
  } catch (error) {
    if (error instanceof ApiError) return 'unknown'
    throw error
  }
}

/**
 * Whether a node has accepted another transaction with this nonce. Rebroadcasting this one could then replace a
 * transaction whose hash a caller already has.
 */
function isOvertaken({ state, nonce }: OpenEntry, open: OpenEntry[]): boolean {
  return state === 'signed' && open.some((other) => other.state === 'accepted' && other.nonce === nonce)
}

/** The entries that are still being broadcast, and that no node is known to have. */
function inDoubt(open: OpenEntry[]): OpenEntry[] {
  return open.filter((entry) => entry.state === 'signed' && !isOvertaken(entry, open))
}

/** Why the open transactions prevent this request from being sent now, or undefined if they do not. */
function hindranceTo({ projectId, account, claims }: SendRequest, open: OpenEntry[]): Refusal | undefined {
  const isOwn = (entry: OpenEntry): boolean => entry.project_id === projectId
  const isAccounts = (entry: OpenEntry): boolean => entry.account === hex(account)
  if (!hasRoom(MAX_OPEN, open.length, open.filter(isOwn).length))
    return notSent('unavailable', 'The chain is behind. Try again shortly.')
  const doubtful = inDoubt(open).filter(isOwn)
  if (doubtful.length >= MAX_IN_DOUBT || doubtful.some(isAccounts))
    return notSent('unavailable', 'No node has taken an earlier transaction yet. Try again in a minute.')
  const rival = open.find((entry) => isAccounts(entry) && overlap(JSON.parse(entry.claims), claims))
  return rival && notSent('nonce_in_use', `Transaction ${rival.hash} already uses this nonce.`)
}

function overlap(held: Record<string, string>, wanted: Record<string, string>): boolean {
  return Object.entries(wanted).some(([channel, mask]) => (BigInt(held[channel] ?? 0) & BigInt(mask)) !== 0n)
}
