// One life of the Worker's code, from its evaluation to a restart.

import * as nobleUtils from '@noble/hashes/utils.js'
import type { Hex, TransactionSerializable } from 'viem'
import { addressOfKey, markTransaction } from '../model/transaction.ts'
import type { Product } from './bundle.ts'
import type { Timer } from './clock.ts'
import type { Platform } from './platform.ts'
import { d1Binding } from './sqlite.ts'

/** As much of `AbortSignal` as the pool uses, on virtual time. */
interface Signal {
  readonly aborted: boolean
  /** When it times out. */
  deadline: number
}

export class Isolate {
  readonly name: string
  readonly product: Product
  readonly env: Env
  alive = true
  readonly #platform: Platform
  /** Fails the requests that it is serving. */
  readonly #serving = new Set<(error: Error) => void>()

  constructor(platform: Platform, name: string) {
    this.#platform = platform
    this.name = name
    this.product = platform.evaluate(this.#globals(), this.#modules())
    this.env = {
      ...platform.variables,
      DB: d1Binding(platform.d1, (work) => this.#outside(() => platform.query(work))),
      // Deliveries stay in the ledger, where the checks read them.
      OUTBOX: { sendBatch: () => this.#outside(() => undefined) },
      RELAYER: { getByName: (object: string) => this.#stub(object) },
    } as unknown as Env
  }

  /** Runs a request or an alarm. A restart fails it, with an error that callers may retry. */
  serve<Value>(work: () => Promise<Value>) {
    return new Promise<Value>((resolve, reject) => {
      this.#serving.add(reject)
      work()
        .then(resolve, reject)
        .finally(() => this.#serving.delete(reject))
    })
  }

  /** What it has sent still arrives, but it hears no more replies, and its storage refuses it. */
  kill() {
    if (!this.alive) return
    this.alive = false
    this.#platform.journal.note('restart', this.name)
    for (const fail of this.#serving)
      fail(Object.assign(new Error('The isolate was reset.'), { retryable: true }))
  }

  /** A point at which it may be restarted. Returns whether it goes on. */
  #step() {
    if (!this.alive) return false
    if (!this.#platform.restartsNow()) return true
    // Writes with no `await` between them commit together, so the running code is let finish.
    queueMicrotask(() => this.kill())
    return false
  }

  /** A call that leaves the isolate. It may be restarted before the call is sent, or before the reply is read. */
  #outside<Value>(effect: () => Value | Promise<Value>, deadline = Number.POSITIVE_INFINITY) {
    const { clock, random } = this.#platform
    return new Promise<Value>((resolve, reject) => {
      if (!this.#step()) return
      const timeOut = () => this.#step() && reject(new Error('The operation timed out.'))
      const timer = Number.isFinite(deadline) ? clock.after(deadline - clock.now, timeOut) : undefined
      const reply = (settle: () => void) =>
        clock.after(random.between(1, 20), () => {
          clock.cancel(timer)
          if (this.#step()) settle()
        })
      clock.after(random.between(1, 20), async () => {
        try {
          const value = await effect()
          reply(() => resolve(value))
        } catch (error) {
          reply(() => reject(error))
        }
      })
    })
  }

  #stub(object: string) {
    const call =
      (method: string) =>
      (...args: unknown[]) => {
        const sent = structuredClone(args)
        return this.#outside(() => this.#platform.relayer(object).call(method, sent))
      }
    return new Proxy({}, { get: (_, method: string) => call(method) })
  }

  async #fetch(url: string, { body, signal }: { body: string; signal: Signal }) {
    const { status, text } = await this.#outside(() => this.#platform.network(url, body), signal.deadline)
    const bytes = Buffer.from(text)
    return { status, headers: new Map([['content-length', bytes.length]]), arrayBuffer: async () => bytes }
  }

  #globals() {
    const { clock, random, journal } = this.#platform
    const log = (line: string) => {
      if (this.alive) journal.note(`log ${JSON.parse(line).event}`, `${this.name} ${line}`)
    }
    return {
      Date_now: () => clock.now,
      Math_random: random.next,
      crypto_getRandomValues(array: Uint8Array) {
        array.set(random.bytes(array.length))
        return array
      },
      setTimeout: (run: () => void, ms: number) => clock.after(ms, () => this.alive && run()),
      clearTimeout: (timer: Timer) => clock.cancel(timer),
      fetch: this.#fetch.bind(this),
      console: { log, warn: log, error: log },
      AbortController: class {
        signal = { aborted: false, deadline: Number.POSITIVE_INFINITY }
        abort() {
          this.signal.aborted = true
        }
      },
      AbortSignal: {
        timeout: (ms: number) => signalOf(clock.now + ms, []),
        any: (signals: Signal[]) => signalOf(Math.min(...signals.map(({ deadline }) => deadline)), signals),
      },
    }

    function signalOf(deadline: number, causes: Signal[]): Signal {
      return {
        deadline,
        get aborted() {
          return clock.now >= deadline || causes.some(({ aborted }) => aborted)
        },
      }
    }
  }

  #modules() {
    const { random } = this.#platform
    return {
      'cloudflare:workers': { DurableObject: class {} },
      // Packages are outside the bundle, so this one would draw ids and secrets from the real generator.
      '@noble/hashes/utils.js': { __esModule: true, ...nobleUtils, randomBytes: random.bytes },
      // The simulated objects serve an EVM chain.
      'relayers/starknet/sender.ts': {
        __esModule: true,
        StarknetSender: class {
          inUse = () => false
        },
      },
      'viem/accounts': {
        generatePrivateKey: () => random.hex(32),
        privateKeyToAccount: (key: Hex) => ({
          address: addressOfKey(key),
          sign: async () => random.hex(65),
          signTransaction: (fields: TransactionSerializable) =>
            new Promise((resolve) => this.#step() && resolve(markTransaction(fields, addressOfKey(key)))),
        }),
      },
    }
  }
}
