// Times solving again after small edits, against a cold `auto` solve of the edited problem.
#include <cmath>
#include <cstdio>
#include <ctime>
#include <memory>
#include <random>

#include <mcflow.h>

#include "../runner/problem.h"

namespace {

const char USAGE[] = R"(usage: warm [--options OPTIONS] FILE...
Moves 1% of each file's costs, supplies or capacities by up to 10%, and prints the CPU seconds of the
warm and the cold solve. Both include fetching flows and potentials. OPTIONS apply to the warm solve.
)";

constexpr double EDITED_SHARE = 0.01, LARGEST_MOVE = 0.1;
constexpr int TRIALS = 3;

using Random = std::mt19937_64;

int32_t checked(int32_t status) {
    if (status < 0) throw std::runtime_error(mcflow_last_error());
    return status;
}

double cpu_seconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

// The share of the eligible items to edit: at least one, if there is any.
std::vector<int64_t> choose(size_t count, Random &random, auto is_eligible) {
    std::vector<int64_t> eligible, chosen;
    for (size_t item = 0; item < count; item++)
        if (is_eligible(item)) eligible.push_back(item);
    std::sample(eligible.begin(), eligible.end(), std::back_inserter(chosen),
                size_t(std::ceil(EDITED_SHARE * eligible.size())), random);
    return chosen;
}

int64_t movement(int64_t value, Random &random) {
    return std::llround(double(value) * std::uniform_real_distribution(-LARGEST_MOVE, LARGEST_MOVE)(random));
}

// Small amounts move by a whole unit, or unit networks would not change at all.
int64_t whole_movement(int64_t value, Random &random) { return std::max<int64_t>(1, std::abs(movement(value, random))); }

std::vector<int64_t> move_costs(Problem &problem, Random &random) {
    auto arcs = choose(problem.arcs(), random, [](size_t) { return true; });
    for (int64_t arc : arcs) problem.cost[arc] += movement(problem.cost[arc], random);
    return arcs;
}

// Pairs of a source and a sink ship less.
std::vector<int64_t> move_supplies(Problem &problem, Random &random) {
    auto sources = choose(problem.nodes(), random, [&](size_t node) { return problem.supply[node] > 0; });
    auto sinks = choose(problem.nodes(), random, [&](size_t node) { return problem.supply[node] < 0; });
    std::shuffle(sinks.begin(), sinks.end(), random);
    std::vector<int64_t> nodes;
    for (size_t pair = 0; pair < std::min(sources.size(), sinks.size()); pair++) {
        int64_t &supply = problem.supply[sources[pair]], &demand = problem.supply[sinks[pair]];
        int64_t less = whole_movement(std::min(supply, -demand), random);
        supply -= less, demand += less;
        nodes.insert(nodes.end(), {sources[pair], sinks[pair]});
    }
    return nodes;
}

std::vector<int64_t> move_capacities(Problem &problem, Random &random) {
    auto arcs = choose(problem.arcs(), random, [&](size_t arc) { return problem.upper[arc] < UNLIMITED / 2; });
    for (int64_t arc : arcs) {
        int64_t change = (random() % 2 ? 1 : -1) * whole_movement(problem.upper[arc], random);
        problem.upper[arc] = std::max(problem.lower_of(arc), problem.upper[arc] + change);
    }
    return arcs;
}

std::vector<int64_t> picked(const std::vector<int64_t> &values, const std::vector<int64_t> &items) {
    std::vector<int64_t> result;
    for (int64_t item : items) result.push_back(values[item]);
    return result;
}

int32_t send_costs(mcflow_model *model, const Problem &problem, const std::vector<int64_t> &arcs) {
    return mcflow_model_set_costs_i64(model, arcs.size(), arcs.data(), picked(problem.cost, arcs).data());
}

int32_t send_supplies(mcflow_model *model, const Problem &problem, const std::vector<int64_t> &nodes) {
    std::vector<int32_t> narrow(nodes.begin(), nodes.end());
    return mcflow_model_set_supplies_i64(model, nodes.size(), narrow.data(), picked(problem.supply, nodes).data());
}

