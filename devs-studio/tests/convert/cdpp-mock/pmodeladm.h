#pragma once

#include <string>

class Atomic;

template <class T> struct NewAtomicFunction {
    Atomic *operator()(const std::string &name) const { return new T(name); }
};

struct ParallelModelAdmin {
    // The call makes the compiler check that the class can be constructed.
    template <class Make> void registerAtomic(const Make &make, const std::string &name) { make(name); }
};
