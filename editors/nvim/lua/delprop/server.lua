-- Sends commands to the language server, shows their progress, and cancels them.
local show = require('delprop.show')

local M = {}

--- By progress token.
--- @type table<string, { client: vim.lsp.Client, id: integer, buffer: integer }>
local running = {}
local token_count = 0

vim.api.nvim_create_autocmd('LspProgress', {
  group = vim.api.nvim_create_augroup('delprop.progress', {}),
  pattern = { 'begin', 'report' },
  callback = function(event)
    local step = event.data.params.value
    if running[event.data.params.token] then
      show.line(('delprop: %s%s'):format(step.title or '', step.message and ': ' .. step.message or ''))
    end
  end,
})

--- @param buffer integer
--- @return vim.lsp.Client?
local function client_of(buffer)
  return vim.lsp.get_clients({ name = 'delprop', bufnr = buffer })[1]
end

--- @param buffer integer
--- @param command string
--- @param fields table
--- @return lsp.ExecuteCommandParams
local function parameters(buffer, command, fields)
  return { command = command, arguments = { vim.tbl_extend('force', fields, { uri = vim.uri_from_bufnr(buffer) }) } }
end

--- A fault with a place also goes in the quickfix list, so that :cc jumps to it.
--- @param fault lsp.ResponseError
--- @param client vim.lsp.Client
local function show_fault(fault, client)
  local location = vim.tbl_get(fault, 'data', 'location')
  if location then
    local item = vim.lsp.util.locations_to_items({ location }, client.offset_encoding)[1]
    item.text, item.type = fault.message, 'E'
    vim.fn.setqflist({}, ' ', { title = 'delprop', items = { item } })
  end
  show.message(fault.message, vim.log.levels.ERROR)
end

--- Calls back only on success.
--- @param buffer integer
--- @param command string
--- @param fields table
--- @param on_result fun(result: any, client: vim.lsp.Client)
function M.execute(buffer, command, fields, on_result)
  local client = client_of(buffer)
  if not client then
    show.message('no server is attached to this buffer. See :checkhealth delprop', vim.log.levels.ERROR)
    return
  end
  token_count = token_count + 1
  local token = 'delprop-' .. token_count
  local request = parameters(buffer, command, fields)
  request.workDoneToken = token
  local _, id = client:request('workspace/executeCommand', request, function(fault, result)
    if not running[token] then
      return
    end
    running[token] = nil
    show.line('')
    if fault then
      show_fault(fault, client)
    else
      on_result(result, client)
    end
  end, buffer)
  running[token] = id and { client = client, id = id, buffer = buffer }
end

--- For completion, which cannot wait for a callback.
--- @param buffer integer
--- @return delprop.Query[]
function M.queries_now(buffer)
  local client = client_of(buffer)
  local request = parameters(buffer, 'delprop.queries', {})
  local reply = client and client:request_sync('workspace/executeCommand', request, 2000, buffer)
  return reply and reply.result or {}
end

--- Ends each search, which then gives its best so far.
--- @return boolean stopped Whether anything was running.
function M.stop()
  for _, request in pairs(running) do
    local stop = parameters(request.buffer, 'delprop.stop', {})
    request.client:request('workspace/executeCommand', stop, function() end, request.buffer)
  end
  return next(running) ~= nil
end

--- @return boolean cancelled Whether anything was running.
function M.cancel()
  local cancelled = false
  for _, request in pairs(running) do
    if not request.client:is_stopped() then
      request.client:cancel_request(request.id)
      cancelled = true
    end
  end
  running = {}
  return cancelled
end

return M
