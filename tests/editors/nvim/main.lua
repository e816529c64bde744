-- Runs the suites named on the command line. Each test gets a Neovim of its own.
package.path = vim.fs.dirname(arg[0]) .. '/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0
for _, suite in ipairs(arg) do
  require(suite)(function(name, body)
    local editors = {}
    local ok, problem = xpcall(body, debug.traceback, function(options)
      table.insert(editors, Editor.start(options or {}))
      return editors[#editors]
    end)
    io.stdout:write(ok and 'ok      ' or 'FAILED  ', name, '\n', ok and '' or problem .. '\n')
    for _, editor in ipairs(editors) do
      if not ok then
        io.stdout:write(editor:describe(), '\n')
      end
      editor:stop()
    end
    passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  end)
end
io.stdout:write(('nvim: %d passed, %d failed\n'):format(passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1)
