"""Value a whole portfolio. docs/portfolios.md describes the columns, the results and the report."""

from pyactuarial.analyses.portfolio.frames import portfolio_report, value_portfolio
from pyactuarial.analyses.portfolio.movement.files import portfolio_movement
from pyactuarial.analyses.portfolio.tariffs import read_tariffs

__all__ = ["portfolio_movement", "portfolio_report", "read_tariffs", "value_portfolio"]
