-- Reads and completes the arguments of :Delprop.
local show = require('delprop.show')

local M = {}

local lists = { 'only', 'protect', 'cost', 'keep', 'spare' }
local shape = { 'query', 'database', 'lose', unpack(lists) }

--- The options that each subcommand takes, and the field that a word without a name fills.
local subcommands = {
  solve = { bare = 'k', 'method', 'budget', 'time-limit', unpack(shape) },
  explain = shape,
  curve = { 'method', 'time-limit', unpack(shape) },
  write = { bare = 'k', 'budget', 'time-limit', 'query', 'lose', unpack(lists) },
  export = { bare = 'file' },
  longer = { 'time-limit' },
  again = {},
  protect = {},
  stop = {},
  cancel = {},
}
local names = { 'solve', 'explain', 'curve', 'write', 'export', 'longer', 'again', 'protect', 'stop', 'cancel' }

--- @param subcommand? string
--- @param words string[]
--- @return delprop.Options? options
--- @return string? problem
local function parse(subcommand, words)
  local known = subcommands[subcommand]
  if not known then
    return nil, 'use :Delprop ' .. table.concat(names, ', ')
  end
  local options = {}
  for _, word in ipairs(words) do
    local name, value = word:match('^([%a-]+)=(.+)$')
    if not name and known.bare and not options[known.bare] then
      options[known.bare] = word
    elseif not vim.list_contains(known, name) then
      return nil, ('%s does not take "%s". See :help :Delprop'):format(subcommand, word)
    elseif name == 'time-limit' then
      options.timeLimit = tonumber(value)
      if not options.timeLimit then
        return nil, ('time-limit is a number of seconds, not "%s"'):format(value)
      end
    elseif vim.list_contains(lists, name) then
      options[name] = vim.list_extend(options[name] or {}, vim.split(value, ','))
    else
      options[name] = value
    end
  end
  return options
end

--- @param words string[]
function M.run(words)
  local options, problem = parse(words[1], vim.list_slice(words, 2))
  if options then
    require('delprop')[words[1]](options)
  else
    show.message(problem, vim.log.levels.ERROR)
  end
end

--- @param option string
--- @return string[]
local function values_of(option)
  local fixed = { method = { 'auto', 'exact', 'primal-dual', 'greedy', 'ilp' }, lose = { 'all', 'any' } }
  local values = fixed[option] or {}
  for _, query in ipairs(require('delprop.server').queries_now((require('delprop.subject').current()))) do
    local named = { query = { query.name }, keep = { query.name }, spare = { query.name } }
    named.only, named.protect, named.cost = query.relations, query.relations, query.relations
    for _, name in ipairs(named[option] or {}) do
      if not vim.list_contains(values, name) then
        table.insert(values, name)
      end
    end
  end
  return values
end

--- @param subcommand string
--- @param lead string
--- @return string[]
local function argument_candidates(subcommand, lead)
  if subcommand == 'export' then
    return vim.fn.getcompletion(lead, 'dir')
  end
  local candidates = subcommand == 'solve' and { '10%', '50%', '90%', 'all' } or {}
  for _, name in ipairs(subcommands[subcommand] or {}) do
    for _, value in ipairs(vim.startswith(lead, name .. '=') and values_of(name) or { '' }) do
      table.insert(candidates, name .. '=' .. value)
    end
  end
  return candidates
end

--- @param lead string The word being typed.
--- @param line string The command line up to the cursor.
--- @return string[]
function M.complete(lead, line)
  local subcommand = line:match('Del%a*%s+(%S+)%s')
  local candidates = subcommand and argument_candidates(subcommand, lead) or names
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
