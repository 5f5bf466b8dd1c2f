"""Moved to tests/browser/server.py."""

from tests.browser.server import Server, chromium

__all__ = ["Server", "chromium"]
