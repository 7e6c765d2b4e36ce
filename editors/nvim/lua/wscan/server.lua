--- Finds the language server, and names the problems that it is asked about.
local M = {}

---@class wscan.Target
---@field textDocument lsp.TextDocumentIdentifier
---@field problem string?
---@field position lsp.Position?

M.install_advice = 'Run `cargo install --path .` in the wscan sources, and put ~/.cargo/bin on PATH.'

---@return string? program nil when the user starts the server by a function of their own
function M.program()
  local cmd = vim.lsp.config.wscan.cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

--- Neovim itself only writes this to its log.
function M.warn_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once(('wscan: cannot find the program `%s`. %s'):format(program, M.install_advice), vim.log.levels.WARN)
  end
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = 'wscan', bufnr = buffer })[1]
end

--- Unlike `vim.uri_to_bufnr`, this finds an unnamed buffer and never creates one.
---@param uri string
---@return integer?
function M.buffer(uri)
  local path = vim.uri_decode(uri)
  for _, client in ipairs(vim.lsp.get_clients({ name = 'wscan' })) do
    for buffer in pairs(client.attached_buffers) do
      local own = vim.uri_from_bufnr(buffer)
      if vim.uri_decode(own) == path or (own == 'file://' and path == 'file:///') then
        return buffer
      end
    end
  end
end

---@param client vim.lsp.Client
---@return wscan.Target
function M.target_at_cursor(client)
  return vim.lsp.util.make_position_params(0, client.offset_encoding)
end

function M.restart()
  local clients = vim.lsp.get_clients({ name = 'wscan' })
  for _, client in ipairs(clients) do
    client:stop(true)
  end
  vim.wait(2000, function()
    return #vim.lsp.get_clients({ name = 'wscan' }) == 0
  end)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local config = vim.lsp.config.wscan
    if vim.bo[buffer].buftype == '' and vim.list_contains(config.filetypes, vim.bo[buffer].filetype) then
      local root = vim.fs.root(buffer, config.root_markers)
      vim.lsp.start(vim.tbl_extend('keep', config, { root_dir = root }), { bufnr = buffer })
    end
  end
end

return M
