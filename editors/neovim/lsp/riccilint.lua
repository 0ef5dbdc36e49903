-- riccilint for Neovim 0.11 and later: vim.lsp.enable('riccilint')

---@type vim.lsp.Config
return {
  cmd = { 'riccilint', 'serve' },
  -- A chapter without a preamble is often taken for plain TeX.
  filetypes = { 'tex', 'plaintex', 'markdown', 'quarto', 'rmd', 'rst', 'doxygen' },
  -- No root markers: the server finds each file's project itself, so one process serves them all.
  -- With 'edited', a write normalises the formulas that you have changed; with true, all of them.
  settings = { riccilint = { normalizeOnSave = false } },
  -- texlab counts columns in UTF-16, and plugins complain if a buffer's servers disagree.
  capabilities = { general = { positionEncodings = { 'utf-16' } } },
  on_attach = function(_, buffer)
    vim.api.nvim_buf_create_user_command(buffer, 'RiccilintNormalize', function()
      vim.lsp.buf.code_action({
        context = { only = { 'source.fixAll.riccilint' }, diagnostics = {} },
        apply = true,
      })
    end, { desc = 'Apply the safe rewrites to this file' })
    -- The verdicts on marked equations.
    if vim.lsp.codelens.enable then
      vim.lsp.codelens.enable(true, { bufnr = buffer })
    else
      vim.api.nvim_create_autocmd({ 'BufEnter', 'DiagnosticChanged', 'InsertLeave', 'TextChanged' }, {
        group = vim.api.nvim_create_augroup('riccilint-lenses-' .. buffer, {}),
        buffer = buffer,
        callback = function()
          vim.lsp.codelens.refresh({ bufnr = buffer })
        end,
      })
    end
  end,
}
