colred_add_module(knapsack knapsack.cpp)
