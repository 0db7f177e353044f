// What buyers and strangers do with an authorization after the Worker has accepted it.

import type { Address, Hex } from 'viem'
import type { Random } from '../../chaos/random.ts'
import { CANCEL_AUTHORIZATION, TRANSFER_WITH_AUTHORIZATION } from '../model/contracts.ts'
import { encodeCall } from '../model/execution.ts'
import type { World } from '../world.ts'

/** A buyer with an account of their own, which holds just the price, and a payee that nobody else pays. */
export interface Purchase {
  payer: Address
  payee: Address
  value: bigint
  nonce: Hex
  validBefore: number
}

type Deed = (world: World, purchase: Purchase, random: Random) => void

/** An account that has nothing to do with the Worker or its shops. */
export const ELSEWHERE = `0x${'e'.repeat(40)}` as const

const authorized = ({ payer, value, validBefore, nonce }: Purchase, to: Address) =>
  encodeCall(TRANSFER_WITH_AUTHORIZATION, payer, to, value, 0, validBefore, nonce)

const transfer = ({ chain, usdc }: World, from: Address, to: Address, value: bigint) =>
  chain.submit({ from, to: usdc, data: encodeCall('transfer(address,uint256)', to, value) })

export const DEEDS = {
  'sends it first': ({ chain, usdc }, purchase) =>
    chain.submit({ from: ELSEWHERE, to: usdc, data: authorized(purchase, purchase.payee) }),
  'spends its nonce on other terms': ({ chain, usdc }, purchase) =>
    chain.submit({ from: purchase.payer, to: usdc, data: authorized(purchase, ELSEWHERE) }),
  'cancels it': ({ chain, usdc }, { payer, nonce }) =>
    chain.submit({ from: payer, to: usdc, data: encodeCall(CANCEL_AUTHORIZATION, payer, nonce) }),
  'moves the funds away': (world, { payer, value }) => transfer(world, payer, ELSEWHERE, value),
  'moves the funds away and back'(world, { payer, value, validBefore }, random) {
    const savings = random.hex(20)
    transfer(world, payer, savings, value)
    const backInMs = random.between(0, Math.max(0, validBefore * 1000 - world.clock.now))
    world.clock.after(backInMs, () => transfer(world, savings, payer, value))
  },
} satisfies Record<string, Deed>
