"""The best estimate of a whole portfolio. docs/best-estimate.md describes the assumptions and the report."""

from pyactuarial.analyses.estimate.in_force.frames import estimate_portfolio, estimate_report

__all__ = ["estimate_portfolio", "estimate_report"]
