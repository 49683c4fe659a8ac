"""Records on disk. journal/README.md, at the top of the repository, specifies the format."""
