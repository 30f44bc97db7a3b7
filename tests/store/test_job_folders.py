"""No command replaces or removes what it did not write, and a folder holds one job."""

import itertools
import json
import os
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from couples import correlated, fit_files
from pond import as_csv
from support import BINARY, DATA, Program, write

LINKS = as_csv(
    [("female", "male"), *((f"f{n}", f"m{(n + step) % 12}") for n in range(12) for step in range(3))]
)
NODES = as_csv(
    [
        ("id", "sex", "attractiveness", "pair"),
        *(
            (f"{sex.lower()}{n}", sex, (n * step % 12 + 1) / 13, n)
            for sex, step in (("F", 1), ("M", 5))
            for n in range(12)
        ),
    ]
)
FILES = {
    "founders": "side,attractiveness\nA,0.1\nB,0.2\nA,0.3\nB,0.4\n",
    "links": LINKS,
    "nodes": NODES,
    "couples": as_csv(correlated(0.4, 30)),
    "rule-table": "1,0.5\n0.25,1\n",
    "degree-table": "degree,probability\n1,1\n2,1\n",
    "points": "beta\n1\n2\n",
}
COMMANDS = {
    "run": "run -N 30 -r 2 --save-pairs --save-networks --rule-table {0}/rule-table --seed 1 --engine cpu",
    "merge": "merge {0}/shards",
    "fit": "fit --couples {0}/couples --rule-table {0}/rule-table --simulations 400 --seed 1 --engine cpu",
    "describe": "describe --couples {0}/couples --seed 1",
    "power": "power --couples 10 --simulations 300 -r 20 --seed 1 --engine cpu",
    "paper": "paper fig1 weights fig3 --quick --seed 1 --engine cpu",
}


def content(folder):
    """Each file's bytes, but for locks, which hold nothing."""
    return {
        str(path.relative_to(folder)): path.read_bytes()
        for path in Path(folder).rglob("*")
        if path.is_file() and path.suffix != ".lock"
    }


def results(folder):
    return {
        name: name.endswith(".json") or data
        for name, data in content(folder).items()
        if "checkpoints" not in name
    }


@pytest.fixture(scope="module")
def jobs(tmp_path_factory):
    """A folder with the inputs, and with what each command writes on its own."""
    root = tmp_path_factory.mktemp("jobs")
    for name, text in FILES.items():
        write(root / name, text)
    for shard in (0, 1):
        Program()(f"run -N 20 -r 4 --seed 2 --engine cpu --shards 2 --shard {shard} -o {root}/shards")
    for name, command in COMMANDS.items():
        Program()(f"{command.format(root)} -o {root}/{name}")
    return root


