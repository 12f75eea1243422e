// A problem as plain arrays, read from DIMACS text or from the benchmark's packed copy of it.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

constexpr int64_t UNLIMITED = std::numeric_limits<int64_t>::max();

// Nodes count from 0. `lower` is empty when every lower bound is zero.
struct Problem {
    std::vector<int32_t> tail, head;
    std::vector<int64_t> lower, upper, cost, supply;

    size_t nodes() const { return supply.size(); }
    size_t arcs() const { return tail.size(); }
    int64_t lower_of(size_t arc) const { return lower.empty() ? 0 : lower[arc]; }

    // The packed file holds each array in this order, after its 64-bit length.
    template <class Visit> void each_array(Visit visit) {
        visit(tail), visit(head), visit(lower), visit(upper), visit(cost), visit(supply);
    }
};

class Words {
    std::string_view rest;

  public:
    explicit Words(std::string_view line) : rest(line) {}

    std::string_view next() {
        auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r'; };
        auto start = std::find_if_not(rest.begin(), rest.end(), blank);
        auto end = std::find_if(start, rest.end(), blank);
        std::string_view word = rest.substr(start - rest.begin(), end - start);
        rest.remove_prefix(end - rest.begin());
        return word;
    }

    int64_t integer(int64_t least = -UNLIMITED - 1, int64_t most = UNLIMITED) {
        std::string_view word = next();
        if (word == "inf" && most == UNLIMITED) return UNLIMITED;
        int64_t value = 0;
        auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
        if (error != std::errc() || end != word.data() + word.size())
            throw std::runtime_error("'" + std::string(word) + "' is not a 64-bit integer");
        if (value < least || value > most)
            throw std::runtime_error(std::string(word) + " is out of range");
        return value;
    }
};

inline void add_dimacs_line(Problem &problem, Words words) {
    std::string_view kind = words.next();
    auto node = [&] { return int32_t(words.integer(1, problem.nodes()) - 1); };
    if (kind == "a") {
        problem.tail.push_back(node());
        problem.head.push_back(node());
        int64_t lower = words.integer(), upper = words.integer();
        if (lower != 0 || !problem.lower.empty()) {
            problem.lower.resize(problem.arcs());
            problem.lower.back() = lower;
        }
        problem.upper.push_back(upper == -1 && lower >= 0 ? UNLIMITED : upper);
        problem.cost.push_back(words.integer());
    } else if (kind == "n") {
        int32_t at = node();
        problem.supply[at] = words.integer();
    } else if (kind == "p" && words.next() == "min" && problem.supply.empty()) {
        problem.supply.resize(words.integer(0, INT32_MAX));
        size_t arcs = words.integer(0, INT32_MAX);
        problem.tail.reserve(arcs), problem.head.reserve(arcs);
        problem.upper.reserve(arcs), problem.cost.reserve(arcs);
    } else if (!kind.empty() && kind[0] != 'c') {
        throw std::runtime_error("not a line of a DIMACS minimum-cost flow problem");
    }
}

inline Problem read_dimacs(std::istream &in) {
    Problem problem;
    std::string line;
    for (size_t number = 1; std::getline(in, line); number++) {
        try {
            add_dimacs_line(problem, Words(line));
        } catch (const std::runtime_error &error) {
            throw std::runtime_error("line " + std::to_string(number) + ": " + error.what());
        }
    }
    return problem;
}

inline Problem read_packed(std::istream &in) {
    Problem problem;
    problem.each_array([&](auto &array) {
        uint64_t length = 0;
        in.read(reinterpret_cast<char *>(&length), sizeof length);
        array.resize(length);
        in.read(reinterpret_cast<char *>(array.data()), length * sizeof array[0]);
    });
    if (!in) throw std::runtime_error("the packed file is cut short");
    return problem;
}

inline void write_packed(Problem problem, const std::string &path) {
    std::ofstream out(path, std::ios::binary);
    problem.each_array([&](auto &array) {
        uint64_t length = array.size();
        out.write(reinterpret_cast<const char *>(&length), sizeof length);
        out.write(reinterpret_cast<const char *>(array.data()), length * sizeof array[0]);
    });
    if (!out.flush()) throw std::runtime_error("cannot write " + path);
}

// `-` is DIMACS text on standard input.
inline Problem read_problem(const std::string &path) {
    if (path == "-") return read_dimacs(std::cin);
    std::ifstream in(path, std::ios::binary);
    if (!in) throw std::runtime_error("cannot open " + path);
    return std::filesystem::path(path).extension() == ".packed" ? read_packed(in) : read_dimacs(in);
}
