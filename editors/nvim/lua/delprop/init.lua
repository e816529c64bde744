-- The plugin's public functions; see :help delprop-api.
local result = require('delprop.result')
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
--- @field database? string
--- @field lose? string
--- @field only? string[]
--- @field protect? string[]
--- @field cost? string[]
--- @field keep? string[]
--- @field spare? string[]

--- @class delprop.Query
--- @field name string
--- @field verdict string
--- @field ranges lsp.Range[]
--- @field relations string[]
--- @field question table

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

--- @param buffer integer
--- @param fields table
--- @param resume? boolean
local function solve(buffer, fields, resume)
  local text, started = result.text_of(buffer), result.now()
  server.execute(buffer, 'delprop.solve', vim.tbl_extend('force', fields, { resume = resume }), function(solution)
    result.show({ buffer = buffer, fields = fields, solution = solution, text = text }, started)
  end)
end

--- What the query's `delprop:` comments ask.
--- @param buffer integer
--- @param name string
--- @return table
local function written_question(buffer, name)
  local query = vim.iter(server.queries_now(buffer)):find(function(candidate)
    return candidate.name == name
  end)
  return query and query.question or {}
end

--- @param options? delprop.Options
function M.solve(options)
  with_query(options, function(buffer, fields)
    local asked = (fields.k or fields.budget) and fields or written_question(buffer, fields.query)
    if asked.k or asked.budget then
      return solve(buffer, vim.tbl_extend('force', fields, { k = asked.k, budget = asked.budget }))
    end
    local prompt = ('How much of %s to remove (a number, a percentage or all): '):format(fields.query)
    vim.ui.input({ prompt = prompt, default = '50%' }, function(k)
      if k and vim.trim(k) ~= '' then
        fields.k = vim.trim(k)
        solve(buffer, fields)
      end
    end)
  end)
end

function M.again()
  local shown = result.get()
  if shown then
    solve(shown.buffer, shown.fields)
  end
end

--- Goes on from the solution and the bound; by default, for twice as long.
--- @param options? { timeLimit?: number }
function M.longer(options)
  local shown = result.get(true)
  if shown then
    local seconds = options and options.timeLimit or 2 * (shown.fields.timeLimit or 10)
    solve(shown.buffer, vim.tbl_extend('force', shown.fields, { timeLimit = seconds }), true)
  end
end

--- Protects the row at the cursor in the quickfix list, and solves again.
function M.protect()
  local shown = result.get(true)
  if not shown then
    return
  end
  local deletion = shown.solution.deletions[require('delprop.quickfix').chosen(shown.list) or 0]
  if not deletion then
    return show.message('put the cursor on a row of the result', vim.log.levels.ERROR)
  end
  local values = {}
  for at, value in ipairs(deletion.values) do
    values[at] = vim.list_contains(deletion.nulls or {}, at - 1) and 'null' or vim.fn.json_encode(value)
  end
  local fields = vim.deepcopy(shown.fields)
  fields.protectRow = fields.protectRow or written_question(shown.buffer, fields.query).protectRow or {}
  table.insert(fields.protectRow, ('%s(%s)'):format(deletion.relation, table.concat(values, ', ')))
  solve(shown.buffer, fields)
end

--- Writes the last question asked of the query, and these options, into the file as comments.
--- @param options? delprop.Options
function M.write(options)
  with_query(options, function(buffer, fields)
    local last = result.last()
    local asked = last and last.buffer == buffer and last.fields.query == fields.query and last.fields or {}
    local question = {}
    for _, layer in ipairs({ written_question(buffer, fields.query), asked, fields }) do
      if layer.k or layer.budget then
        question.k, question.budget = nil, nil
      end
      question = vim.tbl_extend('force', question, layer)
    end
    server.execute(buffer, 'delprop.writeQuestion', question, function(reply, client)
      vim.lsp.util.apply_text_edits(reply.edits, buffer, client.offset_encoding)
    end)
  end)
end

--- Saves the very result that is shown, in the format that the file's extension names. It replaces no file.
--- @param options { file: string }
function M.export(options)
  local shown = result.get(true)
  if not shown then
    return
  end
  local file = vim.fs.normalize(options.file or '')
  local format = ({ csv = 'csv', sql = 'sql', json = 'json', txt = 'text' })[vim.fn.fnamemodify(file, ':e')]
  if not format or vim.uv.fs_lstat(file) then
    return show.message('name a new file that ends in .csv, .sql, .json or .txt', vim.log.levels.ERROR)
  end
  local fields = { query = shown.fields.query, resultId = shown.solution.resultId, format = format }
  server.execute(shown.buffer, 'delprop.solve', fields, function(rendering)
    local descriptor = assert(vim.uv.fs_open(file, 'wx', tonumber('666', 8)))
    assert(vim.uv.fs_write(descriptor, rendering.text))
    vim.uv.fs_close(descriptor)
    show.message(table.concat({ 'saved ' .. file, unpack(rendering.warnings) }, '\n'))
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

function M.stop()
  if not server.stop() then
    show.message('nothing is running')
  end
end

function M.cancel()
  show.message(server.cancel() and 'cancelled' or 'nothing is running')
end

return M
