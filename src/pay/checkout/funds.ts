// Whether a payment could settle now: the token's state, the payers' balances and the relayers' gas.

import { type Address, domainSeparator } from 'viem'
import { BALANCE_OF } from '../../chains/evm/erc20.ts'
import { type Read, readContracts, withAddress, word } from '../../chains/evm/multicall.ts'
import { ChainUnavailable } from '../../chains/rpc/chain-unavailable.ts'
import { newAllowance } from '../../chains/rpc/pool.ts'
import { fitsBudget, type GasBudget } from '../../relayers/budget.ts'
import { type Market, offerFees } from '../../relayers/evm/fees.ts'
import { chooseKey, type KeyBalance } from '../../relayers/evm/key-choice.ts'
import { relayerAddresses } from '../../relayers/evm/keys.ts'
import { readMarket } from '../../relayers/evm/node.ts'
import { RecentReadings } from '../../runtime/recent-readings.ts'
import { type Asset, blacklistedCall, isSignable, pausedCall, signingDomain } from '../asset.ts'
import type { PayChain } from '../settings.ts'
import { readPaymentGas } from './payment-gas.ts'

const DOMAIN_SEPARATOR = '0x3644e515'

const MARKET_FRESH_MS = 3000

const markets = new RecentReadings<Market>(MARKET_FRESH_MS)

/** The state of a chain that decides whether a payment can settle. Reading it reveals no authorization. */
export interface Funds {
  /** Why the token would refuse every payer. */
  tokenFault: string | undefined
  /** The base units that each payer can move: none, if the token has blacklisted it. */
  balances: Map<Address, bigint>
  relayers: KeyBalance[]
  /** In wei: what one payment is likely to cost, and what the relayer must hold for it. 0 if not known. */
  gasCost: bigint
  gasHold: bigint
}

/** Reads the token's state and the relayers' gas in one Multicall3 call. */
export async function readFunds(
  env: object,
  asset: Asset,
  payers: Address[],
  payee?: Address,
): Promise<Funds> {
  const { chain, address: to } = asset
  const checks = tokenChecks(asset, payee)
  const senders = relayerAddresses(env).map((address) => ({ address, balance: { balanceOf: address } }))
  const accounts = payers.map((payer) => ({
    payer,
    balance: { to, data: withAddress(BALANCE_OF, payer) },
    blacklisted: blacklistedCall(asset, payer),
  }))
  const reads: Read[] = [
    ...checks.map(({ read }) => read),
    ...senders.map(({ balance }) => balance),
    ...accounts.flatMap(({ balance, blacklisted }) => (blacklisted ? [balance, blacklisted] : [balance])),
  ]
  const [data, market, gas] = await Promise.all([
    readContracts(env, chain, reads, newAllowance()),
    markets.get(chain.id, () => readMarket(env, chain)),
    readPaymentGas(env, asset),
  ])
  const answer = (read: Read): bigint => {
    const value = word(data[reads.indexOf(read)])
    if (value === undefined) throw new ChainUnavailable(chain)
    return value
  }
  const [failed] = checks.filter(({ read, expected }) => answer(read) !== expected)
  return {
    tokenFault: failed && `${asset.symbol} on ${chain.id} ${failed.fault}.`,
    relayers: senders.map(({ address, balance }) => ({ address, balance: answer(balance) })),
    balances: new Map(
      accounts.map(({ payer, balance, blacklisted }) => [
        payer,
        blacklisted && answer(blacklisted) !== 0n ? 0n : answer(balance),
      ]),
    ),
    gasCost: (gas?.plain ?? 0n) * (market.baseFee + market.tip),
    gasHold: (gas?.plain ?? 0n) * offerFees(market).maxFee,
  }
}

/** The answers that the token must give for any transfer to `payee` to go through. */
function tokenChecks(
  asset: Asset,
  payee: Address | undefined,
): { read: Read; expected: bigint; fault: string }[] {
  const paused = pausedCall(asset)
  const blacklisted = payee && blacklistedCall(asset, payee)
  return [
    isSignable(asset) && {
      read: { to: asset.address, data: DOMAIN_SEPARATOR } as const,
      expected: BigInt(domainSeparator({ domain: signingDomain(asset) })),
      fault: 'has another EIP-712 domain than configured',
    },
    paused && { read: paused, expected: 0n, fault: 'is paused' },
    blacklisted && { read: blacklisted, expected: 0n, fault: "has blacklisted the payee's address" },
  ].flatMap((check) => check || [])
}

/** Picks a relayer key that has gas, or says why none can send. The same `randomId` gives the same key. */
export function chooseRelayer(
  chain: PayChain,
  funds: Funds,
  budget: GasBudget | undefined,
  randomId: string,
): { relayer: Address } | { fault: string } {
  if (funds.tokenFault) return { fault: funds.tokenFault }
  if (budget === undefined || !fitsBudget(budget, funds.gasHold)) {
    return { fault: `The project has used up today's gas budget on ${chain.id}.` }
  }
  const relayer = chooseKey(funds.relayers, funds.gasHold, randomId)
  return relayer ? { relayer } : { fault: `The relayer is out of gas on ${chain.id}.` }
}

/** For work that must be queued whether or not it can be paid for: the key that has gas, if any has. */
export function anyRelayer({ relayers, gasHold }: Funds, randomId: string): Address {
  // RELAYER_KEYS always has a key.
  return chooseKey(relayers, gasHold, randomId) ?? (relayers[0] as KeyBalance).address
}
