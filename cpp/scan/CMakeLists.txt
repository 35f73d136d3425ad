colred_add_module(scan bindings.cpp)
