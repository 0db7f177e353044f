import { encodeAbiParameters, type Hex, parseEther, toHex } from 'viem'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import type { RouteDetails } from '../../../src/convert/bridge/details.ts'
import { bridgeUser, usd } from '../../support/bridge.ts'
import { type PrivateStack, startStack, until } from '../../support/stack.ts'
import { createPool, createToken } from '../../support/uniswap.ts'
import { type Behaviour, respond, startUpstreams, type TestUpstream } from '../../support/upstreams.ts'

const COIN = '0xeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee'
const DAI: Hex = '0x50c5725949a6f0c72e6c4a641f24049a917db0cb'
const PERMITTED: Hex = '0x00000000000000000000000000000000000a2612'

let upstreams: Awaited<ReturnType<typeof startUpstreams>>
let stack: PrivateStack
const nodes: Record<string, TestUpstream> = {}
const node = (id: number) => nodes[`eip155:${id}`] as TestUpstream

beforeAll(async () => {
  upstreams = await startUpstreams()
  stack = await startStack({
    config(chains) {
      const overrides: Record<string, object> = {}
      for (const [id, { rpcUrl }] of Object.entries(chains)) {
        nodes[id] = upstreams.add({ target: rpcUrl })
        overrides[id] = { upstreams: [nodes[id].url] }
      }
      const tokens = [DAI, PERMITTED].map((address, index) => ({
        address,
        symbol: `T${index}`,
        decimals: 18,
      }))
      Object.assign(overrides['eip155:42161'] ?? {}, { tokens })
      return {
        chains: { overrides },
        uniswap: { 'eip155:1': null },
        convert: { connectors: { 'eip155:137': [] } },
      }
    },
  })
})
afterAll(async () => {
  upstreams?.stop()
  await stack?.stop()
})
beforeEach(() => {
  for (const each of Object.values(nodes)) Object.assign(each, { answer: undefined, http: undefined })
})

const get = <Body>(path: string, query: Record<string, string | bigint>) =>
  stack.request<Body>(path, { projectId: stack.projectId, query })
const quote = (id: 1 | 137 | 8453, to = stack.chain(id).usdc) =>
  get<{ quotes: unknown[] }>('/v1/convert/quotes', {
    from: `eip155:${id}:${COIN}`,
    to: `eip155:${id}:${to}`,
    amount: parseEther('1'),
  })
const lacking =
  (name: string): Behaviour['answer'] =>
  ({ method }) =>
    method === name ? { error: { code: -32601, message: 'Method not found' } } : undefined

test('a quote is one eth_call, and is split for a node that caps a call', async () => {
  const before = node(8453).count('eth_call')
  const whole = await quote(8453)
  expect(node(8453).count('eth_call') - before).toBe(1)
  const calls = node(8453).requests.flat()
  const length = calls.findLast(({ method }) => method === 'eth_call')?.params[0].data.length
  node(8453).answer = ({ method, params }) =>
    method === 'eth_call' && params[0].data.length === length
      ? { error: { code: -32000, message: 'out of gas' } }
      : undefined
  expect((await quote(8453)).body).toEqual(whole.body)
})

test('drained pools do not use up the gas of that call', async () => {
  const base = stack.chain(8453)
  const { address } = await createToken(base)
  const amount = parseEther('100')
  await createPool(base, {
    fee: 3000,
    reserves: [
      [address, amount],
      [base.weth, amount],
    ],
  })
  await createPool(base, {
    fee: 100,
    reserves: [
      [address, amount],
      [base.weth, amount],
    ],
    reach: 10,
  })
  await createPool(base, {
    fee: 100,
    reserves: [
      [address, amount],
      [base.usdc, usd(100)],
    ],
    reach: 10,
  })
  const before = node(8453).count('eth_call')
  expect((await quote(8453, address)).body.quotes).toMatchObject([{ path: { fees: [3000] } }])
  expect(node(8453).count('eth_call') - before).toBe(1)
})

test('the operator can remove Uniswap from a chain, and choose the connectors', async () => {
  expect(await quote(1)).toMatchObject({ status: 400, body: { reasons: [{ field: 'from' }] } })
  // WPOL and WETH meet only in their pools with USDC.
  expect(JSON.stringify((await quote(137, stack.chain(137).weth)).body)).toContain('insufficient liquidity')
})

test('a token has eip2612 only if its permit is the standard one', async () => {
  const arbitrum = stack.chain(42161)
  // Answers every call with a zero word, and so with a type hash that is not EIP-2612's.
  await arbitrum.test.setCode({ address: DAI, bytecode: '0x60206000f3' })
  const bytecode = (await arbitrum.public.getCode({ address: arbitrum.usdc })) as Hex
  await arbitrum.test.setCode({ address: PERMITTED, bytecode })
  const { body } = await get<{ tokens: { symbol: string; eip2612: boolean }[] }>('/v1/convert/tokens', {
    chainId: '42161',
  })
  expect(body.tokens.filter(({ eip2612 }) => eip2612).map(({ symbol }) => symbol)).toEqual([
    'USDC',
    'WETH',
    'T1',
  ])
})

