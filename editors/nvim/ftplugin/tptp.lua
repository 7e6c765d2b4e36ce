vim.cmd.runtime('ftplugin/soqe.lua')
