// Console routes for projects and their settings.
import * as z from 'zod'
import { projectPath } from '../../pages/console/format.ts'
import { newProjectScreen, projectsScreen, settingsScreen } from '../../pages/console/projects.tsx'
import { listProjectsOf } from '../../projects/members/members.ts'
import { createProject, listProjects, updateProject } from '../../projects/projects.ts'
import { createSecretKey } from '../../projects/secret-keys.ts'
import { flag } from '../../runtime/input.ts'
import { pageQuery, toPage } from '../paging.ts'
import { redirect } from './browser.ts'
import { ConsoleApi, PAGE_SIZE } from './console-api.ts'
import { newKeyMessage } from './keys.ts'
import { changesOf, SettingsForm } from './settings-form.ts'

export const projectsApi = new ConsoleApi()

projectsApi.page(
  {
    path: '/console',
    operationId: 'consoleStart',
    summary: "Show the projects, or the only one's payments",
    scope: 'signedIn',
  },
  async ({ db, member }) => {
    const [first, second] = await (member ? listProjectsOf(db, member.id) : listProjects(db, 2))
    return redirect(first && (member || !second) ? projectPath(first, 'payments') : '/console/projects')
  },
)

projectsApi.page(
  {
    path: '/console/projects',
    operationId: 'consoleShowProjects',
    summary: 'Show the projects',
    scope: 'operator',
    query: z.object({ cursor: pageQuery.cursor }),
  },
  async ({ db, query }) =>
    projectsScreen(toPage(await listProjects(db, PAGE_SIZE + 1, query.cursor), PAGE_SIZE, ({ id }) => id)),
)

projectsApi.page(
  {
    path: '/console/projects/{projectId}',
    operationId: 'consoleStartProject',
    summary: "Go to a project's payments",
    scope: 'read',
  },
  async ({ project }) => redirect(projectPath(project, 'payments')),
)

projectsApi.page(
  {
    path: '/console/new-project',
    operationId: 'consoleShowNewProject',
    summary: 'Show the form for a project',
    scope: 'operator',
  },
  newProjectScreen,
)

projectsApi.action(
  {
    path: '/console/new-project',
    operationId: 'consoleCreateProject',
    summary: 'Create a project and its first key',
    scope: 'operator',
    form: SettingsForm.pick({ name: true, origins: true }),
    example: { name: 'Shop', origins: 'https://shop.example.com' },
    redraw: newProjectScreen,
  },
  async ({ db, actor, form }) => {
    const project = await createProject(db, form)
    const key = await createSecretKey(db, project.id, { label: 'First key' }, actor)
    return { ...newKeyMessage(key), to: projectPath(project, 'keys') }
  },
)

projectsApi.page(
  {
    path: '/console/projects/{projectId}/settings',
    operationId: 'consoleShowSettings',
    summary: "Show a project's origins and limits",
    scope: 'settings',
  },
  ({ project, member }) => settingsScreen(project, !member),
)

projectsApi.action(
  {
    path: '/console/projects/{projectId}/settings',
    operationId: 'consoleSaveSettings',
    summary: "Change a project's name, origins and rate limit",
    scope: 'settings',
    form: SettingsForm,
    example: {
      name: 'Shop',
      origins: 'https://shop.example.com',
      signInDomains: '',
      otherMethods: '',
      rateLimit: 6000,
    },
    redraw: ({ project, member }) => settingsScreen(project, !member),
  },
  async ({ db, project, member, actor, form }) => {
    const { changes, isMerged } = changesOf(project, form)
    // The limit protects the other projects, so it is the operator's to set.
    await updateProject(db, project.id, { ...changes, ...(member && { rateLimit: undefined }) }, actor)
    const kept = isMerged
      ? ' What was saved elsewhere since you opened the page is kept: check it below.'
      : ''
    return { text: `Saved. The change reaches every location within 30 seconds.${kept}` }
  },
)

projectsApi.action(
  {
    path: '/console/projects/{projectId}/active',
    operationId: 'consoleSwitchProject',
    summary: 'Switch a project on or off',
    scope: 'operator',
    form: z.object({ active: flag() }),
    example: { active: false },
  },
  async ({ db, project, actor, form }) => {
    await updateProject(db, project.id, form, actor)
    return { text: `The project is switched ${form.active ? 'on' : 'off'}.` }
  },
)
