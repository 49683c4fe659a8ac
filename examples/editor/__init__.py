"""A diagram editor with no undo, save or recovery code of its own. See docs/hosting.md."""
