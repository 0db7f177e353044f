/** The styles of the logo and the icons. The sign-in page uses them too. */
export const BRAND_STYLES = `
.icon { flex: none; width: 1rem; height: 1rem; fill: none; stroke: currentColor; stroke-width: 1.4; stroke-linecap: round; stroke-linejoin: round }
.brand { display: flex; align-items: center; gap: .625rem; color: var(--text); font-size: 1rem; font-weight: 700; text-decoration: none; white-space: nowrap }
.brand .icon { width: 1.75em; height: 1.75em; padding: .3em; border-radius: .45em; background: var(--accent); color: var(--on-accent) }
`

const FRAME = `
:root { --control: 2.125rem; --edge: 1.25rem }
body { display: grid; grid-template-columns: 15rem minmax(0, 1fr); min-height: 100vh; font-size: .875rem }
main.wide { width: 100%; max-width: 76rem; padding: 1.75rem 2rem 3rem }
h1 { font-size: 1.5rem; letter-spacing: -.015em }
h2 { font-size: .9375rem }
code, pre { font: .8125rem/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace }
[tabindex="-1"]:focus { outline: none }
.unseen, .skip:not(:focus) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap }
.skip:focus { position: absolute; z-index: 3; margin: .5rem; padding: .625rem 1rem; border-radius: .5rem; background: var(--surface) }
.clip { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.wrap { flex-wrap: wrap; row-gap: .25rem }

.side { position: sticky; top: 0; z-index: 2; display: flex; flex-direction: column; height: 100vh; border-right: 1px solid var(--line); background: var(--surface) }
.bar { display: flex; align-items: center; gap: .75rem; padding: 1.25rem 1.25rem .75rem }
.where { flex: 1; overflow: hidden; color: var(--muted); text-overflow: ellipsis; white-space: nowrap }
#menu { flex-direction: column; gap: 2px; width: auto; height: auto; margin: 0; padding: .5rem .75rem .75rem; border: 0; background: var(--surface); color: inherit }
#menu a, #menu button, .switcher summary {
  display: flex; flex: none; align-items: center; justify-content: start; gap: .625rem; width: 100%; min-height: var(--control); padding: 0 .625rem;
  border-radius: .5rem; background: none; color: var(--text); font-weight: 500; text-decoration: none; cursor: pointer;
}
#menu .icon { color: var(--muted) }
#menu a:hover, #menu button:hover { background: var(--inset); filter: none }
#menu a[aria-current] { background: color-mix(in srgb, var(--accent) 11%, transparent); color: var(--accent); font-weight: 600 }
#menu a[aria-current] .icon { color: inherit }
.group { padding: 1.125rem .625rem .25rem; color: var(--muted); font-size: .75rem; font-weight: 600 }
.foot { margin-top: auto; padding-top: 1rem }
.switcher { position: relative; margin-bottom: .625rem }
.switcher summary { justify-content: space-between; min-height: 2.5rem; border: 1px solid var(--line); font-weight: 600; list-style: none }
.switcher summary::-webkit-details-marker { display: none }
.switcher > div { position: absolute; inset: calc(100% + .25rem) 0 auto; z-index: 1; padding: .25rem; border: 1px solid var(--line); border-radius: .625rem; background: var(--surface); box-shadow: 0 .5rem 1.5rem #0003 }
.switcher hr { margin: .25rem 0; border: 0; border-top: 1px solid var(--line) }

.heading, .top { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: .75rem 1.5rem }
.heading { min-height: var(--control); scroll-margin-top: 5rem }
.parent { display: inline-block; margin-bottom: .125rem; font-weight: 500; text-decoration: none }
.parent::before { content: "← " / "" }
.actions { display: flex; flex-wrap: wrap; gap: .5rem }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 18rem; gap: 1rem; align-items: start }
.notice { font-size: inherit }
main > .notice:not(.good, .warn, .bad) { background: var(--surface); border: 1px solid var(--line) }
.notice a { color: inherit }
.secret { display: flex; align-items: center; justify-content: space-between; gap: .5rem; margin-top: .5rem; padding: .5rem .75rem; border-radius: .5rem; background: var(--surface); color: var(--text) }
`

