-- A system package puts this plugin in front of every Neovim, so an old one must start undisturbed.
if vim.g.loaded_delprop or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.g.loaded_delprop = true

vim.api.nvim_create_user_command('Delprop', function(call)
  require('delprop.command').run(call.fargs)
end, {
  nargs = '*',
  desc = 'Solve, explain or plot the query at the cursor',
  complete = function(lead, line, column)
    return require('delprop.command').complete(lead, line:sub(1, column))
  end,
})

if vim.g.delprop_lsp ~= false and vim.g.delprop_lsp ~= 0 then
  vim.lsp.enable('delprop')
end

vim.api.nvim_create_autocmd('BufReadCmd', {
  group = vim.api.nvim_create_augroup('delprop.row', {}),
  pattern = 'delprop://row/*',
  callback = function(event)
    require('delprop.result').preview_row(event.buf, tonumber(event.match:match('%d+$')))
  end,
})

-- Not the configuration's on_attach, which a user's own would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('delprop', {}),
  callback = function(event)
    if vim.lsp.get_client_by_id(event.data.client_id).name == 'delprop' then
      require('delprop.decorations').attach(event.buf)
    end
  end,
})
