--- The split that shows one problem's answer, derivation, witnesses or export, and keeps up with edits.
local server = require('wscan.server')

local M = {}

---@class wscan.View
---@field title string
---@field method string
---@field params table<string, any>?
---@field syntax string

---@class wscan.Shown
---@field view wscan.View
---@field source integer The buffer of the problem.
---@field target wscan.Target
---@field count integer How many witnesses to ask for.
---@field request integer? The request under way.
---@field seen string? The version and state that the text stands for.

local FIRST_COUNT, LAST_COUNT = 8, 64
local NAME = 'wscan://view'
local FENCES = vim.api.nvim_create_namespace('wscan.fences')
local DIMMING = vim.api.nvim_create_namespace('wscan.dimming')

---@type wscan.Shown?
local shown
---@type integer?
local scratch

---@param text string
local function write(text)
  local lines = vim.split(text, '\n', { trimempty = true })
  vim.api.nvim_buf_clear_namespace(scratch, FENCES, 0, -1)
  vim.bo[scratch].modifiable = true
  vim.api.nvim_buf_set_lines(scratch, 0, -1, false, lines)
  vim.bo[scratch].modifiable = false
  for number, line in ipairs(lines) do
    if vim.startswith(line, '```') then
      vim.api.nvim_buf_set_extmark(scratch, FENCES, number - 1, 0, { conceal_lines = '' })
    end
  end
end

---@param note string?
local function label(note)
  local parts = { shown.view.title }
  table.insert(parts, shown.target.problem)
  table.insert(parts, note)
  vim.api.nvim_buf_clear_namespace(scratch, DIMMING, 0, -1)
  if note and vim.startswith(note, 'outdated') then
    local all = { end_row = vim.api.nvim_buf_line_count(scratch), hl_group = 'NonText', strict = false }
    vim.api.nvim_buf_set_extmark(scratch, DIMMING, 0, 0, all)
  end
  vim.b[scratch].wscan_title = table.concat(parts, ' · ')
  vim.cmd.redrawstatus({ bang = true })
end

local function cancel()
  local client = shown and shown.request and server.client(shown.source)
  if client and client.requests[shown.request] then
    client:cancel_request(shown.request)
  end
  if shown then
    shown.request = nil
  end
end

---@param err lsp.ResponseError?
---@param reply { problem: string, markdown: string?, text: string?, more: boolean?, best: table? }?
local function receive(err, reply)
  if err and err.code == vim.lsp.protocol.ErrorCodes.ContentModified then
    return label('outdated')
  end
  if not reply then
    write(err and err.message or 'There is no problem here.')
    return label()
  end
  -- A name still means the same problem after an edit; a position may not.
  shown.target = { textDocument = shown.target.textDocument, problem = reply.problem }
  write(reply.markdown or reply.text)
  local has_more = reply.more and shown.count < LAST_COUNT
  label(type(reply.best) == 'table' and 'best so far' or has_more and 'press + for more' or nil)
end

local function load()
  cancel()
  local client = server.client(shown.source)
  if not client then
    return label('outdated')
  end
  label('working…')
  local params = vim.tbl_extend('force', shown.target, shown.view.params or {})
  params.count = shown.view.method == 'wscan/witnesses' and shown.count or nil
  local id
  id = select(2, client:request(shown.view.method, params, function(err, reply)
    if shown and shown.request == id then
      receive(err, reply)
    end
  end, shown.source))
  shown.request = id
end

local function load_more()
  if shown.view.method == 'wscan/witnesses' then
    shown.count = math.min(2 * shown.count, LAST_COUNT)
    load()
  end
end

--- Goes to the source of the link under the cursor, or else of the line's first.
local function follow_link()
  local column, target = vim.fn.col('.'), nil
  for start, uri, line in vim.fn.getline('.'):gmatch('()%[.-[^\\]%]%((file://[^#)]*)#L(%d+)%)') do
    if not target or start <= column then
      target = { uri = uri, line = tonumber(line) - 1 }
    end
  end
  if target then
    local position = { line = target.line, character = 0 }
    vim.cmd.wincmd('p')
    vim.lsp.util.show_document({ uri = target.uri, range = { start = position, ['end'] = position } }, 'utf-8')
  end
end

local function create_scratch()
  scratch = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(scratch, NAME)
  vim.bo[scratch].bufhidden = 'wipe'
  vim.bo[scratch].filetype = 'wscan'
  vim.keymap.set('n', 'q', '<Cmd>bwipeout<CR>', { buffer = scratch, desc = 'Close' })
  vim.keymap.set('n', '+', load_more, { buffer = scratch, desc = 'Look for more witnesses' })
  vim.keymap.set('n', '<CR>', follow_link, { buffer = scratch, desc = 'Go to the source' })
  vim.api.nvim_create_autocmd('BufWipeout', {
    buffer = scratch,
    callback = function()
      cancel()
      shown, scratch = nil, nil
    end,
  })
end

local function open_window()
  local is_wide = vim.api.nvim_win_get_width(0) >= 180
  local window = vim.api.nvim_open_win(scratch, false, { split = is_wide and 'right' or 'below' })
  local options = vim.wo[window][0]
  options.number, options.relativenumber, options.spell = false, false, false
  options.signcolumn, options.conceallevel, options.concealcursor = 'no', 2, 'n'
  options.wrap, options.linebreak, options.breakindent = true, true, true
  -- Through a variable, so that a problem's name is never read as a status line item.
  options.winbar = ' %{get(b:, "wscan_title", "")}'
end

--- Shows a view of a problem, and leaves the cursor where it is.
---@param view wscan.View
---@param source integer
---@param target wscan.Target
function M.show(view, source, target)
  cancel()
  if not scratch then
    create_scratch()
  end
  if vim.fn.bufwinid(scratch) == -1 then
    open_window()
  end
  shown = { view = view, source = source, target = target, count = FIRST_COUNT }
  vim.bo[scratch].syntax = view.syntax
  write('')
  load()
end

--- Brings the split up to date if it shows a problem of this buffer. It never restarts work that was stopped.
---@param source integer
---@param status wscan.Status
function M.follow(source, status)
  if not shown or shown.source ~= source or not shown.target.problem then
    return
  end
  local problem = vim.iter(status.problems):find(function(candidate)
    return candidate.name == shown.target.problem
  end)
  local state = problem and problem.state or 'gone'
  local has_best = problem and problem.best and shown.view.method == 'wscan/answer'
  local seen = status.version .. state
  if seen == shown.seen and not has_best then
    return
  end
  shown.seen = seen
  if state == 'error' or (not has_best and (state == 'working' or state == 'idle')) then
    cancel()
    label(state == 'error' and 'outdated: the problem has an error' or 'outdated')
  else
    load()
  end
end

return M
