"""The best estimate of a whole portfolio. docs/best-estimate.md describes the assumptions and the report."""

from pyactuarial.analyses.estimate.portfolio.frames import estimate_portfolio, estimate_report

__all__ = ["estimate_portfolio", "estimate_report"]
