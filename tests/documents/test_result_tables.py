"""Tables as papers print their results: underlined, starred, grouped, and open at the top or the foot."""

import pytest

SETTINGS = r"\usepackage{booktabs}"


def tabular(columns, rows):
    return rf"\begin{{center}}\begin{{tabular}}{{{columns}}}{rows}\end{{tabular}}\end{{center}}"


def tables_of(document):
    """Each as its rows, and those as the texts of their cells."""
    found = []
    for page in document.pages():
        for table in (block for block in page.blocks if block.kind == "table"):
            rows = {}
            for cell in table.cells:
                rows.setdefault(cell.row, []).append(" ".join(page.lines[line].text for line in cell.lines))
            found.append(list(rows.values()))
    return found


@pytest.fixture
def tables(read_both_ways):
    return lambda body: tables_of(read_both_ways(rf"\one {body} \two", settings=SETTINGS))


def test_an_underlined_result_is_no_numerator(tables):
    rows = r"""\toprule Method & Score & Runs\\\midrule Plain & 41.7 & \underline{7}\\ Better & \underline{52.3} & 25\\
        Best & 60.8 & 3\\\bottomrule"""
    assert tables(tabular("lcc", rows)) == [
        [["Method", "Score", "Runs"], ["Plain", "41.7", "7"], ["Better", "52.3", "25"], ["Best", "60.8", "3"]]
    ]


def test_a_fraction_in_a_cell_stays_one(read_both_ways):
    rows = r"\toprule Name & Share\\\midrule Most & $\dfrac{23}{45}$\\[3mm] Rest & $\dfrac{22}{45}$\\\bottomrule"
    assert r"| Most | $\dfrac{23}{45}$ |" in read_both_ways(r"\one" + tabular("lc", rows), settings=SETTINGS).markdown()


def test_stars_of_significance_leave_a_number_plain(read_both_ways):
    rows = (
        r"\toprule Term & Effect & Bias\\\midrule Age & 0.285** & $0.526^{***}$\\ Size & $0.394^*$ & 0.608\\\bottomrule"
    )
    assert "$" not in read_both_ways(r"\one" + tabular("lll", rows), settings=SETTINGS).markdown()


def test_rules_between_groups_leave_their_rows_apart(tables):
    label = r"\smash{\raisebox{-6pt}{%s}}"
    rows = rf"""\toprule Set & Method & Tuned & Shared\\\midrule
        {label % "Out-of-domain"} & Plain & Yes & No\\ & Better & No & Yes\\\midrule
        {label % "Easy"} & Best & Yes & Yes\\ & Ours & No & No\\\bottomrule"""
    assert tables(tabular("llll", rows))[0][1:] == [
        ["Out-of-domain", "Plain", "Yes", "No"],
        ["Better", "No", "Yes"],
        ["Easy", "Best", "Yes", "Yes"],
        ["Ours", "No", "No"],
    ]


def test_a_table_with_one_rule_may_hold_single_digits(tables):
    rows = r"Method & F1 & R2\\\hline Plain & 0 & 5\\ Better & 7 & 2\\ Best & 3 & 5\\ Ours & 2 & 8"
    assert [row[0] for row in tables(tabular("lcc", rows))[0]] == ["Method", "Plain", "Better", "Best", "Ours"]


def test_an_open_table_has_its_heads_and_the_rows_after_a_section(tables):
    rows = r"""& \multicolumn{2}{c}{Large}\\\cline{2-3} Method & Score & Runs\\\hline
        Plain & 41.7 & 17\\ Better & 52.3 & 25\\
        \hline Other\\ Best & 60.8 & 33\\ Ours & 61.5 & 48"""
    head, _, *body = tables(tabular("lcc", rows))[0]
    assert head == ["Method", "Large"]
    assert [row[0] for row in body] == ["Plain", "Better", "Other", "Best", "Ours"]


def test_the_name_of_a_section_spans_its_row(read_both_ways):
    rows = r"""\toprule Method & Score & Runs & Cost\\\midrule \multicolumn{4}{c}{Small}\\
        Plain old rule & 41.7 & 17 & 20\\
        \midrule Large\\ Best & 60.8 & 33 & 45\\ Ours & 61.5 & 48 & 36\\\bottomrule"""
    assert read_both_ways(r"\one" + tabular("lccc", rows), settings=SETTINGS).markdown().count('colspan="4"') == 2


def test_justified_cells_of_several_lines_are_whole(tables):
    cells = [
        ["Plain", "Stock if machine since what", "Top a laugh campaign body indeed knowledge choose"],
        ["Better", "Second pattern player break month be it traditional in", "Apply so region a break"],
    ]
    rows = r"\toprule Method & Use & Cost\\\midrule " + "".join("&".join(row) + r"\\" for row in cells) + r"\bottomrule"
    assert tables(r"\hyphenpenalty=10000" + tabular("lp{2.6cm}p{2.6cm}", rows))[0][1:] == cells


def test_text_between_two_tables_of_one_width_is_in_neither(read_both_ways):
    table = tabular(
        "lcc", r"\toprule Method & Score & Runs\\\midrule Plain & 41.7 & 17\\ Best & 60.8 & 33\\\bottomrule"
    )
    between = "Both are short. It is so. Few take long. Some fail. We list them all. No more is known of it."
    document = read_both_ways(rf"\one{table}{between}{table}", settings=SETTINGS)
    assert list(map(len, tables_of(document))) == [3, 3]
    assert between.strip() in document.markdown()


def test_small_fractions_stay_in_their_row_though_they_reach_the_next(read_both_ways):
    rows = r"$n$&1&2&3\\\hline$u_n$&$\frac12$&$-\frac13$&$\frac14$\\$v_n$&$10^{-1}$&$10^{-2}$&$2^{10}$"
    markdown = read_both_ways(rf"\one{tabular('c|ccc', rows)}\two").markdown()
    assert r"| $u_n$ | $\frac{1}{2}$ | $-\frac{1}{3}$ | $\frac{1}{4}$ |" in markdown


def test_a_gain_in_smaller_type_is_no_script(read_both_ways):
    rows = r"\hline Method&Score\\\hline $k=2$&$93.1_{\pm0.2}$\\$k=3$&94.0\,{\tiny(+0.9)}\\\hline"
    markdown = read_both_ways(rf"\one{tabular('lc', rows)}\two").markdown()
    assert "|94.0(+0.9)|" in markdown.replace(" ", "")


def test_a_table_of_rates_without_rules_may_have_a_short_name(read_both_ways):
    rows = r"Method & Rate & Cost\\ GD & $O(1/k)$ & $n$\\ Nesterov & $O(1/k^2)$ & $n$\\ Newton & quadratic & $n^3$"
    table = rf"\begin{{center}}\begin{{tabular}}{{lcc}}{rows}\end{{tabular}}\end{{center}}"
    document = read_both_ways(rf"\filler{table}\filler")
    assert "| GD | $O(1/k)$ | $n$ |" in document.markdown()


def test_a_heading_under_a_small_table_is_no_row_of_it(read_both_ways):
    rows = r"Product & the first rule\\ Quotient & see the next page\\ Chain & the same again"
    table = rf"\subsection*{{Rules}}\begin{{tabular}}{{@{{}}ll}}{rows}\end{{tabular}}"
    document = read_both_ways(rf"\footnotesize\parindent=0pt\filler{table}\subsection*{{Mean value theorem}}\filler")
    assert "# Mean value theorem" in document.markdown()
