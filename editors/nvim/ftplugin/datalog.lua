if vim.b.did_ftplugin or not vim.g.loaded_delprop then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://,:#,:%'
vim.b.undo_ftplugin = "setlocal commentstring< comments< | call v:lua.vim.treesitter.stop()"

if require('delprop.locate').load_parser() then
  vim.treesitter.start(0, 'datalog')
end
require('delprop.locate').warn_if_no_binary()