int32_t send_capacities(mcflow_model *model, const Problem &problem, const std::vector<int64_t> &arcs) {
    return mcflow_model_set_bounds_i64(model, arcs.size(), arcs.data(), nullptr, picked(problem.upper, arcs).data());
}

struct Edit {
    const char *name;
    decltype(&move_costs) move;
    decltype(&send_costs) send;
    // Over the files that had an optimum after this edit.
    double sum_of_log_ratios = 0;
    int files = 0;
};

// Calls an entry point with the problem's arrays, and then the `rest`.
int32_t with_arrays(auto call, const Problem &problem, auto... rest) {
    const int64_t *lower = problem.lower.empty() ? nullptr : problem.lower.data();
    return checked(call(problem.nodes(), problem.arcs(), 0, problem.tail.data(), problem.head.data(), lower,
                        problem.upper.data(), problem.cost.data(), problem.supply.data(), rest...));
}

// Each trial starts from the file's own optimum. Trials that have no optimum are not timed.
void measure(const std::string &name, const Problem &original, mcflow_model *model, const char *options, Edit &edit) {
    Random random(1);
    std::vector<int64_t> flow(original.arcs()), potential(original.nodes());
    double warm = 0, cold = 0;
    int timed = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Problem problem = original;
        std::vector<int64_t> items = edit.move(problem, random);
        if (items.empty()) break;
        checked(mcflow_model_solve(model, nullptr));

        int64_t warm_objective = 0, cold_objective = 0;
        double start = cpu_seconds();
        int32_t cold_status = with_arrays(mcflow_solve_i64, problem, nullptr, flow.data(), potential.data(), &cold_objective);
        double middle = cpu_seconds();
        checked(edit.send(model, problem, items));
        int32_t status = checked(mcflow_model_solve(model, options));
        if (status == MCFLOW_OPTIMAL)
            checked(mcflow_model_get_solution_i64(model, flow.data(), potential.data(), &warm_objective));
        double end = cpu_seconds();

        if (status != cold_status || warm_objective != cold_objective)
            throw std::runtime_error(name + ": the warm and the cold solve disagree");
        if (status == MCFLOW_OPTIMAL) {
            if (with_arrays(mcflow_check_i64, problem, nullptr, flow.data(), potential.data(), &warm_objective) != 0)
                throw std::runtime_error(name + ": " + mcflow_last_error());
            cold += middle - start, warm += end - middle, timed++;
        }
        checked(edit.send(model, original, items));
    }
    std::printf("%-28s %-10s %6d", name.c_str(), edit.name, timed);
    if (warm > 0 && cold > 0) {
        std::printf(" %10.4f %10.4f %9.3f", warm / timed, cold / timed, warm / cold);
        edit.sum_of_log_ratios += std::log(warm / cold), edit.files++;
    }
    std::puts("");
    std::fflush(stdout);
}

void run(const std::vector<std::string> &files, const char *options) {
    Edit edits[] = {{"costs", move_costs, send_costs},
                    {"supplies", move_supplies, send_supplies},
                    {"capacities", move_capacities, send_capacities}};
    std::printf("%-28s %-10s %6s %10s %10s %9s\n", "problem", "edit", "optima", "warm", "cold", "warm/cold");
    for (const std::string &file : files) {
        Problem problem = read_problem(file);
        std::unique_ptr<mcflow_model, decltype(&mcflow_model_free)> model(mcflow_model_new(), mcflow_model_free);
        with_arrays([&](auto... arrays) { return mcflow_model_load_i64(model.get(), arrays...); }, problem);
        for (Edit &edit : edits) measure(std::filesystem::path(file).stem(), problem, model.get(), options, edit);
    }
    for (const Edit &edit : edits)
        if (edit.files > 0)
            std::printf("geometric mean of warm/cold over %d files, %s: %.3f\n", edit.files, edit.name,
                        std::exp(edit.sum_of_log_ratios / edit.files));
}

}  // namespace

int main(int count, char **words) {
    bool has_options = count > 2 && std::string(words[1]) == "--options";
    std::vector<std::string> files(words + (has_options ? 3 : 1), words + count);
    if (files.empty() || files[0].starts_with("--")) {
        std::fputs(USAGE, stderr);
        return 2;
    }
    try {
        run(files, has_options ? words[2] : nullptr);
        return 0;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
