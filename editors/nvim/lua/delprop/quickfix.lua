-- Puts a solution in the quickfix list: the result, an entry for each row to delete, and how the data was read.
local M = {}

--- @class delprop.Origin
--- @field source string
--- @field rows integer[]
--- @field uri? string

--- @class delprop.Deletion: delprop.Origin
--- @field relation string
--- @field values string[]
--- @field nulls? integer[]
--- @field share? string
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
--- @field resultId string
--- @field sourceUris string[]
--- @field side_effects? { query: string, answers: string, removed: string }[]
--- @field summary string
--- @field quality string
--- @field notices { severity: string, message: string, path?: string, line?: integer }[]
--- @field inputs delprop.Input[]
--- @field relations { name: string, columns: string[], unjoined?: integer }[]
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

--- @param deletion delprop.Deletion
--- @param columns string[]
--- @return string
local function describe(deletion, columns)
  local values = {}
  for at, value in ipairs(deletion.values) do
    values[at] = ((columns[at] or '') ~= '' and columns[at] .. ': ' or '') .. spell(value)
  end
  local text = ('%s(%s)'):format(deletion.relation, table.concat(values, ', '))
  return deletion.share and ('%s removes %s'):format(text, deletion.share) or text
end

--- @param deletions delprop.Deletion[]
--- @return integer[] indices The largest share first.
local function by_share(deletions)
  local indices, shares = {}, {}
  for index, deletion in ipairs(deletions) do
    indices[index], shares[index] = index, tonumber(deletion.share) or 0
  end
  table.sort(indices, function(a, b)
    return shares[a] > shares[b] or (shares[a] == shares[b] and a < b)
  end)
  return indices
end

--- @param solution delprop.Solution
--- @return vim.quickfix.entry[]
local function entries(solution)
  local items = { { text = solution.summary }, { text = solution.quality } }
  for _, effect in ipairs(solution.side_effects or {}) do
    table.insert(items, { text = ('%s loses %s of %s.'):format(effect.query, effect.removed, effect.answers) })
  end
  for _, notice in ipairs(solution.notices) do
    local place = notice.path and short(notice.path) .. (notice.line and ':' .. notice.line or '') .. ': ' or ''
    table.insert(items, { text = ('%s%s: %s'):format(place, notice.severity, notice.message) })
  end
  -- Naming a buffer is much quicker than having Neovim look up a file for each of many rows.
  local buffers = vim.defaulttable(vim.uri_to_bufnr)
  local columns = {}
  for _, relation in ipairs(solution.relations) do
    columns[relation.name] = relation.columns
  end
  for _, index in ipairs(by_share(solution.deletions)) do
    local deletion = solution.deletions[index]
    local text = describe(deletion, columns[deletion.relation])
    for _, origin in ipairs({ deletion, unpack(deletion.other_sources or {}) }) do
      if not origin.uri then
        local preview = vim.fn.bufadd(('delprop://row/%d'):format(index - 1))
        local module = short(origin.source)
        table.insert(items, { bufnr = preview, module = module, valid = 1, text = text, user_data = index })
      end
      for _, row in ipairs(origin.uri and origin.rows or {}) do
        table.insert(items, { bufnr = buffers[origin.uri], lnum = row, text = text, user_data = index })
      end
    end
  end
  for _, input in ipairs(solution.inputs) do
    table.insert(items, { text = how_read(input) })
  end
  for _, relation in ipairs(solution.relations) do
    if (relation.unjoined or 0) > 0 then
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
--- @param fields table
--- @return integer id
function M.show(solution, fields)
  local items = entries(solution)
  local first_row = vim.iter(ipairs(items)):find(function(_, item)
    return item.bufnr ~= nil
  end)
  local goal = fields.budget and 'budget = ' .. fields.budget or 'k = ' .. (fields.k or solution.k)
  local title = ('delprop: %s, %s'):format(solution.query, goal)
  vim.fn.setqflist({}, ' ', { title = title, items = items, idx = first_row, quickfixtextfunc = lines })
  -- A long solve can end while the user is typing, and must not take the cursor then.
  local window = vim.api.nvim_get_current_win()
  local busy = vim.fn.mode() ~= 'n'
  vim.cmd('botright copen ' .. math.min(#items, 12))
  if busy then
    vim.api.nvim_set_current_win(window)
  end
  return vim.fn.getqflist({ id = 0 }).id
end

--- Says so at the top, and unlinks the rows, whose lines may now hold others.
--- @param id integer
--- @param changed string
function M.outdate(id, changed)
  local list = vim.fn.getqflist({ id = id, items = true, title = true })
  if list.id == 0 then
    return
  end
  local items = { { text = ('Out of date: %s has changed. :Delprop again solves anew.'):format(changed) } }
  for _, item in ipairs(list.items) do
    table.insert(items, { text = item.text })
  end
  local title = list.title .. ' (out of date)'
  vim.fn.setqflist({}, 'r', { id = id, items = items, title = title, quickfixtextfunc = lines })
end

--- The deletion at the cursor in the quickfix window, or else the list's current one.
--- @param id integer
--- @return integer? index From 1.
function M.chosen(id)
  local is_there = vim.bo.buftype == 'quickfix' and vim.fn.getqflist({ id = 0 }).id == id
  local at = is_there and vim.fn.line('.') or vim.fn.getqflist({ id = id, idx = 0 }).idx
  return vim.tbl_get(vim.fn.getqflist({ id = id, idx = at, items = true }), 'items', 1, 'user_data')
end

return M
