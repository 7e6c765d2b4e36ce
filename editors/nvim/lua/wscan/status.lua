--- Passes the server's word on a document's problems on to whatever shows them.
local M = {}

---@alias wscan.State 'working'|'answered'|'limit'|'error'|'idle'|'empty'

---@alias wscan.Verdict 'refuted'|'unsolvable'|'undecided'|'solved'|'proved'

---@class wscan.Problem
---@field name string
---@field range lsp.Range
---@field state wscan.State
---@field verdict wscan.Verdict|vim.NIL|nil
---@field best boolean There is a best answer so far.

---@class wscan.Status
---@field uri string
---@field version integer
---@field problems wscan.Problem[]

--- The worst first.
---@type [wscan.State|wscan.Verdict, string][]
local WORDS = {
  { 'refuted', 'refuted' },
  { 'error', 'in error' },
  { 'unsolvable', 'without a solution' },
  { 'working', 'working' },
  { 'limit', 'at a limit' },
  { 'undecided', 'undecided' },
  { 'idle', 'waiting' },
  { 'solved', 'solved' },
  { 'answered', 'answered' },
}

---@param problem wscan.Problem
---@return wscan.State|wscan.Verdict
local function kind_of(problem)
  local verdict = problem.verdict
  local says_more = type(verdict) == 'string' and verdict ~= 'proved'
  return says_more and not (verdict == 'undecided' and problem.state == 'limit') and verdict or problem.state
end

---@param status wscan.Status
---@return string
local function summary(status)
  local counts, parts = {}, {}
  for _, problem in ipairs(status.problems) do
    counts[kind_of(problem)] = (counts[kind_of(problem)] or 0) + 1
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
