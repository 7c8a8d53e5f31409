-- Writes where each glyph and rule of a box stands, as a line of JSON. Lengths are in points, y down.
local signs = require("signs")
local M = {}
local FORMULA, BLOCK = luatexbase.attributes.FormulaId, luatexbase.attributes.BlockId
local ROWS_ARE_LINES = luatexbase.attributes.RowsAreLines
local LINE, ALIGNMENT_ROW, EMPTY_RULE, THIN_MATH_SPACE, RUNNING, POINT = 1, 4, 3, 17, -0x40000000, 65536
local output = assert(io.open("positions.jsonl", "w"))
local page, walk_vertical

local function quoted(text) return '"' .. text:gsub('["\\]', "\\%0") .. '"' end

local function meet(sign, n)
  if not sign then return -1 end
  if not sign.line then
    -- The space before a fraction belongs to its bar, though the numerator is met first.
    local head = sign
    while head.link ~= "horizontal" and head.parent and head.parent.id and not head.parent.line do head = head.parent end
    head.spaced = head.spaced or page.gap and page.begun
    sign.line, sign.formula, sign.block = page.line, node.has_attribute(n, FORMULA), node.has_attribute(n, BLOCK)
    table.insert(page.signs, sign)
    page.gap, page.begun = false, true
  end
  return sign.id
end

local function put_glyph(n, x, y)
  local found = font.getfont(n.font)
  local glyph = found and found.characters[n.char]
  if found and not glyph then return end
  local name = found and found.filename or tex.fontname(n.font):match("%S+")
  local size = found and found.size or tex.sp(tex.fontname(n.font):match("at (%S+)") or "10pt")
  local id = meet(signs.of(n) or signs.new(signs.text_of(n), "text", 0), n)
  table.insert(page.glyphs, ("[%d,%s,%d,%.2f,%.2f,%.2f]"):format(id, quoted(file.nameonly(name)),
    glyph and glyph.index or -1, size / POINT, (x + n.xoffset) / POINT, (y - n.yoffset) / POINT))
end

local function put_rule(n, x, top, width, height)
  if width > 0 and height > 0 and n.subtype ~= EMPTY_RULE then
    table.insert(page.rules, ("[%d,%.2f,%.2f,%.2f,%.2f]"):format(
      meet(signs.of(n), n), x / POINT, top / POINT, width / POINT, height / POINT))
  end
end

local function extent(own, outer) return own == RUNNING and outer or own end

local function walk_horizontal(box, head, x, y, in_table)
  for n, id in node.traverse(head) do
    local kind = node.type(id)
    if kind == "glyph" then
      put_glyph(n, x, y)
      x = x + n.width
    elseif kind == "hlist" then
      walk_horizontal(n, n.head, x, y + n.shift, in_table)
      x = x + n.width
    elseif kind == "vlist" then
      walk_vertical(n, x, y + n.shift - n.height, in_table)
      x = x + n.width
    elseif kind == "rule" then
      local height = extent(n.height, box.height)
      put_rule(n, x, y - height, n.width, height + extent(n.depth, box.depth))
      x = x + n.width
    elseif kind == "glue" then
      page.gap = page.gap or n.width > 1.8 * POINT and n.subtype ~= THIN_MATH_SPACE
      x = x + node.effective_glue(n, box)
    elseif kind == "kern" then
      page.gap = page.gap or n.kern > 2.5 * POINT and not node.has_attribute(n, FORMULA)
      x = x + n.kern
    elseif kind == "disc" then
      x = walk_horizontal(box, n.replace, x, y, in_table)
    end
  end
  return x
end

function walk_vertical(box, x, y, in_table)
  for n, id in node.traverse(box.head) do
    local kind = node.type(id)
    if kind == "hlist" then
      local row = n.subtype == ALIGNMENT_ROW
      if n.subtype == LINE or row and not in_table and node.has_attribute(n, ROWS_ARE_LINES) then
        page.line, page.begun = page.line + (page.begun and 1 or 0), false
      end
      walk_horizontal(n, n.head, x + n.shift, y + n.height, in_table or row)
    elseif kind == "vlist" then
      walk_vertical(n, x + n.shift, y, in_table)
    elseif kind == "rule" then
      put_rule(n, x, y, extent(n.width, box.width), n.height + n.depth)
    end
    if kind == "glue" then
      y = y + node.effective_glue(n, box)
    elseif kind == "kern" then
      y = y + n.kern
    elseif kind == "hlist" or kind == "vlist" or kind == "rule" then
      y = y + n.height + n.depth
    end
  end
end

local function in_reading_order(met)
  local starts = {}
  for index, sign in ipairs(met) do
    local unit = sign.unit or sign
    starts[unit] = starts[unit] or index
    sign.start = starts[unit]
  end
  table.sort(met, function(a, b)
    if a.line ~= b.line then return a.line < b.line end
    if a.start ~= b.start then return a.start < b.start end
    return (a.rank or 0) < (b.rank or 0)
  end)
  return met
end

function M.write(box)
  page = { glyphs = {}, rules = {}, signs = {}, line = 0 }
  walk_vertical(tex.box[box], 0, 0, false)
  local rows = {}
  for index, sign in ipairs(in_reading_order(page.signs)) do
    rows[index] = ('[%d,%s,"%s",%d,%d,"%s",%d,%s,%d,%d]'):format(sign.id, quoted(sign.char), sign.role, sign.level,
      sign.parent and sign.parent.id or -1, sign.link or "none", sign.line, sign.spaced or false,
      sign.formula or -1, sign.block)
  end
  output:write(('{"signs":[%s],"glyphs":[%s],"rules":[%s]}\n'):format(
    table.concat(rows, ","), table.concat(page.glyphs, ","), table.concat(page.rules, ",")))
  output:flush()
  signs.all = {}
end

return M
