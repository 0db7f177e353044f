import { beforeAll, expect, test } from 'vitest'
import { paymentsOf, runSeeds } from '../../simulation/campaign.ts'
import { INVARIANTS } from '../../simulation/journal.ts'
import { bundleProduct } from '../../simulation/platform/bundle.ts'
import type { SeedResult } from '../../simulation/run.ts'

/** Seeds with small crowds. The first has deposits and subscriptions, and runs again in a thread that the others have used. */
const SEEDS = ['26', '7', '11']

let results: SeedResult[]
beforeAll(async () => {
  results = await runSeeds(await bundleProduct(), [...SEEDS, '26'])
})

test('every invariant holds, through restarts and troubles', () => {
  expect(results.flatMap(({ violations }) => violations)).toEqual([])
  expect(Math.min(...results.map(paymentsOf))).toBeGreaterThan(20)
  const kinds = results.flatMap(({ counts }) => Object.keys(counts))
  const checks = Object.keys(INVARIANTS).map((invariant) => `checked ${invariant}`)
  expect(kinds).toEqual(
    expect.arrayContaining([
      ...checks,
      'restart',
      'orphaned',
      'payment failed',
      'deposit succeeded',
      'charge succeeded',
    ]),
  )
})

test('a seed replays exactly, and no two seeds are alike', () => {
  // Only these make the Worker draw ids and secrets of its own.
  expect(Object.keys(results[0]?.counts ?? {})).toEqual(
    expect.arrayContaining(['deposit succeeded', 'charge succeeded']),
  )
  expect(results.at(-1)).toEqual(results[0])
  expect(new Set(results.map(({ digest }) => digest)).size).toBe(SEEDS.length)
})
