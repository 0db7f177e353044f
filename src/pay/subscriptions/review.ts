// Compares subscriptions with the chain, and does what follows: opens a period's payment, notes a missed period or a
// cancellation, or has one recorded. A review decides from D1 and one confirmed block alone, so it is safe to lose
// and safe to repeat.

import type { Address } from 'viem'
import { Evidence } from '../../chains/evm/evidence/evidence.ts'
import type { Database } from '../../db/database.ts'
import { type Change, combine, commit, isConstraintViolation } from '../../outbox/commit.ts'
import { unixNow } from '../../runtime/clock.ts'
import { describeError, log } from '../../runtime/log.ts'
import { isPausedByRestore } from '../../runtime/restore.ts'
import { type Asset, findAsset } from '../asset.ts'
import { anyRelayer, chooseRelayer, type Funds, readFunds } from '../checkout/funds.ts'
import { readPaymentGas } from '../checkout/payment-gas.ts'
import type { Payment } from '../payment/payment.ts'
import type { PayChain } from '../settings.ts'
import { submitSettlements } from '../settlement/submission.ts'
import { haltOpenCharges, sendCancellation } from './cancel.ts'
import { planChange } from './changes.ts'
import { planCharge } from './charge.ts'
import { decide } from './decide.ts'
import { type ChainReading, readChain, readStanding, type Standing } from './readings.ts'
import { subscriptionSettings } from './settings.ts'
import type { AgreedSubscription } from './subscription.ts'

/** Limits the D1 queries that are spent on finding the one subscription of a batch that has changed meanwhile. */
const MAX_BATCHES = 9
/** Each is a call to a relayer. The others are due again within a minute. */
const MAX_CANCELLATIONS = 90
const MAX_LOOKS = 4
/** No further look begins after this long, so that a node that hangs does not keep a buyer's page waiting. */
const LOOKING_MS = 3000

/** The clock and the chains, which a simulation can replace. */
export interface Surroundings {
  now(): number
  look(chain: PayChain): Evidence
}

interface Sender {
  /** Follows the period's payment. Even a key without gas can do that for a charge that somebody else has sent. */
  relayer: Address
  canCharge: boolean
}

interface Step {
  subscription: AgreedSubscription
  change: Change
  payment: Payment | undefined
  cancelOnChain: boolean
}

/** The reviews of one invocation. They share one look at each chain, for as long as it gives answers. */
export class Reviewer {
  readonly #env: Env
  readonly #db: Database
  readonly #surroundings: Surroundings
  readonly #looks = new Map<PayChain, Evidence>()

  constructor(env: Env, db: Database, surroundings?: Surroundings) {
    this.#env = env
    this.#db = db
    this.#surroundings = surroundings ?? { now: unixNow, look: (chain) => new Evidence(env, chain) }
  }

  now(): number {
    return this.#surroundings.now()
  }

