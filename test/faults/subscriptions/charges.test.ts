import { getAbiItem, maxUint256, toFunctionSelector } from 'viem'
import { describe, expect, test } from 'vitest'
import { unixNow } from '../../../src/runtime/clock.ts'
import { RESTORE_VARIABLE } from '../../../src/runtime/restore.ts'
import { type Json, usdcOf } from '../../support/pay.ts'
import { startStack, until } from '../../support/stack.ts'
import {
  callSubscriptions,
  openSubscriptionShop,
  PRICE,
  subscriptionsAbi,
} from '../../support/subscriptions.ts'
import { type Call, startUpstreams, type TestUpstream } from '../../support/upstreams.ts'

/** A stack of its own, whose node a test can script, with a subscription whose first period is paid. */
async function setUp() {
  const servers = await startUpstreams()
  const nodes: TestUpstream[] = []
  const stack = await startStack({
    chains: [8453],
    config(chains) {
      nodes[0] ??= servers.add({ target: chains['eip155:8453']?.rpcUrl })
      return { chains: { overrides: { 'eip155:8453': { upstreams: [nodes[0].url] } } } }
    },
  })
  const [shop, buyer] = await Promise.all([
    openSubscriptionShop(stack),
    stack.fundedAccount({ usdc: 9n * PRICE }),
  ])
  const subscription = await shop.subscribe(buyer, { periods: 5 })
  const { chain } = shop
  const story = async () =>
    (await subscription.charges()).map(({ period, status }) => `${period} ${status}`).reverse()
  return {
    ...{ stack, shop, buyer, chain, subscription, story },
    node: nodes[0] as TestUpstream,
    periodsReceived: async () => Number((await usdcOf(chain, shop.payee.address)) / PRICE),
    opened: () => subscription.reaches(async () => (await story()).includes('2 processing')),
    /** Moves the chain past the end of an open charge's life. */
    async outlive() {
      await chain.test.increaseTime({ seconds: 700 })
      await chain.test.mine({ blocks: 2 })
    },
    async [Symbol.asyncDispose]() {
      await stack.stop()
      servers.stop()
    },
  }
}

const CANCEL_WITH_KEY = toFunctionSelector(getAbiItem({ abi: subscriptionsAbi, name: 'cancelWithKey' }))
const swallow = ({ method }: Call) =>
  method === 'eth_sendRawTransaction' ? { result: `0x${'0'.repeat(64)}` } : undefined

