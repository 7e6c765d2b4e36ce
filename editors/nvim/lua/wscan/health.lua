--- `:checkhealth wscan`
local server = require('wscan.server')

local M = {}

---@param program string
local function check_program(program)
  if vim.fn.executable(program) == 0 then
    return vim.health.error(('Cannot find the program `%s`'):format(program), server.install_advice)
  end
  local path = vim.fn.exepath(program)
  local run = vim.system({ path, '--version' }, { text = true }):wait(10000)
  if run.code == 0 and vim.startswith(run.stdout, 'wscan') then
    vim.health.ok(('%s, at %s'):format(vim.trim(run.stdout), path))
  else
    vim.health.error(('`%s --version` did not answer as wscan does'):format(path), server.install_advice)
  end
end

local function check_prover()
  local prover = vim.tbl_get(vim.lsp.config.wscan, 'settings', 'wscan', 'prover', 'path') or ''
  if prover == '' then
    vim.health.info('No external prover is set. The built-in one is used.')
  elseif vim.fn.executable(vim.fs.normalize(prover)) == 1 then
    vim.health.ok('External prover: ' .. vim.fn.exepath(vim.fs.normalize(prover)))
  else
    vim.health.warn(('Cannot find the external prover `%s`'):format(prover), 'Correct `settings.wscan.prover.path`.')
  end
end

local function check_clients()
  local clients = vim.lsp.get_clients({ name = 'wscan' })
  for _, client in ipairs(clients) do
    vim.health.ok(('The server runs, for %d buffer(s)'):format(vim.tbl_count(client.attached_buffers)))
  end
  if #clients == 0 then
    vim.health.info('The server starts when you open a .soqe or TPTP file. Its log: ' .. vim.lsp.log.get_filename())
  end
end

function M.check()
  vim.health.start('wscan')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('wscan needs Neovim 0.11 or later')
  end
  vim.health.ok('Neovim ' .. tostring(vim.version()))
  local program = server.program()
  if program then
    check_program(program)
  end
  check_prover()
  check_clients()
end

return M