test('a chain without fee history is priced by eth_gasPrice', async () => {
  node(8453).answer = (call) =>
    call.method === 'eth_gasPrice' ? { result: '0x3e8' } : lacking('eth_feeHistory')?.(call)
  const { body } = await get('/v1/convert/gas-price', { chainId: '8453' })
  expect(body).toEqual({ standard: '1000', fast: '1150', instant: '1300' })
})

test('without eth_simulateV1 a transfer is still funded, and another call says why it is not', async () => {
  const user = await bridgeUser(stack, { 10: 100 })
  node(8453).answer = lacking('eth_simulateV1')
  expect((await user.route(user.payment(5))).transactions).toHaveLength(2)
  const { status, body } = await user.ask({ transaction: { ...user.payment(5), input: '0x12345678' } })
  expect(`${status} ${JSON.stringify(body)}`).toMatch(/^503 .*eth_simulateV1/)
})

test("a route from four chains stays within the Free plan's 50 subrequests", async () => {
  const user = await bridgeUser(stack, { 1: 10, 10: 10, 137: 10, 42161: 10 })
  const total = () => Object.values(nodes).reduce((sum, { requests }) => sum + requests.length, 0)
  const before = total()
  expect((await user.route(user.payment(35))).metadata.fundingFrom).toHaveLength(4)
  // Across is asked once for each source that is emptied, and twice for the last.
  expect(total() - before + 5).toBeLessThanOrEqual(50)
})

test("the OP Stack's data fee counts in the totals and in the gas check", async () => {
  const user = await bridgeUser(stack, { 10: 100 })
  const oracle = (wei: bigint) =>
    stack.chain(10).test.setCode({
      address: '0x420000000000000000000000000000000000000F',
      bytecode: `0x7f${encodeAbiParameters([{ type: 'uint256' }], [wei]).slice(2)}60005260206000f3`,
    })
  await oracle(777n)
  const { orchestrationId } = await user.route(user.payment(5))
  const { body } = await get<RouteDetails>('/v1/ca/orchestrator/details', { orchestrationId })
  const fees = body.fulfilmentDetails.map(({ transaction: { gasLimit, maxFeePerGas } }) =>
    toHex(BigInt(gasLimit) * BigInt(maxFeePerGas) + 777n),
  )
  expect(body.fulfilmentDetails.map(({ transactionFee }) => transactionFee.fee.amount)).toEqual(fees)
  await oracle(parseEther('0.6'))
  expect((await user.route(user.payment(5))).error).toBe('INSUFFICIENT_GAS_FUNDS')
  await oracle(0n)
})

test('a route survives a kill, and follows a deposit that a reorg gives another id', async () => {
  const [user, rival] = [await bridgeUser(stack, { 10: 100 }), await bridgeUser(stack, { 10: 100 })]
  const optimism = stack.chain(10)
  await user.treat({ hold: true })
  const [route, rivalRoute] = [await user.route(user.payment(20)), await rival.route(rival.payment(20))]
  const fork = await optimism.test.snapshot()
  await user.send(...route.transactions)
  expect((await user.status(route)).status).toBe('PENDING')
  const head = await optimism.public.getBlockNumber()
  await optimism.test.revert({ id: fork })
  // The filler only looks at blocks above those that it has seen.
  await optimism.test.mine({
    blocks: Number(head - (await optimism.public.getBlockNumber())) + 50,
    interval: 0,
  })
  await stack.restart()
  // The filler may now pay out the deposit that the chain has lost, which must not count.
  await user.treat({})
  await rival.send(...rivalRoute.transactions)
  expect((await rival.outcome(rivalRoute)).status).toBe('COMPLETED')
  expect((await user.status(route)).status).toBe('PENDING')
  await user.send(...route.transactions)
  expect((await user.outcome(route)).status).toBe('COMPLETED')
})

test('a deposit is found thousands of blocks after its route was made', async () => {
  const user = await bridgeUser(stack, { 42161: 100 })
  const route = await user.route(user.payment(20))
  await stack.chain(42161).test.mine({ blocks: 2100, interval: 0 })
  await user.send(...route.transactions)
  await until(async () => (await user.usdcOn(8453)) >= usd(20))
  expect((await user.status(route)).status).toBe('PENDING')
  expect((await user.outcome(route)).status).toBe('COMPLETED')
})

test('a route that is never sent ends in ERROR when its quote runs out, and accounts for each deposit', async () => {
  const user = await bridgeUser(stack, { 10: 20, 137: 10 })
  const route = await user.route(user.payment(25))
  await user.send(...route.transactions.slice(0, 2))
  await until(async () => (await user.usdcOn(8453)) > 0n)
  await stack.chain(137).test.increaseTime({ seconds: 3601 })
  const { status, error } = await user.outcome(route)
  expect(status).toBe('ERROR')
  expect(error).toContain(`The 20 USDC from eip155:10 arrived, and is with ${user.address} on eip155:8453.`)
  expect(error).toContain(
    `from eip155:137 was not seen deposited before its quote ran out, and ${user.address} holds no less`,
  )
  await expect(user.send(...route.transactions.slice(2))).rejects.toThrow()
})

