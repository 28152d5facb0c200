-- Runs the Lua block of docs/editors.md, as written, in headless Neovim, and asks for a stub as a user would.

local docs = table.concat(vim.fn.readfile(arg[1]), '\n')
assert(loadstring(assert(docs:match('```lua\n(.-)```'), 'the page has no Lua block')))()

local function await(what, condition)
  assert(vim.wait(120000, condition, 50), 'gave up waiting for ' .. what)
end

local function has_line(pattern)
  return vim.fn.search(pattern, 'nw') > 0
end

vim.cmd.edit(vim.fn.fnameescape(vim.env.PROJECT .. '/src/test/java/library/FrontDeskTest.java'))
await('the server', function()
  return #vim.lsp.get_clients({ name = 'stubcoder', bufnr = 0 }) == 1
end)

local chosen = false
vim.ui.select = function(items, _, choose)
  choose(vim.iter(items):find(function(item)
    return item.action.title == 'Generate stub code'
  end))
  chosen = true
end
vim.fn.search('String answer')
vim.cmd.normal('gra')
await('the menu', function()
  return chosen
end)

-- Neovim applies an edit where it is told to, even if the text has moved since.
vim.api.nvim_buf_set_lines(0, 0, 0, true, { '// Typed during the search.', '' })
await('the stubs', function()
  return has_line('when(catalogue')
end)
assert(vim.fn.getline(1) == '// Typed during the search.', 'what was typed is gone')
assert(has_line([[Book book = .*\_s*when(catalogue.find(]]), 'the stubs are out of place')

io.stdout:write('\nneovim: 1 passed, 0 failed\n')
