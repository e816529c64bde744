-- From opening a file to a deleted row. This also runs against an installed copy.
return function(test)
  test('warns, hovers, solves and jumps to a deleted row', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:expect(
      'vim.tbl_map(function(d) return { d.code, d.lnum + 1 } end, vim.diagnostic.get(0, { severity = 2 }))',
      { { 'np-hard', 9 } }
    )

    editor:type('9GK')
    editor:expect('vim.b.lsp_floating_preview ~= nil', true)
    editor:type('K')
    editor:expect_shown('Stuck')
    editor:type('q')

    editor:type(':Delprop solve 50%<CR>')
    editor:expect('vim.bo.buftype', 'quickfix')
    editor:expect_shown('removes 4 of the 6 answers')
    editor:expect_shown('Proven optimal')
    editor:expect_shown('Read route from routes.csv: rows 6')
    editor:type('/hub(code: FRA)<CR><CR>')
    editor:expect_cursor('hubs.csv', 4)
  end)

  test('highlights with our grammar', function(start)
    local editor = start({ file = 'flights.dl' })
    editor:expect('vim.treesitter.get_parser():parse()[1]:root():has_error()', false)
    for position, capture in pairs({ ['0, 3'] = 'comment', ['1, 2'] = 'keyword', ['4, 23'] = 'string' }) do
      editor:expect_text(('vim.inspect(vim.treesitter.get_captures_at_pos(0, %s))'):format(position), capture)
    end
  end)

  test('is healthy, with the binary from PATH', function(start)
    local editor = start({ file = 'flights.dl' }):attached()
    editor:type(':checkhealth delprop<CR>')
    editor:expect_shown(vim.fn.exepath('delprop'))
    editor:expect_shown('OK Tree-sitter parser')
    editor:expect_shown('OK The server is running')
  end)

  test('has a help page', function(start)
    local editor = start()
    editor:type(':help :Delprop-solve<CR>')
    editor:expect_text("vim.fn.getline('.')", ':Delprop solve [k]')
  end)
end
