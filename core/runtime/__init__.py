"""How work gets done: compiling, vector lanes, threads, Dask, memory, scratch and staged writing. No geodesy."""
