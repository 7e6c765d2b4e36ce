if vim.g.loaded_wscan then
  return
end
vim.g.loaded_wscan = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('wscan needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

vim.filetype.add({
  extension = { soqe = 'soqe', tptp = 'tptp', ax = 'tptp' },
  -- A pattern that gives nil leaves the file to Neovim, which knows `.p` as Pascal or Progress.
  pattern = {
    ['.*%.p'] = function(_, buffer)
      return require('wscan.filetype').is_tptp(buffer) and 'tptp' or nil
    end,
  },
})

vim.lsp.enable('wscan')

local group = vim.api.nvim_create_augroup('wscan', {})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'soqe', 'tptp' },
  callback = function()
    require('wscan.server').warn_if_missing()
  end,
})

-- Not `on_attach`, which a user's own would replace.
vim.api.nvim_create_autocmd({ 'LspAttach', 'LspDetach' }, {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not client or client.name ~= 'wscan' then
      return
    elseif event.event == 'LspDetach' then
      return require('wscan.lenses').detach(event.buf)
    end
    require('wscan.lenses').attach(event.buf)
    require('wscan.symbols').attach(event.buf, client)
  end,
})

vim.api.nvim_create_user_command('Wscan', function(command)
  require('wscan.commands').run(command.args)
end, {
  nargs = '?',
  desc = 'Act on the problem at the cursor',
  complete = function(prefix)
    return require('wscan.commands').complete(prefix)
  end,
})
