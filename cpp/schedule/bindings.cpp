// The module pivotplan._schedule. Its stub, _schedule.pyi, has the types.
#include <algorithm>
#include <numeric>

#include "casters.hpp"
#include "timetable.hpp"

namespace nb = nanobind;
using namespace pivotplan;

namespace {

// The moves sorted by step, in their old order within a step, and the size of each step.
std::pair<Moves, std::vector<uint32_t>> schedule(const Rules& rules, const Cells& start, const Moves& moves,
                                                 const std::function<void(size_t)>& tell) {
    std::vector<Step> steps = timetable(rules, start, moves, [&](size_t done) {
        if (PyErr_CheckSignals()) throw nb::python_error();
        tell(done);
    });
    std::vector<uint32_t> sizes(steps.empty() ? 0 : std::ranges::max(steps) + 1), next(sizes.size());
    for (Step step : steps) ++sizes[step];
    std::exclusive_scan(sizes.begin(), sizes.end(), next.begin(), uint32_t(0));
    Moves sorted(moves.size());
    for (size_t i = 0; i < moves.size(); ++i) sorted[next[steps[i]]++] = moves[i];
    return {std::move(sorted), std::move(sizes)};
}

}  // namespace

NB_MODULE(_schedule, module) {
    nb::module_::import_("pivotplan._core");
    module.def("schedule", &schedule);
}
