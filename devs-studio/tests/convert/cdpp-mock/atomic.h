// Stands in for the parts of CD++ 4.1.3 that generated skeletons use, so that a compiler can check
// them. Each part is declared as strictly as it is there, and in a header of the same name.
#pragma once

#include <string>

class VTime {
public:
    explicit VTime(int hours = 0, int minutes = 0, int seconds = 0, int milliseconds = 0);
    explicit VTime(const std::string &text);
    VTime &operator=(const std::string &text);
    static const VTime Inf;
};
#define ZERO VTime::Zero

class Port {};
class ExternalMessage;
class InternalMessage;
class CollectMessage;
// The kernel has classes whose names models like to take.
class Processor;
class Queue;

class Model {
public:
    virtual ~Model();
    virtual std::string className() const = 0;
    const std::string &description() const;
    Port &addInputPort(const std::string &name);
    Port &addOutputPort(const std::string &name);
};

class Atomic : public Model {
protected:
    Atomic(const std::string &name);
    virtual Model &initFunction() = 0;
    virtual Model &externalFunction(const ExternalMessage &);
    virtual Model &internalFunction(const InternalMessage &) = 0;
    virtual Model &outputFunction(const CollectMessage &) = 0;
    Model &passivate();
};
