-- Messages, the progress line, and the window for reports.
local M = {}

--- @param message string
--- @param level? integer
function M.message(message, level)
  vim.notify('delprop: ' .. message, level or vim.log.levels.INFO)
end

--- Cut to one line, since a longer one would stop the editor at a "Press ENTER" prompt.
--- @param text string
function M.line(text)
  if vim.fn.mode() == 'c' then
    return
  end
  local room = vim.v.echospace - 1
  text = vim.fn.strtrans(text)
  if vim.fn.strchars(text) > room then
    text = vim.fn.strcharpart(text, 0, room - 1) .. '…'
  end
  vim.api.nvim_echo({ { text } }, false, {})
end

--- Opens the text in a split that `q` closes. All reports share one buffer.
--- @param name string
--- @param text string
function M.report(name, text)
  local buffer = vim.iter(vim.api.nvim_list_bufs()):find(function(candidate)
    return vim.bo[candidate].filetype == 'delprop-report'
  end) or vim.api.nvim_create_buf(false, true)
  local lines = vim.split(text, '\n', { trimempty = true })
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].bufhidden = 'wipe'
  vim.api.nvim_buf_set_name(buffer, 'delprop://' .. name)

  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    window = vim.api.nvim_open_win(buffer, false, { split = 'below', win = -1, style = 'minimal' })
  end
  vim.api.nvim_set_current_win(window)
  vim.bo[buffer].filetype = 'delprop-report'
  vim.wo[window][0].linebreak = true
  vim.wo[window][0].breakindent = true
  local height = vim.api.nvim_win_text_height(window, {}).all
  vim.api.nvim_win_set_height(window, math.min(height, math.floor(vim.o.lines * 2 / 3)))
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, nowait = true, desc = 'Close the report' })
end

return M
