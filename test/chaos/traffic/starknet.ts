import { successBody } from '../../../devnet/api-request.ts'
import { CHIPI_CLASS } from '../../../devnet/starknet/contracts/chipi.ts'
import { CONTROLLER_CLASS } from '../../../devnet/starknet/contracts/controller.ts'
import { ERC20_CLASS } from '../../../devnet/starknet/contracts/erc20.ts'
import { today } from '../../../src/relayers/budget.ts'
import { sum } from '../../../src/runtime/bigints.ts'
import * as controller from '../../support/controller.ts'
import type { Json } from '../../support/pay.ts'
import { CLASSES, STRK } from '../../support/starknet.ts'
import { expectStatus } from '../client.ts'
import type { Traffic, Verify } from '../invariants.ts'
import type { World } from '../world.ts'

const { call, hex, now, short } = controller
/** Each account may make about this many transfers of one coin, and tries to make `ATTEMPTS`. */
const ALLOWED = 3
const ATTEMPTS = 6
const AT_ONCE = 3
const UNAVAILABLE = [-32002, -32603]

/** Players who ask for more than a Chipi key's calls, a Controller session's limit, and a project's budget. */
export function starknetTraffic({ stack, starknet: { chain }, client, objects }: World): Traffic {
  // Blocks come late, and none while the first key is in use: Gangway must count what the chain does not show.
  chain.autoMine = false
  let holdsBlocksBack = true
  const mine = () => holdsBlocksBack || chain.mine()
  const gold = hex(chain.deploy(ERC20_CLASS, [short('GOLD'), 0n]))
  const transfer = call(gold, 'transfer', '0xbeef', 1, 0)
  const players: { account: string; game: Game; check(verify: Verify): void }[] = []
  const firstDay = today()

  const sentFor = (account: string) =>
    [...chain.transactions.values()].filter(({ invoke }) => invoke.calldata.includes(BigInt(account)))
  const feesOf = (account: string) => sum(sentFor(account).map(({ receipt }) => receipt?.fee ?? 0n))

  function deploy(classHash: bigint, calldata: string[]) {
    const account = chain.deploy(classHash, calldata.map(BigInt))
    chain.impersonate(0n, BigInt(gold), 'mint', [account, BigInt(ATTEMPTS), 0n])
    return hex(account)
  }

  type Game = Awaited<ReturnType<typeof createGame>>
  async function createGame(dailyBudget = 100n * STRK) {
    const project = await client.until('a project', () => stack.createProject())
    const ask = (path: string, method?: string, body?: unknown) =>
      client.ask(path, () => stack.request<Json>(path, { method, body, token: project.secretKey }))
    const caps = { maxFeePerTransaction: dailyBudget, accountDailyBudget: 100n * STRK, dailyBudget }
    const rules = { accountClassHashes: CLASSES, contracts: [{ address: gold }], ...caps }
    successBody(await ask('/v1/starknet/paymasters/SN_MAIN', 'PUT', rules))
    return {
      ask,
      send: (params: unknown) =>
        client.until('a sponsor', async () => {
          const body = { jsonrpc: '2.0', id: 1, method: 'cartridge_addExecuteOutsideTransaction', params }
          const reply = await stack.request<Json>(`/v1/starknet/rpc/SN_MAIN/${project.id}`, { body })
          const { code, data } = reply.body.error ?? {}
          return reply.status < 500 && !UNAVAILABLE.includes(code) && !`${data}`.startsWith('unavailable')
        }),
      spent: async () => BigInt((await ask('/v1/starknet/paymasters')).body.data[0].spentToday),
    }
  }

  async function overspend(attempt: () => Promise<unknown>) {
    for (let made = 0; made < ATTEMPTS; made += AT_ONCE) {
      await Promise.all(Array.from({ length: AT_ONCE }, attempt))
      await client.pause(500)
      mine()
    }
  }

  /** The account refuses a call too many by itself, but only after the paymaster has paid for it. */
  async function exceedCalls() {
    const [game, key] = [await createGame(), controller.starkSigner()]
    const account = deploy(CHIPI_CLASS, [controller.starkSigner().publicKey])
    const validUntil = hex(now() + 7200)
    const terms = [key.publicKey, validUntil, ALLOWED, 0].map(BigInt)
    chain.impersonate(BigInt(account), BigInt(account), 'add_or_update_session_key', terms)
    const check = (verify: Verify) => {
      const sent = sentFor(account).length
      verify('call-count', sent <= ALLOWED, `${account} had ${sent} calls sponsored, of ${ALLOWED}`)
    }
    players.push({ account, game, check })
    const post = (path: string, body: object) =>
      game.ask(`/v1/transactions/${path}`, 'POST', { publicKey: account, ...body })
    await overspend(async () => {
      const calls = [{ contractAddress: gold, entrypoint: 'transfer', calldata: transfer.calldata }]
      const { typedData } = successBody(await post('prepare-typed-data', { calls }))
      const { Caller: caller, Nonce: nonce, ...times } = typedData.message
      const window = { execute_after: times['Execute After'], execute_before: times['Execute Before'] }
      const hash = controller.outsideHash(short('SN_MAIN'), account, {
        caller,
        nonce,
        ...window,
        calls: [transfer],
      })
      const userSignature = [...key.sign(hash).slice(1), validUntil]
      expectStatus(await post('execute-sponsored-transaction', { typedData, userSignature }), 200, 403)
    })
    holdsBlocksBack = false
  }

  async function exceedLimit() {
    const [game, owner] = [await createGame(), controller.starkSigner()]
    const account = deploy(CONTROLLER_CLASS, ['0x0', ...owner.felts, '0x1'])
    const session = controller.createSession({ account, owner, leaves: [controller.callLeaf(transfer)] })
    const registered = await game.ask('/v1/starknet/sessions', 'POST', {
      account: `starknet:SN_MAIN:${account}`,
      publicKey: session.key.publicKey,
      expiresAt: session.expiresAt,
      policies: { contracts: { [gold]: { methods: [{ entrypoint: 'transfer', amount: hex(ALLOWED) }] } } },
    })
    objects.Session.push(`starknet:${successBody(registered).id}`)
    const check = (verify: Verify) => {
      const spent = ATTEMPTS - Number(chain.read(BigInt(gold), 'balanceOf', [BigInt(account)])[0])
      verify('spending-limit', spent <= ALLOWED, `${account} spent ${spent}, of ${ALLOWED}`)
    }
    players.push({ account, game, check })
    await overspend(() => game.send(session.request([transfer])))
  }

  async function exceedBudget() {
    const owner = controller.starkSigner()
    const account = deploy(CONTROLLER_CLASS, ['0x0', ...owner.felts, '0x1'])
    // A transaction needs room for 2.25 times its fee, so this lets two or three through.
    const budget = (9n * (await feeOfOneTransfer())) / 2n
    const game = await createGame(budget)
    const day = today()
    const check = (verify: Verify) => {
      const allowed = budget * BigInt(today() - day + 1)
      verify('budget', feesOf(account) <= allowed, `${account} cost ${feesOf(account)} fri, of ${allowed}`)
    }
    players.push({ account, game, check })
    await overspend(() => game.send(controller.ownerRequest(account, owner, [transfer])))
  }

  let fee: bigint | undefined
  async function feeOfOneTransfer() {
    if (fee !== undefined) return fee
    const [game, owner] = [await createGame(), controller.starkSigner()]
    const account = deploy(CONTROLLER_CLASS, ['0x0', ...owner.felts, '0x1'])
    await game.send(controller.ownerRequest(account, owner, [transfer]))
    fee = await client.until('a first fee', () => {
      mine()
      return feesOf(account)
    })
    return fee
  }

  /** A budget starts again at midnight, and then says nothing of what came before. */
  const isCounted = (spent: bigint, account: string) => spent === feesOf(account) || today() !== firstDay
  const spentBy = new Map<string, bigint>()

  return {
    rounds: [exceedCalls, exceedLimit, exceedBudget],
    async drain() {
      for (const { account, game } of players) {
        await client.until(`the fees of ${account}`, async () => {
          chain.mine()
          spentBy.set(account, await game.spent())
          return isCounted(spentBy.get(account) as bigint, account)
        })
      }
    },
    check(verify) {
      for (const { account, check } of players) {
        check(verify)
        const spent = spentBy.get(account)
        if (spent !== undefined)
          verify('budget', isCounted(spent, account), `${account} cost ${feesOf(account)} fri, not ${spent}`)
      }
      const idle = !players.some(({ account }) => sentFor(account).length > 0)
      verify('budget', !idle, 'Nothing was sponsored, so no limit was put to the test')
    },
  }
}
