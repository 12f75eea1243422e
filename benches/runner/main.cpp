// Times one solver on one problem. Each solver gets a process of its own, so that its peak
// memory is its own and a timer can end it.
#include <dlfcn.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/time.h>

#include <chrono>
#include <cstdio>
#include <numeric>

#include <lemon/capacity_scaling.h>
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include "problem.h"

namespace {

const char USAGE[] = R"(usage: runner [LIMIT] mcflow LIBRARY FILE OPTIONS [REPEATS]
       runner [LIMIT] lemon-simplex|lemon-cost-scaling|lemon-capacity-scaling FILE [REPEATS]
       runner pack FILE OUT.packed
FILE is DIMACS text, - for standard input, or a .packed file.
REPEATS is a count (default 1) or auto; the best time is printed.
LIMIT is --wall-limit SECONDS or --cpu-limit SECONDS: a longer first solve ends the process.
)";

using Wide = __int128;

// The rule for `auto` repeats, which ortools_runner.py shares: several runs, more if they are tiny,
// and no more once the budget is spent.
constexpr long AUTO_RUNS = 5;
constexpr double AUTO_LEAST_SECONDS = 0.1, AUTO_BUDGET_SECONDS = 1.0;

double wall_seconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The process's CPU clock moves in whole ticks while a CPU timer is set; `getrusage` does not.
constexpr double CPU_RESOLUTION = 1e-6;
double cpu_seconds() {
    rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec + 1e-6 * (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

// The peak resident size less the code, whose fixed size would hide how the data grows.
// `getrusage` would include the process that started this one.
double peak_mib() {
    std::ifstream status("/proc/self/status");
    double kib = 0;
    for (std::string line; std::getline(status, line);) {
        if (line.rfind("VmHWM:", 0) == 0) kib += std::stod(line.substr(6));
        if (line.rfind("RssFile:", 0) == 0) kib -= std::stod(line.substr(8));
    }
    return kib / 1024;
}

std::string decimal(Wide value) {
    if (value < 0) return "-" + decimal(-value);
    return (value > 9 ? decimal(value / 10) : "") + char('0' + value % 10);
}

class Stopwatch {
    double wall_start = 0, cpu_start = 0, best_wall = 1e300, best_cpu = 1e300, spent = 0;
    double baseline_mib = peak_mib(), first_peak_mib = 0;
    long runs = 0;

    void set_timer(double seconds) const {
        itimerval timer{{0, 0}, {time_t(seconds), suseconds_t(1e6 * (seconds - time_t(seconds)))}};
        setitimer(limit_timer, &timer, nullptr);
    }

  public:
    long repeats = 1;  // 0 is `auto`
    double limit = 0;  // 0 is none
    int limit_timer = ITIMER_REAL;

    bool wants_another() const {
        if (repeats > 0) return runs < repeats;
        return spent < AUTO_LEAST_SECONDS || (runs < AUTO_RUNS && spent < AUTO_BUDGET_SECONDS);
    }

    void start() {
        if (runs == 0) set_timer(limit);
        cpu_start = cpu_seconds();
        wall_start = wall_seconds();
    }

    void stop() {
        double wall = wall_seconds() - wall_start;
        best_cpu = std::min(best_cpu, std::max(cpu_seconds() - cpu_start, CPU_RESOLUTION));
        best_wall = std::min(best_wall, wall);
        spent += wall;
        if (runs++ > 0) return;
        set_timer(0);
        first_peak_mib = peak_mib() - baseline_mib;
    }

    void report(const char *status, Wide objective) const {
        std::printf("status=%s wall=%.6g cpu=%.6g objective=%s mib=%.1f runs=%ld\n", status, best_wall,
                    best_cpu, decimal(objective).c_str(), first_peak_mib, runs);
    }
};

// Checks bounds, conservation and complementary slackness, which together prove the optimum.
void verify(const Problem &problem, const std::vector<int64_t> &flow,
            const std::vector<int64_t> &potential, int64_t objective) {
    auto require = [](bool holds, const char *fault, size_t index) {
        if (!holds) throw std::runtime_error("wrong answer: " + (fault + std::to_string(index + 1)));
    };
    std::vector<Wide> excess(problem.supply.begin(), problem.supply.end());
    Wide total = 0;
    for (size_t arc = 0; arc < problem.arcs(); arc++) {
        int32_t tail = problem.tail[arc], head = problem.head[arc];
        int64_t lower = problem.lower_of(arc), upper = problem.upper[arc];
        Wide reduced = Wide(problem.cost[arc]) - potential[tail] + potential[head];
        require(lower <= flow[arc] && flow[arc] <= upper, "flow out of bounds on arc ", arc);
        require(reduced <= 0 || flow[arc] == lower, "flow should fall on arc ", arc);
        require(reduced >= 0 || (flow[arc] == upper && upper != UNLIMITED), "flow should rise on arc ", arc);
        excess[tail] -= flow[arc];
        excess[head] += flow[arc];
        total += Wide(flow[arc]) * problem.cost[arc];
    }
    for (size_t node = 0; node < problem.nodes(); node++)
        require(excess[node] == 0, "flow is not conserved at node ", node);
    if (total != objective) throw std::runtime_error("wrong answer: the flows cost " + decimal(total));
}

template <class Function> Function *symbol(void *library, const char *name) {
    void *address = library ? dlsym(library, name) : nullptr;
    if (!address) throw std::runtime_error(dlerror());
    return reinterpret_cast<Function *>(address);
}

void run_mcflow(const std::string &path, const Problem &problem, const std::string &options, Stopwatch &watch) {
    using Solve = int32_t(int32_t, int64_t, int32_t, const int32_t *, const int32_t *, const int64_t *,
                          const int64_t *, const int64_t *, const int64_t *, const char *, int64_t *,
                          int64_t *, int64_t *);
    void *library = dlopen(path.c_str(), RTLD_NOW);
    auto solve = symbol<Solve>(library, "mcflow_solve_i64");
    auto last_error = symbol<const char *()>(library, "mcflow_last_error");

    std::vector<int64_t> flow(problem.arcs()), potential(problem.nodes());
    const int64_t *lower = problem.lower.empty() ? nullptr : problem.lower.data();
    int64_t objective = 0;
    int32_t status = 0;
    do {
        watch.start();
        status = solve(problem.nodes(), problem.arcs(), 0, problem.tail.data(), problem.head.data(), lower,
                       problem.upper.data(), problem.cost.data(), problem.supply.data(), options.c_str(),
                       flow.data(), potential.data(), &objective);
        watch.stop();
    } while (status >= 0 && watch.wants_another());

    const char *const STATUSES[] = {"optimal", "infeasible", "unbounded", "stopped"};
    if (status < 0 || status > 3) throw std::runtime_error(last_error());
    if (status == 0) verify(problem, flow, potential, objective);
    watch.report(STATUSES[status], objective);
}

using Graph = lemon::StaticDigraph;

// StaticDigraph wants its arcs sorted by tail. Returns the problem's index of each.
std::vector<int> build_sorted(const Problem &problem, Graph &graph) {
    std::vector<int> order(problem.arcs());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return problem.tail[a] < problem.tail[b]; });
    std::vector<std::pair<int, int>> ends;
    ends.reserve(order.size());
    for (int arc : order) ends.emplace_back(problem.tail[arc], problem.head[arc]);
    graph.build(problem.nodes(), ends.begin(), ends.end());
    return order;
}

