"""Value a file of policies into another file, here or on a Dask cluster."""
