"""A file as people save it gives the result of a clean file, or a message that names the cause."""

import datetime
import json
from decimal import Decimal
from random import Random

import pytest

DATE_SPELLINGS = [
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d.%m.%Y",
    "%Y/%m/%d",
    "%d-%b-%y",
    "%b %d, %Y",
    "%d %B %Y",
    "%-m/%-d/%Y",
    "%a %b %-d %Y",
    "%A, %B %d, %Y",
    "%d%b%Y",
    "%a, %d %b %Y 10:00:00 GMT",
    "%Y-%m-%d 9:05:00.250+00",
    "%-m/%-d/%Y, 2:30:00 PM",
]
AMOUNT_SPELLINGS = [
    lambda amount: f"${amount:,.2f}",
    lambda amount: f"{amount:.2f}".replace(".", ","),
    lambda amount: f"{amount:,.2f} €".translate(str.maketrans(",.", ".,")),
    lambda amount: f"{amount:,.2f}".replace(",", "'"),
]
TRUTH_SPELLINGS = [("TRUE", "FALSE"), ("True", "False"), ("yes", "no"), ("t", "f")]
MARKS = ["NA", "NULL", "#N/A", "-", "\\N"]


@pytest.fixture
def solve(delprop, files):
    """Gives the measure and the warnings of a query on some files."""

    def run(query, contents, *flags):
        name = "q.dl" if ":-" in query else "q.sql"
        result = delprop.json("solve", files({name: query, **contents}) / name, "-k", "all", *flags)
        warnings = [each["code"] for each in result["notices"] if each["severity"] == "warning"]
        assert result["checked"] == (name == "q.sql") or warnings
        return Decimal(result["answers"]), warnings

    return run


@pytest.mark.parametrize("seed", range(len(DATE_SPELLINGS)))
def test_every_spelling_gives_the_result_of_a_clean_file(solve, seed):
    random = Random(seed)
    first = datetime.date(2023, 1, 1)
    rows = [
        (
            first + datetime.timedelta(random.randrange(700)),
            Decimal(random.randrange(500_000)) / 100,
            random.random() < 0.5,
            random.choice([None, random.randrange(200)]),
        )
        for _ in range(60)
    ]
    write_amount, truths = AMOUNT_SPELLINGS[seed % 4], TRUTH_SPELLINGS[seed % 4]
    lines = [
        f"{day.strftime(DATE_SPELLINGS[seed])};{write_amount(amount)};{truths[not paid]};"
        f"{MARKS[seed % 5] if delay is None else delay}\n"
        for day, amount, paid, delay in rows
    ]
    contents = {"sales.csv": "day;amount;paid;delay\n" + "".join(lines)}
    start = datetime.date(2024, 2, 10)
    late = sum(amount for day, amount, _, _ in rows if day >= start)
    assert solve("select sum(amount) from sales where day >= '2024-02-10'", contents) == (late, [])
    assert solve('Q(sum(a)) :- sales(day: d, amount: a), d >= "2024-02-10".', contents) == (late, [])
    unpaid = sum(not paid and (delay is None or delay > 90) for _, _, paid, delay in rows)
    assert solve("select * from sales where not paid and coalesce(delay, 91) > 90", contents) == (unpaid, [])
    delays = sum(delay or 0 for *_, delay in rows)
    assert solve("Q(sum(n)) :- sales(delay: n).", contents) == (delays, [])
    may = sum(day.month == 5 for day, *_ in rows)
    assert solve("select count(*) from sales where strftime('%m', day) = '05'", contents) == (may, [])


