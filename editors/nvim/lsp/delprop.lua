--- Makes a code lens run a function of this plugin.
--- @param name string
--- @return fun(command: lsp.Command, context: { bufnr: integer })
local function lens(name)
  return function(command, context)
    require('delprop')[name]({ buffer = context.bufnr, query = command.arguments[1].query })
  end
end

--- @type vim.lsp.Config
return {
  cmd = { require('delprop.locate').default_binary(), 'serve', '--stdio' },
  filetypes = { 'datalog', 'sql' },
  root_markers = { '.git' },
  init_options = {
    clientCommands = { solve = 'delprop.nvim.solve', explain = 'delprop.nvim.explain', curve = 'delprop.nvim.curve' },
  },
  commands = {
    ['delprop.nvim.solve'] = lens('solve'),
    ['delprop.nvim.explain'] = lens('explain'),
    ['delprop.nvim.curve'] = lens('curve'),
  },
}
