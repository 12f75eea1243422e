// What mcflow/lemon.hpp needs from the C interface. Nothing here is for other callers.

#ifndef MCFLOW_DETAIL_HPP
#define MCFLOW_DETAIL_HPP

#include <mcflow.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace mcflow {
namespace detail {

// Throws for an error, and gives any other status back.
inline int32_t checked(int32_t status) {
    if (status >= 0) return status;
    if (status == MCFLOW_ERROR_MEMORY) throw std::bad_alloc();
    const std::string message = std::string("mcflow: ") + mcflow_last_error();
    if (status == MCFLOW_ERROR_OVERFLOW) throw std::overflow_error(message);
    if (status == MCFLOW_ERROR_ARGUMENT) throw std::invalid_argument(message);
    throw std::runtime_error(message);
}

[[noreturn]] inline void overflow(const char *what) {
    throw std::overflow_error(std::string("mcflow: ") + what + " does not fit its type");
}

template <typename T>
T unlimited() {
    typedef std::numeric_limits<T> Limits;
    return Limits::has_infinity ? Limits::infinity() : (Limits::max)();
}

// A real number may be rounded, but an integer must arrive whole.
template <typename To, typename From>
To converted(From value, const char *what) {
    if (std::is_integral<To>::value && !std::is_integral<From>::value) {
        const long double limit = std::ldexp(1.0L, std::numeric_limits<To>::digits);
        const long double whole = std::round(static_cast<long double>(value));
        if (!(whole >= -limit && whole < limit)) overflow(what);
        return static_cast<To>(whole);
    }
    const To result = static_cast<To>(value);
    if (std::is_integral<From>::value) {
        const From back = std::is_integral<To>::value ? static_cast<From>(result)
                                                      : converted<From>(result, what);
        if (back != value) overflow(what);
    }
    return result;
}

inline double negated(double value) { return -value; }

inline int64_t negated(int64_t value) {
    if (value == INT64_MIN) overflow("a supply");
    return -value;
}

// Partial sums may pass 64 bits, so the carries are counted.
inline int64_t total_supply(const std::vector<int64_t> &supplies) {
    uint64_t low = 0;
    int64_t high = 0;
    for (const int64_t supply : supplies) {
        low += static_cast<uint64_t>(supply);
        high += (low < static_cast<uint64_t>(supply)) - (supply < 0);
    }
    const int64_t total = static_cast<int64_t>(low);
    if (high != -(total < 0)) overflow("the total supply");
    return total;
}

// A total that rounding can explain is zero.
inline double total_supply(const std::vector<double> &supplies) {
    long double total = 0, rounding = 0;
    for (const double supply : supplies) {
        if (!std::isfinite(supply)) throw std::invalid_argument("mcflow: a supply is not finite");
        total += supply;
        if (supply != std::floor(supply)) rounding += std::fabs(supply) * 1e-12;
    }
    return std::fabs(total) <= rounding ? 0 : static_cast<double>(total);
}

template <typename T>
struct Calls;

#define MCFLOW_DETAIL_CALL(name, suffix)                     \
    template <typename... Arguments>                         \
    static int32_t name(Arguments... arguments) {            \
        return mcflow_model_##name##_##suffix(arguments...); \
    }
#define MCFLOW_DETAIL_CALLS(T, suffix)           \
    template <>                                  \
    struct Calls<T> {                            \
        MCFLOW_DETAIL_CALL(load, suffix)         \
        MCFLOW_DETAIL_CALL(set_costs, suffix)    \
        MCFLOW_DETAIL_CALL(set_bounds, suffix)   \
        MCFLOW_DETAIL_CALL(set_supplies, suffix) \
        MCFLOW_DETAIL_CALL(set_start, suffix)    \
        MCFLOW_DETAIL_CALL(get_solution, suffix) \
    }
MCFLOW_DETAIL_CALLS(int64_t, i64);
MCFLOW_DETAIL_CALLS(double, f64);
#undef MCFLOW_DETAIL_CALLS
#undef MCFLOW_DETAIL_CALL

template <typename T>
struct Problem {
    std::vector<int32_t> tail, head;
    std::vector<T> lower, upper, cost, supply;
};

// Solves one graph again and again, with supplies that are inequalities.
//
// Supplies that do not sum to zero get one more node, the hub, with a free arc to or from each node.
// The model keeps the last optimum, so it is told only what has changed since.
template <typename T>
class Solver {
public:
    explicit Solver(std::size_t nodes = 0, std::size_t arcs = 0)
        : nodes_(nodes), arcs_(arcs), model_(nullptr, mcflow_model_free) {}

    // With `is_at_least`, outflow minus inflow is at least the supply. Otherwise it is at most.
    int32_t solve(const Problem<T> &problem, bool is_at_least, const char *options) {
        is_optimal_ = false;
        const T total = total_supply(problem.supply);
        if (is_at_least ? total > 0 : total < 0) return MCFLOW_INFEASIBLE;
        for (std::size_t arc = 0; arc < arcs_; arc++)
            if (problem.lower[arc] > problem.upper[arc]) return MCFLOW_INFEASIBLE;

        const Hub hub = total == 0 ? NO_HUB : is_at_least ? HUB_SENDS : HUB_TAKES;
        const bool can_edit = is_loaded_ && hub == hub_;
        // If an exception ends the edits halfway, the next solve loads everything.
        is_loaded_ = false;
        hub_ = hub;
        can_edit ? edit(problem, negated(total)) : load(problem, negated(total));
        is_loaded_ = true;

        const int32_t status = checked(mcflow_model_solve(model_.get(), options));
        if (status == MCFLOW_OPTIMAL) fetch(is_at_least);
        return status;
    }

