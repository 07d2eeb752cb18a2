"""The motor cycle, with a behaviour's process that is alive but slow to answer."""

import multiprocessing

import pytest

from darwinop.backends.cm730.messages import Orders
from darwinop.backends.cm730.motor_cycle import MotorCycle
from darwinop.control.commands import Velocity
from tests.backends.cm730.workbench import Workbench

pytestmark = pytest.mark.onboard


@pytest.mark.parametrize(("silence", "hung"), [(2.9, False), (3.1, True)])
def test_three_seconds_without_orders_end_the_walk_seated_and_limp(silence, hung):
    bench = Workbench(lock_step=False)
    board, (link, far_end) = bench.connect(), multiprocessing.Pipe()
    heard, quiet_from = [], bench.time + 3

    def behave():
        """Answers each report, but for one silence while it walks, and leaves a second after that."""
        while not 0 < bench.time - quiet_from < silence and link.poll():
            heard.append(link.recv())
            link.send(orders._replace(leave=bench.time > quiet_from + silence + 1))

    orders = Orders(Velocity(0.1), None, None, None, leave=False)
    link.send(orders)
    bench.while_reading = behave
    MotorCycle(board, bench.settings, far_end).run()
    assert any(report.stride.walking for report in heard)
    assert ("has not responded for 3 s" in str(board.safety.trouble)) == hung
    assert bench.stiff_servos() == bench.far_from_sitting() == []
