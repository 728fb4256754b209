// Ranges over flat arrays. A part of osculant.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace osculant {

using Point = std::array<double, 3>;

// An argument that borrows a vector, an array, a list in braces, or a pointer and a length.
template <class T> class Span {
public:
    Span() = default;
    Span(const T *data, size_t size) : data_(data), size_(size) {}
    Span(std::initializer_list<T> list) : Span(list.begin(), list.size()) {}
    template <class Range, class Pointer = decltype(std::data(std::declval<const Range &>())),
              class = std::enable_if_t<std::is_same_v<Pointer, const T *>>>
    Span(const Range &range) : Span(std::data(range), std::size(range)) {}

    const T *data() const { return data_; }
    size_t size() const { return size_; }
    const T *begin() const { return data_; }
    const T *end() const { return data_ + size_; }
    const T &operator[](size_t index) const { return data_[index]; }

private:
    const T *data_ = nullptr;
    size_t size_ = 0;
};

// A flat array that keeps its owner alive.
template <class T> class Array : public Span<T> {
public:
    Array() = default;
    Array(std::shared_ptr<const void> owner, Span<T> values) : Span<T>(values), owner_(std::move(owner)) {}
    explicit Array(std::vector<T> values) : Array(std::make_shared<std::vector<T>>(std::move(values))) {}

private:
    explicit Array(const std::shared_ptr<std::vector<T>> &values) : Array(values, *values) {}
    std::shared_ptr<const void> owner_;
};

// A flat array as a range of points. On a plane curve z is 0.
class Points {
public:
    struct Iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = Point;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = Point;
        const double *at;
        size_t dim;

        Point operator*() const { return {at[0], at[1], dim == 3 ? at[2] : 0}; }
        Iterator &operator++() { return at += dim, *this; }
        Iterator operator++(int) { return {std::exchange(at, at + dim), dim}; }
        bool operator==(const Iterator &other) const { return at == other.at; }
        bool operator!=(const Iterator &other) const { return at != other.at; }
    };

    Points(Array<double> flat, size_t dim) : flat_(std::move(flat)), dim_(dim) {}
    Points(std::vector<double> flat, size_t dim) : Points(Array<double>(std::move(flat)), dim) {}

    size_t dim() const { return dim_; }
    size_t size() const { return flat_.size() / dim_; }
    Array<double> flat() const { return flat_; }
    Iterator begin() const { return {flat_.begin(), dim_}; }
    Iterator end() const { return {flat_.end(), dim_}; }
    Point operator[](size_t index) const { return *Iterator{flat_.data() + index * dim_, dim_}; }

private:
    Array<double> flat_;
    size_t dim_;
};

}  // namespace osculant
