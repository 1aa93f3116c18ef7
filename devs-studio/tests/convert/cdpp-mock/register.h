#pragma once

struct ParallelModelAdmin;

void register_atomics_on(ParallelModelAdmin &admin);
