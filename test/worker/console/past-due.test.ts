import { env } from 'cloudflare:workers'
import { eq } from 'drizzle-orm'
import { expect, test } from 'vitest'
import { database } from '../../../src/db/database.ts'
import { payments } from '../../../src/db/pay.ts'
import { subscriptions } from '../../../src/db/subscriptions.ts'
import { renderSubscription } from '../../../src/pages/subscription.tsx'
import { getSubscription } from '../../../src/pay/subscriptions/subscriptions.ts'
import { DAY } from '../../../src/runtime/clock.ts'
import { BASE_USDC, openConsole, textOf } from './operator.ts'

const db = database(env)
const [PAYEE, PAYER] = ['22', '33'].map((byte) => `0x${byte.repeat(20)}`)

/** A subscription of 30 days that began on 1 January 2030, and whose second period is unpaid. */
async function fallBehind(fields: object) {
  const { addMerchant, api, project, read, visitor } = await openConsole()
  const form = {
    reference: 'Table 4',
    description: 'Club',
    amount: '12.50',
    currency: 'USD',
    every: '30',
    unit: 'days',
    periods: '6',
  }
  await visitor.post(`${project.path}/subscriptions`, { ...form, merchantId: await addMerchant(PAYEE) })
  const [{ subscriptionId: id }] = (await api('GET', '/v1/subscriptions')).body.data
  await db.update(payments).set({ status: 'succeeded', dueAt: null }).where(eq(payments.subscriptionId, id))
  const store = (changes: object) => db.update(subscriptions).set(changes).where(eq(subscriptions.id, id))
  await store({
    ...{
      chainId: 'eip155:8453',
      token: BASE_USDC.slice(-42),
      tokenAmount: '12500000',
      payer: PAYER,
      payee: PAYEE,
    },
    ...{ startedAt: Date.UTC(2030, 0) / 1000, periodSeconds: 30 * DAY, paidPeriods: 1, lastPaidPeriod: 1 },
    ...{ status: 'past_due', nextPeriod: 2, dueAt: null, ...fields },
  })
  return {
    store,
    list: () => read('subscriptions?status=past_due'),
    merchantSees: () => read(`subscriptions/${id}`),
    // Its route would first ask the chain's nodes, and none runs here.
    async buyerSees() {
      const subscription = await getSubscription(db, id, { projectId: project.id })
      return textOf(await (await renderSubscription(env, subscription, [])).text())
    },
  }
}

const RETRIED = 'It is tried again until 2 Mar 2030. After that it is skipped, and never taken later.'

test.each([
  [
    { pastDueReason: 'insufficient_funds' },
    "The customer's wallet has too little money. It is tried again until this period ends.",
    `Your wallet has too little USDC on Base. Add funds, and the payment is taken by itself. ${RETRIED}`,
  ],
  [
    { pastDueReason: 'account_blocked' },
    'or yours is blocked',
    `Payments between these accounts are blocked. ${RETRIED}`,
  ],
  [
    { pastDueReason: 'charge_failed' },
    'The last payment did not go through',
    `A payment did not go through. ${RETRIED}`,
  ],
  [
    { pastDueReason: 'period_missed', nextPeriod: 3 },
    'A period passed unpaid, and is never charged later',
    'A period passed unpaid, and is never taken later. The next payment is tried until 1 Apr 2030.',
  ],
])('both sides are told why a subscription is past due: %o', async (fields, toMerchant, toBuyer) => {
  const { list, merchantSees, buyerSees } = await fallBehind(fields)
  expect(await list()).toContain('Table 4 Past due')
  expect(await merchantSees()).toContain(toMerchant)
  expect(await merchantSees()).toContain('Payment due since')
  const page = await buyerSees()
  expect(page).toContain(`Payment due Club ${toBuyer}`)
  expect(page).toContain('Paid until 31 Jan 2030')
})

test('the buyer is not asked for funds while a charge is on its way, and the notices go once it is paid', async () => {
  const { store, merchantSees, buyerSees } = await fallBehind({
    pastDueReason: 'insufficient_funds',
    openPaymentId: 'pay_1',
  })
  expect(await buyerSees()).toContain('Payment due Club A payment is being confirmed now. Paid so far')
  await store({ status: 'active', pastDueReason: null, openPaymentId: null })
  for (const page of [await merchantSees(), await buyerSees()])
    expect(page).toMatch(/^(?!.*tried again).*Active/)
})
