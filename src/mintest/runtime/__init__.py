"""What all computations stand on: time and Ctrl-C, files, Dask, bit sets and compiled kernels."""
