"""The server of `pivotplan studio`. Private, and so are its routes. The page is in web/.

The page holds all of the user's work. The server answers quick questions about it (`survey`), and runs
whatever may take long (`work`, which calls `planning`, `files` and `relaying`) in a process of its
own (`jobs`).
"""
