// The comparison of one node's block with what the chain's other nodes have at that height.

import { log } from '../../../runtime/log.ts'
import type { EvmChain } from '../../registry/chain.ts'
import type { Upstream } from '../../rpc/upstream.ts'
import type { Block } from './block.ts'
import type { Witness } from './witness.ts'

/** A node that is further behind than this counts as halted, and is no longer waited for. */
const MAX_LAG_MS = 120_000
/** A node that fails to answer is waited for this long, which outlasts a rate limit. */
const MAX_SILENCE_MS = 10_000

/** `awaited`: it should be able to vote soon. A node that is `dead` or `halted` is not waited for. */
type Vote = 'agrees' | 'disagrees' | 'awaited' | 'dead' | 'halted'

/** When each node's present run of failures began, and when it last failed. */
const silences = new WeakMap<Upstream, { since: number; last: number }>()
/** When each node last said what it has at a height. */
const heardAt = new WeakMap<Upstream, number>()

export interface Panel {
  chain: EvmChain
  /** The witnesses other than the one whose blocks are in question. */
  others: Witness[]
  /** The chain's height. */
  head: number
  quorum: number
}

/**
 * Those of one node's blocks that the other nodes bear out. One more node that agrees is enough, unless the quorum
 * is higher. After a disagreement every node is asked, and most must agree.
 */
export async function corroborate(panel: Panel, blocks: Block[]): Promise<Block[]> {
  const ballots = blocks.map((block) => ({ block, votes: ['agrees'] as Vote[] }))
  const isDisputed = ({ number, hash }: Block): boolean =>
    panel.others.some((witness) => (witness.hashAt(number) ?? hash) !== hash)
  for (const witness of panel.others) {
    const open = ballots.filter(
      ({ block, votes }) => isDisputed(block) || count(votes, 'agrees') < Math.max(2, panel.quorum),
    )
    // Each question to a node that hangs would cost a time-out, so a dead one is left until its breaker closes.
    if (witness.node.open && silenceMs(witness.node) >= MAX_SILENCE_MS && panel.quorum === 1) continue
    await witness.load(open.map(({ block }) => block.number))
    for (const { block, votes } of open) votes.push(await voteOf(panel, witness, block))
  }
  const isOutnumbered = ({ votes }: { votes: Vote[] }): boolean =>
    count(votes, 'agrees') === 1 && count(votes, 'halted') > 1
  const standsStill =
    ballots.some(isOutnumbered) &&
    standstill(panel.chain, panel.head, await Promise.all(panel.others.map(headOf))) !== undefined
  return ballots.flatMap(({ block, votes }) => {
    if (standsStill && isOutnumbered({ votes })) return []
    const agreeing = count(votes, 'agrees')
    const against = count(votes, 'disagrees')
    const awaited = count(votes, 'awaited')
    if (against > 0) log.warn('nodes_disagree', { chainId: panel.chain.id, block: block.number })
    const carried = against > 0 ? agreeing > against + awaited : agreeing > 1 || awaited === 0
    return carried && agreeing >= panel.quorum ? [block] : []
  })
}

/** The greatest height at which no other node would be waited for. */
export async function commonHeight({ chain, others, head }: Omit<Panel, 'quorum'>): Promise<number> {
  const heads = await Promise.all(others.map(headOf))
  const heights = others.map(({ node }, index) => {
    if (silenceMs(node) >= MAX_SILENCE_MS) return head
    const own = heads[index] ?? head - Math.ceil(MAX_SILENCE_MS / chain.blockTimeMs)
    return isHalted(chain, head, own) ? head : own
  })
  return Math.min(standstill(chain, head, heads) ?? head, ...heights) - chain.confirmations + 1
}

/**
 * The height at which two nodes stand together, if at most one has gone on towards `head`. The chain itself may have
 * halted there while that one builds a branch of its own, so it is not believed alone.
 */
export function standstill(chain: EvmChain, head: number, heads: (number | undefined)[]): number | undefined {
  const known = heads.filter((own) => own !== undefined).sort((a, b) => b - a)
  const halted = known.filter((own) => isHalted(chain, head, own))
  if (known.length - halted.length > 1) return undefined
  return halted.find((own, index) => index > 0 && !isHalted(chain, halted[index - 1] ?? head, own))
}

/** Whether a node that has reached `own` is too far behind `head` to be waited for. */
export function isHalted(chain: EvmChain, head: number, own: number): boolean {
  return (head - own) * chain.blockTimeMs > MAX_LAG_MS
}

async function voteOf({ chain, head }: Panel, witness: Witness, block: Block): Promise<Vote> {
  const { node } = witness
  const testimony = witness.testimony(block.number)
  const confirmedAt = block.number + chain.confirmations - 1
  if (testimony === 'unasked') return 'awaited'
  if (testimony === 'silent') {
    const now = Date.now()
    silences.set(node, { since: now - silenceMs(node), last: now })
    // A new isolate remembers no failure, so the time since the block was confirmed counts too. That is not so for a
    // node that answered lately: one error would let a forked node win a dispute that has lasted a while.
    const isStranger = now - (heardAt.get(node) ?? 0) >= MAX_LAG_MS
    const waitedMs = Math.max(silenceMs(node), isStranger ? (head - confirmedAt) * chain.blockTimeMs : 0)
    return waitedMs >= MAX_SILENCE_MS ? 'dead' : 'awaited'
  }
  silences.delete(node)
  heardAt.set(node, Date.now())
  if (testimony !== 'absent' && testimony.hash === block.hash) return 'agrees'
  const own = (await witness.head()) ?? block.number
  if (testimony === 'absent') return isHalted(chain, head, Math.min(own, block.number)) ? 'halted' : 'awaited'
  // A node that halted on an orphan would otherwise dispute that height for ever.
  return own < confirmedAt && isHalted(chain, head, own) ? 'halted' : 'disagrees'
}

/** A dead node is not asked, since that could cost a time-out. */
async function headOf(witness: Witness): Promise<number | undefined> {
  return silenceMs(witness.node) >= MAX_SILENCE_MS ? undefined : witness.head()
}

/** For how long the node has been failing. A failure long ago says nothing about now. */
function silenceMs(node: Upstream): number {
  const silence = silences.get(node)
  return silence && Date.now() - silence.last < MAX_LAG_MS ? Date.now() - silence.since : 0
}

function count(votes: Vote[], kind: Vote): number {
  return votes.filter((vote) => vote === kind).length
}
