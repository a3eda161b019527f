"""The methods of `Database`, one module for each stage of the work."""
