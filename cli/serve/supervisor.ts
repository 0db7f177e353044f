// Keeps one workerd running on a state folder.
import { setTimeout as sleep } from 'node:timers/promises'
import { describeError, log } from '../../src/runtime/log.ts'
import { DISK_CHECK_MS, isDiskFull, waitForRoom } from './disk.ts'
import type { Workerd } from './workerd.ts'

const FIRST_RETRY_MS = 100
const LONGEST_RETRY_MS = 10_000
/** A workerd that ran this long was healthy, so its successor starts without the delay of a crash loop. */
const STEADY_MS = 30_000

export interface Supervised {
  folder: string
  address: { host: string; port: number }
  stopping: AbortSignal
  launch(): Promise<Workerd>
  /** Runs before a planned stop, while workerd still answers. The stop goes ahead even if this fails. */
  beforeStop?(): Promise<void>
  /** Runs when the disk is full, while workerd is stopped. */
  makeRoom?(): void
}

export class Supervisor {
  readonly #job: Supervised
  #workerd: Workerd | undefined
  /** Each restart that was asked for and that no launch has yet begun to meet. */
  #restarts: (() => void)[] = []
  #freezes = 0

  constructor(job: Supervised) {
    this.#job = job
  }

  /** Runs until `stopping` fires. A failure of the first launch or of `onReady` is thrown. Later ones are retried. */
  async run(onReady: () => Promise<void>): Promise<void> {
    const { stopping } = this.#job
    try {
      await this.#launch()
      await onReady()
      let retryMs = FIRST_RETRY_MS
      while (!stopping.aborted) {
        const startedAt = performance.now()
        try {
          if (this.#workerd === undefined) await this.#launch()
          await this.#watch()
        } catch (error) {
          if (performance.now() - startedAt > STEADY_MS) retryMs = FIRST_RETRY_MS
          log.error('workerd_down', { error: describeError(error), retryMs })
          await sleep(retryMs, undefined, { signal: stopping }).catch(() => undefined)
          retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS)
        }
      }
    } finally {
      await this.#workerd?.stop()
    }
  }

  /** Resolves once a workerd runs that was launched after this call, and so has read the secrets anew. */
  restart(): Promise<void> {
    return new Promise((resolve) => this.#restarts.push(resolve))
  }

  /** Holds every file of the Worker still, until the returned function is called. Requests wait meanwhile. */
  freeze(): () => void {
    this.#freezes++
    this.#workerd?.process.kill('SIGSTOP')
    return () => {
      if (--this.#freezes === 0) this.#workerd?.process.kill('SIGCONT')
    }
  }

  async #launch(): Promise<void> {
    const { folder, address, stopping, launch } = this.#job
    if (isDiskFull(folder)) this.#job.makeRoom?.()
    await waitForRoom(folder, address, stopping)
    if (stopping.aborted) return
    const met = this.#restarts.length
    this.#workerd = await launch()
    if (this.#freezes > 0) this.#workerd.process.kill('SIGSTOP')
    for (const resolve of this.#restarts.splice(0, met)) resolve()
  }

  async #stopGently(workerd: Workerd): Promise<void> {
    await this.#job.beforeStop?.().catch(() => undefined)
    await workerd.stop()
  }

  /** Returns once workerd has been stopped for a reason, and throws if it ends by itself. */
  async #watch(): Promise<void> {
    const { folder, stopping } = this.#job
    const workerd = this.#workerd
    if (workerd === undefined) return
    let isMeant = false
    const timer = setInterval(() => {
      const isFull = isDiskFull(folder)
      isMeant = isFull || stopping.aborted || this.#restarts.length > 0
      if (!isMeant) return
      clearInterval(timer)
      if (isFull) workerd.stop(0)
      else this.#stopGently(workerd)
    }, DISK_CHECK_MS)
    const how = await workerd.ended
    clearInterval(timer)
    this.#workerd = undefined
    if (!isMeant && !stopping.aborted) throw new Error(`workerd ended (${how}).`)
  }
}
