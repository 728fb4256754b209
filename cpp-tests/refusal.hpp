// Whether a call through osculant.hpp throws the error that it should.
#pragma once

#include <osculant.hpp>

template <class Call> bool throws(osculant::Status status, const std::string &words, Call call) {
    try {
        call();
    } catch (const osculant::Error &error) {
        return error.status() == status && std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

template <class Call> bool refused(const std::string &words, Call call) {
    return throws(osculant::Status::invalid_argument, words, call);
}
