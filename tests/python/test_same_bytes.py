"""One seed, one answer, in every release."""

import pytest

from digests import digest_of, stored_jobs


@pytest.mark.parametrize("job", stored_jobs(), ids=lambda job: job.options)
def test_the_cpu_writes_the_tables_of_the_first_release(program, job):
    program(f"{job.arguments()} --engine cpu")
    assert digest_of("results") == job.digest


def test_a_digest_notices_another_seed(program):
    job = next(job for job in stored_jobs() if "--seed 6 " in job.options)
    program(f"{job.arguments().replace('--seed 6 ', '--seed 7 ')} --engine cpu")
    assert digest_of("results") != job.digest
