from tests.runner.conftest import desk

__all__ = ["desk"]