    T flow(std::size_t arc) const { return is_optimal_ ? flow_[arc] : 0; }

    // In LEMON's sign, which is the opposite of mcflow's.
    T potential(std::size_t node) const {
        if (!is_optimal_) return 0;
        if (potential_.empty()) overflow("a potential");
        const T own = potential_[node], most = unlimited<T>();
        if (own < 0 ? level_ > most + own : level_ < own - most) overflow("a potential");
        return level_ - own;
    }

    template <typename Total>
    Total objective() const {
        typedef std::integral_constant<bool, std::is_integral<Total>::value && sizeof(Total) <= 8> IsNarrow;
        return is_optimal_ ? sum<Total>(IsNarrow()) : Total(0);
    }

    const mcflow_model *model() const { return model_.get(); }

private:
    enum Hub { NO_HUB, HUB_SENDS, HUB_TAKES };

    void load(const Problem<T> &problem, T hub_supply) {
        held_ = problem;
        if (hub_ != NO_HUB) {
            for (std::size_t node = 0; node < nodes_; node++) {
                held_.tail.push_back(static_cast<int32_t>(hub_ == HUB_SENDS ? nodes_ : node));
                held_.head.push_back(static_cast<int32_t>(hub_ == HUB_SENDS ? node : nodes_));
            }
            held_.lower.resize(arcs_ + nodes_, 0);
            held_.upper.resize(arcs_ + nodes_, unlimited<T>());
            held_.cost.resize(arcs_ + nodes_, 0);
            held_.supply.push_back(hub_supply);
        }
        if (!model_) model_.reset(mcflow_model_new());
        if (!model_) throw std::bad_alloc();
        checked(Calls<T>::load(model_.get(), static_cast<int32_t>(held_.supply.size()),
                               static_cast<int64_t>(held_.tail.size()), 0, held_.tail.data(),
                               held_.head.data(), held_.lower.data(), held_.upper.data(),
                               held_.cost.data(), held_.supply.data()));
        if (potential_.empty()) return;
        flow_.resize(arcs_);
        flow_.resize(held_.tail.size(), 0);
        potential_.resize(held_.supply.size(), level_);
        checked(Calls<T>::set_start(model_.get(), flow_.data(), potential_.data()));
    }

    void edit(const Problem<T> &problem, T hub_supply) {
        mcflow_model *model = model_.get();
        for (std::size_t index = 0; index < arcs_; index++) {
            const int64_t arc = static_cast<int64_t>(index);
            if (updates(held_.cost[index], problem.cost[index]))
                checked(Calls<T>::set_costs(model, 1, &arc, &held_.cost[index]));
            const bool is_lower_new = updates(held_.lower[index], problem.lower[index]);
            if (updates(held_.upper[index], problem.upper[index]) || is_lower_new)
                checked(Calls<T>::set_bounds(model, 1, &arc, &held_.lower[index], &held_.upper[index]));
        }
        for (std::size_t index = 0; index < held_.supply.size(); index++) {
            const int32_t node = static_cast<int32_t>(index);
            if (updates(held_.supply[index], index < nodes_ ? problem.supply[index] : hub_supply))
                checked(Calls<T>::set_supplies(model, 1, &node, &held_.supply[index]));
        }
    }

    static bool updates(T &held, T wanted) {
        const bool differs = held != wanted;
        held = wanted;
        return differs;
    }

    // Potentials that overflow are an error only for a caller who asks for them.
    void fetch(bool is_at_least) {
        flow_.resize(held_.tail.size());
        potential_.resize(held_.supply.size());
        int32_t status = Calls<T>::get_solution(model(), flow_.data(), potential_.data(), nullptr);
        if (status != MCFLOW_OPTIMAL) potential_.clear();
        if (status == MCFLOW_ERROR_OVERFLOW)
            status = Calls<T>::get_solution(model(), flow_.data(), nullptr, nullptr);
        checked(status);
        // The hub's free arcs give it the least potential if it sends, and the greatest if it takes.
        if (!potential_.empty())
            level_ = is_at_least ? *std::min_element(potential_.begin(), potential_.end())
                                 : *std::max_element(potential_.begin(), potential_.end());
        is_optimal_ = true;
    }

    template <typename Total>
    Total sum(std::true_type) const {
        T total = 0;
        checked(Calls<T>::get_solution(model(), nullptr, nullptr, &total));
        return converted<Total>(total, "the total cost");
    }

    template <typename Total>
    Total sum(std::false_type) const {
        Total total = 0;
        for (std::size_t arc = 0; arc < arcs_; arc++) total += Total(flow_[arc]) * Total(held_.cost[arc]);
        return total;
    }

    std::size_t nodes_, arcs_;
    std::unique_ptr<mcflow_model, void (*)(mcflow_model *)> model_;
    // The model's problem, with the hub.
    Problem<T> held_;
    Hub hub_ = NO_HUB;
    bool is_loaded_ = false, is_optimal_ = false;
    std::vector<T> flow_, potential_;
    // The potential that LEMON calls zero.
    T level_ = 0;
};

} // namespace detail
} // namespace mcflow

#endif
