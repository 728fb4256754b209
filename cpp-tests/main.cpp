// A small CAD host that knows Osculant only by its header and its shared library. `cargo test` builds and runs it,
// with the reference values on its standard input.
#include <cstdio>

#include "check.hpp"
#include "osculant.h"

TEST(the_library_is_as_new_as_its_header) { CHECK(osculant_version() >= OSCULANT_VERSION); }

int main() {
    int failures = 0;
    for (const Test &test : all_tests()) {
        try {
            test.run();
            std::printf("ok      %s\n", test.name);
        } catch (const std::exception &failure) {
            std::printf("FAILED  %s: %s\n", test.name, failure.what());
            ++failures;
        }
    }
    return failures == 0 ? 0 : 1;
}
