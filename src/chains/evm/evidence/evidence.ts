// Decides what has happened on an EVM chain, on nodes that lag, fork, prune and refuse. See docs/evidence.md.

import type { Address, Hex, RpcLog, RpcTransactionReceipt } from 'viem'
import type { EvmChain } from '../../registry/chain.ts'
import type { RequestAllowance } from '../../rpc/attempt.ts'
import { parseQuantity, type RpcCall, type RpcOutcome } from '../../rpc/json-rpc.ts'
import { upstreamsByHealth } from '../../rpc/one-upstream.ts'
import { newAllowance, sendWithFailover } from '../../rpc/pool.ts'
import type { Read } from '../multicall.ts'
import { commonHeight, corroborate } from './agreement.ts'
import { type Block, type BlockId, parseBlock } from './block.ts'
import { type LogFilter, type LogSearch, searchLogs } from './logs.ts'
import { evidenceSettings } from './settings.ts'
import { readStateAt, type StateValue } from './state.ts'
import { askAny, CALLS_PER_REQUEST, isSpent, Witness } from './witness.ts'

/** Leaves most of the Free plan's 50 subrequests to the rest of the invocation. */
const SUBREQUESTS = 22
/** Where too few nodes report a finalized block, one of this age counts as finalized. */
const ASSUMED_FINAL_MS = 3_600_000

export type ReceiptFinding =
  | { status: 'confirmed'; receipt: RpcTransactionReceipt; block: Block }
  /** A node has a receipt, but its block is not confirmed yet. With no blocks to go, other nodes are awaited. */
  | { status: 'pending'; blocksToGo: number }
  /** No node showed a receipt in a canonical block. That does not prove that there is none. */
  | { status: 'unknown' }

/** `orphaned`: another block is confirmed at that height. `unknown`: not finalized yet, or no node could tell. */
export type Finality = 'finalized' | 'orphaned' | 'unknown'

/**
 * One look at a chain. Make one for each request or alarm, since it remembers what the nodes have said.
 *
 * A block is *confirmed* when it has the chain's confirmation depth in one node's own view, and the other nodes
 * bear it out. No method throws for a node's failure or for want of subrequests: the answer is then "unknown",
 * and the caller asks again later.
 */
export class Evidence {
  readonly #env: object
  readonly #chain: EvmChain
  readonly #allowance: RequestAllowance
  readonly #confirmed = new Map<number, Block>()
  #witnesses: Witness[] | undefined
  #head: Promise<number | undefined> | undefined
  #finalized: Promise<number> | undefined

  /** `head` saves a request if the caller has just read the chain's height. It is only a hint of where to look. */
  constructor(env: object, chain: EvmChain, options: { allowance?: RequestAllowance; head?: number } = {}) {
    this.#env = env
    this.#chain = chain
    this.#allowance = options.allowance ?? newAllowance({ subrequests: SUBREQUESTS })
    if (options.head !== undefined) this.#head = Promise.resolve(options.head)
  }