@pytest.mark.parametrize(("first", "second"), list(itertools.permutations(COMMANDS, 2)))
def test_every_pair_of_commands_on_one_folder(program, jobs, first, second):
    shutil.copytree(jobs / first, "out")
    write("out/notes.csv", "mine")
    before = content("out")
    command = f"{COMMANDS[second].format(jobs)} -o out"
    assert "--overwrite" in program(command, status=2)
    assert content("out") == before
    program(f"{command} --overwrite")
    assert results("out") == results(jobs / second) | {"notes.csv": b"mine"}
    assert sum(name.endswith(".ckpt") for name in content("out")) <= 2 * sum(
        name.endswith(".ckpt") for name in content(jobs / second)
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_a_file_of_the_users_is_never_replaced(program, jobs, command):
    for name in results(jobs / command):
        shutil.rmtree("out", ignore_errors=True)
        Path("out", name).parent.mkdir(parents=True)
        write(f"out/{name}", '{"mine": 1}')
        assert name in program(f"{COMMANDS[command].format(jobs)} -o out --overwrite", status=2)
        assert content("out") == {name: b'{"mine": 1}'}


def test_a_file_that_no_job_needs_stays(program):
    write("links.csv", LINKS)
    write("rule_table.csv", "mine")
    write("fit.json", "{}")
    Path("checkpoints/field").mkdir(parents=True)
    write("checkpoints/field/notes", "mine")
    for options in ("", "--overwrite", "-b 2 --overwrite"):
        program(f"run --links links.csv -r 2 -o . {options}")
    assert Path("fit.json").read_text() == "{}"
    assert Path("checkpoints/field/notes").read_text() == "mine"
    assert (Path("links.csv").read_text(), Path("rule_table.csv").read_text()) == (LINKS, "mine")


USES = {
    "run": {
        "links": "",
        "nodes": "--links {0}/links",
        "rule-table": "",
        "degree-table": "--network table",
        "points": "",
        "founders": "-k 1",
    },
    "fit": {"couples": "", "nodes": "", "links": "--nodes {0}/nodes", "rule-table": "--couples {0}/couples"},
    "describe": {"couples": "", "nodes": ""},
    "power": {"links": "--census 12", "nodes": "--census 12 --links {0}/links", "rule-table": "--couples 10"},
}


@pytest.mark.parametrize("command", USES)
def test_every_option_that_names_a_file_against_every_name_that_is_written(program, jobs, command):
    listed = json.loads(program("options"))[command]
    assert {option["name"] for option in listed["options"] if option["value_name"] == "FILE"} - {
        "from"
    } == set(USES[command])
    for (option, more), earlier in itertools.product(USES[command].items(), ("run", "fit", "power", "paper")):
        # What the earlier job wrote goes with --overwrite, and so cannot be an input either.
        shutil.rmtree("out", ignore_errors=True)
        shutil.copytree(jobs / earlier, "out")
        for name in (name for name in results("out") if name.endswith(".csv")):
            write(f"out/{name}", FILES[option])
            said = program(
                f"{command} --{option} out/{name} {more.format(jobs)} -o out --overwrite", status=2
            )
            assert f"the input out/{name} has the place" in said
            assert Path("out", name).read_text() == FILES[option]


def test_a_finished_fit_stays_until_more_simulations_are_whole(program):
    write("c", FILES["couples"])
    job = "fit --couples c --seed 1 --engine cpu --checkpoint-seconds 0"
    program(f"{job} --simulations 300")
    finished, record = fit_files("fit"), Path("fit/fit.json").read_bytes()
    for simulations, moment, stop in (
        (600, "checkpoints/field", signal.SIGTERM),
        (900, "checkpoints/field", signal.SIGKILL),
        (900, "trials.csv", signal.SIGKILL),
    ):
        process = program.start_and_pause(f"{job} --simulations {simulations}", after=moment)
        process.send_signal(stop)
        process.send_signal(signal.SIGCONT)
        process.communicate()
        assert process.returncode != 0
        if moment == "trials.csv":  # while the new tables, all whole, are getting their names
            assert not json.loads(Path("fit/fit.json").read_text())["complete"]
        else:
            assert (fit_files("fit"), Path("fit/fit.json").read_bytes()) == (finished, record)
    program(f"{job} --simulations 300")
    assert fit_files("fit") == finished
    program(f"{job} --simulations 900")
    program(f"{job} --simulations 900 -o whole")
    assert fit_files("fit") == fit_files("whole")
    assert "field tables stay" in program(f"{job} --simulations 1000 --ideal")
    assert fit_files("fit")["field_rules.csv"] == fit_files("whole")["field_rules.csv"]


def test_plans_are_added_to_and_extended(program):
    job = "power --simulations 300 --seed 1 --engine cpu"
    program(f"{job} -r 20 --couples 10")
    assert "computed before" in program(f"{job} -r 20 --census 12 -b 1 -k 5 --rule product")
    assert pd.read_csv("power/power.csv")["size"].tolist() == [10, 12]
    finished = Path("power/power.csv").read_bytes()
    process = program.start_and_pause(f"{job} -r 30 --couples 10", after="power.json")
    process.kill()
    process.communicate()
    assert Path("power/power.csv").read_bytes() == finished
    assert json.loads(Path("power/power.json").read_text())["complete"]
    program(f"{job} -r 30 --couples 10")
    program(f"{job} -r 30 --couples 10 --census 12 -o whole")
    assert Path("power/power.csv").read_bytes() == Path("whole/power.csv").read_bytes() != finished
    assert "--realizations is 30 there" in program(f"{job} -r 20 --couples 10", status=2)


@pytest.mark.parametrize("command", [f"inspect --links {DATA}/networks/links.csv", "--version", "devices"])
def test_output_that_cannot_be_written_is_a_failure(command):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [BINARY, *shlex.split(command)], stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert done.returncode == 1
    assert b"cannot write" in done.stderr


def test_the_recorded_command_is_short_and_works_for_any_file_name(program):
    write(os.fsdecode(b"caf\xe9 'x'.csv"), LINKS)
    sweep = "0:3:0.001,7,10:100000:x1.5,inf"
    arguments = [BINARY, "run", "--links", b"caf\xe9 'x'.csv", "-b", sweep, "-r", "1", "--measure", "none"]
    subprocess.run(arguments, check=True, capture_output=True)
    command = json.loads(Path("results/run.json").read_text())["command"]
    assert "0:3:0.001,7,10:" in command
    assert len(command) < 300
    subprocess.run(
        ["bash", "-c", f"{BINARY} {command.removeprefix('assortsim')} -o again"],
        check=True,
        capture_output=True,
    )
    assert Path("again/summary.csv").read_bytes() == Path("results/summary.csv").read_bytes()


@pytest.mark.parametrize("command", ["run --links", "fit --couples", "power --census 9 --links"])
def test_a_job_stops_while_it_is_still_reading(program, command):
    os.mkfifo("endless")
    process = program.start(f"{command} endless")
    with open("endless", "w"):  # which returns once the job is reading
        process.terminate()
        assert "stopped" in process.communicate(timeout=60)[1]
    assert process.returncode == 128 + signal.SIGTERM
