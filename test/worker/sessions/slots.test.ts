import { env } from 'cloudflare:workers'
import { expect, test } from 'vitest'
import { Slot } from '../../../src/sessions/wallet/outside/slots.ts'

test('a session that has restarted frees the slot that it held before', async () => {
  const state = { id: 'ses_restarted', projectId: 'a'.repeat(32), trusted: true }
  const held = () =>
    env.DB.prepare('select count(*) as held from outside_relay_slots where session_id = ?')
      .bind(state.id)
      .first('held')
  await new Slot(env, state).update(true)
  expect(await held()).toBe(1)
  await new Slot(env, state).update(false)
  expect(await held()).toBe(0)
})
