// Times solving again after each kind of edit, against a cold `auto` solve of the edited problem.
#include <malloc.h>

#include <cmath>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <memory>
#include <numeric>
#include <random>

#include <mcflow.h>

#include "../runner/problem.h"

namespace {

const char USAGE[] = R"(usage: warm [--real] [--verbose] [--edits LETTERS] FILE...
Prints the CPU time of a cold solve over that of editing, solving again and reading the changed flows,
for each file and edit. --real makes the data doubles that are not short decimals. The letters choose
among the edits, and m adds the table of memory.
)";

using Random = std::mt19937_64;
using Items = std::vector<int64_t>;

int32_t checked(int32_t status) {
    if (status < 0) throw std::runtime_error(mcflow_last_error());
    return status;
}

double cpu_seconds() {
    timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

double bytes_in_use() { return double(mallinfo2().uordblks + mallinfo2().hblkhd); }

// A problem in whole numbers, its optimal flow, and what an edit has touched.
struct Case {
    Problem problem;
    Items flow, costs, bounds, supplies;
    enum { NONE, OWN_POTENTIALS, RANDOM_POTENTIALS, RANDOM_START } hint = NONE;
};

// A count of the eligible items, or a share of them if `amount` is below one.
Items choose(size_t count, double amount, Random &random, auto is_eligible) {
    Items eligible, chosen;
    for (size_t item = 0; item < count; item++)
        if (is_eligible(item)) eligible.push_back(item);
    size_t wanted = std::ceil(amount < 1 ? amount * eligible.size() : amount);
    std::sample(eligible.begin(), eligible.end(), std::back_inserter(chosen), wanted, random);
    std::shuffle(chosen.begin(), chosen.end(), random);
    return chosen;
}

Items any_arcs(const Case &c, double amount, Random &random) {
    return choose(c.problem.arcs(), amount, random, [](size_t) { return true; });
}

int64_t movement(int64_t value, Random &random) {
    return std::llround(double(value) * std::uniform_real_distribution(-0.1, 0.1)(random));
}

void ten_dearer(Case &c, Random &random) {
    c.costs = choose(c.problem.arcs(), 10, random, [&](size_t arc) { return c.flow[arc] && c.problem.cost[arc]; });
    for (int64_t arc : c.costs) c.problem.cost[arc] += (std::abs(c.problem.cost[arc]) + 4) / 5;
}

// Pairs of a source and a sink ship up to 10% less, and at least a unit.
void move_supplies(Case &c, double amount, Random &random) {
    auto &supply = c.problem.supply;
    Items sources = choose(supply.size(), amount, random, [&](size_t node) { return supply[node] > 0; });
    Items sinks = choose(supply.size(), amount, random, [&](size_t node) { return supply[node] < 0; });
    for (size_t pair = 0; pair < std::min(sources.size(), sinks.size()); pair++) {
        int64_t source = sources[pair], sink = sinks[pair];
        int64_t less = std::max<int64_t>(1, std::abs(movement(std::min(supply[source], -supply[sink]), random)));
        supply[source] -= less, supply[sink] += less;
        c.supplies.insert(c.supplies.end(), {source, sink});
    }
}

// Arcs in use may carry only four fifths of their flow.
void ten_capacities(Case &c, Random &random) {
    c.bounds = choose(c.problem.arcs(), 10, random, [&](size_t arc) { return c.flow[arc] > c.problem.lower_of(arc); });
    for (int64_t arc : c.bounds) c.problem.upper[arc] = std::max(c.problem.lower_of(arc), c.flow[arc] * 4 / 5);
}

void move_costs(Case &c, Random &random) {
    c.costs = any_arcs(c, 0.01, random);
    for (int64_t arc : c.costs) c.problem.cost[arc] += movement(c.problem.cost[arc], random);
}

// Each arc takes the cost of the next, in a random order.
void shuffle_costs(Case &c, double amount, Random &random) {
    c.costs = any_arcs(c, amount, random);
    for (size_t k = 1; k < c.costs.size(); k++) std::swap(c.problem.cost[c.costs[k - 1]], c.problem.cost[c.costs[k]]);
}

// Every second arc in use may carry no more than it must.
void block_half(Case &c, Random &random) {
    c.bounds = choose(c.problem.arcs(), 0.5, random, [&](size_t arc) { return c.flow[arc] > c.problem.lower_of(arc); });
    for (int64_t arc : c.bounds) c.problem.upper[arc] = c.problem.lower_of(arc);
}

// Two nodes must exchange far more than the whole flow.
void overload(Case &c, Random &random) {
    c.supplies = choose(c.problem.nodes(), 2, random, [](size_t) { return true; });
    int64_t amount = 100 * std::reduce(c.flow.begin(), c.flow.end(), int64_t(1));
    c.problem.supply[c.supplies.front()] += amount, c.problem.supply[c.supplies.back()] -= amount;
}

struct Edit {
    char letter;
    const char *name;
    // A small edit has several trials, and its target is for the geometric mean. A large one's is for the worst.
    bool is_small;
    double target;
    void (*make)(Case &, Random &);
    std::vector<double> ratios = {}, ratios_with_all_flows = {};
};

std::vector<Edit> all_edits() {
    return {
        {'a', "10 dearer", true, 50, ten_dearer},
        {'b', "10 supplies", true, 30, [](Case &c, Random &r) { move_supplies(c, 5, r); }},
        {'c', "10 capacities", true, 30, ten_capacities},
        {'d', "1% costs", true, 8, move_costs},
        {'e', "1% supplies", true, 5, [](Case &c, Random &r) { move_supplies(c, 0.01, r); }},
        {'f', "10% shuffled", false, 0.67, [](Case &c, Random &r) { shuffle_costs(c, 0.1, r); }},
        {'g', "all shuffled", false, 0.67, [](Case &c, Random &r) { shuffle_costs(c, c.problem.arcs(), r); }},
        {'h', "half blocked", false, 0.67, block_half},
        {'i', "overloaded", false, 0.67, overload},
        {'j', "random start", false, 0.67, [](Case &c, Random &) { c.hint = Case::RANDOM_START; }},
        {'k', "random potentials", false, 0.67, [](Case &c, Random &) { c.hint = Case::RANDOM_POTENTIALS; }},
        {'l', "own potentials", false, 0.67, [](Case &c, Random &) { c.hint = Case::OWN_POTENTIALS; }},
    };
}

// The entry point for the number type T.
#define CALL(name, ...)                                                               \
    [&] {                                                                             \
        if constexpr (std::is_same_v<T, double>) return checked(name##_f64(__VA_ARGS__)); \
        else return checked(name##_i64(__VA_ARGS__));                                 \
    }()

template <class T> class Bench {
    static constexpr bool IS_REAL = std::is_same_v<T, double>;
    static constexpr double COST_UNIT = IS_REAL ? 0.318309886183791 : 1, FLOW_UNIT = IS_REAL ? 0.707106781186548 : 1;
    using Values = std::vector<T>;

    static T converted(int64_t value, double unit) {
        if constexpr (IS_REAL) return value == UNLIMITED ? INFINITY : value * unit;
        else return value;
    }

    static Values converted(const Items &values, double unit) {
        Values result;
        for (int64_t value : values) result.push_back(converted(value, unit));
        return result;
    }

    static Values picked(const Values &values, const Items &items) {
        Values result;
        for (int64_t item : items) result.push_back(values[item]);
        return result;
    }

    struct Arrays {
        Values lower, upper, cost, supply;
        explicit Arrays(const Problem &p)
            : lower(converted(p.lower, FLOW_UNIT)), upper(converted(p.upper, FLOW_UNIT)),
              cost(converted(p.cost, COST_UNIT)), supply(converted(p.supply, FLOW_UNIT)) {}
    };
#define NETWORK(arrays)                                                                               \
    int32_t(nodes), arcs, 0, original.problem.tail.data(), original.problem.head.data(),              \
        (arrays).lower.empty() ? nullptr : (arrays).lower.data(), (arrays).upper.data(), (arrays).cost.data(), \
        (arrays).supply.data()

    Case original;
    size_t nodes, arcs;
    Arrays base;
    Values flow, potential, own_potential;
    Items changed;
    std::unique_ptr<mcflow_model, decltype(&mcflow_model_free)> owner{nullptr, mcflow_model_free};
    mcflow_model *model = nullptr;

    void load() {
        owner.reset(model = mcflow_model_new());
        CALL(mcflow_model_load, model, NETWORK(base));
        if (checked(mcflow_model_solve(model, nullptr)) != MCFLOW_OPTIMAL) throw std::runtime_error(mcflow_last_error());
    }

    // Gives the model the values of `arrays` where the case is edited, and returns the time of that.
    double send(const Case &c, const Arrays &arrays) {
        Values cost = picked(arrays.cost, c.costs), upper = picked(arrays.upper, c.bounds);
        Values supply = picked(arrays.supply, c.supplies);
        std::vector<int32_t> node(c.supplies.begin(), c.supplies.end());
        double start = cpu_seconds();
        if (!cost.empty()) CALL(mcflow_model_set_costs, model, cost.size(), c.costs.data(), cost.data());
        if (!upper.empty()) CALL(mcflow_model_set_bounds, model, upper.size(), c.bounds.data(), nullptr, upper.data());
        if (!node.empty()) CALL(mcflow_model_set_supplies, model, node.size(), node.data(), supply.data());
        return cpu_seconds() - start;
    }

    // Undoes an edit. After one that needed more than mending, a new model starts the next trial as it should.
    void restore(const Case &c, bool was_mended) {
        if (!was_mended) return load();
        send(c, base);
        if (checked(mcflow_model_solve(model, nullptr)) != MCFLOW_OPTIMAL) throw std::runtime_error(mcflow_last_error());
    }

    void give_hint(const Case &c, Random &random) {
        Values shuffled = own_potential, start = converted(original.flow, FLOW_UNIT);
        if (c.hint != Case::OWN_POTENTIALS) std::shuffle(shuffled.begin(), shuffled.end(), random);
        std::shuffle(start.begin(), start.end(), random);
        CALL(mcflow_model_set_start, model, c.hint == Case::RANDOM_START ? start.data() : nullptr, shuffled.data());
    }

  public:
    explicit Bench(const Problem &problem)
        : nodes(problem.nodes()), arcs(problem.arcs()), base(problem), flow(arcs), potential(nodes),
          own_potential(nodes), changed(arcs) {
        original.problem = problem;
        load();
        CALL(mcflow_model_get_solution, model, flow.data(), own_potential.data(), nullptr);
        for (T amount : flow) original.flow.push_back(std::llround(amount / FLOW_UNIT));
    }

    // Each trial starts from the file's optimum. A small edit counts only if it leaves an optimum.
    void measure(Edit &edit, bool is_verbose) {
        Random random(edit.letter);
        double warm = 0, fetching = 0, cold = 0;
        int trials = 0;
        for (int trial = 0; trial < (edit.is_small ? 6 : 1); trial++) {
            Case c = original;
            edit.make(c, random);
            if (c.costs.empty() && c.bounds.empty() && c.supplies.empty() && !c.hint) break;
            Arrays arrays(c.problem);
            if (c.hint) give_hint(c, random);
            // Loading is no part of a cold solve, so copying in most of the problem is no part of a warm one.
            double editing = send(c, arrays) * edit.is_small, start = cpu_seconds();
            int32_t status = checked(mcflow_model_solve(model, nullptr));
            T objective = 0;
            if (status == MCFLOW_OPTIMAL) {
                CALL(mcflow_model_get_solution, model, nullptr, nullptr, &objective);
                CALL(mcflow_model_get_changed_flows, model, nullptr, changed.data(), flow.data());
            }
            double solved = cpu_seconds();
            if (status == MCFLOW_OPTIMAL) CALL(mcflow_model_get_solution, model, flow.data(), potential.data(), nullptr);
            double fetched = cpu_seconds();
            if (status == MCFLOW_OPTIMAL &&
                CALL(mcflow_check, NETWORK(arrays), nullptr, flow.data(), potential.data(), &objective) != 0)
                throw std::runtime_error(mcflow_last_error());
            const char *statistics = nullptr;
            checked(mcflow_model_get_statistics(model, &statistics));
            if (is_verbose) std::fprintf(stderr, "%s: %.6f s, status %d, %s\n", edit.name, editing + solved - start, status, statistics);

            bool counts = status == MCFLOW_OPTIMAL || !edit.is_small;
            if (trials == 0 || status != MCFLOW_OPTIMAL) {
                double before = cpu_seconds();
                if (CALL(mcflow_solve, NETWORK(arrays), nullptr, flow.data(), potential.data(), &objective) != status)
                    throw std::runtime_error("the warm and the cold solve disagree");
                if (counts) cold = cpu_seconds() - before;
            }
            if (counts) warm += editing + solved - start, fetching += fetched - solved, trials++;
            restore(c, edit.is_small && !std::strchr(statistics, '+'));
            if (!counts && trial == 1 && trials == 0) break;
        }
        if (trials == 0) return (void)std::printf(" |");
        edit.ratios.push_back(cold * trials / warm);
        edit.ratios_with_all_flows.push_back(cold * trials / (warm + fetching));
        std::printf(edit.ratios.back() < 10 ? " %.2f |" : " %.0f |", edit.ratios.back());
    }

    // A named algorithm keeps no state, which gives the model's memory without it.
    std::string memory() {
        owner.reset();
        double empty = bytes_in_use();
        load();
        double fresh = bytes_in_use() - empty, most = fresh;
        Random random(1);
        for (int round = 0; round < 1000; round++) {
            for (int edit = 0; edit < 100; edit++) {
                int64_t arc = random() % arcs, cost = original.problem.cost[arc];
                T moved = converted(cost + movement(cost, random) / 10, COST_UNIT);
                CALL(mcflow_model_set_costs, model, 1, &arc, &moved);
            }
            checked(mcflow_model_solve(model, nullptr));
            most = std::max(most, bytes_in_use() - empty);
        }
        checked(mcflow_model_solve(model, "algorithm=simplex"));
        double plain = bytes_in_use() - empty;
        char row[100];
        std::snprintf(row, sizeof row, " | %.1f | %.2f | %.2f |\n", plain / 1e6, fresh / plain, most / plain);
        return row;
    }
};

void print_row(const char *title, const std::vector<Edit> &edits, auto figure) {
    std::printf("| %s |", title);
    for (const Edit &edit : edits) edit.ratios.empty() ? std::printf(" |") : std::printf(" %.3g |", figure(edit));
    std::puts("");
}

double geometric_mean(const std::vector<double> &values) {
    double sum = 0;
    for (double value : values) sum += std::log(value);
    return std::exp(sum / values.size());
}

template <class T> void run(const std::vector<std::string> &files, const std::string &letters, bool is_verbose) {
    std::vector<Edit> edits = all_edits();
    std::erase_if(edits, [&](const Edit &edit) { return letters.find(edit.letter) == letters.npos; });
    std::string rule = "|---|", memory;
    std::printf("| Cold over warm, %s |", std::is_same_v<T, double> ? "doubles" : "integers");
    for (const Edit &edit : edits) std::printf(" %s |", edit.name), rule += "--:|";
    std::printf("\n%s\n", rule.c_str());
    for (const std::string &file : files) {
        Bench<T> bench(read_problem(file));
        std::string name = std::filesystem::path(file).stem();
        std::printf("| %s |", name.c_str());
        for (Edit &edit : edits) bench.measure(edit, is_verbose);
        std::puts(""), std::fflush(stdout);
        if (letters.find('m') != letters.npos) memory += "| " + name + bench.memory();
    }
    print_row("**geometric mean**", edits, [](const Edit &edit) { return geometric_mean(edit.ratios); });
    print_row("the same, reading all flows and potentials", edits,
              [](const Edit &edit) { return geometric_mean(edit.ratios_with_all_flows); });
    print_row("**worst**", edits, [](const Edit &edit) { return std::ranges::min(edit.ratios); });
    print_row("target (below 1: for the worst)", edits, [](const Edit &edit) { return edit.target; });
    if (!memory.empty())
        std::printf("\n| Memory (target: 2) | MB without the state | With it, over that | Most over 100,000 edits |\n"
                    "|---|--:|--:|--:|\n%s", memory.c_str());
    std::puts("");
}

}  // namespace

int main(int count, char **words) {
    std::vector<std::string> files;
    std::string letters = "abcdefghijkl";
    bool is_real = false, is_verbose = false;
    for (int next = 1; next < count; next++) {
        std::string word = words[next];
        if (word == "--real") is_real = true;
        else if (word == "--verbose") is_verbose = true;
        else if (word == "--edits" && next + 1 < count) letters = words[++next];
        else files.push_back(word);
    }
    if (files.empty() || files[0].starts_with("--")) {
        std::fputs(USAGE, stderr);
        return 2;
    }
    try {
        (is_real ? run<double> : run<int64_t>)(files, letters, is_verbose);
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
