import pytest

from rfaudit_ingest.pages import native


@pytest.fixture(params=["compiled", "python"])
def each_twin(request, monkeypatch):
    """Runs a test with the speed-ups and without them."""
    is_compiled = request.param == "compiled"
    if is_compiled and not hasattr(native, "speedups"):
        pytest.skip("installed without a C compiler")
    monkeypatch.setattr(native, "has_speedups", is_compiled)