describe.concurrent('charges', { timeout: 300_000 }, () => {
  test('a period is charged once through overlapping runs, a crash and reorgs', async () => {
    await using t = await setUp()
    const { subscription, chain } = t
    t.node.answer = swallow
    await subscription.pass()
    const broadcasts = t.node.count('eth_sendRawTransaction')
    await Promise.all([t.opened(), t.opened(), t.opened()])
    await until(() => t.node.count('eth_sendRawTransaction') > broadcasts)
    await t.stack.kill()
    const fork = await chain.public.getBlockNumber()
    const reorg = async () => {
      const depth = Number((await chain.public.getBlockNumber()) - fork)
      await chain.test.request<Json>({ method: 'anvil_reorg', params: [depth, []] })
    }
    t.node.answer = undefined
    await t.stack.restart()
    await subscription.reaches({ status: 'active', paidPeriods: 2 })
    expect([await t.story(), await t.periodsReceived()]).toEqual([['1 succeeded', '2 succeeded'], 2])

    // The charge is undone when the buyer no longer has the money, so it cannot be sent again.
    t.node.answer = swallow
    await reorg()
    await chain.setBalances(t.buyer.address, { usdc: 0n })
    await t.outlive()
    await subscription.reaches({ status: 'past_due', pastDueReason: 'insufficient_funds', paidPeriods: 1 })
    expect(await t.periodsReceived()).toBe(1)
    t.node.answer = undefined
    await chain.setBalances(t.buyer.address, { usdc: 9n * PRICE })
    await subscription.reaches({ status: 'active', paidPeriods: 2, missedPeriods: 0 })
    expect([await t.story(), await t.periodsReceived()]).toEqual([
      ['1 succeeded', '2 failed', '2 succeeded'],
      2,
    ])
  })

  test('a cancellation stops a charge that is waiting, even while it cannot be recorded', async () => {
    await using t = await setUp()
    const { subscription } = t
    const refuse = (selector: string) => (call: Call) =>
      call.method === 'eth_estimateGas' && call.params[0].data?.startsWith(selector)
        ? { error: { code: 3, message: 'execution reverted' } }
        : undefined
    t.node.answer = refuse('0x')
    await subscription.pass()
    await t.opened()
    expect((await subscription.cancel()).body.status).toBe('cancelled')
    t.node.answer = refuse(CANCEL_WITH_KEY)
    const tries = t.node.count('eth_estimateGas')
    await until(() => t.node.count('eth_estimateGas') > tries + 6)
    expect(await t.periodsReceived()).toBe(1)
    t.node.answer = undefined
    await t.outlive()
    await subscription.reaches(({ agreement }: Json) => agreement.closedAt)
    expect([await t.story(), await t.periodsReceived()]).toEqual([['1 succeeded', '2 failed'], 1])
  })

  test("a stranger's charge is recorded although Gangway could not have sent one", async () => {
    await using t = await setUp()
    const { subscription, stack, chain } = t
    const projectId = t.shop.project.id
    const strangerCharges = async (period: number) => {
      await subscription.pass()
      await callSubscriptions(chain, 'charge', [subscription.terms, period, maxUint256])
      await chain.test.mine({ blocks: 2, interval: 0 })
    }
    const setBudget = (daily: string | null) =>
      stack.request(`/admin/projects/${projectId}/gas-budgets/8453`, {
        method: 'PUT',
        token: stack.adminToken,
        body: { daily },
      })

    expect((await setBudget('0')).status).toBe(200)
    await subscription.pass()
    await strangerCharges(3)
    await subscription.reaches({ status: 'active', paidPeriods: 2, missedPeriods: 1 })

    const [{ relayer }] = (await stack.sql('select relayer from payments limit 1')) as [Json]
    await chain.test.setBalance({ address: relayer, value: 0n })
    await setBudget(null)
    await strangerCharges(4)
    await subscription.reaches({ status: 'active', paidPeriods: 3 })

    // A project that is switched off cannot use the API, so the row is read.
    await stack.sql('update projects set active = 0 where id = ?', projectId)
    await strangerCharges(5)
    await until(async () => {
      await stack.sql('update subscriptions set due_at = 1 where due_at is not null')
      await stack.cron()
      return (await stack.sql("select 1 from subscriptions where status = 'ended'")).length > 0
    })
    const paid = await stack.sql("select period from payments where status = 'succeeded' order by period")
    expect(paid).toEqual([1, 3, 4, 5].map((period) => ({ period })))
    expect(await t.periodsReceived()).toBe(4)
  })

  test('one review opens a charge although a backend lacks the block at first', async () => {
    await using t = await setUp()
    // After this review the subscription rests, so only the cron below reads it.
    await t.subscription.reaches({ status: 'active' })
    await t.subscription.pass()
    let refusals = 0
    t.node.answer = ({ method, params }) =>
      method === 'eth_call' && params[1]?.blockHash && refusals++ < 2
        ? { error: { code: -32000, message: 'header not found' } }
        : undefined
    await t.stack.sql('update subscriptions set due_at = 1')
    await t.stack.cron()
    expect(await t.story()).toHaveLength(2)
    expect(refusals).toBeGreaterThan(2)
  })

  test('after a restore nothing is charged until the operator confirms, and lost charges are then found', async () => {
    await using t = await setUp()
    const { subscription } = t
    const restored = (confirmed: boolean): Json => ({
      secrets: { [RESTORE_VARIABLE]: JSON.stringify({ backupAt: 1, restoredAt: unixNow(), confirmed }) },
    })
    await t.stack.restart(restored(false))
    await subscription.pass()
    await callSubscriptions(t.chain, 'charge', [subscription.terms, 2, maxUint256])
    await subscription.pass(2)
    for (let run = 0; run < 3; run++) await subscription.reaches({})
    expect([await t.story(), await t.periodsReceived()]).toEqual([['1 succeeded'], 2])
    await expect(t.shop.agree(t.buyer)).rejects.toThrow(/Subscription charges are paused/)

    await t.stack.restart(restored(true))
    await subscription.reaches({ status: 'active', paidPeriods: 3, missedPeriods: 1 })
    expect([await t.story(), await t.periodsReceived()]).toEqual([
      ['1 succeeded', '2 succeeded', '4 succeeded'],
      3,
    ])
  })
})
