-- Finds the binary and the tree-sitter parser: installed, or built in the checkout that holds this plugin.
local M = {}

local this_file = vim.fn.resolve(vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p'))
local plugin = vim.fn.fnamemodify(this_file, ':h:h:h')
local checkout_build = vim.fs.normalize(plugin .. '/../../build')
--- An installed plugin is PREFIX/share/nvim/site/pack/delprop/start/delprop.
local install_prefix = plugin:match('^(.*)/share/nvim/site/pack/delprop/start/delprop$')

M.install_advice = 'Install delprop, or name the binary: '
  .. "vim.lsp.config('delprop', { cmd = { '/path/to/delprop', 'serve' } })"

--- @return string
function M.default_binary()
  local beside = (install_prefix or checkout_build) .. '/bin/delprop'
  return vim.fn.executable('delprop') == 0 and vim.fn.executable(beside) == 1 and beside or 'delprop'
end

--- The binary as configured, and its full path if it can be run. Neither if `cmd` is a function.
--- @return string? name
--- @return string? path
function M.binary()
  local cmd = vim.lsp.config.delprop.cmd
  if type(cmd) ~= 'table' then
    return nil, nil
  end
  local path = vim.fn.exepath(cmd[1])
  return cmd[1], path ~= '' and path or nil
end

function M.warn_if_no_binary()
  local name, path = M.binary()
  if name and not path and vim.g.delprop_lsp ~= false and vim.g.delprop_lsp ~= 0 then
    vim.schedule(function()
      vim.notify_once(('delprop: cannot run "%s". See :checkhealth delprop'):format(name), vim.log.levels.WARN)
    end)
  end
end

--- The one built with this plugin comes first, since the highlight queries must match it.
--- @return string?
function M.parser()
  local prefixes = { install_prefix or checkout_build }
  local _, binary = M.binary()
  if binary then
    table.insert(prefixes, vim.fn.fnamemodify(vim.fn.resolve(binary), ':h:h'))
  end
  for _, prefix in ipairs(prefixes) do
    local path = prefix .. '/lib/delprop/datalog.so'
    if vim.uv.fs_stat(path) then
      return path
    end
  end
end

--- @return boolean loaded
--- @return string? problem
function M.load_parser()
  local path = M.parser()
  if not path then
    return false, 'lib/delprop/datalog.so is beside neither the plugin nor the binary'
  end
  local ok, problem = pcall(function()
    assert(vim.treesitter.language.add('datalog', { path = path }))
    assert(vim.treesitter.query.get('datalog', 'highlights'), 'queries/datalog/highlights.scm is missing')
  end)
  return ok, problem
end

return M
