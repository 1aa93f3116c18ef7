// Stands in for the parts of CD++ that generated skeletons use, so that a compiler can check them.
#pragma once

#include <string>

class Time {
public:
    Time();
    Time(const std::string &text);
    static const Time Inf;
};

class Port {};
class ExternalMessage;
class InternalMessage;
// The kernel has classes whose names models like to take.
class Processor;
class Queue;

class Model {
public:
    virtual ~Model();
    virtual std::string className() const = 0;
    const std::string &description() const;

protected:
    Port &addInputPort(const std::string &name);
    Port &addOutputPort(const std::string &name);
};

class Atomic : public Model {
protected:
    Atomic(const std::string &name);
    virtual Model &initFunction() = 0;
    virtual Model &externalFunction(const ExternalMessage &) = 0;
    virtual Model &internalFunction(const InternalMessage &) = 0;
    virtual Model &outputFunction(const InternalMessage &) = 0;
    Model &passivate();
};

class MainSimulator {
public:
    static MainSimulator &Instance();
    bool existsParameter(const std::string &model, const std::string &key);
    std::string getParameter(const std::string &model, const std::string &key);
    void registerNewAtomics();
};

template <class T> struct NewAtomicFunction {
    Atomic *operator()(const std::string &name) const { return new T(name); }
};

struct SingleModelAdm {
    static SingleModelAdm &Instance();
    template <class Make> void registerAtomic(Make make, const std::string &name) { make(name); }
};
