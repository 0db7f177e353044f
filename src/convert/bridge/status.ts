// Follows a route on chain: find each deposit in the origin's logs, then ask the destination whether it was
// filled. An outcome is final, so it rests on confirmed blocks alone.

import { encodeAbiParameters, encodeFunctionData, getAbiItem, type Hex, keccak256 } from 'viem'
import { Evidence } from '../../chains/evm/evidence/evidence.ts'
import { word } from '../../chains/evm/multicall.ts'
import { ChainUnavailable } from '../../chains/rpc/chain-unavailable.ts'
import type { ExpectedDeposit } from '../../db/convert.ts'
import type { Database } from '../../db/database.ts'
import { unreadable } from '../node.ts'
import { type DepositLog, type DepositSearch, findDeposit } from './find-deposit.ts'
import { advanceRoute, type BridgeRoute, chainOf } from './routes.ts'
import { spokePoolAbi } from './spoke-pool.ts'
import { formatUsdc } from './usdc.ts'

type DepositState = 'awaited' | 'lapsed' | 'deposited' | 'filled' | 'expired'
type Progress = { deposit: ExpectedDeposit; state: DepositState }

/** The SpokePool's `FillStatus.Filled`. */
const FILLED = 2n

/** Asks the SpokePools about a pending route, and stores what is settled. */
export async function refreshRoute(env: object, db: Database, route: BridgeRoute): Promise<BridgeRoute> {
  if (route.status !== 'PENDING') return route
  const progress = await Promise.all(route.deposits.map((deposit) => follow(env, route, deposit)))
  if (progress.every(({ state }) => state === 'filled'))
    return advanceRoute(db, route, { status: 'COMPLETED' })
  if (progress.some(({ state }) => state === 'lapsed' || state === 'expired')) {
    const error = progress.map((each) => describe(route, each)).join(' ')
    return advanceRoute(db, route, { status: 'ERROR', error })
  }
  const deposits = progress.map(({ deposit }) => deposit)
  const moved = JSON.stringify(deposits) !== JSON.stringify(route.deposits)
  return moved ? advanceRoute(db, route, { deposits }) : route
}

/** The deposit is looked up afresh on each poll, because a reorganisation can give it another id. */
async function follow(env: object, route: BridgeRoute, expected: ExpectedDeposit): Promise<Progress> {
  const origin = chainOf(env, expected.chainId)
  const destination = chainOf(env, route.initialTransaction.chainId)
  const search = { env, route, deposit: expected, origin, destination, evidence: new Evidence(env, origin) }
  const { deposit, log, lapsed } = await findDeposit(search).catch(unreadable(origin))
  if (log === undefined) return { deposit, state: lapsed ? 'lapsed' : 'awaited' }

  const evidence = new Evidence(env, destination)
  const block = await evidence.confirmedBlock()
  if (block === undefined) return { deposit, state: 'deposited' }
  const questions = [
    encodeFunctionData({ abi: spokePoolAbi, functionName: 'fillStatuses', args: [relayHash(search, log)] }),
    encodeFunctionData({ abi: spokePoolAbi, functionName: 'getCurrentTime' }),
  ]
  const answers = await evidence.readState(
    block,
    questions.map((data) => ({ to: route.destinationSpokePool, data })),
  )
  const [fillStatus, now] = answers.map((answer) => word(answer ?? undefined))
  if (fillStatus === undefined || now === undefined) throw new ChainUnavailable(destination)
  // A fill has paid the recipient whatever becomes of the origin's block, so that need not be confirmed.
  if (fillStatus === FILLED) return { deposit, state: 'filled' }
  const expired = now > deposit.fillDeadline && (await isConfirmed(search, log))
  return { deposit, state: expired ? 'expired' : 'deposited' }
}

/** The key under which the destination's SpokePool records the deposit's fill. */
function relayHash({ origin, destination }: DepositSearch, { args }: DepositLog): Hex {
  const [relayData] = getAbiItem({ abi: spokePoolAbi, name: 'getV3RelayHash' }).inputs
  const relay = { ...args, originChainId: BigInt(origin.evmId) }
  return keccak256(encodeAbiParameters([relayData, { type: 'uint256' }], [relay, BigInt(destination.evmId)]))
}

/** A log from an orphaned block can have another deposit id, under which nothing was ever filled. */
async function isConfirmed({ evidence }: DepositSearch, log: DepositLog): Promise<boolean> {
  const [finding] = await evidence.receipts([[log.transactionHash]])
  return finding?.status === 'confirmed' && finding.block.hash === log.blockHash
}

function describe({ initialTransaction }: BridgeRoute, { deposit, state }: Progress): string {
  const { chainId, depositor } = deposit
  const funds = `The ${formatUsdc(BigInt(deposit.inputAmount))} from ${chainId}`
  const refund = `Across refunds it to ${depositor} on ${chainId}, usually within hours of the deadline.`
  const sentences: Record<DepositState, string> = {
    awaited: `${funds} has not been seen deposited.`,
    lapsed: `${funds} was not seen deposited before its quote ran out, and ${depositor} holds no less there than at the quote.`,
    deposited: `${funds} may still arrive. If not, ${refund}`,
    filled: `${funds} arrived, and is with ${initialTransaction.from} on ${initialTransaction.chainId}.`,
    expired: `${funds} was not filled by its deadline. ${refund}`,
  }
  return sentences[state]
}
