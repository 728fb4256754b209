// Tests and checks, so that the harness needs nothing but a compiler.
#pragma once

#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

struct Test {
    const char *name;
    void (*run)();
};

inline std::vector<Test> &all_tests() {
    static std::vector<Test> tests;
    return tests;
}

inline void check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": " + condition);
}

// What a test throws if it cannot run here.
struct Skipped {
    std::string why;
};

// The folder of other people's models, which are not part of the project.
inline const char *test_data() {
    const char *folder = std::getenv("OSCULANT_TEST_DATA");
    if (!folder) throw Skipped{"OSCULANT_TEST_DATA is not set"};
    return folder;
}

#define TEST(name)                                                                  \
    static void name();                                                             \
    static const bool name##_listed = (all_tests().push_back({#name, name}), true); \
    static void name()

#define CHECK(...) check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
