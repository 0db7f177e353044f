import { expect, test } from 'vitest'
import { newMember, newProject, newVisitor, send } from '../projects/team.ts'

test("a project's bare address leads its members to its payments, and nobody else", async () => {
  const [project, other] = [await newProject(), await newProject()]
  const member = await newMember(project, 'viewer')
  for (const path of [project.path, `${project.path}/`])
    expect((await member.get(path)).headers.get('location')).toBe(`${project.path}/payments`)
  expect((await member.get(other.path)).status).toBe(404)
  expect((await newVisitor().get(project.path)).headers.get('location')).toContain('/console/sign-in?next=')
})

test('an address that no route has is a page for a browser, and JSON for a program', async () => {
  const home = `/console/projects/${'ab'.repeat(16)}`
  for (const [path, back] of [
    [`${home}/webhooks`, home],
    [`${home}/payments/pay_1/accept`, home],
    ['/console/join', '/console'],
    ['/link', undefined],
    ['/pay/', undefined],
  ]) {
    const { status, text } = await send('GET', path, { accept: 'text/html,*/*' })
    expect([status, /<h1>(.*)<\/h1>/.exec(text)?.[1]]).toEqual([404, 'Page not found'])
    expect(/<a href="(.*?)"/.exec(text)?.[1]).toBe(back)
    expect(JSON.parse((await send('GET', path)).text).code).toBe('unknown_route')
  }
})
