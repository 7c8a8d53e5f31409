-- Gives each sign of a formula a number and a link to its parent, before TeX turns the formula into boxes.
-- The number is an attribute, so it passes to all the glyphs and rules that the sign is set from.
local M = { all = {}, substitutes = {}, failed = false, letter_space = 0 }
local SIGN, FRAME, SPARE = luatexbase.attributes.SignId, luatexbase.attributes.InFrame, luatexbase.attributes.UseSpare
local STYLES = { display = 0, text = 1, script = 2, scriptscript = 3 }
local CHOICES = { [0] = "display", "text", "script", "scriptscript" }
local DISPLAY_LIMITS, LIMITS, UNDER, OVER, ALIGNMENT_ROW, NEGATION = 1, 2, 10, 11, 4, 0x338
local ORDINARY, MU_GLUE, FIRST_STYLED_LETTER = 0, 99, 0x2100
local walk_row

function M.new(char, role, level)
  local sign = { id = #M.all + 1, char = char, role = role, level = level }
  M.all[sign.id] = sign
  return sign
end

function M.of(n) return M.all[node.has_attribute(n, SIGN) or 0] end

function M.text_of(glyph)
  local unicode = (font.getfont(glyph.font).characters[glyph.char] or {}).unicode or glyph.char
  return type(unicode) == "table" and utf8.char(table.unpack(unicode)) or utf8.char(unicode)
end

-- A cursor says what the next sign hangs from. A unit is one run of TeX's math mode, and stands for its own start.
local function cursor(unit, parent, link) return { unit = unit, parent = parent, link = link } end

local function add(at, char, role, style, ...)
  local sign = M.new(char, role, math.max(0, style - 1))
  sign.unit, sign.parent, sign.link = at.unit, at.parent, at.link
  table.insert(at.unit.signs, sign)
  sign.rank = #at.unit.signs
  for _, n in ipairs({ ... }) do node.set_attribute(n, SIGN, sign.id) end
  at.parent, at.link = sign, "horizontal"
  return sign
end

local function has(family, char)
  local found = font.getfont(node.family_font(family, 0))
  return not found or found.characters[char]
end

local function add_char(at, n, style)
  add(at, utf8.char(n.char), "symbol", style, n)
  local substitute = M.substitutes[n.char]
  if node.has_attribute(n, SPARE) or not (substitute or has(n.fam, n.char)) then
    n.fam = M.spare
  elseif substitute and n.fam == 0 then
    n.fam, n.char = substitute[1], substitute[2]
  end
  M.failed = M.failed or not has(n.fam, n.char)
end

local function add_delimiter(at, n, role, style, owner)
  if n and n.small_char ~= 0 then
    if not has(n.small_fam, n.small_char) then n.small_fam = M.spare end
    return add(at, utf8.char(n.small_char), role, style, n, owner)
  end
end

local function adopt(at, inner)
  for _, sign in ipairs(inner.signs) do
    if sign.parent == inner then
      sign.parent, sign.link = at.parent, sign.link == "horizontal" and at.link or sign.link
    end
    table.insert(at.unit.signs, sign)
    sign.unit, sign.rank = at.unit, #at.unit.signs
  end
  if inner.last ~= inner then at.parent, at.link = inner.last, "horizontal" end
end

-- A table's first line goes on from what stands before it, and a stacked limit's lines all hang alike.
local function line_cursor(at, number)
  local hangs = number == 1 or at.link == "upper" or at.link == "lower"
  return cursor(at.unit, hangs and at.parent or nil, at.link)
end

local function walk_box(at, head, style)
  local lines = 0
  for n, id in node.traverse(head) do
    local kind, sign = node.type(id), M.of(n)
    if kind == "hlist" and n.subtype == ALIGNMENT_ROW then
      lines = lines + 1
      walk_box(line_cursor(at, lines), n.head, style)
    elseif kind == "hlist" or kind == "vlist" then
      walk_box(at, n.head, style)
    elseif sign and (kind == "glyph" or kind == "rule") then
      if sign.unit ~= at.unit then adopt(at, sign.unit) end
    elseif kind == "glyph" then
      add(at, M.text_of(n), "text", style, n)
    elseif kind == "rule" and node.has_attribute(n, FRAME) then
      if not at.frame then
        at.frame = add(at, "□", "frame", style)
        at.link = "lower"
      end
      node.set_attribute(n, SIGN, at.frame.id)
    end
  end
end

local function walk_field(at, field, style)
  local kind = field and node.type(field.id)
  if kind == "math_char" or kind == "math_text_char" then
    add_char(at, field, style)
  elseif kind == "sub_mlist" then
    walk_row(at, field.head, style)
  elseif kind == "sub_box" then
    walk_box(at, field.head, style)
    if at.frame then at.parent, at.link, at.frame = at.frame, "horizontal", nil end
  end
end

local function hang(at, field, link, style) walk_field(cursor(at.unit, at.parent, link), field, style) end

-- A rule takes the attributes of what it covers, so a lone letter needs a list around it.
local function wrapped_nucleus(n)
  if node.type(n.nucleus.id) ~= "sub_mlist" then
    local list, inner = node.new("sub_mlist"), node.new("noad")
    list.attr, inner.attr = n.attr, n.attr
    inner.nucleus, list.head = node.copy(n.nucleus), inner
    n.nucleus = list
  end
  return n.nucleus
end

local function walk_fraction(at, n, style)
  local smaller = math.min(3, style + 1)
  add_delimiter(at, n.left, "delimiter", style)
  if n.width == 0 then
    walk_field(line_cursor(at, 1), n.num, smaller)
    walk_field(line_cursor(at, 2), n.denom, smaller)
  else
    add(at, "−", "fraction", style, n)
    hang(at, n.num, "upper", smaller)
    hang(at, n.denom, "lower", smaller)
  end
  add_delimiter(at, n.right, "delimiter", style)
end

local function walk_atom(at, n, kind, style)
  if kind == "accent" then
    local mark = n.accent or n.bot_accent or n.overlay_accent
    M.failed = M.failed or mark.char == NEGATION
    if not has(mark.fam, mark.char) then mark.fam = M.spare end
    add(at, utf8.char(mark.char), "accent", style, mark)
    hang(at, n.nucleus, n.bot_accent and "upper" or "lower", style)
  elseif kind == "radical" and n.left.small_char ~= utf8.codepoint("√") then
    add_delimiter(at, n.left, "symbol", style, n)
  elseif kind == "radical" then
    node.set_attribute(wrapped_nucleus(n), SIGN, add_delimiter(at, n.left, "radical", style, n).id)
    hang(at, n.nucleus, "lower", style)
    hang(at, n.degree, "upper", 3)
  elseif n.subtype == OVER or n.subtype == UNDER then
    local over = n.subtype == OVER
    add(at, over and "¯" or "_", over and "overline" or "underline", style, n, wrapped_nucleus(n))
    hang(at, n.nucleus, over and "lower" or "upper", style)
  else
    walk_field(at, n.nucleus, style)
  end
  local limits = kind == "noad" and (n.subtype == LIMITS or n.subtype == DISPLAY_LIMITS and style == 0)
  local smaller = style < 2 and 2 or 3
  hang(at, n.sub, limits and "lower" or "right_sub", smaller)
  hang(at, n.sup, limits and "upper" or "right_sup", smaller)
end

local function is_ordinary(n) return n and node.type(n.id) == "noad" and n.subtype == ORDINARY and n.nucleus end

local function loosen(head, before, n)
  if is_ordinary(before) and is_ordinary(n) and (n.nucleus.char or 0) >= FIRST_STYLED_LETTER then
    local space = node.new("glue", MU_GLUE)
    space.width = math.floor(M.letter_space * 65536)
    node.insert_after(head, before, space)
  end
end

-- A ligature in an operator's name would swallow the sign that the next one hangs from.
local function forbid_ligature(head, n)
  local letter = is_ordinary(n)
  local glyph = letter and letter.char and has(letter.fam, letter.char)
  if type(glyph) == "table" and glyph.ligatures then node.insert_after(head, n, node.new("kern")) end
end

function walk_row(at, head, style)
  local before
  for n, id in node.traverse(head) do
    local kind = node.type(id)
    if M.letter_space > 0 and style < 2 then loosen(head, before, n) end
    if kind ~= "kern" then before = n end
    if kind == "style" then
      style = STYLES[n.style:gsub("cramped", "")]
    elseif kind == "choice" then
      walk_row(at, n[CHOICES[style]], style)
    elseif kind == "fence" then
      add_delimiter(at, n.delim, "delimiter", style, n)
    elseif kind == "fraction" then
      walk_fraction(at, n, style)
    elseif kind == "noad" or kind == "accent" or kind == "radical" then
      walk_atom(at, n, kind, style)
      forbid_ligature(head, n)
    end
  end
end

luatexbase.add_to_callback("pre_mlist_to_hlist_filter", function(head, style)
  local unit = { signs = {} }
  local at = cursor(unit, unit, "horizontal")
  walk_row(at, head, STYLES[style])
  unit.last = at.parent
  return true
end, "signs")
luatexbase.add_to_callback("show_error_hook", function()
  M.failed = true
  texio.write_nl(("Formula %d failed."):format(tex.getattribute("FormulaId")))
end, "signs")

return M
