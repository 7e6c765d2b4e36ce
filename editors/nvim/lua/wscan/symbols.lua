--- Typing a logical symbol by its LaTeX name: `\forall` and a space gives ∀.
local M = {}

---@param line integer From 1.
---@param column integer From 1.
---@return boolean
local function is_text(line, column)
  local group = vim.fn.synIDattr(vim.fn.synID(line, column, 1), 'name')
  return group:find('Comment') ~= nil or group:find('String') ~= nil
end

--- Converts every finished name of a line, since more may have been typed before this runs.
---@param line integer From 1.
---@param symbols table<string, string>
local function convert(line, symbols)
  local found = {}
  for start, name, stop in vim.fn.getline(line):gmatch('()\\(%a+)()') do
    if symbols[name] and stop <= #vim.fn.getline(line) and not is_text(line, start) then
      table.insert(found, 1, { start = start, stop = stop, symbol = symbols[name] })
    end
  end
  for _, name in ipairs(found) do
    vim.api.nvim_buf_set_text(0, line - 1, name.start - 1, line - 1, name.stop - 1, { name.symbol })
  end
end

---@param buffer integer
---@param client vim.lsp.Client
function M.attach(buffer, client)
  local symbols = vim.tbl_get(client.server_capabilities, 'experimental', 'wscanSymbols')
  if not symbols or vim.bo[buffer].filetype ~= 'soqe' then
    return
  end
  vim.api.nvim_create_autocmd('InsertCharPre', {
    group = vim.api.nvim_create_augroup('wscan.symbols.' .. buffer, {}),
    buffer = buffer,
    callback = function()
      local line = vim.fn.line('.')
      if vim.v.char:find('%a') or not vim.fn.getline(line):sub(1, vim.fn.col('.') - 1):find('\\%a+$') then
        return
      end
      -- The text cannot change during this event.
      vim.schedule(function()
        if vim.api.nvim_get_current_buf() == buffer then
          convert(line, symbols)
        end
      end)
    end,
  })
end

return M