  /** A new look, with the subrequests that this one has left. It asks the nodes afresh. */
  again(): Evidence {
    return new Evidence(this.#env, this.#chain, { allowance: this.#allowance })
  }

  /** Whether the subrequests are used up. Cases that got no answer should then go first in the next look. */
  get exhausted(): boolean {
    return isSpent(this.#allowance)
  }

  /** How many cases to judge together, so that each group is finished before the subrequests run out. */
  get batchSize(): number {
    return Math.min(...this.#nodes().map(({ node }) => node.batchLimit), CALLS_PER_REQUEST)
  }

  /** A recent confirmed block, or undefined. A later look may give an older one, if a node has fallen behind. */
  async confirmedBlock(): Promise<Block | undefined> {
    const head = await this.#readHead()
    if (head === undefined) return undefined
    const newest = await this.confirmedBlockAt(Math.max(0, head - this.#chain.confirmations + 1))
    if (newest) return newest
    // A node that always lags never has the newest block, so settle for one that it has.
    return this.confirmedBlockAt(await commonHeight({ chain: this.#chain, others: this.#nodes(), head }))
  }

  /** The confirmed block at a height, or undefined. */
  async confirmedBlockAt(height: number): Promise<Block | undefined> {
    await this.#confirm([height])
    return this.#confirmed.get(height)
  }

  /**
   * The receipt of each transaction. A transaction is given as the hashes of its versions, of which at most one
   * can be mined. A missing receipt costs a request to every node, so ask only when one is expected.
   */
  async receipts(transactions: Hex[][]): Promise<ReceiptFinding[]> {
    const findings: ReceiptFinding[] = []
    while (findings.length < transactions.length) {
      const slice = transactions.slice(findings.length, findings.length + this.batchSize)
      findings.push(...(await this.#findReceipts(slice)))
    }
    return findings
  }

  /** Contract reads and native balances, all at this block. Nodes keep the state of only about 128 blocks. */
  readState(block: Block, reads: Read[]): Promise<StateValue[]> {
    return readStateAt(this.#chain, this.#nodes(), block, reads)
  }

  /**
   * Offers each call to one node after another, until `read` makes a value of its outcome. A call must name its block
   * by hash, or its answer must be checked against one, since nodes can be on different branches.
   */
  ask<Value>(
    calls: RpcCall[],
    read: (outcome: RpcOutcome, index: number) => Value | undefined,
  ): Promise<(Value | undefined)[]> {
    return askAny(this.#nodes(), calls, read)
  }

  /** How many transactions the account had sent by this block, or undefined. */
  async readNonce(block: BlockId, account: Address): Promise<number | undefined> {
    const call = { method: 'eth_getTransactionCount', params: [account, { blockHash: block.hash }] }
    const [nonce] = await askAny(this.#nodes(), [call], ({ result }) => parseQuantity(result))
    return nonce
  }

  /**
   * Looks for a third party's transaction in at most `LOG_SEARCH_BLOCKS` blocks. Every node is asked, unless
   * `enough` is content with the logs so far.
   */
  findLogs(
    filter: LogFilter,
    range: { from: number; to: number },
    enough: (logs: RpcLog[]) => boolean = () => false,
  ): Promise<LogSearch> {
    return searchLogs(this.#nodes(), filter, range.from, range.to, enough)
  }

  /** What has become of blocks that were confirmed earlier. An orphan is reported without waiting for finality. */
  async finality(blocks: BlockId[]): Promise<Finality[]> {
    const finalized = blocks.length > 0 ? await this.#finalizedHeight() : -1
    // While a block is not finalized and the first node to answer still has it, there is nothing to confirm.
    let doubted = blocks.filter(({ number }) => number <= finalized)
    let unseen = blocks.filter(({ number }) => number > finalized)
    for (const witness of this.#nodes()) {
      await witness.load(unseen.map(({ number }) => number))
      doubted = doubted.concat(unseen.filter(({ number, hash }) => (witness.hashAt(number) ?? hash) !== hash))
      unseen = unseen.filter(({ number }) => witness.hashAt(number) === undefined)
    }
    await this.#confirm(doubted.map(({ number }) => number))
    return blocks.map(({ number, hash }) => {
      const canonical = this.#confirmed.get(number)
      if (canonical === undefined) return 'unknown'
      if (canonical.hash !== hash) return 'orphaned'
      return number <= finalized ? 'finalized' : 'unknown'
    })
  }

  async #findReceipts(transactions: Hex[][]): Promise<ReceiptFinding[]> {
    const findings = transactions.map((): ReceiptFinding => ({ status: 'unknown' }))
    const head = await this.#readHead()
    if (head === undefined) return findings
    for (const witness of this.#nodes()) {
      const hashes = [
        ...new Set(transactions.filter((_, index) => findings[index]?.status === 'unknown').flat()),
      ]
      const receipts = await readReceipts(witness, hashes)
      await this.#confirm([...receipts.values()].map(({ blockNumber }) => Number(blockNumber)))
      for (const [index, versions] of transactions.entries()) {
        for (const receipt of versions.flatMap((hash) => receipts.get(hash) ?? [])) {
          const finding = this.#judgeReceipt(receipt, head)
          if (findings[index]?.status !== 'confirmed' && finding.status !== 'unknown')
            findings[index] = finding
        }
      }
    }
    return findings
  }

  /** A receipt counts only if it names the very block that is confirmed at its height. */
  #judgeReceipt(receipt: RpcTransactionReceipt, head: number): ReceiptFinding {
    const height = Number(receipt.blockNumber)
    const block = this.#confirmed.get(height)
    if (block === undefined)
      return { status: 'pending', blocksToGo: Math.max(0, height + this.#chain.confirmations - 1 - head) }
    return block.hash === receipt.blockHash ? { status: 'confirmed', receipt, block } : { status: 'unknown' }
  }

  /** Confirms what it can of these heights. Each node in turn may be the one that shows the depth. */
  async #confirm(heights: number[]): Promise<void> {
    const head = heights.length > 0 ? await this.#readHead() : undefined
    if (head === undefined) return
    const chain = this.#chain
    const quorum = Math.min(evidenceSettings(this.#env).quorum, chain.upstreams.length)
    const deep = [...new Set(heights)].filter(
      (height) => height >= 0 && height + chain.confirmations - 1 <= head,
    )
    for (const witness of this.#nodes()) {
      const blocks = await witness.blocksAtDepth(deep.filter((height) => !this.#confirmed.has(height)))
      const others = this.#nodes().filter((other) => other !== witness)
      for (const block of await corroborate({ chain, others, head, quorum }, blocks))
        this.#confirmed.set(block.number, block)
    }
  }

  #finalizedHeight(): Promise<number> {
    this.#finalized ??= this.#readFinalizedHeight()
    return this.#finalized
  }

  /** The lower of two nodes' finalized heights, since some nodes call their head finalized. -1 if unknown. */
  async #readFinalizedHeight(): Promise<number> {
    const head = await this.#readHead()
    if (head === undefined) return -1
    const heights: number[] = []
    for (const witness of this.#nodes().filter(
      ({ node }, rank) => rank === 0 || !(node.open || node.lagging),
    )) {
      const [outcome] = await witness.ask([{ method: 'eth_getBlockByNumber', params: ['finalized', false] }])
      const block = parseBlock(outcome?.result)
      if (block && heights.push(block.number) === 2) break
    }
    const assumed = head - Math.ceil(ASSUMED_FINAL_MS / this.#chain.blockTimeMs)
    const isSeconded = heights.length >= Math.min(2, this.#chain.upstreams.length)
    return Math.min(...heights, isSeconded ? Number.POSITIVE_INFINITY : assumed)
  }

  #readHead(): Promise<number | undefined> {
    this.#head ??= sendWithFailover(this.#env, this.#chain, [{ method: 'eth_blockNumber' }], {
      allowance: this.#allowance,
    }).then(([answer]) => parseQuantity(answer?.result))
    return this.#head
  }

  #nodes(): Witness[] {
    this.#witnesses ??= upstreamsByHealth(this.#chain).map(
      (node) => new Witness(this.#env, this.#chain, node, this.#allowance),
    )
    return this.#witnesses
  }
}

/** The well-formed receipts that one node has, by transaction hash. */
async function readReceipts(witness: Witness, hashes: Hex[]): Promise<Map<Hex, RpcTransactionReceipt>> {
  const outcomes = await witness.ask(
    hashes.map((hash) => ({ method: 'eth_getTransactionReceipt', params: [hash] })),
  )
  const receipts = new Map<Hex, RpcTransactionReceipt>()
  for (const [index, hash] of hashes.entries()) {
    const receipt = Object(outcomes[index]?.result) as RpcTransactionReceipt
    const mined = parseQuantity(receipt.blockNumber) !== undefined && Array.isArray(receipt.logs)
    if (mined && receipt.transactionHash === hash.toLowerCase()) receipts.set(hash, receipt)
  }
  return receipts
}
