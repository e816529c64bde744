-- The plugin's public functions; see :help delprop-api.
local server = require('delprop.server')
local show = require('delprop.show')
local subject = require('delprop.subject')

local M = {}

--- @class delprop.Options
--- @field buffer? integer The current one by default.
--- @field query? string The one at the cursor by default.
--- @field k? string|integer Asked for if there is no budget either.
--- @field budget? string|number
--- @field method? string
--- @field timeLimit? number
--- @field protect? string[]

--- @class delprop.Query
--- @field name string
--- @field verdict string
--- @field ranges lsp.Range[]

--- @param queries delprop.Query[]
--- @param line integer From 0.
--- @return delprop.Query?
local function query_at(queries, line)
  for _, query in ipairs(queries) do
    for _, range in ipairs(query.ranges) do
      if range.start.line <= line and line <= range['end'].line then
        return query
      end
    end
  end
end

--- Settles which query is meant: the one named, the only one, the one at the cursor, or the one the user picks.
--- @param options? delprop.Options
--- @param proceed fun(buffer: integer, fields: table)
local function with_query(options, proceed)
  local fields = vim.deepcopy(options or {})
  local buffer, implied = fields.buffer, nil
  if not buffer or buffer == 0 then
    buffer, implied = subject.current()
  end
  fields.buffer = nil

  --- @param query? { name: string }
  local function choose(query)
    if query then
      fields.query = query.name
      subject.remember(buffer, query.name)
      proceed(buffer, fields)
    end
  end
  if fields.query or implied then
    return choose({ name = fields.query or implied })
  end
  local line = buffer == vim.api.nvim_get_current_buf() and vim.fn.line('.') - 1 or -1
  server.execute(buffer, 'delprop.queries', {}, function(queries)
    local meant = #queries == 1 and queries[1] or query_at(queries, line)
    if meant then
      choose(meant)
    elseif #queries == 0 then
      show.message('this file has no query', vim.log.levels.ERROR)
    else
      vim.ui.select(queries, {
        prompt = 'Which query?',
        format_item = function(query)
          return ('%s (%s)'):format(query.name, query.verdict)
        end,
      }, choose)
    end
  end)
end

--- @param options? delprop.Options
function M.solve(options)
  with_query(options, function(buffer, fields)
    local function solve()
      server.execute(buffer, 'delprop.solve', fields, function(solution)
        require('delprop.quickfix').show(solution, fields.k or solution.k)
      end)
    end
    if fields.k or fields.budget then
      return solve()
    end
    local prompt = ('Answers of %s to remove (a number, a percentage or all): '):format(fields.query)
    vim.ui.input({ prompt = prompt, default = '50%' }, function(k)
      if k and vim.trim(k) ~= '' then
        fields.k = vim.trim(k)
        solve()
      end
    end)
  end)
end

--- @param options? delprop.Options
function M.explain(options)
  with_query(options, function(buffer, fields)
    server.execute(buffer, 'delprop.explain', fields, function(explanation)
      show.report('explain/' .. fields.query, explanation.text)
    end)
  end)
end

--- @param options? delprop.Options
function M.curve(options)
  with_query(options, function(buffer, fields)
    fields.format = 'text'
    server.execute(buffer, 'delprop.curve', fields, function(curve)
      show.report('curve/' .. fields.query, curve.text .. '\n' .. table.concat(curve.warnings, '\n'))
    end)
  end)
end

function M.cancel()
  show.message(server.cancel() and 'cancelled' or 'nothing is running')
end

return M
