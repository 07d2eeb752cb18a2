"""Trains the floor network on drawn scenes. They share no code, texture or renderer setting with the worlds."""