@pytest.mark.parametrize(
    ("cells", "condition", "count"),
    [
        (["28/02/2024", "13/11/2023"], "v like '__/02/%'", 1),
        (["28/02/2024", "13/11/2023"], "substr(v, 7) = '2023'", 1),
        (["28/02/2024", "13/11/2023"], "v = '28/02/2024'", 1),
        (["28/02/2024 9:05 PM", "28/02/2024 10:00 AM"], "v > '2024-02-28 12:00'", 1),
        (["28/02/2024", "2024-03-01", "n/a"], "v < '2024-12'", 2),
        (["28/02/2024", "13/11/2023"], "(v collate nocase) = '28/02/2024'", 1),
        (["28/02/2024", "13/11/2023"], "quote(v) like '%/%'", 2),
        (["28/02/2024", "13/11/2023"], "cast(v as integer) = 28", 1),
        (["28/02/2024", "NA"], "coalesce(v, '2030-01-01') > '2024-03-01'", 1),
        (["2024-02-28", "2024-02-29", "1 Mar 2024"], "v > '2024-02-28'", 2),
        (["1.5", "2.25", "7", "010"], "v > 2", 3),
        (["March 1st 2024", "22nd February 2024"], "v < '2024-03-01'", 1),
        (["2024-03-02T08:00:00", "2024-03-02T15:00:00"], "v >= '2024-03-02 12:00:00'", 1),
        (["2024-03-02 8:00", "2024-03-02 15:00"], "v >= '2024-03-02T12:00'", 1),
        (["3/1/2024 12:00:00 AM", "3/31/2024 12:00:00 AM"], "v <= '2024-03-31'", 2),
        (["2024-03-02 22:00:00 -0500", "2024-03-02 22:00:00 UTC", "NaT"], "date(v) = '2024-03-02'", 1),
        (["2024-03-02 22:00:00+00", "2024-03-03 08:00:00+00"], "date(v) = '2024-03-02'", 1),
        (["+14155550100", "+442079460000"], "v like '+1%'", 1),
        (["Y", "N", ""], "coalesce(v, 'N') = 'N'", 2),
        (["true", "false", ""], "coalesce(v, 'false') <> 'false'", 1),
        (["Y", "N", ""], "not coalesce(v, false)", 2),
        (["Yes", "No", "No"], "v = 'No'", 2),
        (["Yes", "No", "No"], "ifnull(v, '') = 'No'", 2),
        (["Yes", "No", "No"], "printf('%s!', v) = 'No!'", 2),
        (["Yes", "No", "No"], "iif(n > 0, v, '') in ('No', 'Maybe')", 2),
        (["Yes", "No", "No"], "iif(v, 'a', 'b') = 'a'", 1),
        (["Yes", "No", "No"], "case when n = 1 then v end = 'No'", 2),
        (["Yes", "No", "No"], "case when v then 'a' end = 'a'", 1),
        (["4", "NA", "NA"], "coalesce(v, 'none') = 'NA'", 2),
        (["4", "NA", "NA"], "coalesce(v, 'none') = 'none'", 2),
        (["TRUE", "FALSE", "FALSE"], "v = false", 2),
        (["TRUE", "FALSE", "FALSE"], "v = 'true'", 1),
        (["TRUE", "FALSE", "FALSE"], "v = 0", 2),
        (["4", "NA", "NA"], "v in ('NA', 'x')", 2),
        (["4", "NA", "NA"], "v is not null", 1),
        (["DE", "NA", "NO"], "v is not null", 3),
        (["0071", "71", "0900"], "v = '0071'", 1),
        (["0071", "71", "0900"], "v = 71", 2),
        (["0071", "71", "0900"], "v like '0%'", 2),
        (["0071", "71", "1900"], "v between 70 and 200", 2),
    ],
)
def test_a_column_is_read_as_the_query_uses_it(solve, cells, condition, count):
    contents = {"t.csv": "v,n\n" + "".join(f"{cell},1\n" for cell in cells)}
    assert solve(f"select count(*) from t where {condition}", contents) == (count, [])


def test_leading_zeros_stay_apart_and_compare_as_numbers(solve):
    contents = {"t.csv": "code\n007\n7\n0950\n", "agents.csv": "id\n7\n"}
    assert solve("select count(distinct code) from t", contents) == (3, [])
    assert solve("select count(distinct code) from t where code < 100", contents) == (2, [])
    assert solve("select count(*) from t join agents on code = id", contents) == (2, [])
    assert solve("select count(*) from t a join t b using (code)", contents) == (3, [])


@pytest.mark.parametrize(
    "query", ["select count(*) from a join b using (day)", "Q(count(*)) :- a(day: d), b(day: d)."]
)
@pytest.mark.parametrize("other", ["2024-03-04", "04/03/2024", "4 Mar 2024"])
def test_dates_join_whatever_their_spellings(solve, query, other):
    assert solve(query, {"a.csv": "day\n04/03/2024\n25/03/2024\n", "b.csv": f"day\n{other}\n"}) == (1, [])


