import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { ServeFolder } from '../../../cli/serve/folder.ts'
import { gangway, scratchFolder } from '../../support/cli.ts'
import type { Json } from '../../support/pay.ts'
import { callRelay, createIdentity, RelaySocket, randomTopic } from '../../support/relay.ts'
import { until } from '../../support/stack.ts'
import { ADMIN_TOKEN, machine } from './server.ts'

test('a server is set up by its first start, managed while it runs, and outlives every kind of end', async () => {
  const { cwd, url, run, serve, asStack, workerdPid, health } = await machine()
  const first = await serve()
  const stack = await asStack(first.output())
  const secretKey = /sk_\w+/.exec(first.output())[0]
  expect(statSync(join(cwd, 'state', 'data', 'secrets.json')).mode & 0o777).toBe(0o600)
  expect((await stack.request('/v1/webhooks', { token: secretKey })).status).toBe(200)
  // The node is on a private address.
  const query = { chainId: 'eip155:8453', projectId: stack.projectId }
  const rpc = await stack.request('/v1', {
    query,
    body: { jsonrpc: '2.0', id: 1, method: 'eth_getCode', params: [stack.chain(8453).usdc, 'latest'] },
  })
  expect(rpc.body.result).toMatch(/^0x60/)
  for (const path of ['/cdn-cgi/local/scheduled', '/cdn-cgi/handler/scheduled', '/clock', '/freeze'])
    expect((await fetch(url + path, { method: 'POST' })).status).toBe(404)
  // Another address of this machine is not listened on.
  await expect(fetch(url.replace('127.0.0.1', '127.0.0.2'))).rejects.toThrow('fetch failed')

  const [second, keys, doctor] = await Promise.all([
    run('serve', '--port', '0'),
    run('keys', 'list', stack.projectId),
    run('doctor'),
  ])
  expect([second.code, second.stderr]).toEqual([1, expect.stringContaining('is in use by another')])
  expect(keys.stdout).toContain(secretKey.slice(-4))
  expect(doctor.stdout).toMatch(/eip155:8453 .* ok/)

  const topic = randomTopic()
  const sender = await RelaySocket.connect(stack)
  await sender.publish(topic, 'before the crash')
  process.kill(workerdPid(), 'SIGKILL')
  await sender.closed
  await until(async () => (await health()) === 200)
  expect(first.output()).toContain('workerd ended (SIGKILL)')

  // A planned restart loses none of the usage that was counted in memory.
  const requests = async (token: string) => {
    const usage = await stack.request<Json>('/admin/usage', { token, query: { projectId: stack.projectId } })
    return usage.body.data.reduce((sum, day) => sum + day.requests, 0)
  }
  const counted = await requests(ADMIN_TOKEN)
  await stack.request('/v1/webhooks', { token: secretKey })
  expect((await run('secrets', 'rotate', 'ADMIN_TOKEN')).code).toBe(0)
  const { secrets } = new ServeFolder(join(cwd, 'state')).data.readSecrets()
  expect(await requests(secrets.ADMIN_TOKEN)).toBe(counted + 1)
  expect((await stack.request('/admin/projects', { token: ADMIN_TOKEN })).status).toBe(401)

  // As after a power cut, the files of the last run are still there.
  first.child.kill('SIGKILL')
  await until(async () => (await health()) === undefined)
  const restarted = await serve()
  expect(restarted.output()).not.toContain('sk_')
  expect((await run('projects', 'list')).stdout).toContain(stack.projectId)
  const reader = await RelaySocket.connect(stack)
  await reader.subscribe(topic)
  expect(await reader.received(1)).toEqual(['before the crash'])
  reader.ws.close()

  expect((await restarted.stop()).code).toBe(0)
  expect(await health()).toBeUndefined()
  expect((await run('projects', 'list')).stderr).toContain('Start "gangway serve" first')
})

test('a start deletes the files of objects that hold nothing, and names a low limit of open files', async () => {
  const { cwd, serve, asStack } = await machine()
  const clients = join(cwd, 'state', 'data', 'objects', 'Client')
  const files = (suffix: string) =>
    readdirSync(clients).filter((name) => name.endsWith(suffix) && !name.startsWith('metadata'))
  const first = await serve([], ['prlimit', '--nofile=2000'])
  expect(first.output()).toContain('2000 open files is safe for about 300 relay sockets')
  const stack = await asStack(first.output())
  const [subscriber, topic] = [createIdentity(), randomTopic()]
  await callRelay(stack, createIdentity(), 'irn_publish', { topic, message: 'kept', ttl: 300, tag: 1108 })
  // An object closes its files after ten idle seconds.
  await until(() => files('-wal').length === 0, { timeoutMs: 60_000 })
  const [visitors] = files('.sqlite')
  // This subscription is only in a write-ahead log when the server dies, beside a file that looks empty.
  await callRelay(stack, subscriber, 'irn_subscribe', { topic })
  expect(files('.sqlite').map((name) => statSync(join(clients, name)).size)).toEqual([4096, 4096])
  first.child.kill('SIGKILL')
  await first.exited

  await serve()
  expect(files('.sqlite')).toHaveLength(1)
  expect(files('.sqlite')).not.toContain(visitors)
  expect(await (await RelaySocket.connect(stack, subscriber)).received(1)).toEqual(['kept'])
})

test('a mistake in the configuration stops the start before anything is stored', async () => {
  const cwd = scratchFolder()
  writeFileSync(join(cwd, 'gangway.config.json'), '{"server": {"logRequest": false}}')
  const { code, stderr } = await gangway(['serve', '--state', 'state', '--port', '0'], { cwd })
  expect([code, stderr]).toEqual([1, expect.stringContaining('logRequest')])
  expect(() => readFileSync(join(cwd, 'state', 'data', 'secrets.json'))).toThrow('ENOENT')
})
