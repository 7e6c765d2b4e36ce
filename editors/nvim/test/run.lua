-- The plugin as its users meet it. With `wscan` on PATH: nvim --clean --headless -n -u test/init.lua -l test/run.lua
local root = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(arg[0])))
local examples = root .. '/../../examples/'

local SMALL = { 'eliminate X.', 'X(a).', '~X(u) | B(u).' }
-- This has one witness only, so the tests hold whichever the search prefers.
local DEFINED = { 'eliminate X.', 'X(u) <-> A(u).', 'X(c).' }
local ENDLESS = 'eliminate X. E(u, v) -> X(u) | X(v). E(u, v) -> ~X(u) | ~X(v).'
-- Only a failing test waits this long.
local PATIENCE_MS = 120000

local passed, failed = 0, 0

local function test(name, body)
  local ok, reason = xpcall(body, debug.traceback)
  io.write(ok and 'ok ' or 'FAILED ', name, '\n', ok and '' or reason .. '\n')
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  vim.cmd('silent! %bwipeout!')
end

local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ('%s is not %s'):format(vim.inspect(actual), vim.inspect(expected)))
end

--- Waits until what `read` gives holds the text.
local function expect(read, text)
  local found = vim.wait(PATIENCE_MS, function()
    return (read() or ''):find(text, 1, true) ~= nil
  end, 20)
  assert(found, ('%q is not in %q'):format(text, read() or ''))
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

local function client()
  return vim.lsp.get_clients({ name = 'wscan', bufnr = 0 })[1]
end

local function edit(path)
  vim.cmd.edit(vim.fn.fnameescape(path))
  assert(vim.wait(PATIENCE_MS, client), 'no server attached')
end

local function file(lines, extension)
  local path = vim.fn.tempname() .. (extension or '.soqe')
  vim.fn.writefile(lines, path)
  return path
end

--- The lenses as they are drawn, or only those of one highlight group.
local function lenses(group)
  local chunks = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true })) do
    for _, chunk in ipairs(mark[4].virt_lines and mark[4].virt_lines[1] or {}) do
      table.insert(chunks, (not group or chunk[2] == group) and chunk[1] or '')
    end
  end
  return table.concat(chunks)
end

