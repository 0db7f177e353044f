// The paymaster's access to the operator's relayer account, which sends and pays for sponsored transactions.
import { listChains } from '../../../chains/registry/registry.ts'
import { StarknetNode } from '../../../chains/starknet/node.ts'
import type { Database } from '../../../db/database.ts'
import type { Rules } from '../../../db/starknet.ts'
import type { Spent } from '../../../relayers/budget.ts'
import { type SendOutcome, type SendRequest, senderName } from '../../../relayers/starknet/sender.ts'
import { findRelayer, type RelayerAccount, starknetSettings } from '../../../relayers/starknet/settings.ts'
import { describeStuckStarknetNonce } from '../../../relayers/starknet/stuck.ts'
import { unavailable } from '../../../runtime/errors.ts'
import { callObject } from '../../../runtime/stubs.ts'
import { listRules } from './rules.ts'

/** The fee token, at the same address on mainnet and Sepolia. */
const STRK = 0x04718f5a0fc34cc1af16a1cdee98ffb20c31f5cd61d6ab07201858f4287c938dn

type Bindings = Pick<Env, 'RELAYER'>

export function requireRelayer(env: object, chainId: string): RelayerAccount {
  const relayer = findRelayer(env, chainId)
  if (relayer === undefined)
    throw unavailable(`The operator has set no relayer for ${chainId} in starknet.relayers.`)
  return relayer
}

export function sendByRelayer(env: Bindings, request: SendRequest): Promise<SendOutcome> {
  return callObject(env.RELAYER, senderName(request.chainId, request.relayer), (stub) =>
    stub.sendStarknet(request),
  )
}

export async function spentToday(
  env: Bindings,
  projectId: string,
  chainId: string,
  account = 0n,
): Promise<Spent> {
  const relayer = findRelayer(env, chainId)
  if (relayer === undefined) return { project: 0n, account: 0n }
  return callObject(env.RELAYER, senderName(chainId, relayer.address), (stub) =>
    stub.starknetSpent(projectId, account),
  )
}

export interface Paymaster extends Rules {
  chainId: string
  spentToday: string
}

/** A project's rules on each chain, with what it has spent there today. */
export async function listPaymasters(env: Bindings, db: Database, projectId: string): Promise<Paymaster[]> {
  return Promise.all(
    (await listRules(db, projectId)).map(async ({ chainId, rules }) => ({
      chainId,
      ...rules,
      spentToday: String((await spentToday(env, projectId, chainId)).project),
    })),
  )
}

interface Verdict {
  status: 'ok' | 'low' | 'failing' | 'not checked'
  /** All that is wrong with the relayer, in sentences. */
  problems: string[]
}

export interface RelayerStanding extends Verdict {
  chainId: string
  address: bigint
  /** Its STRK in fri, which is undefined if no node answers. */
  balance: bigint | undefined
  /** Names the nonce that holds up its queue, if one does. */
  stuck: string | undefined
}

export function inspectRelayers(env: Env): Promise<RelayerStanding[]> {
  const standings = listChains(env).flatMap((chain) => {
    const address = chain.namespace === 'starknet' ? findRelayer(env, chain.id)?.address : undefined
    if (address === undefined) return []
    return Promise.all([
      new StarknetNode(env, chain).view(STRK, 'balanceOf', [address]).catch(() => undefined),
      describeStuckStarknetNonce(env, chain.id),
    ]).then(([felts, stuck]) => {
      const balance = felts && (felts[0] ?? 0n) + ((felts[1] ?? 0n) << 128n)
      const funds = checkFunds(env, balance)
      // A chain has one account, so nothing gets past its stuck nonce.
      const verdict: Verdict = stuck ? { status: 'failing', problems: [stuck, ...funds.problems] } : funds
      return { chainId: chain.id, address, balance, stuck, ...verdict }
    })
  })
  return Promise.all(standings)
}

function checkFunds(env: object, balance: bigint | undefined): Verdict {
  if (balance === undefined) return { status: 'not checked', problems: ['Its balance could not be read.'] }
  if (balance >= starknetSettings(env).lowBalance) return { status: 'ok', problems: [] }
  return { status: balance === 0n ? 'failing' : 'low', problems: [`It holds ${balance} fri. Send it STRK.`] }
}
