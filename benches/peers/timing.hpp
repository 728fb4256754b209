// Timing that holds up on a busy machine: the thread's own time, contestants in turn, and the best of many rounds.
#pragma once

#include <algorithm>
#include <cmath>
#include <ctime>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

using Work = std::function<void()>;

inline double thread_seconds() {
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

inline double seconds_for(const Work &work, int repeats = 1) {
    const double start = thread_seconds();
    for (int i = 0; i < repeats; ++i) work();
    return (thread_seconds() - start) / repeats;
}

// The least time, in seconds, that each contestant took in at least three rounds, unless those take over ten seconds.
inline std::vector<double> race(const std::vector<Work> &contestants) {
    // A turn is long beside the cost of reading the clock, and short beside the scheduler's slice.
    const double turn = 2e-4, budget = 1.5, patience = 10, start = thread_seconds();
    std::vector<double> best(contestants.size(), INFINITY);
    for (int round = 0; thread_seconds() - start < (round < 3 ? patience : budget); ++round) {
        for (size_t i = 0; i < contestants.size(); ++i) {
            // Short work starts with its own data in the caches, not the last contestant's.
            if (best[i] < 0.02) contestants[i]();
            best[i] = std::min(best[i], seconds_for(contestants[i], 1 + static_cast<int>(turn / best[i])));
        }
    }
    return best;
}

inline const char *verdict(bool holds) { return holds ? "" : "  MISSED"; }

inline void require(bool holds, const std::string &what) {
    if (!holds) throw std::runtime_error(what);
}

inline void require_agreement(const std::string &row, const std::vector<double> &ours,
                              const std::vector<double> &theirs, double tolerance) {
    require(ours.size() == theirs.size(), row + ": the results differ in length");
    for (size_t i = 0; i < ours.size(); ++i) {
        if (std::abs(ours[i] - theirs[i]) <= tolerance) continue;
        throw std::runtime_error(row + ": the results differ at number " + std::to_string(i));
    }
}
