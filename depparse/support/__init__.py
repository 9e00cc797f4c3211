"""What knows nothing of parsing: limits, lazy imports, compiling kernels, types, text metrics.

Nothing here is public.
"""
