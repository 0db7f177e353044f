// The checks behind `GET /health`.

import { sql } from 'drizzle-orm'
import { listChains } from '../../chains/registry/registry.ts'
import { upstreamHealth } from '../../chains/rpc/upstream-health.ts'
import { database } from '../../db/database.ts'
import { type HealthCheck, UNFINISHED_CHECKS } from '../../monitoring/alerts.ts'
import { outboxLag } from '../../outbox/sweep.ts'
import { payChains } from '../../pay/settings.ts'
import { checkRelayers } from '../../pay/settlement/relayer-health.ts'
import { MINUTE } from '../../runtime/clock.ts'
import { ApiError } from '../../runtime/errors.ts'
import { describeError, log } from '../../runtime/log.ts'
import { RecentReadings } from '../../runtime/recent-readings.ts'
import { inspectRelayers, type RelayerStanding } from '../../sessions/starknet/paymaster/relayer.ts'
import { checkBlocks } from './block-health.ts'
import { configurationChecks } from './sections.ts'
import { checkAgreement, checkOverduePayments } from './settlement-health.ts'
import { checkAllowances, checkDatabaseSize } from './storage-health.ts'

/** A delivery this late has missed several sweeps, so the cron trigger or the queue's consumer is not running. */
const WORRYING_LAG = 5 * MINUTE

/** Throws if the configuration or the database is unusable. Anything else is reported. */
export async function checkHealth(env: Env): Promise<HealthCheck[]> {
  for (const check of configurationChecks) check(env)
  await checkDatabase(env)
  const checks = [
    checkUpstreams,
    checkBlocks,
    checkAgreement,
    checkEvmRelayers,
    checkOverduePayments,
    checkStarknetRelayers,
    checkOutbox,
    checkDatabaseSize,
    checkAllowances,
  ]
  const reports = await Promise.all(checks.map((check) => check(env).catch(failedCheck)))
  return [{ name: 'database', status: 'ok' }, ...reports.flat()]
}

async function checkDatabase(env: Env): Promise<void> {
  try {
    await database(env).run(sql`select 1 from projects where id = ''`)
  } catch (cause) {
    throw new ApiError(
      503,
      'unavailable',
      'The database does not answer, or its migrations are not applied.',
      { cause },
    )
  }
}

/** `/health` is public, so it reports what is known and causes no upstream traffic. */
async function checkUpstreams(env: Env): Promise<HealthCheck[]> {
  const troubled = listChains(env).flatMap((chain) => {
    const all = upstreamHealth(chain)
    const bad = all.filter(({ status }) => status !== 'ok' && status !== 'untried')
    const detail = `${chain.id}: ${bad.map(({ position, status }) => `#${position} ${status}`).join(', ')}`
    return bad.length === 0 ? [] : { detail, down: bad.length === all.length && !chain.testnet }
  })
  if (troubled.length === 0) return [{ name: 'upstreams', status: 'ok' }]
  const status = troubled.some(({ down }) => down) ? 'failing' : 'warning'
  return [{ name: 'upstreams', status, detail: troubled.map(({ detail }) => detail).join('; ') }]
}

function checkEvmRelayers(env: Env): Promise<HealthCheck[]> {
  return Promise.all(
    payChains(env).map(async (chain): Promise<HealthCheck> => {
      const { status, detail } = await checkRelayers(env, chain)
      return { name: `relayer ${chain.id}`, status, detail }
    }),
  )
}

/** Balances are cached, because anyone can call `/health` and could otherwise use up the nodes' rate limits. */
const starknetRelayers = new RecentReadings<RelayerStanding[]>(5000)

async function checkStarknetRelayers(env: Env): Promise<HealthCheck[]> {
  const relayers = await starknetRelayers.get('starknet', () => inspectRelayers(env))
  return relayers.map(({ chainId, status, problems }): HealthCheck => {
    const name = `relayer ${chainId}`
    if (status === 'ok') return { name, status }
    return { name, status: status === 'failing' ? status : 'warning', detail: problems.join(' ') }
  })
}

export async function checkOutbox(env: Env): Promise<HealthCheck[]> {
  const lag = await outboxLag(env)
  if (lag < WORRYING_LAG) return [{ name: 'outbox', status: 'ok' }]
  const detail = `A delivery is ${lag} seconds overdue. Check the cron trigger and the queue.`
  return [{ name: 'outbox', status: 'warning', detail }]
}

function failedCheck(error: unknown): HealthCheck[] {
  log.error('health_check_failed', { error: describeError(error) })
  return [{ name: UNFINISHED_CHECKS, status: 'failing', detail: 'A check could not run. See the logs.' }]
}
