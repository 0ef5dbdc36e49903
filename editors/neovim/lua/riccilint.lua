-- riccilint for Neovim 0.7 to 0.10: require('riccilint').setup()

local M = {}

local FILETYPES = { 'tex', 'plaintex', 'markdown', 'quarto', 'rmd', 'rst', 'doxygen' }
local SAVE_TIMEOUT_MS = 1000
local COMMAND_TIMEOUT_MS = 30000

local function request(client, buffer, method, params, timeout)
  params.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  local response = client.request_sync(method, params, timeout, buffer)
  return response and response.result or {}
end

local function normalize(client, buffer)
  local origin = { line = 0, character = 0 }
  local actions = request(client, buffer, 'textDocument/codeAction', {
    range = { start = origin, ['end'] = origin },
    context = { only = { 'source.fixAll.riccilint' }, diagnostics = {} },
  }, COMMAND_TIMEOUT_MS)
  for _, action in ipairs(actions) do
    vim.lsp.util.apply_workspace_edit(action.edit, client.offset_encoding)
  end
end

-- The server knows whether the settings or riccilint.toml want the file normalised.
local function before_save(client, buffer)
  local manual = { reason = 1 }
  local edits = request(client, buffer, 'textDocument/willSaveWaitUntil', manual, SAVE_TIMEOUT_MS)
  vim.lsp.util.apply_text_edits(edits, buffer, client.offset_encoding)
end

local function on_attach(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, 'RiccilintNormalize', function()
    normalize(client, buffer)
  end, { desc = 'Apply the safe rewrites to this file' })
  -- The verdicts on marked equations.
  vim.api.nvim_create_autocmd({ 'BufEnter', 'CursorHold', 'InsertLeave', 'TextChanged' }, {
    group = vim.api.nvim_create_augroup('riccilint-lenses-' .. buffer, {}),
    buffer = buffer,
    callback = function()
      vim.lsp.codelens.refresh({ bufnr = buffer })
    end,
  })
  -- From 0.9 on, Neovim asks before a save by itself.
  if vim.fn.has('nvim-0.9') == 0 then
    vim.api.nvim_create_autocmd('BufWritePre', {
      group = vim.api.nvim_create_augroup('riccilint-save-' .. buffer, {}),
      buffer = buffer,
      callback = function()
        before_save(client, buffer)
      end,
    })
  end
end

--- Start the server. `options` may hold `cmd`, `filetypes`, `settings` and `on_attach`.
function M.setup(options)
  options = options or {}
  local client_id
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('riccilint', {}),
    pattern = options.filetypes or FILETYPES,
    callback = function()
      client_id = client_id
        or vim.lsp.start_client({
          name = 'riccilint',
          cmd = options.cmd or { 'riccilint', 'serve' },
          settings = options.settings,
          init_options = options.settings,
          on_attach = function(client, buffer)
            on_attach(client, buffer)
            if options.on_attach then
              options.on_attach(client, buffer)
            end
          end,
          on_exit = function()
            client_id = nil
          end,
        })
      if client_id then
        vim.lsp.buf_attach_client(0, client_id)
      end
    end,
  })
end

return M