const CONTROLS = `
button, .button { display: inline-flex; gap: .4375rem; min-height: var(--control); padding: 0 .75rem; border-radius: .5rem; white-space: nowrap }
button.destroy { background: var(--bad) }
form[aria-busy] [type="submit"], tbody[aria-busy] { opacity: .55 }
input, select, textarea { min-height: var(--control); padding: .25rem .625rem; border-color: color-mix(in srgb, var(--muted) 70%, var(--surface)); border-radius: .5rem; font-size: inherit }
:is(input, select, textarea):focus-visible { outline-offset: -1px }
[aria-invalid="true"] { outline-color: var(--bad) }
textarea { padding-block: .4375rem; resize: vertical }
::placeholder { color: var(--muted); opacity: .85 }
.field { display: grid; gap: .375rem }
.field p { font-size: .8125rem }
fieldset.field { min-width: 0; margin: 0; padding: 0; border: 0; gap: .625rem }
legend { margin-bottom: .5rem; padding: 0; font-weight: 600 }
.field label.row { font-size: inherit }
.field label.row small { display: block; color: var(--muted); font-size: .8125rem }
form:has([name="access"]:checked:not([value="chosen"])) .scopes { display: none }
fieldset.across { grid-template-columns: repeat(auto-fill, minmax(14rem, 1fr)) }
.across .wrong { grid-column: 1 / -1 }
.pair { display: grid; grid-template-columns: minmax(0, 1fr) 6.5rem; gap: .75rem; align-items: start }
form:has([name="pricing"][value="open"]:checked) .if-fixed:not(:has(.wrong)), form:has([name="pricing"][value="fixed"]:checked) .if-open,
form:has([name="destination"]:checked:not([value="address"])) .if-address { display: none }
.more summary { width: fit-content; padding: .25rem 0; color: var(--accent); font-weight: 600; cursor: pointer }
.more > div { margin-top: .75rem }
.wrong { color: var(--bad); font-weight: 500 }
.panel > form, dialog form { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1.125rem; max-width: 38rem; padding: var(--edge) }
.panel > .top + form { padding-top: 0 }
.panel > form > button { justify-self: start }
dialog {
  width: min(28rem, 100vw - 2rem); max-width: none; padding: 0; border: 1px solid var(--line); border-radius: .75rem; background: var(--surface); color: var(--text);
  font-weight: 400; text-align: left; white-space: normal; overflow-wrap: anywhere; cursor: auto; box-shadow: 0 1rem 3rem #0005;
}
dialog::backdrop { background: #0d111799 }
dialog h2 { font-size: 1.0625rem }
dialog .actions { justify-content: end }
[data-copy] { position: relative }
button.copy { flex: none; width: 1.5rem; min-height: 1.5rem; padding: 0; border-radius: .375rem; background: none; color: var(--muted) }
button.copy:hover { background: var(--inset); color: var(--text); filter: none }
[data-said]::after { content: attr(data-said); position: absolute; right: 0; bottom: calc(100% + .25rem); padding: .125rem .5rem; border-radius: .375rem; background: var(--text); color: var(--surface); font-size: .75rem }

.tabs { display: flex; gap: 1.5rem; border-bottom: 1px solid var(--line) }
.tabs a { margin-bottom: -1px; padding: .5rem 0 .625rem; border-bottom: 2px solid transparent; color: var(--muted); font-weight: 600; text-decoration: none }
.tabs a[aria-current] { border-color: var(--accent); color: var(--accent) }
.choices { display: flex; flex-wrap: wrap; gap: .25rem }
.choices a { display: flex; align-items: center; min-height: calc(var(--control) - .25rem); padding: 0 .625rem; border-radius: .5rem; color: var(--muted); font-weight: 500; text-decoration: none; white-space: nowrap }
.choices a:hover, .tabs a:not([aria-current]):hover { color: var(--text) }
.choices a[aria-current] { background: color-mix(in srgb, var(--accent) 11%, transparent); color: var(--accent); font-weight: 600 }
.filters { display: grid; grid-template-columns: minmax(0, 1fr); gap: .625rem; padding: .75rem var(--edge) }
.search { display: flex; flex-wrap: wrap; gap: .5rem .75rem }
.search > input { flex: 1 1 12rem; width: auto; min-width: 0 }
.search label { display: flex; align-items: center; gap: .5rem; color: var(--muted); font-weight: 500; white-space: nowrap }
.search label input { min-width: 0; color: var(--text); font-size: .875rem }
.pager { display: flex; justify-content: end; gap: .5rem; padding: .75rem var(--edge); border-top: 1px solid var(--line) }
`

