// Writes what a watcher has read of deposit addresses into the payments' rows.

import { inArray } from 'drizzle-orm'
import type { Address, Hex } from 'viem'
import { database } from '../../db/database.ts'
import type { Deposit, DepositPlace, Holding, IncomingTransfer } from '../../db/deposits.ts'
import { payments } from '../../db/pay.ts'
import { max, min, sum } from '../../runtime/bigints.ts'
import { MINUTE, unixNow } from '../../runtime/clock.ts'
import { HELD_BY_RESTORE } from '../../runtime/restore.ts'
import { isFinal, type Payment } from '../payment/payment.ts'
import { cancelUncoveredRefunds } from '../payment/refunds.ts'
import { commitTransitions, type Transition } from '../payment/transitions.ts'
import { withTransfers } from './outcome.ts'
import { payableTokens } from './registration.ts'
import { amountOf, countedHoldings, isCovered, isDust, samePlace } from './standing.ts'

/** Anybody can send to an address, so only so many transfers of a token are named. The rest are shown as one sum. */
export const MAX_NAMED_TRANSFERS = 20

export interface TokenReading {
  token: Address
  received: string
  swept: string
  transfers: IncomingTransfer[]
  /** The relayer's own sweep, once it is confirmed, and what it cost in wei. */
  sweep?: { txHash: Hex; gasCost: string } | undefined
}

/** An address as one confirmed block shows it. Totals are absolute, so recording one twice changes nothing. */
export interface Observation extends DepositPlace {
  paymentId: string
  height: number
  /** Whether the block is past the payment's expiry, so that nothing more can come in time. */
  isLast: boolean
  readings: TokenReading[]
}

/**
 * Takes at most 90 observations. Returns the payments' statuses by the addresses that are dealt with; the others must
 * be tried again.
 */
export async function recordObservations(
  env: Env,
  observations: Observation[],
): Promise<Map<Address, Payment['status'] | undefined>> {
  if (observations.length === 0) return new Map()
  const db = database(env)
  const byPayment = Map.groupBy(observations, ({ paymentId }) => paymentId)
  const rows = await db
    .select()
    .from(payments)
    .where(inArray(payments.id, [...byPayment.keys()]))
  const steps = rows.flatMap((payment) => {
    const fields = fieldsAfter(env, payment, byPayment.get(payment.id) ?? [])
    return fields ? [{ payment, fields }] : []
  })
  const ready = steps.filter(({ payment }) => payment.dueAt !== HELD_BY_RESTORE)
  const applied = new Set(await commitTransitions(env, db, ready))
  const statuses = new Map(rows.map(({ id, status }) => [id, status]))
  for (const { payment, fields } of steps) {
    if (!applied.has(payment.id)) byPayment.delete(payment.id)
    else if (hasLost(payment, { ...payment, ...fields }))
      await cancelUncoveredRefunds(env, db, { ...payment, ...fields })
    statuses.set(payment.id, fields.status)
  }
  return new Map([...byPayment.values()].flat().map((each) => [each.address, statuses.get(each.paymentId)]))
}

/** The change that the observations make to the payment, or undefined if its row says so already. */
export function fieldsAfter(
  env: object,
  before: Payment,
  observations: Observation[],
): Transition['fields'] | undefined {
  if (before.deposit === null) return undefined
  const deposit = observations.reduce((state, each) => observe(env, before, state, each), before.deposit)
  if (JSON.stringify(deposit) === JSON.stringify(before.deposit)) return undefined
  const after = { ...before, deposit }
  return withTransfers(env, before, {
    ...nextStatus(before, after),
    deposit,
    sweepDueAt: unsweptPlaces(env, after).length > 0 ? (before.sweepDueAt ?? unixNow() + MINUTE) : null,
  })
}

/** The addresses that hold a token which the relayer is to pass on. */
export function unsweptPlaces(env: object, payment: Payment): Deposit['places'] {
  const { places = [], holdings = [] } = payment.deposit ?? {}
  return places.filter((place) =>
    holdings.some(
      (holding) =>
        samePlace(holding, place) &&
        BigInt(holding.swept) < amountOf(holding) &&
        payableTokens(env, payment, place).includes(holding.token),
    ),
  )
}

