// Subscriptions, from the buyer's agreement to the last period.

import type { Address, Hex } from 'viem'
import type { SignableAsset } from '../../../src/pay/asset.ts'
import { SUBSCRIPTIONS } from '../../../src/pay/subscriptions/addresses.ts'
import { chargeCall, type Terms } from '../../../src/pay/subscriptions/contract.ts'
import { termsOf } from '../../../src/pay/subscriptions/subscription.ts'
import { type Block, storageSlot } from '../model/blocks.ts'
import { tokenBalance } from '../model/contracts.ts'
import { encodeCall } from '../model/execution.ts'
import {
  CANCEL,
  cancelledSlot,
  chargesSlot,
  startedSlot,
  subscriptionContract,
} from '../model/subscriptions.ts'
import type { Product } from '../platform/bundle.ts'
import type { World } from '../world.ts'
import { ELSEWHERE } from './buyers.ts'
import { addMerchant } from './merchants.ts'
import { untilAccepted, type Workload } from './workload.ts'

interface Offer {
  projectId: string
  periodSeconds: number
  periods: number
  isProbe: boolean
}

interface Tracked extends Offer {
  id: string
  /** The id on chain. */
  digest: Hex
  terms: Terms
  /** When a cancellation was committed, in Unix seconds. */
  cancelledAt?: number
  /** Whether somebody other than the Worker has tried to charge it. */
  hasStranger?: boolean
}

const HOUR_MS = 3_600_000

