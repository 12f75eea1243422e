// mcflow behind the interface of LEMON's NetworkSimplex. It needs C++11 and -lmcflow.
//
// Write mcflow::NetworkSimplex in place of lemon::NetworkSimplex. The graphs, maps, supply types,
// statuses and potentials stay LEMON's. Under GEQ a node's outflow minus inflow is at least its
// supply, and under LEQ at most. The reduced cost is cost + potential(source) - potential(target).
//
// What differs:
//   - run() chooses its own algorithm, and each run starts from the last optimum.
//   - A result that does not fit its type throws std::overflow_error.
//   - A lack of memory throws std::bad_alloc, and NaN throws std::invalid_argument.
//   - Value and Cost may be floating-point types whose numbers are not whole.

#ifndef MCFLOW_LEMON_HPP
#define MCFLOW_LEMON_HPP

#include <mcflow/detail.hpp>

#include <lemon/core.h>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <type_traits>
#include <vector>

namespace mcflow {

template <typename GR, typename V = int, typename C = V>
class NetworkSimplex {
    typedef typename GR::Node Node;
    typedef typename GR::Arc Arc;
    // The type in which the library gets the data.
    typedef typename std::conditional<std::is_integral<V>::value && std::is_integral<C>::value,
                                      int64_t, double>::type Number;
    static_assert(std::is_signed<V>::value && std::is_signed<C>::value,
                  "Value and Cost must be signed integer or floating-point types");

public:
    typedef V Value;
    typedef C Cost;

    enum ProblemType { INFEASIBLE, OPTIMAL, UNBOUNDED };
    enum SupplyType { GEQ, LEQ };
    enum PivotRule { FIRST_ELIGIBLE, BEST_ELIGIBLE, BLOCK_SEARCH, CANDIDATE_LIST, ALTERING_LIST };

    // The upper bound of an arc without a limit.
    const Value INF;

    // The second argument, LEMON's arc mixing, has no effect.
    NetworkSimplex(const GR &graph, bool = true)
        : INF(detail::unlimited<Value>()), graph_(graph), node_index_(graph), arc_index_(graph) {
        reset();
    }

    // The four maps are copied when they are given. Lower bounds are zero by default.
    template <typename Map>
    NetworkSimplex &lowerMap(const Map &map) {
        return read<Value>(map, arcs_, problem_.lower);
    }

    // Arcs are unlimited by default.
    template <typename Map>
    NetworkSimplex &upperMap(const Map &map) {
        for (std::size_t index = 0; index < arcs_.size(); index++) {
            const Value upper = static_cast<Value>(map[arcs_[index]]);
            problem_.upper[index] = upper >= (std::numeric_limits<Value>::max)()
                                        ? detail::unlimited<Number>()
                                        : detail::converted<Number>(upper, "an upper bound");
        }
        return *this;
    }

    // Every cost is 1 by default.
    template <typename Map>
    NetworkSimplex &costMap(const Map &map) {
        return read<Cost>(map, arcs_, problem_.cost);
    }

    // Supplies are zero by default.
    template <typename Map>
    NetworkSimplex &supplyMap(const Map &map) {
        return read<Value>(map, nodes_, problem_.supply);
    }

    // Sends `amount` from `source` to `target`, in place of all other supplies.
    NetworkSimplex &stSupply(const Node &source, const Node &target, Value amount) {
        problem_.supply.assign(nodes_.size(), 0);
        problem_.supply[index(source)] = detail::converted<Number>(amount, "a supply");
        problem_.supply[index(target)] = detail::negated(problem_.supply[index(source)]);
        return *this;
    }

    NetworkSimplex &supplyType(SupplyType type) {
        type_ = type;
        return *this;
    }

    // Solves with the algorithm that suits the problem.
    ProblemType run() { return solve(""); }

    // Solves with the network simplex and this rule. mcflow has one rule for both kinds of list.
    ProblemType run(PivotRule rule) {
        switch (rule) {
        case FIRST_ELIGIBLE: return solve("algorithm=simplex pricing=first-eligible");
        case BEST_ELIGIBLE: return solve("algorithm=simplex pricing=dantzig");
        case BLOCK_SEARCH: return solve("algorithm=simplex pricing=block");
        default: return solve("algorithm=simplex pricing=candidate-list");
        }
    }

