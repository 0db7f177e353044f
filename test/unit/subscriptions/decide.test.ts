import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { decide } from '../../../src/pay/subscriptions/decide.ts'
import { outcomeOf } from '../../../src/pay/subscriptions/outcomes.ts'
import type { Json } from '../../support/pay.ts'

const [START, LENGTH] = [1_000_000, 3600]

const active = (fields: Json = {}): Json => ({
  ...{ status: 'active', periodSeconds: LENGTH, periods: 600, tokenAmount: '5', startBefore: START + 300 },
  ...{
    startedAt: START,
    nextPeriod: 2,
    paidPeriods: 1,
    lastPaidPeriod: 1,
    openPaymentId: null,
    closedAt: null,
  },
  ...fields,
})

function review(
  subscription: Json,
  blockTime: number,
  { charged = new Set([1]), state = {}, ...given }: Json = {},
) {
  const isCharged = (period: number) =>
    period >> 8 === subscription.nextPeriod >> 8 ? charged.has(period) : undefined
  return decide(subscription, {
    ...{
      now: blockTime,
      blockTime,
      isBlocked: false,
      canCharge: true,
      isPaused: false,
      merchantExists: true,
    },
    ...{ leadSeconds: 4, reviewSeconds: 3600, ...given },
    state: { startedAt: START, cancelled: false, balance: 5n, allowance: 5n, isCharged, ...state },
  })
}

test('however long the gaps between reviews, each charge on chain is counted once, and only running periods are charged', () => {
  const step = fc.record({
    wait: fc.oneof(fc.nat(2 * LENGTH), fc.nat(300 * LENGTH)),
    funded: fc.boolean(),
    stranger: fc.boolean(),
  })
  fc.assert(
    fc.property(fc.array(step, { maxLength: 20 }), (steps) => {
      const charged = new Set([1])
      let [subscription, time] = [active(), START]
      for (const { wait, funded, stranger } of [
        ...steps,
        { wait: 600 * LENGTH, funded: true, stranger: false },
      ]) {
        time += wait
        const running = Math.floor((time - START) / LENGTH) + 1
        if (stranger && running <= 600) charged.add(running)
        do {
          const { fields, charge } = review(subscription, time, {
            charged,
            state: { balance: funded ? 5n : 4n },
          })
          subscription = { ...subscription, ...fields }
          if (charge === undefined) continue
          expect(charge.isMined).toBe(charged.has(charge.period))
          if (!charge.isMined) expect([charge.period, funded]).toEqual([running, true])
          charged.add(charge.period)
          const payment: Json = { status: 'succeeded', period: charge.period, processingAt: time }
          subscription = { ...subscription, ...outcomeOf(subscription, payment, time) }
        } while (subscription.dueAt === time)
        expect(subscription.paidPeriods).toBe(charged.size)
      }
      expect(subscription).toMatchObject({ status: 'ended', endReason: 'completed', dueAt: null })
    }),
  )
})

test.for([
  ['a blocked account', { isBlocked: true }, { status: 'past_due', pastDueReason: 'account_blocked' }],
  ["a fault of Gangway's own", { canCharge: false }, { status: 'active' }],
  ['a pause after a restore', { isPaused: true }, { status: 'active' }],
  ['a mined charge during that pause', { isPaused: true, charged: new Set([1, 2]) }, { status: 'active' }],
  [
    'a deleted merchant',
    { merchantExists: false },
    { status: 'cancelled', endReason: 'cancelled_by_merchant' },
  ],
  ['a block from before the start', { state: { startedAt: undefined, allowance: 0n } }, { status: 'active' }],
  ['a period that is about to end', { now: START + 2 * LENGTH - 4 }, { status: 'active' }],
] as const)('%s brings no charge, and another review', ([, given, expected]) => {
  const { fields, charge } = review(active(), START + LENGTH, given)
  expect(charge).toBeUndefined()
  expect({ ...active(), ...fields }).toMatchObject({ ...expected, dueAt: expect.any(Number) })
})

test.for([
  ['no charge can be sent', { canCharge: false }],
  ['an account is blocked', { isBlocked: true }],
  ['the merchant is deleted', { merchantExists: false }],
  ['it is cancelled on chain', { state: { cancelled: true, balance: 0n, allowance: 0n } }],
] as const)('a charge that is mined gets its payment although %s', ([, given]) => {
  const { charge } = review(active(), START + LENGTH, { ...given, charged: new Set([1, 2]) })
  expect(charge).toMatchObject({ period: 2, isMined: true })
})

test('a reverted last period reopens the subscription, and a reverted first one ends it', () => {
  const reverted = (period: number): Json => ({
    status: 'failed',
    exception: 'reverted',
    period,
    processingAt: START,
  })
  const ended = active({
    status: 'ended',
    endReason: 'completed',
    periods: 2,
    nextPeriod: 3,
    paidPeriods: 2,
    lastPaidPeriod: 2,
  })
  expect(outcomeOf(ended, reverted(2), START)).toMatchObject({
    status: 'past_due',
    nextPeriod: 2,
    paidPeriods: 1,
    endReason: null,
  })
  expect(outcomeOf(active(), reverted(1), START)).toMatchObject({
    status: 'ended',
    endReason: 'never_started',
    lastPaidPeriod: 0,
  })
})
