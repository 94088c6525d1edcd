-- Uses `cfgx lsp` from headless Neovim, set up by the very lines that the manual gives.
-- Run by .ci/editor as `nvim --clean --headless -l neovim.lua MANUAL`, with `cfgx` on the PATH.

---@param what string
---@param is_so fun(): boolean
local function wait_until(what, is_so)
  assert(vim.wait(20000, is_so, 10), 'timed out waiting until ' .. what)
end

---@param actual any
---@param expected any
local function assert_equal(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect({ actual = actual, expected = expected }))
end

---@param file string
---@return integer buffer
local function open(file)
  vim.cmd.edit(vim.fn.fnameescape(file))
  local buffer = vim.api.nvim_get_current_buf()
  wait_until(file .. ' has the server', function()
    return #vim.lsp.get_clients({ bufnr = buffer, name = 'cfgx' }) == 1
  end)
  return buffer
end

---@param buffer integer
---@param count integer
---@return vim.Diagnostic[]
local function diagnostics(buffer, count)
  wait_until(('%s has %d diagnostics'):format(vim.fn.bufname(buffer), count), function()
    return #vim.diagnostic.get(buffer) == count
  end)
  return vim.diagnostic.get(buffer)
end

---The text of the window that `K` opens at the cursor.
---@return string
local function hover()
  vim.lsp.buf.hover()
  wait_until('a hover shows', function()
    return vim.b.lsp_floating_preview ~= nil
  end)
  local window = vim.b.lsp_floating_preview --[[@as integer]]
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  vim.api.nvim_win_close(window, true)
  return table.concat(lines, '\n')
end

local manual = table.concat(vim.fn.readfile(arg[1]), '\n')
local setup = assert(manual:match('```lua\n(.-)```'), 'the manual has no Lua')
assert(load(setup))()

local root = vim.fn.tempname()
vim.fn.mkdir(root .. '/.git', 'p')
vim.fn.mkdir(root .. '/[my] app')
vim.fn.chdir(root)
local whole, broken = '/* 😀 */ "target": "es2020"}}', '/* 😀 */ "targt": "es2020"}}'
vim.fn.writefile({ '{"compilerOptions": {', whole }, 'base.json')
vim.fn.writefile(
  { '{"extends": "../base.json",', '"compilerOptions": {"target": "es2022"}}' },
  '[my] app/tsconfig.json'
)

-- A hover in the child tells what it overrides, and definition goes there.
local child = open('[my] app/tsconfig.json')
vim.api.nvim_win_set_cursor(0, { 2, 23 })
local text = hover()
assert(text:match('"es2022".*overrides `"es2020"` at %[`base%.json:2`'), text)
vim.lsp.buf.definition()
wait_until('the parent is open', function()
  return vim.api.nvim_get_current_buf() ~= child
end)
assert_equal(vim.api.nvim_win_get_cursor(0), { 2, whole:find('"es2020"') - 1 })

-- An unsaved fault in the parent shows there, and on the child's `extends`.
local parent = open('base.json')
vim.api.nvim_buf_set_lines(parent, 1, 2, true, { broken })
local fault, link = diagnostics(parent, 1)[1], diagnostics(child, 1)[1]
assert_equal({ fault.code, broken:sub(fault.col + 1, fault.end_col) }, { 'tsconfig', '"targt"' })
assert_equal({ link.code, link.lnum, link.col }, { 'tsconfig', 0, 12 })
assert(link.message:match('^in base%.json:2: .*did you mean `target`'), link.message)

-- The quick fix mends both.
vim.api.nvim_win_set_cursor(0, { 2, fault.col })
vim.lsp.buf.code_action({ apply = true })
diagnostics(child, 0)
assert_equal(vim.api.nvim_buf_get_lines(parent, 1, 2, true), { whole })

-- A parent that appears on disk is noticed.
vim.api.nvim_buf_set_lines(child, 0, 1, true, { '{"extends": "../later.json",' })
assert_equal(diagnostics(child, 1)[1].code, 'extends-not-found')
wait_until('the new parent is noticed', function()
  -- Written again and again, since nothing tells when Neovim's watcher is ready.
  vim.fn.writefile({ '{}' }, 'later.json')
  return vim.wait(500, function()
    return #vim.diagnostic.get(child) == 0
  end) == true
end)

io.stdout:write(('Neovim %s: all passed\n'):format(vim.version()))
