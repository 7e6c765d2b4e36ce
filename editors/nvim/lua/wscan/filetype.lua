--- Tells TPTP from the other languages whose files end in `.p`.
local M = {}

---@param buffer integer?
---@return boolean
function M.is_tptp(buffer)
  local lines = buffer and vim.api.nvim_buf_is_valid(buffer) and vim.api.nvim_buf_get_lines(buffer, 0, 200, false)
  local is_blank = true
  for _, line in ipairs(lines or {}) do
    local word = line:match('^%s*(%l+)%s*%(')
    if line:match('^%s*%%') or vim.list_contains({ 'cnf', 'fof', 'tff', 'thf', 'include' }, word) then
      return true
    end
    is_blank = is_blank and not line:match('%S')
  end
  return is_blank
end

return M
