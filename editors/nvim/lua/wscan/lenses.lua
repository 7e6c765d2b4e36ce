--- Draws the lenses. Neovim's own drawing puts `|` between them, which reads as a disjunction, shuffles their order,
--- and cannot dim one.
local server = require('wscan.server')

local M = {}

local MARKS = vim.api.nvim_create_namespace('wscan.lenses')
local SEPARATOR = '   •   '

--- By buffer, and then by the id of the mark that draws them.
---@type table<integer, table<integer, lsp.Command[]>>
local drawn = {}

--- Neovim scrolls what stands above the first line out of sight.
---@param buffer integer
local function reveal_first_row(buffer)
  if #vim.api.nvim_buf_get_extmarks(buffer, MARKS, { 0, 0 }, { 0, -1 }, {}) == 0 then
    return
  end
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    vim.api.nvim_win_call(window, function()
      if vim.fn.line('w0') == 1 then
        vim.fn.winrestview({ topfill = 1 })
      end
    end)
  end
end

---@param commands lsp.Command[]
---@return [string, string][]
local function chunks(commands)
  local row = {}
  for _, command in ipairs(commands) do
    local group = vim.startswith(command.title, 'Outdated') and 'WscanOutdated'
      or vim.startswith(command.title, '✗') and 'WscanRefuted'
      or 'WscanLens'
    vim.list_extend(row, { { SEPARATOR, 'LspCodeLensSeparator' }, { command.title, group } }, #row == 0 and 2 or 1)
  end
  return row
end

---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw(buffer, lenses)
  local rows = vim.defaulttable(function()
    return {}
  end)
  -- The answer comes last, so that it cannot push a command out of the window.
  for _, is_answer in ipairs({ false, true }) do
    for _, lens in ipairs(lenses) do
      if (lens.command.command == 'wscan.showAnswer') == is_answer then
        table.insert(rows[lens.range.start.line], lens.command)
      end
    end
  end
  vim.api.nvim_buf_clear_namespace(buffer, MARKS, 0, -1)
  drawn[buffer] = {}
  for line, commands in pairs(rows) do
    local options = { virt_lines = { chunks(commands) }, virt_lines_above = true, strict = false }
    drawn[buffer][vim.api.nvim_buf_set_extmark(buffer, MARKS, line, 0, options)] = commands
  end
  reveal_first_row(buffer)
end

---@param buffer integer
function M.refresh(buffer)
  local client = server.client(buffer)
  if not client then
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request('textDocument/codeLens', params, function(err, lenses, context)
    if not err and vim.api.nvim_buf_is_loaded(buffer) and context.version == vim.lsp.util.buf_versions[buffer] then
      draw(buffer, lenses or {})
    end
  end, buffer)
end

--- Offers the nearest lenses above the cursor, or else the first.
function M.run()
  local buffer = vim.api.nvim_get_current_buf()
  local mark = vim.api.nvim_buf_get_extmarks(buffer, MARKS, { vim.fn.line('.') - 1, -1 }, 0, { limit = 1 })[1]
    or vim.api.nvim_buf_get_extmarks(buffer, MARKS, 0, -1, { limit = 1 })[1]
  local client = server.client(buffer)
  if not mark or not client then
    return vim.notify('wscan: there is no lens here')
  end
  local options = {
    prompt = 'Lenses:',
    ---@param command lsp.Command
    format_item = function(command)
      return command.title
    end,
  }
  vim.ui.select(drawn[buffer][mark[1]], options, function(command)
    return command and client:exec_cmd(command, { bufnr = buffer })
  end)
end

---@param buffer integer
function M.attach(buffer)
  vim.api.nvim_set_hl(0, 'WscanLens', { link = 'LspCodeLens', default = true })
  vim.api.nvim_set_hl(0, 'WscanOutdated', { link = 'DiagnosticDeprecated', default = true })
  vim.api.nvim_set_hl(0, 'WscanRefuted', { link = 'DiagnosticError', default = true })
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(false, { bufnr = buffer })
  end
  -- Neovim 0.12 has this mapping by default, for its own lenses.
  local mapping = vim.fn.maparg('grx', 'n', false, true)
  if vim.tbl_isempty(mapping) or vim.startswith(mapping.desc or '', 'vim.lsp.codelens') then
    vim.keymap.set('n', 'grx', M.run, { buffer = buffer, desc = 'Run a lens of this problem' })
  end
  vim.api.nvim_create_autocmd('CursorMoved', {
    group = vim.api.nvim_create_augroup('wscan.lenses.' .. buffer, {}),
    buffer = buffer,
    callback = function()
      reveal_first_row(buffer)
    end,
  })
  M.refresh(buffer)
end

---@param buffer integer
function M.detach(buffer)
  drawn[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, MARKS, 0, -1)
end

return M