test('a filled route is not called "not deposited" on empty logs, an hour after its quote', async () => {
  const user = await bridgeUser(stack, { 10: 100 })
  const route = await user.route(user.payment(20))
  await user.send(...route.transactions)
  await until(async () => (await user.usdcOn(8453)) > 0n)
  await stack.chain(10).test.increaseTime({ seconds: 3700 })
  await stack.chain(10).test.mine({ blocks: 5 })
  node(10).answer = ({ method }) => (method === 'eth_getLogs' ? { result: [] } : undefined)
  expect([(await user.status(route)).status, (await user.status(route)).status]).toEqual([
    'PENDING',
    'PENDING',
  ])
  // From now on only wide searches come back empty, so the small windows must find the deposit.
  await stack.chain(10).test.mine({ blocks: 10 })
  node(10).answer = ({ method, params: [filter] }) =>
    method === 'eth_getLogs' && filter.toBlock - filter.fromBlock >= 10 ? { result: [] } : undefined
  expect((await user.outcome(route)).status).toBe('COMPLETED')
})

test("a swap's deadline follows a chain whose clock is ahead", async () => {
  const [user, polygon] = [await stack.fundedAccount(), stack.chain(137)]
  await polygon.test.increaseTime({ seconds: 3600 })
  await polygon.test.mine({ blocks: 1 })
  const pair = { from: `eip155:137:${COIN}`, to: `eip155:137:${polygon.usdc}` }
  const body = { ...pair, amount: parseEther('1'), userAddress: user.address }
  const reply = await stack.request('/v1/convert/build-transaction', { projectId: stack.projectId, body })
  expect(reply.status, JSON.stringify(reply.body)).toBe(200)
})

test("a swap's gas limit holds when its pool had traded in the block of the estimate", async () => {
  const [user, base] = [await stack.fundedAccount(), stack.chain(8453)]
  const body = {
    from: `eip155:8453:${COIN}`,
    to: `eip155:8453:${base.usdc}`,
    amount: parseEther('1'),
    userAddress: user.address,
  }
  const build = async () => {
    const reply = await stack.request<{ tx: { to: string; data: Hex; eip155: { gas: string } } }>(
      '/v1/convert/build-transaction',
      { projectId: stack.projectId, body },
    )
    const { to, data, eip155 } = reply.body.tx
    return { to: to.split(':')[2] as Hex, data, value: body.amount, gas: BigInt(eip155.gas) }
  }
  const send = async (request: Awaited<ReturnType<typeof build>>) => {
    const hash = await base.wallet(user).sendTransaction(request)
    expect((await base.public.waitForTransactionReceipt({ hash })).status).toBe('success')
  }
  await base.test.setBlockTimestampInterval({ interval: 0 })
  await send(await build())
  await send(await build())
  const estimatedWithoutOracleWrite = await build()
  await base.test.setBlockTimestampInterval({ interval: 1 })
  await send(estimatedWithoutOracleWrite)
  await base.test.removeBlockTimestampInterval()
})

test('a chain that is down is "could not check", never "no funds" or an outcome', async () => {
  const user = await bridgeUser(stack, { 10: 100, 42161: 30 })
  const route = await user.route(user.payment(50))
  node(10).http = respond(502, '<html>', 'text/html')
  expect((await user.ask({ transaction: user.payment(50) })).status).toBe(503)
  expect((await user.route(user.payment(20))).metadata.fundingFrom).toMatchObject([
    { chainId: 'eip155:42161' },
  ])
  const { orchestrationId } = route
  expect((await get('/v1/ca/orchestrator/status', { orchestrationId })).status).toBe(503)
  node(10).http = undefined
  expect((await until(() => user.status(route))).status).toBe('PENDING')
  node(8453).http = respond(502, '<html>', 'text/html')
  expect((await quote(8453)).status).toBe(503)
})

test('a chain without a SpokePool is neither funded nor drawn on', async () => {
  await stack.restart({ config: { across: { spokePools: { 'eip155:10': null } } } })
  const user = await bridgeUser(stack, { 10: 100, 8453: 1 })
  expect((await user.route(user.payment(50))).error).toBe('INSUFFICIENT_FUNDS')
  const onOptimism = (amount: number) => ({
    ...user.payment(amount),
    chainId: 'eip155:10',
    to: stack.chain(10).usdc,
  })
  expect((await user.route(onOptimism(100))).transactions).toEqual([])
  expect((await user.route(onOptimism(101))).error).toBe('NO_ROUTES_AVAILABLE')
})
