// Amounts of money. A unit is `iso4217/<code>` for a currency, or `caip19/<asset id>` for a token.

import { type Address, formatUnits, getAddress } from 'viem'
import { checksummedAssetId } from '../../chains/asset-ids.ts'
import { findChain } from '../../chains/registry/registry.ts'
import { type Denomination, tokenDenomination } from '../asset.ts'
import type { ClaimedPayment, Payment } from './payment.ts'

/** The largest value of a payment in a currency, or in a token of six decimals. */
export const MAX_VALUE = 10n ** 15n

/** A token with more decimals may be worth as many whole units. */
export function maxValue({ decimals }: { decimals: number }): bigint {
  return MAX_VALUE * 10n ** BigInt(Math.max(0, decimals - 6))
}

const RATE_DECIMALS = 18
const RATE_DIGITS = 8

// The currencies that do not have two decimals in ISO 4217. `Intl` is no substitute: it follows everyday
// usage, which differs from the standard for a dozen currencies.
const NO_MINOR_UNIT = /^(BIF|CLP|DJF|GNF|ISK|JPY|KMF|KRW|PYG|RWF|UGX|VND|VUV|XAF|XOF|XPF)$/
const THOUSANDTHS = /^(BHD|IQD|JOD|KWD|LYD|OMR|TND)$/

export interface Amount {
  unit: string
  /** An integer in the unit's smallest part, such as cents. */
  value: string
}

export interface DisplayedAmount extends Amount {
  display: { assetSymbol: string; assetName: string; decimals: number; networkName?: string | undefined }
}

/** The currency code of a fiat unit; undefined for a token. */
export function currencyOf(unit: string): string | undefined {
  return unit.startsWith('iso4217/') ? unit.slice(8) : undefined
}

export function tokenUnit(chainId: string, token: Address): string {
  return `caip19/${checksummedAssetId(chainId, token)}`
}

/** CAIP-10 with the EIP-55 checksum, which is how wallets spell their own accounts. */
export function accountId(chainId: string, address: Address): string {
  return `${chainId}:${getAddress(address)}`
}

/** The tokens that the buyer signed for, as opposed to the price that the merchant asked. */
export function paidAmount(payment: ClaimedPayment): Amount {
  return { unit: tokenUnit(payment.chainId, payment.token), value: payment.tokenAmount }
}

/** The part of the refunded payment's price that a refund gives back. Its own amount is the tokens that it sends. */
export function shareOfPrice(refund: Payment): Amount {
  const { unit, value } = refund.refundShare ?? refund
  return { unit, value }
}

/** How a unit is counted. A currency is its own symbol and its own peg. */
export function denominationOf(env: object, unit: string): Omit<Denomination, 'name'> {
  const currency = currencyOf(unit)
  if (currency === undefined) return tokenDenomination(env, ...splitTokenUnit(unit))
  const decimals = NO_MINOR_UNIT.test(currency) ? 0 : THOUSANDTHS.test(currency) ? 3 : 2
  return { symbol: currency, decimals, peg: currency }
}

/**
 * Converts base units of one denomination to another's. Each `rate` is the worth of one whole unit, on any
 * scale that the two share. The result is rounded up, so the merchant never gets less than the price.
 */
export function convert(
  value: bigint,
  from: { decimals: number; rate: bigint },
  to: { decimals: number; rate: bigint },
): bigint {
  const divisor = to.rate * 10n ** BigInt(from.decimals)
  return (value * from.rate * 10n ** BigInt(to.decimals) + divisor - 1n) / divisor
}

/** What one whole token pays of the price, in whole units of the price, to eight significant digits. */
export function rateOf(env: object, price: Amount, tokens: Amount): string {
  const scale = RATE_DECIMALS + denominationOf(env, tokens.unit).decimals
  const divisor = BigInt(tokens.value) * 10n ** BigInt(denominationOf(env, price.unit).decimals)
  const exact = (BigInt(price.value) * 10n ** BigInt(scale)) / divisor
  const step = 10n ** BigInt(Math.max(0, String(exact).length - RATE_DIGITS))
  return formatUnits(((exact + step / 2n) / step) * step, RATE_DECIMALS)
}

/** The rate at which a payment was paid. The first release stored none, so it is worked out for its payments. */
export function paidRate(env: object, payment: ClaimedPayment): string {
  return payment.rate ?? rateOf(env, payment, paidAmount(payment))
}

/** Adds what a wallet needs in order to show the amount. */
export function displayAmount(env: object, { unit, value }: Amount): DisplayedAmount {
  const currency = currencyOf(unit)
  if (currency !== undefined) {
    const { decimals } = denominationOf(env, unit)
    const assetName = new Intl.DisplayNames('en', { type: 'currency' }).of(currency) ?? currency
    return { unit, value, display: { assetSymbol: currency, assetName, decimals } }
  }
  const [chainId, token] = splitTokenUnit(unit)
  const { symbol, name, decimals } = tokenDenomination(env, chainId, token)
  const networkName = findChain(env, chainId)?.name
  return { unit, value, display: { assetSymbol: symbol, assetName: name, decimals, networkName } }
}

/** The exact amount in whole units, such as `12.5`. */
export function inWholeUnits(env: object, { unit, value }: Amount): string {
  return formatUnits(BigInt(value), denominationOf(env, unit).decimals)
}

/** The same with its symbol, such as `12.50 USD`, for a message that people read. */
export function withSymbol(env: object, amount: Amount): string {
  const number = inWholeUnits(env, amount).replace(/\.\d$/, '$&0')
  return `${number} ${denominationOf(env, amount.unit).symbol}`
}

/** Splits what `tokenUnit` has joined. It skips the checksum, since an export does this for every row. */
export function splitTokenUnit(unit: string): [chainId: string, token: string] {
  const [chainId = '', token = ''] = unit.slice('caip19/'.length).split('/erc20:')
  return [chainId, token.toLowerCase()]
}
