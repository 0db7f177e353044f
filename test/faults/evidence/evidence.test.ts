import { type Address, type Hex, toHex } from 'viem'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { type Anvil, startAnvil } from '../../../devnet/chains/anvil.ts'
import { findDisagreement } from '../../../src/chains/evm/evidence/disagreement.ts'
import { Evidence } from '../../../src/chains/evm/evidence/evidence.ts'
import { requireEvmChain } from '../../../src/chains/registry/registry.ts'
import { newAllowance } from '../../../src/chains/rpc/pool.ts'
import {
  balancing,
  forkOf,
  halted,
  honest,
  lagging,
  lateReceipts,
  logless,
  type Node,
  rateLimited,
  rpc,
} from '../../support/faulty-nodes.ts'
import { respond, startUpstreams } from '../../support/upstreams.ts'

const DEPTH = 5
const SENDER: Address = `0x${'11'.repeat(20)}`
/** Its code emits one empty log. */
const EMITTER: Address = `0x${'22'.repeat(20)}`

let anvil: Anvil
let url: string
let servers: Awaited<ReturnType<typeof startUpstreams>>
const mine = (blocks: number, at = url) => rpc(at, 'anvil_mine', [toHex(blocks), '0x0'])
const hashAt = async (height: number) =>
  (await rpc(url, 'eth_getBlockByNumber', [toHex(height), false])).result.hash

beforeAll(async () => {
  servers = await startUpstreams()
  anvil = await startAnvil(8453, ['--no-mining', '--auto-impersonate'])
  url = anvil.chain.rpcUrl
  await rpc(url, 'anvil_setBalance', [SENDER, toHex(10n ** 20n)])
  await rpc(url, 'anvil_setCode', [EMITTER, '0x5f5fa0'])
  await mine(80)
})
afterAll(async () => {
  servers.stop()
  await anvil.stop()
})

/** Mines a transaction, and then more blocks until it has this depth. */
async function transact(depth: number) {
  const hash: Hex = (await rpc(url, 'eth_sendTransaction', [{ from: SENDER, to: EMITTER, value: '0x1' }]))
    .result
  await mine(depth)
  const { blockNumber, blockHash } = (await rpc(url, 'eth_getTransactionReceipt', [hash])).result
  return { hash, block: { number: Number(blockNumber), hash: blockHash as Hex } }
}

function fleet(answers: Node[], quorum = 1) {
  const nodes = answers.map((answer) => servers.add({ target: url, answer }))
  const override = {
    upstreams: nodes.map((node) => node.url),
    confirmations: DEPTH,
    blockTimeMs: 2000,
    multicall3: null,
  }
  const config = { evidence: { quorum }, chains: { overrides: { 'eip155:8453': override } } }
  const env = { GANGWAY_CONFIG: JSON.stringify(config) }
  const chain = requireEvmChain(env, 8453)
  const look = (options = {}) => new Evidence(env, chain, options)
  const status = async (hash: Hex) => (await look().receipts([[hash]]))[0]?.status
  return { nodes, look, status, trouble: () => findDisagreement(env, chain) }
}

describe('on one branch', () => {
  test('a receipt is confirmed at exactly the depth, whichever version was mined', async () => {
    const { look } = fleet([honest(url), honest(url)])
    const { hash, block } = await transact(DEPTH - 1)
    const never = toHex(1, { size: 32 })
    expect(await look().receipts([[never, hash], [never]])).toEqual([
      { status: 'pending', blocksToGo: 1 },
      { status: 'unknown' },
    ])
    await mine(1)
    expect(await look().receipts([[never, hash]])).toMatchObject([{ status: 'confirmed', block }])
  })

  test('a node that is behind is waited for, and one that has halted is not', async () => {
    const { hash, block } = await transact(DEPTH)
    const behind = fleet([honest(url), lagging(url, 30)])
    const stopped = fleet([honest(url), halted(url, block.number - 1)])
    expect([await behind.status(hash), await stopped.status(hash)]).toEqual(['pending', 'pending'])
    expect((await behind.look().confirmedBlock())?.number).toBe(block.number - 30)
    await mine(30)
    expect([await behind.status(hash), await stopped.status(hash)]).toEqual(['confirmed', 'pending'])
    await mine(30)
    expect(await stopped.status(hash)).toBe('confirmed')
  })

  test('a dead node delays by ten seconds, once, unless a quorum is demanded', async () => {
    const { hash } = await transact(DEPTH)
    const [lenient, strict] = [fleet([honest(url), rateLimited()]), fleet([honest(url), rateLimited()], 2)]
    expect([await lenient.status(hash), await strict.status(hash)]).toEqual(['pending', 'pending'])
    expect(await fleet([rateLimited(), honest(url), honest(url)], 2).status(hash)).toBe('confirmed')
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 10_000)
    const next = await transact(DEPTH)
    expect([await lenient.status(next.hash), await strict.status(next.hash)]).toEqual([
      'confirmed',
      'pending',
    ])
  })

  test("one node's null receipt or empty logs are made up for by another", async () => {
    const { hash, block } = await transact(DEPTH)
    expect(await fleet([lateReceipts(url, 30), honest(url)]).status(hash)).toBe('confirmed')
    const search = (nodes: Node[]) =>
      fleet(nodes).look().findLogs({ address: EMITTER, topics: [] }, { from: block.number, to: block.number })
    expect(await search([logless('empty'), logless('refusing'), honest(url)])).toMatchObject({
      logs: [{ transactionHash: hash }],
      answered: true,
    })
    expect(await search([logless('refusing')])).toEqual({ logs: [], answered: false })
  })

  test('state is that of the named block, or unknown', async () => {
    const { block } = await transact(DEPTH)
    await transact(1)
    const evidence = fleet([honest(url)]).look()
    const [before, after] = await Promise.all(
      [0, 1].map((n) => evidence.confirmedBlockAt(block.number - 1 + n)),
    )
    if (!before || !after) throw new Error('not confirmed')
    const reads = [{ balanceOf: EMITTER }, { to: SENDER, data: '0x' as Hex }]
    const [[was], [is, none]] = [
      await evidence.readState(before, reads),
      await evidence.readState(after, reads),
    ]
    expect([BigInt(is ?? 0) - BigInt(was ?? 0), none]).toEqual([1n, null])
    expect(await evidence.readNonce(after, SENDER)).toBe(Number(is))
    const late = fleet([lagging(url, 30)]).look()
    expect(await late.readState(after, reads)).toEqual([undefined, undefined])
    expect(await late.readNonce(after, SENDER)).toBeUndefined()
  })

  test('a lack of subrequests never passes for a dead node, and each look gets further', async () => {
    const { hash } = await transact(40)
    const { look, nodes } = fleet([honest(url), honest(url)])
    for (const node of nodes)
      node.http = (response, calls) => calls.length > 3 && respond(400, BATCH_REFUSED)(response)
    const statuses = []
    for (let subrequests = 0; subrequests < 12; subrequests++) {
      const [finding] = await look({ allowance: newAllowance({ subrequests, survey: false }) }).receipts([
        [hash],
      ])
      if (finding?.status === 'confirmed') expect(nodes[1]?.count('eth_getBlockByNumber')).toBeGreaterThan(0)
      statuses.push(finding?.status)
    }
    expect([statuses[0], statuses.at(-1)]).toEqual(['unknown', 'confirmed'])
  })

  test('a block is finalized when two nodes say so', async () => {
    const { block } = await transact(DEPTH)
    const hasty: Node = ({ method, params }) =>
      params[0] === 'finalized' ? rpc(url, method, ['latest', false]) : undefined
    const { look } = fleet([hasty, honest(url)])
    expect(await look().finality([block])).toEqual(['unknown'])
    const quiet: Node = (call) => (call.params[0] === 'finalized' ? rateLimited()(call) : undefined)
    expect(await fleet([hasty, quiet]).look().finality([block])).toEqual(['unknown'])
    await mine(64)
    expect(await look().finality([block])).toEqual(['finalized'])
  })
})