const CONTENT = `
.panel { border: 1px solid var(--line); border-radius: .75rem; background: var(--surface) }
.top { padding: 1rem var(--edge) }
.top > div:first-child { flex: 1 1 14rem }
.panel > :is(table, .details, .empty, .timeline):not(:first-child) { border-top: 1px solid var(--line) }
.panel > .code { margin: 0 var(--edge) var(--edge) }
.badge { padding: .0625rem .5rem; border-radius: .375rem; font-size: .75rem }
.badge.plain { box-shadow: inset 0 0 0 1px var(--line) }
.id { display: inline-flex; align-items: center; gap: .25rem }
.id a { text-decoration: none }
.chips { display: flex; flex-wrap: wrap; gap: .25rem }
.chips > code { padding: 0 .375rem; border-radius: .375rem; background: var(--inset) }
.code { display: flex; align-items: start; gap: .5rem; padding: .75rem; border-radius: .5rem; background: var(--inset); color: var(--text); text-align: left }
.code pre { flex: 1; margin: 0; overflow-x: auto }
.empty { display: grid; grid-template-columns: minmax(0, 52rem); justify-content: center; justify-items: center; gap: .625rem; padding: 2.5rem var(--edge); text-align: center }
.empty > .icon { width: 2.75rem; height: 2.75rem; padding: .6875rem; border-radius: .75rem; background: var(--inset); color: var(--muted) }
.empty > p { max-width: 36rem; color: var(--muted); text-wrap: balance }
.empty > :is(details, ol) { width: 100%; margin: .5rem 0 0 }
.empty summary { margin-inline: auto }
.empty details > div { grid-template-columns: minmax(0, 1fr) }
.empty ol { padding-left: 1.25rem; text-align: left }
.empty li .code { margin: .375rem 0 1rem }
.details { padding: .625rem var(--edge) }
.details > div { display: grid; grid-template-columns: 8.5rem minmax(0, 1fr); gap: 0 1rem; align-items: baseline; padding: .375rem 0 }
dt { color: var(--muted) }
.timeline { margin: 0; padding: 1rem var(--edge) 0; list-style: none }
.timeline li { position: relative; padding: 0 0 1rem 1.5rem; font-weight: 500 }
.timeline li::before { content: ""; position: absolute; top: .35rem; left: 0; width: .625rem; height: .625rem; border: 2px solid var(--accent); border-radius: 50%; background: var(--accent) }
.timeline li:not(:last-child)::after { content: ""; position: absolute; inset: 1.25rem auto 0 .25rem; border-left: 2px solid var(--line) }
.timeline .next, .timeline time { display: block; color: var(--muted); font-weight: 400 }
.timeline .next::before { border-color: var(--muted); background: none }
.steps { display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; margin: 0; padding: 0; list-style: none; counter-reset: step; color: var(--muted) }
.empty > ol.steps { display: grid; width: auto; margin: .5rem 0; padding: 0 }
.steps li { display: flex; align-items: center; gap: .5rem; counter-increment: step }
.steps li::before { content: counter(step); flex: none; width: 1.5rem; border-radius: 50%; box-shadow: inset 0 0 0 1px var(--muted); font-size: .75rem; font-weight: 600; line-height: 1.5rem; text-align: center }
.steps .done::before { content: "✓" / ""; background: var(--good-tint); box-shadow: none; color: var(--good) }
.steps [aria-current] { color: var(--text); font-weight: 600 }
.steps [aria-current]::before { background: var(--accent); box-shadow: none; color: var(--on-accent) }
.address { display: flex; flex-wrap: wrap; gap: .125rem .625rem; margin: 0 var(--edge) 1rem; padding: .75rem 1rem; border-radius: .5rem; background: var(--inset) }
.address code { font-size: 1.125rem; font-weight: 600 }
.sharing { display: flex; flex-wrap: wrap; align-items: center; gap: 1rem 2rem; padding: var(--edge) }
.sharing > div { flex: 1 1 18rem; min-width: 0; overflow-wrap: anywhere }
.sharing .qr { width: 11rem }
.badges { display: inline-flex; flex-wrap: wrap; gap: .25rem }
.share { display: flex; align-items: center; gap: .625rem; white-space: nowrap }
progress { width: 6rem; height: .375rem; overflow: hidden; appearance: none; border: 0; border-radius: 1rem; background: var(--line); color: var(--accent) }
progress.high { color: var(--warn) }
progress::-webkit-progress-bar { background: none }
progress::-webkit-progress-value { background: currentColor }
progress::-moz-progress-bar { background: currentColor }
.reason { display: grid; gap: .125rem; font-weight: 400 }
.reason > code { color: var(--bad); font-weight: 600 }
.reason summary { width: fit-content; color: var(--accent); cursor: pointer }
tr:has(.reason) td { vertical-align: top }
.reason ul { padding: 0 }
.reason li { display: grid; grid-template-columns: 5rem minmax(0, 1fr); align-items: baseline; justify-items: start; margin-top: .375rem; color: var(--muted) }
.reason li code { color: var(--text) }

.figures { display: flex; flex-wrap: wrap; gap: .75rem 2.5rem }
.figures dd { font-size: 1.375rem; font-weight: 600; letter-spacing: -.015em }
.figures small { color: var(--muted); font-size: .75rem; font-weight: 500; letter-spacing: 0 }
.panel > .choices { padding: 0 var(--edge) .75rem }
.chart { position: relative; padding: 1.5rem 1.75rem 2.25rem 3.5rem }
.chart svg { display: block; width: 100%; height: 9rem; overflow: visible; outline-offset: 4px }
.chart text { fill: var(--muted); font-size: .75rem; text-anchor: middle }
.grid text { text-anchor: end }
.grid line { stroke: var(--line); stroke-dasharray: 2 3; shape-rendering: crispEdges }
.grid:first-child line { stroke-dasharray: none }
.lane { fill: transparent }
.amount { fill: var(--accent) }
.read .lane { fill: color-mix(in srgb, var(--accent) 14%, transparent) }
.reading { position: absolute; inset: -.375rem var(--edge) auto; font-size: .8125rem; font-weight: 500; text-align: right; white-space: nowrap }

table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th { color: var(--muted); font-size: .75rem; font-weight: 600; text-align: left }
th, td { padding: .5625rem .625rem; white-space: nowrap }
td { border-top: 1px solid var(--line) }
:is(th, td):first-child { padding-left: var(--edge) }
:is(th, td):last-child { padding-right: var(--edge) }
td:first-child { font-weight: 600 }
td:first-child :is(.muted, code) { font-weight: 400 }
td .clip { max-width: min(16rem, 11vw) }
td[data-kind="text"] { white-space: normal }
[data-kind="number"], [data-kind="actions"] { text-align: right }
td[data-kind="actions"] { padding-block: .25rem }
td[data-kind="actions"] > .actions { flex-wrap: nowrap; justify-content: end }
td[data-kind="actions"] :is(button, .button):not(dialog *) { min-height: calc(var(--control) - .375rem); padding: 0 .625rem; font-size: .8125rem }
.even { table-layout: fixed }
.even th:first-child { width: 32% }
.entry { display: block; color: inherit; text-decoration: none }
tr:has(.entry):hover { background: color-mix(in srgb, var(--inset) 60%, transparent); cursor: pointer }
`

