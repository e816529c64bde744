-- A Neovim in another process, typed at as a user would.
local Editor = {}
Editor.__index = Editor

-- Only a failure ever waits this long.
local patience = tonumber(vim.env.DELPROP_PATIENCE or 120) * 1000

-- Options: `file` to open, `init` (Lua that runs before plugins load), and `env`.
function Editor.start(options)
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '--cmd', 'set nomore columns=120' }
  vim.list_extend(command, { '--cmd', 'lua ' .. (options.init or 'return'), options.file })
  return setmetatable({ channel = vim.fn.jobstart(command, { rpc = true, env = options.env }) }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel }, patience)
end

function Editor:type(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

function Editor:get(expression)
  -- A prompt to press Enter would hold up the request for ever.
  if vim.rpcrequest(self.channel, 'nvim_get_mode').mode == 'r' then
    self:type('<CR>')
  end
  local value = vim.rpcrequest(self.channel, 'nvim_exec_lua', 'return ' .. expression, {})
  if value ~= vim.NIL then
    return value
  end
end

-- Waits until the Lua expression equals `expected`, or matches it by the given test.
function Editor:expect(expression, expected, matches)
  local value
  local met = vim.wait(patience, function()
    value = self:get(expression)
    return (matches or vim.deep_equal)(value, expected)
  end, 20)
  if not met then
    error(('%s\nis %s\nexpected %s'):format(expression, vim.inspect(value), vim.inspect(expected)), 2)
  end
end

function Editor:expect_text(expression, text)
  self:expect(expression, text, function(value)
    return value:find(text, 1, true) ~= nil
  end)
end

function Editor:expect_message(text)
  self:expect_text("vim.fn.execute('messages')", text)
end

-- In the window that has the cursor.
function Editor:expect_shown(text)
  self:expect_text("vim.fn.join(vim.fn.getline(1, 200), '\\n')", text)
end

function Editor:expect_cursor(file, line)
  self:expect("{ vim.fn.expand('%:t'), vim.fn.line('.') }", { file, line })
end

function Editor:attached()
  self:expect("#vim.lsp.get_clients({ name = 'delprop', bufnr = 0 })", 1)
  return self
end

function Editor:describe()
  return self:get("vim.fn.join(vim.fn.getline(1, 30), '\\n') .. vim.fn.execute('messages')")
end

return Editor
