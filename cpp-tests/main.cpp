// A small CAD host that knows Osculant only by its header and its shared library. `cargo test` builds and runs it,
// with the reference values on its standard input. `--only WORD` and `--skip WORD` choose tests by their names.
#include <cstdio>

#include "check.hpp"
#include "osculant.h"

TEST(the_library_is_as_new_as_its_header) { CHECK(osculant_version() >= OSCULANT_VERSION); }

int main(int count, char **arguments) {
    const std::string word = count == 3 ? arguments[2] : "";
    const bool skips = count == 3 && std::string(arguments[1]) == "--skip";
    int failures = 0, chosen = 0;
    for (const Test &test : all_tests()) {
        if ((std::string(test.name).find(word) != std::string::npos) == skips) continue;
        ++chosen;
        try {
            test.run();
            std::printf("ok      %s\n", test.name);
        } catch (const Skipped &skipped) {
            std::printf("skipped %s: %s\n", test.name, skipped.why.c_str());
        } catch (const std::exception &failure) {
            std::printf("FAILED  %s: %s\n", test.name, failure.what());
            ++failures;
        }
    }
    return failures == 0 && chosen > 0 ? 0 : 1;
}