const BATCH_REFUSED = '{"jsonrpc":"2.0","id":null,"error":{"code":-32600,"message":"batch too large"}}'

describe('after a reorg', () => {
  let fork: Anvil
  let orphan: Awaited<ReturnType<typeof transact>>
  let forked: Node
  beforeAll(async () => {
    orphan = await transact(1)
    fork = await forkOf(anvil.chain)
    forked = honest(fork.chain.rpcUrl)
    await rpc(url, 'anvil_reorg', [1, []])
    await mine(DEPTH + 2)
  })
  afterAll(() => fork.stop())

  test("a backend that halted on the orphan cannot borrow another backend's depth", async () => {
    const aboutOrphan = ({ method, params }: { method: string; params: unknown[] }) =>
      method === 'eth_getTransactionReceipt' || params[0] === toHex(orphan.block.number)
    const mixed = balancing([honest(url), forked], (call) => Number(aboutOrphan(call)))
    expect(await fleet([mixed]).status(orphan.hash)).toBe('pending')
    expect(await fleet([forked, honest(url), honest(url)]).status(orphan.hash)).not.toBe('confirmed')
    expect(
      await fleet([honest(url)])
        .look()
        .finality([orphan.block]),
    ).toEqual(['orphaned'])
  })

  test('nodes that disagree decide nothing unless most agree', async () => {
    await mine(DEPTH + 2, fork.chain.rpcUrl)
    const { number } = orphan.block
    const decide = async (nodes: Node[]) => (await fleet(nodes).look().confirmedBlockAt(number))?.hash
    expect(await decide([forked])).toBe(orphan.block.hash)
    expect(await decide([forked, honest(url)])).toBeUndefined()
    expect(await decide([forked, honest(url), forked, honest(url)])).toBeUndefined()
    expect(await decide([forked, honest(url), honest(url)])).toBe(await hashAt(number))
    expect(await fleet([forked, honest(url), honest(url)]).status(orphan.hash)).toBe('unknown')
  })

  test('one error of the node that disagrees does not end the dispute', async () => {
    for (const each of [url, fork.chain.rpcUrl]) await mine(4 * DEPTH, each)
    let failing = false
    const { status } = fleet([forked, (call) => (failing ? rateLimited()(call) : undefined)])
    expect(await status(orphan.hash)).toBe('pending')
    failing = true
    expect(await status(orphan.hash)).toBe('pending')
  })

  test('a branch that runs on while two nodes stand together is not believed', async () => {
    const { number } = orphan.block
    await mine(200, fork.chain.rpcUrl)
    const { look, status, trouble } = fleet([forked, halted(url, number), halted(url, number - 1)])
    expect(await status(orphan.hash)).not.toBe('confirmed')
    expect(await look().confirmedBlockAt(number + 100)).toBeUndefined()
    expect((await look().confirmedBlock())?.hash).toBe(await hashAt(number - DEPTH))
    expect(await trouble()).toContain(`two others stand at about ${number - 1}`)
    // Two nodes that halted at different times say nothing about the chain.
    const apart = fleet([forked, halted(url, number - 1), halted(url, number - 70)])
    expect([await apart.status(orphan.hash), await apart.trouble()]).toEqual(['confirmed', undefined])
  })
})
