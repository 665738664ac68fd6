import io
import json

import pytest
from django.core.management import CommandError, call_command


def fit(path, *arguments):
    out, err = io.StringIO(), io.StringIO()
    call_command("fit", str(path), *arguments, stdout=out, stderr=err)
    return json.loads(out.getvalue()) | {"stderr": err.getvalue()}


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "lives.csv").write_text(text)
        return tmp_path / "lives.csv"

    return write


def test_the_published_results(shared):
    balls, cages = fit(shared / "data/life/ball-bearings.csv"), fit(shared / "data/life/bearing-cage.csv")
    assert (balls["shape"], balls["scale"]) == pytest.approx((2.1018, 81.875), rel=5e-5)
    assert (cages["shape"], cages["scale"]) == pytest.approx((2.035319, 11792.18), rel=1e-5)
    assert (cages["b10"], cages["b10_low"], cages["b10_high"]) == pytest.approx((3903, 2093, 22144), rel=1e-3)
    assert (cages["failures"], cages["censored"]) == (6, 1697)


def test_one_sample_in_several_spellings_gives_one_fit(file):
    plain = fit(file("10.5\n20\n20\n45\n"))
    assert plain["failures"] == 4
    assert fit(file("Life (h);Event;Count\n10,5;Failed;1\n20;F;2\n45;1;\n0;Censored;9\n")) == plain
    assert fit(file("10.5\n20\n20\n45\n"), "--confidence", "80")["b10_low"] > plain["b10_low"]


def test_a_column_that_is_not_read_is_named(file):
    answer = fit(file("hours,remark\n10,failed\n20,running\n45,failed\n"))
    assert "'remark'" in answer["stderr"] and "every row is a failure" in answer["stderr"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n1,2\n", "No column is named 'life'"),
        ("life\n10\nabc\n30\n", "row 3, column life: 'abc' is not a number"),
        ("life\n10\n-2\n30\n", "row 3, column life: '-2' is not a life"),
        ("life,event\n10,failed\n,failed\n", "row 3, column life"),
        ("life,event\n10,broke?\n", "row 2, column event"),
        ("life,event\n10,\n", "row 2, column event"),
        ("life,count\n10,1.5\n", "whole number"),
        ("life,entry\n10,12\n", "column entry"),
        ("life,event\n10,failed\n20,censored\n", "Too few failures"),
        ("life,event\n", "no rows"),
        ("", "empty"),
    ],
)
def test_bad_input_names_the_cause(file, text, cause):
    with pytest.raises(CommandError, match=cause):
        fit(file(text))


def test_a_missing_file_is_an_error(tmp_path):
    with pytest.raises(CommandError, match="cannot be opened"):
        fit(tmp_path / "none.csv")


@pytest.mark.parametrize(
    ("header", "failed", "survived"),
    [("life_h,failed,qty", 1, 0), ("hours,Status,Quantity", "F", "S"), ("life,censored,count", 0, 1)],
)
def test_other_usual_titles_keep_survivors_apart_from_failures(file, header, failed, survived):
    answer = fit(file(f"{header}\n10,{failed},2\n20,{survived},5\n45,{failed},1\n"))
    assert (answer["failures"], answer["censored"], answer["stderr"]) == (3, 5, "")
