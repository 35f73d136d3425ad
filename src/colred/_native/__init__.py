"""The compiled kernels. Private: their interfaces change without notice."""
