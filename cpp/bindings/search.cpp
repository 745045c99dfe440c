// The searches of the reconfiguration graph: from both ends, from one shape, and the census.
#include "search/search.hpp"

#include "casters.hpp"
#include "census.hpp"
#include "explorer.hpp"

namespace pivotplan::KERNEL {
namespace {

using namespace nb::literals;
using namespace search;
using Listed = std::vector<std::pair<Cell, uint32_t>>;

State state_of(const Listed& listed) {
    State state;
    for (auto [cell, kind] : listed) state.push_back({cell, kind});
    std::ranges::sort(state);
    return state;
}

Task task_of(const Rules& rules, const Rules& inverse, const Cells& fixed, const Cells& blocked,
             const Painting& fixed_paints, const Listed& start, const std::vector<Listed>& targets, const Metric& metric,
             const std::vector<Paint>& paints, const std::vector<uint32_t>& groups, bool sliding, bool one_sided) {
    if (start.empty() || targets.empty()) throw nb::value_error("a search needs a mover and a target");
    Task task{{rules, inverse}, fixed, blocked, fixed_paints, state_of(start), {}, metric, paints, groups, sliding, one_sided};
    for (const Listed& target : targets) task.targets.push_back(state_of(target));
    return task;
}

void bind_two_sided(nb::module_& module) {
    nb::class_<Task>(module, "Task")
        .def(nb::new_(&task_of), "rules"_a, "inverse"_a, "fixed"_a, "blocked"_a, "fixed_paints"_a, "start"_a, "targets"_a,
             "metric"_a, "paints"_a, "groups"_a, "sliding"_a, "one_sided"_a);
    nb::class_<Search>(module, "Search")
        .def("__init__",
             [](Search* self, const Task& task, int64_t floor, int64_t ceiling, int greed, size_t memory,
                size_t threads) { new (self) Search(task, {floor, ceiling, greed, memory, threads}); })
        .def(
            "advance", [](Search& search, uint64_t until) { return int(search.advance(until)); },
            nb::call_guard<nb::gil_scoped_release>())
        .def("plan", &Search::plan)
        .def_prop_ro("work", &Search::work)
        .def_prop_ro("lower_bound", &Search::lower_bound)
        .def_prop_ro("states", &Search::states)
        .def_prop_ro("bytes", &Search::bytes);
}

void bind_explorer(nb::module_& module) {
    nb::class_<Explorer>(module, "Explorer")
        .def(nb::init<Robot&, const Cells&, const std::vector<Content>&, const Cells&, bool>(), nb::keep_alive<1, 2>())
        .def("aim", &Explorer::aim)
        .def("run",
             [](Explorer& explorer, size_t limit, size_t bytes, nb::handle tell) {
                 Watch watch = watching(tell);
                 return int(explorer.run(limit, bytes, watch));
             })
        .def("__len__", &Explorer::size)
        .def("expanded", &Explorer::expanded)
        .def("stopped", &Explorer::stopped)
        .def("difference", &Explorer::difference)
        .def("path", &Explorer::path)
        .def("edges", &Explorer::edges)
        .def("movers", &Explorer::movers);
}

}  // namespace

void bind_search(nb::module_& module) {
    bind_two_sided(module);
    bind_explorer(module);
    module.attr("MOST_COUNTED") = kMostModules;
    module.def("count_shard", [](const Rules& rules, const Rules& both_ways, bool skew, const Cells& hub, size_t shard,
                                 size_t shards, size_t most_held, nb::handle tell) {
        Watch watch = watching(tell);
        nb::gil_scoped_release unlocked;
        Tally tally = count_shard({rules, both_ways, skew, hub, shards, most_held}, shard, watch);
        return std::tuple(tally.shapes, tally.rigid, std::move(tally.components));
    });
}

}  // namespace pivotplan::KERNEL
