"""The parts of `pivotplan batch`: listing the tasks, planning them in workers, and keeping the table."""