export function subscriptionWorkload(world: World): Workload {
  const { chain, clock, journal, platform, projects, usdc, chainId, beats } = world
  const random = world.random('subscriptions')
  const tracked = new Map<string, Tracked>()
  const statuses = new Map<string, string>()
  chain.machine.install(SUBSCRIPTIONS, subscriptionContract(world.scenario.rules.evmId))

  const stored = (block: Block, slot: string) => chain.state.read(block, storageSlot(SUBSCRIPTIONS, slot))
  const isCharged = (block: Block, { digest }: Tracked, period: number) =>
    ((stored(block, chargesSlot(digest)) >> BigInt(period)) & 1n) === 1n
  const startOf = ({ digest, periodSeconds }: Tracked, period: number) =>
    Number(stored(chain.head, startedSlot(digest))) + (period - 1) * periodSeconds
  const rowOf = ({ id }: Tracked) =>
    platform.d1.all(
      'select status, paid_periods as paid, closed_at as closedAt from subscriptions where id = ?',
      id,
    )[0]
  const paymentsOf = ({ id }: Tracked) =>
    platform.d1.all('select status, period from payments where subscription_id = ?', id)

  platform.watch('payments', (id) => {
    const query = `select subscription_id as owner, status, period, settlement ->> '$.call.data' as data
      from payments where id = ?`
    const [{ owner, status, period, data }] = platform.d1.all(query, id)
    const subscription = tracked.get(owner)
    if (subscription === undefined || statuses.get(id) === status) return
    statuses.set(id, status)
    journal.note(`charge ${status}`, `${id} for period ${period} of ${owner}`)
    if (data) world.sponsors.set(data, subscription.projectId)
    if (status !== 'succeeded') return
    const confirmed = chain.confirmedTips().some((tip) => isCharged(tip, subscription, period))
    journal.verify('only-if-paid', confirmed, `${id} succeeded, although no confirmed block had charged it`)
  })
  platform.watch('subscriptions', (id) => {
    const subscription = tracked.get(id)
    if (subscription && rowOf(subscription).status === 'cancelled') subscription.cancelledAt ??= clock.seconds
  })

  /** What creating a subscription does, and then its checkout's confirm once it has checked the signatures. */
  async function agree(
    product: Product,
    env: Env,
    offer: Offer,
    payer: Address,
    payee: Address,
    value: bigint,
  ) {
    const db = product.database(env)
    const asset = product.findAsset(env, { chainId }) as SignableAsset
    const merchant = addMerchant(world, offer.projectId, payee)
    const { subscription, payment, change } = await product.planSubscription(env, db, merchant, {
      ...{ referenceId: payee, amount: { unit: `caip19/${asset.id}`, value } },
      ...{ periodSeconds: offer.periodSeconds, periods: offer.periods },
      expiresAt: clock.seconds + Math.ceil(beats(offer.isProbe ? 300 : 60) / 1000),
    })
    await product.commit(env, db, change)
    const [funds, [budget], termsFor] = await Promise.all([
      product.readFunds(env, asset, [payer], payee),
      product.readGasBudgets(env, db, offer.projectId, [asset.chain]),
      product.subscriptionPayments.terms?.(db, payment, { asset, payee }),
    ])
    const choice = product.chooseRelayer(asset.chain, funds, budget, payment.id)
    if ('fault' in choice || termsFor === undefined) throw new Error('No relayer can take it.')
    const terms = termsFor(payer, value)
    const agreed = { ...subscription, chainId, token: usdc, payer, payee, tokenAmount: String(value) }
    const own = { ...offer, id: subscription.id, digest: terms.authorization.nonce, terms: termsOf(agreed) }
    tracked.set(own.id, own)
    const signatures = { signature: random.hex(65), furtherSignatures: [random.hex(65)] }
    const claim = await product.planClaim(env, db, payment, { asset, terms, ...signatures, ...choice })
    await product.commit(env, db, claim.change)
    return own
  }

  function subscribe(offer: Offer) {
    const [payer, payee, value] = [random.hex(20), random.hex(20), BigInt(random.between(1, 100_000_000))]
    chain.endow(storageSlot(usdc, tokenBalance(payer)), value * BigInt(offer.periods))
    return platform
      .request((product, env) => agree(product, env, offer, payer, payee, value))
      .catch((error) => void journal.note('subscription refused', error.message))
  }

  const deeds: Record<string, (subscription: Tracked) => unknown> = {
    'cancels on their page': ({ id }) =>
      platform
        .request((product, env) => product.cancelSubscription(env, product.database(env), { id }, 'buyer'))
        .catch((error) => journal.note('cancellation refused', error.message)),
    'cancels on chain': ({ terms, digest }) =>
      chain.submit({ from: terms.payer, to: SUBSCRIPTIONS, data: encodeCall(CANCEL, digest) }),
    'runs out of funds for a while'({ terms: { payer }, periodSeconds }) {
      const savings = random.hex(20)
      const value = chain.state.read(chain.head, storageSlot(usdc, tokenBalance(payer)))
      const move = (from: Address, to: Address) =>
        chain.submit({ from, to: usdc, data: encodeCall('transfer(address,uint256)', to, value) })
      move(payer, savings)
      clock.after(random.between(0, 2000 * periodSeconds), () => move(savings, payer))
    },
    'has a stranger charge it': strangerCharges,
  }

  /** As soon as the next period begins. */
  function strangerCharges(subscription: Tracked) {
    const period = Math.floor((clock.seconds - startOf(subscription, 1)) / subscription.periodSeconds) + 2
    if (period > subscription.periods) return
    subscription.hasStranger = true
    const call = chargeCall(subscription.terms, period, 2 ** 32)
    const inMs = Math.max(0, startOf(subscription, period) * 1000 - clock.now)
    clock.after(inMs, () => chain.submit({ from: ELSEWHERE, ...call }))
  }

  /** Its project is switched off for good, so that only a stranger can charge it. */
  async function subscribeAndAbandon(offer: Omit<Offer, 'projectId'>) {
    const { id: projectId } = world.addProject(`abandoned${random.hex(4)}`, world.scenario.ampleFunds)
    const subscription = await subscribe({ ...offer, projectId })
    if (subscription === undefined) return
    await clock.sleep(random.between(0, 1000 * offer.periodSeconds))
    journal.note('subscriber is abandoned to a stranger', subscription.id)
    platform.d1.all('update projects set active = 0 where id = ?', projectId)
    strangerCharges(subscription)
  }

  /** A stranger's charge is found only by its logs, so it may wait for a node that has them. */
  const needsMissingLogs = ({ hasStranger }: Tracked) =>
    hasStranger && !world.nodes.some((node) => node.servesLogsOf(chain.blocks[0] as Block))

  function checkEnd(subscription: Tracked) {
    const { id, periods, digest, cancelledAt, hasStranger, isProbe } = subscription
    const payments = paymentsOf(subscription)
    const paid = payments.filter(({ status }) => status === 'succeeded').map(({ period }) => period)
    const all = Array.from({ length: periods }, (_, index) => index + 1)
    const charged = all.filter((period) => isCharged(chain.head, subscription, period))
    const story = `${id} was charged for periods [${charged}], and has payments for [${paid}]`
    journal.verify('charged-once', new Set(paid).size === paid.length, story)
    journal.verify(
      'only-if-paid',
      paid.every((period) => charged.includes(period)),
      story,
    )
    journal.verify(
      'if-paid',
      charged.every((period) => paid.includes(period)),
      story,
    )
    const row = rowOf(subscription)
    journal.verify('charged-once', row.paid === paid.length, `${story}, but counts ${row.paid}`)
    if (cancelledAt !== undefined && !hasStranger) {
      const after = charged.filter((period) => period > 1 && startOf(subscription, period) > cancelledAt)
      journal.verify('charged-once', after.length === 0, `${id} was cancelled before periods [${after}]`)
    }
    if (
      cancelledAt !== undefined &&
      charged.length > 0 &&
      row.closedAt < startOf(subscription, periods + 1)
    ) {
      const isRecorded = stored(chain.head, cancelledSlot(digest)) === 1n
      journal.verify('charged-once', isRecorded, `${id} was closed, although the chain would still charge it`)
    }
    if (isProbe && payments.some(({ status }) => status !== 'expired'))
      journal.verify('no-stall', paid.length === periods, `${story}, although it was made after the storm`)
  }

  /** A period leaves room for a cron run and the confirmations. */
  const periodOf = (count: number) => Math.ceil(Math.max(150_000, beats(count)) / 1000)

  return {
    async act() {
      const offer = { periodSeconds: periodOf(40), periods: random.between(2, 4), isProbe: false }
      if (random.chance(0.15)) return subscribeAndAbandon(offer)
      const subscription = await subscribe({ ...offer, projectId: random.pick(projects).id })
      if (subscription === undefined || !random.chance(0.5)) return
      const [name, deed] = random.pick(Object.entries(deeds))
      clock.after(
        random.pick([0, random.between(0, 1000 * offer.periodSeconds * (offer.periods - 1))]),
        () => {
          journal.note(`subscriber ${name}`, subscription.id)
          deed(subscription)
        },
      )
    },
    cron: () => platform.request((product, env) => product.reviewDueSubscriptions(env)),
    async probe() {
      const offer = { projectId: projects[0]?.id as string, periodSeconds: 2 * periodOf(60), periods: 2 }
      await untilAccepted(world, 'subscription', () => subscribe({ ...offer, isProbe: true }))
    },
    unfinished: () =>
      [...tracked.values()].flatMap((subscription) => {
        const { status } = rowOf(subscription)
        const isOpen = paymentsOf(subscription).some((payment) => payment.status === 'processing')
        const isOver = !isOpen && (status === 'ended' || (status === 'cancelled' && isClosed(subscription)))
        return isOver || needsMissingLogs(subscription) ? [] : `${subscription.id}, which is ${status},`
      }),
    async retire() {
      // A cancellation that waits for a spent budget is tried until its hour ends.
      const isUnrecorded = ({ cancelledAt, digest }: Tracked) =>
        cancelledAt !== undefined && stored(chain.head, cancelledSlot(digest)) === 0n
      if ([...tracked.values()].some(isUnrecorded)) await clock.sleep(HOUR_MS - (clock.now % HOUR_MS))
    },
    check() {
      for (const subscription of tracked.values()) checkEnd(subscription)
    },
  }

  /** One that was cancelled before it was agreed has nothing on chain to close. */
  function isClosed({ id }: Tracked) {
    const query = 'select 1 from subscriptions where id = ? and (closed_at is not null or payer is null)'
    return platform.d1.all(query, id).length > 0
  }
}
