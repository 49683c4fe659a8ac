"""Commits, transactions, history and the views: the public face of a document."""
