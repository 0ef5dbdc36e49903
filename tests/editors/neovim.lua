-- What the user does in Neovim. STORY names one of the stories below.

local patience = 1000 * tonumber(vim.env.PATIENCE_SECONDS)

local function wait_for(what, condition)
  assert(vim.wait(patience, condition, 20), 'waited in vain for ' .. what)
end

local function diagnostic(key, value)
  for _, found in ipairs(vim.diagnostic.get(0)) do
    local given = found.user_data and found.user_data.lsp or {}
    if (found[key] or given[key]) == value then
      return found
    end
  end
end

local function see(key, value)
  wait_for(value, function()
    return diagnostic(key, value) ~= nil
  end)
  return diagnostic(key, value)
end

local function underlined(found)
  local text = vim.api.nvim_buf_get_text(0, found.lnum, found.col, found.end_lnum, found.end_col, {})
  return table.concat(text)
end

local function see_findings()
  local term = underlined(see('code', 'vanishing-term'))
  assert(vim.endswith(term, 'h_{ab}F^{ab}') and #term <= #'+ h_{ab}F^{ab}', term)
  return see('code', 'dependent-terms')
end

local function wait_until_gone(code)
  wait_for(code .. ' to go', function()
    return diagnostic('code', code) == nil
  end)
end

local stories = {}

function stories.fix_and_save()
  local found = see_findings()
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.ui.select = function(items, _, choose)
    choose(items[1], 1)
  end
  vim.lsp.buf.code_action()
  wait_until_gone('dependent-terms')
  see('code', 'vanishing-term')
  vim.api.nvim_buf_set_lines(0, 0, 0, true, { vim.env.LAST_KEYSTROKES })
  vim.cmd('write')
end

function stories.beside_texlab()
  see('source', 'texlab')
  stories.fix_and_save()
  see('source', 'texlab')
end

function stories.command()
  see_findings()
  vim.cmd('RiccilintNormalize')
  wait_until_gone('vanishing-term')
  vim.cmd('write')
end

vim.defer_fn(function()
  local succeeded, failure = xpcall(stories[vim.env.STORY], debug.traceback)
  if not succeeded then
    io.stderr:write(failure .. '\n')
  end
  vim.cmd(succeeded and 'qall!' or 'cquit')
end, 0)
