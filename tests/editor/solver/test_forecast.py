from tests.support.networks import chain
from ushape.editor.solver.forecast import Forecasts
from ushape.editor.solver.process import Job
from ushape.editor.solver.worker import Answer


class Waiting:
    """Workers whose jobs end when the test says so."""

    def __init__(self):
        self.jobs = []

    def start(self, trade, work, line, deliver):
        self.jobs.append((Job(), deliver))
        return self.jobs[-1][0]


def test_the_simulation_of_a_line_that_is_gone_is_stopped_and_its_answer_is_not_kept(line_of):
    graph, workers = chain(5, 5), Waiting()
    before, after, forecasts = line_of(graph, "1 2"), line_of(graph, "1", "2"), Forecasts(workers)
    forecasts.attend_to([before])
    [(job, deliver)] = workers.jobs
    forecasts.keep_to([after, before])
    assert not job.stopping
    forecasts.keep_to([after])
    assert job.stopping
    deliver(Answer("cut short"))
    assert forecasts.is_due(before)

    forecasts.attend_to([after])
    workers.jobs[-1][1](Answer("whole"))
    assert forecasts.of(after) == "whole"
