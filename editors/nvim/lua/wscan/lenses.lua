--- Keeps the lenses current. Neovim 0.11 draws them only when told to, and takes no refresh from a server.
local server = require('wscan.server')

local M = {}

local neovim_refreshes = vim.lsp.codelens.enable ~= nil

--- Not `vim.lsp.codelens.refresh`: it ignores a call while a request is under way, and so can miss an answer.
---@param buffer integer
function M.refresh(buffer)
  local client = server.client(buffer)
  if neovim_refreshes or not client then
    return
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  client:request('textDocument/codeLens', params, function(err, lenses, context)
    if err or context.version ~= vim.lsp.util.buf_versions[buffer] then
      return
    end
    -- Neovim orders a line's lenses by column, with a sort that shuffles equal ones.
    for index, lens in ipairs(lenses or {}) do
      lens.range.start.character = index
    end
    vim.lsp.codelens.on_codelens(nil, lenses, context)
  end, buffer)
end

---@param buffer integer
function M.attach(buffer)
  if neovim_refreshes then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
    return
  end
  -- Neovim 0.12 has this mapping by default.
  if vim.fn.maparg('grx', 'n') == '' then
    vim.keymap.set('n', 'grx', vim.lsp.codelens.run, { buffer = buffer, desc = 'Run a lens of this line' })
  end
  M.refresh(buffer)
end

return M
