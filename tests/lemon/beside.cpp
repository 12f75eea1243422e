// mcflow::NetworkSimplex agrees with LEMON's, and its answers meet LEMON's optimality conditions.
#include <mcflow/lemon.hpp>

#include <lemon/adaptors.h>
#include <lemon/full_graph.h>
#include <lemon/list_graph.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <cstdio>
#include <cstdlib>
#include <random>

#define CHECK(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))
#define THROWS(error, call)       \
    try {                         \
        call;                     \
        fail(__LINE__, #call);    \
    } catch (const error &) {     \
    }

using lemon::INVALID;
using lemon::ListDigraph;

static void fail(int line, const char *what) {
    std::fprintf(stderr, "beside.cpp:%d: %s\n", line, what);
    std::exit(1);
}

static std::mt19937 generator(1);
// How often each status came up, under GEQ and under LEQ.
static int outcomes[2][3];

static int draw(int least, int most) {
    return least + static_cast<int>(generator() % static_cast<unsigned>(most - least + 1));
}

template <typename Graph>
static void fill(Graph &graph, int nodes, int arcs) {
    std::vector<typename Graph::Node> node;
    while (nodes--) node.push_back(graph.addNode());
    const int last = static_cast<int>(node.size()) - 1;
    while (arcs--) graph.addArc(node[draw(0, last)], node[draw(0, last)]);
}

// Both solvers on one graph, through a series of edits.
template <typename Graph, typename Value, typename Cost>
struct Pair {
    typedef mcflow::NetworkSimplex<Graph, Value, Cost> Ours;
    typedef lemon::NetworkSimplex<Graph, Value, Cost> Theirs;
    typedef typename Graph::NodeIt NodeIt;
    typedef typename Graph::ArcIt ArcIt;

    const Graph &graph;
    typename Graph::template ArcMap<Value> lower, upper, flow;
    typename Graph::template ArcMap<Cost> cost;
    typename Graph::template NodeMap<Value> supply;
    typename Graph::template NodeMap<Cost> potential;
    Ours ours;

    explicit Pair(const Graph &g)
        : graph(g), lower(g), upper(g), flow(g), cost(g), supply(g), potential(g), ours(g) {}

    // LEMON is not reliable on unlimited arcs with lower bounds or negative costs.
    void redraw(int one_in, bool is_leq) {
        for (ArcIt arc(graph); arc != INVALID; ++arc) {
            if (draw(1, one_in) > 1) continue;
            const bool is_unlimited = draw(0, 3) == 0;
            lower.set(arc, is_unlimited || draw(0, 5) ? 0 : draw(-3, 2));
            upper.set(arc, is_unlimited ? ours.INF : lower[arc] + draw(0, 20));
            cost.set(arc, draw(is_unlimited ? 0 : -10, 40));
        }
        Value total = 0;
        for (NodeIt node(graph); node != INVALID; ++node) {
            if (draw(1, one_in) == 1) supply.set(node, draw(-4, 4));
            total += supply[node];
        }
        const NodeIt first(graph);
        const int slack = draw(0, 2) ? draw(-1, 9) : 0;
        supply.set(first, supply[first] - total + (is_leq ? slack : -slack));
    }

    void compare(int runs) {
        for (int run = 0; run < runs; run++) {
            const bool is_leq = draw(0, 1);
            redraw(run == 0 ? 1 : 6, is_leq);
            Theirs theirs(graph);
            theirs.lowerMap(lower).upperMap(upper).costMap(cost).supplyMap(supply);
            ours.lowerMap(lower).upperMap(upper).costMap(cost).supplyMap(supply);
            const int wanted = theirs.supplyType(is_leq ? Theirs::LEQ : Theirs::GEQ).run();
            ours.supplyType(is_leq ? Ours::LEQ : Ours::GEQ);
            const int status = draw(0, 1) ? ours.run() : ours.run(typename Ours::PivotRule(draw(0, 4)));
            CHECK(status == wanted);
            outcomes[is_leq][status]++;
            if (status != Ours::OPTIMAL) continue;
            CHECK(ours.totalCost() == theirs.totalCost());
            CHECK(ours.template totalCost<double>() == theirs.template totalCost<double>());
            prove(is_leq ? -1 : 1);
        }
    }

    void prove(int direction) {
        ours.flowMap(flow);
        ours.potentialMap(potential);
        typename Graph::template NodeMap<Value> outflow(graph, 0);
        for (ArcIt arc(graph); arc != INVALID; ++arc) {
            const auto source = graph.source(arc), target = graph.target(arc);
            const Cost reduced = cost[arc] + potential[source] - potential[target];
            CHECK(flow[arc] == ours.flow(arc) && lower[arc] <= flow[arc] && flow[arc] <= upper[arc]);
            CHECK(reduced == 0 || flow[arc] == (reduced > 0 ? lower[arc] : upper[arc]));
            outflow[source] += flow[arc];
            outflow[target] -= flow[arc];
        }
        for (NodeIt node(graph); node != INVALID; ++node) {
            CHECK(direction * (outflow[node] - supply[node]) >= 0 && direction * potential[node] <= 0);
            CHECK(outflow[node] == supply[node] || ours.potential(node) == 0);
        }
    }
};

static void random_problems() {
    for (int round = 0; round < 100; round++) {
        const int nodes = draw(1, 25);
        ListDigraph list;
        fill(list, nodes + 1, 7 * nodes);
        list.erase(list.nodeFromId(draw(0, nodes)));
        Pair<ListDigraph, int, int>(list).compare(6);
        const lemon::ReverseDigraph<const ListDigraph> reverse(list);
        Pair<lemon::ReverseDigraph<const ListDigraph>, int, double>(reverse).compare(3);
        lemon::SmartDigraph smart;
        fill(smart, nodes, 5 * nodes);
        Pair<lemon::SmartDigraph, long long, long long>(smart).compare(3);
        const lemon::FullGraph full(draw(2, 8));
        Pair<lemon::FullGraph, double, double>(full).compare(3);
    }
    for (const auto &seen : outcomes) CHECK(seen[0] > 50 && seen[1] > 200);
}

static double pivots(const mcflow_model *model) {
    double count = 0;
    mcflow_model_get_statistic(model, "pivots", &count);
    return count;
}

static void a_second_run_is_warm() {
    ListDigraph graph;
    fill(graph, 300, 3000);
    Pair<ListDigraph, int, int> pair(graph);
    pair.redraw(1, false);
    auto &ours = pair.ours;
    ours.lowerMap(pair.lower).upperMap(pair.upper).costMap(pair.cost).supplyMap(pair.supply);
    CHECK(ours.run(ours.BLOCK_SEARCH) == ours.OPTIMAL);
    const double cold = pivots(ours.model());
    pair.cost[graph.arcFromId(7)] += 9;
    CHECK(ours.costMap(pair.cost).run(ours.BLOCK_SEARCH) == ours.OPTIMAL);
    CHECK(cold > 200 && pivots(ours.model()) < cold / 4);
}

static void defaults_and_limits() {
    ListDigraph graph;
    mcflow::NetworkSimplex<ListDigraph> ours(graph);
    CHECK(int(ours.run()) == lemon::NetworkSimplex<ListDigraph>(graph).run() && ours.totalCost() == 0);

    const ListDigraph::Node s = graph.addNode(), t = graph.addNode();
    const ListDigraph::Arc there = graph.addArc(s, t);
    graph.addArc(t, s);
    typedef lemon::ConstMap<ListDigraph::Arc, int> Each;
    CHECK(ours.reset().stSupply(s, t, 5).run() == ours.OPTIMAL && ours.totalCost() == 5);
    CHECK(ours.potential(s) == -1 && ours.potential(t) == 0);
    CHECK(ours.costMap(Each(-1)).run() == ours.UNBOUNDED && ours.flow(there) == 0);
    CHECK(int(ours.UNBOUNDED) == lemon::NetworkSimplex<ListDigraph>::UNBOUNDED);
    CHECK(ours.lowerMap(Each(9)).upperMap(Each(8)).run() == ours.INFEASIBLE);
    CHECK(ours.resetParams().run() == ours.OPTIMAL && ours.totalCost() == 0);

    CHECK(ours.costMap(Each(2000000000)).stSupply(s, t, 3).run() == ours.OPTIMAL);
    THROWS(std::overflow_error, ours.totalCost());
    CHECK(ours.totalCost<long long>() == 6000000000LL);

    typedef lemon::ConstMap<ListDigraph::Arc, double> EachReal;
    mcflow::NetworkSimplex<ListDigraph, double> real(graph);
    CHECK(real.costMap(EachReal(0.25)).stSupply(s, t, 0.5).run() == real.OPTIMAL);
    THROWS(std::invalid_argument, real.costMap(EachReal(NAN)).run());
    CHECK(real.costMap(EachReal(0.75)).run() == real.OPTIMAL && real.totalCost() == 0.375);
    mcflow::NetworkSimplex<ListDigraph, long long, double> mixed(graph);
    THROWS(std::overflow_error, mixed.stSupply(s, t, (1LL << 53) + 1));
}

int main() {
    random_problems();
    a_second_run_is_warm();
    defaults_and_limits();
}