    // Gives the bounds, costs, supplies and supply type their defaults.
    NetworkSimplex &resetParams() {
        problem_.lower.assign(arcs_.size(), 0);
        problem_.upper.assign(arcs_.size(), detail::unlimited<Number>());
        problem_.cost.assign(arcs_.size(), 1);
        problem_.supply.assign(nodes_.size(), 0);
        return supplyType(GEQ);
    }

    // Reads the graph again, as is needed after it has changed, and resets the parameters.
    NetworkSimplex &reset() {
        number<typename GR::NodeIt>(nodes_, node_index_);
        number<typename GR::ArcIt>(arcs_, arc_index_);
        problem_.tail.clear();
        problem_.head.clear();
        for (const Arc &arc : arcs_) {
            problem_.tail.push_back(node_index_[graph_.source(arc)]);
            problem_.head.push_back(node_index_[graph_.target(arc)]);
        }
        solver_ = detail::Solver<Number>(nodes_.size(), arcs_.size());
        return resetParams();
    }

    // The results below are those of the last run, and zero unless it gave OPTIMAL.
    template <typename Total>
    Total totalCost() const {
        return solver_.template objective<Total>();
    }

    Cost totalCost() const { return totalCost<Cost>(); }

    Value flow(const Arc &arc) const {
        return detail::converted<Value>(solver_.flow(index(arc)), "a flow");
    }

    template <typename Map>
    void flowMap(Map &map) const {
        for (const Arc &arc : arcs_) map.set(arc, flow(arc));
    }

    // Potentials are at most zero under GEQ and at least zero under LEQ. They are zero at each node
    // whose inequality is strict.
    Cost potential(const Node &node) const {
        return detail::converted<Cost>(solver_.potential(index(node)), "a potential");
    }

    template <typename Map>
    void potentialMap(Map &map) const {
        for (const Node &node : nodes_) map.set(node, potential(node));
    }

    // Not in LEMON: the model of the last solve, for mcflow_model_get_statistics. NULL before one.
    const mcflow_model *model() const { return solver_.model(); }

private:
    std::size_t index(const Node &node) const { return static_cast<std::size_t>(node_index_[node]); }
    std::size_t index(const Arc &arc) const { return static_cast<std::size_t>(arc_index_[arc]); }

    template <typename Iterator, typename Item, typename Map>
    void number(std::vector<Item> &items, Map &indices) {
        items.clear();
        for (Iterator item(graph_); item != lemon::INVALID; ++item) items.push_back(item);
        // Most of LEMON's graphs list their newest item first.
        std::reverse(items.begin(), items.end());
        int32_t count = 0;
        for (const Item &item : items) indices.set(item, count++);
    }

    template <typename Given, typename Map, typename Item>
    NetworkSimplex &read(const Map &map, const std::vector<Item> &items, std::vector<Number> &into) {
        for (std::size_t place = 0; place < items.size(); place++)
            into[place] = detail::converted<Number>(static_cast<Given>(map[items[place]]), "a number");
        return *this;
    }

    ProblemType solve(const char *options) {
        // LEMON calls a graph without nodes infeasible.
        if (nodes_.empty()) return INFEASIBLE;
        switch (solver_.solve(problem_, type_ == GEQ, options)) {
        case MCFLOW_OPTIMAL: return OPTIMAL;
        case MCFLOW_UNBOUNDED: return UNBOUNDED;
        default: return INFEASIBLE;
        }
    }

    const GR &graph_;
    typename GR::template NodeMap<int32_t> node_index_;
    typename GR::template ArcMap<int32_t> arc_index_;
    std::vector<Node> nodes_;
    std::vector<Arc> arcs_;
    SupplyType type_;
    detail::Problem<Number> problem_;
    detail::Solver<Number> solver_;
};

} // namespace mcflow

#endif