const SIZES = `
@media (width > 56rem) {
  #menu { position: static; display: flex; flex: 1 }
  .bar button, .where { display: none }
}
@media (width <= 87rem) {
  [data-kind="roomy"] { display: none }
}
@media (width <= 75rem) {
  [data-kind="minor"] { display: none }
  .columns { grid-template-columns: minmax(0, 1fr) }
  main.wide { padding-inline: 1rem }
}
@media (width <= 56rem) {
  :root { --control: 2.75rem; --edge: 1rem }
  body { display: block }
  main.wide { padding-top: 1.25rem }
  .side { height: 3.75rem; border-right: 0; border-bottom: 1px solid var(--line) }
  .bar { padding: .5rem 1rem }
  #menu:popover-open { inset: 3.75rem 0 0; display: flex; padding-top: .75rem }
  /* iOS zooms in on a field with smaller text. */
  input, select, textarea { font-size: 1rem }
  button.copy { width: 2rem; min-height: 2rem }
}
/* Each row becomes a card, with its first cell and its status as the head. */
@media (width <= 48rem), (56rem < width <= 62rem) {
  table, tbody { display: block }
  thead { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }
  tbody tr { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: .25rem .75rem; align-items: center; padding: .75rem var(--edge); border-top: 1px solid var(--line) }
  tbody:first-of-type tr:first-child { border-top: 0 }
  tbody tr td:nth-child(n) { padding: 0; border: 0; white-space: normal }
  td:not([data-kind="status"], :first-child), td:first-child:not(:has(+ [data-kind="status"])) { grid-column: 1 / -1 }
  td:not(:first-child, [data-kind="status"], [data-kind="actions"], [data-kind="minor"], [data-kind="roomy"]) { display: flex; align-items: baseline; justify-content: space-between; gap: 1rem; text-align: right }
  td:not(:first-child, [data-kind="status"], [data-kind="actions"])::before { content: attr(data-title); flex: none; color: var(--muted) }
  td:empty { display: none }
  td .clip { max-width: none }
  td .chips { justify-content: end }
  td .badges { display: grid; justify-items: end }
  td[data-kind="actions"] { margin-top: .25rem; text-align: left }
  td[data-kind="actions"] > .actions { flex-wrap: wrap; justify-content: start }
}
@media (width <= 36rem) {
  .details > div { grid-template-columns: minmax(0, 1fr) }
  .figures { display: grid; grid-template-columns: 3fr 2fr; gap: .75rem; width: 100% }
  .figures dd { font-size: 1.125rem }
  .chart { padding-left: 3rem }
  .choices { flex: 1; flex-wrap: nowrap; gap: 0 }
  .top .choices a { flex: 1; justify-content: center; padding: 0 .25rem }
  .filters .choices { margin: -.25rem calc(-1 * var(--edge)); padding: .25rem var(--edge); overflow-x: auto }
  .spare { display: none }
  main > .steps li:not([aria-current]) { gap: 0; font-size: 0 }
  main > .steps { gap: .5rem }
  .reading { font-size: .75rem }
  .search label { display: grid; flex: 1 1 40%; grid-template-columns: minmax(0, 1fr); gap: .125rem }
  .search:has(label) > :is(input, button) { flex-basis: 100% }
}
`

/** Added to the shared style sheet, whose colours it uses. */
export const CONSOLE_STYLES = BRAND_STYLES + FRAME + CONTROLS + CONTENT + SIZES
