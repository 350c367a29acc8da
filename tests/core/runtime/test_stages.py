import threading

from orthogeoid.core.messages import Message
from orthogeoid.core.runtime.stages import stage, stages_to


def test_a_listener_hears_each_stage_of_its_own_thread_once():
    first, second, heard = Message("stage", "First"), Message("stage", "Second"), []
    with stages_to(heard.append):
        other = threading.Thread(target=stage, args=[Message("stage", "Another job's")])
        other.start()
        other.join()
        for name in (first, second, first):
            stage(name)
    stage(Message("stage", "Afterwards"))
    assert heard == [first, second]
