import { DurableObject } from 'cloudflare:workers'
import type { Address, Hex } from 'viem'
import type { Settlement } from '../db/pay.ts'
import type { StrayWatcher } from '../packs/strays/watcher.ts'
import type { RefundWatcher } from '../pay/deposits/refund-watcher.ts'
import type { AddressToWatch, ExpectedRefund } from '../pay/deposits/registration.ts'
import type { DepositWatcher } from '../pay/deposits/watcher.ts'
import type { SettlementBody, Settler } from '../pay/settlement/settler.ts'
import type { Spent } from '../relayers/budget.ts'
import type { CallState, RelayedCall } from '../relayers/evm/calls.ts'
import type { RelayerId } from '../relayers/evm/keys.ts'
import type { SendingLoop } from '../relayers/evm/loop.ts'
import type { FrontNonce } from '../relayers/evm/transactions.ts'
import type { FrontEntry, ProjectTotal } from '../relayers/starknet/journal.ts'
import type { SendOutcome, SendRequest, StarknetSender } from '../relayers/starknet/sender.ts'

interface Evm {
  loop: SendingLoop
  settler: Settler
  deposits: DepositWatcher
  refunds: RefundWatcher
  strays: StrayWatcher
}

/** The nonce queue of one sending key on one chain. Every method is idempotent. */
export class Relayer extends DurableObject<Env> {
  #starknet!: StarknetSender
  #evm!: () => Evm

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env)
    // Events wait until the code is loaded, so that no method has to await it between a check and a write.
    void ctx.blockConcurrencyWhile(async () => {
      const { StarknetSender } = await import('../relayers/starknet/sender.ts')
      const { SendingLoop } = await import('../relayers/evm/loop.ts')
      const { Settler } = await import('../pay/settlement/settler.ts')
      const { DepositWatcher } = await import('../pay/deposits/watcher.ts')
      const { RefundWatcher } = await import('../pay/deposits/refund-watcher.ts')
      const { StrayWatcher } = await import('../packs/strays/watcher.ts')
      this.#starknet = new StarknetSender(ctx.storage, env)
      // Made on first use, since a Starknet relayer has tables of its own.
      let evm: Evm | undefined
      this.#evm = () => {
        if (evm !== undefined) return evm
        const loop = new SendingLoop(ctx.storage, env)
        const { sql } = ctx.storage
        const settler = new Settler(sql, env, loop)
        evm = {
          loop,
          settler,
          deposits: new DepositWatcher(sql, env),
          refunds: new RefundWatcher(sql, env),
          strays: new StrayWatcher(sql, env, settler),
        }
        loop.watchers.add('settlement', evm.settler)
        loop.watchers.add('deposits', evm.deposits)
        loop.watchers.add('refunds', evm.refunds)
        loop.watchers.add('strays', evm.strays)
        return evm
      }
    })
  }

  settle(id: RelayerId, settlements: SettlementBody[], waitMs: number): Promise<CallState[]> {
    return this.#evm().settler.settle(id, settlements, waitMs)
  }

  halt(id: RelayerId, settlement: SettlementBody): Promise<void> {
    return this.#evm().settler.halt(id, settlement)
  }

  report(id: RelayerId, settlement: SettlementBody, txHash: Hex): Promise<void> {
    return this.#evm().settler.report(id, settlement, txHash)
  }

  async watchOffered(id: RelayerId, offered: Settlement[]): Promise<boolean> {
    const isWatched = this.#evm().strays.watch(offered)
    await this.#evm().loop.wake(id)
    return isWatched
  }

  withdraw(paymentId: string): Hex[] | null {
    return this.#evm().settler.withdraw(paymentId)
  }

  watchDeposits(id: RelayerId, addresses: AddressToWatch[]): Promise<void> {
    this.#evm().deposits.watch(addresses)
    return this.#evm().loop.wake(id)
  }

  unwatchDeposit(address: Address): void {
    this.#evm().deposits.unwatch(address)
  }

  watchRefund(id: RelayerId, refund: ExpectedRefund): Promise<void> {
    this.#evm().refunds.watch(refund)
    return this.#evm().loop.wake(id)
  }

  send(id: RelayerId, call: RelayedCall): Promise<CallState> {
    return this.#evm().loop.send(id, call)
  }

  frontNonce(): FrontNonce | null {
    return this.#evm().loop.queue.transactions.front()
  }

  sendStarknet(request: SendRequest): Promise<SendOutcome> {
    return this.#starknet.send(request)
  }

  starknetSpent(projectId: string, account: bigint): Spent {
    return this.#starknet.spent(projectId, account)
  }

  starknetTotals(): ProjectTotal[] {
    return this.#starknet.totals()
  }

  starknetFront(): FrontEntry | null {
    return this.#starknet.front()
  }

  override alarm(): Promise<void> {
    return this.#starknet.inUse() ? this.#starknet.alarm() : this.#evm().loop.alarm()
  }
}
