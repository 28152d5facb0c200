-- Runs the Lua block of docs/editors.md, as written, in headless Neovim, and asks for a stub and an audit as a user would.

local docs = table.concat(vim.fn.readfile(arg[1]), '\n')
assert(loadstring(assert(docs:match('```lua\n(.-)```'), 'the page has no Lua block')))()

local function await(what, condition)
  assert(vim.wait(120000, condition, 50), 'gave up waiting for ' .. what)
end

local function has_line(pattern)
  return vim.fn.search(pattern, 'nw') > 0
end

local function act(title)
  local chosen = false
  vim.ui.select = function(items, _, choose)
    choose(vim.iter(items):find(function(item)
      return vim.startswith(item.action.title, title)
    end))
    chosen = true
  end
  vim.cmd.normal('gra')
  await('the menu', function()
    return chosen
  end)
end

local function open(file)
  vim.cmd('hide edit ' .. vim.fn.fnameescape(vim.env.PROJECT .. file))
  await('the server', function()
    return #vim.lsp.get_clients({ name = 'stubcoder', bufnr = 0 }) == 1
  end)
end

open('/src/test/java/library/FrontDeskTest.java')
vim.fn.search('String answer')
act('Generate stub code')

-- Neovim applies an edit where it is told to, even if the text has moved since.
vim.api.nvim_buf_set_lines(0, 0, 0, true, { '// Typed during the search.', '' })
await('the stubs', function()
  return has_line('when(catalogue')
end)
assert(vim.fn.getline(1) == '// Typed during the search.', 'what was typed is gone')
assert(has_line([[Book book = .*\_s*when(catalogue.find(]]), 'the stubs are out of place')

open('/src/test/java/library/LooseFeesTest.java')
local test = vim.api.nvim_get_current_buf()
act('Audit these tests')
open('/src/main/java/library/LateFees.java')
await('a finding with a fix', function()
  local finding = vim.diagnostic.get(0)[1]
  return finding and finding.message:find('`card` could be `null`.*A quick fix')
end)
vim.fn.search('daysOverdue')
act('Use better stubs')
await('the finding to go', function()
  return #vim.diagnostic.get(0) == 0
end)
vim.cmd('hide buffer ' .. test)
assert(has_line('daysOverdue("card-7")'), 'the stub is as it was')

io.stdout:write('\nneovim: 2 passed, 0 failed\n')
