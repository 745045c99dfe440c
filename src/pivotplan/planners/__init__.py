"""The planners. `api` has `plan` and `improve`, and `methods` lists what they choose from."""
