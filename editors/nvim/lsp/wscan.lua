---@type vim.lsp.Config
return {
  cmd = { 'wscan', 'lsp' },
  filetypes = { 'soqe', 'tptp' },
  root_markers = { '.git' },
  capabilities = { experimental = { wscanStatus = true } },
  commands = require('wscan.commands').for_lenses(),
  handlers = {
    ---@param status wscan.Status
    ['wscan/status'] = function(_, status)
      require('wscan.status').receive(status)
    end,
  },
}
