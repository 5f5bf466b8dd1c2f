import pytest

from rflviz.web.workers.pool import Pool
from rflviz.web.workers.schedule import Schedule


@pytest.fixture(scope="session")
def shared():
    schedule = Schedule()
    pool = Pool(schedule, cores=2)
    yield schedule, pool
    pool.close()


@pytest.fixture
def schedule(shared):
    return shared[0]


@pytest.fixture
def pool(shared):
    return shared[1]
