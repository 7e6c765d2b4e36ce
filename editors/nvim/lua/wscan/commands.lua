--- What `:Wscan` and the lenses do.
local server = require('wscan.server')

local M = {}

---@class wscan.Action
---@field command string The server's name for it.
---@field view wscan.View? What to show in the split. Without one, the server runs the command.

---@type table<string, wscan.Action>
local ACTIONS = {
  answer = {
    command = 'wscan.showAnswer',
    view = { title = 'Answer', method = 'wscan/answer', params = { full = true }, syntax = 'wscan' },
  },
  derivation = {
    command = 'wscan.showDerivation',
    view = { title = 'Derivation', method = 'wscan/derivation', syntax = 'wscan' },
  },
  witnesses = {
    command = 'wscan.showWitnesses',
    view = { title = 'Witnesses', method = 'wscan/witnesses', syntax = 'wscan' },
  },
  latex = {
    command = 'wscan.exportLatex',
    view = { title = 'LaTeX', method = 'wscan/export', params = { format = 'latex' }, syntax = 'tex' },
  },
  tptp = {
    command = 'wscan.exportTptp',
    view = { title = 'TPTP', method = 'wscan/export', params = { format = 'tptp' }, syntax = 'tptp' },
  },
  solve = { command = 'wscan.solve' },
  stop = { command = 'wscan.stop' },
  longer = { command = 'wscan.searchLonger' },
}

---@param action wscan.Action
---@param buffer integer
---@param target wscan.Target
local function perform(action, buffer, target)
  if action.view then
    require('wscan.split').show(action.view, buffer, target)
  else
    local params = { command = action.command, arguments = { target } }
    assert(server.client(buffer)):request('workspace/executeCommand', params, nil, buffer)
  end
end

--- The handlers for the commands that lenses and code actions carry.
---@return table<string, fun(command: lsp.Command, context: { bufnr: integer })>
function M.for_lenses()
  local handlers = {}
  for _, action in pairs(ACTIONS) do
    handlers[action.command] = function(command, context)
      perform(action, context.bufnr, command.arguments[1])
    end
  end
  return handlers
end

---@param prefix string
---@return string[]
function M.complete(prefix)
  local names = vim.list_extend(vim.tbl_keys(ACTIONS), { 'restart' })
  table.sort(names)
  return vim.tbl_filter(function(name)
    return vim.startswith(name, prefix)
  end, names)
end

---@param name string An argument of `:Wscan`.
function M.run(name)
  if name == 'restart' then
    return server.restart()
  end
  local action = ACTIONS[name == '' and 'answer' or name]
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.client(buffer)
  if not action then
    vim.notify(('wscan: `%s` is none of %s'):format(name, table.concat(M.complete(''), ', ')), vim.log.levels.ERROR)
  elseif not client then
    vim.notify('wscan: no server is attached to this buffer. See :checkhealth wscan', vim.log.levels.WARN)
  else
    perform(action, buffer, server.target_at_cursor(client))
  end
end

return M
