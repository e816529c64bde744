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

  test('lists 100,000 deletions', function(start)
    local editor = start({ file = 'many.dl' }):attached()
    editor:type(':Delprop solve all<CR>')
    editor:expect('vim.bo.buftype', 'quickfix')
    editor:type('/item-100000<CR><CR>')
    editor:expect_cursor('items.csv', 100001)
  end)
end
