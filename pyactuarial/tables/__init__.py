"""Tables by name or file, and the tables that are derived from them."""
