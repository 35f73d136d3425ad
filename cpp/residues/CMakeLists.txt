colred_add_module(residues bindings.cpp)