/** The status apart from success, which `withTransfers` decides. */
function nextStatus(before: Payment, after: Payment): Transition['fields'] {
  const { status, nonce, deposit } = after
  const awaited = (payment: Payment): boolean => payment.deposit?.places.some((each) => each.awaited) ?? false
  if (status === 'requires_action' && awaited(before) && !awaited(after)) return { status: 'expired' }
  if (status !== 'succeeded' || nonce !== null) return { status }
  const isUndone = deposit?.acceptedAt ? countedLess(before, after) : !isCovered(after)
  if (!isUndone) return { status }
  return { status: 'failed', exception: 'reverted', failureReason: 'transfer_reverted', txHash: null }
}

function countedLess(before: Payment, after: Payment): boolean {
  return countedHoldings(before).some(({ holding }) => isReduced(holding, after))
}

function hasLost(before: Payment, after: Payment): boolean {
  return before.deposit?.holdings.some((holding) => isReduced(holding, after)) ?? false
}

function isReduced(holding: Holding, { deposit }: Payment): boolean {
  return BigInt(findHolding(deposit, holding, holding.token)?.received ?? 0) < BigInt(holding.received)
}

function findHolding(deposit: Deposit | null, place: DepositPlace, token: Address): Holding | undefined {
  return deposit?.holdings.find((holding) => samePlace(holding, place) && holding.token === token)
}

function observe(env: object, payment: Payment, deposit: Deposit, observation: Observation): Deposit {
  const { chainId, address, height } = observation
  const holdings = [...deposit.holdings]
  for (const reading of observation.readings) {
    const known = findHolding(deposit, observation, reading.token)
    if (known ? known.height > height : reading.received === '0') continue
    const empty = { received: '0', swept: '0', late: '0', dust: '0', height, transfers: [] }
    const holding = updated(
      env,
      payment,
      known ?? { chainId, address, token: reading.token, ...empty },
      reading,
    )
    if (JSON.stringify(holding) === JSON.stringify(known)) continue
    holdings[known ? holdings.indexOf(known) : holdings.length] = { ...holding, height }
  }
  const places = deposit.places.map((place) =>
    observation.isLast && samePlace(place, observation) ? { ...place, awaited: false } : place,
  )
  return { ...deposit, places, holdings }
}

function updated(env: object, payment: Payment, known: Holding, reading: TokenReading): Holding {
  const { sweep } = reading
  const received = BigInt(reading.received)
  const gained = received - BigInt(known.received)
  const isNew = (transfer: IncomingTransfer): boolean =>
    !known.transfers.some(
      ({ txHash, position }) => txHash === transfer.txHash && position === transfer.position,
    )
  const added = reading.transfers.filter(isNew)
  const merged = [...known.transfers, ...added].sort((a, b) => a.at - b.at)

  let [late, dust] = [BigInt(known.late), BigInt(known.dust)]
  if (gained > 0n && isFinal(payment) && isDust(env, known, gained)) dust += gained
  else if (gained > 0n) late += latePart(payment, known, gained, added)
  // A reorg takes the newest money first, which is the dust and then what came late.
  else if (gained < 0n)
    [dust, late] = [atLeastZero(dust + gained), atLeastZero(late - atLeastZero(-gained - dust))]
  return {
    ...known,
    received: reading.received,
    swept: reading.swept,
    late: String(late),
    dust: String(dust),
    transfers: (sumOf(merged) <= received ? merged : reading.transfers).slice(0, MAX_NAMED_TRANSFERS),
    ...(sweep &&
      sweep.txHash !== known.sweepHash && {
        sweepHash: sweep.txHash,
        gasCost: String(BigInt(known.gasCost ?? 0) + BigInt(sweep.gasCost)),
      }),
  }
}

/** Money is in time unless a block shows otherwise: its own, or an earlier one past the expiry that lacked it. */
function latePart(payment: Payment, at: DepositPlace, gained: bigint, added: IncomingTransfer[]): bigint {
  if (payment.status === 'succeeded') return 0n
  const isAwaited = payment.deposit?.places.some((place) => place.awaited && samePlace(place, at))
  if (isFinal(payment) || (!isAwaited && unixNow() >= payment.expiresAt)) return gained
  const late = sumOf(added.filter((transfer) => transfer.at > payment.expiresAt))
  return min(late, gained)
}

export function sumOf(items: { value: string }[]): bigint {
  return sum(items.map(({ value }) => BigInt(value)))
}

function atLeastZero(value: bigint): bigint {
  return max(value, 0n)
}
