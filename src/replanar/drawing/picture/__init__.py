"""The stored picture."""
