-- :checkhealth delprop
local M = {}

local health = vim.health

local function check_binary()
  local locate = require('delprop.locate')
  local name, path = locate.binary()
  if not name then
    health.info('The server is started by a function of your own')
  elseif not path then
    health.error(('Cannot run "%s"'):format(name), locate.install_advice)
  else
    local result = vim.system({ path, '--version' }, { text = true }):wait(30000)
    if result.code == 0 then
      health.ok(('%s at %s'):format(vim.trim(result.stdout), path))
    else
      health.error(('%s --version failed: %s'):format(path, vim.trim(result.stderr or '')), locate.install_advice)
    end
  end
end

local function check_parser()
  local locate = require('delprop.locate')
  local loaded, problem = locate.load_parser()
  if loaded then
    health.ok('Tree-sitter parser at ' .. locate.parser())
  else
    local advice = 'Install delprop, or run `cmake --build build` in its checkout'
    health.warn('No tree-sitter highlighting: ' .. problem, advice)
  end
end

local function check_server()
  local clients = vim.lsp.get_clients({ name = 'delprop' })
  for _, client in ipairs(clients) do
    health.ok(('The server is running, attached to %d buffer(s)'):format(vim.tbl_count(client.attached_buffers)))
  end
  if #clients == 0 then
    health.info('The server is not running. It starts when a .dl or .cq file is opened.')
  end
end

function M.check()
  health.start('delprop')
  if vim.fn.has('nvim-0.11') == 0 then
    health.error('Neovim 0.11 or later is needed')
    return
  end
  check_binary()
  check_parser()
  check_server()
end

return M
