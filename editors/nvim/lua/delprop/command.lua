-- Reads and completes the arguments of :Delprop.
local show = require('delprop.show')

local M = {}

--- The options that each subcommand takes.
local subcommands = {
  solve = { 'query', 'method', 'budget', 'time-limit', 'protect' },
  curve = { 'query', 'method', 'time-limit', 'protect' },
  explain = { 'query', 'protect' },
  cancel = {},
}

--- @param subcommand? string
--- @param words string[]
--- @return delprop.Options? options
--- @return string? problem
local function parse(subcommand, words)
  local known = subcommands[subcommand]
  if not known then
    return nil, 'use :Delprop solve [k], explain, curve or cancel'
  end
  local options = {}
  for _, word in ipairs(words) do
    local name, value = word:match('^([%a-]+)=(.+)$')
    if not name and subcommand == 'solve' and not options.k then
      options.k = word
    elseif not vim.list_contains(known, name) then
      return nil, ('%s does not take "%s". See :help :Delprop'):format(subcommand, word)
    elseif name == 'time-limit' then
      options.timeLimit = tonumber(value)
      if not options.timeLimit then
        return nil, ('time-limit is a number of seconds, not "%s"'):format(value)
      end
    elseif name == 'protect' then
      options.protect = vim.list_extend(options.protect or {}, vim.split(value, ','))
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

--- @param subcommand string
--- @param lead string
--- @return string[]
local function argument_candidates(subcommand, lead)
  local candidates = subcommand == 'solve' and { '10%', '50%', '90%', 'all' } or {}
  for _, name in ipairs(subcommands[subcommand] or {}) do
    local values = { '' }
    if lead:find('^method=') then
      values = { 'auto', 'exact', 'primal-dual', 'greedy', 'ilp' }
    elseif lead:find('^query=') and name == 'query' then
      local buffer = require('delprop.subject').current()
      values = vim.tbl_map(function(query)
        return query.name
      end, require('delprop.server').queries_now(buffer))
    end
    for _, value in ipairs(values) do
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
  local candidates = subcommand and argument_candidates(subcommand, lead) or { 'solve', 'explain', 'curve', 'cancel' }
  return vim.tbl_filter(function(candidate)
    return vim.startswith(candidate, lead)
  end, candidates)
end

return M
