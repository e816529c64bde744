local virtual_text = "vim.inspect(vim.api.nvim_buf_get_extmarks(0, -1, { 8, 0 }, { 8, -1 }, { details = true }))"
local pending = [[#vim.tbl_filter(function(request) return request.method == 'workspace/executeCommand' end,
  vim.tbl_values(vim.lsp.get_clients()[1].requests))]]

-- Answers vim.ui.select with the item whose label starts with vim.g.pick, and vim.ui.input with vim.g.reply.
local scripted_ui = [[
  vim.ui.select = function(items, options, choose)
    choose(vim.iter(items):find(function(item) return vim.startswith(options.format_item(item), vim.g.pick) end))
  end
  vim.ui.input = function(options, reply) vim.g.prompt = options.prompt reply(vim.g.reply) end]]

return function(test)
  test('shows lenses and the verdict, and a lens solves', function(start)
    local editor = start({ file = 'flights.dl', init = scripted_ui }):attached()
    editor:expect_text(virtual_text, 'Solve...')
    editor:expect_text('vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 })):lower()', 'np-hard')
    editor:type(":let [g:pick, g:reply] = ['Solve', 'all']<CR>9G:lua vim.lsp.codelens.run()<CR>")
    editor:expect_shown('removes 6 of the 6 answers of Served')
    editor:expect_text('vim.g.prompt', 'Served')
  end)

  test('asks which query when the cursor is on none', function(start)
    local editor = start({ file = 'flights.dl', init = scripted_ui }):attached()
    editor:type(":let g:pick = 'Leaving'<CR>:Delprop solve 1<CR>")
    editor:expect_shown('answers of Leaving')
  end)

  test('explains and plots in one window, which q closes', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:type('9G:Delprop explain<CR>')
    editor:expect_shown('Stuck')
    editor:type('<C-W>p:Delprop curve query=Leaving<CR>')
    editor:expect('vim.fn.bufname()', 'delprop://curve/Leaving')
    editor:expect_shown('100%')
    editor:expect("vim.fn.winnr('$')", 2)
    editor:type('q')
    editor:expect_cursor('flights.dl', 9)
  end)

  test('goes on with the same query from the quickfix list and from a data file', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:type('11G:Delprop solve 1<CR>')
    editor:expect('vim.bo.buftype', 'quickfix')
    editor:type(':Delprop solve all<CR>')
    editor:expect_shown('removes 6 of the 6 answers of Leaving')
    editor:type('<CR>')
    editor:expect('vim.bo.filetype', 'csv')
    editor:expect("vim.fn.getcompletion('Delprop explain query=S', 'cmdline')", { 'query=Served' })
    editor:type(':Delprop explain<CR>')
    editor:expect('vim.fn.bufname()', 'delprop://explain/Leaving')
  end)

  test('solves unsaved text, and lists each of equal rows', function(start)
    local editor = start({ file = 'markup.cq' }):attached()
    editor:type('ggOnote("a, b").<Esc>:Delprop solve all<CR>')
    editor:expect_shown('markup.cq|1| note("a, b")')
    editor:expect_shown('markup.cq|3| note(<img src=x><b>bold</b>)')
    editor:expect_shown('markup.cq|4| note(<img src=x><b>bold</b>)')
  end)

  test('passes on a budget and protected relations', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:type('9G:Delprop solve budget=1 protect=hub<CR>')
    editor:expect_shown('removes 2 of the 6 answers')
  end)

  test('completes subcommands, k, methods and queries', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    for line, candidates in pairs({
      ['Delprop c'] = { 'curve', 'cancel' },
      ['Delprop solve a'] = { 'all' },
      ['Delprop solve 5 method=g'] = { 'method=greedy' },
      ['Delprop explain query='] = { 'query=Served', 'query=Leaving' },
      ['Delprop cancel '] = {},
    }) do
      editor:expect(("vim.fn.getcompletion('%s', 'cmdline')"):format(line), candidates)
    end
  end)

  test('says what is wrong with a call', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    for call, message in pairs({
      ['frobnicate'] = 'use :Delprop solve',
      ['explain 5'] = 'explain does not take "5"',
      ['solve 1 time-limit=soon'] = 'a number of seconds',
      ['solve 1 query=Nowhere'] = 'Nowhere',
      ['cancel'] = 'nothing is running',
    }) do
      editor:type((':Delprop %s<CR>'):format(call))
      editor:expect_message(message)
    end
  end)

  test('jumps to the place of a fault', function(start)
    local editor = start({ file = 'broken.dl' }):attached()
    editor:type(':Delprop solve 1<CR>')
    editor:expect_message('absent.csv')
    editor:type(':cc<CR>')
    editor:expect_cursor('broken.dl', 2)
  end)

  test('cancels a solve, then gives another with its bound', function(start)
    local init = "vim.api.nvim_create_autocmd('LspProgress', { command = 'let g:progress = 1' })"
    local editor = start({ file = 'endless.dl', init = init }):attached()
    editor:type(':Delprop solve 90% method=exact query=Triangle<CR>')
    editor:expect('vim.g.progress', 1)
    editor:type(':Delprop cancel<CR>')
    editor:expect_message('delprop: cancelled')
    editor:expect(pending, 0)
    editor:type(':Delprop solve 90% method=greedy<CR>')
    editor:expect_shown('Not proven optimal')
  end)

  test('marks a result whose data or query has changed, and does not export it', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:type('9G:Delprop solve 4<CR>')
    editor:expect_shown('hubs.csv|4| hub(code: FRA) removes 4')
    editor:type(':Delprop export shown.csv<CR>')
    editor:expect_message('saved shown.csv')
    assert(vim.fn.readblob('shown.csv'):find('FRA'), 'the export lacks the deletion')
    editor:type(':Delprop export hubs.csv<CR>')
    editor:expect_message('name a new file')

    local hubs = vim.fn.readfile('hubs.csv')
    vim.fn.writefile({ hubs[1], 'ZRH', unpack(hubs, 2) }, 'hubs.csv')
    editor:expect_shown('Out of date: hubs.csv has changed')
    editor:type(':Delprop export later.csv<CR>')
    editor:expect_message('Solve again')
    editor:type(':Delprop again<CR>')
    editor:expect_shown('hubs.csv|5| hub(code: FRA)')
    editor:type('<C-W>pggdd<C-W>p')
    editor:expect_shown('Out of date: flights.dl has changed')
    vim.fn.writefile(hubs, 'hubs.csv')
  end)

  test('stops with the best so far, and searches longer', function(start)
    local init = "vim.api.nvim_create_autocmd('LspProgress', { callback = function(event) "
      .. "vim.g.progress = event.data.params.value.message or '' end })"
    local editor = start({ file = 'endless.dl', init = init }):attached()
    local cost = "tonumber((vim.fn.getqflist()[1].text:match('[%d,]+'):gsub(',', '')))"
    editor:type(':Delprop solve 90% method=exact query=Triangle<CR>')
    editor:expect_text("vim.g.progress or ''", 'bound')
    editor:type(':Delprop stop<CR>')
    editor:expect_shown('Not proven optimal')
    local first = editor:get(cost)
    editor:type(':Delprop longer time-limit=0.3<CR>')
    editor:expect("vim.fn.getqflist({ nr = '$' }).nr", 2)
    assert(editor:get(cost) <= first, 'the longer search lost its solution')
  end)

  test('asks the whole question, protects a row, and writes it all into the file', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:type('9G:Delprop solve 2 only=city spare=Leaving<CR>')
    editor:expect_shown('Leaving loses 2 of 6')
    editor:type(':Delprop solve 4<CR>')
    editor:expect_shown('hub(code: FRA)')
    editor:type(':Delprop protect<CR>')
    editor:expect_shown('Deleting 2 tuples')
    editor:type('<C-W>p:Delprop write lose=any<CR>')
    for _, comment in ipairs({ 'k 4', 'lose any', 'protect-row hub("FRA")' }) do
      editor:expect_shown('// delprop: ' .. comment)
    end
    editor:type('/^Served<CR>:cclose<CR>:Delprop solve<CR>')
    editor:expect_shown('Deleting 2 tuples removes 4')
  end)

  test('solves SQL, previews a row, and leaves other SQL files alone', function(start)
    local editor = start({ file = 'revenue.sql' }):attached()
    editor:type(':Delprop solve 50%<CR>')
    editor:expect_shown('removes 40.25')
    editor:type('<CR>')
    editor:expect_shown('town: Oslo')
    editor:type(':edit plain.sql<CR>')
    editor:expect('vim.bo.filetype', 'sql')
    editor:attached():expect('vim.diagnostic.get(0)', {})
    editor:type(':Delprop explain<CR>')
    editor:expect_shown('Stuck')
    editor:expect('vim.diagnostic.get(vim.fn.bufnr("plain.sql"))[1].code', 'np-hard')
  end)

  test('completes in its own menu: within a word, after a dot, and in a file name', function(start)
    for keys, line in pairs({
      ['GoX(a) :- rouxx(a).<Esc>Fxhi'] = 'X(a) :- route',
      ['Go.inp'] = '.input',
      ['Go.input other(filename="hu")<Esc>hi'] = '.input other(filename="hubs.csv")',
    }) do
      local editor = start({ file = 'flights.dl', init = "vim.o.completeopt = 'menuone'" }):attached()
      editor:type(keys .. '<C-X><C-O>')
      editor:expect('vim.fn.pumvisible()', 1)
      editor:type('<C-Y>')
      editor:expect("vim.fn.getline('$')", line, vim.startswith)
    end
  end)

  test('lists 100,000 deletions', function(start)
    local editor = start({ file = 'many.dl' }):attached()
    editor:type(':Delprop solve all<CR>')
    editor:expect('vim.bo.buftype', 'quickfix')
    editor:type('/item-100000<CR><CR>')
    editor:expect_cursor('items.csv', 100001)
  end)
end
