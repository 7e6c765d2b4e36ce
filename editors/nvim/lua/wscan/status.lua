--- Passes the server's word on a document's problems on to whatever shows them.
local M = {}

---@alias wscan.State 'working'|'answered'|'limit'|'error'|'idle'|'empty'

---@class wscan.Status
---@field uri string
---@field version integer
---@field problems { name: string, range: lsp.Range, state: wscan.State }[]

---@type [wscan.State, string][]
local WORDS = {
  { 'working', 'working' },
  { 'answered', 'answered' },
  { 'limit', 'at a limit' },
  { 'error', 'in error' },
  { 'idle', 'waiting' },
}

---@param status wscan.Status
---@return string
local function summary(status)
  local counts, parts = {}, {}
  for _, problem in ipairs(status.problems) do
    counts[problem.state] = (counts[problem.state] or 0) + 1
  end
  for _, word in ipairs(WORDS) do
    if counts[word[1]] then
      table.insert(parts, counts[word[1]] .. ' ' .. word[2])
    end
  end
  return table.concat(parts, ', ')
end

---@param status wscan.Status
function M.receive(status)
  local buffer = require('wscan.server').buffer(status.uri)
  if not buffer then
    return
  end
  vim.b[buffer].wscan_status = summary(status)
  vim.cmd.redrawstatus({ bang = true })
  require('wscan.lenses').refresh(buffer)
  require('wscan.split').follow(buffer, status)
end

return M
