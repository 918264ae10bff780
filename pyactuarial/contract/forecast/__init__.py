"""The one projection: what running policies are expected to pay and receive, year by year or month by month."""
