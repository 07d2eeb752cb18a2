"""Plain stand-ins for the PROTOs that come with Webots, whose own files are licensed for Webots alone.

A stand-in has the stock PROTO's fields, origin and main sizes, and is built from a few primitives.
"""