local function hover()
  return vim.b.lsp_floating_preview and text_of(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
end

local function diagnostics(severity)
  return function()
    return vim.inspect(vim.diagnostic.get(0, { severity = severity }))
  end
end

local function status()
  return vim.b.wscan_status
end

local function split()
  local buffer = vim.fn.bufnr('wscan://view')
  return buffer ~= -1 and vim.b[buffer].wscan_title .. '\n' .. text_of(buffer) or nil
end

local function move_to(text)
  assert(vim.fn.search('\\V' .. text, 'cw') > 0, 'not found: ' .. text)
end

--- Makes the next menu take the item with this text.
local function choose(text)
  vim.ui.select = function(items, options, take)
    take(assert(vim.iter(items):find(function(item)
      return options.format_item(item):find(text, 1, true) ~= nil
    end)))
  end
end

local function run_lens(text)
  expect(lenses, text)
  choose(text)
  vim.cmd.normal('grx')
end

local function highlight_of(text)
  move_to(text)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name')
end

test('file types', function()
  local function detect(lines, extension)
    vim.cmd.edit(file(lines, extension))
    return vim.bo.filetype
  end
  equal(detect({}, '.soqe'), 'soqe')
  equal(detect({}, '.ax'), 'tptp')
  equal(detect({ 'fof(a, axiom, p).' }, '.p'), 'tptp')
  equal(vim.bo.commentstring, '% %s')
  equal(detect({ 'program hello;', 'begin end.' }, '.p'), 'pascal')
end)

test('highlighting', function()
  vim.cmd.edit(file({ 'eliminate X. % why', "step: set(y', zero) | 'a b' = c." }))
  local groups = vim.tbl_map(highlight_of, { 'eliminate', 'why', 'step', 'set(', "y'", 'zero', 'a b' })
  equal(groups, { 'soqeKeyword', 'soqeComment', 'soqeLabel', 'soqeApplied', 'soqeVariable', 'soqeName', 'soqeString' })
  vim.cmd.edit(file({ '% wscan: eliminate p.', 'fof(one, axiom, p(Y)).' }, '.p'))
  groups = vim.tbl_map(highlight_of, { 'eliminate', 'fof', 'axiom', 'Y' })
  equal(groups, { 'soqeKeyword', 'tptpKeyword', 'tptpRole', 'tptpVariable' })
end)

test('an example has its lenses, diagnostic and hover', function()
  edit(examples .. 'first.soqe')
  expect(lenses, '✓ 2 claims proved  ·  X(u) := u ≃ a  ·  Result: ')
  assert(lenses():find('Derivation.*Other witnesses.*Result') and not lenses():find('|'), lenses())
  expect(status, '1 answered')
  expect(diagnostics('INFO'), 'u ≃ a')
  move_to('eliminate \\zsX')
  vim.cmd.normal('K')
  expect(hover, 'X(u) := u ≃ a')
end)

test('an edit changes the witness, and one of layout keeps it', function()
  edit(file(DEFINED))
  expect(lenses, 'X(u) := A(u)')
  vim.fn.setline(2, 'X(u) <-> D(u).')
  expect(lenses, 'X(u) := D(u)')
  vim.fn.setline(1, 'eliminate X. % ∃ 𝒳')
  expect(lenses, 'X(u) := D(u)')
  vim.fn.setline(2, 'X(b, b).')
  expect(status, '1 in error')
  expect(diagnostics('ERROR'), 'arity')
end)

test('the lenses fill the split', function()
  edit(file(SMALL))
  expect(lenses, 'Derivation')
  run_lens('X(u) := ')
  expect(split, 'X(u) := ')
  run_lens('Derivation')
  expect(split, '### 1. ')
  run_lens('Result: B(a)')
  expect(split, 'Answer · main')
  run_lens('Other witnesses')
  expect(split, 'X(u) := B(u)')
  expect(split, 'X(u) := u ≃ a')
  equal(#vim.api.nvim_list_wins(), 2)
  vim.cmd('wincmd w | normal q')
  equal(#vim.api.nvim_list_wins(), 1)
end)

test('the split keeps up with edits', function()
  edit(file(SMALL))
  vim.cmd('Wscan derivation')
  expect(split, 'B(a)')
  vim.fn.setline(2, 'X(d).')
  expect(split, 'B(d)')
  vim.cmd('Wscan latex')
  expect(split, '\\begin{')
  vim.cmd('Wscan tptp')
  expect(split, 'fof(')
end)

test('a half-typed line dims the lens and the split, and moves nothing', function()
  edit(file(DEFINED))
  expect(status, '1 answered')
  vim.cmd('Wscan answer')
  expect(split, 'A(c)')
  equal(vim.fn.winsaveview().topfill, 1)
  vim.fn.append(3, 'X(d) |')
  expect(function()
    return lenses('WscanOutdated')
  end, 'X(u) := A(u)')
  expect(split, 'outdated: the problem has an error')
  assert(split():find('A(c)', 1, true) and vim.fn.winsaveview().topfill == 1)
  vim.fn.setline(4, 'X(d).')
  expect(split, 'A(d)')
end)

test('a refuted claim is in the status, the lens and the split', function()
  edit(file({ 'modal []p -> p.', 'expect true.' }))
  expect(status, '1 refuted')
  run_lens('✗ 1 claim refuted')
  expect(split, 'domain = {')
end)

test('a theory reads as a change, with links to its formulas', function()
  edit(file({ 'eliminate X.', 'stays: Other(c).', 'up: A(u) -> X(u).', 'down: X(u) -> B(u).' }))
  expect(status, '1 answered')
  move_to('eliminate \\zsX')
  vim.cmd.normal('K')
  expect(hover, '1 formula unchanged')
  vim.cmd.fclose({ bang = true })
  vim.cmd('Wscan answer')
  expect(split, '1 formula unchanged')
  vim.api.nvim_set_current_win(vim.fn.bufwinid('wscan://view'))
  move_to('[down]')
  vim.cmd.normal(vim.keycode('<CR>'))
  equal(vim.fn.getline('.'), 'down: X(u) -> B(u).')
end)

test('the best answer so far is shown while the search goes on', function()
  edit(file({ ENDLESS, 'set step_limit = 1000000000. set time_limit = 600.', 'eliminate Y. Y(u) <-> A(u).' }))
  expect(lenses, 'Best so far: Y(u) := A(u)')
  expect(status, '1 working')
  vim.cmd('Wscan answer')
  expect(split, 'best so far')
end)

test('a code action opens the derivation', function()
  edit(file(SMALL))
  expect(status, '1 answered')
  choose('Show the derivation')
  vim.lsp.buf.code_action()
  expect(split, '### 1. ')
end)

test('a name and a space gives its symbol', function()
  edit(file({ '' }))
  vim.api.nvim_feedkeys(vim.keycode('i\\forall u P(u) \\land Q. % \\to <Esc>'), 'tx', false)
  expect(text_of, '∀ u P(u) ∧ Q. % \\to ')
end)

test('a rename in an included file reaches a closed includer', function()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. '/.git', 'p')
  vim.fn.mkdir(folder .. '/lib')
  vim.fn.writefile({ 'P(a).' }, folder .. '/lib/part.soqe')
  vim.fn.writefile({ 'include "lib/part.soqe". eliminate P.' }, folder .. '/main.soqe')
  edit(folder .. '/lib/part.soqe')
  vim.lsp.buf.rename('Q')
  expect(text_of, 'Q(a).')
  equal(text_of(vim.fn.bufnr(folder .. '/main.soqe')), 'include "lib/part.soqe". eliminate Q.')
end)

test('a quick fix', function()
  edit(file({ 'eliminate X.', "X('é') && X(b)." }))
  expect(diagnostics(), '&')
  move_to('&&')
  choose('Replace with')
  vim.lsp.buf.code_action()
  expect(text_of, "X('é') & X(b).")
end)

test('rename', function()
  edit(file(DEFINED))
  move_to('X(c)')
  vim.lsp.buf.rename('Chosen')
  expect(text_of, 'eliminate Chosen.\nChosen(u) <-> A(u).\nChosen(c).')
  expect(lenses, 'Chosen(u) := A(u)')
end)

test('formatting', function()
  edit(file({ 'eliminate   X .', 'X( a )|X(b).' }))
  vim.lsp.buf.format({ timeout_ms = PATIENCE_MS })
  equal(text_of(), 'eliminate X.\nX(a) | X(b).')
end)

test('a search that cannot end warns, and can go on longer', function()
  edit(file({ ENDLESS, 'set step_limit = 200.' }))
  expect(diagnostics('WARN'), 'step limit')
  expect(lenses, 'Search longer')
  run_lens('step limit of 200')
  expect(split, 'step limit')
  run_lens('Search longer')
  expect(lenses, 'step limit of 800')
end)

test('a long search can be stopped and started', function()
  edit(file({ ENDLESS, 'set step_limit = 1000000000.', 'set time_limit = 600.' }))
  run_lens('Stop')
  expect(status, '1 waiting')
  run_lens('Eliminate')
  expect(status, '1 working')
  vim.cmd('Wscan stop')
  expect(status, '1 waiting')
end)

test('a TPTP file and an unnamed buffer are answered', function()
  edit(examples .. 'family.p')
  expect(lenses, 'parent(u, v) := ')
  vim.cmd.enew()
  vim.fn.setline(1, SMALL)
  vim.bo.filetype = 'soqe'
  expect(lenses, 'Result: B(a)')
end)

test('a setting takes effect at once, and a restart drops it', function()
  edit(file(SMALL))
  expect(lenses, 'Result: B(a)')
  client().settings = { wscan = { run = 'onRequest' } }
  client():notify('workspace/didChangeConfiguration', { settings = client().settings })
  vim.fn.setline(2, 'X(later).')
  expect(status, '1 waiting')
  vim.cmd('Wscan restart')
  expect(lenses, 'Result: B(later)')
end)

test('help', function()
  vim.cmd.help(':Wscan')
  equal(vim.fn.expand('%:t'), 'wscan.txt')
end)

test('the health check, with the program and without', function()
  vim.cmd('silent checkhealth wscan')
  expect(text_of, 'OK wscan ')
  assert(not text_of():find('ERROR'))
  vim.lsp.config('wscan', { cmd = { 'absent-program', 'lsp' } })
  vim.cmd('silent checkhealth wscan')
  expect(text_of, 'ERROR Cannot find the program `absent-program`')
  local message
  vim.notify = function(text)
    message = text
  end
  vim.cmd.edit(file(SMALL))
  expect(function()
    return message
  end, 'cargo install')
end)

io.write(('%d passed, %d failed\n'):format(passed, failed))
vim.cmd(failed == 0 and 'qall!' or 'cquit')
