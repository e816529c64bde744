-- Which query file a command is about. A result takes the cursor out of that file, so the last one is remembered.
local M = {}

--- @type { buffer: integer, query: string }?
local last

--- @param buffer integer
--- @param query string
function M.remember(buffer, query)
  last = { buffer = buffer, query = query }
end

--- @return integer buffer
--- @return string? query The last one, if the cursor is in no query file.
function M.current()
  if vim.bo.filetype ~= 'datalog' and vim.bo.filetype ~= 'sql' and last and vim.api.nvim_buf_is_loaded(last.buffer) then
    return last.buffer, last.query
  end
  return vim.api.nvim_get_current_buf(), nil
end

return M
