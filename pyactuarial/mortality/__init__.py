"""Mortality: tables of q by age, scales of improvement, and the tables that come with the package."""
