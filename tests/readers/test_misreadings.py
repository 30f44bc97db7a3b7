"""Tables that have a plausible wrong reading. Each is read rightly, or asked about."""

import datetime
import gzip
import itertools
import random

import pytest
import xlsxwriter

from couples import fit_files
from pond import as_csv
from support import write

RANDOM = random.Random(4)
SIZES = [(round(RANDOM.gauss(24, 1), 2), round(RANDOM.gauss(24, 1), 2)) for _ in range(60)]
WIDE = "--couples t --trait-columns hers,his"


@pytest.mark.parametrize(
    "options", ["--id-columns pair,pair", "--pair-column pair", "--id-columns one,other"]
)
@pytest.mark.parametrize("error", [0, 0.02])
def test_a_couple_seen_from_both_partners_is_not_averaged(program, options, error):
    rows = [(n, f"f{n}", f"m{n}", a, b) for n, (a, b) in enumerate(SIZES)]
    again = [(n, m, f, round(b + error, 2), a) for n, f, m, a, b in rows[:20]]
    write("t", as_csv([("pair", "one", "other", "hers", "his"), *rows, *again]))
    assert "the other way round, as line 62 does for line 2" in program(f"inspect {WIDE} {options}", status=2)


def test_some_couples_from_both_partners_are_pointed_out(program):
    write("t", as_csv([*SIZES, *((b, a) for a, b in SIZES[:20])]))
    assert "Couples may count twice" in program("inspect --couples t")


def test_measuring_again_is_no_swap(program):
    rows = [
        (n, round(a + RANDOM.gauss(0, 0.7), 2), round(b + RANDOM.gauss(0, 0.7), 2))
        for _ in range(3)
        for n, (a, b) in enumerate(SIZES)
    ]
    write("t", as_csv([("pair", "hers", "his"), *rows]))
    assert program.inspect(f"{WIDE} --id-columns pair,pair")["couples"] == 60


@pytest.mark.parametrize("groups", [range(2001, 2013), range(1, 31), "abcdefghij"])
@pytest.mark.parametrize("grades", [2, 4])
def test_small_counts_in_many_groups(program, groups, grades):
    rows = [
        (group, a, b, RANDOM.randint(0, 4 if a == b else 1))
        for group in groups
        for a in range(grades)
        for b in range(grades)
    ]
    write("t", as_csv([("where", "hers", "his", "nests"), *rows]))
    assert "--count-column 'nests'" in program(f"inspect {WIDE}", status=2)
    assert program.inspect(f"{WIDE} --count-column nests")["couples"] == sum(row[3] for row in rows)


def test_totals_under_a_number(program):
    write("t", ",1,2,3,99\n1,47,5,4,56\n2,9,24,16,49\n3,3,10,34,47\n99,59,39,54,152\n")
    assert program.inspect("--couples t --couples-format counts")["couples"] == 152
    write("t", ",1,2,3\n1,47,5,4\n2,9,24,16\n3,3,10,34\n99,59,39,54\n")
    assert "Row 4 of the counts is the total" in program("inspect --couples t --couples-format counts")


def test_only_columns_that_name_individuals_are_advised(program):
    towns = [RANDOM.randrange(40) for _ in range(300)]
    write(
        "t",
        as_csv(
            [
                ("hers", "his", "town_wife", "county_wife"),
                *((RANDOM.randint(20, 60), RANDOM.randint(20, 60), f"t{n}", f"c{n}") for n in towns),
            ]
        ),
    )
    assert "count each once" not in program(f"inspect {WIDE}")
    grades = [(a, min(4, a + RANDOM.randint(0, 1))) for a in RANDOM.choices(range(5), k=100)]
    write("t", as_csv([("hers", "his", "cross"), *((a, b, f"{a} x {b}") for a, b in grades)]))
    assert "count each once" not in program(f"inspect {WIDE}")
    write(
        "t",
        as_csv(
            [
                ("male", "female", "hers", "his"),
                *(
                    (f"m{n}", f"f{n % 50}", SIZES[n % 50][0] + year / 9, b)
                    for year in range(3)
                    for n, (_, b) in enumerate(SIZES)
                ),
            ]
        ),
    )
    assert "--id-columns 'female','male'" in program(f"inspect {WIDE}")


def test_persons_numbered_within_their_couple(program):
    rows = [
        (n, 1 + (n + side) % 2, "FM"[side], two[side] + day)
        for n, two in enumerate(SIZES, 1)
        for day in (-1, 1)
        for side in (0, 1)
    ]
    write("t", as_csv([("pair", "person", "sex", "attractiveness"), *rows]))
    write("plain", as_csv(SIZES))
    found, plain = program.inspect("--nodes t --id-column person"), program.inspect("--couples plain")
    assert (found["couples"], found["correlation"]) == (60, plain["correlation"])


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ('f,m,seconds\na,x,"1,250"\na,y,300\n', "inspect --links t --encounter-rates seconds"),
        ('f,m,seconds\na,x,"1,250"\na,y,30\n', "inspect --links t --encounter-rates seconds"),
        ("f;m;seconds\na;x;1.250\na;y;300\n", "inspect --links t --encounter-rates seconds"),
        (',x,y,z\na,"1,251",0,2.5\nb,0,3,1\n', "inspect --links t --encounter-rates cells"),
        (',small,large\nsmall,"1,250",300\nlarge,15,900\n', "run --rule-table t"),
        ('degree,count\n1,"1,250"\n2,300\n', "run --network table --degree-table t"),
        ('beta,mean_degree\n"1,000",2\n100,3\n', "run --points t"),
    ],
)
def test_thousands_are_not_taken_for_decimals(program, text, command):
    write("t", text)
    assert "may have a thousands separator" in program(command, status=2)


