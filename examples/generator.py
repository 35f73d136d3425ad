"""Recovers the seed of a 128-bit congruential generator from the top 16 bits of 12 outputs."""

import colred

A, C, M = 0x2360ED051FC65DA44385DF649FCCF645, 12345, 2**128
SECRET = 0x0123456789ABCDEF0FEDCBA987654321

model = colred.Model()
seed = model.integer(0, M - 1, name="seed")
unknown, state = seed, SECRET
for _ in range(12):
    unknown, state = (A * unknown + C) % M, (A * state + C) % M
    model.add(unknown >> 112 == state >> 112)

print(hex(model.solve()[seed]))