  /** One that cannot be reviewed now, because its chain is out of reach, is left as it is. */
  async review(page: AgreedSubscription[]): Promise<void> {
    const standing = await readStanding(this.#env, this.#db, page)
    const groups = Map.groupBy(page, (subscription) => findAsset(this.#env, subscription))
    await Promise.all(
      [...groups].map(async ([asset, group]) => {
        if (asset === undefined)
          return log.warn('subscriptions_without_asset', { chainId: group[0]?.chainId })
        await this.#reviewGroup(asset, group, standing).catch((error) =>
          log.error('subscription_review_failed', { chainId: asset.chain.id, error: describeError(error) }),
        )
      }),
    )
  }

  async #reviewGroup(asset: Asset, group: AgreedSubscription[], standing: Standing): Promise<void> {
    const [env, db] = [this.#env, this.#db]
    const [readings, funds, gas] = await Promise.all([
      this.#read(asset, group),
      readFunds(env, asset, []),
      readPaymentGas(env, asset),
    ])
    if (readings.length < group.length)
      log.warn('subscriptions_not_read', { chainId: asset.chain.id, count: group.length - readings.length })
    // One balance may be all that several of a payer's subscriptions have.
    const promised = new Map<Address, bigint>()
    const steps: Step[] = []
    for (const reading of readings) {
      const { subscription, state } = reading
      const { payer } = subscription
      const taken = promised.get(payer) ?? 0n
      const sender = chooseSender(asset, subscription, funds, standing)
      const left = { ...reading, state: { ...state, balance: state.balance - taken } }
      const { isMined, ...step } = this.#plan(left, standing, { asset, ...sender, maxGas: gas?.max })
      if (step.payment && !isMined) promised.set(payer, taken + BigInt(subscription.tokenAmount))
      steps.push(step)
    }
    const done = await this.#commit(steps)
    await submitSettlements(
      env,
      done.flatMap(({ payment }) => payment ?? []),
    )
    const cancelled = done
      .flatMap((step) => (step.cancelOnChain ? step.subscription : []))
      .slice(0, MAX_CANCELLATIONS)
    await haltOpenCharges(env, db, cancelled)
    for (const subscription of cancelled) await sendCancellation(env, subscription, funds, this.now())
  }

  /**
   * A look takes a dozen answers, and behind one URL any of them may come from a backend that lags. It is therefore
   * repeated at once, since the next review is a minute away and a period that passes unread is missed.
   */
  async #read(asset: Asset, group: AgreedSubscription[]): Promise<ChainReading[]> {
    const giveUpAt = Date.now() + LOOKING_MS
    const readings: ChainReading[] = []
    let evidence = this.#looks.get(asset.chain) ?? this.#surroundings.look(asset.chain)
    for (let looks = 1; ; looks++) {
      this.#looks.set(asset.chain, evidence)
      const read = new Set(readings.map(({ subscription }) => subscription))
      const unread = group.filter((subscription) => !read.has(subscription))
      readings.push(...(await readChain(evidence, asset, unread)))
      const mayGoOn = looks < MAX_LOOKS && !evidence.exhausted && Date.now() < giveUpAt
      if (readings.length === group.length || !mayGoOn) return readings
      evidence = evidence.again()
    }
  }

  #plan(
    { subscription, blockTime, state, isBlacklisted }: ChainReading,
    { denied, merchants }: Standing,
    { asset, relayer, canCharge, maxGas }: Sender & { asset: Asset; maxGas: number | undefined },
  ): Step & { isMined: boolean } {
    const now = this.now()
    const {
      fields,
      charge,
      cancelOnChain = false,
    } = decide(subscription, {
      ...{ now, blockTime, state },
      isBlocked: isBlacklisted || denied.has(subscription.payer) || denied.has(subscription.payee),
      canCharge,
      isPaused: isPausedByRestore(this.#env),
      merchantExists: merchants.has(subscription.merchantId),
      leadSeconds: Math.ceil((2 * asset.chain.blockTimeMs) / 1000),
      reviewSeconds: subscriptionSettings(this.#env).reviewSeconds,
    })
    const started = { ...subscription, startedAt: fields.startedAt ?? subscription.startedAt }
    const opened = charge && planCharge(this.#env, this.#db, started, { ...charge, asset, relayer, maxGas })
    // A time that has passed would bring the subscription back in this very run.
    const dueAt = typeof fields.dueAt === 'number' ? Math.max(fields.dueAt, now + 1) : null
    const open = opened && { openPaymentId: opened.payment.id }
    const { change } = planChange(this.#db, subscription, { ...fields, ...open, dueAt }, now)
    const isMined = charge?.isMined ?? false
    return {
      subscription,
      change: combine(change, opened?.change),
      payment: opened?.payment,
      cancelOnChain,
      isMined,
    }
  }

  /** Returns the steps that were written. A batch with a conflict is split, so that it holds up no other step. */
  async #commit(steps: Step[]): Promise<Step[]> {
    const pending = [steps]
    const done: Step[] = []
    for (let batches = 0; batches < MAX_BATCHES; batches++) {
      const group = pending.shift()
      if (group === undefined) break
      try {
        await commit(this.#env, this.#db, ...group.map(({ change }) => change))
        done.push(...group)
      } catch (error) {
        if (!isConstraintViolation(error)) throw error
        const half = Math.floor(group.length / 2)
        if (half > 0) pending.push(group.slice(0, half), group.slice(half))
      }
    }
    return done
  }
}

function chooseSender(
  { chain }: Asset,
  { id, projectId }: AgreedSubscription,
  funds: Funds,
  { activeProjects, budgetOf }: Standing,
): Sender {
  const choice = chooseRelayer(chain, funds, budgetOf(projectId, chain), id)
  return { relayer: anyRelayer(funds, id), canCharge: 'relayer' in choice && activeProjects.has(projectId) }
}
