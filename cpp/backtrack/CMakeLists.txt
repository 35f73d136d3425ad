colred_add_module(backtrack bindings.cpp search.cpp)
