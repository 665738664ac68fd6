import csv
import io

from hypothesis import example, given
from hypothesis import strategies as st

from lifecalc.tables.plain import split_plain

CELLS = st.sampled_from(["a", "1", "", "a b", "a", "1", " a", '"a"', "a,a", "\r"])


@given(st.lists(st.tuples(CELLS, CELLS, st.sampled_from(["\n", "\r\n"])), min_size=1, max_size=3))
@example([("a", "1", "\r\n"), ("", "a b", "\n")])
def test_lines_split_at_once_are_what_the_csv_module_gives(rows):
    lines = io.StringIO("".join(f"{first},{second}{end}" for first, second, end in rows), newline="").readlines()
    plain = split_plain(lines, ",")
    if {cell for row in rows for cell in row[:2]} <= {"a", "1", "", "a b"}:
        assert plain is not None
    if plain is not None:
        expected = list(csv.reader(lines, skipinitialspace=True))
        assert (plain.column(1), list(plain)) == ([row[1] for row in expected], expected)
