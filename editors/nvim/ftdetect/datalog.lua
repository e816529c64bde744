vim.filetype.add({ extension = { dl = 'datalog', cq = 'datalog' } })
