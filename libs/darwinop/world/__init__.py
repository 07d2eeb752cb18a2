"""Layouts and the worlds written from them, the referee, and the report."""