@pytest.mark.parametrize("rates", [("1.125", "300"), ("1,125", "0,5"), ("1,2500", "300")])
def test_decimals_are_not_taken_for_thousands(program, rates):
    write("t", "f;m;seconds\na;x;{}\na;y;{}\n".format(*rates))
    assert program.inspect("--links t --encounter-rates seconds")["links"] == 2


@pytest.mark.parametrize(
    ("form", "step"),
    [
        *(
            (form, {"days": 27})
            for form in ("%-d-%b-%Y", "%d%b%y", "%B %-d, %Y", "%Y %b %d", "%d %b %Y %H:%M")
        ),
        *((form, {"minutes": 47}) for form in ("%H:%M:%S", "%-I:%M %p")),
        ("%-d %b", {"days": 9}),
        ("%B", {"days": 31}),
    ],
)
def test_clock_times_and_names_of_months_keep_their_order(program, form, step):
    places = RANDOM.sample(range(11), 11)
    start = datetime.datetime(2021, 1, 5, 8, 30) if "%Y" not in form else datetime.datetime(2021, 9, 5, 8, 30)
    for name, dates in (
        ("numbers", places),
        ("dates", [(start + n * datetime.timedelta(**step)).strftime(form) for n in places]),
    ):
        write(
            "t",
            "hers;his;paired\n"
            + "".join(f"{a};{b};{date}\n" for (a, b), date in zip(SIZES, dates, strict=False)),
        )
        program(f"fit {WIDE} --order-column paired --simulations 300 --seed 1 --engine cpu -o {name}")
    assert fit_files("dates") == fit_files("numbers")


def test_a_day_with_its_month_is_not_sorted_as_a_number(program):
    for dates, status in ((["30.05", "31.05", "01.06", "02.06"], 2), (["30.05", "31.55", "1.06", "2.06"], 0)):
        write(
            "t",
            as_csv(
                [("hers", "his", "paired"), *((*two, date) for two, date in zip(SIZES, dates, strict=False))]
            ),
        )
        assert ("a day and a month" in program(f"inspect {WIDE} --order-column paired", status=status)) == (
            status == 2
        )


@pytest.mark.parametrize(
    "note", [r'"a \""; b"', r'"a \"", b"', r'"5\"""', r'"5\""', r'"a \"b\", c"', r'"c:\"']
)
def test_backslashes_before_quotes(program, note):
    write(
        "t",
        "note,hers,his\n"
        + "".join(f'{note if n == 3 else "ok"},{a},"{b}"\n' for n, (a, b) in enumerate(SIZES)),
    )
    write("plain", as_csv(SIZES))
    assert program.inspect(WIDE)["correlation"] == program.inspect("--couples plain")["correlation"]


@pytest.mark.parametrize("form", [r"0.0\ \y", r"0\d", "0_d", '0 "days"'])
def test_a_unit_in_a_number_format_makes_no_date(program, form):
    with xlsxwriter.Workbook("t") as book:
        sheet = book.add_worksheet()
        for row, two in enumerate(SIZES):
            sheet.write_row(row, 0, two, book.add_format({"num_format": form}))
    assert program.inspect("--couples t")["sides"][0]["least"] == min(a for a, _ in SIZES)


def test_a_data_file_of_r_is_named(program):
    write("t.rda", gzip.compress(b"RDX3\nX\n\0\0\0\3"))
    write("t.rds", b"\xfd7zXZ\0\0")
    assert "load()" in program("inspect --couples t.rda", status=2)
    assert "readRDS()" in program("inspect --couples t.rds", status=2)


def test_matrices_keep_their_shape(program):
    write("t", ",m1,m2\n101,3,21\n102,11,22\n103,12,0\n104,0,23\n")
    found = program.inspect("--links t --encounter-rates cells")
    assert (found["nodes_a"], found["nodes_b"], found["links"]) == (4, 2, 6)
    write("t", ",X1,X2,a.b\n1,0,0,1\n2,0,0,1\na-b,1,1,0\n")
    assert "--find-sides" in program("inspect --links t", status=2)
    assert program.inspect("--links t --find-sides")["links"] == 2


@pytest.mark.parametrize("values", [(1, 2), (0, 0.5, 1), ("low", "high")])
@pytest.mark.parametrize("header", [[], [("female", "male", "weight")]])
def test_a_rule_in_long_form_is_no_matrix(program, values, header):
    write(
        "t", as_csv([*header, *((a, b, 1 if a == b else 0.2) for a, b in itertools.product(values, values))])
    )
    assert "Turn it into a matrix" in program("run --rule-table t", status=2)


def test_the_column_of_counts_is_known_by_its_whole_name(program):
    write("links", as_csv([("woman", "man"), *((f"f{n}", f"m{n}") for n in range(5))]))
    write(
        "t", as_csv([("f", "m", "hers", "his", "n"), *((f"f{n}", f"m{n}", *SIZES[n], 1) for n in range(5))])
    )
    assert program.inspect(f"{WIDE} --links links --id-columns f,m --count-column n")["couples"] == 5
