// Payments by plain transfer to a deposit address, from the sale to the sweep.

import type { Address } from 'viem'
import type { Deposit } from '../../../src/db/deposits.ts'
import { DEPOSIT_FACTORY, depositSalt, sweepCall } from '../../../src/pay/deposits/factory.ts'
import { TRANSFER_GRACE } from '../../../src/pay/payment/payment.ts'
import { type Block, storageSlot } from '../model/blocks.ts'
import { tokenBalance } from '../model/contracts.ts'
import { depositFactory } from '../model/deposit-factory.ts'
import { encodeCall } from '../model/execution.ts'
import type { World } from '../world.ts'
import { ELSEWHERE } from './buyers.ts'
import { addMerchant } from './merchants.ts'
import { untilAccepted, type Workload } from './workload.ts'

interface Tracked {
  id: string
  projectId: string
  payee: Address
  value: bigint
  expiresAt: number
  isProbe: boolean
  /** Absent until the Worker has told the buyer where to send. */
  address?: Address
  row?: { status: string; exception: string | null; deposit: Deposit }
  /** Why it was right to end it unpaid, when that was done. */
  excuse?: string | undefined
}

const DOLLAR = 1_000_000n

/** What a buyer sends, in hundredths of the price. */
const HABITS = {
  'sends the price': [100n],
  'sends it in two parts': [40n, 60n],
  'sends too little': [70n],
  'sends too much': [130n],
  'sends it twice': [100n, 100n],
  'sends nothing': [],
}

