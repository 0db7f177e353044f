import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { expect, test } from 'vitest'
import { apiRequest } from '../../../devnet/api-request.ts'
import { callRelay, createIdentity, RelaySocket, randomTopic } from '../../support/relay.ts'
import { until } from '../../support/stack.ts'
import { machine, ADMIN_TOKEN as token } from './server.ts'

const DISK_BYTES = 16 * 2 ** 20

test('a full disk gives 503, and all that was acknowledged is there once it has room', async () => {
  const { cwd, url, serve } = await machine()
  mkdirSync(join(cwd, 'state'))
  // A mount namespace needs no privileges, and its tmpfs is gone when the server ends.
  const mount = `mount -t tmpfs -o size=${DISK_BYTES} tmpfs state && exec "$@"`
  const server = await serve([], ['unshare', '--map-root-user', '--mount', 'sh', '-c', mount, 'sh'])
  const filler = `/proc/${server.child.pid}/cwd/state/filler`
  const request = apiRequest(url)
  const relay = {
    url,
    relayUrl: url.replace('http', 'ws'),
    projectId: /Project id\s+(\w+)/.exec(server.output())[1],
  }
  const [identity, topic] = [createIdentity(), randomTopic()]
  const stored = { projects: [], messages: [] }
  const refusals = []

  /** Writes to D1 and to an object. Undefined where the connection broke, as it does when workerd is stopped. */
  async function write(name: string) {
    const [project, publish] = await Promise.all([
      request('/admin/projects', { token, body: { name } }).catch(() => undefined),
      callRelay(relay, identity, 'irn_publish', { topic, message: name, ttl: 300, tag: 1108 }).catch(
        () => undefined,
      ),
    ])
    if (project?.status === 201) stored.projects.push(name)
    else if (project) refusals.push(project.status)
    if (publish?.result) stored.messages.push(name)
    return project
  }

  await write('before')
  expect(() => writeFileSync(filler, Buffer.alloc(DISK_BYTES))).toThrow('ENOSPC')
  let attempt = 0
  await until(async () => (await write(`during ${attempt++}`))?.body.message?.includes('disk is full'))
  expect(new Set(refusals)).toEqual(new Set([503]))
  expect(server.output()).not.toContain('"status":500')

  rmSync(filler)
  await until(async () => (await write(`after ${attempt++}`))?.status === 201)
  const { data } = (await request('/admin/projects', { token, query: { limit: 100 } })).body
  expect(data.map(({ name }) => name)).toEqual(expect.arrayContaining(['before', ...stored.projects]))
  const reader = await RelaySocket.connect(relay)
  await reader.subscribe(topic)
  await until(() => ['before', ...stored.messages].every((message) => reader.messages.includes(message)))

  // A disk that is full of empty objects, as visiting clients leave them, is cleared with no help.
  const empty = join(cwd, 'empty.sqlite')
  const database = new DatabaseSync(empty)
  database.exec('pragma journal_mode = wal')
  database.close()
  const clients = join(dirname(filler), 'data', 'objects', 'Client')
  // The supervisor is held still, so that it cannot clear them before the disk is full.
  server.child.kill('SIGSTOP')
  try {
    expect(() => {
      for (;;) copyFileSync(empty, join(clients, `${randomTopic()}.sqlite`))
    }).toThrow('ENOSPC')
  } finally {
    server.child.kill('SIGCONT')
  }
  await until(() => server.output().includes('empty_objects_removed'))
  await until(async () => (await write(`cleared ${attempt++}`))?.status === 201)
})
