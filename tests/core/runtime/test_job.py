import threading

import pytest

from orthogeoid.core import InputError, trusting_inputs
from orthogeoid.core.runtime.job import (
    Job,
    advance,
    announce,
    as_job,
    findings,
    findings_apart,
    refuse,
    silent,
    stage,
    warn,
)
from orthogeoid.core.runtime.machine import run_tasks
from orthogeoid.core.runtime.messages import Message

FIRST, SECOND = Message("first", "First."), Message("second", "Second.")


@as_job
def work(*messages, progress=silent):
    warn(*messages)
    with stage(1, 3, of=4):
        with stage(0.5, 1):
            advance(0.5)
        advance(0.25)
    return findings()


def test_nested_stages_share_out_the_progress_and_it_never_goes_back():
    seen = []
    work(progress=seen.append)
    assert seen == [0.25, 0.5, 0.625, 0.625, 1.0]


def test_a_call_has_its_own_findings_and_the_job_has_all_once():
    with Job().running() as job:
        assert work(FIRST, FIRST) == [FIRST]
        assert work(SECOND) == [SECOND]
        work(FIRST)
        with findings_apart() as apart:
            work(third := Message("third", "Third."))
    assert (job.findings, apart) == ([FIRST, SECOND], [third])


def test_tasks_on_the_pool_belong_to_the_job_and_other_threads_do_not():
    heard = []
    with Job(on_stage=heard.append).running() as job:
        other = threading.Thread(target=lambda: (announce(SECOND), warn(SECOND)))
        other.start()
        other.join()
        announce(FIRST)
        run_tasks(warn, [FIRST])
    announce(SECOND)
    assert heard == job.findings == [FIRST]


def test_a_refusal_is_an_alert_to_those_who_trust_their_inputs():
    with Job().running() as job:
        with pytest.raises(InputError, match="First"):
            refuse(FIRST)
        with trusting_inputs():
            refuse(FIRST)
    assert [one.kind for one in job.alerts] == [one.kind for one in job.findings] == ["first"]
