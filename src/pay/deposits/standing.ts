// How the transfers that a payment has received stand against its price. It is all worked out from the payment's row.

import type { Address, Hex } from 'viem'
import type { DepositPlace, DepositQuote, Holding } from '../../db/deposits.ts'
import { tokenDenomination } from '../asset.ts'
import type { Payment } from '../payment/payment.ts'

const BPS = 10_000n

/** A part of the price, kept exact. Transfers in several assets add up by the part that each pays. */
interface Fraction {
  paid: bigint
  whole: bigint
}

/** A holding in an asset that the buyer was quoted for that address. Only these pay the price. */
export interface Counted {
  holding: Holding
  quote: DepositQuote
}

export type TransferFlag = Exclude<NonNullable<Payment['exception']>, 'reverted'>

export function samePlace(a: DepositPlace, b: DepositPlace): boolean {
  return a.chainId === b.chainId && a.address === b.address
}

/** Whether a buyer has been given a deposit address for it. */
export function hasAddress({ deposit }: Payment): boolean {
  return Boolean(deposit?.places.length)
}

export function quoteFor(
  { deposit }: Payment,
  at: DepositPlace & { token: Address },
): DepositQuote | undefined {
  return deposit?.quotes.find((quote) => samePlace(quote, at) && quote.token === at.token)
}

export function amountOf({ received, dust }: Holding): bigint {
  return BigInt(received) - BigInt(dust)
}

/** Whether it is less than a cent, as bots send to every address that has moved money. */
export function isDust(env: object, { chainId, token }: Holding, value: bigint): boolean {
  const { peg, decimals } = tokenDenomination(env, chainId, token)
  return peg !== undefined && value * 100n < 10n ** BigInt(decimals)
}

export function holdingsOf({ deposit }: Payment): Holding[] {
  return deposit?.holdings.filter((holding) => amountOf(holding) > 0n) ?? []
}

/** The one that pays most of the price comes first. */
export function countedHoldings(payment: Payment): Counted[] {
  const counted = holdingsOf(payment).flatMap((holding) => {
    const quote = quoteFor(payment, holding)
    return quote ? [{ holding, quote }] : []
  })
  return counted.sort((a, b) =>
    Number(amountOf(b.holding) * BigInt(a.quote.value) - amountOf(a.holding) * BigInt(b.quote.value)),
  )
}

/** Whether it has succeeded by money that went straight to the payee, and not through a deposit address. */
export function isPaidDirectly({ status, nonce, deposit }: Payment): boolean {
  return status === 'succeeded' && (nonce !== null || deposit === null)
}

function partPaid(payment: Payment, amount: (holding: Holding) => bigint = amountOf): Fraction {
  return countedHoldings(payment).reduce(
    ({ paid, whole }, { holding, quote }) => ({
      paid: paid * BigInt(quote.value) + amount(holding) * whole,
      whole: whole * BigInt(quote.value),
    }),
    { paid: 0n, whole: 1n },
  )
}

function covers({ deposit }: Payment, { paid, whole }: Fraction): boolean {
  return paid > 0n && paid * BPS >= whole * (BPS - BigInt(deposit?.toleranceBps ?? 0))
}

/** Whether the transfers that came in time pay the price, within the merchant's tolerance. */
export function isCovered(payment: Payment): boolean {
  return covers(
    payment,
    partPaid(payment, (holding) => amountOf(holding) - BigInt(holding.late)),
  )
}

/** What transfers have left unpaid of `total`, which is the price or one of its quotes. It is rounded up. */
export function remainderOf(payment: Payment, total: bigint): bigint {
  const { paid, whole } = partPaid(payment)
  return paid >= whole ? 0n : ((whole - paid) * total + whole - 1n) / whole
}

/**
 * The flags that apply, in the order in which they are chosen as the payment's `exception`. Each maps to the amount
 * behind it, so that a caller can tell when there is news about it.
 */
export function flagsOf(payment: Payment): Map<TransferFlag, string> {
  const counted = countedHoldings(payment).map(({ holding }) => holding)
  const wrong = holdingsOf(payment).filter((holding) => !counted.includes(holding))
  const part = partPaid(payment)
  const isSigned = isPaidDirectly(payment)
  // While a signature is on its way, nobody knows yet whether the transfers are too much or too little.
  const isDecided = counted.length > 0 && payment.status !== 'processing'
  const flags = new Map<TransferFlag, string>()
  const amounts = counted.map(amountOf).join()
  if (counted.some(({ late }) => late !== '0')) flags.set('late', counted.map(({ late }) => late).join())
  if (isDecided && (isSigned || part.paid > part.whole)) flags.set('overpaid', amounts)
  if (isDecided && !isSigned && !covers(payment, part)) flags.set('underpaid', amounts)
  if (wrong.length > 0) flags.set('wrong_asset', wrong.map(amountOf).join())
  return flags
}

export interface ListedTransfer {
  chainId: string
  token: Address
  value: bigint
  /** Both are null for money that the chain's state shows, and that no node's logs have named. */
  txHash: Hex | null
  from: Address | null
}

/** Everything that has reached the payment's addresses. For each token, the list adds up to what was received. */
export function listTransfers({ deposit }: Payment): ListedTransfer[] {
  return (deposit?.holdings ?? []).flatMap(({ chainId, token, received, transfers }) => {
    const named = transfers.map(({ txHash, from, value }) => ({
      chainId,
      token,
      value: BigInt(value),
      txHash,
      from,
    }))
    const value = named.reduce((rest, transfer) => rest - transfer.value, BigInt(received))
    return value > 0n ? [...named, { chainId, token, value, txHash: null, from: null }] : named
  })
}
