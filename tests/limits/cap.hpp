// Caps on the process, for as long as one lives. Past the time the system ends it, and past the memory it gets no more.
#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include <ctime>
#include <fstream>

#include "../../cpp-tests/check.hpp"

class Cap {
public:
    // So much more than is in use now.
    Cap(double megabytes, double seconds) {
        double pages = 0;
        CHECK(bool(std::ifstream("/proc/self/statm") >> pages));
        CHECK(getrlimit(RLIMIT_AS, &memory_) == 0 && getrlimit(RLIMIT_CPU, &time_) == 0);
        const rlimit memory{rlim_t(pages * double(sysconf(_SC_PAGESIZE)) + megabytes * 1e6), memory_.rlim_max};
        const rlimit time{rlim_t(double(std::clock()) / CLOCKS_PER_SEC + seconds + 1), time_.rlim_max};
        CHECK(setrlimit(RLIMIT_CPU, &time) == 0 && setrlimit(RLIMIT_AS, &memory) == 0);
    }
    Cap(const Cap &) = delete;
    ~Cap() {
        setrlimit(RLIMIT_AS, &memory_);
        setrlimit(RLIMIT_CPU, &time_);
    }

private:
    rlimit memory_{}, time_{};
};
