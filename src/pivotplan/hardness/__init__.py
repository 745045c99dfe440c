"""The hardness proofs as a compiler: abstract gadgets, constraint logic, and gadgets made of modules."""
