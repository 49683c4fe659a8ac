"""Records on disk. journal/README.md, at the top of the repository, specifies the format.

Read `journal` first, which holds a `header` and `records`, each in one of the `frames`. Below it:

- `storage` says where bytes can be kept, and `files` keeps them in a locked file;
- `guard` notices when another program changes the file that is `opened`;
- `side_files` lie beside it, with the same `access`; `publishing` makes one whole or not at all;
- `folder` and `disk` talk to the operating system.
"""
