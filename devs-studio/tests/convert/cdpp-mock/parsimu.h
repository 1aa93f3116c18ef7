#pragma once

#include <string>

class ParallelMainSimulator {
public:
    static ParallelMainSimulator &Instance();
    bool existsParameter(const std::string &model, const std::string &key) const;
    const std::string getParameter(const std::string &model, const std::string &key) const;
};
