// A worker thread that runs each seed that it is sent.

import { parentPort, workerData } from 'node:worker_threads'
import { loadBundle } from './platform/bundle.ts'
import { watchForLeaks } from './platform/leaks.ts'
import { runSeed } from './run.ts'

const evaluate = await loadBundle(workerData)
const assertNoLeak = watchForLeaks()

parentPort?.on('message', async (seed: string) => {
  const result = await runSeed(evaluate, seed)
  assertNoLeak()
  parentPort?.postMessage(result)
})
