import { cpSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { RpcFailure } from '../../../devnet/starknet/chain.ts'
import { call, hex, now, ownerRequest } from '../../support/controller.ts'
import type { Json } from '../../support/pay.ts'
import { until } from '../../support/stack.ts'
import { type Starknet, startStarknet } from '../../support/starknet.ts'

const BROADCAST = 'starknet_addInvokeTransaction'
const unexpected = () => new RpcFailure(63, 'An unexpected error occurred')

let world: Starknet

beforeAll(async () => {
  world = await startStarknet()
})
afterAll(() => world?.stop())
afterEach(() => {
  world.node.intercept = undefined
  world.chain.autoMine = true
})

async function setUp() {
  const game = await world.createGame()
  const { account, owner } = world.deployController()
  const move = (changes = {}) => game.send(ownerRequest(account, owner, [call(world.arena, 'move')], changes))
  const before = world.chain.transactions.size
  const fees = () =>
    [...world.chain.transactions.values()]
      .slice(before)
      .reduce((sum, { receipt }) => sum + (receipt?.fee ?? 0n), 0n)
  return {
    game,
    account,
    move,
    moves: () => world.moves(account),
    settled: () => until(async () => (await game.spent()) === fees()),
  }
}

test.each([
  ['before', false],
  ['after', true],
])('killed %s the node took a transaction, it runs once and is charged once', async (_, taken) => {
  const { move, moves, settled } = await setUp()
  const killed = Promise.withResolvers<void>()
  world.node.intercept = async (method, answer) => {
    if (method !== BROADCAST) return answer()
    if (taken) answer()
    await world.stack.kill()
    killed.resolve()
    throw new Error('The Worker is gone.')
  }
  await expect(move()).rejects.toThrow()
  await killed.promise
  world.node.intercept = undefined
  await world.stack.restart()
  expect((await move()).error).toBeUndefined()
  await settled()
  expect(moves()).toBe(2)
})

test('a broadcast with no answer gives no hash, and is sent again when the node is back', async () => {
  const { move, moves, settled } = await setUp()
  world.node.intercept = (method, answer) => {
    if (method === BROADCAST) throw unexpected()
    return answer()
  }
  expect((await move()).error).toMatchObject({
    code: -32002,
    message: expect.stringContaining('may still run'),
  })
  world.node.intercept = undefined
  await until(() => moves() === 1)
  await settled()
})

/** The node fails on every broadcast for this account, and on no other. */
function failFor(account: string) {
  const seen = { broadcasts: 0 }
  world.node.intercept = (method, answer, params) => {
    if (method !== BROADCAST || !JSON.stringify(params).includes(account)) return answer()
    seen.broadcasts++
    throw unexpected()
  }
  return seen
}

test('a transaction that the node keeps failing on holds up no other, and costs nothing once overtaken', async () => {
  const [unlucky, other] = [await setUp(), await setUp()]
  const nonce = world.chain.nonceOf(BigInt(world.relayer.address))
  world.chain.autoMine = false
  const seen = failFor(unlucky.account)
  expect((await unlucky.move()).error.message).toContain('may still run')
  expect((await unlucky.move()).error.message).toContain('earlier transaction')
  const { result } = await other.move()
  expect(world.chain.transactions.get(BigInt(result.transaction_hash))?.invoke.nonce).toBe(nonce)
  const broadcasts = seen.broadcasts
  expect((await other.move()).error).toBeUndefined()
  expect(await unlucky.game.spent()).toBeGreaterThan(0n)

  world.chain.mine()
  await other.settled()
  expect([await unlucky.game.spent(), unlucky.moves(), other.moves()]).toEqual([0n, 0, 2])
  expect(seen.broadcasts).toBe(broadcasts)
})

test('it is given up after a minute, not at the end of its time window', async () => {
  const { game, account, move } = await setUp()
  failFor(account)
  await move({ execute_before: hex(now() + 3000) })
  const name = `starknet:SN_MAIN:${hex(BigInt(world.relayer.address))}`
  const sql = (query: string) => world.stack.objectSql('Relayer', name, `${query} where state = 'signed'`)
  expect(await sql('select deadline from starknet_transactions')).toEqual([
    { deadline: expect.toSatisfy((deadline: number) => deadline <= now() + 60) },
  ])
  await sql('update starknet_transactions set deadline = deadline - 60')
  await until(async () => (await game.spent()) === 0n)
})

test('one that the node took in spite of its error gives its hash', async () => {
  const { move, moves, settled } = await setUp()
  world.node.intercept = (method, answer) => {
    const result = answer()
    if (method === BROADCAST) throw unexpected()
    return result
  }
  expect(world.chain.transactions.has(BigInt((await move()).result.transaction_hash))).toBe(true)
  await settled()
  expect(moves()).toBe(1)
})

test('one that the mempool has but does not show keeps its nonce, and both it and the next run', async () => {
  const [first, second] = [await setUp(), await setUp()]
  world.chain.autoMine = false
  let isTaken = false
  world.node.intercept = (method, answer, params) => {
    if (method === 'starknet_getTransactionStatus') throw new RpcFailure(29, 'Transaction hash not found')
    if (method !== BROADCAST || !JSON.stringify(params).includes(first.account)) return answer()
    if (!isTaken) answer()
    isTaken = true
    throw unexpected()
  }
  expect((await first.move()).error.message).toContain('may still run')
  expect((await second.move()).error).toBeUndefined()
  world.node.intercept = undefined
  world.chain.mine()
  expect([first.moves(), second.moves()]).toEqual([1, 1])
  const paid = [...world.chain.transactions.values()].slice(-2).map(({ receipt }) => receipt?.fee)
  await until(async () => (await first.game.spent()) === paid[0] && (await second.game.spent()) === paid[1])
})

test('a transaction that the mempool forgets is sent again, so later ones are not stuck', async () => {
  const { move, moves, settled } = await setUp()
  world.chain.autoMine = false
  const { result } = await move()
  await move()
  world.chain.transactions.delete(BigInt(result.transaction_hash))
  world.chain.autoMine = true
  await until(() => moves() === 2)
  await settled()
})

test('one that is forgotten past its time window is not sent again, costs nothing, and frees its nonce', async () => {
  const { game, move, moves, settled } = await setUp()
  world.chain.autoMine = false
  // A loaded machine may miss a short window, so it is widened until the transaction is in the mempool.
  let seconds = 1
  const { hash, deadline } = await until(async () => {
    seconds *= 2
    const deadline = now() + seconds
    const { result } = await move({ execute_before: hex(deadline) })
    const waiting = [...world.chain.transactions.values()].find(({ receipt }) => receipt === undefined)
    return result && waiting && { hash: waiting.hash, deadline }
  })
  await until(() => now() > deadline)
  world.chain.transactions.delete(hash)
  await until(async () => (await game.spent()) === 0n)
  world.chain.autoMine = true
  await move()
  expect(moves()).toBe(1)
  await settled()
})

test('a transaction that has run stays counted while its receipt is late and a repeat gets error 52', async () => {
  const { game, move, moves, settled } = await setUp()
  let repeats = 0
  world.node.intercept = (method, answer) => {
    if (/getTransaction(Status|Receipt)/.test(method)) throw new RpcFailure(29, 'Transaction hash not found')
    try {
      return answer()
    } catch (error) {
      if (method !== BROADCAST) throw error
      repeats++
      throw new RpcFailure(52, 'Invalid transaction nonce')
    }
  }
  const { result } = await move()
  await move()
  const fee = world.chain.transactions.get(BigInt(result.transaction_hash))?.receipt?.fee ?? 0n
  const name = `starknet:SN_MAIN:${hex(BigInt(world.relayer.address))}`
  const query = "select 1 from starknet_transactions where state = 'unreceipted'"
  await until(async () => (await world.stack.objectSql('Relayer', name, query)).length === 2)
  expect([repeats, moves()]).toEqual([2, 2])
  expect(await game.spent()).toBeGreaterThan(2n * fee)
  world.node.intercept = undefined
  await settled()
})

test('a nonce that no block takes is named by /health and the console, also if an earlier release stored it', async () => {
  const { move, settled } = await setUp()
  const { stack } = world
  const address = hex(BigInt(world.relayer.address))
  const sql = (query: string) => stack.objectSql('Relayer', `starknet:SN_MAIN:${address}`, query)
  const health = async () =>
    (await stack.request<Json>('/health')).body.checks.find(
      ({ name }: Json) => name === 'relayer starknet:SN_MAIN',
    )
  const nonce = world.chain.nonceOf(BigInt(address))
  world.chain.autoMine = false
  await move()
  await sql('alter table starknet_transactions drop column signed_at')
  await stack.restart()
  await move()
  const { headers } = await stack.request('/console/sign-in', { body: `token=${stack.adminToken}` })
  const cookie = headers.get('set-cookie')?.split(';')[0] ?? ''
  const page = async (name: string) =>
    (await stack.request<string>(`/console/${name}`, { headers: { cookie } })).body
  expect(await page('relayers')).not.toContain('has waited')

  await sql('update starknet_transactions set signed_at = signed_at - 120')
  const named = new RegExp(`Nonce ${nonce} of ${address} has waited 1\\d\\d s: no node shows it in a block`)
  await until(async () => (await health()).status === 'failing')
  for (const text of [(await health()).detail, await page('relayers'), await page('upstreams')])
    expect(text).toMatch(named)

  world.chain.mine()
  await settled()
  expect(await page('relayers')).not.toContain('has waited')
})

test('put back to an earlier state, it takes no nonce that has been used since', async () => {
  const { move, moves, settled } = await setUp()
  const { stack, chain } = world
  const [live, backup] = ['worker', 'backup'].map((name) => join(stack.stateFolder, name))
  await move()
  await settled()
  await stack.kill()
  cpSync(live, backup, { recursive: true })
  await stack.restart()
  await move()
  chain.autoMine = false
  const pending = BigInt((await move()).result.transaction_hash)

  await stack.kill()
  rmSync(live, { recursive: true })
  renameSync(backup, live)
  await stack.restart()
  // Only the node knows of the pending transaction, and it must not be replaced.
  expect((await move()).error.message).toContain("refused the relayer's transaction")
  chain.mine()
  chain.autoMine = true
  expect(chain.transactions.get(pending)?.receipt).toBeDefined()
  expect((await move()).error).toBeUndefined()
  expect(moves()).toBe(4)
})
