// Whether a chain's nodes are on the same branch, for `/health` and the console.

import type { EvmChain } from '../../registry/chain.ts'
import type { RequestAllowance } from '../../rpc/attempt.ts'
import { upstreamsByHealth } from '../../rpc/one-upstream.ts'
import { newAllowance } from '../../rpc/pool.ts'
import { isHalted, standstill } from './agreement.ts'
import { Witness } from './witness.ts'

/**
 * Compares the nodes' blocks at the newest height that is confirmed for all of them, in two requests to each.
 * Returns a sentence that names the nodes by position, or undefined if those that answered agree.
 */
export async function findDisagreement(
  env: object,
  chain: EvmChain,
  allowance: RequestAllowance = newAllowance(),
): Promise<string | undefined> {
  const nodes = upstreamsByHealth(chain).filter((node) => !node.open)
  if (nodes.length < 2) return undefined
  const asked = await Promise.all(
    nodes.map(async (node) => {
      const witness = new Witness(env, chain, node, allowance)
      return { witness, head: (await witness.head()) ?? -1 }
    }),
  )
  const highest = Math.max(...asked.map(({ head }) => head))
  const live = asked.filter(({ head }) => head >= 0 && !isHalted(chain, highest, head))
  const heads = asked.map(({ head }) => (head < 0 ? undefined : head))
  const stillAt = standstill(chain, highest, heads)
  if (stillAt !== undefined)
    return `The nodes of ${chain.id} disagree about its height: #${live[0]?.witness.node.position} is at block ${highest}, and two others stand at about ${stillAt}.`
  if (live.length < 2) return undefined
  const height = Math.max(0, Math.min(...live.map(({ head }) => head)) - chain.confirmations + 1)
  await Promise.all(live.map(({ witness }) => witness.load([height])))
  const camps = Map.groupBy(
    live.map(({ witness }) => witness).sort((a, b) => a.node.position - b.node.position),
    (witness) => witness.hashAt(height),
  )
  camps.delete(undefined)
  if (camps.size < 2) return undefined
  const names = [...camps.values()].map((camp) => camp.map(({ node }) => `#${node.position}`).join(' and '))
  return `The nodes of ${chain.id} disagree about block ${height}: ${names.join(' against ')}.`
}