def test_iso_times_join_although_one_column_has_a_mark(solve):
    contents = {"a.csv": "at,n\n2024-03-04T10:00:00,1\nNA,2\n", "b.csv": "at\n2024-03-04T10:00:00\n"}
    assert solve("select count(*) from a join b using (at)", contents) == (1, [])


def test_whole_numbers_with_a_point_join_in_datalog(solve):
    contents = {"pets.csv": "owner,name\n4.0,Rex\n,Stray\n9.0,Tom\n", "people.csv": "id\n4\n9\n"}
    assert solve("Q(count(*)) :- pets(owner: o), people(id: o).", contents) == (2, [])


@pytest.mark.parametrize(
    ("text", "query", "code", "option", "right"),
    [
        (
            "d,n\n05/06/2024,1\n07/01/2024,20\n",
            "select sum(n) from t where d > '2024-06-30'",
            "ambiguous-dates",
            "dates=mdy",
            20,
        ),
        (
            "d,n\n05/06/2024,1\n07/01/2024,20\n",
            'Q(sum(n)) :- t(d: d, n: n), d < "2024-06-30".',
            "ambiguous-dates",
            "dates=mdy",
            1,
        ),
        ("k;n\na;2.500\nb;75\n", "select sum(n) from t", "ambiguous-numbers", "decimal=,", 2575),
        ("k,n\na,2\nb,9\n,11\n", "select sum(n) from t", "total-row", "footer=1", 11),
        ("k,n\na,2\nb,9\n,11\n", "Q(sum(n)) :- t(n: n).", "total-row", "footer=1", 11),
        ("k,n\na,2\nb,unknown\n", "select sum(n) from t", "numbers-as-text", "null=unknown", 2),
        (
            "d,n\n25/06/2024,1\nsoon,2\n",
            "select sum(n) from t where d > '2024-01-01'",
            "dates-as-text",
            "null=soon",
            1,
        ),
        ("Sheet:,Stock\nk,n\na,2\n", "select sum(n) from t", "skipped-title", "skip=1", 2),
    ],
)
def test_a_doubt_gets_a_warning_that_an_option_settles(solve, text, query, code, option, right):
    assert code in solve(query, {"t.csv": text})[1]
    assert solve(query, {"t.csv": text}, "--input", f"t: {option}") == (right, [])
    comment = "//" if ":-" in query else "--"
    assert solve(f"{comment} delprop: input t: {option}\n{query}", {"t.csv": text}) == (right, [])


@pytest.mark.parametrize(
    "query", ["select * from t where d < '2025-03-01'", 'Q(d) :- t(d: d), d > "2025-03-01".']
)
def test_serial_numbers_are_not_taken_for_dates(solve, query):
    assert solve(query, {"t.csv": "d,n\n45688,1\n45718,2\n"})[1] == ["dates-as-numbers"]


def test_dates_that_are_not_read_draw_a_warning_when_they_are_ordered(solve):
    contents = {"t.csv": "d,n\nJan-25,1\nMar-25,2\n"}
    assert solve("select * from t where d >= '2025-03-01'", contents)[1] == ["dates-as-text"]


def test_a_mark_among_iso_dates_is_null_in_datalog(solve):
    contents = {"t.csv": "d,n\n2025-03-02,1\nNA,20\n"}
    assert solve('Q(sum(n)) :- t(d: d, n: n), d >= "2025-03-01".', contents) == (1, [])


@pytest.mark.parametrize(
    ("rows", "warnings"),
    [
        ("a,2 b,9 Total_sales,11", ["total-row"]),
        ("a,2 b,9 All,11", ["total-row"]),
        ("Total,11 a,2 b,9", ["total-row"]),
        ("a,2 b,9 North_Total,11 c,4", ["total-row"]),
        ("a,2 b,9 Total,11 Printed_today,", ["total-row"]),
        ("a,2 b,9 Total_Recall,12", []),
        ("a,2 b,9 c,11", []),
    ],
)
def test_a_total_is_pointed_out_wherever_it_stands(solve, rows, warnings):
    text = "k,n\n" + rows.replace(" ", "\n").replace("_", " ")
    assert solve("select sum(n) from t", {"t.csv": text})[1] == warnings


