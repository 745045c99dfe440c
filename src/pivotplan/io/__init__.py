"""File formats, one module each. `reading` and `writing` choose among them."""
