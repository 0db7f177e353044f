// What holds up a chain's payments although its nodes answer, in the sentences that `/health` uses.
import { findDisagreement } from '../../chains/evm/evidence/disagreement.ts'
import { type Chain, isEvm } from '../../chains/registry/chain.ts'
import { describeStall } from '../../chains/rpc/upstream-health.ts'
import { database } from '../../db/database.ts'
import { findPayChain } from '../../pay/settings.ts'
import { describeOverdue, findOverduePayments } from '../../pay/settlement/overdue.ts'
import { describeStuckNonces } from '../../relayers/evm/stuck.ts'
import { describeStuckStarknetNonce } from '../../relayers/starknet/stuck.ts'

/** The troubles that can be told without asking a node, by chain id. */
export async function knownTroubles(env: Env, chains: Chain[]): Promise<Map<string, string[]>> {
  const overdue = await findOverduePayments(env, database(env))
  const entries = chains.map(async (chain): Promise<[string, string[]]> => {
    const payChain = findPayChain(env, chain.id)
    const stuck = payChain
      ? await describeStuckNonces(env, payChain)
      : ((await describeStuckStarknetNonce(env, chain.id)) ?? [])
    const late = overdue.filter(({ chainId }) => chainId === chain.id).map(describeOverdue)
    return [chain.id, [describeStall(chain) ?? [], stuck, late].flat()]
  })
  return new Map(await Promise.all(entries))
}

/** Also compares the nodes' blocks. Probe the nodes first, or a stall may go unseen. */
export async function findTroubles(env: Env, chain: Chain): Promise<string[]> {
  const [known, disagreement] = await Promise.all([
    knownTroubles(env, [chain]),
    isEvm(chain) ? findDisagreement(env, chain) : undefined,
  ])
  return [known.get(chain.id) ?? [], disagreement ?? []].flat()
}
