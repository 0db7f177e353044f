// The addresses that a pack can be paid at without naming a new one: the payouts of its project's merchants.

import { asc, eq, sql } from 'drizzle-orm'
import type { Address } from 'viem'
import type { Database } from '../db/database.ts'
import { merchants, payouts } from '../db/pay.ts'
import { type Asset, isSignableToContract, listRegistryAssets } from '../pay/asset.ts'

export interface Receiver {
  asset: Asset
  address: Address
  /** One of the merchants that are paid there. */
  merchantName: string
}

/**
 * Each pair of a token and an address once, the payouts themselves first. A token that no merchant is paid in, as a
 * game's own may be, can go to any of the project's payout addresses on its chain.
 */
export async function listReceivers(
  env: object,
  db: Database,
  projectId: string,
  limit: number,
): Promise<Receiver[]> {
  const { chainId, token, address } = payouts
  const rows = await db
    .select({ chainId, token, address, merchantName: merchants.name })
    .from(merchants)
    .innerJoin(payouts, eq(payouts.merchantId, merchants.id))
    .where(eq(merchants.projectId, projectId))
    .groupBy(chainId, token, address)
    .orderBy(sql`min(${merchants.seq})`, asc(chainId))
    .limit(limit)
  const assets = listRegistryAssets(env)
  const own = rows.flatMap(({ chainId, token, ...payee }) => {
    const asset = assets.find(({ chain, address }) => chain.id === chainId && address === token)
    return asset ? [{ asset, ...payee }] : []
  })
  const borrowed = assets
    .filter((asset) => !own.some((receiver) => receiver.asset === asset))
    .flatMap((asset) => {
      const onChain = own.filter((receiver) => receiver.asset.chain === asset.chain)
      return [...new Map(onChain.map((receiver) => [receiver.address, { ...receiver, asset }])).values()]
    })
  // The first is a new pack's default, which should be one that costs its buyer no gas.
  const rank = ({ asset }: Receiver): number => (isSignableToContract(asset) ? 0 : 1)
  return [...own.toSorted((a, b) => rank(a) - rank(b)), ...borrowed].slice(0, limit)
}
