"""Small extracts as text, and the basis that they are valued on."""

import io

import pandas as pd

from pyactuarial.analyses.portfolio import value_portfolio

HEAD, ROW = "age,term,duration,sum_insured", "40,20,10,100000"
DATED, BORN = "birth_date,issue_date,term,sum_insured", "1970-01-01,2010-01-01,20,100000"
BASIS = {"table": "GKM95", "interest": "2%", "tariff": "endowment", "valuation_date": "2024-12-31"}


def extract(header, *cells, head=HEAD, row=ROW):
    return f"{head},{header}\n" + "".join(f"{row},{cell}\n" for cell in cells)


def frame(text):
    return pd.read_csv(io.StringIO(text))


def failed(text, **options):
    return value_portfolio(frame(text), **BASIS | options)["error"].notna().tolist()


def provision(valuation):
    return valuation.totals.overall["provision"]
