-- The solution that the quickfix list shows, and whether it still holds.
local quickfix = require('delprop.quickfix')
local server = require('delprop.server')
local show = require('delprop.show')

local M = {}

local poll_milliseconds = 700

--- @class delprop.Result
--- @field buffer integer
--- @field fields table The question, as it was sent.
--- @field solution delprop.Solution
--- @field list integer The quickfix list's id.
--- @field text string[] The query file, as it was solved.
--- @field changed? string The file that has changed since.
--- @field timer uv.uv_timer_t

--- @type delprop.Result?
local shown

--- A reader leaves an empty log beside a database, which is no change.
--- @param path string
--- @return string stamp
--- @return number written In seconds since 1970.
local function stamp_of(path)
  local file = vim.uv.fs_stat(path)
  if not file or file.size == 0 then
    return '', 0
  end
  local time = file.mtime
  return ('%d %d %d %d'):format(file.ino, file.size, time.sec, time.nsec), time.sec + time.nsec / 1e9
end

--- @return number
function M.now()
  local seconds, microseconds = vim.uv.gettimeofday()
  return seconds + microseconds / 1e6
end

--- @param result delprop.Result
--- @param path string
local function outdate(result, path)
  result.timer:stop()
  result.changed = vim.fs.basename(path):gsub('%-wal$', '')
  quickfix.outdate(result.list, result.changed)
end

--- @param buffer integer
--- @return string[]
function M.text_of(buffer)
  return vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_lines(buffer, 0, -1, false) or {}
end

--- It polls, since editors and databases replace files in ways that watchers miss.
--- @param result delprop.Result
--- @param started number When the solve began.
local function watch(result, started)
  local stamps, name, tick = {}, vim.api.nvim_buf_get_name(result.buffer), nil
  for _, uri in ipairs(result.solution.sourceUris) do
    local path = vim.uri_to_fname(uri)
    local stamp, written = stamp_of(path)
    stamps[path] = (written > started and written <= M.now()) and 'changed while it was read' or stamp
  end
  local function poll()
    if result ~= shown or result.changed then
      return
    end
    if vim.api.nvim_buf_is_loaded(result.buffer) and tick ~= vim.b[result.buffer].changedtick then
      tick = vim.b[result.buffer].changedtick
      if not vim.deep_equal(M.text_of(result.buffer), result.text) then
        return outdate(result, name)
      end
    end
    for path, stamp in pairs(stamps) do
      if stamp_of(path) ~= stamp then
        return outdate(result, path)
      end
    end
  end
  result.timer:start(0, poll_milliseconds, vim.schedule_wrap(poll))
end

--- @param result table A delprop.Result, without its list and timer.
--- @param started number
function M.show(result, started)
  if shown then
    shown.timer:close()
  end
  shown = result
  result.list = quickfix.show(result.solution, result.fields)
  result.timer = vim.uv.new_timer()
  watch(result, started)
end

--- Says so if there is none, or if it must be current and is not.
--- @param must_be_current? boolean
--- @return delprop.Result?
function M.get(must_be_current)
  if not shown then
    show.message('nothing has been solved yet', vim.log.levels.ERROR)
  elseif must_be_current and shown.changed then
    show.message(shown.changed .. ' has changed since this result was found. Solve again', vim.log.levels.ERROR)
  else
    return shown
  end
end

--- @return delprop.Result?
function M.last()
  return shown
end

--- Fills the buffer of a database's row, which has no line to open.
--- @param buffer integer
--- @param index integer From 0.
function M.preview_row(buffer, index)
  vim.bo[buffer].buftype, vim.bo[buffer].bufhidden, vim.bo[buffer].swapfile = 'nofile', 'unload', false
  local result = M.get(true)
  if not result then
    return
  end
  local fields = { query = result.fields.query, resultId = result.solution.resultId, index = index }
  server.execute(result.buffer, 'delprop.row', fields, function(row)
    local lines = { vim.fn.strtrans(row.source), '' }
    for at, column in ipairs(row.columns) do
      local cell = row.cells[at]
      table.insert(lines, vim.fn.strtrans(('%s: %s'):format(column, type(cell) == 'string' and cell or 'NULL')))
    end
    if vim.api.nvim_buf_is_loaded(buffer) then
      vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
    end
  end)
end

return M
