local function configured(config)
  return { file = 'flights.dl', init = ("vim.lsp.config('delprop', %s)"):format(config) }
end

return function(test)
  test('says what to do when the binary is missing', function(start)
    local editor = start(configured("{ cmd = { '/nowhere/delprop', 'serve' } }"))
    editor:expect_message('cannot run "/nowhere/delprop"')
    editor:type(':Delprop solve 1<CR>')
    editor:expect_message('no server is attached')
    editor:type(':checkhealth delprop<CR>')
    editor:expect_shown('ERROR Cannot run "/nowhere/delprop"')
  end)

  test('takes the binary and settings from vim.lsp.config', function(start)
    local options = configured(vim.inspect({
      cmd = { vim.fn.exepath('delprop'), 'serve' },
      settings = { delprop = { dataFolder = '/nowhere' } },
    }))
    options.env = { PATH = '/nowhere' }
    local editor = start(options):attached()
    editor:expect_text('vim.inspect(vim.diagnostic.get(0, { lnum = 4 }))', 'cities.csv')
  end)

  test('leaves the server off when told to', function(start)
    local editor = start({ file = 'flights.dl', init = 'vim.g.delprop_lsp = false' })
    editor:expect("{ vim.bo.filetype, vim.lsp.is_enabled('delprop') }", { 'datalog', false })
  end)

  test('has help tags that match the page', function()
    local folder = vim.fn.tempname()
    local shipped = vim.fs.dirname(arg[0]) .. '/../../../editors/nvim/doc'
    vim.fn.mkdir(folder)
    vim.uv.fs_copyfile(shipped .. '/delprop.txt', folder .. '/delprop.txt')
    vim.cmd.helptags(folder)
    local fresh = vim.deep_equal(vim.fn.readfile(folder .. '/tags'), vim.fn.readfile(shipped .. '/tags'))
    assert(fresh, 'run :helptags editors/nvim/doc')
  end)
end
