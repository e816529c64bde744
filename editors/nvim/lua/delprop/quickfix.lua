-- Puts a solution in the quickfix list: the result, an entry for each row to delete, and how the data was read.
local M = {}

--- @class delprop.Origin
--- @field source string
--- @field rows integer[]
--- @field uri? string

--- @class delprop.Deletion: delprop.Origin
--- @field relation string
--- @field values string[]
--- @field other_sources? delprop.Origin[]

--- @class delprop.Input
--- @field relation string
--- @field source string
--- @field rows integer
--- @field duplicates integer
--- @field header? boolean
--- @field delimiter? string
--- @field encoding? string

--- @class delprop.Solution
--- @field query string
--- @field summary string
--- @field quality string
--- @field notices { severity: string, message: string, path?: string, line?: integer }[]
--- @field inputs delprop.Input[]
--- @field relations { name: string, unjoined: integer }[]
--- @field deletions delprop.Deletion[]

--- Quotes a value that would otherwise be misread.
--- @param value string
--- @return string
local function spell(value)
  return (value == '' or value:find('[%c,()"]') or value:find('^ ') or value:find(' $')) and vim.fn.json_encode(value)
    or value
end

--- As Neovim shows the names of files: from the working folder, or from home.
--- @param path string
--- @return string
local function short(path)
  return vim.fn.fnamemodify(path, ':~:.')
end

--- @param input delprop.Input
--- @return string
local function how_read(input)
  local text = ('Read %s from %s: rows %d, duplicates %d'):format(
    input.relation,
    short(input.source),
    input.rows,
    input.duplicates
  )
  if not input.delimiter then
    return text
  end
  local header = input.header and 'header' or 'no header'
  return ('%s, %s, delimiter %s, %s'):format(text, header, vim.fn.json_encode(input.delimiter), input.encoding)
end

--- @param solution delprop.Solution
--- @return vim.quickfix.entry[]
local function entries(solution)
  local items = { { text = solution.summary }, { text = solution.quality } }
  for _, notice in ipairs(solution.notices) do
    local place = notice.path and short(notice.path) .. (notice.line and ':' .. notice.line or '') .. ': ' or ''
    table.insert(items, { text = ('%s%s: %s'):format(place, notice.severity, notice.message) })
  end
  -- Naming a buffer is much quicker than having Neovim look up a file for each of many rows.
  local buffers = vim.defaulttable(vim.uri_to_bufnr)
  for _, deletion in ipairs(solution.deletions) do
    local text = ('%s(%s)'):format(deletion.relation, table.concat(vim.tbl_map(spell, deletion.values), ', '))
    for _, origin in ipairs({ deletion, unpack(deletion.other_sources or {}) }) do
      for _, row in ipairs(origin.rows) do
        if origin.uri then
          table.insert(items, { bufnr = buffers[origin.uri], lnum = row, text = text })
        else
          table.insert(items, { text = ('%s, row %d: %s'):format(short(origin.source), row, text) })
        end
      end
    end
  end
  for _, input in ipairs(solution.inputs) do
    table.insert(items, { text = how_read(input) })
  end
  for _, relation in ipairs(solution.relations) do
    if relation.unjoined > 0 then
      table.insert(items, { text = ('Tuples of %s in no answer: %d'):format(relation.name, relation.unjoined) })
    end
  end
  return items
end

--- Shows a sentence without the bars of an empty place. For a row, "" asks for the usual form.
--- @param range { id: integer, start_idx: integer, end_idx: integer }
--- @return string[]
local function lines(range)
  local items = vim.fn.getqflist({ id = range.id, items = true }).items
  return vim.tbl_map(function(item)
    return item.bufnr == 0 and item.text:gsub('\n', ' ') or ''
  end, vim.list_slice(items, range.start_idx, range.end_idx))
end

--- @param solution delprop.Solution
--- @param k string
function M.show(solution, k)
  local items = entries(solution)
  local first_row = vim.iter(ipairs(items)):find(function(_, item)
    return item.bufnr ~= nil
  end)
  local title = ('delprop: %s, k = %s'):format(solution.query, k)
  vim.fn.setqflist({}, ' ', { title = title, items = items, idx = first_row, quickfixtextfunc = lines })
  -- A long solve can end while the user is typing, and must not take the cursor then.
  local window = vim.api.nvim_get_current_win()
  local busy = vim.fn.mode() ~= 'n'
  vim.cmd('botright copen ' .. math.min(#items, 12))
  if busy then
    vim.api.nvim_set_current_win(window)
  end
end

return M
