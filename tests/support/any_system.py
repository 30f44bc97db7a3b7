"""What a user of any system relies on, tried with nothing but Python's own library.

any_system.py -- [EMULATOR...] PROGRAM
"""

import argparse
import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

DATA = Path(__file__).resolve().parents[1] / "data"
FOLDER = "résumé 数"
SWEEP = ["run", "-N", "10000", "-k", "2,5,8", "-b", "0,1,4,inf", "--seed", "1", "--engine", "cpu"]
FEW = "8"
COMMITTING = [*SWEEP, "--measure", "none", "--checkpoint-seconds", "0"]
ENDLESS = [*COMMITTING, "-r", "100000"]


class Trials:
    def __init__(self, command):
        self.command = command

    def start(self, *words, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.Popen([*self.command, *map(str, words)], **pipes, **options)

    def finish(self, process, status=0):
        said = process.communicate(timeout=900)[0].decode()
        assert process.returncode == status, said
        return said

    def run(self, *words, status=0):
        return self.finish(self.start(*words), status)

    def start_until_a_commit(self, *words, **options):
        process = self.start(*words, **options)
        while not list(Path().glob("*/checkpoints/*/*.ckpt")):
            assert process.poll() is None, process.communicate()[0]
            time.sleep(0.02)
        return process

    def try_a_folder_in_any_script(self):
        assert FOLDER in self.run(*SWEEP, "-r", FEW, "-o", FOLDER)
        assert FOLDER in os.listdir()
        assert b"\r" not in Path(FOLDER, "summary.csv").read_bytes()
        self.run("run", "-N", "50", "-r", "2", "-o", FOLDER, status=2)
        self.run("run", "-N", "50", "-r", "2", "-o", Path(FOLDER, "a", "b").absolute())
        self.run("run", "-N", "50", "-r", "2", "-o", FOLDER, "--overwrite")

    def try_paths_about_as_long_as_the_system_allows(self):
        """A job either ends well, or is refused before it works."""
        limit = 259 if self.command[-1].endswith(".exe") else os.pathconf(".", "PC_PATH_MAX") - 1
        for spare, status in ((85, 0), (60, 2), (30, 2)):
            letters = limit - spare - len(os.getcwd()) - 1
            folder = "/".join(["a" * 99] * ((letters - 1) // 100) + ["b" * ((letters - 1) % 100 + 1)])
            said = self.run("run", "-N", "50", "-r", "2", "--engine", "cpu", "-o", folder, status=status)
            assert tables(folder) if status == 0 else "a shorter path" in said

    def try_resuming_after_a_kill(self):
        # A job that ends before the kill shows nothing, and is tried again at a larger size.
        for realizations in (60, 600, 6000):
            shutil.rmtree("killed", ignore_errors=True)
            job = [*COMMITTING, "-r", realizations, "-o"]
            process = self.start_until_a_commit(*job, "killed", "--threads", "1")
            process.kill()
            process.communicate()
            if "resuming" in self.run(*job, "killed"):
                break
        else:
            raise AssertionError("nothing was resumed")
        self.run(*job, "whole")
        assert tables("killed") == tables("whole")

    def try_a_lock_and_a_polite_stop(self):
        is_native_windows = sys.platform == "win32"
        group = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP} if is_native_windows else {}
        first = self.start_until_a_commit(*ENDLESS, **group)
        try:
            second = self.start(*ENDLESS)
            said = next(line for line in second.stdout if b"waiting" in line or b"realizations" in line)
            second.kill()
            second.communicate()
            assert b"waiting" in said
            first.send_signal(signal.CTRL_BREAK_EVENT if is_native_windows else signal.SIGINT)
            assert "Finished work is saved" in self.finish(first, 128 + signal.SIGINT)
        finally:
            first.kill()

    def try_two_shards_in_one_folder(self):
        shards = [self.start(*SWEEP, "-r", FEW, "--shards", 2, "--shard", n, "-o", "shards") for n in (0, 1)]
        for shard in shards:
            self.finish(shard)
        self.run("merge", "shards", "-o", "shards")
        self.run(*SWEEP, "-r", FEW, "-o", "alone")
        assert tables("shards") == tables("alone")

    def try_a_workbook(self):
        shutil.copy(DATA / "networks/stored.xlsx", "鳥.xlsx")
        said = self.run("inspect", "--links", "鳥.xlsx")
        assert json.JSONDecoder().raw_decode(said[said.index("{") :])[0]["links"] > 1

    def try_a_table_from_windows(self):
        text = "nid;größe €;größe œ\r\n"
        text += "".join(f"n{n};{n},5;{n * 7 % 11 + n},25\r\n" for n in range(30))
        Path("Vögel.csv").write_bytes(text.encode("cp1252"))
        job = ["describe", "--couples", "Vögel.csv", "--trait-columns", "größe €,größe œ", "--seed", "1"]
        assert "'größe €,größe œ'" in self.run(*job)
        assert hashlib.sha256(tables("describe")["statistics.csv"]).hexdigest()[:16] == "5af8b456e5ae94e3"

    def try_a_stored_fit(self):
        """A released version made it on Linux. Without its checkpoints, it is all computed again."""
        stored = DATA / "format-1-field"
        Path("fit").mkdir()
        shutil.copy(stored / "fit/fit.json", "fit")
        job = ["fit", "--nodes", stored / "census.txt", "--group-column", "site", "--order-column", "day"]
        assert "Partners are" in self.run(*job, "--simulations", "300", "--engine", "cpu")
        assert tables("fit") == tables(stored / "fit")


def tables(folder):
    found = {file.name: file.read_bytes() for file in Path(folder).glob("*.csv")}
    assert found
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", nargs="+")
    words = [os.path.abspath(word) if os.path.isfile(word) else word for word in parser.parse_args().command]
    trials, home = Trials(words), Path.cwd()
    for name in (name for name in dir(trials) if name.startswith("try_")):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                getattr(trials, name)()
            finally:
                os.chdir(home)
        print("passed:", name.removeprefix("try_").replace("_", " "), flush=True)


if __name__ == "__main__":
    main()