def test_a_total_that_the_query_leaves_out_draws_no_warning(solve):
    contents = {"t.csv": "k,n\na,2\nb,9\nTotal,11\n"}
    assert solve("select sum(n) from t", contents) == (22, ["total-row"])
    assert solve("select sum(n) from t where k <> 'Total'", contents) == (11, [])
    assert solve("select sum(n) from t where lower(k) not like 'total%'", contents) == (11, [])


def test_a_saved_result_may_spell_its_values_as_the_file_does(delprop, files):
    query = "select * from t where d > '2025-01-01' and paid and coalesce(n, 0) < 5 and zip <> 'x'"
    folder = files(
        {"q.sql": query, "t.csv": "d,paid,n,zip\n31/01/2025,yes,NA,02134\n15/02/2025,no,4,10115\n"}
    )

    def verify(*values):
        saved = json.dumps({"removed": "1", "deletions": [{"relation": "t", "values": values, "rows": [2]}]})
        return delprop.run("verify", folder / "q.sql", "--deletions", "-", input=saved).returncode

    assert verify("31/01/2025", "yes", "NA", "2134") == 0
    assert verify("30/01/2025", "yes", "NA", "2134") == 1
    assert verify("31/01/2025", "no", "NA", "2134") == 1


def test_one_column_settles_the_order_and_the_mark_of_the_others(solve):
    text = "due;sent;net;tax\n05/06/2024;05/31/2024;1.500;0,19\n"
    assert solve("select sum(net) from t where due = '2024-05-06'", {"t.csv": text}) == (1500, [])


def test_input_gives_sql_the_options_of_a_file(delprop, files):
    folder = files({"q.sql": "select sum(column1) from t", "dump.txt": "a|9|1|1\nb|5|0|4\nc|3|0|1\n"})
    options = 't: filename=dump.txt, delimiter="|", headers=false, protected=column2, cost=column3'
    command = ["solve", folder / "q.sql", "-k", 3, "--input", options]
    result = delprop.json(*command)
    assert (result["cost"], result["deletions"][0]["rows"]) == (1, [3])
    assert delprop.json("verify", folder / "q.sql", "--deletions", "-", input=json.dumps(result))["verified"]
    assert "no meaning in SQL" in delprop.fails(*command, "--input", "t: distinct=true")
    assert "not an option" in delprop.fails(*command, "--input", "t: colour=red")
    assert "reads only t" in delprop.fails(*command, "--input", "u: skip=1")


def test_names_are_found_as_people_mean_them(solve):
    assert solve("select sum(unit_price) from t", {"t.csv": "Item,Unit Price\npen,4\n"}) == (4, [])
    assert solve("Q(sum(n)) :- stock(n: n).", {"STOCK.Csv": "n\n4\n"}) == (4, [])
    assert solve(".input t(headers=true)\nQ(a, b) :- t(a, b).", {"t.tsv": "age\nIda\t4\nJo\t6\n"}) == (2, [])
    assert solve("-- old line ends\rselect *\rfrom t\r", {"t.csv": "n\n4\n"}) == (1, [])


def test_a_row_of_only_delimiters_is_pointed_out(solve):
    contents = {"t.csv": "a,b\n1,2\n,\n"}
    assert solve("select * from t", contents) == (2, ["empty-row"])
    assert solve("select * from t where a is not null", contents) == (1, [])


def test_a_filter_that_nothing_passes_is_named(delprop, files):
    folder = files({"q.sql": "select * from t where town = 'Oslo'", "t.csv": "town\nBergen\n"})
    assert (
        "no row of t passes the condition `town = 'Oslo'`"
        in delprop.run("solve", folder / "q.sql", "-k", "all").stderr
    )


@pytest.mark.parametrize(
    ("name", "advice"), [("t.xlsx", "as CSV"), ("t.json", "CSV or Parquet"), ("t.txt", "--input")]
)
def test_a_file_of_another_kind_is_named(delprop, files, name, advice):
    message = delprop.fails("solve", files({"q.sql": "select * from t", name: "x"}) / "q.sql", "-k", 1)
    assert name in message
    assert advice in message
