"""Pictures of shapes and plans. Private: use the names in `pivotplan`."""