export function depositWorkload(world: World): Workload {
  const { chain, clock, journal, platform, projects, usdc, beats } = world
  const random = world.random('deposits')
  const tracked = new Map<string, Tracked>()
  const assetId = `${world.chainId}/erc20:${usdc}`
  const ampleProject = projects[0]?.id as string
  let transfersToCome = 0
  let isRetired = false
  chain.machine.install(DEPOSIT_FACTORY, depositFactory())

  const held = (block: Block, account: Address | undefined) =>
    account ? chain.state.read(block, storageSlot(usdc, tokenBalance(account))) : 0n
  const received = (block: Block, { address, payee }: Tracked) => held(block, address) + held(block, payee)
  const recorded = ({ row }: Tracked) => BigInt(row?.deposit.holdings[0]?.received ?? 0)

  function isPaidInTime(tip: Block, payment: Tracked) {
    let block = tip
    while (block.timestamp > payment.expiresAt) block = block.parent as Block
    return received(block, payment) >= payment.value
  }

  function findExcuse(payment: Tracked) {
    const tips = chain.confirmedTips()
    if (payment.address === undefined) return 'no address was given out'
    if (tips.some((tip) => tip.timestamp > payment.expiresAt && !isPaidInTime(tip, payment)))
      return 'a confirmed block showed it unpaid'
    if (payment.row?.exception === 'reverted' && tips.length > 1) return 'a deep reorg took the money'
    return clock.seconds >= payment.expiresAt + TRANSFER_GRACE ? 'no block could be read in time' : undefined
  }

  platform.watch('payments', (id) => {
    const payment = tracked.get(id)
    if (payment === undefined) return
    const [row] = platform.d1.all('select status, exception, deposit from payments where id = ?', id)
    const before = payment.row?.status
    payment.row = { ...row, deposit: JSON.parse(row.deposit) }
    if (row.status === before) return
    journal.note(`deposit ${row.status}`, `${id} ${payment.address} ${row.exception}`)
    if (row.status === 'succeeded') {
      const confirmed = chain.confirmedTips().some((tip) => received(tip, payment) >= payment.value)
      journal.verify('only-if-paid', confirmed, `${id} succeeded, although no confirmed block had paid it`)
    } else if (row.status !== 'requires_action') {
      payment.excuse = findExcuse(payment)
      journal.verify('if-paid', payment.excuse !== undefined, `${id} is ${row.status} with no proof`)
    }
  })

  /** Makes a sale, and asks where to send. Either reply can be lost, and the buyer then sends nothing. */
  async function open(projectId: string, lifetimeMs: number, isProbe: boolean) {
    const payee = random.hex(20)
    const merchant = addMerchant(world, projectId, payee)
    const value = BigInt(random.between(3, 500)) * DOLLAR
    const expiresAt = clock.seconds + Math.ceil(lifetimeMs / 1000)
    return platform
      .request(async (product, env) => {
        const db = product.database(env)
        const sale = { referenceId: payee, amount: { unit: `caip19/${assetId}`, value }, expiresAt }
        const planned = await product.planSale(env, db, merchant, sale)
        const payment: Tracked = { id: planned.payment.id, projectId, payee, value, expiresAt, isProbe }
        tracked.set(payment.id, payment)
        world.sponsors.set(sweepCall(payee, depositSalt(payment.id), usdc).data, projectId)
        await product.commit(env, db, planned.change)
        payment.address = (await product.openTransfer(env, db, planned.payment, assetId)).address
        return payment
      })
      .catch((error) => void journal.note('deposit refused', error.message))
  }

  function send(payment: Tracked, value: bigint, afterMs: number) {
    const exchange = random.hex(20)
    chain.endow(storageSlot(usdc, tokenBalance(exchange)), value)
    transfersToCome++
    clock.after(afterMs, () => {
      const data = encodeCall('transfer(address,uint256)', payment.address as Address, value)
      chain.submit({ from: exchange, to: usdc, data })
      clock.after(beats(2), () => transfersToCome--)
    })
  }

  function whatIsLeft(payment: Tracked) {
    if (payment.row === undefined) return undefined
    if (payment.row.status === 'requires_action') return 'open'
    if (recorded(payment) !== received(chain.head, payment)) return 'not recorded as the chain has it'
    const isUnswept = payment.projectId === ampleProject && held(chain.head, payment.address) > 0n
    return isUnswept ? 'not swept' : undefined
  }

  function checkEnd(payment: Tracked) {
    const { id, row, value, excuse } = payment
    if (row === undefined) return
    const total = received(chain.head, payment)
    if (row.status === 'succeeded')
      journal.verify('only-if-paid', total >= value, `${id} stays succeeded with ${total} of ${value}`)
    else if (isPaidInTime(chain.head, payment))
      journal.note('deposit paid in time and left to the merchant', excuse)
    const isExact = row.status === 'succeeded' ? total === value : total === 0n
    journal.verify(
      'if-paid',
      isExact || row.exception !== null,
      `${id} is ${row.status} with ${total} of ${value}, and has no flag`,
    )
    if (payment.isProbe && payment.address)
      journal.verify('no-stall', row.status === 'succeeded', `${id}, made after the storm, is ${row.status}`)
  }

  return {
    async act() {
      const lifetimeMs = Math.max(20_000, beats(random.pick([20, 40, 150])))
      const payment = await open(random.pick(projects).id, lifetimeMs, false)
      if (payment === undefined) return
      const [habit, shares] = random.chance(0.5)
        ? ['sends the price', [100n]]
        : random.pick(Object.entries(HABITS))
      journal.note(`buyer ${habit}`, payment.id)
      // One transfer in six comes late.
      const delays = shares.map(() => random.between(0, Math.round(1.2 * lifetimeMs)))
      for (const [index, share] of shares.entries())
        send(payment, (payment.value * share) / 100n, delays[index] ?? 0)
      if (shares.length === 0 || !random.chance(0.15)) return
      clock.after((delays[0] ?? 0) + random.between(0, beats(3)), () => {
        journal.note('a stranger sweeps', payment.id)
        chain.submit({ from: ELSEWHERE, ...sweepCall(payment.payee, depositSalt(payment.id), usdc) })
      })
    },
    async cron() {
      if (isRetired) return
      await platform.request((product, env) =>
        Promise.all([product.sweepExpired(env), product.remindSweeps(env)]),
      )
    },
    async probe() {
      const payment = await untilAccepted(world, 'deposit', () => open(ampleProject, beats(300), true))
      if (payment) send(payment, payment.value, 0)
    },
    unfinished: () => [
      ...(transfersToCome > 0 ? ['A transfer that is still to be sent'] : []),
      ...[...tracked.values()].flatMap((payment) => {
        const left = whatIsLeft(payment)
        return left ? `${payment.id}, which is ${left},` : []
      }),
    ],
    async retire() {
      isRetired = true
      const addresses = [...tracked.values()].flatMap(({ row }) => row?.deposit.places ?? [])
      for (const object of platform.relayers.values())
        for (const { address } of addresses) await object.call('unwatchDeposit', [address])
    },
    check() {
      for (const payment of tracked.values()) checkEnd(payment)
    },
  }
}
