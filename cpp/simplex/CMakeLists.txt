colred_add_module(simplex module.cpp tableau.cpp simplex.cpp)