template <class Solver> void run_lemon(Problem problem, Stopwatch &watch) {
    // LEMON would read such supplies as inequalities, and so solve another problem.
    if (std::accumulate(problem.supply.begin(), problem.supply.end(), Wide(0)) != 0)
        throw std::runtime_error("the supplies do not sum to zero");

    Graph graph, no_graph;
    std::vector<int> order = build_sorted(problem, graph);
    bool has_lower = !problem.lower.empty();
    Graph::ArcMap<int64_t> lower(has_lower ? graph : no_graph), upper(graph), cost(graph);
    Graph::NodeMap<int64_t> supply(graph);
    for (size_t at = 0; at < order.size(); at++) {
        if (has_lower) lower[graph.arc(at)] = problem.lower[order[at]];
        upper[graph.arc(at)] = problem.upper[order[at]];
        cost[graph.arc(at)] = problem.cost[order[at]];
    }
    for (size_t node = 0; node < problem.nodes(); node++) supply[graph.node(node)] = problem.supply[node];
    // The peer's memory is charged for one copy of the problem, as ours is.
    problem = Problem();
    order = std::vector<int>();
    malloc_trim(0);

    for (;;) {
        watch.start();
        Solver solver(graph);
        if (has_lower) solver.lowerMap(lower);
        auto status = solver.upperMap(upper).costMap(cost).supplyMap(supply).run();
        watch.stop();
        if (watch.wants_another()) continue;
        if (status == Solver::OPTIMAL) return watch.report("optimal", solver.template totalCost<Wide>());
        return watch.report(status == Solver::INFEASIBLE ? "infeasible" : "unbounded", 0);
    }
}

// Returns false on wrong usage.
bool run(std::vector<std::string> words) {
    Stopwatch watch;
    if (words.size() > 2 && (words[0] == "--wall-limit" || words[0] == "--cpu-limit")) {
        watch.limit_timer = words[0] == "--cpu-limit" ? ITIMER_PROF : ITIMER_REAL;
        watch.limit = std::stod(words[1]);
        words.erase(words.begin(), words.begin() + 2);
    }
    if (words.empty()) return false;
    const std::string &name = words[0];
    if (name == "pack" && words.size() == 3) {
        write_packed(read_problem(words[1]), words[2]);
        return true;
    }

    size_t required = name == "mcflow" ? 4 : 2;
    if (words.size() != required && words.size() != required + 1) return false;
    if (words.size() > required) watch.repeats = words.back() == "auto" ? 0 : Words(words.back()).integer(1);
    if (name == "mcflow")
        run_mcflow(words[1], read_problem(words[2]), words[3], watch);
    else if (name == "lemon-simplex")
        run_lemon<lemon::NetworkSimplex<Graph, int64_t>>(read_problem(words[1]), watch);
    else if (name == "lemon-cost-scaling")
        run_lemon<lemon::CostScaling<Graph, int64_t>>(read_problem(words[1]), watch);
    else if (name == "lemon-capacity-scaling")
        run_lemon<lemon::CapacityScaling<Graph, int64_t>>(read_problem(words[1]), watch);
    else
        return false;
    return true;
}

}  // namespace

int main(int count, char **words) {
    std::ios::sync_with_stdio(false);
    try {
        if (run({words + 1, words + count})) return 0;
        std::fputs(USAGE, stderr);
        return 2;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
